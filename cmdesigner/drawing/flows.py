"""Arrows on the floor, as wide as their trips."""

import heapq
import itertools
import math
from collections.abc import Collection, Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from cmdesigner.drawing.palette import Scheme
from cmdesigner.drawing.strokes import CENTRE, arrow, colour, leaving, rectangle, write
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.geometry import port
from cmdesigner.model.plant import Plant

Move = tuple[str, str]
MOST_SHOWN = 80
_MOST_IN_FOCUS = 200
_ROUTES_TRACED = 12


def heaviest(plant: Plant, count: int = MOST_SHOWN) -> list[Move]:
    return heapq.nlargest(count, plant.trips, key=plant.trips.__getitem__)


def widest_arrow(machines: Iterable[QRectF]) -> float:
    sizes = sorted(min(rect.width(), rect.height()) for rect in machines)
    return min(max(sizes[len(sizes) // 2] / 6, 2.5), 8) if sizes else 6


def paint_flows(
    painter: QPainter,
    plant: Plant,
    view: Viewport,
    machines: Mapping[str, QRectF],
    scheme: Scheme,
    focus: Collection[str],
) -> None:
    trips, shown, focus = plant.trips, heaviest(plant), set(focus)
    if not shown:
        return
    touching = [move for move in trips if not focus.isdisjoint(move)] if focus else []
    in_focus = heapq.nlargest(_MOST_IN_FOCUS, touching, key=trips.__getitem__)
    arrows, widest = _Arrows(painter, plant, view, machines), widest_arrow(machines.values())
    plain = colour(scheme.flow, 0.12 if in_focus else 0.4 if len(shown) < 40 else 0.3)
    for moves, ink in ((shown, plain), (in_focus, colour(scheme.accent, 0.85))):
        for move in reversed(moves):
            arrows.draw(move, max(widest * trips[move] / trips[shown[0]], 0.9), ink)


def paint_routes(
    painter: QPainter,
    plant: Plant,
    view: Viewport,
    machines: Mapping[str, QRectF],
    scheme: Scheme,
    parts: Collection[str],
) -> None:
    """The steps of a single route are numbered."""
    arrows = _Arrows(painter, plant, view, machines)
    for part in itertools.islice((part for part in plant.parts if part.name in parts) if parts else (), _ROUTES_TRACED):
        moves = [(a, b) for a, b in itertools.pairwise(part.route[:200]) if a != b]
        middles = [arrows.draw(move, 3.5, colour(scheme.accent, 0.9)) for move in moves]
        for number, middle in enumerate(middles if len(parts) == 1 else (), 1):
            if middle:
                badge = QRectF(middle.x() - 8, middle.y() - 8, 16, 16)
                rectangle(painter, badge, scheme.accent, radius=8)
                write(painter, badge, str(number), 10, scheme.page, CENTRE, bold=True)


class _Arrows:
    def __init__(self, painter: QPainter, plant: Plant, view: Viewport, machines: Mapping[str, QRectF]) -> None:
        self._painter, self._plant, self._view, self._machines = painter, plant, view, machines

    def draw(self, move: Move, width: float, ink: QColor) -> QPointF | None:
        """Returns the middle of the arrow, or None if an end is not placed."""
        source, target = self._end(move[0], "output"), self._end(move[1], "input")
        if source is None or target is None:
            return None
        start, end = leaving(source, target.center()), leaving(target, source.center())
        if move[::-1] in self._plant.trips:
            # Each way keeps to its own side.
            way = end - start
            aside = QPointF(-way.y(), way.x()) * ((width / 2 + 2) / (math.hypot(way.x(), way.y()) or 1))
            start, end = start + aside, end + aside
        arrow(self._painter, start, end, width, ink)
        return (start + end) / 2

    def _end(self, name: str, point: str) -> QRectF | None:
        """What an arrow stops short of: a dock, a port, or the middle of a machine, where its name is."""
        if dock := self._plant.dock_by_name.get(name):
            return QRectF(
                self._view.point(dock.x, dock.y) - QPointF(7, 7), self._view.point(dock.x, dock.y) + QPointF(7, 7)
            )
        if name not in self._machines or not self._plant.layout:
            return None
        offset, rect = getattr(self._plant.machine_by_name[name], point), self._machines[name]
        if offset.x or offset.y:
            at = self._view.point(*port(offset, self._plant.layout.machines[name]))
            return QRectF(at.x() - 4, at.y() - 4, 8, 8)
        return rect.adjusted(rect.width() / 6, rect.height() / 6, -rect.width() / 6, -rect.height() / 6)
