"""Lists the moves of one machine to another cell that would save the most."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.tweaks import change_in_cost
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.gui.widgets.controls import Text
from cmdesigner.gui.widgets.form_dialog import closing_dialog
from cmdesigner.gui.widgets.rows import column
from cmdesigner.model.figures.result_tables import Column, Table
from cmdesigner.solver.startup import compiling


def list_transfers(document: Document, parent: QWidget) -> None:
    plant = document.plant

    def work(report: Callable[[Any], None], stop: threading.Event) -> list[Any]:
        compiling.prepare(stop, compiling.parts_for(plant))
        from cmdesigner.solver.cells.transfers import best_transfers

        return best_transfers(plant, report, stop)

    def show(found: list[Any]) -> None:
        if not found:
            document.announce("No move of one machine to another cell was found to save anything.")
        elif document.plant is plant:
            TransfersDialog(document, found, parent).open()

    run_with_progress(parent, "Trying moves between cells", work, show)


class TransfersDialog(QDialog):
    def __init__(self, document: Document, transfers: list[Any], parent: QWidget) -> None:
        super().__init__(parent)
        closing_dialog(self, "Best moves between cells")
        self._document, self.view = document, ResultView()
        self._plants = {(each.machine, each.cell): each.plant for each in transfers}
        rows = [
            (each.machine, document.plant.machine_by_name[each.machine].cell, each.cell, each.saving)
            for each in transfers
        ]
        self.view.fill(
            Table([Column("Machine"), Column("From"), Column("To"), Column("Saves", "cost")], rows),
            document.plant.units,
        )
        self.view.selectRow(0)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.make = buttons.addButton("Make this move", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._make)
        buttons.rejected.connect(self.reject)
        note = Text("Each saving is of that move alone, with the layout re-solved around it.", "faint")
        self.setLayout(column(note, self.view, buttons, margin=12))
        self.resize(520, 380)

    def _make(self) -> None:
        machine, _, cell, _ = self.view.table.rows[max(self.view.currentIndex().row(), 0)]
        before, label = self._document.plant, f"Move {machine} to {cell}"
        self._document.edit_telling_losses(label, self._plants[machine, cell])
        self._document.announce(f"{label}. {change_in_cost(before, self._document.plant)}")
        self.accept()
