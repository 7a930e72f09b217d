"""The moves from today's floor: an outline where each machine stands now, an arrow, and its number at both ends."""

import math
from collections.abc import Collection, Mapping

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from cmdesigner.drawing.palette import Scheme
from cmdesigner.drawing.strokes import DASHED, badge, bent_arrow, colour, head_length, leaving, pen, rectangle
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.move_order import FEW_MOVES, move_numbers
from cmdesigner.model.figures.savings import moves
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import machine_box

_WIDTH, _PIECES = 1.6, 20
# Of its length. Arrows bow to their right, so that the two of a swap lie apart.
_BOW = 0.25


class MovePainter:
    def __init__(
        self, painter: QPainter, plant: Plant, view: Viewport, machines: Mapping[str, QRectF], scheme: Scheme
    ) -> None:
        self._painter, self._plant, self._machines, self._scheme = painter, plant, machines, scheme
        self._today = {
            move.machine: view.rect(machine_box(plant.machine_by_name[move.machine], move.today))
            for move in moves(plant)
            if move.today
        }
        self._tails: dict[str, QPointF] = {}

    def paint_todays_places(self, focus: Collection[str]) -> None:
        """Of many moves, only those of the `focus` get an arrow."""
        traced = focus if len(self._today) > FEW_MOVES else self._today
        for name, before in self._today.items():
            if name not in traced:
                rectangle(self._painter, before, None, pen(self._scheme.faint, 1, DASHED))
        self.paint_ways(traced)

    def paint_ways(self, names: Collection[str]) -> None:
        painter, ink = self._painter, self._scheme.move
        for name in filter(self._today.__contains__, names):
            rectangle(painter, self._today[name], colour(ink, 0.05), pen(ink, 1.2, DASHED))
            rectangle(painter, self._machines[name], None, pen(ink, 1.6))
            way = _bowed(self._today[name], self._machines[name])
            self._tails[name] = way[0] if way else self._today[name].bottomRight()
            if way:
                bent_arrow(painter, way, _WIDTH, QColor(ink))

    def badges(self, names: Collection[str]) -> list[QRectF]:
        """About where their numbers will be."""
        spots = [*self._tails.values(), *(self._machines[name].topLeft() for name in names)]
        return [QRectF(spot.x() - 9, spot.y() - 9, 18, 18) for spot in spots]

    def paint_numbers(self, names: Collection[str]) -> None:
        """Hollow at today's place, and solid at the new one."""
        scheme = self._scheme
        for name, number in move_numbers(self._plant).items():
            after = self._machines[name]
            size = int(min(max(min(after.width(), after.height()) / 2.5, 7), 10))
            if name in self._tails:
                badge(self._painter, self._tails[name], str(number), scheme.page, scheme.move, size)
            if name in names:
                badge(self._painter, after.topLeft(), str(number), scheme.move, scheme.page, size)


def _bowed(before: QRectF, after: QRectF) -> list[QPointF]:
    """Empty where the two places overlap, and the outline says it all."""
    if before.intersects(after):
        return []
    way = after.center() - before.center()
    pull = before.center() + way / 2 + QPointF(-way.y(), way.x()) * _BOW
    start, end = (leaving(area.adjusted(3, 3, -3, -3), pull) for area in (before, after))
    shares = (piece / _PIECES for piece in range(_PIECES))
    points = (start * (1 - t) ** 2 + pull * 2 * t * (1 - t) + end * t**2 for t in shares)
    # The head needs a straight piece of its own.
    clear = [point for point in points if math.dist(point.toTuple(), end.toTuple()) > 1.5 * head_length(_WIDTH)]
    return [*(clear or [start]), end]
