"""The panel itself: saving, cost and payback of what is on view, above its pages."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QSizePolicy, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.moves.curve import CurvePage
from cmdesigner.gui.moves.form import MoneyForm
from cmdesigner.gui.moves.places import PlacesPage
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.controls import Tabs, Text
from cmdesigner.gui.widgets.rows import column, holding
from cmdesigner.model.figures.fleet import fleet_table
from cmdesigner.model.figures.result_tables import Table, moves_table, with_columns
from cmdesigner.model.figures.savings import RATES_WANTED, lacks_rates, payback
from cmdesigner.model.text.formatting import cost_unit, format_count

_LISTED = "Move", "Machine", "Step", "Cost"
_NO_TODAY = "Put the machines where they stand now, and choose Layout, Mark as today's. Moves are counted from there."


class MovesPanel(QWidget):
    # The floor should show today's places and the moves.
    moves_wanted = Signal()

    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document, self.tabs, self.note = document, Tabs(), Text("", "faint")
        self.form, self.curve = MoneyForm(document), CurvePage(document, optimiser)
        self.places, self.steps, self.fleet = PlacesPage(document, optimiser), ResultView(), ResultView()
        self.steps.setSortingEnabled(False)
        self.steps.chosen.connect(lambda row: document.select(Selection(machines=(row[1],))))
        self._no_steps = Text("", "faint")
        scrolling = QScrollArea(widgetResizable=True)
        scrolling.setFrameShape(QFrame.Shape.NoFrame)
        scrolling.setWidget(self.form)
        listing = holding(column(self._no_steps, (self.steps, 1), self.fleet, margin=4))
        pages = {"Costs": scrolling, "Curve": self.curve, "Move list": listing, "New machine": self.places}
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        self.setLayout(column(self._tiles(), self.note, (self.tabs, 1), margin=4))
        for options in (self.curve, self.places):
            options.shown.connect(self.moves_wanted)
        document.shown_changed.connect(self._count)
        document.plant_changed.connect(self._list)

    def showEvent(self, event: QShowEvent) -> None:
        self._count()
        self._list()
        self.moves_wanted.emit()

    def _tiles(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(6, 2, 6, 4)
        grid.setVerticalSpacing(0)
        self.tiles = [(Text(" ", "faint"), Text("–", scale=1.3, bold=True)) for _ in range(3)]
        for place, tile in enumerate(self.tiles):
            for line, text in enumerate(tile):
                text.setWordWrap(False)
                text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                grid.addWidget(text, line, place, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(place, 1)
        return grid

    def _count(self) -> None:
        """Runs in every frame of a drag."""
        if not self.isVisible():
            return
        document = self._document
        plant, cost = (document.plant, None) if document.on_today else (document.shown, document.report.cost)
        found, units = payback(plant, cost), plant.units
        saved = found.saving.amount if found and found.saving else None
        moves = format_count(found.moves, "move") if found else "Moves"
        figures = (
            (f"Saving, {cost_unit(units)}".rstrip(", "), "–" if saved is None else _sum(saved)),
            (f"{moves}, {units.currency or ''}".rstrip(", "), _sum(found.cost) if found else "–"),
            ("Payback", (found and found.text(units)) or "–"),
        )
        for tile, texts in zip(self.tiles, figures, strict=True):
            for label, text in zip(tile, texts, strict=True):
                label.setText(text)
        self.note.say(RATES_WANTED * lacks_rates(plant) if plant.baseline else _NO_TODAY)

    def _list(self) -> None:
        if not self.isVisible():
            return
        plant = self._document.plant
        steps, fleet = with_columns(moves_table(plant), _LISTED), fleet_table(plant)
        self.steps.fill(steps, plant.units)
        self._no_steps.say(
            "" if steps.rows else "No machine moves. Press Optimise (F5), or click a point of the curve."
        )
        self.fleet.fill(fleet or Table([], []), plant.units)
        self.fleet.setVisible(fleet is not None)
        rows = self.fleet.verticalHeader().length() + self.fleet.horizontalHeader().sizeHint().height()
        self.fleet.setFixedHeight(rows + 2 * self.fleet.frameWidth())


def _sum(amount: float) -> str:
    """Large sums are read without their cents."""
    return f"{round(amount, 2) + 0.0:,.{0 if abs(amount) >= 100 or amount == 0 else 2}f}"
