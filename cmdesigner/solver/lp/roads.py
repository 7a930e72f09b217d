"""The aisles of one arrangement as arrays, and how the laid ones hang from the LP's nodes.

A laid aisle has one node, on the axis across it, which says how far it shifts. An end that lies on another laid aisle
goes with that one. Any other end stays.
"""

from functools import cached_property

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.rules.aisle_network import network_of
from cmdesigner.model.rules.paving import driveways, nearest_aisle
from cmdesigner.solver.kernels.arrays import CENTRE, TERM
from cmdesigner.solver.lp.encoding import Encoding

# Laid aisles side by side keep this many widths between their centre lines, so that no bay closes.
_LEAST_PITCH = 2


class Roads:
    def __init__(self, encoding: Encoding, laid: np.ndarray) -> None:
        self._encoding, self._given = encoding, len(encoding.plant.aisles)
        self.aisles: tuple[Aisle, ...] = encoding.plant.aisles + encoding.laid_aisles(laid)
        self.network = network_of(self.aisles)
        self.lines = self.network.lines
        self.widths, self.axes = np.array([a.width for a in self.aisles]), np.array([a.axis for a in self.aisles])
        self.paving = self.lines + self.widths[:, None] / 2 * (-1, -1, 1, 1)
        self.driveways = np.array(list(driveways(encoding.plant, self.aisles).values())).reshape(-1, 4)
        own = np.arange(len(self.aisles)) - self._given
        self.nodes = np.where(own < 0, encoding.root, encoding.first_aisle_node + own)

    @cached_property
    def edge_nodes(self) -> np.ndarray:
        """[aisle, edge]: the node that each edge of its centre line, and of its paving, goes with."""
        nodes = np.full(self.lines.shape, self._encoding.root)
        for number in range(self._given, len(self.aisles)):
            axis = self.axes[number]
            nodes[number, [1 - axis, 3 - axis]] = self.nodes[number]
            for other in np.flatnonzero(self._touching[number] & (self.axes != axis)):
                for edge in (axis, axis + 2):
                    if abs(self.lines[number, edge] - self.lines[other, axis]) <= TOLERANCE:
                        nodes[number, edge] = self.nodes[other]
        return nodes

    @cached_property
    def driveway_nodes(self) -> np.ndarray:
        """The far end of a driveway goes with its aisle."""
        nodes = np.full(self.driveways.shape, self._encoding.root)
        for row, dock in enumerate(self._encoding.plant.docks):
            number, join = nearest_aisle(self.aisles, (dock.x, dock.y))
            across = 1 - self.axes[number]
            if abs(reach := join[across] - (dock.x, dock.y)[across]) > TOLERANCE:
                nodes[row, across + 2 * (reach > 0)] = self.nodes[number]
        return nodes

    def shifted(self, positions: np.ndarray) -> np.ndarray:
        """The laid centre lines, given every node's position as [axis, node]."""
        return (self.lines + positions[[0, 1, 0, 1], self.edge_nodes])[self._given :]

    def rule_terms(self, axis: int) -> np.ndarray:
        """Laid aisles keep their junctions, their distance from each other, and off walls and blocks."""
        problem, lines, nodes, low, high = self._encoding.problem, self.lines, self.edge_nodes, axis, axis + 2
        # Each says: the position of the second node, less that of the first, is at least this.
        rows: list[tuple[int, int, float, float]] = []
        for a, b in np.argwhere(self._touching).tolist():
            rows.append((nodes[a, low], nodes[b, high], min(lines[a, low] - lines[b, high], 0), np.inf))
        solid, root = self._encoding.solids, self._encoding.root
        for number in range(self._given, len(self.aisles)):
            node, road, width = self.nodes[number], self.paving[number], self.widths[number]
            if self.axes[number] == axis:
                rows.append(
                    (nodes[number, low], nodes[number, high], min(width - self.aisles[number].length, 0), np.inf)
                )
                continue
            beside = solid[_alongside(solid, road, 1 - axis)]
            before = beside[:, low] + beside[:, high] < road[low] + road[high]
            rows.append((root, node, beside[before, high].max(initial=0) - road[low], problem.penalty))
            rows.append(
                (node, root, road[high] - beside[~before, low].min(initial=problem.floor[axis]), problem.penalty)
            )
            for other in np.flatnonzero((self.axes != axis) & _alongside(self.paving, road, 1 - axis)):
                ends, pitch = (node, self.nodes[other]), lines[other, low] - lines[number, low]
                rows.append((*(ends if pitch > 0 else ends[::-1]), min(_LEAST_PITCH * width - abs(pitch), 0), np.inf))
        rules = [(a, b, CENTRE, CENTRE, gap, 0, most) for a, b, gap, most in rows if a != b]
        # The lightest of pulls keeps an aisle from drifting where nothing cares.
        return np.array(rules + [(root, node, CENTRE, CENTRE, 0, -1, 1) for node in self.nodes[self._given :]], TERM)

    @cached_property
    def _touching(self) -> np.ndarray:
        meet = (self.lines[:, None, :2] <= self.lines[:, 2:] + TOLERANCE).all(axis=2)
        return meet & meet.T & ~np.eye(len(meet), dtype=bool)


def _alongside(boxes: np.ndarray, box: np.ndarray, axis: int) -> np.ndarray:
    return (boxes[:, axis] < box[axis + 2] - TOLERANCE) & (boxes[:, axis + 2] > box[axis] + TOLERANCE)
