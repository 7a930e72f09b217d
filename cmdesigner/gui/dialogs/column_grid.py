"""Lays a grid of columns."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.widgets.dialogs import FormDialog
from cmdesigner.model.editing.hand_moves import with_column_grid
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.quantities import convert_length

_LENGTH = Field("", "", "length")
_METRES = {
    "First column at x": 8,
    "First column at y": 8,
    "Spacing along x": 8,
    "Spacing along y": 8,
    "Length": 0.5,
    "Width": 0.5,
}


class ColumnGridDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__("Lay a grid of columns", parent)
        self._document, unit = document, document.plant.units.length
        for title, metres in _METRES.items():
            self.add(
                f"{title} ({unit})" if unit else title, _LENGTH.text(round(convert_length(metres, "m", unit or "m"), 1))
            )

    def read(self, title: str, text: str) -> float:
        value = _LENGTH.value(text, self._document.plant)
        if value <= 0 and not title.startswith("First"):
            raise InputError("it must be more than 0.")
        return value

    def apply(self, values: Mapping[str, float]) -> None:
        x, y, step_x, step_y, length, width = values.values()
        self._document.edit(
            "Lay a grid of columns", with_column_grid(self._document.plant, (x, y), (step_x, step_y), (length, width))
        )
