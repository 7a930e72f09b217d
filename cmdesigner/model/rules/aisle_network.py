"""The aisles as a graph. Its nodes are their ends and the places where their centre lines meet."""

import functools
import itertools
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.rules.geometry import Point
from cmdesigner.model.rules.paving import centre_line


class Run(NamedTuple):
    """Travel along one aisle, between two distances from the aisle's start."""

    aisle: int
    start: float
    end: float


class Neighbours(NamedTuple):
    """For each of some points on aisles: [point, the node before it or the node after it]."""

    nodes: np.ndarray
    # The nodes' distances from the aisle's start.
    marks: np.ndarray


class AisleNetwork:
    def __init__(self, aisles: tuple[Aisle, ...]) -> None:
        # SciPy takes a while to load, which a plant without aisles should not pay.
        from scipy.sparse import coo_array, csgraph

        self._csgraph = csgraph
        self.starts = np.array([(aisle.start.x, aisle.start.y) for aisle in aisles])
        self.lengths = np.array([aisle.length for aisle in aisles])
        self.headings = (np.array([(aisle.end.x, aisle.end.y) for aisle in aisles]) - self.starts) / self.lengths[
            :, None
        ]
        self.one_way = np.array([aisle.one_way for aisle in aisles])
        self.lines = np.array([centre_line(aisle) for aisle in aisles])
        marks, joints = self._marks(self.lines)
        joined = coo_array((np.ones(len(joints)), joints.T), shape=(len(marks),) * 2)
        self.node_count, self.nodes = csgraph.connected_components(joined, directed=False)
        # The marks of each aisle are in a run, which starts at its `firsts`. Each has its node in `nodes`.
        self.marks = marks[:, 1]
        self.firsts = np.searchsorted(marks[:, 0], np.arange(len(aisles) + 1))
        self._runs = self._links(marks)
        ends = np.array(list(self._runs), np.int32).reshape(-1, 2).T
        steps = [abs(run.end - run.start) for run in self._runs.values()]
        self._graph = coo_array((steps, ends), shape=(self.node_count,) * 2).tocsr()

    def along(self, numbers: np.ndarray, points: np.ndarray) -> np.ndarray:
        """How far points on these aisles lie from their starts."""
        return np.abs(points - self.starts[numbers]).sum(axis=-1)

    def point(self, number: int, along: float) -> Point:
        x, y = (self.starts[number] + along * self.headings[number]).tolist()
        return x, y

    def neighbours(self, numbers: np.ndarray, along: np.ndarray) -> Neighbours:
        """A point that lies on a node has that node on both sides."""
        rows = np.zeros((len(numbers), 2), int)
        for number in np.unique(numbers).tolist():
            first, own = self.firsts[number], numbers == number
            marks = self.marks[first : self.firsts[number + 1]]
            before = np.searchsorted(marks, along[own] + TOLERANCE, "right") - 1
            after = np.searchsorted(marks, along[own] - TOLERANCE)
            rows[own] = first + np.clip(np.stack([before, after], axis=1), 0, len(marks) - 1)
        return Neighbours(self.nodes[rows], self.marks[rows])

    def stops(self, number: int) -> Neighbours:
        """The nodes of one aisle, from its start to its end."""
        rows = slice(self.firsts[number], self.firsts[number + 1])
        return Neighbours(self.nodes[rows], self.marks[rows])

    def travel(self, numbers: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The length of runs along aisles; infinite against a one-way."""
        return np.where(self.one_way[numbers] & (end < start - TOLERANCE), np.inf, np.abs(end - start))

    def distances(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """[source, node]: the length of the shortest way, and the node before the last on it."""
        return self._csgraph.dijkstra(self._graph, indices=sources, return_predecessors=True)

    def is_connected(self) -> bool:
        """Whether all aisles hang together, whichever way they may be driven."""
        return bool(self._csgraph.connected_components(self._graph, directed=False)[0] == 1)

    def runs(self, predecessors: np.ndarray, node: int) -> list[Run]:
        """The way to a node, from the source that these predecessors belong to."""
        found = []
        while (previous := int(predecessors[node])) >= 0:
            found.append(self._runs[previous, node])
            node = previous
        return found[::-1]

    def _marks(self, lines: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Sorted rows of aisle and distance along it, and the pairs of rows that are one place."""
        lows, highs = lines[:, :2], lines[:, 2:]
        # [corner, one aisle, another]: the nearest point of the other, and this one's nearest point to that.
        there = np.clip(np.stack([lows, highs])[:, :, None], lows, highs)
        here = np.clip(there, lows[:, None], highs[:, None])
        # Each aisle also meets itself, which marks its two ends.
        corner, one, other = np.nonzero(np.abs(here - there).sum(axis=3) <= 2 * TOLERANCE)
        numbers, points = (
            np.concatenate([one, other]),
            np.concatenate([here[corner, one, other], there[corner, one, other]]),
        )
        marks, rows = np.unique(np.stack([numbers, self.along(numbers, points)], axis=1), axis=0, return_inverse=True)
        doubles = np.flatnonzero((np.diff(marks[:, 0]) == 0) & (np.diff(marks[:, 1]) <= TOLERANCE))
        return marks, np.concatenate([rows.reshape(2, -1).T, np.stack([doubles, doubles + 1], axis=1)])

    def _links(self, marks: np.ndarray) -> dict[tuple[int, int], Run]:
        links = {}
        stops = zip(marks[:, 0].astype(int).tolist(), marks[:, 1].tolist(), self.nodes.tolist(), strict=True)
        for (number, start, a), (next_number, end, b) in itertools.pairwise(stops):
            if number == next_number and a != b:
                links[a, b] = Run(number, start, end)
                if not self.one_way[number]:
                    links[b, a] = Run(number, end, start)
        return links


@functools.lru_cache(maxsize=4)
def network_of(aisles: tuple[Aisle, ...]) -> AisleNetwork:
    """A drag leaves the aisles as they are, so their network is kept."""
    return AisleNetwork(aisles)
