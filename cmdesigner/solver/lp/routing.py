"""The ways of an arrangement's trips along its aisles, and the LP that holds while they keep to those ways.

A trip's x runs from its output past each aisle along y that it uses, in turn, to its input, and its y likewise. So its
length is a sum of distances along one axis, and the LP is still two circulations.
"""

import itertools
from functools import cached_property

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.rules.paving import facing, fronting, in_strip
from cmdesigner.model.rules.ways import Ways, joins_of
from cmdesigner.solver.kernels.arrays import FRONT, TERM, Arrangement, Problem
from cmdesigner.solver.lp.encoding import WRONG_WAY, Encoding
from cmdesigner.solver.lp.roads import Roads

# In a course, where the trip's own output and input stand among the aisles.
_OUTPUT, _INPUT = -1, -2


def frontage_misses(roads: Roads, cells: np.ndarray, blockers: np.ndarray) -> np.ndarray:
    """[cell, aisle]: how far the cell would have to move to front it."""
    strips, depths, faces = facing(cells, roads.aisles)
    shared = np.minimum(cells[:, None, 2:], roads.paving[:, 2:]) - np.maximum(cells[:, None, :2], roads.paving[:, :2])
    needed = np.minimum(roads.widths[:, None], (cells[:, 2:] - cells[:, :2])[:, None])
    misses = np.maximum(depths - roads.widths, 0) + np.maximum((needed - shared).min(axis=2), 0)
    set_back = faces & (depths > TOLERANCE) & (misses < roads.widths)
    # Boxes that overlap a little, as in a sketch, do not count as standing in each other's strips.
    inner = strips[set_back] + np.minimum(roads.widths.min() / 8, depths[set_back] / 4)[:, None] * (1, 1, -1, -1)
    misses[set_back] += in_strip(inner[:, None], blockers).any(axis=1) * (depths + roads.widths)[set_back]
    return misses


class Routing:
    """A cell that fronts no aisle is routed as if it fronted the one that it misses least.

    With `leeway`, by [cell, aisle] and in aisle widths, a cell also counts as fronting what it misses by less than
    that, and, where it is negative, does without a further aisle that it has.
    """

    def __init__(
        self, encoding: Encoding, roads: Roads, arrangement: Arrangement, leeway: np.ndarray | None = None
    ) -> None:
        self._encoding, self.roads, self._arrangement = encoding, roads, arrangement
        problem, self._trips = encoding.problem, encoding.routed_trips
        self._cells = encoding.boxes(arrangement, halos=False)[problem.machines :]
        blockers = np.vstack([self._cells, problem.blocks[problem.machine_blocks :]])
        strips, fronted = fronting(self._cells, roads.aisles, blockers)
        self._unfronted = ~fronted.any(axis=1)
        self.nearest = fronted.argmax(axis=1)
        if leeway is not None or self._unfronted.any():
            misses = frontage_misses(roads, self._cells, blockers)
            self.nearest = (misses + ~fronted * TOLERANCE).argmin(axis=1)
            if leeway is not None:
                fronted = misses <= leeway * roads.widths
            fronted[np.arange(problem.cells), self.nearest] = True
            # The strip to an aisle that is yet to be reached is taken to run all along it.
            strips = np.broadcast_to(roads.paving, strips.shape)
        self._points = [encoding.points(arrangement, points) for points in (self._trips.outputs, self._trips.inputs)]
        out, into = (joins_of(roads.network, at, self._trips.cells, strips, fronted) for at in self._points)
        self._ways = Ways(roads.network, out, into, self._trips.sources, self._trips.targets)
        self._has_way = np.isfinite(self._ways.lengths)

    @property
    def value(self) -> float:
        """The objective, in the LP's units."""
        routed = self._trips.weights[self._has_way] @ self._ways.lengths[self._has_way]
        return self._encoding.straight_value(self._arrangement) + float(routed)

    @property
    def shortfall(self) -> float:
        """Roughly the length by which it breaks rules that the LP cannot see, since they change with its aisles."""
        driveways = self.roads.driveways[:, None]
        depths = np.minimum(self._cells[:, 2:] - driveways[..., :2], driveways[..., 2:] - self._cells[:, :2]).min(
            axis=2
        )
        faults = np.count_nonzero(self._unfronted) + np.count_nonzero(~self._has_way)
        return float(depths[depths > TOLERANCE / 2].sum() + faults * self.roads.widths.min())

    @cached_property
    def problem(self) -> Problem:
        problem, roads = self._encoding.problem, self.roads
        x, y = (
            np.concatenate([problem.terms[axis], self._flow_terms(axis), roads.rule_terms(axis)], dtype=TERM)
            for axis in range(2)
        )
        cells, numbers = np.nonzero(self._needed_fronts())
        fronts = np.zeros(len(cells), FRONT)
        fronts["cell"], fronts["block"] = cells, len(problem.blocks) + numbers
        fronts["axis"], fronts["width"] = roads.axes[numbers], roads.widths[numbers]
        return problem._replace(
            terms=(x, y),
            blocks=np.vstack([problem.blocks, roads.paving, roads.driveways]),
            block_nodes=np.vstack([problem.block_nodes, roads.edge_nodes, roads.driveway_nodes], dtype=np.int32),
            fronts=fronts,
        )

    def _needed_fronts(self) -> np.ndarray:
        """[cell, aisle]: those that trips use, and one for each cell that they leave without."""
        needed, trips = np.zeros((len(self._cells), len(self.roads.aisles)), bool), self._trips
        for stations, numbers in ((trips.sources, self._ways.first_aisles), (trips.targets, self._ways.last_aisles)):
            used = self._has_way & (trips.cells[stations] >= 0)
            needed[trips.cells[stations[used]], numbers[used]] = True
        idle = np.flatnonzero(~needed.any(axis=1))
        needed[idle, self.nearest[idle]] = True
        return needed

    @cached_property
    def _courses(self) -> tuple[list[list[int]], np.ndarray]:
        """The aisles of each course in order, and each trip's course. A trip with no way passes none."""
        keys = np.where(self._has_way, self._ways.courses(), -1)
        _, examples, course_of = np.unique(keys, return_index=True, return_inverse=True)
        runs = (self._ways.runs(trip) if self._has_way[trip] else [] for trip in examples.tolist())
        return [[number for number, _ in itertools.groupby(run.aisle for run in each)] for each in runs], course_of

    def _legs(self, axis: int) -> np.ndarray:
        """Rows of course, from, to, and the sign that a one-way aisle between the two asks for, or 0."""
        network, axes = self.roads.network, self.roads.axes.tolist()
        signs = np.where(network.one_way, np.sign(network.headings[:, axis]), 0).astype(int).tolist()
        rows = []
        for index, course in enumerate(self._courses[0]):
            last, sign = _OUTPUT, 0
            for number in course:
                if axes[number] == axis:
                    sign = sign or signs[number]
                else:
                    rows.append((index, last, number, sign))
                    last, sign = number, 0
            rows.append((index, last, _INPUT, sign))
        return np.array(rows, int).reshape(-1, 4)

    def _flow_terms(self, axis: int) -> np.ndarray:
        """The ends of a term are *anchors*: each station's output, then each one's input, and then each aisle."""
        trips, roads, legs, course_of = self._trips, self.roads, self._legs(axis), self._courses[1]
        count, stations = np.bincount(legs[:, 0])[course_of], len(trips.cells)
        trip = np.repeat(np.arange(len(count)), count)
        leg = legs[np.searchsorted(legs[:, 0], course_of)[trip] + np.arange(len(trip)) - (count.cumsum() - count)[trip]]
        inputs = trips.targets + stations * (trips.inputs != trips.outputs)[trips.targets]
        a = np.where(leg[:, 1] == _OUTPUT, trips.sources[trip], 2 * stations + leg[:, 1])
        b = np.where(leg[:, 2] == _INPUT, inputs[trip], 2 * stations + leg[:, 2])
        at = np.concatenate([*(points[:, axis] for points in self._points), roads.lines[:, axis]])
        # A point beyond the end of a one-way aisle drives back to it freely.
        sign = np.where(leg[:, 3] * (at[b] - at[a]) >= -TOLERANCE, leg[:, 3], 0)
        a, b = np.where(np.where(sign, sign < 0, a > b), (b, a), (a, b))
        keys, term_of = np.unique((a * len(at) + b) * 2 + (sign != 0), return_inverse=True)
        (a, b), weights = np.divmod(keys // 2, len(at)), np.bincount(term_of, trips.weights[trip], len(keys))
        nodes = np.concatenate([trips.nodes, trips.nodes, roads.nodes])
        points = np.concatenate([trips.outputs, trips.inputs, np.zeros(len(roads.nodes), int)])
        offsets = np.where(nodes < self._encoding.problem.machines, 0, at)
        terms = np.zeros(len(keys), TERM)
        terms["tail"], terms["head"], terms["tail_point"], terms["head_point"] = (
            nodes[a],
            nodes[b],
            points[a],
            points[b],
        )
        terms["gap"], terms["least"] = offsets[a] - offsets[b], -weights
        terms["most"] = weights * np.where(keys % 2, WRONG_WAY, 1)
        return terms[nodes[a] != nodes[b]]
