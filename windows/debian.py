"""A Debian 13 in a folder, for Wine 10 and NSIS. Qt and numpy do not run in the older Wine of other systems."""

import os
import shutil
import sys
from pathlib import Path

from windows.host import CACHE, announce, is_current, remove, run

ROOT = CACHE / "debian"
WORK = ROOT / "work"
_RELEASE = "trixie"
_PACKAGES = "wine wine64 nsis icoutils librsvg2-bin xvfb xdotool scrot fontconfig fonts-open-sans fonts-dejavu-core"


def provide() -> None:
    if os.geteuid():
        sys.exit("This needs root, to set up and enter a Debian system in a folder.")
    stamp = ROOT / "stamp"
    if is_current(stamp, _PACKAGES):
        return
    announce(f"Setting up Debian with Wine in {ROOT}")
    if not stamp.exists():
        if not shutil.which("debootstrap"):
            _apt_install([], "debootstrap debian-archive-keyring")
        remove(ROOT)
        ROOT.parent.mkdir(parents=True, exist_ok=True)
        run("debootstrap", "--variant=minbase", _RELEASE, ROOT, capture_output=True)
        WORK.mkdir()
        stamp.touch()
    _apt_install(["chroot", ROOT], _PACKAGES)
    stamp.write_text(_PACKAGES, encoding="utf-8")


def _apt_install(prefix: list[str | Path], packages: str) -> None:
    environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    for step in (["update"], ["install", "--yes", "--no-install-recommends", *packages.split()]):
        run(*prefix, "apt-get", "-qq", *step, env=environment, capture_output=True)


def inner(path: Path) -> str:
    """The path as a program in the Debian system sees it."""
    return str("/" / path.relative_to(ROOT))


def entering(*command: str | Path, user: int = 0, folder: Path = WORK, **variables: str) -> list[str]:
    """The line that runs a command there, with no network and none of this machine's environment."""
    settings = {"PATH": "/usr/bin", "LANG": "C.UTF-8"} | variables
    return [
        *("unshare", "--net", "--mount", f"--mount-proc={ROOT / 'proc'}"),
        *("chroot", f"--userspec={user}:{user}", str(ROOT)),
        *("env", "--ignore-environment", f"--chdir={inner(folder)}"),
        *(f"{name}={value}" for name, value in settings.items()),
        *(inner(word) if isinstance(word, Path) else word for word in command),
    ]
