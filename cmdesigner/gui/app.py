"""Starts the application, and stands between an unexpected error and the user's work."""

import ctypes
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from cmdesigner.files.plant_file import load
from cmdesigner.gui.user_state.folder import log_fault
from cmdesigner.gui.widgets.messages import show_problem
from cmdesigner.gui.window.main_window import MainWindow
from cmdesigner.model.records.plant import Plant

FIRST_SAMPLE = "machine-shop"
_FAULT = "Something went wrong"


def run_window(plant: Plant | None, path: Path | None) -> int:
    if sys.platform == "win32":
        # Otherwise the taskbar shows Python's icon, and groups the window with other Python programs.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("cmdesigner")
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
    details = "".join(traceback.format_exception(sort, error, trace))
    log = log_fault(details)
    # A fault in painting comes again with every frame.
    if not any(box.isVisible() and box.windowTitle() == _FAULT for box in window.findChildren(QMessageBox)):
        text = f"This error was not expected. Your plant is unharmed, and you can save it.\n\nThe details are in {log}."
        show_problem(window, _FAULT, text, details)
