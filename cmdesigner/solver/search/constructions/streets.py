"""Sets the aisles up for jostling."""

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.rules.paving import nearest_aisle
from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.kernels.frontage import FRONTAGE, JOIN, MARK, MOST_FRONTS, NO_AISLE, ROAD, TRIP, Streets
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.roads import Roads
from cmdesigner.solver.lp.routing import frontage_misses


class StreetMaker:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding, trips, count = encoding, encoding.routed_trips, encoding.problem.machines
        own, other = np.concatenate([[trips.sources, trips.targets], [trips.targets, trips.sources]], axis=1)
        weights = np.tile(trips.weights, 2) / encoding.scale / encoding.link_total
        rows = np.argsort(own, kind="stable")[: np.count_nonzero(own < count)]
        self._trips = np.zeros(len(rows), TRIP)
        self._trips["other"], self._trips["outward"], self._trips["weight"] = (
            other[rows],
            rows < len(trips.sources),
            weights[rows],
        )
        self._trip_start = np.searchsorted(own[rows], np.arange(count + 1)).astype(np.int64)
        # For each machine, the weight of its trips along aisles.
        self.pulls = np.bincount(own[rows], weights[rows], count)
        self._all_pulls = np.append(self.pulls, np.bincount(trips.cells[:count], self.pulls)).astype(np.float32)

    def streets(self, roads: Roads, start: Arrangement, first_dock: int) -> Streets:
        network, count, docks = roads.network, self._encoding.problem.machines, self._encoding.docks
        # No way is dearer than any way, and still lets the annealing compare two sketches that lack one.
        no_way = 2 * (network.lengths.sum() + sum(self._encoding.problem.floor))
        between = np.minimum(network.distances(np.arange(network.node_count))[0], no_way).astype(np.float32)
        marks = np.zeros(len(network.marks), MARK)
        marks["along"], marks["node"] = network.marks, network.nodes
        trips = self._trips.copy()
        trips["other"][trips["other"] >= count] += first_dock - count
        joins = np.zeros((first_dock + len(docks), MOST_FRONTS), JOIN)
        joins["aisle"] = NO_AISLE
        joins["aisle"][first_dock:, 0] = [nearest_aisle(roads.aisles, dock)[0] for dock in docks.tolist()]
        return Streets(
            _road_table(roads, no_way),
            marks,
            between,
            trips,
            self._trip_start,
            self._all_pulls,
            joins,
            self._frontages(roads, start),
        )

    def _frontages(self, roads: Roads, start: Arrangement) -> np.ndarray:
        """Each cell goes to the side of the aisle that it misses least. A misfit has it set down there."""
        problem = self._encoding.problem
        cells = self._encoding.boxes(start, halos=False)[problem.machines :]
        misses = frontage_misses(roads, cells, np.vstack([cells, problem.blocks[problem.machine_blocks :]]))
        spaces = np.concatenate(
            [roads.paving[:, :2] - cells[:, None, 2:], cells[:, None, :2] - roads.paving[:, 2:]], axis=2
        )
        # Of the aisles that it fronts, the nearest.
        own = (misses * len(spaces) + np.abs(spaces.max(axis=2))).argmin(axis=1)
        rows, frontages = np.arange(len(cells)), np.zeros(2 * len(cells), FRONTAGE)
        frontages["aisles"][rows, 0], frontages["side"][rows] = own, spaces[rows, own].argmax(axis=1)
        frontages["misfit"][rows] = misses[rows, own] + np.maximum(-spaces[rows, own].max(axis=1), 0) > TOLERANCE
        return frontages


def _road_table(roads: Roads, no_way: float) -> np.ndarray:
    network, table = roads.network, np.zeros(len(roads.aisles), ROAD)
    lows, highs, along = roads.paving[:, :2], roads.paving[:, 2:], (np.arange(len(table)), roads.axes)
    table["middle"], table["half"], table["axis"], table["width"] = (
        (lows + highs) / 2,
        (highs - lows) / 2,
        roads.axes,
        roads.widths,
    )
    table["start"], table["heading"], table["length"] = network.starts[along], network.headings[along], network.lengths
    table["wrong_way"], table["first"], table["end"] = network.one_way * no_way, network.firsts[:-1], network.firsts[1:]
    return table
