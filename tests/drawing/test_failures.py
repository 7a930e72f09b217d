"""An export that fails says so, and leaves the old file as it was."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QBuffer

from cmdesigner import InputError
from cmdesigner.drawing.pages import pictures
from cmdesigner.files.atomic import write_atomically
from cmdesigner.files.exports import dxf
from tests.cli.running import run

SHORT_OF_MEMORY = """
import resource, sys
from pathlib import Path
from cmdesigner.cli import main
from cmdesigner.drawing.pages.pictures import ensure_application
ensure_application()
used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 250_000_000,) * 2)
main(sys.argv[1:])
"""


class SmallBuffer(QBuffer):
    def data(self):
        return super().data().left(2000)


@pytest.mark.skipif(sys.platform != "linux", reason="Limits a process's memory as Linux does.")
def test_a_picture_too_large_for_the_memory_keeps_the_old_file(tmp_path):
    (old := tmp_path / "a.png").write_bytes(b"old")
    command = [sys.executable, "-c", SHORT_OF_MEMORY, "export", "machine-shop", old, "--width", "12000"]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (finished.returncode, old.read_bytes()) == (2, b"old")
    assert "a.png: not written. There is too little memory" in finished.stderr


@pytest.mark.parametrize("name", ["a.png", "a.svg", "a.pdf", "a.xlsx"])
def test_a_picture_that_breaks_off_keeps_the_old_file(name, tmp_path, monkeypatch, qapp):
    monkeypatch.setattr(pictures, "QBuffer", SmallBuffer)
    (old := tmp_path / name).write_bytes(b"old")
    finished = run("export", "machine-shop", old)
    assert (finished.code, old.read_bytes()) == (2, b"old")
    assert f"{name}: not written. The picture could not be finished" in finished.err


def test_running_out_of_memory_is_no_fault_of_the_program(tmp_path, monkeypatch):
    monkeypatch.setattr(dxf, "check", lambda plant: bytearray(2**62))
    finished = run("export", "machine-shop", tmp_path / "a.dxf")
    assert (finished.code, list(tmp_path.iterdir())) == (2, [])


def test_nothing_never_replaces_a_file(tmp_path):
    (old := tmp_path / "a.csv").write_bytes(b"old")
    with pytest.raises(InputError):
        write_atomically(old, b"")
    assert old.read_bytes() == b"old"
