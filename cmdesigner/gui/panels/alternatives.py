"""Today's layout, the present one and the named alternatives, side by side."""

from PySide6.QtWidgets import QInputDialog, QScrollArea, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.tweaks import change_in_cost
from cmdesigner.gui.widgets.controls import Text, as_tooltip, button
from cmdesigner.gui.widgets.messages import ask
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.gui.widgets.thumbnail import Thumbnail
from cmdesigner.model.editing.alternatives import using, with_alternative
from cmdesigner.model.editing.today import todays_floor
from cmdesigner.model.figures.savings import moves_text, saving_text
from cmdesigner.model.records.items import Alternative
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.names import unused_name
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import Report
from cmdesigner.model.text.formatting import format_cost, format_count

_RULES_IN_A_TIP = 20


def keep_as_alternative(document: Document, parent: QWidget) -> None:
    plant, layout = document.plant, document.plant.baseline if document.on_today else document.plant.layout
    if not layout:
        document.announce("There is no layout to keep yet.", problem=True)
        return
    name = unused_name("Alternative", [each.name for each in plant.alternatives], numbered=True)
    name, given = QInputDialog.getText(parent, "Keep as an alternative", "Name:", text=name)
    if given:
        with document.refusals_announced():
            document.edit("Keep an alternative", with_alternative(plant, name.strip(), layout))
            document.announce("The layout is kept. Compare it under Analysis, Alternatives.")


def mark_as_today(document: Document, parent: QWidget) -> None:
    plant = document.plant
    if not plant.layout:
        document.announce("There is no layout to mark yet.", problem=True)
        return
    if plant.baseline and plant.baseline != plant.layout:
        keep, question = "&Keep the old one as an alternative", "There is a today's floor. Replace it by the proposal?"
        if not (answer := ask(parent, "Mark as today's", question, [keep, "&Replace it"])):
            return
        plant = with_alternative(plant, "Former today's", plant.baseline) if answer == keep else plant
    document.edit("Mark as today's", plant.replace(baseline=plant.layout))
    document.announce("This is now today's floor, and savings are stated against it.")


def _broken_rules(report: Report) -> Text:
    rules = [rule.message for rule in report.violations]
    more = f" And {format_count(len(rules) - 1, 'more broken rule')}." if len(rules) > 1 else ""
    text = Text(rules[0] + more if rules else "", "broken")
    text.setToolTip(as_tooltip("\n".join(rules[:_RULES_IN_A_TIP])))
    return text


class Alternatives(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self._document = document

    def fill(self) -> None:
        plant = self._document.plant
        keep = button("Keep as an alternative…", lambda: keep_as_alternative(self._document, self))
        cards = [self._card("Now", plant, keep)] if plant.layout else []
        if plant.baseline:
            show = button("Show", lambda: self._document.show_today(True), "Show today's floor by itself, and edit it")
            cards.insert(
                0, self._card("Today's", todays_floor(plant), show, self._use("today's layout", plant.baseline))
            )
        for each in plant.alternatives:
            delete = button("Delete", lambda each=each: self._delete(each))  # type: ignore[misc]
            cards.append(self._card(each.name, using(plant, each.layout), self._use(each.name, each.layout), delete))
        # A button of the old cards may be what called this, so they are not deleted at once.
        if old := self.takeWidget():
            old.setParent(self)
            old.deleteLater()
        self.setWidget(holding(row(*((card, 3) for card in cards), None, margin=6)))

    def _use(self, name: str, layout: Layout) -> QWidget:
        def use() -> None:
            document, before = self._document, self._document.plant
            document.show_today(False)
            document.edit_telling_losses(f"Use {name}", using(before, layout))
            cells = ", with its own cells" if layout.cells else ""
            document.announce(f"Using {name}{cells}. {change_in_cost(before, document.plant)}")

        return button("Use", use)

    def _delete(self, gone: Alternative) -> None:
        plant = self._document.plant
        self._document.edit(
            f"Delete {gone.name}", plant.replace(alternatives=[a for a in plant.alternatives if a.name != gone.name])
        )

    def _card(self, title: str, plant: Plant, *buttons: QWidget) -> QWidget:
        picture = Thumbnail(plant)
        assert picture.report
        cost = "No cost yet" if picture.report.cost is None else format_cost(picture.report.cost, plant.units)
        against = (
            "The floor as it stands.\nSavings are stated against it."
            if self._document.plant.baseline and not plant.baseline
            else "\n".join(filter(None, (saving_text(plant), moves_text(plant))))
        )
        notes = Text(against, "faint"), _broken_rules(picture.report)
        card = holding(column(Text(f"{title}: {cost}", bold=True), (picture, 1), *notes, row(*buttons, None)))
        card.setMinimumWidth(290)
        card.setMaximumWidth(460)
        return card
