"""All that describes the plant, a tab to a subject."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QScrollArea

from cmdesigner.files.exports.positions import corners_table, positions_table
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.tables import specs
from cmdesigner.gui.tables.floor_form import FloorForm
from cmdesigner.gui.tables.panel import TablePanel
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.controls import Switch, Tabs, button
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.model.editing.entries import rename_cells
from cmdesigner.model.figures.result_tables import Table


class PlantTabs(Tabs):
    def __init__(self, document: Document, lay_columns: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self.machines = TablePanel(
            document,
            {
                "Sizes": specs.Machines(),
                "Clear space": specs.ClearSpace(),
                "Pins": specs.Pins(),
                "In, out": specs.Ports(),
                "Move cost": specs.MoveCosts(),
            },
        )
        self.parts = TablePanel(document, {"Parts": specs.Parts()})
        self.flows, self.form = TablePanel(document, {"Flows": specs.Flows()}), FloorForm(document)
        grid = button("Columns…", lay_columns, "Lay a grid of columns")
        self.hall = TablePanel(
            document, {"Docks": specs.Docks(), "Obstacles": specs.Obstacles(), "Aisles": specs.Aisles()}, grid
        )
        self.rules = TablePanel(document, {"Closeness": specs.Wishes(), "Gaps": specs.Gaps(), "Locks": specs.Locks()})
        self.result, self._result_switch = ResultView(), Switch(("Machine centres", "Cell corners"))
        self.result.chosen.connect(self._select_result)
        self._result_switch.currentChanged.connect(self._refill_results)
        self._form_page = scrolling = QScrollArea(widgetResizable=True)
        scrolling.setFrameShape(QScrollArea.Shape.NoFrame)
        scrolling.setWidget(self.form)
        for title, page in {
            "Machines": self.machines,
            "Parts": self.parts,
            "Flows": self.flows,
            "Floor": scrolling,
            "Hall": self.hall,
            "Rules": self.rules,
            "Result": holding(column(row(self._result_switch, None), self.result, margin=4)),
        }.items():
            self.addTab(page, title)
        self.setMinimumWidth(self.tabBar().sizeHint().width())
        self.currentChanged.connect(self._refill_results)
        document.plant_changed.connect(self._refill_results)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(self._invite_typing)

    def rename_cell(self) -> None:
        document = self._document
        if len(cells := document.selection.cells_in(document.arranged)) != 1:
            document.announce("Select one cell to rename, or a machine in it.", problem=True)
            return
        name, given = QInputDialog.getText(self, "Rename the cell", "New name:", text=cells[0])
        if given:
            with document.refusals_announced():
                document.rearrange("Rename a cell", rename_cells(document.arranged, {cells[0]: name.strip()}))

    def order_aisles(self) -> None:
        """The usual ones, with their number ready to be typed over."""
        if not self.form.lays_aisles.isChecked():
            self.form.lays_aisles.click()
        self.setCurrentWidget(self._form_page)
        self._form_page.ensureWidgetVisible(self.form.boxes["new_aisles.width"])
        self.form.boxes["new_aisles.most"].setFocus(Qt.FocusReason.TabFocusReason)

    def _invite_typing(self) -> None:
        if not self._document.plant.machines:
            self.setCurrentWidget(self.machines)
            self.machines.switch.setCurrentIndex(0)
            self.machines.view.setCurrentIndex(self.machines.view.table.index(0, 0))
            self.machines.view.setFocus()

    def _follow_selection(self) -> None:
        """A dock, an obstacle or an aisle that is picked on the floor brings up its table."""
        selection = self._document.selection
        pages = [bool(selection.docks), bool(selection.obstacles), bool(selection.aisles)]
        if any(pages) and not selection.machines:
            self.setCurrentWidget(self.hall)
            self.hall.switch.setCurrentIndex(pages.index(True))

    def _select_result(self, entries: Sequence[str]) -> None:
        self._document.select(Selection.of("cell" if self._result_switch.currentIndex() else "machine", entries[0]))

    def _refill_results(self) -> None:
        if self.currentIndex() != self.count() - 1:
            return
        plant, report = self._document.arranged, self._document.report
        if self._result_switch.currentIndex():
            self.result.fill(corners_table(report), plant.units)
        else:
            positions = positions_table(plant, report)
            self.result.fill(Table(positions.columns[:5], positions.rows), plant.units)
