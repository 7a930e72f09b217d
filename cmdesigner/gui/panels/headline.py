"""The headline above the floor: what the layout on view costs, what it saves, and which rules it breaks."""

import itertools
from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QListWidget, QSizePolicy, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.widgets.controls import Text, as_tooltip
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.model.editing.aisles import aisles_of
from cmdesigner.model.figures.savings import cost_of, moves_text, saving_text
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.fixture_rules import fixtures
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.rules.trips import trips_of
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.text.formatting import format_cost, format_count, format_names, format_share

_TODAY = "The floor as it stands"
_RULES_LISTED = 50
_MENDED_BY_SHIFTING = frozenset(["gap", "floor", "obstacle", "clear-space", "frontage"])
_WIDTH_FOR_ALL = 720


class Headline(QWidget):
    """Its height is fixed, so the floor holds still in a drag. Broken rules take the place of the curve."""

    rule_chosen = Signal()

    def __init__(self, document: Document, curve: QWidget) -> None:
        super().__init__()
        self._document, self._curve, self._listed = document, curve, list[Violation]()
        self.cost, self.verdict = Text("–", scale=1.8, bold=True), Text()
        self.saving, self.detail = Text(bold=True), Text("", "faint")
        self.title = Text("Handling cost", "faint")
        self._running, self._details = False, list[str]()
        self.rules = QListWidget()
        self.rules.setWordWrap(True)
        self.rules.setCursor(Qt.CursorShape.PointingHandCursor)
        self.rules.itemClicked.connect(self._go_to_rule)
        self._lay_out()
        document.plant_changed.connect(self._cost_the_plant)
        document.shown_changed.connect(self._refresh)
        self._cost_the_plant()
        self._refresh()

    def follow_run(self, running: bool) -> None:
        if running != self._running:
            self._running = running
            self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_the_room()

    def _lay_out(self) -> None:
        headline = column(self.title, self.cost, self.verdict, None)
        comparison = column(None, self.saving, self.detail, None)
        headline.setSpacing(0)
        comparison.setSpacing(2)
        self._comparison = holding(comparison)
        self.cost.setWordWrap(False)
        self.verdict.setWordWrap(False)
        for stretching in (self._comparison, self._curve, self.rules):
            stretching.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setLayout(strip := row((headline, 3), (self._comparison, 4), (self._curve, 5), (self.rules, 5)))
        strip.setContentsMargins(10, 5, 6, 5)
        strip.setSpacing(14)
        self.setFixedHeight(3 * self.fontMetrics().height() + self.cost.fontMetrics().height() + 8)

    def _share_the_room(self) -> None:
        wide, broken = self.width() >= _WIDTH_FOR_ALL, bool(self._listed)
        self.rules.setVisible(broken)
        curve_first = self._running or not self.saving.text()
        self._comparison.setVisible(wide or not (broken or curve_first))
        self._curve.setVisible(not broken and (wide or curve_first))
        self._fit_details()

    def _fit_details(self) -> None:
        """What there is no room for is left to the tooltip, the last first."""
        if strip := self.layout():
            strip.activate()
        room, lines = self._comparison.rect(), self._details

        def height(label: Text, text: str) -> int:
            return label.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() if text else 0

        left = room.height() - height(self.saving, self.saving.text())
        while self._comparison.isVisible() and lines and height(self.detail, "\n".join(lines)) > left:
            lines = lines[:-1]
        self.detail.say("\n".join(lines))
        self._comparison.setToolTip(as_tooltip("\n".join(self._details)) if lines != self._details else "")

    def _cost_the_plant(self) -> None:
        self._own_cost = cost_of(self._document.arranged, self._document.arranged.layout)

    def _refresh(self) -> None:
        self._show_cost()
        self._show_rules()
        self._share_the_room()

    def _show_cost(self) -> None:
        plant, report = self._document.shown, self._document.report
        today = self._document.on_today
        self.title.say("Today's handling cost" if today else "Handling cost")
        if report.cost is None or not plant.machines:
            self.cost.say("–", "ink")
            lost = any(rule.rule == "no-way" for rule in report.violations)
            self.saving.say("No cost while a flow has no way" if lost else _TODAY * today)
            self._details = []
            return
        self.cost.say(format_cost(report.cost, plant.units), "broken" if report.violations and not today else "ink")
        saving, _, amount = saving_text(plant, report.cost).partition(" (")
        self.saving.say(_TODAY if today else saving)
        details = [amount[:1].upper() + amount[1:-1]]
        if plant is not self._document.arranged and self._own_cost:
            change = report.cost - self._own_cost
            difference = f"{'+' if change >= 0 else '−'}{format_cost(abs(change), plant.units)}"
            when = "so far" if self._running else "with this change"
            details = [f"{difference} ({format_share(abs(change) / self._own_cost)}) {when}"]
        if today and report.violations:
            details.append("Its broken rules may stay broken")
        elif plant is self._document.arranged and _shifting_may_mend(plant, report.violations):
            details.insert(0, "Re-solve (F6) may make room")
        if outside := _outside(plant):
            details.insert(0, f"Outside the floor: {format_names(outside, 2)}")
        details.append(moves_text(plant, report.cost))
        if report.closeness:
            details.append(f"Closeness {format_cost(report.closeness, plant.units)}, counted apart")
        self._details = list(filter(None, details))

    def _show_rules(self) -> None:
        report = self._document.report
        broken = [rule for rule in report.violations if rule.rule != "not-placed"]
        self.verdict.say(*self._verdict(len(broken), len(report.violations) - len(broken), len(report.warnings)))
        # While a run goes on, its curve has the place of rules that may stay broken.
        self._listed = [*broken, *(() if self._running else report.warnings)][:_RULES_LISTED]
        self.rules.clear()
        for number, rule in enumerate(self._listed):
            self.rules.addItem(f"• {'As today: ' * (number >= len(broken))}{rule.message}")
            self.rules.item(number).setToolTip(as_tooltip(f"{rule.message}\nClick to go to it."))

    def _verdict(self, broken: int, unplaced: int, excused: int) -> tuple[str, str]:
        """With its tone."""
        if broken:
            rules = format_count(broken, "rule")
            return f"Today breaks {rules}" if self._document.on_today else f"Not valid: {rules} broken", "broken"
        if unplaced:
            return f"{format_count(unplaced, 'machine')} not placed", "faint"
        if excused:
            return f"{format_count(excused, 'rule')} broken, as today", "ink"
        return "No rule is broken" if self._document.shown.machines else "", "good"

    def _go_to_rule(self) -> None:
        self._document.select(_concerned(self._document.shown, self._listed[self.rules.currentRow()]))
        self.rule_chosen.emit()


def _outside(plant: Plant) -> list[str]:
    """Docks and drawn aisles break no rule there, but are easily left behind when the floor shrinks."""
    spots = [(dock.name, dock.x, dock.y) for dock in plant.docks]
    spots += [(aisle.name, end.x, end.y) for aisle in plant.aisles for end in (aisle.start, aisle.end)]
    beyond = (name for name, x, y in spots if min(Box(x, y, x, y).margins(plant.floor).values()) < -TOLERANCE)
    return list(dict.fromkeys(beyond))


def _shifting_may_mend(plant: Plant, broken: Iterable[Violation]) -> bool:
    awaits_aisles = plant.has_aisles and not aisles_of(plant)
    return not awaits_aisles and any(rule.rule in _MENDED_BY_SHIFTING for rule in broken)


def _concerned(plant: Plant, rule: Violation) -> Selection:
    """What breaks the rule is selected, and what it is broken against is pointed at."""
    aisles = aisles_of(plant)
    if rule.rule == "aisle":
        laid = range(len(plant.aisles), len(aisles))
        return Selection(aisles=tuple(number for number in laid if rule.against in ("", aisles[number].name)))
    if rule.rule == "no-way":
        trips = trips_of(plant, layout_of(plant))
        lost = itertools.compress(trips.steps, trips.has_no_way)
        return Selection(flows=tuple(s for s in lost if tuple(filter(plant.machine_by_name.get, s)) == rule.names))
    against = tuple(each.box for each in fixtures(plant, aisles) if each.name == rule.against and each.solid)
    return replace(Selection.of(rule.kind, *rule.names), areas=against if len(against) == 1 else ())
