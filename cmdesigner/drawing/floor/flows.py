"""Arrows on the floor, as wide as their trips. They pass beneath the machines, and only their ends lie on top."""

import itertools
import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import CENTRE, arrow, head_length, leaving, rectangle, write
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import port

Move = tuple[str, str]
MOST_SHOWN = 100
_MOST_IN_FOCUS = 200
_ROUTES_TRACED = 12
_THINNEST = 1.1


class Arrow(NamedTuple):
    start: QPointF
    end: QPointF
    width: float
    ink: QColor
    # Its number as a step of a route.
    step: int | None = None


class Arrows:
    """Works out the arrows between the machines, whose rectangles are in the painter's units."""

    def __init__(self, plant: Plant, view: Viewport, machines: Mapping[str, QRectF], scheme: Scheme) -> None:
        self._plant, self._view, self._machines, self._scheme = plant, view, machines, scheme

    def of_flows(self, focus: Collection[str], machine_size: float, only_focus: bool) -> list[Arrow]:
        """The heaviest, and those of the `focus`. The last is to lie on top."""
        trips, ranked, scheme, focus = self._plant.trips, self._plant.heaviest_first, self._scheme, set(focus)
        in_focus = list(itertools.filterfalse(focus.isdisjoint, ranked))[:_MOST_IN_FOCUS] if focus else []
        shown = [] if only_focus and focus else ranked[:MOST_SHOWN]
        widest, arrows = min(max(machine_size / 5, 2.5), 9), []
        # On a crowded floor they step back, so that the machines can still be read.
        faintest = 0.5 if len(trips) < 2 * MOST_SHOWN else 0.3
        for moves, focused in ((shown, False), (in_focus, True)):
            for move in reversed(moves):
                share = trips[move] / trips[ranked[0]]
                strength = 0.2 if in_focus else round(faintest + 0.35 * share, 1)
                ink = scheme.accent if focused else blend(scheme.flow, scheme.floor, strength)
                arrows.append(self._between(move, max(widest * share, _THINNEST), ink))
        return list(filter(None, arrows))

    def of_routes(self, parts: Collection[str]) -> list[Arrow]:
        """The steps of a single route are numbered."""
        arrows = []
        for part in itertools.islice((part for part in self._plant.parts if part.name in parts), _ROUTES_TRACED):
            moves = ((a, b) for a, b in itertools.pairwise(part.route[:200]) if a != b)
            for step, move in enumerate(moves, 1):
                if found := self._between(move, 3.5, self._scheme.accent):
                    arrows.append(found._replace(step=step) if len(parts) == 1 else found)
        return arrows

    def _between(self, move: Move, width: float, ink: str) -> Arrow | None:
        """None if an end is not placed."""
        source, target = self._end(move[0], "output"), self._end(move[1], "input")
        if source is None or target is None:
            return None
        start, end = leaving(source, target.center()), leaving(target, source.center())
        if move[::-1] in self._plant.trips:
            # Each way keeps to its own side.
            way = end - start
            aside = QPointF(-way.y(), way.x()) * ((width / 2 + 2.5) / (math.hypot(way.x(), way.y()) or 1))
            start, end = start + aside, end + aside
        return Arrow(start, end, width, QColor(ink))

    def _end(self, name: str, point: str) -> QRectF | None:
        """What an arrow stops short of: a dock, a port, or all of a machine but its rim."""
        if dock := self._plant.dock_by_name.get(name):
            at = self._view.point(dock.x, dock.y)
            return QRectF(at.x() - 7, at.y() - 7, 14, 14)
        if name not in self._machines or not self._plant.layout:
            return None
        offset, rect = getattr(self._plant.machine_by_name[name], point), self._machines[name]
        if offset.x or offset.y:
            at = self._view.point(*port(offset, self._plant.layout.machines[name]))
            return QRectF(at.x() - 4, at.y() - 4, 8, 8)
        rim = min(min(rect.width(), rect.height()) / 10, 6)
        return rect.adjusted(rim, rim, -rim, -rim)


def paint_shafts(painter: QPainter, arrows: list[Arrow]) -> None:
    for each in arrows:
        arrow(painter, each.start, each.end, each.width, each.ink)


def paint_ends(painter: QPainter, arrows: list[Arrow]) -> None:
    """A dot where each starts, which tells it from one that only passes, and its head."""
    for start, end, width, ink, _ in arrows:
        length = math.dist(start.toTuple(), end.toTuple())
        tip = min(1.5 * head_length(width) / (length or 1), 1)
        arrow(painter, end + (start - end) * tip, end, width, ink)
        if tip < 1:
            painter.drawEllipse(start, width / 2 + 0.9, width / 2 + 0.9)


def paint_steps(painter: QPainter, arrows: list[Arrow], scheme: Scheme) -> None:
    for each in arrows:
        if each.step:
            way = each.end - each.start
            length = math.hypot(way.x(), way.y()) or 1
            # A badge would hide a short arrow, so it stands beside it.
            middle = each.start + way / 2 + QPointF(-way.y(), way.x()) * (13 / length if length < 45 else 0)
            badge = QRectF(middle.x() - 8, middle.y() - 8, 16, 16)
            rectangle(painter, badge, scheme.accent, radius=8)
            write(painter, badge, str(each.step), 10, scheme.page, CENTRE, bold=True)
