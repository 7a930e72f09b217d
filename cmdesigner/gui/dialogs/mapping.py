"""Shows a table as it was understood, and lets the user say otherwise."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLabel, QTableWidget, QTableWidgetItem, QWidget

from cmdesigner.files.tables.column_roles import roles_for
from cmdesigner.files.tables.sheet import text_of
from cmdesigner.files.tables.table import CHARTS, KINDS, Table
from cmdesigner.gui.widgets import column, combo, row

_LEAVE_OUT, _NOT_USED = "Leave it out", "(not used)"
_ROWS, _COLUMNS = 30, 60


class TableMapping(QWidget):
    changed = Signal()

    def __init__(self, tables: list[Table]) -> None:
        super().__init__()
        # A single setting is plain from the report.
        self._tables = [table for table in tables if table.kind != "settings" or len(table.roles) > 1] or tables
        self.choice = combo((f"{table.place}: {len(table.rows):,} rows" for table in self._tables), 30)
        self.kind = combo([_LEAVE_OUT, *(kind.title for kind in KINDS.values())], 18)
        self.grid = QTableWidget()
        self.grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.choice.currentIndexChanged.connect(self._show)
        self.kind.activated.connect(self._change_kind)
        count = QLabel(f"Table (of {len(self._tables)})")
        self.setLayout(column(row(count, (self.choice, 2), QLabel("holds"), (self.kind, 1)), self.grid))
        if self._tables:
            self.choice.setCurrentIndex(next((index for index, table in enumerate(self._tables) if table.kind), 0))
            self._show()
        else:
            self.hide()

    @property
    def _table(self) -> Table:
        return self._tables[self.choice.currentIndex()]

    def _change_kind(self) -> None:
        table, kind = self._table, [None, *KINDS][self.kind.currentIndex()]
        body = [values for _, values in table.rows[:_ROWS]]
        table.kind, table.roles = (
            kind,
            roles_for(kind, table.headings, body, table.title) if kind else [None] * len(table.roles),
        )
        table.left_out = not kind
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        table, grid = self._table, self.grid
        rows, headings = table.rows[:_ROWS], table.headings[:_COLUMNS]
        self.kind.setCurrentIndex([None, *KINDS].index(table.kind))
        grid.clear()
        grid.setRowCount(len(rows) + 1)
        grid.setColumnCount(len(headings))
        grid.setHorizontalHeaderLabels(headings)
        grid.setVerticalHeaderLabels(["Read as", *(str(number) for number, _ in rows)])
        grid.setRowHidden(0, table.kind in (None, *CHARTS))
        for section in range(len(headings)):
            grid.setCellWidget(0, section, self._role_box(table, section))
            for line, (_, values) in enumerate(rows, 1):
                grid.setItem(line, section, QTableWidgetItem(text_of(values[section])))
        grid.resizeColumnsToContents()

    def _role_box(self, table: Table, section: int) -> QComboBox:
        box = combo([_NOT_USED, *(KINDS[table.kind].roles if table.kind else ())], 9)
        box.setCurrentText(table.roles[section] or _NOT_USED)

        def change() -> None:
            table.roles[section] = box.currentText() if box.currentIndex() else None
            self.changed.emit()

        box.activated.connect(change)
        return box
