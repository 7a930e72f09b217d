"""Where the cost comes from. Only the tab on view is worked out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.panels.alternatives import Alternatives
from cmdesigner.gui.panels.charts import DistanceIntensity
from cmdesigner.gui.panels.from_to import FromToChart
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.controls import Tabs, Text
from cmdesigner.gui.widgets.rows import column
from cmdesigner.model.editing.aisles import aisles_of
from cmdesigner.model.figures.analysis import Analysis
from cmdesigner.model.figures.result_tables import (
    Table,
    analysis_of_today,
    busiest_stretches,
    by_cell,
    by_pair,
    by_part,
    moves_table,
)
from cmdesigner.model.figures.summary import summary_table
from cmdesigner.model.rules.cost import has_cost
from cmdesigner.model.rules.geometry import Box

_Tabulate = Callable[[Analysis, Analysis | None], Table]


class AnalysisPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.tabs, self.note = document, Tabs(), Text("", "faint")
        self._tabulators: dict[QWidget, _Tabulate] = {}
        self._add("Summary", summary_table, lambda row: Selection())
        self._add("By part", by_part, lambda row: Selection(parts=(row[0],)))
        self._add("By pair", by_pair, self._both)
        self._add("By cell", by_cell, lambda row: Selection(cells=(row[0],)))
        self.aisles = self._add("Busiest aisles", lambda analysis, _: busiest_stretches(analysis), self._stretch)
        self.moves = self._add(
            "Moves", lambda analysis, _: moves_table(analysis.plant), lambda row: Selection(machines=(row[1],))
        )
        self.from_to, self.chart, self.alternatives = FromToChart(), DistanceIntensity(), Alternatives(document)
        self.from_to.clicked.connect(lambda at: self._select(Selection(flows=(self.from_to.step_at(at),))))
        self.chart.chosen.connect(lambda pair: self._select(self._both(pair)))
        for title, page in (
            ("From-to", self.from_to),
            ("Distance–intensity", self.chart),
            ("Alternatives", self.alternatives),
        ):
            self.tabs.addTab(page, title)
        self.setLayout(column((self.tabs, 1), self.note, margin=4))
        self.tabs.currentChanged.connect(self._refill)
        document.plant_changed.connect(self._refill)

    def showEvent(self, event: QShowEvent) -> None:
        self._refill()

    def _add(self, title: str, tabulate: _Tabulate, selection_of: Callable[[Any], Selection]) -> ResultView:
        view = ResultView()
        view.chosen.connect(lambda row: self._select(selection_of(row)))
        self._tabulators[view] = tabulate
        self.tabs.addTab(view, title)
        return view

    def _select(self, selection: Selection) -> None:
        self._document.select(replace(selection.within(self._document.arranged), areas=selection.areas))

    @staticmethod
    def _both(row: Sequence[Any]) -> Selection:
        return Selection(flows=((row[0], row[1]), (row[1], row[0])))

    def _stretch(self, row: Sequence[Any]) -> Selection:
        width = max(aisle.width for aisle in aisles_of(self._document.arranged) if aisle.name == row[0])
        return Selection(areas=(Box.enclosing([Box.spanning(tuple(row[-4:-2]), tuple(row[-2:]))], width / 2),))

    def _refill(self) -> None:
        if not self.isVisible():
            return
        page = self.tabs.currentWidget()
        plant = self._document.plant if page in (self.moves, self.alternatives) else self._document.arranged
        analysis = Analysis(plant, plant.layout) if plant.layout and has_cost(plant, plant.layout) else None
        self.note.say(
            ""
            if analysis or page is self.from_to
            else "Costs appear once every machine is placed and every flow has a way."
        )
        if page is self.aisles and not aisles_of(plant):
            self.note.say("There are no aisles. Draw them with Aisles, Draw aisles, or let Optimise lay them.")
        if page is self.moves and not plant.baseline:
            self.note.say("Choose Layout, Mark as today's, to see what would have to move.")
        if isinstance(page, ResultView):
            page.fill(
                self._tabulators[page](analysis, analysis_of_today(plant)) if analysis else Table([], []), plant.units
            )
        elif page is self.from_to:
            self.from_to.fill(plant)
        elif page is self.alternatives:
            self.alternatives.fill()
        elif analysis:
            self.chart.fill(analysis)
        else:
            self.chart.clear()
