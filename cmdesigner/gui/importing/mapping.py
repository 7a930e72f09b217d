"""Shows the tables as they were understood, and lets the user say otherwise."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QListWidget, QTableWidget, QTableWidgetItem, QWidget

from cmdesigner.files.tables.finding.column_roles import roles_for
from cmdesigner.files.tables.finding.table import CHARTS, KINDS, Table
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.gui.widgets.controls import as_tooltip, combo
from cmdesigner.gui.widgets.layouts import column, row
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.text.formatting import format_count

_LEAVE_OUT, _NOT_USED = "Nothing to import", "(not used)"
_ROWS, _COLUMNS = 30, 60
_WIDEST_LETTERS = 36


class TableMapping(QWidget):
    changed = Signal()

    def __init__(self, tables: list[Table]) -> None:
        super().__init__()
        # A single setting is plain from the report.
        self._tables = [table for table in tables if table.rows and len(table.roles) > 1] or tables
        self.choice = QListWidget()
        self.choice.setSpacing(2)
        self.choice.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.choice.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choice.addItems([""] * len(self._tables))
        self.kind = combo([_LEAVE_OUT, *(kind.title for kind in KINDS.values())], 20)
        self.kind.setMaxVisibleItems(self.kind.count())
        self.headless = QCheckBox("It has no headings")
        self.grid = QTableWidget()
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setWordWrap(False)
        self.grid.verticalHeader().setDefaultSectionSize(self.kind.sizeHint().height())
        # The row that a message is about.
        self._marked: tuple[Table, int] | None = None
        self._message = ""
        self._copies: list[Table] = []
        self.choice.currentRowChanged.connect(self._show)
        self.kind.activated.connect(self._change_kind)
        self.headless.clicked.connect(self._change_headings)
        chosen = column(row(QLabel("This table holds"), self.kind, self.headless, None), self.grid)
        self.setLayout(row((self.choice, 2), (chosen, 7)))
        for index in range(len(self._tables)):
            self._describe(index)
        if self._tables:
            self.choice.setCurrentRow(next((index for index, table in enumerate(self._tables) if table.kind), 0))
        else:
            self.hide()

    def point_out(self, message: str) -> None:
        """Show the row that a message starts by naming, if it does."""
        if message == self._message:
            return  # the user may be at work on another table
        was_marked, self._marked, self._message = self._marked, None, message
        for index, table in enumerate(self._tables):
            found = re.match(rf"{re.escape(table.sheet.place)}, rows? (\d+)", message)
            if found and table.rows and table.header_row <= int(found[1]) <= table.rows[-1][0]:
                self._marked = table, int(found[1])
                self.choice.setCurrentRow(index)
        if was_marked or self._marked:
            self._show_rows()

    def show_as_read(self, copies: list[Table]) -> None:
        """An answer may have given a column its role, in the copies of the tables that were read."""
        self._copies = copies
        if self._tables:
            self._show_roles()

    @property
    def _table(self) -> Table:
        return self._tables[self.choice.currentRow()]

    def _describe(self, index: int) -> None:
        table, item = self._tables[index], self.choice.item(index)
        what = KINDS[table.kind].title if table.kind else "Left out" if table.left_out else "Not understood"
        item.setText(f"{what}, {format_count(len(table.rows), 'row')}\n{table.sheet.name or table.sheet.file}")
        item.setToolTip(as_tooltip(table.place))
        item.setForeground(QColor(scheme().ink if table.kind else scheme().faint))

    def _change_kind(self) -> None:
        table, kind = self._table, [None, *KINDS][self.kind.currentIndex()]
        if not table.kind and kind not in (None, *CHARTS) and table.seems_headless:
            table.swap_headings()
        body = [values for _, values in table.rows[:_ROWS]]
        table.kind, table.left_out = kind, not kind
        table.roles = roles_for(kind, table.headings, body, table.title) if kind else [None] * len(table.roles)
        self._announce()

    def _change_headings(self) -> None:
        self._table.swap_headings()
        self._announce()

    def _announce(self) -> None:
        self._describe(self.choice.currentRow())
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        table, grid = self._table, self.grid
        headings = table.headings[:_COLUMNS]
        self.kind.setCurrentIndex([None, *KINDS].index(table.kind))
        self.headless.setChecked(table.is_headless)
        grid.setRowCount(0)
        grid.setRowCount(1)
        grid.setColumnCount(len(headings))
        grid.setHorizontalHeaderLabels(headings)
        grid.setRowHidden(0, table.kind in (None, *CHARTS))
        for section in range(len(headings)):
            grid.setCellWidget(0, section, self._role_box(table, section))
        self._show_roles()
        self._show_rows()

    def _show_roles(self) -> None:
        table = self._table
        read = next((each for each in self._copies if each.rows is table.rows and each.kind == table.kind), table)
        for section, (chosen, answered) in enumerate(zip(table.roles, read.roles, strict=True)):
            if isinstance(box := self.grid.cellWidget(0, section), QComboBox):
                box.setCurrentText(chosen or answered or _NOT_USED)

    def _show_rows(self) -> None:
        table, grid = self._table, self.grid
        marked = self._marked[1] if self._marked and self._marked[0] is table else 0
        start = max(sum(number < marked for number, _ in table.rows) - 2, 0)
        rows = table.rows[start : start + _ROWS]
        grid.setRowCount(len(rows) + 1)
        grid.setVerticalHeaderLabels(["Read as", *(str(number) for number, _ in rows)])
        grid.clearSelection()
        for line, (number, values) in enumerate(rows, 1):
            for section, value in enumerate(values[:_COLUMNS]):
                grid.setItem(line, section, item := QTableWidgetItem(text_of(value)))
                item.setToolTip(as_tooltip(item.text()) if len(item.text()) > _WIDEST_LETTERS // 2 else "")
                item.setSelected(number == marked)
        grid.resizeColumnsToContents()
        # A long route would push the other columns out of view.
        widest = _WIDEST_LETTERS * grid.fontMetrics().averageCharWidth()
        for section in range(grid.columnCount()):
            grid.setColumnWidth(section, min(grid.columnWidth(section), widest))

    def _role_box(self, table: Table, section: int) -> QComboBox:
        box = combo([_NOT_USED, *(KINDS[table.kind].roles if table.kind else ())], 9)

        def change() -> None:
            table.roles[section] = box.currentText() if box.currentIndex() else None
            self.changed.emit()

        box.activated.connect(change)
        return box
