"""Arrows on the floor, as wide as their trips. They pass beneath the machines, and only their ends lie on top."""

import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from cmdesigner.drawing.floor.lanes import sidesteps
from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import arrow, badge, bent_arrow, head_length, leaving
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import port

Pair = tuple[str, str]
MOST_SHOWN = 100
_MOST_IN_FOCUS = 200
_ROUTES_TRACED, _STEPS_TRACED = 12, 200
_THINNEST, _UNSEEN_MISS = 1.1, 3


class Arrow(NamedTuple):
    points: Sequence[QPointF]
    width: float
    ink: QColor
    # Its number as a step of a route.
    step: int | None = None


class _Link(NamedTuple):
    """An arrow that has no lane yet, with what it stops short of at each end."""

    source: QRectF
    target: QRectF
    width: float
    ink: str
    step: int | None = None


class Arrows:
    """Works out the arrows between the machines, whose rectangles are in the painter's units."""

    def __init__(self, plant: Plant, view: Viewport, machines: Mapping[str, QRectF], scheme: Scheme) -> None:
        self._plant, self._view, self._machines, self._scheme = plant, view, machines, scheme

    def of_flows(self, focus: Collection[str], machine_size: float, only_focus: bool) -> list[Arrow]:
        """The heaviest, and those of the `focus`. The last is to lie on top."""
        trips, ranked, scheme, focus = self._plant.trips, self._plant.heaviest_first, self._scheme, set(focus)
        in_focus = list(itertools.filterfalse(focus.isdisjoint, ranked))[:_MOST_IN_FOCUS] if focus else []
        others = [] if only_focus and focus else list(filter(focus.isdisjoint, ranked[:MOST_SHOWN]))
        widest, wanted = min(max(machine_size / 5, 2.5), 9), []
        # On a crowded floor they step back, so that the machines can still be read.
        faintest = 0.5 if len(trips) < 2 * MOST_SHOWN else 0.3
        for pairs, focused in ((in_focus, True), (others, False)):
            for pair in pairs:
                share = trips[pair] / trips[ranked[0]]
                strength = 0.2 if in_focus else round(faintest + 0.35 * share, 1)
                ink = scheme.accent if focused else blend(scheme.flow, scheme.floor, strength)
                wanted.append(self._link(pair, max(widest * share, _THINNEST), ink))
        return _in_lanes(list(filter(None, wanted)))[::-1]

    def of_routes(self, parts: Collection[str]) -> list[Arrow]:
        """The steps of a single route are numbered."""
        wanted = []
        for part in itertools.islice((part for part in self._plant.parts if part.name in parts), _ROUTES_TRACED):
            pairs = ((a, b) for a, b in itertools.pairwise(part.route[:_STEPS_TRACED]) if a != b)
            for step, pair in enumerate(pairs, 1):
                if link := self._link(pair, 3.5, self._scheme.accent):
                    wanted.append(link._replace(step=step) if len(parts) == 1 else link)
        return _in_lanes(wanted)

    def _link(self, pair: Pair, width: float, ink: str) -> _Link | None:
        """None if an end is not placed."""
        source, target = self._end(pair[0], "output"), self._end(pair[1], "input")
        return None if source is None or target is None else _Link(source, target, width, ink)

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


def _in_lanes(links: list[_Link]) -> list[Arrow]:
    lines = [(leaving(a, b.center()), leaving(b, a.center())) for a, b, *_ in links]
    ends = np.array([(start.toTuple(), end.toTuple()) for start, end in lines]).reshape(-1, 2, 2)
    steps = sidesteps(ends[:, 0], ends[:, 1], np.array([link.width for link in links]))
    return [
        Arrow(_aside(link, *line, step) if step else line, link.width, QColor(link.ink), link.step)
        for link, line, step in zip(links, lines, steps, strict=True)
    ]


def _aside(link: _Link, start: QPointF, end: QPointF, step: float) -> list[QPointF]:
    """Where the lane would miss a machine, the arrow bends towards it."""
    length = _length(end - start)
    along = (end - start) / length
    aside, bend = QPointF(-along.y(), along.x()) * step, along * min(2 * abs(step), length / 3)
    first, last = _nearest_in(link.source, start + aside), _nearest_in(link.target, end + aside)
    leaves = [start + aside + bend] if _length(first - start - aside) > _UNSEEN_MISS else []
    arrives = [end + aside - bend] if _length(last - end - aside) > _UNSEEN_MISS else []
    return [first if leaves else start + aside, *leaves, *arrives, last if arrives else end + aside]


def _nearest_in(area: QRectF, point: QPointF) -> QPointF:
    return QPointF(min(max(point.x(), area.left()), area.right()), min(max(point.y(), area.top()), area.bottom()))


def _length(way: QPointF) -> float:
    return math.hypot(way.x(), way.y())


def paint_shafts(painter: QPainter, arrows: list[Arrow]) -> None:
    for points, width, ink, _ in arrows:
        bent_arrow(painter, points, width, ink)


def paint_ends(painter: QPainter, arrows: list[Arrow]) -> None:
    """A dot where each starts, which tells it from one that only passes, and its head."""
    for points, width, ink, _ in arrows:
        before, end = points[-2:]
        tip = min(1.5 * head_length(width) / (_length(end - before) or 1), 1)
        arrow(painter, end + (before - end) * tip, end, width, ink)
        if tip < 1:
            painter.drawEllipse(points[0], width / 2 + 0.9, width / 2 + 0.9)


def paint_steps(painter: QPainter, arrows: list[Arrow], scheme: Scheme) -> None:
    for each in arrows:
        if each.step:
            start, end = max(itertools.pairwise(each.points), key=lambda piece: _length(piece[1] - piece[0]))
            way, length = end - start, _length(end - start) or 1
            # A badge would hide a short arrow, so it stands beside it.
            middle = start + way / 2 + QPointF(-way.y(), way.x()) * (13 / length if length < 45 else 0)
            badge(painter, middle, str(each.step), scheme.accent, scheme.page)
