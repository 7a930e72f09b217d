"""Starts the application, and stands between an unexpected error and the user's work."""

import contextlib
import datetime
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from cmdesigner.files.plant_file import load
from cmdesigner.gui.messages import show_problem
from cmdesigner.gui.user_state import state_folder
from cmdesigner.gui.window import MainWindow
from cmdesigner.model.plant import Plant

FIRST_SAMPLE = "machine-shop"
_FAULT = "Something went wrong"


def run_window(plant: Plant | None, path: Path | None) -> int:
    application = QApplication(["cmdesigner"])
    application.setDesktopFileName("cmdesigner")
    window = MainWindow()
    sys.excepthook = lambda *error: report_fault(window, *error)
    # Qt's loop would not let Python see Ctrl+C. Unsaved work is offered at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.files.show(plant or load(FIRST_SAMPLE), path)
    if not plant:
        window.document.announce(
            "This is a sample. Press F1 for the guide, or choose File, Import to bring in your own plant."
        )
    window.show()
    QTimer.singleShot(200, window.optimiser.warm_up)
    QTimer.singleShot(0, window.recovery.offer)
    return application.exec()


def report_fault(window: QWidget, sort: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    details, log = "".join(traceback.format_exception(sort, error, trace)), state_folder() / "errors.log"
    with contextlib.suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as stream:
            stream.write(f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
    # A fault in painting comes again with every frame.
    if not any(box.isVisible() and box.windowTitle() == _FAULT for box in window.findChildren(QMessageBox)):
        text = f"This error was not expected. Your plant is unharmed, and you can save it.\n\nThe details are in {log}."
        show_problem(window, _FAULT, text, details)
