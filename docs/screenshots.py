"""Takes the pictures of the README and the guide: `python docs/screenshots.py`, on a screen of 1440 × 900 or more."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QRect, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from cmdesigner import Plant, load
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


def optimise(window: MainWindow, plant: Plant, seconds: float) -> None:
    """The curve shows the run from nothing."""
    window.files.show(plant.with_layout(None))
    window.optimiser.settings.seconds, window.optimiser.settings.seed = seconds, 0
    window.optimiser.start()
    settle(lambda: not window.optimiser.running)


def show_moves(window: MainWindow) -> None:
    window.resize(1280, 720)
    window.files.show(load("pump-works"))
    curve = window.moves.curve
    window.moves.tabs.setCurrentWidget(curve)
    window.optimiser.settings.seconds, window.optimiser.settings.seed = 10, 0
    curve.draw()
    settle(lambda: curve.layouts)
    curve.choose(5)
    shoot(window, GUIDE / "moves.png")


def main() -> None:
    window = MainWindow()
    window.showNormal()
    window.resize(1440, 860)
    optimise(window, load("gearbox-factory"), 20)
    shoot(window, DOCS / "window.png")

    window.suggest_cells()
    dialog = window.findChild(CellsDialog)
    assert dialog
    settle(dialog.apply.isEnabled)
    shoot(dialog, DOCS / "cells.png")
    dialog.close()

    window.resize(1280, 760)
    optimise(window, load("machine-shop"), 3)
    shoot(window, GUIDE / "optimise.png")
    shoot(window.tabs, GUIDE / "machines.png", 212)
    window.tabs.setCurrentWidget(window.tabs.parts)
    shoot(window.tabs, GUIDE / "parts.png", 165)
    window.commands["analysis"].trigger()
    window.resizeDocks([window.docks.analysis], [210], Qt.Orientation.Vertical)
    window.analysis.tabs.setCurrentIndex(1)
    window.document.select(Selection(parts=("P2",)))
    shoot(window, GUIDE / "analysis.png")

    optimise(window, load("pump-works").replace(moving=None, baseline=None), 8)
    for dock in (window.docks.tables, window.docks.graphs):
        dock.hide()
    window.resize(1000, 800)
    window.commands["busiest"].trigger()
    window.resizeDocks([window.docks.analysis], [140], Qt.Orientation.Vertical)
    shoot(window, GUIDE / "aisles.png")
    window.docks.analysis.hide()
    show_moves(window)
    export(load("machine-shop").replace(baseline=None), GUIDE / "drawing.png", width=GUIDE_WIDTH)
    window.hide()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CMDESIGNER_STATE_DIR"] = folder
        application = QApplication()
        main()
