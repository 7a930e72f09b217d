"""Lays a grid of columns."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.dialogs.lengths import LengthsDialog
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.specs import from_metres
from cmdesigner.model.editing.hand_moves import with_column_grid
from cmdesigner.model.records.input_error import InputError

_METRES = {
    "First column at x": 8,
    "First column at y": 8,
    "Spacing along x": 8,
    "Spacing along y": 8,
    "Length": 0.5,
    "Width": 0.5,
}


class ColumnGridDialog(LengthsDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__("Lay a grid of columns", document, parent)
        for title, metres in _METRES.items():
            self.add_length(title, from_metres(metres, document.plant))

    def read(self, title: str, text: str) -> float | None:
        length = super().read(title, text)
        if length is not None and length <= 0 and not title.startswith("First"):
            raise InputError("it must be more than 0.")
        return length

    def apply(self, values: Mapping[str, float]) -> None:
        x, y, step_x, step_y, length, width = values.values()
        self.document.edit(
            "Lay a grid of columns", with_column_grid(self.document.plant, (x, y), (step_x, step_y), (length, width))
        )
