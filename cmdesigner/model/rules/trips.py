"""The length and the way of a trip. Cost, arrows, charts and reports all ask here."""

import itertools
import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.aisle_network import Run, network_of
from cmdesigner.model.rules.geometry import Box, Point, port
from cmdesigner.model.rules.paving import all_aisles, frontages
from cmdesigner.model.rules.ways import Ways, joins_of

# From one machine or dock to another.
Step = tuple[str, str]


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
        """Its travel along aisles, in order. Empty for a trip inside a cell, or one that has no way."""
        trip = self._routed.get(self._rows[step])
        return [] if trip is None else self._ways.runs(trip)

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
        strips = np.zeros((len(self._plant.cells), len(self.aisles), 4))
        fronted = np.zeros(strips.shape[:2], bool)
        for cell, name in enumerate(self._plant.cells):
            for number, strip in self.frontages.get(name, {}).items():
                strips[cell, number], fronted[cell, number] = strip, True
        out, into = (joins_of(self._network, np.nan_to_num(at), cells, strips, fronted) for at in self._points)
        self._ways = Ways(self._network, out, into, sources[rows], targets[rows])
        found = np.isfinite(self._ways.lengths)
        self.lengths[rows[found]], self.has_no_way[rows] = self._ways.lengths[found], ~found
        self._routed = dict(zip(rows[found].tolist(), np.flatnonzero(found).tolist(), strict=True))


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
