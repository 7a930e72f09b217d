"""Shows the tables as they were understood, and lets the user say otherwise."""

import re

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from cmdesigner.files.tables.finding.kinds import KINDS, MAY_REPEAT, SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.gui.widgets.controls import as_tooltip, combo
from cmdesigner.gui.widgets.rows import column, row
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.records.table_choice import TableChoice
from cmdesigner.model.text.formatting import format_count

_LEAVE_OUT, _NOT_USED = "Nothing to import", "(not used)"
_TABLES, _ROWS, _COLUMNS = 300, 30, 60
_WIDEST_LETTERS = 36


class TableMapping(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        # What the user has said, by the name of a table.
        self.choices: dict[str, TableChoice] = {}
        self._tables: list[Table] = []
        self.choice = QListWidget()
        self.choice.setSpacing(2)
        self.choice.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.choice.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.kind = combo([_LEAVE_OUT, *(kind.title for kind in KINDS.values())], 20)
        self.kind.setMaxVisibleItems(self.kind.count())
        self.headless, self.turned = QCheckBox("It has no headings"), QCheckBox("Its headings run down the side")
        self.grid = QTableWidget()
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.grid.setWordWrap(False)
        self.grid.verticalHeader().setDefaultSectionSize(self.kind.sizeHint().height())
        # The rows that a message is about, and the name of their table.
        self._marked: tuple[str, list[int]] = ("", [])
        self._message = ""
        self.choice.currentRowChanged.connect(self._show)
        self.kind.activated.connect(self._change_kind)
        self.headless.clicked.connect(self._change_form)
        self.turned.clicked.connect(self._change_form)
        chosen = column(row(QLabel("This table holds"), self.kind, self.headless, self.turned, None), self.grid)
        self.setLayout(row((self.choice, 2), (chosen, 7)))

    def show_tables(self, tables: list[Table]) -> None:
        """As they were last understood."""
        # A single setting is plain from the report.
        listed = [table for table in tables if table.name and table.rows and len(table.headings) > 1]
        names, current = [table.name for table in listed[:_TABLES]], self._tables and self._table.name
        self._tables = listed[:_TABLES]
        with QSignalBlocker(self.choice):
            self.choice.clear()
            for table in self._tables:
                self._describe(table, QListWidgetItem(self.choice))
            first = next((index for index, table in enumerate(self._tables) if table.kind), 0)
            self.choice.setCurrentRow(names.index(current) if current in names else first)
        self.setEnabled(bool(self._tables))
        if self._tables:
            self._show()

    def point_out(self, message: str, again: bool = False) -> None:
        """Show the rows that a message starts by naming, if it does."""
        if message == self._message and not again:
            return  # the user may be at work on another table
        self._marked, self._message = ("", []), message
        for index, table in enumerate(self._tables):
            if table.is_named_in(message):
                numbers = re.findall(r"\d+", re.split(r':|"| and \S+ more', message.removeprefix(table.sheet.place))[0])
                self._marked = table.name, list(map(int, numbers))
                self.choice.setCurrentRow(index)
                break
        if self._tables:
            self._show_rows()

    @property
    def _table(self) -> Table:
        return self._tables[self.choice.currentRow()]

    def _describe(self, table: Table, item: QListWidgetItem) -> None:
        left_out = table.is_chosen or table.why_left_out
        what = KINDS[table.kind].title if table.kind else "Left out" if left_out else "Not understood"
        item.setText(f"{what}, {format_count(len(table.rows), 'row')}\n{table.name}")
        item.setToolTip(as_tooltip(table.place))
        item.setForeground(QColor(scheme().ink if table.kind else scheme().faint))

    def _choose(self, **said: object) -> None:
        """The table keeps the form that it is shown in, unless that is what changes."""
        table = self._table
        shown = TableChoice(headless=table.is_headless, turned=table.sheet.turned)
        self.choices[table.name] = self.choices.get(table.name, shown).replace(**said)
        self.changed.emit()

    def _change_kind(self) -> None:
        self._choose(kind=[SKIP, *KINDS][self.kind.currentIndex()], columns={})

    def _change_form(self) -> None:
        self._choose(headless=self.headless.isChecked(), turned=self.turned.isChecked(), columns={})

    def _change_role(self, section: int, role: str) -> None:
        table = self._table
        # A role moves from the column that had it.
        columns = {table.label(i): SKIP for i in table.columns(role) if role not in MAY_REPEAT}
        said = self.choices.get(table.name, TableChoice()).columns
        kept = {table.label(i): role for i in table.columns(role) if role in MAY_REPEAT}
        self._choose(kind=table.kind, columns=said | kept | columns | {table.label(section): role})

    def _show(self) -> None:
        table, grid = self._table, self.grid
        headings = table.headings[:_COLUMNS]
        self.kind.setCurrentIndex([None, *KINDS].index(table.kind))
        self.headless.setChecked(table.is_headless)
        self.turned.setChecked(table.sheet.turned)
        grid.setRowCount(0)
        grid.setRowCount(1)
        grid.setColumnCount(len(headings))
        grid.setHorizontalHeaderLabels(headings)
        grid.setRowHidden(0, table.kind is None)
        for section in range(len(headings)):
            grid.setCellWidget(0, section, self._role_box(table, section))
        self._show_rows()

    def _show_rows(self) -> None:
        table, grid = self._table, self.grid
        marked = set(self._marked[1] if self._marked[0] == table.name else ())
        first = min(marked, default=0)
        start = max(sum(number < first for number, _ in table.rows) - 1, 0)
        rows = table.rows[start : start + _ROWS]
        # The rows of one route may lie far apart.
        if not marked <= {table.header_row, *(number for number, _ in rows)}:
            rows = [each for each in table.rows if each[0] in marked]
        grid.scrollToTop()
        grid.setRowCount(len(rows) + 1)
        grid.setVerticalHeaderLabels(["Read as", *(str(number) for number, _ in rows)])
        grid.clearSelection()
        for line, (number, values) in enumerate(rows, 1):
            for section, value in enumerate(values[:_COLUMNS]):
                grid.setItem(line, section, item := QTableWidgetItem(text_of(value)))
                item.setToolTip(as_tooltip(item.text()) if len(item.text()) > _WIDEST_LETTERS // 2 else "")
                item.setSelected(number in marked)
        grid.resizeColumnsToContents()
        # A long route would push the other columns out of view.
        widest = _WIDEST_LETTERS * grid.fontMetrics().averageCharWidth()
        for section in range(grid.columnCount()):
            grid.setColumnWidth(section, min(grid.columnWidth(section), widest))

    def _role_box(self, table: Table, section: int) -> QComboBox:
        box = combo([_NOT_USED, *(KINDS[table.kind].roles if table.kind else ())], 9)
        box.setCurrentText(table.roles[section] or _NOT_USED)
        box.activated.connect(lambda index: self._change_role(section, box.currentText() if index else SKIP))
        return box
