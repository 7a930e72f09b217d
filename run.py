"""Sets cmdesigner up in .venv, and then runs it. Needs nothing but Python 3.11 or later.

python run.py            open the window or, with no display, solve a sample and write its picture
python run.py test       run the tests
python run.py COMMAND    any other command, such as `solve` or `--help`
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

# Fails if Qt lacks a system library or has no font.
QT_PROBE = """
import ctypes, pathlib, PySide6
from PySide6 import QtGui, QtWidgets
for plugin in pathlib.Path(PySide6.__file__).parent.glob("Qt/plugins/platforms/libqxcb.so"):
    ctypes.CDLL(str(plugin))
application = QtWidgets.QApplication(["probe", "-platform", "offscreen"])
assert QtGui.QFontDatabase.families()
"""


def is_sound() -> bool:
    """False also once the Python that made .venv has been removed or upgraded, or the making was cut short."""
    try:
        return not subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode
    except OSError:
        return False


def install(extra: str) -> None:
    """Does nothing if this pyproject.toml is installed already."""
    stamp, wanted = VENV / f"installed{extra}", (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    sound = is_sound()
    if sound and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing cmdesigner into .venv. This takes a few minutes, once.", flush=True)
    if not sound and subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]):
        sys.exit("Python could not make .venv. On Debian or Ubuntu, run: sudo apt-get install python3-venv")
    options = ["--quiet", "--disable-pip-version-check", "--editable"]
    if subprocess.call([PYTHON, "-m", "pip", "install", *options, f".{extra}"], cwd=ROOT):
        sys.exit("The packages could not be installed. Check the internet connection, and try again.")
    stamp.write_bytes(wanted)


def provide_qt_libraries() -> None:
    """Linux alone needs any. Only root installs them; anyone else is told the line to run."""
    if sys.platform != "linux" or not subprocess.run([PYTHON, "-c", QT_PROBE], capture_output=True).returncode:
        return
    listing = "from cmdesigner.cli.qt import DEBIAN_PACKAGES; print(DEBIAN_PACKAGES)"
    packages = subprocess.check_output([PYTHON, "-c", listing], encoding="utf-8").split()
    if os.geteuid() == 0 and shutil.which("apt-get"):
        print("Installing Qt's system libraries.", flush=True)
        environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for step in (["update"], ["install", "--yes", "--no-install-recommends", *packages]):
            failed = subprocess.call(["apt-get", "-qq", *step], env=environment, stdout=subprocess.DEVNULL)
        if not failed:
            return
    print(f"Qt lacks system libraries. On Debian or Ubuntu, run:\n  sudo apt-get install {' '.join(packages)}")


def cmdesigner(*arguments: str) -> int:
    process = subprocess.Popen([PYTHON, "-m", "cmdesigner", *arguments])
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            # It has had the same Ctrl+C, and needs a moment to write its best layout.
            continue


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("cmdesigner needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install("[test]" if testing else "")
    provide_qt_libraries()
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    if arguments or sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        return cmdesigner(*arguments)
    print("There is no display, so the sample paper-example is solved and drawn as layout.png.", flush=True)
    solved = cmdesigner("solve", "paper-example", "--fresh", "-o", "layout.json")
    return solved or cmdesigner("export", "layout.json", "layout.png")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)
