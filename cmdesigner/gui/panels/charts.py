"""Charts in pyqtgraph, which is loaded only when the first one is drawn."""

from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QWidget

from cmdesigner.drawing.strokes import colour
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser, Standing
from cmdesigner.gui.widgets.controls import Text, as_tooltip
from cmdesigner.gui.widgets.rows import column
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.figures.analysis import Analysis, PairCost
from cmdesigner.model.text.formatting import format_cost

_POINTS = 3000


class Chart(QWidget):
    def __init__(self, invitation: str) -> None:
        super().__init__()
        self._plot: Any = None
        self._invitation = Text(invitation, "faint")
        self._invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._column = column(self._invitation)
        self.setLayout(self._column)

    def plot(self) -> Any:
        if not self._plot:
            import pyqtgraph

            self._plot = pyqtgraph.PlotWidget(enableMenu=False)
            self._plot.setMouseEnabled(False, False)
            self._plot.hideButtons()
            self._plot.getPlotItem().setContentsMargins(4, 6, 20, 0)
            for side in ("left", "bottom"):
                axis = self._plot.getAxis(side)
                axis.enableAutoSIPrefix(False)
                axis.setStyle(maxTextLevel=0, maxTickLevel=0, hideOverlappingLabels=False)
                axis.tickStrings = lambda values, *_: [f"{value:,.10g}" for value in values]
            self._column.addWidget(self._plot)
            self._tint()
        self._invitation.hide()
        self._plot.show()
        return self._plot

    def clear(self) -> None:
        if self._plot:
            self._plot.hide()
        self._invitation.show()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._plot:
            self._tint()

    def _tint(self) -> None:
        self._plot.setBackground(scheme().page)
        for side in ("left", "bottom"):
            axis = self._plot.getAxis(side)
            axis.setPen(scheme().faint)
            axis.setTextPen(scheme().faint)


class CostCurve(Chart):
    """The best cost against time and, from the exact method, the bound beneath it."""

    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__("")
        self._document = document
        self.points: dict[str, list[tuple[float, float]]] = {}
        self._curves: dict[str, Any] = {}
        self.setToolTip("The handling cost of the best layout so far")
        optimiser.warmed_up.connect(self._prepare)
        optimiser.started.connect(self._forget)
        optimiser.outdated.connect(self._forget)
        optimiser.progressed.connect(self._add)
        document.plant_changed.connect(self._invite)

    def _prepare(self) -> None:
        """Made as a search begins, the chart would stall the window."""
        if not self.points:
            self._begin()
            self.clear()

    def _invite(self) -> None:
        ready = self._document.plant.trips or self._document.plant.closeness
        self._invitation.setText("Press Optimise (F5), and watch the cost fall here." if ready else "")

    def _forget(self) -> None:
        self.points = {}
        self.clear()

    def _begin(self) -> None:
        plot = self.plot()
        plot.clear()
        self.points = {"cost": [], "bound": []}
        inks = {"cost": scheme().accent, "bound": scheme().faint}
        self._curves = {name: plot.plot(pen={"color": ink, "width": 2}, antialias=True) for name, ink in inks.items()}

    def _add(self, progress: Standing) -> None:
        if progress.cost is None and progress.bound is None:
            return
        if not self.points:
            self._begin()
        for name, points in self.points.items():
            if (value := getattr(progress, name)) is not None:
                # A level stretch needs only its two ends.
                if len(points) > 1 and points[-1][1] == points[-2][1] == value:
                    points.pop()
                points.append((progress.seconds, value))
                self._curves[name].setData(*map(list, zip(*points, strict=True)))
        self._label_the_ends(progress.seconds)

    def _label_the_ends(self, seconds: float) -> None:
        """The chart is low, so it names only where the cost began and where it has got to."""
        if not (values := [value for points in self.points.values() for _, value in points]):
            return
        low, high, plot = min(values), max(values), self.plot()
        spare = 0.2 * (high - low) or 1
        plot.setRange(xRange=(0, seconds or 1), yRange=(low - spare, high + spare), padding=0)
        ticks = [(value, f"{value:,.{0 if high >= 100_000 else 2}f}") for value in {low, high}]
        plot.getAxis("left").setTicks([ticks])
        plot.getAxis("left").setWidth(max(self.fontMetrics().horizontalAdvance(text) for _, text in ticks) + 10)
        plot.getAxis("bottom").setTicks([[(0, "0"), (seconds, f"{seconds:.{0 if seconds >= 10 else 1}f} s")]])


class DistanceIntensity(Chart):
    """A dot for each two machines with traffic. Those far out to the top right are what to mend."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__("There are no flows to chart.")

    def fill(self, analysis: Analysis) -> None:
        import pyqtgraph

        pairs, units = list(analysis.pairs.values())[:_POINTS], analysis.plant.units
        if not pairs:
            self.clear()
            return

        def tip(data: int, **_: float) -> str:
            pair: PairCost = pairs[data]
            return as_tooltip(f"{pair.a} and {pair.b}: {format_cost(pair.cost, units)}")

        within = [analysis.plant.share_cell(pair.a, pair.b) for pair in pairs]
        dots = pyqtgraph.ScatterPlotItem(
            x=[pair.distance for pair in pairs],
            y=[pair.trips for pair in pairs],
            data=list(range(len(pairs))),
            brush=[colour(scheme().faint if inside else scheme().accent, 0.7) for inside in within],
            pen=None,
            size=9,
            hoverable=True,
            tip=tip,
        )
        dots.sigClicked.connect(lambda _, spots, *__: self.chosen.emit(pairs[spots[0].data()]))
        plot = self.plot()
        plot.clear()
        plot.addItem(dots)
        farthest, most = max(pair.distance for pair in pairs), max(pair.trips for pair in pairs)
        plot.setRange(xRange=(0, 1.04 * farthest or 1), yRange=(0, 1.1 * most), padding=0)
        unit = f" ({units.length})" if units.length else ""
        plot.setLabels(left="Trips", bottom=f"Distance{unit}. Grey dots lie within a cell, and blue ones leave it.")
