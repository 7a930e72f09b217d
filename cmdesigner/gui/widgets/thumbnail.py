"""A small picture of a layout."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cmdesigner.drawing.floor.painter import FloorPainter, Look
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import check


class Thumbnail(QWidget):
    def __init__(self, plant: Plant | None = None) -> None:
        super().__init__()
        self.setMinimumSize(200, 90)
        self.show_plant(plant)

    def show_plant(self, plant: Plant | None) -> None:
        self._plant, self.report = plant, check(plant) if plant else None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._plant and self.report:
            area = QRectF(self.rect())
            view = Viewport.fitting(extent(self._plant), area.adjusted(8, 8, -8, -8))
            with QPainter(self) as painter:
                FloorPainter(
                    painter, self._plant, self.report, view, area, Look(scheme(), flows=False, names=False)
                ).paint()
