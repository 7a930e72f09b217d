"""Starts for many moves. Which cells change places is settled on a sketch, in which each cell is one machine."""

import math

import numpy as np

from cmdesigner.model.records.items import Machine
from cmdesigner.model.records.layout import Layout, Placement
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import cell_boxes
from cmdesigner.solver.kernels.relocating.annealing import Limits
from cmdesigner.solver.relocating import settings
from cmdesigner.solver.relocating.encoding import HallEncoding
from cmdesigner.solver.relocating.rigger import Plan, Rigger


class WholeCells:
    def __init__(self, rigger: Rigger, today: Plan) -> None:
        self._rigger, self._today = rigger, today
        encoding = rigger.encoding
        self._outlines = cell_boxes(encoding.plant, encoding.layout(today.spots))
        self._sizes = sorted(map(len, encoding.plant.cells.values()))
        # Cells that are one machine each are a sketch already.
        useful = not today.faults and len(self._sizes) > 1 and self._sizes[-1] > 1
        self._sketches = [self._sketch(shrunk) for shrunk in settings.SKETCH_SIZES] if useful else []

    def can_serve(self, limits: Limits) -> bool:
        """Whether the limits allow two cells to change places."""
        return bool(self._sketches) and self._most(limits) >= sum(self._sizes[:2])

    def _most(self, limits: Limits) -> float:
        costs = self._rigger.encoding.hall.machines["move_cost"]
        return min(limits.most, limits.budget / costs.mean() if costs.any() else math.inf)

    def best_start(self, limits: Limits, changes: int, generator: np.random.Generator) -> Plan:
        """Several starts share the changes, since a brief trial already tells the promising ones from the rest."""
        count = max(1, min(settings.SKETCHES_TRIED, changes // settings.SHORTEST_TRIAL))
        starts = (self._start(limits, generator) for _ in range(count))
        tried = (
            self._rigger.anneal(each, limits, changes // count, settings.SKETCH_HEAT, generator) for each in starts
        )
        return min(tried, key=lambda plan: plan.rank(limits))

    def _start(self, limits: Limits, generator: np.random.Generator) -> Plan:
        """Today's floor with some cells elsewhere. Each keeps its inner order, but may be turned or mirrored."""
        sketcher, today = self._sketches[generator.integers(len(self._sketches))]
        encoding = self._rigger.encoding
        budget = sketcher.limits(None, self._most(limits) * generator.uniform(*settings.SKETCH_SHARES))
        changes = generator.integers(*settings.SKETCH_CHANGES) * len(self._outlines)
        sketch = sketcher.anneal(today, budget, int(changes), settings.SKETCH_HEAT, generator).spots
        spots, lifted = self._today.spots.copy(), []
        for cell in generator.permutation(np.flatnonzero(sketch["moved"])):
            name, spot = sketcher.encoding.machines[cell].cell, sketch[cell]
            numbers = np.array([encoding.number[machine] for machine in encoding.plant.cells[name]])
            offsets = np.stack([spots["x"][numbers], spots["y"][numbers]], axis=1) - self._outlines[name].centre
            offsets *= generator.choice([-1, 1], 2)
            if spot["turn"] % 2:
                offsets = offsets[:, ::-1]
                spots["turn"][numbers] = (spots["turn"][numbers] + 1) % 4
            spots["x"][numbers], spots["y"][numbers] = (offsets + np.array([spot["x"], spot["y"]])).T
            lifted += numbers[np.argsort(np.abs(offsets).sum(axis=1))].tolist()
        return self._rigger.set_down(spots, lifted)

    def _sketch(self, shrunk: float) -> tuple[Rigger, Plan]:
        """A cell's move costs as much as it has machines. It is drawn smaller than it is, since it can be reshaped."""
        plant, outlines = self._rigger.encoding.plant, self._outlines
        station = {m.name: f"cell {number}" for m, number in zip(plant.machines, plant.cell_numbers, strict=False)}
        station |= {dock.name: f"dock {number}" for number, dock in enumerate(plant.docks)}
        machines, places = [], {}
        for cell, box in outlines.items():
            members = [plant.machine_by_name[name] for name in plant.cells[cell]]
            name = station[members[0].name]
            places[name] = Placement(x=box.centre[0], y=box.centre[1])
            machines.append(
                Machine(
                    name=name,
                    cell=cell,
                    length=shrunk * box.length,
                    width=shrunk * box.width,
                    rotatable=all(member.rotatable for member in members),
                    pinned=places[name] if any(member.pinned for member in members) else None,
                    move_cost=len(members),
                )
            )
        pulls = [*plant.weights.items(), *((wish.between, wish.weight) for wish in plant.closeness)]
        sketch = Plant.parse(
            {
                "floor": plant.floor,
                "clearances": {"cell": plant.clearances.cell, "cell_pairs": plant.clearances.cell_pairs},
                "machines": machines,
                "docks": [dock.replace(name=station[dock.name]) for dock in plant.docks],
                "obstacles": [obstacle for obstacle in plant.obstacles if obstacle.blocks == "cells"],
                "aisles": plant.aisles + self._rigger.encoding.laid,
                "flows": [{"from": station[a], "to": station[b], "trips": weight} for (a, b), weight in pulls],
                "locks": [lock for lock in plant.locks if lock.kind == "cell"],
                "baseline": (today := Layout(machines=places)),
                "moving": {},
            }
        )
        sketcher = Rigger(HallEncoding(sketch, ()))
        sketcher.halt = self._rigger.halt
        return sketcher, sketcher.adopt(today)
