"""The LP of an arrangement written out plainly for SciPy's HiGHS. The compiled kernel is tested against it.

Gaps are the general ones: the sides of obstacles and of named pairs are not part of a graph pair.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from cmdesigner.model.records.items import Offset
from cmdesigner.model.records.layout import GraphPairs
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import footprint, turned
from cmdesigner.model.rules.graph_pairs import edges


class ReferenceProgram:
    def __init__(self, plant: Plant, pairs: GraphPairs, angles: Mapping[str, int]) -> None:
        self._plant, self._angles = plant, angles
        self._columns: dict[tuple[Any, ...], int] = {}
        self._costs: dict[int, float] = {}
        self._entries: list[tuple[int, int, float]] = []
        self._limits: list[float] = []
        for axis in range(2):
            self._add_rules(pairs, axis)
            self._add_costs(axis)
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
        for machine in plant.machines:
            centre, inset = ("centre", machine.name, axis), half[machine.name] + gaps.margin
            self._at_least(inset, (1, centre), (-1, ("low", machine.cell, axis)))
            self._at_least(inset, (1, ("high", machine.cell, axis)), (-1, centre))
            for sign in (1, -1) if machine.pinned else ():
                self._at_least(sign * getattr(machine.pinned, "xy"[axis]), (sign, centre))
        for cell, pair in pairs.cells.items():
            self._at_least(0, (1, ("low", cell, axis)))
            self._at_least(-(plant.floor.length, plant.floor.width)[axis], (-1, ("high", cell, axis)))
            for a, b in edges(pair)[axis]:
                apart = half[a] + half[b] + (gaps.machine.x, gaps.machine.y)[axis]
                self._at_least(apart, (1, ("centre", b, axis)), (-1, ("centre", a, axis)))
        for a, b in edges(pairs.floor)[axis]:
            self._at_least((gaps.cell.x, gaps.cell.y)[axis], (1, ("low", b, axis)), (-1, ("high", a, axis)))

    def _add_costs(self, axis: int) -> None:
        plant = self._plant
        links = [((a, "output"), (b, "input"), weight) for (a, b), weight in plant.weights.items()]
        links += [((wish.between[0], "centre"), (wish.between[1], "centre"), wish.weight) for wish in plant.closeness]
        for number, (start, end, weight) in enumerate(links):
            constant, terms = 0.0, []
            for sign, (name, point) in ((1, start), (-1, end)):
                if dock := plant.dock_by_name.get(name):
                    constant += sign * (dock.x, dock.y)[axis]
                else:
                    offset = getattr(plant.machine_by_name[name], point, Offset())
                    constant += sign * turned(offset, self._angles[name])[axis]
                    terms.append((sign, ("centre", name, axis)))
            distance = ("distance", number, axis)
            for way in (1, -1):
                self._at_least(way * constant, (1, distance), *((-way * sign, centre) for sign, centre in terms))
            self._costs[self._columns[distance]] = weight
