"""The Linux machine that builds: its folders, and the tools that are fetched onto it."""

import os
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
DIST = PROJECT / "dist"
PINS = HERE / "pins"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cmdesigner-windows"
METADATA = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PYTHON_VERSION = "3.11"

_STARTED = time.monotonic()


def announce(step: str) -> None:
    minutes, seconds = divmod(round(time.monotonic() - _STARTED), 60)
    print(f"{minutes:2}:{seconds:02}  {step}", flush=True)


def run(*command: str | Path, **options: Any) -> None:
    subprocess.run(command, check=True, **options)


def remove(*paths: Path) -> None:
    for path in paths:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def emptied(folder: Path) -> Path:
    remove(folder)
    folder.mkdir(parents=True)
    return folder


def is_current(stamp: Path, recipe: str) -> bool:
    return stamp.exists() and stamp.read_text(encoding="utf-8") == recipe


def pinned(name: str) -> list[str]:
    lines = (PINS / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def tools() -> Path:
    """A virtual environment with the packaging tools."""
    folder, wanted = CACHE / "tools", pinned("tools")
    if not is_current(folder / "stamp", repr([sys.version, wanted])):
        run(sys.executable, "-m", "venv", "--clear", folder)
        run(folder / "bin/pip", "install", "--quiet", *wanted)
        (folder / "stamp").write_text(repr([sys.version, wanted]), encoding="utf-8")
    return folder


def install_wheels(target: Path, *requirements: str | Path) -> None:
    """Exactly these, for Windows. pip would judge their dependencies by this machine, so the pins name them all."""
    windows = ["--platform", "win_amd64", "--python-version", PYTHON_VERSION, "--only-binary", ":all:"]
    options = ["--quiet", "--no-deps", "--no-compile", f"--target={target}"]
    run(tools() / "bin/pip", "install", *windows, *options, *requirements)
    # Scripts that pip wrote for Linux.
    remove(target / "bin")


def micromamba_create(folder: Path, *arguments: str) -> str:
    if not shutil.which("micromamba"):
        sys.exit("Python for Windows comes from conda-forge. Install micromamba, and try again.")
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    command = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(folder), *source, *arguments]
    return subprocess.check_output(command, encoding="utf-8")
