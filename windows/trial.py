"""Uses the downloads as a user would, under Wine, and runs the test suite on the installed copy."""

import json
import shutil
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

from windows import debian
from windows.building import INSTALLER, VERSION, ZIP
from windows.host import DIST, PROJECT, announce, emptied, install_wheels, pinned, run
from windows.runtime import PACKAGES
from windows.wine import Wine, fresh_user, hand_over

_SCREENSHOT = DIST / "window.png"
_PATIENCE_SECONDS = 300
_UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\cmdesigner"
_MENU_KEY = r"HKCU\Software\Classes\SystemFileAssociations\.json\shell\cmdesigner"
_SHORTCUT = "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/cmdesigner.lnk"
# Each export, with its flags and something that such a file holds near its start.
_EXPORTS = {
    "floor.png": b"\x89PNG",
    "floor.svg": b"<svg",
    "floor.pdf": b"%PDF",
    "plan.pdf --paper A3": b"%PDF",
    "report.pdf --report": b"%PDF",
    "graphs.png --graphs": b"\x89PNG",
    "floor.dxf": b"SECTION",
    "floor.xlsx": b"PK",
    "floor.csv": b"Machine",
}
_PROVEN_OPTIMUM = 1_309_249.92


def use_downloads() -> None:
    debian.provide()
    with fresh_user("user") as wine:
        plants = emptied(wine.profile / "Documents/Hallenpläne 2")
        hand_over(plants)
        program = _install(wine)
        _expect((wine.profile / _SHORTCUT).exists(), "the Start menu has an entry")
        _expect('cmdesigner.exe" "%1"' in wine.run("reg", "query", _MENU_KEY, "/s"), "a .json file has a menu entry")
        wine.run("reg", "query", r"HKCU\Software\Classes\.json", code=1)
        _find_licences(program)
        _use_command_line(wine, program, plants)
        _use_window(wine, program, plants)
        _use_portable(wine, plants)
        compiled = [path.name for path in wine.profile.glob("AppData/Local/cmdesigner/Cache/kernels/*/*")]
        _expect(not compiled, f"no kernel had to be compiled {' '.join(compiled)}")
        _upgrade_and_uninstall(wine, program, plants)
    announce(f"All went well. Look at {_SCREENSHOT} and the exports beside it.")


def run_suite(arguments: list[str]) -> int:
    """The checkout's tests without its package, so that they import the installed one."""
    debian.provide()
    with fresh_user("tester") as wine:
        runtime = _install(wine) / "runtime"
        install_wheels(runtime / PACKAGES, *pinned("tests"))
        checkout = wine.profile / "checkout"
        shutil.copytree(PROJECT, checkout, ignore=shutil.ignore_patterns(".*", "cmdesigner", "dist", "__pycache__"))
        hand_over(wine.profile)
        announce("Running the tests")
        process = wine.start(runtime / "python.exe", "-u", "-m", "pytest", *arguments, folder=checkout)
        assert process.stdout
        sys.stdout.writelines(process.stdout)
        return process.wait()


def _expect(holds: object, claim: str) -> None:
    if not holds:
        raise SystemExit(f"It is not so that {claim}.")
    announce(f"  {claim}")


def _wait_until(holds: Callable[[], object], claim: str) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (held := holds()) and time.monotonic() < deadline:
        time.sleep(0.5)
    _expect(held, claim)


def _install(wine: Wine, code: int = 0) -> Path:
    announce("Running the installer")
    wine.run(Path(shutil.copy(INSTALLER, wine.home)), "/S", code=code)
    return wine.profile / "AppData/Local/Programs/cmdesigner"


def _find_licences(program: Path) -> None:
    packages = {record.stem for record in (program / "runtime" / PACKAGES).glob("*.dist-info")}
    missing = packages - {text.parent.name for text in program.glob("licences/*/*")} - {f"cmdesigner-{VERSION}"}
    _expect(packages and not missing, f"every package has its licence {' '.join(missing)}")


def _use_command_line(wine: Wine, program: Path, plants: Path) -> None:
    def cmdesigner(*arguments: str | Path, code: int = 0) -> str:
        return wine.run(program / "bin/cmdesigner.exe", *arguments, folder=plants, code=code)

    announce("Using the command line")
    for case in ("plain", "hall-drawing"):
        shutil.copytree(PROJECT / "tests/files/imports" / case, plants / case)
    (plants / "plant1.json").write_text("another plant", encoding="utf-8")
    _expect(VERSION in cmdesigner("--version"), f"it is version {VERSION}")
    cmdesigner(
        "import",
        "plain/machines.csv",
        "plain/routes.csv",
        r"hall-drawing\hall.dxf",
        "--unit",
        "m",
        "-o",
        "plant[1].json",
    )
    cmdesigner("solve", "plant[1].json", "-o", "plant[1].json", "--effort", "quick")
    _expect("No rule is broken" in cmdesigner("check", "plant[1].json"), "imported tables and a hall are solved")
    _expect((plants / "plant1.json").read_bytes() == b"another plant", "brackets in a name are no pattern")
    for sample in sorted((PROJECT / "sample_plants").glob("*.json")):
        cmdesigner("solve", sample.stem, "-o", sample.name, "--seconds", "5")
    whole_floor = json.loads((plants / "pump-works.json").read_bytes())
    del whole_floor["moving"], whole_floor["baseline"], whole_floor["layout"]
    (plants / "aisles.json").write_text(json.dumps(whole_floor), encoding="utf-8")
    cmdesigner("solve", "aisles.json", "-o", "solved aisles.json", "--generations", "2")
    for name, kind in (("machine-shop", "an open floor"), ("solved aisles", "aisles"), ("pump-works", "moves")):
        _expect("No rule is broken" in cmdesigner("check", f"{name}.json"), f"a plant with {kind} is solved")
    cmdesigner("solve", "plant[1].json", "-o", "exact.json", "--method", "exact", "--seconds", "5")
    cmdesigner("cells", "machine-shop", "-o", "cells.json", "--max-size", "5")
    cmdesigner("template", "template.xlsx")
    for export, mark in _EXPORTS.items():
        name, *flags = export.split()
        cmdesigner("export", "pump-works.json", name, *flags)
        _expect(mark in (plants / name).read_bytes()[:1000], f"{name} is exported")
        shutil.copy(plants / name, DIST)
    cmdesigner("import", "floor.xlsx", "-o", "again.json")
    wine.run(program / "cmdesigner.exe", "solve", "paper-example", "-o", "quiet.json", folder=plants)
    _expect((plants / "quiet.json").exists(), "a solve needs no console")


def _use_window(wine: Wine, program: Path, plants: Path) -> None:
    announce("Using the window")
    plant = plants / "Halle für Getriebe.json"
    fields = json.loads((PROJECT / "sample_plants/gearbox-factory.json").read_bytes())
    del fields["layout"]
    plant.write_text(json.dumps(fields), encoding="utf-8")
    hand_over(plants)

    def is_saved() -> bool:
        # The title is marked once the run has ended.
        _press(wine, r"Getriebe.json\)\*", "ctrl+s")
        return "layout" in json.loads(plant.read_bytes())

    window = wine.start(program / "cmdesigner.exe", plant, folder=plants)
    _wait_until(lambda: _press(wine, "Getriebe.json", "shift"), "the window opens a plant")
    _press(wine, "Getriebe.json", "F5")
    _wait_until(is_saved, "Optimise and Save write a layout")
    run(*wine.line("scrot", "--overwrite", wine.home / "window.png"))
    shutil.copy(wine.home / "window.png", _SCREENSHOT)
    _install(wine, code=2)
    _expect((program / "runtime/DLLs").exists(), "the installer leaves a running program alone")
    _press(wine, "Getriebe.json", "ctrl+q")
    _expect(window.wait(_PATIENCE_SECONDS) == 0, "the window closes")
    wine.run(program / "bin/cmdesigner.exe", "check", plant)
    refusal = wine.start(program / "cmdesigner.exe", plants / "plant1.json")
    _wait_until(lambda: _press(wine, "^cmdesigner$", "Return"), "a file that is no plant gets a message box")
    _expect(refusal.wait(_PATIENCE_SECONDS) == 2, "it then exits with 2")


def _press(wine: Wine, title: str, key: str) -> bool:
    """False if no window has such a title."""
    focus = ["xdotool", "search", "--onlyvisible", "--name", title, "windowfocus", "--sync", "sleep", "1"]
    if subprocess.run(wine.line(*focus), capture_output=True, timeout=_PATIENCE_SECONDS).returncode:
        return False
    run(*wine.line("xdotool", "key", key))
    return True


def _use_portable(wine: Wine, plants: Path) -> None:
    announce("Using the zip, from a read-only folder")
    folder = wine.drive / "Geteilt für alle"
    with zipfile.ZipFile(ZIP) as archive:
        archive.extractall(folder)
    hand_over(folder, account=0)
    run("chmod", "--recursive", "755", folder)
    program = folder / "cmdesigner"
    solve = (program / "bin/cmdesigner.exe", "solve", "paper-example", "--fresh", "--json", "-o")
    solved = json.loads(wine.run(*solve, plants / "paper.json", folder=program).splitlines()[-1])
    _expect(round(solved["cost"], 2) == _PROVEN_OPTIMUM, "the published plant reaches its optimum")
    _expect("read-only" in wine.run(*solve, "out.json", folder=program, code=2), "the folder is refused as an output")
    window = wine.start(program / "cmdesigner.exe", folder=program)
    _wait_until(lambda: _press(wine, ". cmdesigner$", "ctrl+q"), "the window opens")
    _expect(window.wait(_PATIENCE_SECONDS) == 0, "the window closes")


def _upgrade_and_uninstall(wine: Wine, program: Path, plants: Path) -> None:
    obsolete, beside = program / "runtime" / PACKAGES / "obsolete.py", program / "my plant.json"
    obsolete.touch()
    shutil.copy(plants / "paper.json", beside)
    documents = sorted(plants.rglob("*"))
    wine.run("reg", "add", _UNINSTALL_KEY, "/v", "DisplayVersion", "/d", "0.1", "/f")
    _install(wine)
    _expect(not obsolete.exists(), "installing over an older version removes its files")
    wine.run(program / "bin/cmdesigner.exe", "check", beside)
    _expect(VERSION in wine.run("reg", "query", _UNINSTALL_KEY), "the list of apps has the new version")
    announce("Uninstalling")
    wine.run(program / "uninstall.exe", "/S")
    _wait_until(lambda: "uninstall.exe" not in wine.run("reg", "query", r"HKCU\Software", "/s"), "it is unregistered")
    wine.run("reg", "query", _MENU_KEY, code=1)
    _expect(not (wine.profile / _SHORTCUT).exists(), "the Start menu entry is gone")
    _expect([*program.iterdir()] == [beside] and sorted(plants.rglob("*")) == documents, "only the plants are left")
