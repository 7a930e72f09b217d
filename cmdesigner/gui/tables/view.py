"""An editable table that behaves like a spreadsheet."""

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QPersistentModelIndex, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QMouseEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QInputDialog,
    QLineEdit,
    QTableView,
    QWidget,
)

from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.tables.cell_editor import CellEditor
from cmdesigner.gui.tables.clipboard import copy_block, pasted_block
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.tables.looks import fit_columns, style_table
from cmdesigner.gui.tables.model import Index, PlantTable
from cmdesigner.gui.tables.specs import Spec
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.records.input_error import InputError

_NOT_PASTED = "Nothing was pasted."
# Of a route: its lines, the pixels beside its text, and how many rows before and after the top one are measured.
_MOST_LINES, _PADDING, _ROWS_NEAR = 5, 8, 80
_WIDEST_NUMBER = 130


class PlantTableView(QTableView):
    def __init__(self, document: Document, spec: Spec) -> None:
        super().__init__()
        self.document, self.table = document, PlantTable(document, spec, self._ask_distance)
        self._refusal, self._mirroring, self._widths_chosen = "", False, False
        self._cursor = -1, -1
        self._refit = QTimer(self, singleShot=True, interval=150)
        self._refit.timeout.connect(self._fit)
        self.setModel(self.table)
        self._edited_at = QPersistentModelIndex()
        self.setItemDelegate(editor := CellEditor(self.table, self))
        editor.opened.connect(self._note_editing)
        self.setAccessibleName(spec.key.capitalize())
        style_table(self)
        self.setWordWrap(any(field.sort == "route" for field in spec.fields))
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)
        self.setIconSize(QSize(10, 10))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, act in (
            ("Copy", QKeySequence(QKeySequence.StandardKey.Copy), self.copy),
            ("Paste", QKeySequence(QKeySequence.StandardKey.Paste), self.paste),
            ("Fill down", QKeySequence("Ctrl+D"), self.fill_down),
            ("Delete rows", QKeySequence("Ctrl+-"), self.delete_rows),
        ):
            action = QAction(text, self, shortcut=keys, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(act)
            self.addAction(action)
        self.table.refused.connect(self._note_refusal)
        self.table.modelAboutToBeReset.connect(self._note_cursor)
        self.table.modelReset.connect(self._restore_cursor)
        self.table.modelReset.connect(self._fit)
        self.table.dataChanged.connect(self._refit_soon)
        self.horizontalHeader().sectionResized.connect(self._note_widths_chosen)
        if spec.selects:
            document.selection_changed.connect(self._follow_selection)
            self.table.modelReset.connect(self._mirror_selection)
            self.selectionModel().selectionChanged.connect(self._share_selection)

    def copy(self) -> None:
        copy_block(self, self.table.text, lambda section: self.table.spec.fields[section].numeric)

    def paste(self) -> None:
        """One value fills the selection. A block starts at the cursor, and a row of headings is left out."""
        block, chosen, fields = pasted_block(), self._chosen(), self.table.spec.fields
        top, left = min(chosen, default=(len(self.table.order), 0))
        if len(block) > 1 and len(block[0]) > 1 and all(map(role_of, block[0])):
            headings, *block = block
            if any(f.numeric and role_of(h) != role_of(f.title) for h, f in zip(headings, fields[left:], strict=False)):
                self.table.refused.emit(
                    f"{_NOT_PASTED} The copied columns are not in this table's order. Use File, Import from clipboard."
                )
                return
        texts = {(top + r, left + c): text for r, cells in enumerate(block) for c, text in enumerate(cells)}
        if len(texts) == 1 and chosen:
            texts = dict.fromkeys(chosen, block[0][0])
        if any(section >= len(fields) and text.strip() for (_, section), text in texts.items()):
            self.table.refused.emit(
                f"{_NOT_PASTED} The copied block is wider than the table. Use File, Import from clipboard."
            )
        elif texts:
            self.table.enter({at: text for at, text in texts.items() if at[1] < len(fields)}, "Paste", _NOT_PASTED)

    def fill_down(self) -> None:
        chosen = [at for at in self._chosen() if at[0] < len(self.table.order)]
        if chosen:
            top, bottom = min(chosen)[0], max(chosen)[0]
            source = top - 1 if top == bottom and top else top
            self.table.enter({at: self.table.text(source, at[1]) for at in chosen}, "Fill down", "Nothing was filled.")

    def delete_rows(self) -> None:
        self.table.remove(self._rows())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Delete clears cells, or removes the rows if their first cell is selected."""
        chosen = self._chosen() if event.key() == Qt.Key.Key_Delete else []
        if any(section == 0 for _, section in chosen):
            self.delete_rows()
        elif chosen:
            self.table.enter(dict.fromkeys(chosen, ""), "Clear", "Nothing was cleared.")
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Below the rows, a click starts a new entry."""
        super().mousePressEvent(event)
        if self.rowAt(round(event.position().y())) < 0:
            self.setCurrentIndex(self.table.index(len(self.table.order), 0))

    def event(self, event: QEvent) -> bool:
        # Plain keys are for typing here, and not the floor's shortcuts.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            typing = (
                event.text().isprintable()
                and event.text()
                and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            )
            if typing or event.key() == Qt.Key.Key_Delete:
                event.accept()
                return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def _note_editing(self, index: Index) -> None:
        self._edited_at = QPersistentModelIndex(index)

    def commitData(self, editor: QWidget) -> None:
        self._refusal = ""
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """A refused entry stays in its box to be mended. After a click elsewhere it stays in red. Esc gives it up."""
        hints, refused, self._refusal = QAbstractItemDelegate.EndEditHint, self._refusal, ""
        if refused and hint not in (hints.NoHint, hints.RevertModelCache):
            editor.setStyleSheet(f"QLineEdit {{ border: 2px solid {scheme().broken}; }}")
            return
        if hint == hints.RevertModelCache:
            self.table.give_up(self._edited_at)
        elif refused and isinstance(editor, QLineEdit):
            self.table.keep_for_mending(self._edited_at, editor.text(), refused)
        super().closeEditor(editor, hint)
        if hint == hints.SubmitModelCache:
            at = self.currentIndex()
            # From the last entry, Enter goes on to the start of a new one.
            on_last = at.row() == len(self.table.order) - 1
            self.setCurrentIndex(
                self.table.index(min(at.row() + 1, len(self.table.order)), 0 if on_last else at.column())
            )

    def sizeHintForColumn(self, column: int) -> int:
        """With room for what will be typed there, and none for a sentence that was refused as a number."""
        field, wanted = self.table.spec.fields[column], super().sizeHintForColumn(column)
        least = {"route": 260, "length": 42, "number": 42}.get(field.sort, 0)
        return max(min(wanted, _WIDEST_NUMBER) if field.numeric else wanted, least)

    def _fit(self) -> None:
        if self.isVisible() and not self._widths_chosen:
            fields = self.table.spec.fields
            elastic = [at for at, field in enumerate(fields) if not field.numeric and field.sort != "truth"]
            fit_columns(self, elastic)
        self._fit_rows()

    def _fit_rows(self) -> None:
        """A route runs on over several lines. In a long table, only the rows near those on view are measured."""
        routes = [at for at, field in enumerate(self.table.spec.fields) if field.sort == "route"]
        if not routes or not self.isVisible():
            return
        metrics, top = self.fontMetrics(), self.rowAt(0)
        room = QRect(0, 0, self.columnWidth(routes[0]) - _PADDING, 0)
        for row in range(max(top - _ROWS_NEAR, 0), min(top + _ROWS_NEAR, len(self.table.order))):
            text = self.table.index(row, routes[0]).data()[:500]
            lines = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() // metrics.height()
            further = min(max(lines, 1), _MOST_LINES) - 1
            self.setRowHeight(row, self.verticalHeader().defaultSectionSize() + further * metrics.lineSpacing())

    def _note_cursor(self) -> None:
        self._cursor = self.currentIndex().row(), self.currentIndex().column()

    def _restore_cursor(self) -> None:
        """When rows go, the keys carry on from where they were."""
        (row, column), new_row = self._cursor, len(self.table.order)
        if row >= 0:
            at = self.table.index(row, column) if row < new_row else self.table.index(new_row, 0)
            self.selectionModel().setCurrentIndex(at, QItemSelectionModel.SelectionFlag.NoUpdate)

    def _refit_soon(self) -> None:
        self._refit.start()

    def _note_widths_chosen(self) -> None:
        self._widths_chosen |= self.horizontalHeader().underMouse() and bool(QApplication.mouseButtons())
        if self._widths_chosen:
            self._fit_rows()

    def _note_refusal(self, why: str) -> None:
        self._refusal = why

    def _chosen(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.selectedIndexes()]

    def _rows(self) -> list[int]:
        blocks = self.selectionModel().selection().toList()
        return sorted(
            {r for block in blocks for r in range(block.top(), min(block.bottom() + 1, len(self.table.order)))}
        )

    def _share_selection(self) -> None:
        if not self._mirroring and self.hasFocus():
            keys, self._mirroring = self.table.selection_keys(), True
            self.document.select(Selection(**{self.table.spec.key: tuple(keys[r] for r in self._rows())}))
            self._mirroring = False

    def _follow_selection(self) -> None:
        if not self._mirroring and not self.hasFocus() and (rows := self._mirror_selection()):
            self.scrollTo(self.table.index(rows[0], 0))

    def _mirror_selection(self) -> list[int]:
        """Returns the rows that it selected."""
        wanted, chosen = set(getattr(self.document.selection, self.table.spec.key)), QItemSelection()
        rows = [r for r, key in enumerate(self.table.selection_keys()) if key in wanted] if wanted else []
        for r in rows:
            chosen.select(self.table.index(r, 0), self.table.index(r, self.table.columnCount() - 1))
        self._mirroring = True
        self.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._mirroring = False
        return rows

    def _ask_distance(self) -> float:
        unit = self.document.plant.units.length
        text, given = QInputDialog.getText(
            self, "Keep apart", f"How far apart must they stand{f' ({unit})' if unit else ''}?"
        )
        if not given:
            raise InputError("Rating X needs a distance.")
        return Field("distance", "Distance", "length").value(text, self.document.plant)
