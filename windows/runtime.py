"""Python for Windows with the pinned packages, less what the product never loads."""

import json
import shutil
from pathlib import Path

from windows import debian
from windows.host import (
    PYTHON_VERSION,
    announce,
    emptied,
    install_wheels,
    is_current,
    micromamba_create,
    pinned,
    remove,
)
from windows.wine import Wine, hand_over

PACKAGES = "Lib/site-packages"

# Libraries that conda keeps in a folder which Python finds only when conda starts it.
_LIBRARIES = ("ffi-*.dll", "libbz2.dll", "libcrypto*.dll", "libexpat.dll", "liblzma.dll", "libssl*.dll", "sqlite3.dll")
_UNUSED_OF_PYTHON = (
    "Library Scripts Tools bin conda-meta etc include lib libs share *.pdb DLLs/_test* DLLs/_tkinter* "
    "Lib/ensurepip Lib/idlelib Lib/lib2to3 Lib/test Lib/tkinter Lib/turtle* Lib/site-packages"
)
# Qt's copies of the C++ runtime are older than Python's, and the first to be loaded would serve every library.
_UNUSED_OF_PACKAGES = (
    "**/tests **/*.lib PySide6/**/*.pyi PySide6/msvcp140* PySide6/vcruntime140* shiboken6/msvcp140* "
    "shiboken6/vcruntime140* pyqtgraph/examples share"
)
_QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "PrintSupport", "OpenGL", "OpenGLWidgets", "Test")
_QT_PLUGINS = ("platforms", "styles", "imageformats", "iconengines")


def provide(wine: Wine) -> Path:
    """A folder with `runtime` and `licences`, which is kept until the pins or this recipe change."""
    folder = debian.WORK / "base"
    recipe = repr([pinned("python"), pinned("packages"), Path(__file__).read_text(encoding="utf-8")])
    if is_current(folder.with_suffix(".stamp"), recipe):
        return folder
    announce("Fetching Python and the packages for Windows")
    remove(folder.with_suffix(".stamp"))
    runtime, licences = emptied(folder) / "runtime", folder / "licences"
    micromamba_create(runtime, "--no-deps", "--always-copy", *pinned("python"))
    _copy_licences_of_python(runtime, licences)
    _make_standalone(runtime)
    install_wheels(runtime / PACKAGES, *pinned("packages"))
    _copy_licences_of_packages(runtime / PACKAGES, licences)
    _remove_matches(runtime / PACKAGES, _UNUSED_OF_PACKAGES)
    _trim_qt(runtime / PACKAGES / "PySide6")
    announce("Compiling their bytecode")
    hand_over(folder)
    compile_bytecode(wine, runtime, runtime / "Lib")
    folder.with_suffix(".stamp").write_text(recipe, encoding="utf-8")
    return folder


def compile_bytecode(wine: Wine, runtime: Path, folder: Path) -> None:
    """A read-only copy could not keep its own, and unpacking changes the dates by which Python would check it."""
    options = ["-f", "-q", "--invalidation-mode", "unchecked-hash"]
    wine.run(runtime / "python.exe", "-m", "compileall", *options, folder)


def _make_standalone(runtime: Path) -> None:
    for pattern in _LIBRARIES:
        for library in (runtime / "Library/bin").glob(pattern):
            library.rename(runtime / library.name)
    _remove_matches(runtime, _UNUSED_OF_PYTHON)
    # With this file Python ignores the registry, the environment and any other Python on the machine.
    search_path = runtime / f"python{PYTHON_VERSION.replace('.', '')}._pth"
    search_path.write_text(f"DLLs\nLib\n{PACKAGES}\n", encoding="utf-8")


def _remove_matches(folder: Path, patterns: str) -> None:
    for pattern in patterns.split():
        remove(*folder.glob(pattern))


def _trim_qt(qt: Path) -> None:
    wanted = {"plugins", "support", "pyside6.abi3.dll"}
    wanted |= {name for module in _QT_MODULES for name in (f"Qt{module}.pyd", f"Qt6{module}.dll")}
    remove(*(path for path in qt.iterdir() if path.name not in wanted and path.suffix != ".py"))
    remove(*(path for path in (qt / "plugins").iterdir() if path.name not in _QT_PLUGINS))
    # It needs a module that PySide6-Essentials lacks.
    remove(qt / "plugins/imageformats/qpdf.dll")


def _copy_licences_of_python(runtime: Path, licences: Path) -> None:
    for record in (runtime / "conda-meta").glob("*.json"):
        package = json.loads(record.read_bytes())
        texts = Path(package["extracted_package_dir"]) / "info/licenses"
        # SQLite is in the public domain, and `vc` has no files.
        if package["name"] not in ("libsqlite", "vc"):
            shutil.copytree(texts, licences / f"{package['name']}-{package['version']}")


def _copy_licences_of_packages(packages: Path, licences: Path) -> None:
    for record in packages.glob("*.dist-info"):
        target = licences / record.stem
        if record.name.lower().startswith(("pyside6", "shiboken6")):
            # The wheels hold only the commercial terms, and it is the LGPL under which we pass them on.
            texts = {debian.ROOT / "usr/share/common-licenses" / name: f"{name}.txt" for name in ("LGPL-3", "GPL-3")}
        else:
            found = (path for path in record.rglob("*") if path.is_file() and _is_licence(path.relative_to(record)))
            texts = {path: "-".join(path.relative_to(record).parts).removeprefix("licenses-") for path in found}
        if not texts:
            raise SystemExit(f"{record.stem} carries no licence.")
        target.mkdir()
        for path, name in texts.items():
            shutil.copy(path, target / name)


def _is_licence(path: Path) -> bool:
    return any(word in str(path).lower() for word in ("licen", "copying", "notice"))
