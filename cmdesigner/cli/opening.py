"""`cmdesigner [PLANT]`."""

import ctypes
import os
import sys
from pathlib import Path

import click

from cmdesigner.cli.qt import lacking_libraries, needing_qt
from cmdesigner.files.plant_file import load
from cmdesigner.model.records.input_error import InputError


@click.command("open", hidden=True)
@click.argument("source", metavar="PLANT", required=False)
def open_window(source: str | None) -> int:
    """Open the window."""
    plant = load(source) if source else None
    if sys.platform == "linux" and not os.environ.get("QT_QPA_PLATFORM") and not os.environ.get("WAYLAND_DISPLAY"):
        _refuse_without_x11()
    with needing_qt():
        from cmdesigner.gui.app import run_window

    return run_window(plant, Path(source) if source and Path(source).is_file() else None)


def _refuse_without_x11() -> None:
    """Qt would abort the process with a message of its own."""
    if not os.environ.get("DISPLAY"):
        raise InputError("There is no display to open the window on. `cmdesigner --help` lists what works without one.")
    import PySide6

    try:
        for plugin in Path(PySide6.__file__).parent.glob("Qt/plugins/platforms/libqxcb.so"):
            ctypes.CDLL(str(plugin))
    except OSError as error:
        raise lacking_libraries(error) from None
