"""The tables of one subject, one on view at a time, above the reason for a refusal and a filter."""

from collections.abc import Mapping

from PySide6.QtWidgets import QLineEdit, QStackedWidget, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.specs import Spec
from cmdesigner.gui.tables.view import PlantTableView
from cmdesigner.gui.widgets.controls import Switch, Text, button
from cmdesigner.gui.widgets.rows import column, row


class TablePanel(QWidget):
    def __init__(self, document: Document, specs: Mapping[str, Spec], *tools: QWidget) -> None:
        super().__init__()
        self._views = [PlantTableView(document, spec) for spec in specs.values()]
        self.switch, self.refusal = Switch(specs), Text("", "broken")
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        stack = QStackedWidget()
        for view in self._views:
            stack.addWidget(view)
            self.filter.textChanged.connect(view.table.filter)
            for said in (view.table.refused, view.table.recalled):
                said.connect(lambda why: self.refusal.say(why[:1].upper() + why[1:]))
        self.switch.currentChanged.connect(stack.setCurrentIndex)
        for moved_on in (document.opened, self.switch.currentChanged):
            moved_on.connect(self.filter.clear)
            moved_on.connect(self.refusal.hide)
        delete = button("Delete", lambda: self.view.delete_rows(), "Delete the selected rows")
        foot = row((self.filter, 1), *tools, delete)
        self.setLayout(column(row(self.switch, None), (stack, 1), self.refusal, foot, margin=4))

    @property
    def view(self) -> PlantTableView:
        return self._views[self.switch.currentIndex()]
