"""The plant: everything that a user enters, with its layouts."""

import itertools
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from cmdesigner.model.records.contents import Contents
from cmdesigner.model.records.items import (
    Dock,
    Gap,
    Machine,
)
from cmdesigner.model.records.layout import Kind, Layout
from cmdesigner.model.records.names import Names
from cmdesigner.model.records.references import respelt_fields, respelt_layout


class Plant(Contents):
    """Immutable, and always consistent: every name in it refers to something, and is spelt one way."""

    @model_validator(mode="after")
    def _spell_names_one_way(self) -> Self:
        self.__dict__.update(respelt_fields(self))
        return self

    def __eq__(self, other: object) -> bool:
        """By its fields alone, whatever has been cached."""
        return isinstance(other, Plant) and self.fields() == other.fields()

    def with_layout(self, layout: Layout | None) -> Self:
        """Like `replace(layout=...)`, but fast enough for every frame of a drag."""
        layout = layout and respelt_layout(layout, self.machine_names, "layout")
        # The copy shares the cached properties below, none of which may depend on the layout.
        return self.model_copy(update={"layout": layout})

    def showing(self, layout: Layout) -> Self:
        """The plant with that layout and its grouping, less the gaps and locks of cells that it lacks."""
        if not layout.cells:
            return self.with_layout(layout)
        key = tuple(layout.cells.items())
        if key not in self._regroupings:
            self._regroupings[key] = self._regrouped(layout.cells)
        return self._regroupings[key].with_layout(layout.model_copy(update={"cells": None}))

    @cached_property
    def _regroupings(self) -> dict[tuple[tuple[str, str], ...], Any]:
        return {}

    def _regrouped(self, cell_of: dict[str, str]) -> Self:
        machines = [machine.replace(cell=cell_of.get(machine.name, machine.cell)) for machine in self.machines]
        cells = Names("cell", (machine.cell for machine in machines))
        gaps = [pair for pair in self.clearances.cell_pairs if all(map(cells.find, pair.between))]
        locks = [lock for lock in self.locks if lock.kind == "machine" or (cells.find(lock.a) and cells.find(lock.b))]
        clearances = self.clearances.replace(cell_pairs=gaps)
        return self.replace(machines=machines, clearances=clearances, locks=locks, cell_colours=self.colour_numbers)

    @cached_property
    def machine_names(self) -> Names:
        return Names("machine", self.machine_by_name)

    @cached_property
    def cell_names(self) -> Names:
        return Names("cell", self.cells)

    @cached_property
    def machine_by_name(self) -> dict[str, Machine]:
        return {machine.name: machine for machine in self.machines}

    @cached_property
    def machines_with_clear_space(self) -> list[Machine]:
        return [machine for machine in self.machines if machine.keep_clear]

    @cached_property
    def dock_by_name(self) -> dict[str, Dock]:
        return {dock.name: dock for dock in self.docks}

    @cached_property
    def cells(self) -> dict[str, tuple[str, ...]]:
        """Each cell's machines, in the order of the machine table."""
        members = defaultdict(list)
        for machine in self.machines:
            members[machine.cell].append(machine.name)
        return {cell: tuple(names) for cell, names in members.items()}

    @cached_property
    def colour_numbers(self) -> dict[str, int]:
        """Each cell's place in the palette: its entry in `cell_colours`, else the first that is free."""
        kept = {cell: number for cell, number in self.cell_colours.items() if cell in self.cells}
        taken = set(kept.values())
        free = (number for number in itertools.count() if number not in taken)
        return {cell: kept[cell] if cell in kept else next(free) for cell in self.cells}

    @cached_property
    def trips(self) -> dict[tuple[str, str], float]:
        """Trips from one machine or dock to another, from routes and direct flows together."""
        total: defaultdict[tuple[str, str], float] = defaultdict(float)
        for part in self.parts:
            trips = part.trips
            for move in itertools.pairwise(part.route):
                total[move] += trips
        for flow in self.flows:
            total[flow.source, flow.target] += flow.trips
        return {(a, b): trips for (a, b), trips in total.items() if a != b and trips > 0}

    @cached_property
    def heaviest_first(self) -> list[tuple[str, str]]:
        """The keys of `trips`."""
        return sorted(self.trips, key=self.trips.__getitem__, reverse=True)

    @cached_property
    def weights(self) -> dict[tuple[str, str], float]:
        """Handling cost for each length unit between one machine or dock and another."""
        return {move: trips * self.rate(*move) for move, trips in self.trips.items()}

    @cached_property
    def trip_ends(self) -> np.ndarray:
        """The keys of `trips`, numbered."""
        return self.numbered(self.trips)

    @cached_property
    def trip_weights(self) -> np.ndarray:
        return np.array(list(self.weights.values()), float)

    @cached_property
    def cell_numbers(self) -> np.ndarray:
        """For each numbered machine, the number of its cell. Each dock has a number of its own."""
        number = {cell: index for index, cell in enumerate(self.cells)}
        return np.array([*(number[m.cell] for m in self.machines), *range(-len(self.docks), 0)], int)

    def numbered(self, steps: Iterable[tuple[str, str]]) -> np.ndarray:
        """[source or target, step]. Machines are numbered first, and then docks."""
        number = {name: index for index, name in enumerate([*self.machine_by_name, *self.dock_by_name])}
        return np.array([(number[a], number[b]) for a, b in steps], int).reshape(-1, 2).T

    @property
    def has_aisles(self) -> bool:
        """Whether the rules of aisles hold."""
        return bool(self.aisles or self.new_aisles)

    @cached_property
    def pair_gaps(self) -> dict[Kind, dict[frozenset[str], Gap]]:
        """The gaps of named pairs, which replace the general ones."""
        return {
            "machine": {frozenset(p.between): Gap(x=p.x, y=p.y) for p in self.clearances.machine_pairs},
            "cell": {frozenset(p.between): Gap(x=p.x, y=p.y) for p in self.clearances.cell_pairs},
        }

    def share_cell(self, a: str, b: str) -> bool:
        """Whether `a` and `b` are machines of one cell. A dock belongs to none."""
        machines = self.machine_by_name
        return a in machines and b in machines and machines[a].cell == machines[b].cell

    def rate(self, a: str, b: str) -> float:
        return self.handling.intra_cell if self.share_cell(a, b) else self.handling.inter_cell

    def gap(self, kind: Kind, a: str, b: str) -> Gap:
        """The gap that two machines, or two cells, must keep along x or along y."""
        if own := self.pair_gaps[kind].get(frozenset((a, b))):
            return own
        if kind == "cell":
            return self.clearances.cell
        return self.clearances.machine if self.share_cell(a, b) else Gap()


def layout_of(plant: Plant) -> Layout:
    """An empty one if the plant has none."""
    return plant.layout or Layout(machines={})
