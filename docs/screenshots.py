"""Takes the pictures of the README and the guide: `python docs/screenshots.py`, on a screen of 1440 × 900 or more."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QRect, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from cmdesigner import load
from cmdesigner.drawing.exporting import export
from cmdesigner.gui.cells.suggesting import CellsDialog
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.window.main_window import MainWindow

ROOT = Path(__file__).resolve().parents[1]
DOCS, GUIDE = ROOT / "docs" / "images", ROOT / "resources" / "guide"
GUIDE_WIDTH = 820


def settle(done: Callable[[], object] = lambda: True) -> None:
    loop, timer = QEventLoop(), QTimer(interval=300)
    timer.timeout.connect(lambda: loop.quit() if done() else None)
    timer.start()
    loop.exec()


def shoot(widget: QWidget, path: Path, height: int = 0) -> None:
    settle()
    picture = widget.grab(QRect(0, 0, widget.width(), height or widget.height()))
    if path.parent == GUIDE and picture.width() > GUIDE_WIDTH:
        picture = picture.scaledToWidth(GUIDE_WIDTH, Qt.TransformationMode.SmoothTransformation)
    picture.save(str(path))


def optimise(window: MainWindow, sample: str, seconds: float) -> None:
    window.files.show(load(sample).with_layout(None))
    window.optimiser.settings.seconds, window.optimiser.settings.seed = seconds, 0
    window.optimiser.start()
    settle(lambda: not window.optimiser.running)


def main() -> None:
    window = MainWindow()
    window.showNormal()
    window.resize(1440, 860)
    optimise(window, "gearbox-factory", 20)
    shoot(window, DOCS / "window.png")

    window.suggest_cells()
    dialog = window.findChild(CellsDialog)
    assert dialog
    settle(dialog.apply.isEnabled)
    shoot(dialog, DOCS / "cells.png")
    dialog.close()

    window.resize(1280, 760)
    optimise(window, "machine-shop", 3)
    shoot(window, GUIDE / "optimise.png")
    shoot(window.tabs, GUIDE / "machines.png", 230)
    window.tabs.setCurrentWidget(window.tabs.parts)
    shoot(window.tabs, GUIDE / "parts.png", 172)
    window.commands["analysis"].trigger()
    window.resizeDocks([window.docks.analysis], [210], Qt.Orientation.Vertical)
    window.analysis.tabs.setCurrentIndex(1)
    window.document.select(Selection(parts=("P2",)))
    shoot(window, GUIDE / "analysis.png")
    export(load("machine-shop"), GUIDE / "drawing.png", width=GUIDE_WIDTH)
    window.hide()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CMDESIGNER_STATE_DIR"] = folder
        application = QApplication()
        main()
