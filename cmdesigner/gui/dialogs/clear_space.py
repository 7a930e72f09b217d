"""Sets the clear space of all the selected machines at once."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.dialogs.lengths import LengthsDialog
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.specs import CLEAR_SIDES
from cmdesigner.gui.widgets.controls import Text
from cmdesigner.model.editing.entries import with_clear_space
from cmdesigner.model.editing.landing import name_for
from cmdesigner.model.records.input_error import InputError

_NOTE = (
    "Room for the operator, doors and service, in which no other machine or obstacle may stand. "
    "The front of an unturned machine faces down the screen, and the sides turn with it."
)


class ClearSpaceDialog(LengthsDialog):
    def __init__(self, document: Document, names: Sequence[str], parent: QWidget) -> None:
        super().__init__(f"Clear space of {name_for(document.plant, names)}", document, parent, optional=True)
        self._names = set(names)
        self.form.addRow(Text(_NOTE, "faint"))
        for side in CLEAR_SIDES:
            depths = {getattr(document.plant.machine_by_name[name].keep_clear, side) for name in names}
            self.add_length(side.capitalize(), depths.pop() if len(depths) == 1 else None, "as each has it now")

    def read(self, title: str, text: str) -> float | None:
        if (depth := super().read(title, text)) and depth < 0:
            raise InputError("it cannot be less than 0.")
        return depth

    def apply(self, values: Mapping[str, float | None]) -> None:
        depths = {side: depth for side, depth in zip(CLEAR_SIDES, values.values(), strict=True) if depth is not None}
        self.document.edit("Set clear space", with_clear_space(self.document.plant, self._names, depths))
