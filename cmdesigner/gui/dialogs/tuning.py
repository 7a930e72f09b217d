"""Tunes the published method, and shows the signal-to-noise table and the main effects."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from cmdesigner.drawing.diagrams.main_effects import paint_main_effects
from cmdesigner.gui.editing.optimiser import RunSettings
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.gui.widgets.controls import Text
from cmdesigner.gui.widgets.form_dialog import closing_dialog, resize_within_screen
from cmdesigner.gui.widgets.rows import column
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.figures.result_tables import Column, Table
from cmdesigner.model.figures.taguchi import Tuning
from cmdesigner.model.records.items import Units
from cmdesigner.solver.startup import compiling


def tune(settings: RunSettings, parent: QWidget) -> None:
    def work(report: Callable[[Any], None], stop: threading.Event) -> Tuning:
        compiling.prepare(stop, compiling.PLAIN_PARTS)
        from cmdesigner.solver import tuning

        return tuning.tune(report=report, stop=stop)

    run_with_progress(
        parent,
        "Running nine trials on generated plants",
        work,
        lambda found: TuningDialog(found, settings, parent).open(),
    )


class _MainEffects(QWidget):
    def __init__(self, tuning: Tuning) -> None:
        super().__init__()
        self._tuning = tuning
        self.setMinimumSize(620, 180)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_main_effects(painter, QRectF(self.rect()), self._tuning, scheme())


class TuningDialog(QDialog):
    def __init__(self, tuning: Tuning, settings: RunSettings, parent: QWidget) -> None:
        super().__init__(parent)
        closing_dialog(self, "Tuning of the published method")
        view, (titles, *rows) = ResultView(), tuning.table
        view.fill(Table([Column(title, "number") for title in titles], rows), Units())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.use = buttons.addButton("Use the best levels", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(
            lambda: setattr(settings, "paper_settings", settings.paper_settings.replace(**tuning.best))
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(
            column((view, 1), (_MainEffects(tuning), 1), Text(tuning.verdict, bold=True), buttons, margin=12)
        )
        resize_within_screen(self, 720, 640)
