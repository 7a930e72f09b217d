"""A dialog of typed fields, which stays open with the reason while one of them is refused."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from cmdesigner.gui.widgets.controls import Text, grow_to_fit
from cmdesigner.gui.widgets.rows import column
from cmdesigner.model.records.input_error import InputError


def closing_dialog(dialog: QDialog, title: str) -> None:
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)


def resize_within_screen(dialog: QDialog, width: int, height: int) -> None:
    """Its buttons must stay in reach on a small screen, or one at 200% scaling."""
    dialog.resize(QSize(width, height).boundedTo(dialog.screen().availableSize() - QSize(20, 50)))


class FormDialog(QDialog):
    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        closing_dialog(self, title)
        self.form, self.refusal = QFormLayout(), Text("", "broken")
        self.boxes: dict[str, QLineEdit] = {}
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self._try)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(column(self.form, self.refusal, None, self.buttons, margin=14))
        self.setMinimumWidth(400)

    def add(self, title: str, text: str, placeholder: str = "") -> None:
        self.boxes[title] = QLineEdit(text, placeholderText=placeholder)
        self.form.addRow(title, self.boxes[title])
        if len(self.boxes) == 1:
            self.boxes[title].selectAll()
            self.boxes[title].setFocus()

    def read(self, title: str, text: str) -> Any:
        raise NotImplementedError

    def apply(self, values: Mapping[str, Any]) -> None:
        raise NotImplementedError

    def _try(self) -> None:
        values, place = {}, ""
        try:
            for title, box in self.boxes.items():
                place = f"{title}: "
                values[title] = self.read(title, box.text())
            place = ""
            self.apply(values)
        except InputError as error:
            self.refusal.say(f"{place}{error}")
            grow_to_fit(self)
        else:
            self.accept()
