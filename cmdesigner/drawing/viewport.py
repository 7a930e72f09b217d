"""Where the floor lies on a page or a screen. The floor's y runs up, and the device's down."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from cmdesigner.drawing.strokes import round_step
from cmdesigner.model.figures.markings import marked_paving
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, Point, cell_boxes
from cmdesigner.model.rules.paving import all_aisles


class Viewport(NamedTuple):
    # Device units for each length unit, and where the floor's origin lies.
    scale: float
    left: float
    bottom: float

    @classmethod
    def fitting(cls, box: Box, area: QRectF) -> "Viewport":
        return cls.centring(box, area, max(min(area.width() / box.length, area.height() / box.width), 1e-12))

    @classmethod
    def centring(cls, box: Box, area: QRectF, scale: float) -> "Viewport":
        x, y = box.centre
        return cls(scale, area.center().x() - x * scale, area.center().y() + y * scale)

    @property
    def ruled_step(self) -> float:
        """The length between the lines of the grid, and between the marks of the rulers."""
        return round_step(48 / self.scale)

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(self.left + x * self.scale, self.bottom - y * self.scale)

    def rect(self, box: Box) -> QRectF:
        scale = self.scale
        return QRectF(
            self.left + box.left * scale, self.bottom - box.top * scale, box.length * scale, box.width * scale
        )

    def on_floor(self, point: QPointF) -> Point:
        return (point.x() - self.left) / self.scale, (self.bottom - point.y()) / self.scale

    def zoomed(self, factor: float, about: QPointF) -> "Viewport":
        x, y = about.x(), about.y()
        return Viewport(self.scale * factor, x + (self.left - x) * factor, y + (self.bottom - y) * factor)

    def panned(self, by: QPointF) -> "Viewport":
        return Viewport(self.scale, self.left + by.x(), self.bottom + by.y())


def floor_box(plant: Plant) -> Box:
    return Box(0, 0, plant.floor.length, plant.floor.width)


def extent(plant: Plant) -> Box:
    """The floor, with any dock, aisle or cell that lies beyond it."""
    docks = [Box(dock.x, dock.y, dock.x, dock.y) for dock in plant.docks]
    aisles = [marked_paving(plant, aisle) for aisle in all_aisles(plant, plant.layout)]
    return Box.enclosing(
        [floor_box(plant), *docks, *aisles, *(cell_boxes(plant, plant.layout).values() if plant.layout else ())]
    )
