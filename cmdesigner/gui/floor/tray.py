"""Machines that are not placed yet wait here, to be dragged onto the floor."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QRectF, QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from cmdesigner.drawing.palette import cell_colours
from cmdesigner.drawing.strokes import colour
from cmdesigner.gui.floor.view import MACHINE_TYPE, FloorView
from cmdesigner.gui.widgets.controls import Text
from cmdesigner.gui.widgets.rows import row
from cmdesigner.model.records.plant import layout_of


class _Waiting(QListWidget):
    def mimeData(self, items: Sequence[QListWidgetItem]) -> QMimeData:
        data = QMimeData()
        data.setData(MACHINE_TYPE, items[0].text().encode())
        return data


class Tray(QWidget):
    def __init__(self, view: FloorView) -> None:
        super().__init__()
        self._view, self.list = view, _Waiting()
        self.list.setFlow(QListWidget.Flow.LeftToRight)
        self.list.setDragEnabled(True)
        self.list.setSpacing(3)
        self.list.setItemAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.list.setFrameShape(QListWidget.Shape.NoFrame)
        self.list.setCursor(Qt.CursorShape.OpenHandCursor)
        self.list.setFixedHeight(self.fontMetrics().height() + 32)
        self.list.setToolTip("Drag a machine onto the floor, or double-click it. Optimise places them all.")
        self.list.itemDoubleClicked.connect(self._place)
        self.setLayout(row(Text("Not placed", "faint"), (self.list, 1), margin=4))
        self._waiting: list[tuple[str, str]] = []
        view.document.shown_changed.connect(self._refill)
        self.hide()
        self._refill()

    def _place(self, item: QListWidgetItem) -> None:
        self._view.place(item.text(), self._view.viewport.on_floor(QRectF(self._view.rect()).center()))

    def _refill(self) -> None:
        plant = self._view.document.shown
        placed, hues = layout_of(plant).machines, cell_colours(plant)
        waiting = [(machine.name, hues[machine.cell]) for machine in plant.machines if machine.name not in placed]
        if waiting == self._waiting:
            return
        self._waiting = waiting
        self.list.clear()
        for name, hue in waiting:
            item = QListWidgetItem(name, self.list)
            item.setBackground(colour(hue, 0.42))
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            item.setSizeHint(self.fontMetrics().size(0, name) + QSize(20, 8))
        if self.isVisible() and not waiting:
            self._view.hold_still()
        self.setVisible(bool(waiting))
