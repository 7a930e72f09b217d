"""`run.py`, with a scratch folder in the place of .venv."""

import importlib.util
import subprocess
from pathlib import Path

import pytest

RUN = Path(__file__).parents[1] / "run.py"


@pytest.mark.parametrize("left_behind", [b"", None], ids=["will not start", "gone"])
def test_a_venv_that_lost_its_python_is_made_again(left_behind, tmp_path, monkeypatch):
    specification = importlib.util.spec_from_file_location("run", RUN)
    run = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(run)
    run.VENV, run.PYTHON = tmp_path, tmp_path / run.PYTHON.relative_to(run.VENV)
    run.PYTHON.parent.mkdir()
    if left_behind is not None:
        run.PYTHON.write_bytes(left_behind)
    (tmp_path / "installed").write_bytes((run.ROOT / "pyproject.toml").read_bytes() + bytes(run.ROOT))
    commands = []
    monkeypatch.setattr(subprocess, "call", lambda command, **_: commands.append(command[2:4]))
    run.install("")
    assert commands == [["venv", "--clear"], ["pip", "install"]]
