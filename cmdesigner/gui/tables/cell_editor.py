"""The box in which a cell is typed. It completes names, one stop of a route at a time."""

import difflib

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QModelIndex,
    QObject,
    QSignalBlocker,
    QStringListModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.tables.model import Index, PlantTable

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MOVING_ON = (*_ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_MOST_OFFERED = 50
# How like a name a misspelling must be, from 0 to 1, for the name to be offered.
_ALIKE = 0.7


class _Completion(QCompleter):
    """Enter and Tab take the marked name and move on, as they do with no list open. In a route, so does ">"."""

    def __init__(self, editor: QLineEdit, field: Field, names: list[str]) -> None:
        super().__init__(editor)
        self._editor, self._field, self._names, self._offered = editor, field, names, QStringListModel(self)
        self.setModel(self._offered)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setWidget(editor)
        self.activated.connect(self._take)
        editor.textEdited.connect(self._offer)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        popup = self.popup()
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and popup and popup is watched):
            return super().eventFilter(watched, event)
        if event.key() not in _MOVING_ON and not (event.text() == ">" and self._field.sort == "route"):
            return super().eventFilter(watched, event)
        popup.hide()
        if marked := popup.selectionModel().selectedIndexes():
            self._take(marked[0].data())
        if event.key() in _MOVING_ON:
            QApplication.sendEvent(self._editor, event)
        else:
            before, after = self._around_the_cursor()
            self._write(f"{before.rstrip()} > ", after)
        return True

    def _around_the_cursor(self) -> tuple[str, str]:
        """Qt counts the cursor's place in UTF-16."""
        text, at = self._editor.text().encode("utf-16-le"), 2 * self._editor.cursorPosition()
        return text[:at].decode("utf-16-le"), text[at:].decode("utf-16-le")

    def _split(self) -> tuple[str, str, str]:
        """The name that is being typed, between the stops of a route before it and those after it."""
        if self._field.sort != "route":
            return "", self._editor.text().strip().casefold(), ""
        before, after = self._around_the_cursor()
        (done, arrow, start), (end, next_arrow, rest) = before.rpartition(">"), after.partition(">")
        return done + arrow, (start + end).strip().casefold(), next_arrow and f" >{rest}"

    def _offer(self) -> None:
        typed, popup = self._split()[1], self.popup()
        assert popup
        holding = [name for name in self._names if typed and typed in name.casefold()]
        if typed and not holding and self._field.sort != "cell":
            folded = {name.casefold(): name for name in self._names}
            holding = [folded[near] for near in difflib.get_close_matches(typed, folded, cutoff=_ALIKE)]
        holding.sort(key=lambda name: (name.casefold() != typed, not name.casefold().startswith(typed)))
        if not holding:
            popup.hide()
            return
        self._offered.setStringList(holding[:_MOST_OFFERED])
        self.complete()
        # A cell may be a new one, and 9 is not 90, so there nothing is taken unless the user marks it.
        sure = self._field.sort != "cell" and not typed.isdigit() and holding[0].casefold().startswith(typed)
        popup.setCurrentIndex(popup.model().index(0 if sure else -1, 0))

    def _take(self, name: str) -> None:
        before, _, after = self._split()
        self._write(f"{before} {name}".lstrip(), after)

    def _write(self, before_cursor: str, after_cursor: str) -> None:
        self._editor.setText(after_cursor)
        self._editor.home(False)
        # Silently, or the list of names would open again.
        with QSignalBlocker(self._editor):
            self._editor.insert(before_cursor)
        self._editor.setModified(True)


class CellEditor(QStyledItemDelegate):
    opened = Signal(QModelIndex)

    def __init__(self, table: PlantTable, parent: QWidget) -> None:
        super().__init__(parent)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor, field = QLineEdit(parent, frame=False), self._table.spec.fields[index.column()]
        editor.setMaxLength(1_000_000)
        editor.setPlaceholderText(", ".join(field.choices))
        if names := field.completions(self._table.document.plant):
            _Completion(editor, field, names)
        self.opened.emit(index)
        return editor

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt would put Enter off until later, and the keys that already wait would still land in this box."""
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key()
        if pressed in _ENTER:
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, QStyledItemDelegate.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(watched, event)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """A route is longer than its column, so its box runs on to the table's edge."""
        super().updateEditorGeometry(editor, option, index)
        if self._table.spec.fields[index.column()].sort == "route" and (table := editor.parentWidget()):
            editor.resize(max(table.width() - editor.x(), editor.width()), editor.height())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Typing an assumed size again confirms it, and merely passing through does not."""
        if isinstance(editor, QLineEdit) and (editor.isModified() or self._table.is_unmended(index)):
            super().setModelData(editor, model, index)
