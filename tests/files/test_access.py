"""Files and folders that Windows refuses although `os.access` allows them."""

import contextlib
import sys
from pathlib import Path

import pytest

from cmdesigner import load, save
from cmdesigner.solver.kernels.cache_folder import cache_folder
from tests.cli.running import run


def deny(monkeypatch, is_denied):
    """As an access list does."""
    really_open = Path.open

    def guarded_open(path, mode="r", *rest, **options):
        if is_denied(path, mode):
            raise PermissionError(13, "Permission denied")
        return really_open(path, mode, *rest, **options)

    monkeypatch.setattr(Path, "open", guarded_open)


@contextlib.contextmanager
def open_in_excel(path):
    if sys.platform == "win32":
        import _winapi

        shared_with_nobody = 0
        handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, shared_with_nobody, 0, _winapi.OPEN_EXISTING, 0, 0)
        yield
        _winapi.CloseHandle(handle)
    else:
        with pytest.MonkeyPatch.context() as monkeypatch:
            deny(monkeypatch, lambda opened, _: opened == path)
            yield


def test_a_forbidden_folder_is_found_before_the_search(tmp_path, monkeypatch):
    deny(monkeypatch, lambda path, mode: path.parent == tmp_path and mode != "rb")
    finished = run("solve", "paper-example", "-o", out := tmp_path / "out.json")
    assert (finished.code, finished.err) == (2, f"{out}: cannot be written: its folder is read-only.\n")


def test_a_forbidden_folder_is_no_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path)
    deny(monkeypatch, lambda path, _: tmp_path in path.parents)
    assert cache_folder.__wrapped__() is None


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("check", "plant.json"),
        ("solve paper-example -o", "plant.json"),
        ("export paper-example", "plant.xlsx"),
        ("template", "plant.xlsx"),
    ],
)
def test_the_message_for_a_held_file_says_to_close_it(command, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("time.sleep", lambda _: None)
    (path := tmp_path / name).write_bytes(b"old")
    with open_in_excel(path):
        finished = run(*command.split(), path)
    assert (finished.code, path.read_bytes(), list(tmp_path.iterdir())) == (2, b"old", [path])
    assert finished.err.startswith(f"{path}: cannot be")
    assert "such as Excel, close it" in finished.err


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_written(tmp_path, monkeypatch):
    (path := tmp_path / "plant.json").write_bytes(b"old")
    with contextlib.ExitStack() as scanning:
        scanning.enter_context(open_in_excel(path))
        monkeypatch.setattr("time.sleep", lambda _: scanning.close())
        save(load("paper-example"), path)
    assert len(load(path).machines) == 10
