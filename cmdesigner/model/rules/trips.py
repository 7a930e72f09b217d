"""The length and the way of a trip. Cost, arrows, charts and reports all ask here."""

import itertools
import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.aisle_network import Run, network_of
from cmdesigner.model.rules.geometry import Box, Point, port
from cmdesigner.model.rules.paving import all_aisles, centre_line, frontages, nearest_aisle

# From one machine or dock to another.
Step = tuple[str, str]


class _Joins(NamedTuple):
    """Every place where the stations' outputs, or their inputs, join an aisle. Those of a station are in a run."""

    firsts: np.ndarray
    aisles: np.ndarray
    along: np.ndarray
    legs: np.ndarray


class _Choice(NamedTuple):
    """The shortest way of each of some trips."""

    lengths: np.ndarray
    # [leaving or arriving, trip] -> join
    joins: np.ndarray
    # Which neighbours of the two joins it passes, as two bits, or _ONE_RUN.
    passes: np.ndarray


_ONE_RUN = 4


class Trips:
    """The trips of one layout. Each array holds a value for each of `steps`, by default the keys of `plant.trips`."""

    def __init__(self, plant: Plant, layout: Layout, steps: Sequence[Step] | None = None) -> None:
        self._plant, self._layout = plant, layout
        self.aisles = all_aisles(plant, layout)
        self.steps = list(plant.trips) if steps is None else steps
        self._ends = plant.trip_ends if steps is None else plant.numbered(steps)
        self._points = [self._ports("output"), self._ports("input")]
        sources, targets = self._ends
        # NaN where an end is not placed. Where the aisles give no way, it is the rectilinear distance.
        self.lengths = np.abs(self._points[0][sources] - self._points[1][targets]).sum(axis=1)
        self.lengths[sources == targets] = 0
        self.has_no_way = np.zeros(len(sources), bool)
        self._routed: dict[int, int] = {}
        if self.aisles:
            self._route()

    @cached_property
    def frontages(self) -> dict[str, dict[int, Box]]:
        return frontages(self._plant, self._layout)

    def runs(self, step: Step) -> list[Run]:
        """Its travel along aisles, in order. None for a trip inside a cell, or one that has no way."""
        if (trip := self._routed.get(self._rows[step])) is None:
            return []
        (leaves, arrives), passes = self._choice.joins[:, trip].tolist(), int(self._choice.passes[trip])
        out, into = self._joins
        start, end = float(out.along[leaves]), float(into.along[arrives])
        if passes == _ONE_RUN:
            return [Run(int(out.aisles[leaves]), start, end)]
        first, last = (leaves, passes // 2), (arrives, passes % 2)
        source = np.searchsorted(self._sources, self._near[0].nodes[first])
        return [
            Run(int(out.aisles[leaves]), start, float(self._near[0].marks[first])),
            *self._network.runs(self._predecessors[source], int(self._near[1].nodes[last])),
            Run(int(into.aisles[arrives]), float(self._near[1].marks[last]), end),
        ]

    def way(self, step: Step) -> list[Point]:
        """The corners of its way from output to input: just those two, unless it goes along aisles."""
        row = self._rows[step]
        start, end = (tuple(points[ends[row]].tolist()) for points, ends in zip(self._points, self._ends, strict=True))
        if not (runs := self.runs(step)):
            return [start, end]
        along = [self._network.point(run.aisle, at) for run in runs for at in (run.start, run.end)]
        elbows = self._elbow(start, along[0], runs[0].aisle), self._elbow(end, along[-1], runs[-1].aisle)
        return [point for point, _ in itertools.groupby([start, elbows[0], *along, elbows[1], end])]

    @cached_property
    def _rows(self) -> dict[Step, int]:
        return {step: row for row, step in enumerate(self.steps)}

    def _elbow(self, point: Point, join: Point, number: int) -> Point:
        """A trip lines up with its join inside the cell, and then heads straight for the aisle."""
        return (point[0], join[1]) if self.aisles[number].axis else (join[0], point[1])

    def _ports(self, kind: str) -> np.ndarray:
        places, nowhere = self._layout.machines, (math.nan, math.nan)
        machines = [
            port(getattr(m, kind), places[m.name]) if m.name in places else nowhere for m in self._plant.machines
        ]
        return np.array([*machines, *((dock.x, dock.y) for dock in self._plant.docks)], float).reshape(-1, 2)

    def _route(self) -> None:
        sources, targets = self._ends
        cells = self._plant.cell_numbers
        rows = np.flatnonzero((cells[sources] != cells[targets]) & ~np.isnan(self.lengths))
        if not len(rows):
            return
        self._network = network_of(self.aisles)
        self._joins = [self._joins_of(points) for points in self._points]
        self._near = [self._network.neighbours(joins.aisles, joins.along) for joins in self._joins]
        self._sources = np.unique(self._near[0].nodes)
        self._between, self._predecessors = self._network.distances(self._sources)
        self._choice = self._shortest(sources[rows], targets[rows])
        found = np.isfinite(self._choice.lengths)
        self.lengths[rows[found]], self.has_no_way[rows] = self._choice.lengths[found], ~found
        self._routed = dict(zip(rows[found].tolist(), np.flatnonzero(found).tolist(), strict=True))

    def _joins_of(self, points: np.ndarray) -> _Joins:
        lines = [centre_line(aisle) for aisle in self.aisles]
        strips = [self.frontages.get(m.cell, {}) for m in self._plant.machines] + [{}] * len(self._plant.docks)
        rows = []
        for station, (point, fronted) in enumerate(zip(points.tolist(), strips, strict=True)):
            if not math.isnan(point[0]):
                joins = [(number, lines[number].nearest(strip.nearest(point))) for number, strip in fronted.items()]
                rows += [(station, number, *at) for number, at in joins or [nearest_aisle(self.aisles, point)]]
        table = np.array(rows)
        (stations, numbers), at = table[:, :2].T.astype(int), table[:, 2:]
        firsts = np.searchsorted(stations, np.arange(len(points) + 1))
        return _Joins(firsts, numbers, self._network.along(numbers, at), np.abs(at - points[stations]).sum(axis=1))

    def _shortest(self, sources: np.ndarray, targets: np.ndarray) -> _Choice:
        """Every join of a trip's source is tried with every join of its target."""
        (out, into), (after, before), network = self._joins, self._near, self._network
        outs, ins = np.diff(out.firsts)[sources], np.diff(into.firsts)[targets]
        trip = np.repeat(np.arange(len(sources)), outs * ins)
        firsts = np.searchsorted(trip, np.arange(len(sources)))
        rank = np.arange(len(trip)) - firsts[trip]
        leaves, arrives = out.firsts[sources][trip] + rank // ins[trip], into.firsts[targets][trip] + rank % ins[trip]
        to_node = network.travel(out.aisles[:, None], out.along[:, None], after.marks)[leaves]
        from_node = network.travel(into.aisles[:, None], before.marks, into.along[:, None])[arrives]
        rows = np.searchsorted(self._sources, after.nodes)[leaves]
        between = self._between[rows[:, :, None], before.nodes[arrives][:, None]]
        by_nodes = (to_node[:, :, None] + between + from_node[:, None]).reshape(-1, _ONE_RUN)
        one_run = network.travel(out.aisles[leaves], out.along[leaves], into.along[arrives])
        ways = np.column_stack([by_nodes, np.where(out.aisles[leaves] == into.aisles[arrives], one_run, np.inf)])
        lengths = ways.min(axis=1) + out.legs[leaves] + into.legs[arrives]
        best = np.lexsort((lengths, trip))[firsts]
        return _Choice(lengths[best], np.stack([leaves[best], arrives[best]]), ways[best].argmin(axis=1))


# Cost, rules and drawing all ask about the same two layouts, the proposal and today's, in each frame of a drag.
_recent: list[tuple[tuple[object, ...], Trips]] = []


def trips_of(plant: Plant, layout: Layout) -> Trips:
    """The trips that the plant's routes and flows make. The result is shared, so it must not be changed."""
    global _recent
    key = layout, plant.machines, plant.parts, plant.flows, plant.docks, plant.obstacles, plant.aisles, plant.clearances
    for known, trips in (recent := _recent):
        if all(a is b for a, b in zip(known, key, strict=True)):
            return trips
    trips = Trips(plant, layout)
    _recent = [(key, trips), *recent[:2]]
    return trips
