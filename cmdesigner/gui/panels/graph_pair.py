"""The graph pair of the floor or of a cell, whose edges can be flipped, moved to the other graph, and locked."""

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QMenu, QWidget

from cmdesigner.drawing.diagrams.graph_pairs import PairDrawing
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.editing.tweaks import Tweaks
from cmdesigner.gui.widgets.controls import Text, add_item, combo, refill
from cmdesigner.gui.widgets.rows import column, row
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.records.layout import OPPOSITE, Relation

_THE_CELLS = "Cells on the floor"
_REACH_PIXELS = 6
# And one more for each machine.
_REDRAW_MS = 150


class GraphView(QWidget):
    def __init__(self, document: Document, tweaks: Tweaks) -> None:
        super().__init__()
        self._document, self._tweaks = document, tweaks
        self.cell: str | None = None
        self.implied = False
        self._hot: Relation | None = None
        self.setMouseTracking(True)
        self.setMinimumHeight(120)
        self.setToolTip("Double-click an arrow to flip it. Right-click it to move it to the other graph or to lock it.")

    def drawing(self) -> PairDrawing:
        pairs = self._document.graph_pairs
        area = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        return PairDrawing(
            self._document.shown, pairs, self.cell if self.cell in pairs.cells else None, area, self.implied
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        drawing, selection = self.drawing(), self._document.selection
        with QPainter(self) as painter:
            drawing.paint(
                painter, scheme(), selection.cells if drawing.kind == "cell" else selection.machines, self._hot
            )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (hot := self._edge_at(event.position())) != self._hot:
            self._hot = hot
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        drawing, at = self.drawing(), event.position()
        if node := next((name for name, rect in drawing.nodes if rect.contains(at)), None):
            hit, adds = Selection.of(drawing.kind, node), event.modifiers() & Qt.KeyboardModifier.ControlModifier
            self._document.select(self._document.selection.toggled(hit) if adds else hit)
        elif edge := self._edge_at(at):
            self._document.select(Selection.of(edge.kind, edge.a, edge.b))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if edge := self._edge_at(event.position()):
            self._tweaks.relate(edge.replace(side=OPPOSITE[edge.side]))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not (edge := self._edge_at(QPointF(event.pos()))):
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        other = ("below", "above") if edge.side == "left-of" else ("left-of", "right-of")
        for verb, side in (("Flip", OPPOSITE[edge.side]), *(("Move to the other graph", side) for side in other)):
            wanted = edge.replace(side=side)
            add_item(menu, f"{verb}: {wanted}", self._tweaks.relate, wanted)
        add_item(menu, f"{self._tweaks.lock_verb(edge)} {edge}", self._tweaks.lock, edge)
        menu.popup(event.globalPos())

    def _edge_at(self, at: QPointF) -> Relation | None:
        drawing = self.drawing()
        nearest = min(drawing.edges, key=lambda edge: edge.distance_to(at), default=None)
        on_node = any(rect.contains(at) for _, rect in drawing.nodes)
        return nearest.relation if nearest and nearest.distance_to(at) <= _REACH_PIXELS and not on_node else None


class GraphPanel(QWidget):
    def __init__(self, document: Document, tweaks: Tweaks) -> None:
        super().__init__()
        self._document, self.view, self.choice = document, GraphView(document, tweaks), combo(letters=12)
        self._cell_count = 0
        self.choice.setToolTip("Whose graph pair to show")
        self.choice.activated.connect(self._choose)
        implied = QCheckBox("Implied")
        implied.setToolTip("Also show the arrows that follow from the others")
        implied.toggled.connect(self._show_implied)
        self.setLayout(column(row(Text("Graph pair", bold=True), (self.choice, 1), implied), (self.view, 1)))
        document.plant_changed.connect(self._refill)
        # A drag needs its time for the floor, so the graphs follow it at their own pace.
        self._redraw = QTimer(self, singleShot=True)
        self._redraw.timeout.connect(self.view.update)
        document.shown_changed.connect(self._redraw_soon)
        document.selection_changed.connect(self._follow_selection)
        document.selection_changed.connect(self.view.update)
        self._refill()

    def _redraw_soon(self) -> None:
        if not self._redraw.isActive():
            self._redraw.start(_REDRAW_MS + len(self._document.arranged.machines))

    def _refill(self) -> None:
        cells = list(self._document.arranged.cells)
        refill(self.choice, [_THE_CELLS, *cells], cells[0] if len(cells) == 1 else None)
        if len(cells) > 1 >= self._cell_count:
            self.choice.setCurrentIndex(0)
        self._cell_count = len(cells)
        # The floor is about to be painted in full, and the graphs must not lengthen that frame.
        self._redraw.stop()
        self._follow_selection()

    def _choose(self) -> None:
        cell = self.choice.currentText() if self.choice.currentIndex() else None
        if cell != self.view.cell:
            self.view.cell = cell
            self.view.update()

    def _show_implied(self, shown: bool) -> None:
        self.view.implied = shown
        self.view.update()

    def _follow_selection(self) -> None:
        selection, plant = self._document.selection, self._document.arranged
        if selection.machines or selection.cells:
            cell = selection.within_one_cell(plant)
            self.choice.setCurrentIndex(1 + list(plant.cells).index(cell) if cell else 0)
        self._choose()
