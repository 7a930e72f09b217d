"""The LP of an arrangement written out plainly for SciPy's HiGHS. The compiled kernel is tested against it.

Gaps are the general ones: the sides of obstacles and of named pairs are not part of a graph pair.
Nor are the ways of trips, so a plant with aisles needs a `guide`: a valid layout whose ways and frontages are kept.
"""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Offset
from cmdesigner.model.records.layout import GraphPairs, Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.fixture_rules import fixtures
from cmdesigner.model.rules.geometry import cell_boxes, footprint, machine_boxes, turned
from cmdesigner.model.rules.graph_pairs import edges
from cmdesigner.model.rules.paving import centre_line, paving
from cmdesigner.model.rules.trips import trips_of

# A constant, and the variables that are added to it.
_Sum = tuple[float, list[tuple[Any, ...]]]


class ReferenceProgram:
    def __init__(self, plant: Plant, pairs: GraphPairs, angles: Mapping[str, int], guide: Layout | None = None) -> None:
        self._plant, self._angles, self._guide = plant, angles, guide
        self._columns: dict[tuple[Any, ...], int] = {}
        self._costs: dict[int, float] = {}
        self._entries: list[tuple[int, int, float]] = []
        self._limits: list[float] = []
        for axis in range(2):
            self._add_rules(pairs, axis)
            self._add_costs(axis)
        if guide:
            self._add_aisles(guide)
        rows, columns, values = zip(*self._entries, strict=True)
        self._matrix = coo_array((values, (rows, columns))).tocsr()

    def optimum(self) -> float | None:
        """Handling cost plus closeness, or None if the arrangement does not fit."""
        costs = np.array([self._costs.get(column, 0) for column in range(len(self._columns))])
        result = linprog(costs, A_ub=self._matrix, b_ub=self._limits, bounds=(None, None), method="highs")
        return float(result.fun) if result.success else None

    def _at_least(self, amount: float, *terms: tuple[float, tuple[Any, ...]]) -> None:
        """The sum of coefficient × variable is at least `amount`."""
        for coefficient, variable in terms:
            column = self._columns.setdefault(variable, len(self._columns))
            self._entries.append((len(self._limits), column, -coefficient))
        self._limits.append(-amount)

    def _add_rules(self, pairs: GraphPairs, axis: int) -> None:
        plant, gaps = self._plant, self._plant.clearances
        half = {m.name: footprint(m, self._angles[m.name])[axis] / 2 for m in plant.machines}
        clear = {m.name: m.keep_clear.depths(self._angles[m.name]) for m in plant.machines}
        floor = (plant.floor.length, plant.floor.width)[axis]
        for machine in plant.machines:
            centre, inset = ("centre", machine.name, axis), half[machine.name] + gaps.margin
            self._at_least(inset, (1, centre), (-1, ("low", machine.cell, axis)))
            self._at_least(inset, (1, ("high", machine.cell, axis)), (-1, centre))
            self._at_least(half[machine.name] + clear[machine.name][axis], (1, centre))
            self._at_least(half[machine.name] + clear[machine.name][axis + 2] - floor, (-1, centre))
            for sign in (1, -1) if machine.pinned else ():
                self._at_least(sign * getattr(machine.pinned, "xy"[axis]), (sign, centre))
        for cell, pair in pairs.cells.items():
            self._at_least(0, (1, ("low", cell, axis)))
            self._at_least(-floor, (-1, ("high", cell, axis)))
            for a, b in edges(pair, implied=bool(plant.machines_with_clear_space))[axis]:
                apart = (
                    half[a] + half[b] + max((gaps.machine.x, gaps.machine.y)[axis], clear[a][axis + 2], clear[b][axis])
                )
                self._at_least(apart, (1, ("centre", b, axis)), (-1, ("centre", a, axis)))
        for a, b in edges(pairs.floor)[axis]:
            self._at_least((gaps.cell.x, gaps.cell.y)[axis], (1, ("low", b, axis)), (-1, ("high", a, axis)))

    def _add_aisles(self, guide: Layout) -> None:
        plant, trips = self._plant, trips_of(self._plant, guide)
        machines, cells = machine_boxes(plant, guide), cell_boxes(plant, guide)
        for (cell, box), fixture in itertools.product(cells.items(), fixtures(plant, trips.aisles)):
            for axis in range(2):
                if box[axis] >= fixture.box[axis + 2] - TOLERANCE:
                    self._at_least(fixture.box[axis + 2], (1, ("low", cell, axis)))
                if box[axis + 2] <= fixture.box[axis] + TOLERANCE:
                    self._at_least(-fixture.box[axis], (-1, ("high", cell, axis)))
        for cell, fronted in trips.frontages.items():
            for aisle, (edge, sign) in itertools.product((trips.aisles[n] for n in fronted), enumerate((-1, -1, 1, 1))):
                # Each edge of the cell reaches past the paving's opposite edge, or falls short as far as it may.
                axis, name = edge % 2, max((sign * machines[name][edge], name) for name in plant.cells[cell])[1]
                extent = cells[cell][axis + 2] - cells[cell][axis]
                spaces = cells[cell].spaces(paving(aisle))
                reach = min(aisle.width, extent) if spaces[axis] < spaces[1 - axis] else -aisle.width
                outline = (machines[name][axis + 2] - machines[name][axis]) / 2 + plant.clearances.margin
                self._at_least(sign * paving(aisle)[edge ^ 2] + reach - outline, (sign, ("centre", name, axis)))

    def _add_costs(self, axis: int) -> None:
        plant, trips = self._plant, self._guide and trips_of(self._plant, self._guide)
        for (a, b), weight in plant.weights.items():
            crossing = [trips.aisles[run.aisle] for run in trips.runs((a, b))] if trips else []
            corners: list[_Sum] = [(centre_line(aisle)[axis], []) for aisle in crossing if aisle.axis != axis]
            for ends in itertools.pairwise([self._point(a, "output", axis), *corners, self._point(b, "input", axis)]):
                self._add_distance(*ends, weight)
        for wish in plant.closeness:
            self._add_distance(
                self._point(wish.between[0], "centre", axis), self._point(wish.between[1], "centre", axis), wish.weight
            )

    def _point(self, name: str, point: str, axis: int) -> _Sum:
        if dock := self._plant.dock_by_name.get(name):
            return (dock.x, dock.y)[axis], []
        offset = getattr(self._plant.machine_by_name[name], point, Offset())
        return turned(offset, self._angles[name])[axis], [("centre", name, axis)]

    def _add_distance(self, start: _Sum, end: _Sum, weight: float) -> None:
        distance = ("distance", len(self._costs))
        for way in (1, -1):
            terms = [(-way, centre) for centre in start[1]] + [(way, centre) for centre in end[1]]
            self._at_least(way * (start[0] - end[0]), (1, distance), *terms)
        self._costs[self._columns[distance]] = weight
