"""Lines that explain a drawing, and stand for nothing solid: door swings, grid lines and hatching."""

import dataclasses
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString

from cmdesigner.files.halls.geometry.areas import LARGEST_COLUMN, SLOPPINESS, THICKEST_WALL, WIDEST_DOOR, pairs
from cmdesigner.files.halls.geometry.levelling import off_level, segments_of, tilt_of
from cmdesigner.files.halls.strokes import Points, Stroke

_NARROWEST_DOOR = 0.5
# Of a door's width: how far its leaf and its hinge may lie from where the swing puts them.
_DOOR_PLAY = 0.12
# A grid line runs on by at least this much past the last line that it crosses.
_OVERRUN = 0.5
_FEWEST_HATCH_LINES = 6
_LEAST_HATCH_SLANT = math.radians(5)


def without_door_swings(strokes: Sequence[Stroke]) -> tuple[list[Stroke], list[Stroke]]:
    """What is left, and the swings. A swing is an arc of a door's width, with a line at its centre: leaf or jamb."""
    tree = shapely.STRtree([stroke.line for stroke in strokes])
    erased: defaultdict[int, set[int]] = defaultdict(set)
    swings = []
    for index, stroke in enumerate(strokes):
        for first, last in stroke.curves:
            arc = stroke.points[first : last + 1]
            if (hinge := _hinge(arc)) is None:
                continue
            radius = math.dist(hinge, arc[0])
            if not tree.query(shapely.Point(hinge), "dwithin", _DOOR_PLAY * radius).size:
                continue
            swings.append(dataclasses.replace(stroke, points=arc, curves=()))
            erased[index].update(range(first, last))
            for end in (arc[0], arc[-1]):
                leaf = LineString([hinge, end]).buffer(_DOOR_PLAY * radius)
                for near in tree.query(leaf, "intersects"):
                    erased[near].update(_pieces_of_leaf(strokes[near], leaf, radius))
    return [part for index, stroke in enumerate(strokes) for part in _without(stroke, erased[index])], swings


def _hinge(arc: Points) -> Points | None:
    """The centre of an arc that a door might sweep."""
    if math.dist(arc[0], arc[-1]) < SLOPPINESS:
        return None
    steps = arc[1:] - arc[0]
    centre = arc[0] + np.linalg.lstsq(2 * steps, (steps**2).sum(axis=1), rcond=None)[0]
    radii = np.hypot(*(arc - centre).T)
    sweep = LineString(arc).length / radii.mean()
    is_round = np.ptp(radii) < _DOOR_PLAY * radii.mean()
    return centre if is_round and _NARROWEST_DOOR <= radii.mean() <= WIDEST_DOOR + SLOPPINESS and sweep < 3.2 else None


def _pieces_of_leaf(stroke: Stroke, leaf: shapely.Polygon, radius: float) -> list[int]:
    within = shapely.contains_xy(leaf, *stroke.points.T)
    lengths = np.hypot(*np.diff(stroke.points, axis=0).T)
    whole_leaf = within.all() and stroke.size > radius / 2
    return np.flatnonzero(within[:-1] & within[1:] & (whole_leaf | (lengths > radius / 2))).tolist()


def _without(stroke: Stroke, pieces: set[int]) -> Iterator[Stroke]:
    if not pieces:
        yield stroke
        return
    for gone, run in itertools.groupby(range(len(stroke.points) - 1), key=pieces.__contains__):
        if not gone:
            kept = list(run)
            yield dataclasses.replace(stroke, points=stroke.points[kept[0] : kept[-1] + 2], curves=(), fill=None)


def is_straight(stroke: Stroke) -> bool:
    return stroke.line.length - math.dist(stroke.points[0], stroke.points[-1]) < 1e-6 * stroke.size


def grid_lines(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Straight lines that are dashed, or that cross others and run on at both ends, into the open or a bubble."""
    long = [s for s in strokes if s.size > 2 * LARGEST_COLUMN and s.fill is None and is_straight(s)]
    others = [s for s in strokes if not (s.is_closed and s.curves and s.size < 2 * LARGEST_COLUMN)]
    met: defaultdict[int, list[LineString]] = defaultdict(list)
    for own, other in pairs([s.line for s in long], [s.line for s in others], "dwithin", SLOPPINESS).T:
        met[own] += [others[other].line] * (others[other] is not long[own])
    found = []
    for index, stroke in enumerate(long):
        tips = shapely.multipoints(stroke.points[[0, -1]])
        crossings = shapely.get_num_geometries(shapely.intersection(stroke.line, met[index])).sum() if met[index] else 0
        if stroke.dashed or (crossings > 1 and shapely.distance(tips, met[index]).min() >= _OVERRUN - SLOPPINESS):
            found.append(stroke)
    return found


def hatching(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Many parallel lines, close and evenly spaced, which slant to the rest."""
    by_angle = defaultdict(list)
    for stroke in strokes:
        if len(stroke.points) == 2 and stroke.size:
            x, y = stroke.points[1] - stroke.points[0]
            by_angle[round(math.degrees(math.atan2(y, x)), 1) % 180].append(stroke)
    families = {angle: _evenly_spaced(lines) for angle, lines in by_angle.items()}
    members = {stroke for family in families.values() for stroke in family}
    tilt = tilt_of(segments_of(stroke.points for stroke in strokes if stroke not in members))
    slanting = [angle for angle in families if abs(off_level(math.radians(angle) - tilt)) > _LEAST_HATCH_SLANT]
    return [stroke for angle in slanting for stroke in families[angle]]


def _evenly_spaced(lines: list[Stroke]) -> list[Stroke]:
    """All of them, if enough follow each other at one narrow spacing."""
    x, y = np.diff(max(lines, key=lambda line: line.size).points, axis=0)[0]
    offsets = np.sort([line.points[0] @ (-y, x) / math.hypot(x, y) for line in lines])
    gaps = np.diff(offsets)
    gaps = gaps[gaps > SLOPPINESS]
    even = (abs(np.diff(gaps)) < SLOPPINESS) & (gaps[1:] <= 2 * THICKEST_WALL)
    longest = max((len(list(run)) for is_even, run in itertools.groupby(even) if is_even), default=0)
    return lines if longest + 2 >= _FEWEST_HATCH_LINES else []
