"""Lines that would close the openings in some walls. Each carries a wall on in its own direction."""

from typing import Any

import numpy as np
import shapely
from shapely import LineString

from cmdesigner.files.halls.geometry.areas import SLOPPINESS, THICKEST_WALL, WIDEST_GATE
from cmdesigner.files.halls.strokes import Points

# A gap up to this wide is a slip of the pen, and no doorway.
_CRACK = 0.35
# A wall that sticks out by less than this has overshot its corner.
_STUB = 0.5
# A line is drawn this far past the one that it must cross.
_OVERSHOOT = 1e-4
# The sine of the angle from which two walls make a corner.
_CORNER = 0.5


class Openings:
    """Each segment has two ends, and an end is *free* where the wall, single or double, stops there."""

    def __init__(self, segments: Points) -> None:
        self._segments = segments
        self._tree = shapely.STRtree(shapely.linestrings(segments))
        both_ways = np.concatenate([segments, segments[:, ::-1]])
        self._ends, steps = both_ways[:, 1], both_ways[:, 1] - both_ways[:, 0]
        self._lengths = np.hypot(*steps.T)
        self._ways = steps / self._lengths[:, None]
        self._extent = float(np.hypot(*np.ptp(self._ends, axis=0))) if len(segments) else 0
        self._free = self._free_ends()

    def cracks(self) -> list[LineString]:
        """Where lines just miss each other."""
        _, which, counts = np.unique(self._ends, axis=0, return_inverse=True, return_counts=True)
        ends = np.flatnonzero((counts[which.ravel()] == 1) | (self._lengths > _CRACK))
        found = list(self._bridges(ends, _CRACK, SLOPPINESS, beyond=_OVERSHOOT).values())
        loose = np.flatnonzero(counts[which.ravel()] == 1)
        points = shapely.points(self._ends[loose])
        at, near = self._tree.query(points, "dwithin", _CRACK)
        other = near != loose[at] % max(len(self._segments), 1)
        links = shapely.shortest_line(points[at[other]], self._tree.geometries[near[other]])
        order = np.argsort(shapely.length(links), kind="stable")
        for end, first in zip(*np.unique(at[other][order], return_index=True), strict=True):
            start, stop = shapely.get_coordinates(links[order[first]])
            length = np.hypot(*(stop - start))
            way = (stop - start) / length if length > _OVERSHOOT / 10 else self._ways[loose[end]]
            found.append(LineString([start, stop + way * _OVERSHOOT]))
        return found

    def doorways(self, widest: float | None = None) -> list[LineString]:
        """From a free end to the next wall, or over any distance to a free end that faces it."""
        return list(self._doorways(widest).values())

    def mouths(self, indoors: Any) -> list[LineString]:
        """From the corners that stand in the open. Each may close a passage, or a mere recess."""
        ahead = self._ends + self._ways * _CRACK
        ends = np.flatnonzero((self._lengths > THICKEST_WALL) & ~shapely.intersects_xy(indoors, *ahead.T))
        return list(self._bridges(ends, self._extent, SLOPPINESS, beyond=_CRACK).values())

    def missing_walls(self, indoors: Any) -> list[LineString]:
        """Between free ends that face nothing: around the corner at which they aim, or else straight across."""
        ahead = self._ends + self._ways * _CRACK
        ends = np.flatnonzero(self._free & ~shapely.intersects_xy(indoors, *ahead.T))
        ends = np.setdiff1d(ends, list(self._doorways(None)))
        found = []
        for end in ends:
            steps = self._ends[ends] - self._ends[end]
            distances = np.hypot(*steps.T)
            if (apart := np.flatnonzero(distances > THICKEST_WALL)).size:
                found.append(self._link(int(end), ends[apart[distances[apart].argmin()]]))
        return found

    def _link(self, a: int, b: int) -> LineString:
        step, turn = self._ends[b] - self._ends[a], _cross(self._ways[a], self._ways[b])
        if abs(turn) > _CORNER:
            onward, back = _cross(step, self._ways[b]) / turn, _cross(step, self._ways[a]) / turn
            if onward > 0 and back > 0:
                return LineString([self._ends[a], self._ends[a] + onward * self._ways[a], self._ends[b]])
        return LineString([self._ends[a], self._ends[b]])

    def _free_ends(self) -> Any:
        """Those around which a horseshoe, a wall's thickness to each side, meets nothing."""
        ahead, aside = self._ways, self._ways[:, ::-1] * (-THICKEST_WALL, THICKEST_WALL)
        corners = (-_STUB * ahead - aside, _CRACK * ahead - aside, _CRACK * ahead + aside, -_STUB * ahead + aside)
        horseshoes = shapely.linestrings(self._ends[:, None] + np.stack(corners, axis=1))
        free = np.ones(len(self._ends), bool)
        free[self._tree.query(horseshoes, "intersects")[0]] = False
        return free

    def _doorways(self, widest: float | None) -> dict[int, LineString]:
        ends, reach = np.flatnonzero(self._free), widest or self._extent
        free = set(map(tuple, self._ends[ends].tolist()))
        exact, rough = (self._bridges(ends, reach, aim, beyond=_CRACK) for aim in (SLOPPINESS, _CRACK))
        found = {}
        for end, near in rough.items():
            # The two sides of a doorway need not be quite in line.
            bridge = exact[end] if end in exact and exact[end].length < near.length + THICKEST_WALL else near
            if bridge.length <= WIDEST_GATE or bridge.coords[-1] in free:
                found[end] = bridge
        return found

    def _bridges(self, ends: Any, reach: float, aim: float, beyond: float) -> dict[int, LineString]:
        """From each end to the first wall that its line crosses, or whose end it passes within `aim`."""
        starts, ways = self._ends[ends], self._ways[ends]
        rays = shapely.linestrings(np.stack([starts + beyond * ways, starts + reach * ways], axis=1))
        ray, wall = self._tree.query(rays, "dwithin", aim)
        corners = self._segments[wall]
        steps, way = corners - starts[ray, None], ways[ray, None]
        along, aside = (steps * way).sum(axis=2), _cross(way, steps)
        crosses = aside[:, 0] * aside[:, 1] < 0
        share = aside[:, 0] / np.where(crosses, aside[:, 0] - aside[:, 1], 1)
        crossing = np.where(crosses, along[:, 0] + share * (along[:, 1] - along[:, 0]), np.inf)
        passed = np.where((abs(aside) <= aim) & ~crosses[:, None], along + abs(aside), np.inf)
        distances = np.column_stack([passed, crossing])
        distances[np.column_stack([along, crossing]) <= beyond] = np.inf
        kind, distance = distances.argmin(axis=1), distances.min(axis=1)
        order = np.argsort(distance, kind="stable")
        found = {}
        for hit in order[np.unique(ray[order], return_index=True)[1]]:
            if distance[hit] <= reach + aim:
                start, onward = starts[ray[hit]], ways[ray[hit]]
                stop = corners[hit, kind[hit]] if kind[hit] < 2 else start + onward * (distance[hit] + _OVERSHOOT)
                found[int(ends[ray[hit]])] = LineString([start, stop])
        return found


def _cross(a: Any, b: Any) -> Any:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
