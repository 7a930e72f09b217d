"""The curve of saving against moves, as a chart and a table. A click on either shows that layout."""

import html
import math
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser
from cmdesigner.gui.moves.options import OptionsPage
from cmdesigner.gui.panels.charts import Chart
from cmdesigner.gui.widgets.controls import as_tooltip, button
from cmdesigner.gui.widgets.rows import column, row
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.figures.move_options import limits_passed, no_saving_text, payback_text, paybacks, yardstick_text
from cmdesigner.model.figures.result_tables import Column, Table
from cmdesigner.model.figures.savings import Payback
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import cost_unit, format_cost, format_count
from cmdesigner.solver.runs.outcome import Progress

_COLUMNS = Column("Moves", "number"), Column("Saving", "cost"), Column("Cost", "money"), Column("Payback")
# Two numbers under the chart stand at least this share of its width apart.
_TICK_SPACING = 0.055


class SavingChart(Chart):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__("One run seeks the best layout for each number of moves, from one to a whole new floor.")
        self.setMinimumHeight(150)
        self._xs: list[float] = []

    def fill(self, points: Sequence[Payback], beyond: Sequence[bool], current: int | None, units: Units) -> None:
        """Moves run along a square-root scale, so that the first few, which matter most, can each be clicked."""
        import pyqtgraph

        xs, ys = (
            [math.sqrt(each.moves) for each in points],
            [each.saving.amount if each.saving else 0 for each in points],
        )
        ink = scheme().move

        def tip(data: int, **_: float) -> str:
            return as_tooltip(f"{format_count(points[data].moves, 'move')}: saves {format_cost(ys[data], units)}")

        self.dots = pyqtgraph.ScatterPlotItem(
            x=xs,
            y=ys,
            data=list(range(len(points))),
            brush=[scheme().page if passed else ink for passed in beyond],
            pen=[{"color": scheme().accent if index == current else ink, "width": 2} for index in range(len(xs))],
            size=[16 if index == current else 9 for index in range(len(xs))],
            hoverable=True,
            hoverSize=16,
            tip=tip,
        )
        plot = self.plot()
        if not self._xs:
            plot.scene().sigMouseClicked.connect(self._choose_nearest)
            plot.setCursor(Qt.CursorShape.PointingHandCursor)
        self._xs = xs
        plot.clear()
        plot.plot(xs, ys, pen={"color": ink, "width": 2}, antialias=True)
        plot.addItem(self.dots)
        plot.setRange(xRange=(0, xs[-1] or 1), yRange=(min(*ys, 0), max(ys) or 1), padding=0.07)
        ticks: list[tuple[float, str]] = []
        for x, point in zip(xs, points, strict=True):
            if not ticks or x - ticks[-1][0] >= _TICK_SPACING * xs[-1]:
                ticks.append((x, str(point.moves)))
        plot.getAxis("bottom").setTicks([ticks])
        plot.setLabels(bottom="Machines moved", left=html.escape(f"Saving, {cost_unit(units)}".rstrip(", ")))

    def _choose_nearest(self, click: Any) -> None:
        x = self.plot().getViewBox().mapSceneToView(click.scenePos()).x()
        self.chosen.emit(min(range(len(self._xs)), key=lambda index: abs(self._xs[index] - x)))


class CurvePage(OptionsPage):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__(document, optimiser)
        self.start, self.chart = button("Draw the curve", self.draw), SavingChart()
        self.chart.chosen.connect(self.choose)
        self.setLayout(column(row(self.start, None), (self.chart, 5), (self.table, 6), self.note, margin=4))
        self.refill()

    def draw(self) -> None:
        def ask(plant: Plant, terms: Any, follow: Callable[[Progress], None]) -> list[Layout]:
            from cmdesigner.solver.relocation_studies import saving_curve

            layouts = [point.layout for point in saving_curve(plant, terms, follow)]
            return [layout for index, layout in enumerate(layouts) if layout not in layouts[:index]]

        self.search("Drawing the curve", ask)

    def refill(self) -> None:
        plant = self._document.plant
        self.start.setEnabled(plant.baseline is not None)
        self.table.setVisible(bool(self.layouts))
        if not self.layouts:
            self.chart.clear()
            self.note.say("")
            return
        points = paybacks(plant, self.layouts)
        beyond = [bool(limits_passed(plant, point)) for point in points]
        rows = [
            (each.moves, each.saving.amount if each.saving else None, each.cost, payback_text(plant, each, points[0]))
            for each in points
        ]
        self.table.fill(Table(_COLUMNS, rows), plant.units)
        self.chart.fill(points, beyond, self.current, plant.units)
        advice = "Click a point to see its layout. Each saves the most for its moves, whatever they cost."
        advice += " Hollow ones are beyond your limits." * any(beyond)
        self.note.say(f"{no_saving_text(points) or advice} {yardstick_text(plant)}".strip(), "faint")
