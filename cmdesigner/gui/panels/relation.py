"""Choose how two machines or two cells stand to each other, and lock it."""

from PySide6.QtWidgets import QComboBox, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.editing.tweaks import Tweaks
from cmdesigner.gui.panels.graph_pair import GraphPanel
from cmdesigner.gui.widgets.controls import button, combo, refill
from cmdesigner.gui.widgets.rows import row
from cmdesigner.model.records.layout import SIDES, Kind, Relation


class RelationBar(QWidget):
    """It offers the nodes of the graph pair on view, and choosing a side re-solves at once."""

    def __init__(self, document: Document, tweaks: Tweaks, graphs: GraphPanel) -> None:
        super().__init__()
        self._document, self._tweaks, self._graphs = document, tweaks, graphs
        self.a, self.b, self.side = combo(letters=3), combo(letters=3), QComboBox()
        self.side.addItems([side.replace("-", " ") for side in SIDES])
        self.side.setToolTip("Choose another side, and the layout is re-solved around it")
        self.side.activated.connect(lambda: tweaks.relate(self._relation()))
        self.lock = button(
            "Lock", lambda: tweaks.lock(self._relation()), "Keep this relation in every search and re-solve"
        )
        self.setLayout(row((self.a, 1), self.side, (self.b, 1), self.lock))
        for box in (self.a, self.b):
            box.activated.connect(self._select_both)
        for changed in (
            document.plant_changed,
            document.announced,
            document.selection_changed,
            graphs.choice.activated,
        ):
            changed.connect(self._refill)
        self._refill()

    @property
    def _kind(self) -> Kind:
        return "machine" if self._graphs.view.cell else "cell"

    def _relation(self) -> Relation:
        return Relation(
            a=self.a.currentText(), side=SIDES[self.side.currentIndex()], b=self.b.currentText(), kind=self._kind
        )

    def _select_both(self) -> None:
        self._document.select(Selection.of(self._kind, *dict.fromkeys((self.a.currentText(), self.b.currentText()))))
        self._refill()

    def _refill(self) -> None:
        document, cell = self._document, self._graphs.view.cell
        pair = document.graph_pairs.cells.get(cell) if cell else document.graph_pairs.floor
        names = [
            name
            for name in (document.arranged.cells[cell] if cell else document.arranged.cells)
            if pair and name in pair.first
        ]
        chosen = [name for name in (document.selection.machines if cell else document.selection.cells) if name in names]
        refill(self.a, names, next(iter(chosen), None))
        refill(self.b, [name for name in names if name != self.a.currentText()], next(iter(chosen[1:]), None))
        self.setEnabled(len(names) > 1 and not document.on_today)
        if pair and len(names) > 1:
            self.side.setCurrentIndex(SIDES.index(pair.side(self.a.currentText(), self.b.currentText())))
            self.lock.setText(self._tweaks.lock_verb(self._relation()))
