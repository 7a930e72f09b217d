"""The from-to chart, cell by cell, shaded by trips."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableView

from cmdesigner.drawing.palette import blend, cell_colours
from cmdesigner.gui.tables.model import TOP, Index, Role
from cmdesigner.gui.widgets.controls import as_tooltip
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.figures.analysis import stations_by_cell
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_number


class _FromTo(QAbstractTableModel):
    def __init__(self, plant: Plant) -> None:
        super().__init__()
        self.plant, self.names = plant, stations_by_cell(plant)
        self._most, self._hues = max(plant.trips.values(), default=1), cell_colours(plant)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.names)

    columnCount = rowCount

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return self.names[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        a, b, colours = self.names[index.row()], self.names[index.column()], scheme()
        trips = self.plant.trips.get((a, b), 0)
        if role == Role.BackgroundRole:
            ground = (
                colours.cell_fill(self._hues[self.plant.machine_by_name[a].cell])
                if self.plant.share_cell(a, b)
                else colours.page
            )
            return QColor(blend(colours.accent, ground, 0.1 + 0.4 * trips / self._most) if trips else ground)
        text = format_number(round(trips, 1)) if trips else ""
        answers = {Role.DisplayRole: text, Role.TextAlignmentRole: Qt.AlignmentFlag.AlignCenter}
        return (
            as_tooltip(f"From {a} to {b}: {text or 'no'} trips")
            if role == Role.ToolTipRole
            else answers.get(Role(role))
        )


class FromToChart(QTableView):
    def step_at(self, index: Index) -> tuple[str, str]:
        return self.chart.names[index.row()], self.chart.names[index.column()]

    def fill(self, plant: Plant) -> None:
        self.chart = _FromTo(plant)
        self.setModel(self.chart)
        self.horizontalHeader().setDefaultSectionSize(80)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().setMaximumWidth(160)
