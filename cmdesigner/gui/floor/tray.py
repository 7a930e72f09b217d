"""Machines that are not placed yet wait here, to be dragged onto the floor."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QRectF
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from cmdesigner.drawing.palette import cell_colours
from cmdesigner.gui.floor.view import MACHINE_TYPE, FloorView
from cmdesigner.gui.theme import scheme
from cmdesigner.gui.widgets import Text, row
from cmdesigner.model.arranging import layout_of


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
        self.list.setFixedHeight(self.fontMetrics().height() + 32)
        self.list.setToolTip("Drag a machine onto the floor, or double-click it. Optimise places them all.")
        self.list.itemDoubleClicked.connect(self._place)
        self.setLayout(row(Text("Not placed", "faint"), (self.list, 1), margin=4))
        view.document.plant_changed.connect(self._refill)
        self._refill()

    def _place(self, item: QListWidgetItem) -> None:
        self._view.place(item.text(), self._view.viewport.on_floor(QRectF(self._view.rect()).center()))

    def _refill(self) -> None:
        plant = self._view.document.plant
        placed, hues = layout_of(plant).machines, cell_colours(plant)
        self.list.clear()
        for machine in plant.machines:
            if machine.name not in placed:
                QListWidgetItem(machine.name, self.list).setBackground(
                    QColor(scheme().machine_fill(hues[machine.cell]))
                )
        self.setVisible(self.list.count() > 0)
