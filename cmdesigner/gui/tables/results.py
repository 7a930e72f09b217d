"""A table of results, which can be sorted and copied but not edited."""

import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from cmdesigner.drawing.strokes import colour
from cmdesigner.gui.tables.clipboard import copy_block
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.tables.looks import fit_columns, style_table
from cmdesigner.gui.tables.model import TOP, Index, Role
from cmdesigner.gui.widgets.controls import as_tooltip
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.figures.result_tables import Table, format_entry
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.names import natural_key


class _Results(QAbstractTableModel):
    table = _given = Table([], [])
    units = Units()
    _sorting = -1, Qt.SortOrder.AscendingOrder

    def fill(self, table: Table, units: Units) -> None:
        self._given, self.units = table, units
        shares = (at for at, column in enumerate(table.columns) if column.measure == "share")
        self._largest = {at: max((float(row[at] or 0) for row in table.rows), default=0) for at in shares}
        self.sort(*self._sorting)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def key(row: Any) -> tuple[float, str]:
            return (0, natural_key(row[column])) if isinstance(row[column], str) else (row[column] or 0, "")

        self.beginResetModel()
        self._sorting, self.table = (column, order), self._given
        if 0 <= column < len(self.table.columns):
            self.table = self.table._replace(
                rows=sorted(self.table.rows, key=key, reverse=order == Qt.SortOrder.DescendingOrder)
            )
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        shown = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.table.columns[section].title(self.units) if shown else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        measure = self.table.columns[index.column()].measure
        if role == Role.TextAlignmentRole and measure != "text":
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        entry = self.table.rows[index.row()][index.column()]
        if role == Role.UserRole and measure == "share" and entry:
            return float(entry) / self._largest[index.column()]
        if role == Role.ToolTipRole and measure == "text" and entry:
            return as_tooltip(textwrap.fill(str(entry), 90))
        return format_entry(entry, measure, Units()) if role == Role.DisplayRole else None


class _ShareBars(QStyledItemDelegate):
    """A share is also a bar, the largest of its column filling the cell."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if share := index.data(Role.UserRole):
            bar = option.rect.adjusted(2, 3, -2, -3)
            bar.setWidth(round(bar.width() * share))
            painter.fillRect(bar, colour(scheme().accent, 0.22))


class ResultView(QTableView):
    # With the entries of the row that was clicked.
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._results = _Results(self)
        self.setModel(self._results)
        self.setItemDelegate(_ShareBars(self))
        style_table(self)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.selectionModel().currentRowChanged.connect(self._announce)

    @property
    def table(self) -> Table:
        return self._results.table

    def fill(self, table: Table, units: Units) -> None:
        self._results.fill(table, units)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            copy_block(self, self._text, lambda column: self.table.columns[column].measure != "text")
        else:
            super().keyPressEvent(event)

    def sizeHintForColumn(self, column: int) -> int:
        return 150 if self.table.columns[column].measure == "share" else super().sizeHintForColumn(column)

    def _fit(self) -> None:
        measures = [column.measure for column in self.table.columns]
        elastic = [at for at, measure in enumerate(measures) if measure in ("text", "share")]
        fit_columns(self, elastic)

    def _text(self, row: int, column: int) -> str:
        entry = self.table.rows[row][column]
        return Field("", "", "text" if isinstance(entry, str) else "number").text(entry)

    def _announce(self, current: Index) -> None:
        if current.isValid():
            self.chosen.emit(self.table.rows[current.row()])
