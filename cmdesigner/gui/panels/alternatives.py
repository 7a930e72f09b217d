"""Today's layout, the present one and the named alternatives, side by side."""

from PySide6.QtWidgets import QInputDialog, QScrollArea, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.widgets.controls import Text, button
from cmdesigner.gui.widgets.layouts import column, holding, row
from cmdesigner.gui.widgets.thumbnail import Thumbnail
from cmdesigner.model.editing.alternatives import with_alternative
from cmdesigner.model.figures.savings import moves_text, saving_text
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Alternative
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.names import unused_name
from cmdesigner.model.text.formatting import format_cost


def keep_as_alternative(document: Document, parent: QWidget) -> None:
    plant = document.plant
    if not plant.layout:
        document.announce("There is no layout to keep yet.", problem=True)
        return
    name = unused_name("Alternative", [each.name for each in plant.alternatives], numbered=True)
    name, given = QInputDialog.getText(parent, "Keep as an alternative", "Name:", text=name)
    try:
        if given:
            document.edit("Keep an alternative", with_alternative(plant, name.strip(), plant.layout))
            document.announce("The layout is kept. Compare it under Analysis, Alternatives.")
    except InputError as error:
        document.announce(str(error), problem=True)


class Alternatives(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self._document = document

    def fill(self) -> None:
        plant = self._document.plant
        keep = button("Keep as an alternative…", lambda: keep_as_alternative(self._document, self))
        cards = [self._card("Now", plant.layout, keep)] if plant.layout else []
        if plant.baseline:
            cards.insert(0, self._card("Today's", plant.baseline, self._use("today's layout", plant.baseline)))
        for each in plant.alternatives:
            delete = button("Delete", lambda each=each: self._delete(each))  # type: ignore[misc]
            cards.append(self._card(each.name, each.layout, self._use(each.name, each.layout), delete))
        # A button of the old cards may be what called this, so they are not deleted at once.
        if old := self.takeWidget():
            old.setParent(self)
            old.deleteLater()
        self.setWidget(holding(row(*((card, 3) for card in cards), None, margin=6)))

    def _use(self, name: str, layout: Layout) -> QWidget:
        return button("Use", lambda: self._document.edit(f"Use {name}", self._document.plant.with_layout(layout)))

    def _delete(self, gone: Alternative) -> None:
        plant = self._document.plant
        self._document.edit(
            f"Delete {gone.name}", plant.replace(alternatives=[a for a in plant.alternatives if a.name != gone.name])
        )

    def _card(self, title: str, layout: Layout, *buttons: QWidget) -> QWidget:
        plant = self._document.plant.with_layout(layout)
        picture = Thumbnail(plant)
        assert picture.report
        cost = "No cost yet" if picture.report.cost is None else format_cost(picture.report.cost, plant.units)
        against = (
            "The floor as it stands.\nSavings are stated against it."
            if title == "Today's"
            else "\n".join(filter(None, (saving_text(plant), moves_text(plant))))
        )
        notes = Text(against, "faint"), Text(picture.report.warning, "broken")
        card = holding(column(Text(f"{title}: {cost}", bold=True), (picture, 1), *notes, row(*buttons, None)))
        card.setMinimumWidth(290)
        card.setMaximumWidth(460)
        return card
