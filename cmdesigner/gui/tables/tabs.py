"""All that describes the plant, a tab to a subject."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QSplitter, QWidget

from cmdesigner.files.exports.positions import corners_table, positions_table
from cmdesigner.gui.document import Document, Selection
from cmdesigner.gui.tables import specs
from cmdesigner.gui.tables.form import FloorForm
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.tables.view import TablePanel
from cmdesigner.gui.widgets import Tabs, Text, button, column, holding
from cmdesigner.model.edits import rename_cells
from cmdesigner.model.errors import InputError
from cmdesigner.model.result_tables import Table


def _stacked(*widgets: QWidget) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter


class PlantTabs(Tabs):
    def __init__(self, document: Document, lay_columns: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self.machines, self.parts = TablePanel(document, specs.Machines()), TablePanel(document, specs.Parts())
        self.flows, self.form = TablePanel(document, specs.Flows()), FloorForm(document)
        self.docks = TablePanel(document, specs.Docks(), "Docks")
        self.obstacles = TablePanel(
            document, specs.Obstacles(), "Obstacles", button("Grid…", lay_columns, "Lay a grid of columns")
        )
        self.closeness = TablePanel(document, specs.Wishes(), "Closeness")
        self.gaps = TablePanel(document, specs.Gaps(), "Gaps of named pairs")
        self.locks = TablePanel(document, specs.Locks(), "Locked relations")
        self.centres, self.corners = ResultView(), ResultView()
        self.centres.chosen.connect(lambda row: document.select(Selection(machines=(row[0],))))
        self.corners.chosen.connect(lambda row: document.select(Selection(cells=(row[0],))))
        results = (("Machine centres", self.centres), ("Cell corners", self.corners))
        self._hall = _stacked(self.docks, self.obstacles)
        for title, page in {
            "Machines": self.machines,
            "Parts": self.parts,
            "Flows": self.flows,
            "Floor": self.form,
            "Hall": self._hall,
            "Rules": _stacked(self.closeness, self.gaps, self.locks),
            "Result": _stacked(*(holding(column(Text(title, bold=True), view, margin=4)) for title, view in results)),
        }.items():
            self.addTab(page, title)
        self.setMinimumWidth(260)
        self.currentChanged.connect(self._refill_results)
        document.plant_changed.connect(self._refill_results)
        document.selection_changed.connect(self._follow_selection)

    def rename_cell(self) -> None:
        document = self._document
        if len(cells := document.selection.cells_in(document.plant)) != 1:
            document.announce("Select one cell to rename, or a machine in it.", problem=True)
            return
        name, given = QInputDialog.getText(self, "Rename the cell", "New name:", text=cells[0])
        try:
            if given:
                document.edit("Rename a cell", rename_cells(document.plant, {cells[0]: name.strip()}))
        except InputError as error:
            document.announce(str(error), problem=True)

    def _follow_selection(self) -> None:
        if self._document.selection.docks or self._document.selection.obstacles:
            self.setCurrentWidget(self._hall)

    def _refill_results(self) -> None:
        if self.currentIndex() == self.count() - 1:
            plant, report = self._document.plant, self._document.report
            positions = positions_table(plant, report)
            self.centres.fill(Table(positions.columns[:5], positions.rows), plant.units)
            self.corners.fill(corners_table(report), plant.units)
