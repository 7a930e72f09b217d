"""A fresh Windows user under Wine, who is no administrator of the Debian system, at a virtual screen."""

import contextlib
import os
import shutil
import struct
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from windows import debian
from windows.host import emptied, run

# "nobody" on Debian.
ACCOUNT = 65534
# The user's folders, and so the installed program, get a path with spaces and accents.
USER = "Zoë Müller"
# Windows' own Segoe UI may not be copied. Open Sans is as tall, and a little wider.
_FONT, _FONT_PIXELS = "Open Sans", 12
_PATIENCE_SECONDS = 900


def windows_path(path: Path) -> str:
    return "Z:" + debian.inner(path).replace("/", "\\")


def hand_over(folder: Path, account: int = ACCOUNT) -> None:
    run("chown", "--recursive", f"{account}:{account}", folder)


@dataclass
class Wine:
    home: Path
    display: str

    @property
    def drive(self) -> Path:
        return self.home / ".wine/drive_c"

    @property
    def profile(self) -> Path:
        return self.drive / "users" / USER

    def line(self, *command: str | Path, folder: Path | None = None, **variables: str) -> list[str]:
        """For a Linux program, of which `wine` is one."""
        settings = {"HOME": debian.inner(self.home), "USER": USER, "DISPLAY": self.display, "WINEDEBUG": "-all"}
        # No .NET, no browser and no Linux menus. numpy needs Microsoft's C runtime, which lies beside Python.
        settings["WINEDLLOVERRIDES"] = "mscoree=;mshtml=;winemenubuilder.exe=;ucrtbase=n,b"
        return debian.entering(*command, user=ACCOUNT, folder=folder or self.home, **settings | variables)

    def start(self, *command: str | Path, folder: Path | None = None, **variables: str) -> subprocess.Popen[str]:
        """Starts a Windows program. Its streams are pipes, as Python under Wine does not start with files."""
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        return subprocess.Popen(
            self.line("wine", *words, folder=folder, **variables),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="cp1252",
            errors="replace",
        )

    def run(self, *command: str | Path, folder: Path | None = None, code: int = 0, **variables: str) -> str:
        """What a Windows program printed, which must exit with `code`."""
        process = self.start(*command, folder=folder, **variables)
        output, _ = process.communicate(timeout=_PATIENCE_SECONDS)
        if process.returncode != code:
            raise SystemExit(f"{' '.join(map(str, command))}\nexited with {process.returncode}, not {code}:\n{output}")
        return output

    def path(self, path: Path) -> str:
        if path.is_relative_to(self.drive):
            return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")
        return windows_path(path)


@contextlib.contextmanager
def fresh_user(name: str) -> Iterator[Wine]:
    home = emptied(debian.WORK / name)
    hand_over(home)
    screen = debian.entering("Xvfb", "-noreset", "-displayfd", "1", "-screen", "0", "1366x768x24")
    with subprocess.Popen(screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        wine = Wine(home, f":{int(server.stdout.readline())}")
        try:
            _boot(wine)
            yield wine
        finally:
            subprocess.run(wine.line("wineserver", "--kill"), check=False)
            server.terminate()


def _boot(wine: Wine) -> None:
    """Wine's services outlive the program that starts them, and would hold its pipes open."""
    (wine.home / ".wine").mkdir()
    hand_over(wine.home)
    for command in (["wineserver", "--persistent"], ["wine", "wineboot", "--init"]):
        run(*wine.line(*command), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    for font in (debian.ROOT / "usr/share/fonts/truetype").glob("*/*.ttf"):
        if font.stem in ("OpenSans-Regular", "OpenSans-Bold", "OpenSans-Italic", "DejaVuSans"):
            os.chown(shutil.copy(font, wine.drive / "windows/Fonts"), ACCOUNT, ACCOUNT)
    normal_weight = 400
    logfont = struct.pack("<5i8x64s", -_FONT_PIXELS, 0, 0, 0, normal_weight, _FONT.encode("utf-16-le")).hex()
    for part in ("Message", "Menu", "Status", "Icon"):
        key = r"HKCU\Control Panel\Desktop\WindowMetrics"
        wine.run("reg", "add", key, "/v", f"{part}Font", "/t", "REG_BINARY", "/d", logfont, "/f")
    wine.run("reg", "add", r"HKCU\Software\Wine\Fonts\Replacements", "/v", "Segoe UI", "/d", _FONT, "/f")
