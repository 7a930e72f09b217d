"""Arrows on the floor, as wide as their trips. They pass beneath the machines, and only their ends lie on top.

A trip that takes the aisles is part of their traffic, so it gets an arrow only to its aisle and another from it.
One that is selected is traced all the way.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from cmdesigner.drawing.floor.arrow_spacing import keeping_right, sidesteps
from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import arrow, badge, bent_arrow, head_length, leaving, nearest_in
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.aisle_network import network_of
from cmdesigner.model.rules.geometry import Box, Point
from cmdesigner.model.rules.trips import Step, Trips, trips_of

MOST_SHOWN = 100
_MOST_IN_FOCUS = 200
_ROUTES_TRACED, _STEPS_TRACED = 12, 200
# In the painter's units.
_THINNEST, _TRACED, _UNSEEN_MISS, _DOCK, _PORT = 1.1, 3.5, 3, 14, 8


class Arrow(NamedTuple):
    points: Sequence[QPointF]
    width: float
    ink: QColor
    # Its place in a route, counted from 1.
    number: int = 0


class _Course(NamedTuple):
    """What an arrow stops short of at each end, and the corners between."""

    source: QRectF
    target: QRectF
    corners: Sequence[QPointF] = ()


class _Wish(NamedTuple):
    """An arrow that has no lane yet."""

    course: _Course
    width: float
    ink: str
    number: int = 0


class _Leg(NamedTuple):
    """The way from a station to the centre line of an aisle, or back."""

    station: str
    aisle: int
    way: tuple[Point, ...]
    outwards: bool


class Arrows:
    """Works out the arrows between the machines, whose rectangles are in the painter's units."""

    def __init__(self, plant: Plant, view: Viewport, machines: Mapping[str, QRectF], scheme: Scheme) -> None:
        self._plant, self._view, self._machines, self._scheme = plant, view, machines, scheme

    def of_flows(
        self, focus: Collection[str], machine_size: float, most_others: int = MOST_SHOWN, faint: bool = False
    ) -> list[Arrow]:
        """The heaviest, and those of the `focus`. The last is to lie on top."""
        plant, scheme, focus = self._plant, self._scheme, set(focus)
        ranked, trips = plant.heaviest_first, trips_of(plant, layout_of(plant))
        in_focus = list(itertools.filterfalse(focus.isdisjoint, ranked))[:_MOST_IN_FOCUS] if focus else []
        others = list(filter(focus.isdisjoint, ranked[:most_others]))
        widest, most = min(max(machine_size / 5, 2.5), 9), plant.trips[ranked[0]] if ranked else 1
        wishes = [
            _Wish(self._course(trips, step), max(widest * plant.trips[step] / most, 1.5 * _THINNEST), scheme.accent)
            for step in filter(self._is_placed, in_focus)
        ]
        # On a crowded floor they step back, so that the machines can still be read.
        faintest = 0.5 if len(ranked) < 2 * MOST_SHOWN else 0.3
        for course, count in self._off_the_aisles(trips, others):
            share = min(count / most, 1)
            strength = 0.2 if in_focus else 0.28 if faint else round(faintest + 0.35 * share, 1)
            wishes.append(_Wish(course, max(widest * share, _THINNEST), blend(scheme.flow, scheme.floor, strength)))
        lost = itertools.islice(itertools.compress(trips.steps, trips.has_no_way.tolist()), MOST_SHOWN)
        return _in_lanes([*(_Wish(self._course(trips, step), 2, scheme.broken) for step in lost), *wishes])[::-1]

    def of_routes(self, routes: Sequence[Sequence[str]]) -> list[Arrow]:
        """The steps of a single route are numbered."""
        steps = [
            (number, step)
            for route in routes[:_ROUTES_TRACED]
            for number, step in enumerate(itertools.pairwise(stop for stop, _ in itertools.groupby(route)), 1)
            if number <= _STEPS_TRACED and self._is_placed(step)
        ]
        trips = Trips(self._plant, layout_of(self._plant), [step for _, step in steps])
        numbered, scheme = len(routes) == 1 and len(routes[0]) > 2, self._scheme
        wishes = [
            _Wish(self._course(trips, step), _TRACED, scheme.broken if lost else scheme.accent, number * numbered)
            for (number, step), lost in zip(steps, trips.has_no_way, strict=True)
        ]
        return _in_lanes(wishes)

    def _is_placed(self, step: Step) -> bool:
        return all(name in self._machines or name in self._plant.dock_by_name for name in step)

    def _course(self, trips: Trips, step: Step) -> _Course:
        start, *corners, end = (self._view.point(*point) for point in trips.way(step))
        return _Course(self._end(step[0], start), self._end(step[1], end), corners)

    def _off_the_aisles(self, trips: Trips, steps: list[Step]) -> Iterator[tuple[_Course, float]]:
        """Each with its trips. Flows that share a leg share its arrow."""
        legs: defaultdict[_Leg, float] = defaultdict(float)
        lost = set(itertools.compress(trips.steps, trips.has_no_way.tolist()))
        for step in filter(self._is_placed, steps):
            if runs := trips.runs(step):
                way, network = trips.way(step), network_of(trips.aisles)
                joins = network.point(runs[0].aisle, runs[0].start), network.point(runs[-1].aisle, runs[-1].end)
                for end, run, points in ((0, runs[0], way), (1, runs[-1], way[::-1])):
                    leg = _Leg(step[end], run.aisle, tuple(points[: points.index(joins[end]) + 1]), not end)
                    legs[leg] += self._plant.trips[step]
            elif step not in lost:
                yield self._course(trips, step), self._plant.trips[step]
        for (station, aisle, line, outwards), count in sorted(legs.items(), key=lambda leg: -leg[1]):
            width = trips.aisles[aisle].width
            if not (mouth := Box.around(*line[-1], width, width)).holds(line[0]):
                start, *corners, _ = (self._view.point(*point) for point in line)
                ends = self._end(station, start), self._view.rect(mouth)
                yield _Course(*(ends if outwards else ends[::-1]), corners), count

    def _end(self, name: str, at: QPointF) -> QRectF:
        """What an arrow stops short of: a dock, a port, or all of a machine but its rim."""
        rect = self._machines.get(name)
        if rect is not None and (rect.center() - at).manhattanLength() < 0.01:
            rim = min(min(rect.width(), rect.height()) / 10, 6)
            return rect.adjusted(rim, rim, -rim, -rim)
        size = _DOCK if rect is None else _PORT
        return QRectF(at.x() - size / 2, at.y() - size / 2, size, size)


def _in_lanes(wishes: list[_Wish]) -> list[Arrow]:
    """Straight arrows step aside for those before them, and bent ones keep to the right."""
    ways = [_cut_short(wish.course) for wish in wishes]
    bent = [len(way) > 2 for way in ways]
    straight = [row for row in range(len(ways)) if not bent[row]]
    ends = np.array([[point.toTuple() for point in ways[row]] for row in straight]).reshape(-1, 2, 2)
    steps = sidesteps(ends[:, 0], ends[:, 1], np.array([wishes[row].width for row in straight]))
    for row, step in zip(straight, steps, strict=True):
        if step:
            ways[row] = _aside(wishes[row].course, ways[row], step)
    for row, wish in enumerate(wishes):
        if wish.course.corners and bent[row]:
            ways[row] = keeping_right(ways[row], wish.width / 2 + 1.5)
    return [Arrow(way, wish.width, QColor(wish.ink), wish.number) for wish, way in zip(wishes, ways, strict=True)]


def _cut_short(course: _Course) -> list[QPointF]:
    source, target, corners = course
    if corners:
        corners = list(itertools.dropwhile(source.contains, corners))
        corners = list(itertools.dropwhile(target.contains, corners[::-1]))[::-1]
    if not corners:
        return [leaving(source, target.center()), leaving(target, source.center())]
    return [nearest_in(source, corners[0]), *corners, nearest_in(target, corners[-1])]


def _aside(course: _Course, line: list[QPointF], step: float) -> list[QPointF]:
    """Where the lane would miss a machine, the arrow bends towards it."""
    start, end = line
    length = _length(end - start)
    along = (end - start) / length
    aside, bend = QPointF(-along.y(), along.x()) * step, along * min(2 * abs(step), length / 3)
    start, end = start + aside, end + aside
    first, last = nearest_in(course.source, start), nearest_in(course.target, end)
    return [
        *([first, start + bend] if _length(first - start) > _UNSEEN_MISS else [start]),
        *([end - bend, last] if _length(last - end) > _UNSEEN_MISS else [end]),
    ]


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


def paint_numbers(painter: QPainter, arrows: list[Arrow], scheme: Scheme) -> None:
    placed: list[QPointF] = []
    for points, _, ink, number in arrows:
        if not number:
            continue
        start, end = max(itertools.pairwise(points), key=lambda piece: _length(piece[1] - piece[0]))
        way, length = end - start, _length(end - start) or 1
        # A badge would hide a short arrow, so it stands beside it.
        beside = QPointF(-way.y(), way.x()) * (13 / length if length < 45 else 0)
        spots = [start + way * share + beside for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
        placed.append(next((spot for spot in spots if all(_length(spot - each) > 17 for each in placed)), spots[0]))
        badge(painter, placed[-1], str(number), ink.name(), scheme.page)
