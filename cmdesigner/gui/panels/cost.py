"""The headline: what the layout on view costs, and which rules it breaks."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QWidget

from cmdesigner.gui.document import Document, Selection
from cmdesigner.gui.widgets import Text, as_tooltip, column
from cmdesigner.model.rules import Violation
from cmdesigner.model.savings import cost_of, moves_text, saving_text
from cmdesigner.model.units import format_cost, format_count, format_share

_RULES_LISTED = 50


class CostPanel(QWidget):
    rule_chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._listed = document, list[Violation]()
        self.cost, self.detail, self.verdict = Text("–", scale=1.7, bold=True), Text("", "faint"), Text()
        self.rules = QListWidget()
        self.rules.setWordWrap(True)
        self.rules.setMaximumHeight(96)
        self.rules.itemClicked.connect(self._go_to_rule)
        self.setLayout(
            layout := column(Text("Handling cost", "faint"), self.cost, self.detail, self.verdict, self.rules)
        )
        layout.setSpacing(2)
        document.plant_changed.connect(self._cost_the_plant)
        document.shown_changed.connect(self._refresh)
        self._cost_the_plant()
        self._refresh()

    def _cost_the_plant(self) -> None:
        self._own_cost = cost_of(self._document.plant, self._document.plant.layout)

    def _refresh(self) -> None:
        plant, report = self._document.shown, self._document.report
        known = report.cost is not None and bool(plant.machines)
        self.cost.say(
            format_cost(report.cost or 0, plant.units) if known else "–",
            "broken" if known and report.violations else "ink",
        )
        details = [saving_text(plant, report.cost).replace(" (", "\n("), moves_text(plant)] if known else []
        if plant is not self._document.plant and report.cost is not None and self._own_cost:
            change = report.cost - self._own_cost
            amount = f"{'+' if change >= 0 else '−'}{format_cost(abs(change), plant.units)}"
            details[1] = f"{amount} ({format_share(abs(change) / self._own_cost)}) so far"
        if report.closeness:
            details.append(f"Closeness {report.closeness:,.2f}")
        self.detail.say("\n".join(filter(None, details)))
        broken = [rule for rule in report.violations if rule.rule != "not-placed"]
        waiting = len(report.violations) - len(broken)
        if broken:
            self.verdict.say(f"Not valid: {format_count(len(broken), 'rule')} broken", "broken")
        elif waiting or not plant.machines:
            self.verdict.say(f"{format_count(waiting, 'machine')} not placed" if waiting else "", "faint")
        else:
            self.verdict.say("No rule is broken", "good")
        self._listed = broken[:_RULES_LISTED]
        self.rules.clear()
        for number, rule in enumerate(self._listed):
            self.rules.addItem(rule.message)
            self.rules.item(number).setToolTip(as_tooltip(f"{rule.message}\nClick to go to it."))
        self.rules.setVisible(bool(broken))

    def _go_to_rule(self) -> None:
        rule = self._listed[self.rules.currentRow()]
        self._document.select(Selection.of(rule.kind, *rule.names))
        self.rule_chosen.emit()
