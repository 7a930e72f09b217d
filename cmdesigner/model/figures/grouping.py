"""How good a division of machines into cells is."""

import itertools
from collections import Counter
from collections.abc import Callable
from functools import cached_property

import numpy as np

from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_number


def operations(plant: Plant) -> dict[str, list[str]]:
    """The machine–part matrix: the machines that each part visits, for the parts that visit any."""
    machines = plant.machine_by_name
    visits = {part.name: [stop for stop in dict.fromkeys(part.route) if stop in machines] for part in plant.parts}
    return {name: stops for name, stops in visits.items() if stops}


class Grouping:
    """The cells of a plant, with the part families that suit them best."""

    def __init__(self, plant: Plant) -> None:
        self.plant, self.operations = plant, operations(plant)
        self.cell_of = {machine.name: machine.cell for machine in plant.machines}

    @cached_property
    def trips_between(self) -> float:
        cell_of, trips = self.cell_of, self.plant.trips
        return sum(
            count for (a, b), count in trips.items() if a in cell_of and cell_of[a] != cell_of.get(b, cell_of[a])
        )

    @property
    def efficacy(self) -> float:
        """Operations inside the diagonal blocks ÷ (all operations + empty places inside the blocks)."""
        return self._best_families[0]

    @property
    def family_of(self) -> dict[str, str]:
        """The cell whose family each part belongs to."""
        return self._best_families[1]

    @cached_property
    def leaving(self) -> dict[str, list[str]]:
        """Each part that leaves its cell, with the machines that it leaves for."""
        away = {p: [m for m in stops if self.cell_of[m] != self.family_of[p]] for p, stops in self.operations.items()}
        return {part: machines for part, machines in away.items() if machines}

    @cached_property
    def bottlenecks(self) -> list[tuple[str, int]]:
        """Machines that parts of other families need, and how many, the most needed first."""
        return Counter(itertools.chain.from_iterable(self.leaving.values())).most_common()

    @cached_property
    def _best_families(self) -> tuple[float, dict[str, str]]:
        """By Dinkelbach's method: for a trial efficacy, the best families are an assignment problem."""
        from scipy.optimize import linear_sum_assignment

        cells = list(self.plant.cells)
        if not self.operations:
            return 0.0, {}
        number, parts = {cell: i for i, cell in enumerate(cells)}, np.arange(len(self.operations))
        inside = np.zeros((len(parts), len(cells)), np.float32)
        for row, stops in enumerate(self.operations.values()):
            for stop in stops:
                inside[row, number[self.cell_of[stop]]] += 1
        empty = np.array([len(names) for names in self.plant.cells.values()]) - inside
        efficacy, best = -1.0, parts
        while True:
            merit = inside - max(efficacy, 0) * empty
            family = merit.argmax(axis=1)
            # Each cell needs a part, and gets the one that loses least by it.
            chosen, their_cells = linear_sum_assignment(merit.max(axis=1, keepdims=True) - merit)
            family[chosen] = their_cells
            found = float(inside[parts, family].sum() / (inside.sum(dtype=float) + empty[parts, family].sum()))
            if found <= efficacy:
                return efficacy, {name: cells[cell] for name, cell in zip(self.operations, best, strict=True)}
            efficacy, best = found, family


def comparison(*groupings: Grouping) -> list[list[str]]:
    """A row for each measure: its name, and its value in each grouping."""
    measures: dict[str, Callable[[Grouping], str]] = {
        "Cells": lambda each: f"{len(each.plant.cells):,}",
        "Largest cell": lambda each: f"{max(map(len, each.plant.cells.values())):,}",
        "Trips between cells": lambda each: format_number(round(each.trips_between, 1)),
        "Grouping efficacy": lambda each: f"{each.efficacy:.4f}",
        "Parts that leave their cell": lambda each: f"{len(each.leaving):,}",
    }
    return [[name, *map(measure, groupings)] for name, measure in measures.items()]
