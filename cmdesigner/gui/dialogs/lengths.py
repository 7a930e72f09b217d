"""A dialog whose boxes all take lengths, in the plant's unit or in any that is typed."""

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.widgets.form_dialog import FormDialog


class LengthsDialog(FormDialog):
    def __init__(self, title: str, document: Document, parent: QWidget, optional: bool = False) -> None:
        super().__init__(title, parent)
        self.document, self._field = document, Field("", "", "length", optional=optional)

    def add_length(self, title: str, length: float | None, placeholder: str = "") -> None:
        unit = self.document.plant.units.length
        self.add(f"{title} ({unit})" if unit else title, self._field.text(length), placeholder)

    def read(self, title: str, text: str) -> float | None:
        return self._field.value(text, self.document.plant)
