"""Sets the clear space of all the selected machines at once."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.widgets.controls import Text
from cmdesigner.gui.widgets.dialogs import FormDialog
from cmdesigner.model.editing.entries import with_clear_space
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.formatting import format_count

_DEPTH = Field("", "", "length", optional=True)
_SIDES = ("front", "back", "left", "right")
_NOTE = (
    "Room for the operator, doors and service, in which no other machine or obstacle may stand. "
    "The front of an unturned machine faces down the screen, and the sides turn with it."
)


class ClearSpaceDialog(FormDialog):
    def __init__(self, document: Document, names: Sequence[str], parent: QWidget) -> None:
        super().__init__(
            f"Clear space of {names[0] if len(names) == 1 else format_count(len(names), 'machine')}", parent
        )
        self._document, self._names, unit = document, set(names), document.plant.units.length
        self.form.addRow(Text(_NOTE, "faint"))
        for side in _SIDES:
            depths = {getattr(document.plant.machine_by_name[name].keep_clear, side) for name in names}
            shared = _DEPTH.text(depths.pop()) if len(depths) == 1 else ""
            self.add(side.capitalize() + (f" ({unit})" if unit else ""), shared, "as each has it now")

    def read(self, title: str, text: str) -> float | None:
        depth = _DEPTH.value(text, self._document.plant)
        if depth and depth < 0:
            raise InputError("it cannot be less than 0.")
        return depth

    def apply(self, values: Mapping[str, float | None]) -> None:
        depths = {side: depth for side, depth in zip(_SIDES, values.values(), strict=True) if depth is not None}
        self._document.edit("Set clear space", with_clear_space(self._document.plant, self._names, depths))
