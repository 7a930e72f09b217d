"""Sets the width of the selected aisles."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.aisle_edits import AisleEdits
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.widgets.dialogs import FormDialog
from cmdesigner.model.records.plant import Plant

_WIDTH = Field("", "", "length")


class AisleWidthDialog(FormDialog):
    def __init__(self, plant: Plant, aisles: AisleEdits, parent: QWidget) -> None:
        super().__init__("Width of the aisle", parent)
        self._plant, self._aisles, unit = plant, aisles, plant.units.length
        self.add(f"Width ({unit})" if unit else "Width", _WIDTH.text(max(a.width for a in aisles.chosen().values())))

    def read(self, title: str, text: str) -> float:
        return _WIDTH.value(text, self._plant)

    def apply(self, values: Mapping[str, float]) -> None:
        self._aisles.set_width(*values.values())
