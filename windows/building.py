"""Puts the product into the runtime, and packs the folder as a zip and as an installer."""

import io
import shutil
import zipfile
from pathlib import Path

from windows import debian, runtime
from windows.host import DIST, HERE, METADATA, PROJECT, announce, emptied, install_wheels, remove, run, tools
from windows.wine import Wine, fresh_user, hand_over

VERSION = METADATA["version"]
ZIP = DIST / f"cmdesigner-{VERSION}-windows.zip"
INSTALLER = DIST / f"cmdesigner-{VERSION}-setup.exe"
_MAX_DOWNLOAD_BYTES = 200_000_000
_ICON_SIZES = (16, 24, 32, 48, 64, 256)

# numba reads its processor from the environment as it is imported.
_SHIP_KERNELS = """
import os, shutil
from cmdesigner.solver.kernels.cache_folder import SHIPPED_PROCESSOR, cache_folder, shipped_location
from cmdesigner.solver.startup.compiling import prepare
os.environ.update(NUMBA_CPU_NAME=SHIPPED_PROCESSOR, NUMBA_CPU_FEATURES="")
prepare()
shutil.copytree(cache_folder(), shipped_location(), ignore=shutil.ignore_patterns("*.lock"))
"""


def build(quick: bool) -> None:
    debian.provide()
    stage = emptied(debian.WORK / "stage")
    program = stage / "cmdesigner"
    with fresh_user("builder") as wine:
        shutil.copytree(runtime.provide(wine), program)
        _add_product(wine, program / "runtime", stage)
    announce("Making the launchers")
    for script in HERE.glob("*.ns[ih]"):
        shutil.copy(script, stage)
    _draw_icon(stage)
    _makensis(stage / "launcher.nsi")
    _add_command_line(program)
    _add_notices(program)
    announce("Packing")
    DIST.mkdir(exist_ok=True)
    with zipfile.ZipFile(ZIP, "w", zipfile.ZIP_DEFLATED, compresslevel=1 if quick else 6) as archive:
        for path in sorted(program.rglob("*")):
            archive.write(path, path.relative_to(stage))
    kilobytes = sum(path.stat().st_size for path in program.rglob("*")) // 1024
    _makensis(stage / "installer.nsi", f"-DKILOBYTES={kilobytes}", f"-DCOMPRESSOR={'zlib' if quick else 'lzma'}")
    shutil.move(stage / "packed.exe", INSTALLER)
    for download in (ZIP, INSTALLER):
        announce(f"{download}: {download.stat().st_size / 1e6:.0f} MB, {kilobytes * 1024 / 1e6:.0f} MB unpacked")
        if download.stat().st_size > _MAX_DOWNLOAD_BYTES:
            raise SystemExit("That is more than a download may take.")


def _add_product(wine: Wine, python: Path, stage: Path) -> None:
    announce("Adding cmdesigner, and compiling its kernels")
    run(tools() / "bin/pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", stage, PROJECT)
    install_wheels(python / runtime.PACKAGES, *stage.glob("*.whl"))
    # It names the folder in which the wheel was built.
    remove(*(python / runtime.PACKAGES).glob("cmdesigner-*/direct_url.json"))
    hand_over(python)
    runtime.compile_bytecode(wine, python, python / runtime.PACKAGES / "cmdesigner")
    wine.run(python / "python.exe", "-c", _SHIP_KERNELS)


def _draw_icon(stage: Path) -> None:
    drawing = Path(shutil.copy(PROJECT / "resources/icons/cmdesigner.svg", stage))
    pictures = [stage / f"icon-{size}.png" for size in _ICON_SIZES]
    for size, picture in zip(_ICON_SIZES, pictures, strict=True):
        run(*debian.entering("rsvg-convert", f"--width={size}", "--output", picture, drawing))
    run(*debian.entering("icotool", "--create", "--output", stage / "cmdesigner.ico", *pictures))


def _makensis(script: Path, *definitions: str) -> None:
    run(*debian.entering("makensis", "-V2", "-WX", f"-DVERSION={VERSION}", *definitions, script))


def _add_command_line(program: Path) -> None:
    """The launcher that pip uses: an .exe, a line that names Python, and a zip with the script."""
    (launcher,) = tools().glob("lib/*/site-packages/distlib/t64.exe")
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.write(PROJECT / "cmdesigner/__main__.py", "__main__.py")
    interpreter = b"#!<launcher_dir>\\..\\runtime\\python.exe\r\n"
    (emptied(program / "bin") / "cmdesigner.exe").write_bytes(launcher.read_bytes() + interpreter + script.getvalue())


def _add_notices(program: Path) -> None:
    (distlib,) = tools().glob("lib/*/site-packages/distlib-*.dist-info/**/LICENSE.txt")
    for name, text in (("distlib", distlib), ("nsis", debian.ROOT / "usr/share/doc/nsis/copyright")):
        shutil.copy(text, emptied(program / "licences" / name) / "LICENSE.txt")
    shutil.copy(HERE / "README.txt", program)
