"""The moves from today's floor: an outline where each machine stands now, an arrow, and its number at both ends."""

import math
from collections.abc import Collection, Mapping

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.labels import clearest
from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import DASHED, badge, bent_arrow, colour, head_length, leaving, pen, rectangle
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.move_order import FEW_MOVES, move_numbers
from cmdesigner.model.figures.savings import moves
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import machine_box

_WIDTH, _PIECES, _BADGE = 1.6, 20, 18
# Of its length. Arrows bow to their right, so that the two of a swap lie apart.
_BOW = 0.25
# Of each side of a machine: the rim that its name leaves free.
_RIM = 0.15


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

    @property
    def marked(self) -> list[QRectF]:
        """Today's places and the numbers at the new ones, unless they are too many to keep clear of."""
        return [*self._today.values(), *self.badges(self._today)] if len(self._today) <= FEW_MOVES else []

    def paint_todays_places(self, focus: Collection[str]) -> None:
        """Of many moves, only those of the `focus` get an arrow."""
        traced = focus if len(self._today) > FEW_MOVES else self._today
        for name, before in self._today.items():
            if name not in traced:
                rectangle(self._painter, before, None, pen(self._scheme.faint, 1, DASHED))
        self.paint_ways(traced)

    def paint_ways(self, names: Collection[str], strength: float = 1) -> None:
        painter, ink = self._painter, self._scheme.move
        names = list(filter(self._today.__contains__, names))
        for name in names:
            before, after = self._today[name], self._machines[name]
            rectangle(painter, before, colour(ink, 0.05), pen(ink, 1.2, DASHED, strength))
            rectangle(painter, after, None, pen(ink, 1.6))
            self._tails[name] = self._tail(before, after, self.badges(names) if len(names) <= FEW_MOVES else [])
            # Where the two places overlap, the outline says it all.
            if not before.intersects(after):
                way = _bowed(self._tails[name], after)
                bent_arrow(painter, way, _WIDTH, colour(blend(ink, self._scheme.floor, strength)))

    def _tail(self, before: QRectF, after: QRectF, taken: list[QRectF]) -> QPointF:
        """The point of today's outline that is nearest to the new place, of those where a number hides nothing."""
        xs, ys = (
            (before.left(), before.center().x(), before.right()),
            (before.top(), before.center().y(), before.bottom()),
        )
        spots = [_badge_at(QPointF(x, y)) for x in xs for y in ys]
        spots.sort(key=lambda spot: math.dist(spot.center().toTuple(), after.center().toTuple()))
        near = filter(before.adjusted(-_BADGE, -_BADGE, _BADGE, _BADGE).intersects, self._machines.values())
        return clearest(spots, map(_within_rim, near), taken).center()

    def badges(self, names: Collection[str]) -> list[QRectF]:
        """About where their numbers will be."""
        return [_badge_at(at) for at in (*self._tails.values(), *(_corner_of(self._machines[name]) for name in names))]

    def paint_numbers(self) -> None:
        """Hollow at today's place, and solid at the new one."""
        scheme = self._scheme
        for name, number in move_numbers(self._plant).items():
            after = self._machines[name]
            size = int(min(max(min(after.width(), after.height()) / 2.5, 7), 10))
            if name in self._tails:
                badge(self._painter, self._tails[name], str(number), scheme.page, scheme.move, size)
            badge(self._painter, _corner_of(after), str(number), scheme.move, scheme.page, size)


def _corner_of(machine: QRectF) -> QPointF:
    """Where the number of its move stands."""
    return machine.topLeft() - QPointF(2, 2)


def _badge_at(at: QPointF) -> QRectF:
    return QRectF(at.x() - _BADGE / 2, at.y() - _BADGE / 2, _BADGE, _BADGE)


def _within_rim(machine: QRectF) -> QRectF:
    x, y = _RIM * machine.width(), _RIM * machine.height()
    return machine.adjusted(x, y, -x, -y)


def _bowed(start: QPointF, after: QRectF) -> list[QPointF]:
    way = after.center() - start
    pull = start + way / 2 + QPointF(-way.y(), way.x()) * _BOW
    end = leaving(after, pull)
    shares = (piece / _PIECES for piece in range(_PIECES))
    points = (start * (1 - t) ** 2 + pull * 2 * t * (1 - t) + end * t**2 for t in shares)
    # The head needs a straight piece of its own.
    clear = [point for point in points if math.dist(point.toTuple(), end.toTuple()) > 1.5 * head_length(_WIDTH)]
    return [*(clear or [start]), end]
