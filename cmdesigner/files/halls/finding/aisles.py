"""The aisles on a layer, from centre lines, from painted strips, or from the two lines along their edges."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.finding.solids import closed_shapes
from cmdesigner.files.halls.geometry.areas import SLOPPINESS, gaps_filled, grown, polygons, size_of, thickness, union
from cmdesigner.files.halls.geometry.levelling import segments_of, squared
from cmdesigner.files.halls.geometry.rectangles import edges_of
from cmdesigner.files.halls.strokes import Label, Stroke
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.geometry import Box, Point

# What is narrower is a line of paint.
NARROWEST_AISLE = 0.5
# A loop that is wider is a centre line around a block, and lines further apart are aisles of their own.
_WIDEST_STRIP = 6.0
_WIDEST_BETWEEN_LINES = 5.0
_MOST_EDGES = 400
_HAIR = 1e-4


@dataclass
class Run:
    """An aisle along x (axis 0) or y, from `start` to `end`, with its centre line at `at` on the other axis."""

    axis: int
    at: float
    start: float
    end: float
    width: float
    # Its ends are those of the paint, and not yet those of its centre line.
    painted: bool = False
    width_assumed: bool = False

    def point(self, along: float) -> Point:
        return (self.at, along) if self.axis else (along, self.at)

    @property
    def line(self) -> LineString:
        return LineString([self.point(self.start), self.point(self.end)])

    @property
    def paving(self) -> BaseGeometry:
        return grown(self.line, self.width / 2)


@dataclass
class Aisles:
    runs: list[Run]
    # Each shape that gives no aisle, with what is wrong with it.
    faults: list[tuple[BaseGeometry, str]]


def find_aisles(strokes: Sequence[Stroke], floor: Box, usual_width: float) -> Aisles:
    faults = [(shapely.Point(each.points[0]), "has no length") for each in strokes if each.size <= SLOPPINESS]
    strokes = [each for each in strokes if each.size > SLOPPINESS]
    wide = [each for each in strokes if each.width >= NARROWEST_AISLE]
    painted, lines = _paint([each for each in strokes if each.width < NARROWEST_AISLE], faults)
    runs = list(_strips(painted))
    paved = union(run.line.buffer(run.width / 2 + SLOPPINESS, cap_style="flat") for run in runs)
    missed = polygons(grown(grown(painted.difference(paved), -NARROWEST_AISLE / 2), NARROWEST_AISLE / 2))
    faults += [(each, "is slanted") for each in missed if size_of(each) > 2 * thickness(each) and each.area > 2]
    beside_paint = grown(painted, NARROWEST_AISLE / 2)
    drawn = [(line, 0.0) for line in lines] + [(each.points, each.width) for each in wide]
    for points, (_, width) in zip(squared([line for line, _ in drawn]), drawn, strict=True):
        for start, end in segments_of([points]):
            line, axis = LineString([start, end]), int(abs(end - start).argmax())
            if (
                not width
                and line.difference(beside_paint).length < NARROWEST_AISLE / 2
                and beside_paint.intersects(line)
            ):
                continue
            if abs(end - start)[1 - axis] > SLOPPINESS:
                faults.append((line, "is slanted"))
            else:
                low, high = sorted((start[axis], end[axis]))
                runs.append(Run(axis, start[1 - axis], low, high, width or usual_width, width_assumed=not width))
    runs = _joined(_merged(runs), floor)
    slants = [shape for shape, why in faults if isinstance(shape, LineString)]
    # The pieces of a curve are one fault.
    faults = [fault for fault in faults if not isinstance(fault[0], LineString)]
    faults += [(line, "is slanted") for line in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(slants)))]
    return Aisles(sorted(runs, key=lambda run: (run.axis, run.at, run.start)), faults)


def names_of(runs: Sequence[Run], labels: Sequence[Label]) -> dict[int, str]:
    """By index. A text at a crossing waits for the others, and then goes to the nearest aisle that has no name."""

    def beside(label: Label) -> list[int]:
        near = [index for index, run in enumerate(runs) if run.line.dwithin(label.at, run.width)]
        return sorted(near, key=lambda index: runs[index].line.distance(label.at))

    names: dict[int, str] = {}
    for text, near in sorted(((label.text, beside(label)) for label in labels), key=lambda pair: len(pair[1])):
        if (nameless := [index for index in near if index not in names]) and text not in map(names.get, near):
            names[nameless[0]] = text
    return names


def _paint(strokes: Sequence[Stroke], faults: list[tuple[BaseGeometry, str]]) -> tuple[BaseGeometry, list[np.ndarray]]:
    """The area that is filled, outlined or between two lines, and all lines that outline no strip by themselves."""
    filled = [each.fill for each in strokes if each.fill is not None and not each.width]
    shapes, loose = closed_shapes([Stroke(each.points) for each in strokes if each.fill is None or each.width])
    loops = [shape for shape in shapes if not grown(shape, -_WIDEST_STRIP / 2 - SLOPPINESS).is_empty]
    strips = [shape for shape in shapes if shape not in loops] + filled
    thin = [strip for strip in strips if grown(strip, -NARROWEST_AISLE / 2 + _HAIR).is_empty]
    loose += [ring for loop in loops for part in polygons(loop) for ring in shapely.get_rings(part)]
    lines = squared([shapely.get_coordinates(line) for line in loose])
    edges = union([*(grown(LineString(line), _HAIR) for line in lines), *thin])
    between = grown(gaps_filled(edges, _WIDEST_BETWEEN_LINES + SLOPPINESS), -NARROWEST_AISLE / 2)
    between = grown(between, NARROWEST_AISLE / 2 - _HAIR * bool(lines))
    painted = union([between, *(strip for strip in strips if strip not in thin)])
    faults += [(each, "has no width") for each in thin if not each.dwithin(painted, SLOPPINESS)]
    return painted, lines


def _strips(area: BaseGeometry) -> Iterator[Run]:
    """The largest rectangles in the area, the wide ones before the narrow, until it is covered."""
    for part in polygons(area):
        rings = squared([shapely.get_coordinates(ring) for ring in shapely.get_rings(part)])
        edges = edges_of(shapely.Polygon(rings[0], rings[1:]))
        spans = np.ptp(edges, axis=1)
        cuts = [np.unique(edges[spans[:, axis] < _HAIR, 0, axis]) for axis in (0, 1)]
        if not any(map(len, cuts)):
            continue
        # A strip may be cut off at a slant.
        cuts = [np.unique(edges[:, :, axis]) if len(cuts[axis]) < 2 else cuts[axis] for axis in (0, 1)]
        if max(map(len, cuts)) > _MOST_EDGES:
            raise InputError("the shapes on the layer of aisles are too intricate to be aisles.")
        x, y = np.meshgrid(*cuts, indexing="ij")
        fields = shapely.box(x[:-1, :-1], y[:-1, :-1], x[1:, 1:], y[1:, 1:])
        inside = shapely.covers(grown(part, SLOPPINESS), fields)
        yield from _covering(inside, cuts, shapely.area(fields))


def _covering(inside: np.ndarray, cuts: list[np.ndarray], areas: np.ndarray) -> Iterator[Run]:
    candidates = []
    for axis, mask in enumerate((inside, inside.T)):
        along, across = cuts[axis], cuts[1 - axis]
        for low in range(len(across) - 1):
            for high in range(low + 1, len(across)):
                changes = np.flatnonzero(np.diff(np.pad(mask[:, low:high].all(axis=1), 1)))
                if not changes.size:
                    break
                width = across[high] - across[low]
                for first, last in changes.reshape(-1, 2):
                    can_widen = any(0 <= row < mask.shape[1] and mask[first:last, row].all() for row in (low - 1, high))
                    length = along[last] - along[first]
                    if not can_widen and NARROWEST_AISLE - _HAIR <= width <= length:
                        candidates.append((length * width**2, axis, first, last, low, high))
    left = inside * areas
    for _, axis, first, last, low, high in sorted(candidates, reverse=True):
        along, across, own = cuts[axis], cuts[1 - axis], (left.T if axis else left)[first:last, low:high]
        width = across[high] - across[low]
        if own.sum() >= width * NARROWEST_AISLE:
            new = np.flatnonzero(own.any(axis=1))
            own[:] = 0
            # What is covered at its ends is another aisle, which it will be joined to.
            start, end = along[first + new[0]], along[first + new[-1] + 1]
            yield Run(axis, (across[low] + across[high]) / 2, start, end, width, painted=True)


def _merged(runs: list[Run]) -> list[Run]:
    """The pieces of one straight aisle as one. A dashed line may be drawn dash by dash."""
    found: list[Run] = []
    for run in sorted(runs, key=lambda run: (run.axis, round(run.at, 3), round(run.width, 3), run.start)):
        last = found[-1] if found else None
        if (
            last
            and last.axis == run.axis
            and max(abs(last.at - run.at), abs(last.width - run.width)) < SLOPPINESS
            and run.start <= last.end + (SLOPPINESS if run.painted else run.width)
        ):
            last.end = max(last.end, run.end)
        else:
            found.append(run)
    return found


def _joined(runs: list[Run], floor: Box) -> list[Run]:
    """An aisle that ends at another, or just short of it or past it, ends on its centre line."""
    reaches = [(run.start, run.end) for run in runs]
    for run, (start, end) in zip(runs, reaches, strict=True):
        met = [
            other
            for other, (low, high) in zip(runs, reaches, strict=True)
            if other.axis != run.axis and low - _reach(run) <= run.at <= high + _reach(run)
        ]
        run.start, run.end = (_end(run, met, floor, tip, way) for tip, way in ((start, -1), (end, 1)))
        if run.end - run.start < SLOPPINESS:
            run.start, run.end = start, end
    links = []
    for a, b in itertools.permutations(runs, 2):
        gap, offset = b.start - a.end, abs(a.at - b.at)
        onward = a.axis == b.axis and a.start < b.start and -SLOPPINESS <= gap <= (a.width + b.width) / 2 + SLOPPINESS
        if onward and offset < (a.width + b.width) / 2:
            # The narrower one runs on into the wider, and a short link makes up for a step between them.
            a.end = b.start = b.start if a.width < b.width else a.end
            if offset > SLOPPINESS:
                links.append(Run(1 - a.axis, a.end, min(a.at, b.at), max(a.at, b.at), min(a.width, b.width)))
            else:
                b.at = a.at
    return runs + links


def _reach(run: Run) -> float:
    """How far from its centre line another aisle may end, and still meet it."""
    return run.width / 2 + NARROWEST_AISLE


def _end(run: Run, crossing: list[Run], floor: Box, tip: float, way: int) -> float:
    near = [other for other in crossing if abs(other.at - tip) <= _reach(other)]
    if near:
        return min(near, key=lambda other: abs(other.at - tip)).at
    at_wall = min(abs(tip - wall) for wall in floor[run.axis :: 2]) <= SLOPPINESS
    # Paving reaches half its width past the end of its centre line.
    return tip - way * run.width / 2 if run.painted and not at_wall else tip
