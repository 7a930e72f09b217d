"""The shortest ways along aisles, for many trips at once. The search routes by this too."""

from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.rules.aisle_network import AisleNetwork, Run

# A way passes a neighbour of each of its two joins, in one of four ways, or is a single run along one aisle.
_ONE_RUN = 4


class Joins(NamedTuple):
    """Every place where some points join an aisle. Those of one point are in a run, which starts at its `firsts`."""

    firsts: np.ndarray
    aisles: np.ndarray
    along: np.ndarray
    legs: np.ndarray


def joins_of(
    network: AisleNetwork, points: np.ndarray, cells: np.ndarray, strips: np.ndarray, fronted: np.ndarray
) -> Joins:
    """`strips` and `fronted` are by [cell, aisle]. A point whose cell is below 0, or fronts none, joins the nearest."""
    lows, highs = network.lines[:, :2], network.lines[:, 2:]
    joined = np.zeros((len(points), len(lows)), bool)
    joined[cells >= 0] = fronted[cells[cells >= 0]]
    astray = joined.sum(axis=1) == 0
    away = np.abs(np.clip(points[astray, None], lows, highs) - points[astray, None]).sum(axis=2)
    joined[astray, (away <= away.min(axis=1, keepdims=True) + TOLERANCE).argmax(axis=1)] = True
    rows, numbers = np.nonzero(joined)
    at, in_strip = points[rows], ~astray[rows]
    strip = strips[cells[rows[in_strip]], numbers[in_strip]]
    at[in_strip] = np.clip(at[in_strip], strip[:, :2], strip[:, 2:])
    at = np.clip(at, lows[numbers], highs[numbers])
    firsts = np.searchsorted(rows, np.arange(len(points) + 1))
    return Joins(firsts, numbers, network.along(numbers, at), np.abs(at - points[rows]).sum(axis=1))


class Ways:
    """Each trip goes from a point of `out` to a point of `into`. All their joins are tried with each other."""

    def __init__(
        self, network: AisleNetwork, out: Joins, into: Joins, sources: np.ndarray, targets: np.ndarray
    ) -> None:
        self._network, self._out, self._into = network, out, into
        after, before = (network.neighbours(joins.aisles, joins.along) for joins in (out, into))
        starts, rows = np.unique(after.nodes, return_inverse=True)
        between, self._predecessors = network.distances(starts)
        outs, ins = np.diff(out.firsts)[sources], np.diff(into.firsts)[targets]
        trip = np.repeat(np.arange(len(sources)), outs * ins)
        firsts = np.searchsorted(trip, np.arange(len(sources)))
        rank = np.arange(len(trip)) - firsts[trip]
        leaves, arrives = out.firsts[sources][trip] + rank // ins[trip], into.firsts[targets][trip] + rank % ins[trip]
        to_node = network.travel(out.aisles[:, None], out.along[:, None], after.marks)[leaves]
        from_node = network.travel(into.aisles[:, None], before.marks, into.along[:, None])[arrives]
        rows = rows.reshape(-1, 2)
        by_nodes = (
            to_node[:, :, None] + between[rows[leaves][:, :, None], before.nodes[arrives][:, None]] + from_node[:, None]
        )
        one_run = network.travel(out.aisles[leaves], out.along[leaves], into.along[arrives])
        one_run[out.aisles[leaves] != into.aisles[arrives]] = np.inf
        options = np.column_stack([by_nodes.reshape(-1, _ONE_RUN), one_run - TOLERANCE / 10])
        passes = options.argmin(axis=1)
        lengths = np.where(passes == _ONE_RUN, one_run, options.min(axis=1)) + out.legs[leaves] + into.legs[arrives]
        best = np.lexsort((lengths, trip))[firsts]
        # Infinite where there is no way.
        self.lengths: np.ndarray = lengths[best]
        self._leaves, self._arrives, passes = leaves[best], arrives[best], passes[best]
        self.first_aisles, self.last_aisles = out.aisles[self._leaves], into.aisles[self._arrives]
        first, last = (self._leaves, passes // 2 % 2), (self._arrives, passes % 2)
        self._is_one_run, self._marks = passes == _ONE_RUN, (after.marks[first], before.marks[last])
        self._rows, self._last_nodes = rows[first], before.nodes[last]

    def runs(self, trip: int) -> list[Run]:
        first, last = int(self.first_aisles[trip]), int(self.last_aisles[trip])
        start, end = float(self._out.along[self._leaves[trip]]), float(self._into.along[self._arrives[trip]])
        if self._is_one_run[trip]:
            return [Run(first, start, end)]
        return [
            Run(first, start, float(self._marks[0][trip])),
            *self._network.runs(self._predecessors[self._rows[trip]], int(self._last_nodes[trip])),
            Run(last, float(self._marks[1][trip]), end),
        ]

    def courses(self) -> np.ndarray:
        """A number for each trip, which is the same for trips that pass the same aisles and junctions."""
        rows, nodes = self._predecessors.shape
        junctions = np.where(self._is_one_run, rows * nodes, self._rows * nodes + self._last_nodes)
        count = len(self._network.lines)
        return (junctions * count + self.first_aisles) * count + self.last_aisles
