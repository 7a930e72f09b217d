"""Searches for the division of a plant's machines that has the most trips inside cells, or the best efficacy."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from cmdesigner.model.figures.grouping import operations
from cmdesigner.model.records.plant import Plant
from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.partition import Division, Graph, divide
from cmdesigner.solver.partition.limits import Measure, Rules


class Found(NamedTuple):
    # From 0 to 1, or negative if a limit is broken.
    score: float
    cell_count: int
    groups: list[list[str]]


class Divider:
    def __init__(self, plant: Plant, rules: Rules, measure: Measure) -> None:
        self._rules, self._blocks = rules, [*map(list, rules.kept), *rules.blocks]
        node = {name: index for index, block in enumerate(self._blocks) for name in block}
        parts = list(operations(plant).values()) if measure == "efficacy" else []
        weights: defaultdict[tuple[int, int], float] = defaultdict(float)
        for index, stops in enumerate(parts, len(self._blocks)):
            for stop in stops:
                weights[node[stop], index] += 1
        for (a, b), trips in () if parts else plant.trips.items():
            if a in node and b in node and node[a] != node[b]:
                weights[min(node[a], node[b]), max(node[a], node[b])] += trips
        edges = [(*ends, weight) for ends, weight in weights.items()] + [(node[a], node[b], -1) for a, b in rules.apart]
        listed = np.array(sorted(edges + [(b, a, weight) for a, b, weight in edges]), float).reshape(-1, 3)
        self.nodes, self.parts = len(self._blocks) + len(parts), len(parts)
        self.degree = len(listed) / self.nodes
        self.halt = np.zeros(1, np.uint8)
        self._graph = Graph(
            edge_start=np.searchsorted(listed[:, 0], np.arange(self.nodes + 1)).astype(np.int64),
            other=listed[:, 1].astype(np.int64),
            weight=listed[:, 2].copy(),
            size=np.array([*map(len, self._blocks), *[0] * len(parts)], np.int64),
            total=float(sum(weights.values()) or 1),
            kept=len(rules.kept),
            min_size=rules.min_size,
            max_size=rules.max_size,
            has_parts=bool(parts),
        )

    def cell_counts(self) -> list[int]:
        """The numbers of new cells that are worth a try. By flow, cells beyond the least number may stay empty."""
        rules = self._rules
        least = max(rules.min_cells, math.ceil(sum(map(len, rules.blocks)) / rules.max_size))
        if not self.parts:
            return [min(2 * least + 1 + len(rules.apart), rules.max_cells)]
        most = min(rules.max_cells, self.parts - len(rules.kept))
        return np.unique(np.geomspace(least, most, 40).round()).astype(int).tolist() if most >= least else []

    def search(self, new_cells: int, moves: int, generator: np.random.Generator) -> Found:
        graph, kept = self._graph, self._graph.kept
        cells, blocks = kept + new_cells, len(self._rules.blocks)
        start = np.concatenate(
            [
                np.arange(kept),
                kept + generator.permutation(blocks) % new_cells,
                generator.permutation(self.parts) % cells,
            ]
        ).astype(np.int64)
        table, tally = np.zeros((self.nodes, cells)), np.zeros(cells, np.int64)
        required = cells if self.parts else kept + self._rules.min_cells
        now = Division(start.copy(), table, table.astype(np.int32), tally, tally.copy(), np.zeros(3), required)
        heats = np.array([1.0, 0.08]) / graph.total if self.parts else np.array([0.6, 0.02]) / self.nodes
        score = divide(graph, now, start, moves, heats, new_dice(generator), self.halt)
        groups: defaultdict[int, list[str]] = defaultdict(list)
        for block, cell in zip(self._blocks, start.tolist(), strict=False):
            groups[cell] += block
        return Found(score, new_cells, list(groups.values()))
