"""How many trips pass along each stretch of each aisle."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.aisle_network import Run, network_of
from cmdesigner.model.rules.geometry import Point, distance
from cmdesigner.model.rules.trips import trips_of

# A busy stretch goes on for as long as the traffic stays above this share of its peak.
_AS_BUSY = 0.8
# Of the aisle's width. A shorter peak is only where two ways happen to overlap.
_SHORTEST = 0.5


class Stretch(NamedTuple):
    """A piece of an aisle on which no trip joins or leaves. `forward` counts the trips from `start` to `end`."""

    aisle: Aisle
    start: Point
    end: Point
    forward: float
    backward: float

    @property
    def trips(self) -> float:
        return self.forward + self.backward

    @property
    def length(self) -> float:
        return distance(self.start, self.end)


def traffic(plant: Plant, layout: Layout) -> list[Stretch]:
    """The stretches that carry any trips, aisle by aisle and each from its start to its end."""
    trips = trips_of(plant, layout)
    loads: defaultdict[int, defaultdict[Run, float]] = defaultdict(lambda: defaultdict(float))
    for step, count in plant.trips.items() if trips.aisles else ():
        for run in trips.runs(step):
            loads[run.aisle][run] += count
    found = []
    for number, runs in sorted(loads.items()):
        ends, counts = np.array(list(runs))[:, 1:], np.array(list(runs.values()))
        marks, rows = np.unique(ends, return_inverse=True)
        first, last = np.sort(rows.reshape(-1, 2), axis=1).T
        changes, backwards = np.zeros((len(marks), 2)), (ends[:, 1] < ends[:, 0]).astype(int)
        np.add.at(changes, (first, backwards), counts)
        np.add.at(changes, (last, backwards), -counts)
        # Sums that should cancel leave a trace of rounding.
        passing = changes.cumsum(axis=0)
        passing[passing < counts.sum() * 1e-12] = 0
        points = [network_of(trips.aisles).point(number, mark) for mark in marks.tolist()]
        for row in np.flatnonzero((np.diff(marks) > TOLERANCE) & passing[:-1].any(axis=1)).tolist():
            found.append(Stretch(trips.aisles[number], points[row], points[row + 1], *passing[row].tolist()))
    return found


def busiest(stretches: list[Stretch], count: int) -> list[Stretch]:
    """The peaks of `traffic`, the highest first. Each reaches over its neighbours that are nearly as busy."""
    taken: set[int] = set()
    found: list[Stretch] = []
    for row in sorted(range(len(stretches)), key=lambda row: -stretches[row].trips):
        if row in taken:
            continue
        peak, reach = stretches[row], [row, row]
        for side, stride in enumerate((-1, 1)):
            while 0 <= (other := reach[side] + stride) < len(stretches) and other not in taken:
                low, high = (stretches[each] for each in sorted((reach[side], other)))
                touches = low.aisle is high.aisle and distance(low.end, high.start) <= 2 * TOLERANCE
                if not touches or stretches[other].trips < _AS_BUSY * peak.trips:
                    break
                reach[side] = other
        pieces = stretches[reach[0] : reach[1] + 1]
        if lasting := _lasting_peak(pieces):
            taken.update(range(reach[0], reach[1] + 1))
            found.append(lasting._replace(start=pieces[0].start, end=pieces[-1].end))
    return sorted(found, key=lambda each: -each.trips)[:count]


def _lasting_peak(pieces: list[Stretch]) -> Stretch | None:
    """The busiest piece that, together with those busier still, is long enough to count."""
    length = 0.0
    for piece in sorted(pieces, key=lambda each: -each.trips):
        length += piece.length
        if length >= _SHORTEST * piece.aisle.width:
            return piece
    return None
