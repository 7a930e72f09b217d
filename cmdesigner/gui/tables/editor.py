"""The box in which a cell is typed. It completes names, one stop of a route at a time."""

import re

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from cmdesigner.gui.tables.model import PlantTable

_LAST_STOP = re.compile(r"[^>]*$")


class _StopCompleter(QCompleter):
    def splitPath(self, path: str) -> list[str]:
        return [path.rpartition(">")[2].strip()]

    def pathFromIndex(self, index: QModelIndex | QPersistentModelIndex) -> str:
        editor = self.widget()
        before = _LAST_STOP.sub("", editor.text(), count=1) if isinstance(editor, QLineEdit) else ""
        return f"{before} {super().pathFromIndex(index)}".lstrip()


class CellEditor(QStyledItemDelegate):
    def __init__(self, table: PlantTable, parent: QWidget) -> None:
        super().__init__(parent)
        self._table = table

    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        editor, field = QLineEdit(parent, frame=False), self._table.spec.fields[index.column()]
        editor.setMaxLength(1_000_000)
        if names := field.completions(self._table.document.plant):
            completer = (_StopCompleter if field.sort == "route" else QCompleter)(names, editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            if field.choices:
                completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
                editor.setPlaceholderText(", ".join(field.choices))
            editor.setCompleter(completer)
        return editor
