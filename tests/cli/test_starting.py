"""The command line as Windows starts it, and as an impatient user ends it."""

import os
import subprocess
import sys

import click
import pytest

import cmdesigner
from cmdesigner import load, save
from cmdesigner.cli import main
from cmdesigner.cli.options import expand_wildcards
from tests.cli.running import run


def exit_code():
    with pytest.raises(SystemExit) as ended:
        main()
    return ended.value.code


def test_brackets_in_a_name_are_no_pattern(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(load("paper-example"), "plant[1].json")
    (other := tmp_path / "plant1.json").write_text("another plant", encoding="utf-8")
    monkeypatch.setattr(sys, "argv", ["cmdesigner", "resolve", "plant[1].json", "-o", "plant[1].json"])
    # click asks this to learn whether it is on Windows.
    monkeypatch.setattr("click.core.os", type("os", (), {"name": "nt", "environ": os.environ}))
    assert (exit_code(), other.read_text(encoding="utf-8")) == (0, "another plant")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("*.csv", ["a1.csv", "a[1].csv"]), ("a[1].*", ["a[1].csv"]), ("b[1].xlsx", None), ("*.xlsx", ["b1.xlsx"])],
)
def test_a_list_of_files_to_read_takes_wildcards(typed, meant, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a1.csv", "a[1].csv", "b1.xlsx", "~$b1.xlsx"):
        (tmp_path / name).touch()
    assert list(expand_wildcards(None, click.Argument(["files"]), (typed,))) == (meant or [typed])


@pytest.fixture
def without_console(monkeypatch):
    """Runs the command line as `pythonw` does, and returns its exit code and the message boxes that it showed."""

    def start(*arguments):
        boxes = []
        with monkeypatch.context() as patch:
            patch.setattr("cmdesigner.cli.running.note_in_a_box", boxes.append)
            patch.setattr(sys, "argv", ["cmdesigner", *map(str, arguments)])
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            outcome = exit_code(), boxes
            sys.stdout.close()
            sys.stderr.close()
        return outcome

    return start


def test_commands_need_no_console(without_console, tmp_path):
    assert without_console("solve", "paper-example", "--generations", 1, "-o", tmp_path / "out.json") == (0, [])
    assert load(tmp_path / "out.json").layout
    assert without_console("solve", "nothing.json", "-o", tmp_path / "out.json") == (2, [])


def test_a_file_that_explorer_cannot_open_gets_a_message_box(without_console, tmp_path):
    (other := tmp_path / "settings.json").write_text("[]", encoding="utf-8")
    code, [message] = without_console(other)
    assert (code, message.startswith(f"{other}: this is not a plant file")) == (2, True)


INTERRUPTING = """
import runpy, signal, sys

class Loader:
    def find_spec(name, *_):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("as a compiled library reports it") from None

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Loader)
runpy.run_module("cmdesigner", run_name="__main__")
"""


@pytest.mark.parametrize("module", ["click", "pydantic", "xlsxwriter"])
def test_ctrl_c_while_libraries_load_is_one_line(module, tmp_path):
    command = [sys.executable, "-c", INTERRUPTING.format(module=module), "template", tmp_path / "a.xlsx"]
    finished = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert (finished.returncode, finished.stderr) == (130, "Interrupted. Nothing was written.\n")


def test_a_file_that_ends_too_soon_is_no_interruption(tmp_path, monkeypatch):
    def read_past_the_end(_):
        raise EOFError

    monkeypatch.setenv("CMDESIGNER_STATE_DIR", str(tmp_path))
    monkeypatch.setattr("cmdesigner.cli.checking.load", read_past_the_end)
    finished = run("check", "paper-example")
    assert (finished.code, "EOFError" in finished.err) == (70, True)


def test_the_package_hands_out_every_public_name():
    assert all(getattr(cmdesigner, name).__name__ == name and name in dir(cmdesigner) for name in cmdesigner.__all__)
    assert not hasattr(cmdesigner, "Effort")
