"""Sets the width of the selected aisles."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.dialogs.lengths import LengthsDialog
from cmdesigner.gui.editing.aisle_edits import AisleEdits
from cmdesigner.gui.editing.document import Document


class AisleWidthDialog(LengthsDialog):
    def __init__(self, document: Document, aisles: AisleEdits, parent: QWidget) -> None:
        super().__init__("Width of the aisle", document, parent)
        self._aisles = aisles
        self.add_length("Width", max(aisle.width for aisle in aisles.chosen().values()))

    def apply(self, values: Mapping[str, float]) -> None:
        self._aisles.set_width(*values.values())
