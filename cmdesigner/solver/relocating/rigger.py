"""The way to the compiled annealer. Each call has arrays of its own, so threads may share one rigger."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.rules.moves import moved
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.relocating import arrays
from cmdesigner.solver.kernels.relocating.annealing import Limits, Schedule, anneal
from cmdesigner.solver.kernels.relocating.errands import LOOSE
from cmdesigner.solver.relocating import settings
from cmdesigner.solver.relocating.encoding import HallEncoding

# The regions that may wait in the hunt for one free spot. Any more are dropped.
_REGIONS = 1024
# An errand so firm that links only choose between equally near spots.
_NEAREST = 1e4


class Plan(NamedTuple):
    """A floor that the kernels have costed. The objective includes the moves' share of a horizon."""

    spots: np.ndarray
    # Machines without a place, and cells without an aisle.
    faults: int
    objective: float
    moves: int
    spent: float

    def rank(self, limits: Limits) -> tuple[int, int, float, float]:
        """Sorts the best first: any that keeps the rules and the limits before any that does not."""
        overspent = self.spent - limits.budget
        return self.faults, max(self.moves - limits.most, 0), overspent if overspent > TOLERANCE else 0, self.objective

    def keeps(self, limits: Limits) -> bool:
        return not any(self.rank(limits)[:3])


class Rigger:
    def __init__(self, encoding: HallEncoding) -> None:
        self.encoding, self._hall = encoding, encoding.hall
        self.halt = np.zeros(1, np.uint8)
        self.changes = 0

    def limits(self, most: int | None, budget: float | None) -> Limits:
        costs = self._hall.machines["move_cost"]
        most = len(costs) if most is None else min(most, len(costs))
        return Limits(most, math.inf if budget is None else float(budget), float(costs.mean()) or 1.0)

    def adopt(self, layout: Layout, lifted: Sequence[str] = ()) -> Plan:
        """The layout, with the `lifted` machines and any that break rules set down at the nearest free spots."""
        encoding = self.encoding
        lifted = list(dict.fromkeys([*lifted, *self._at_fault(layout, lifted)]))
        lifted += [name for name in encoding.plant.machine_by_name if name not in layout.machines]
        lifted.sort(key=lambda name: not encoding.plant.machine_by_name[name].pinned)
        aimless = [encoding.number[name] for name in lifted if name not in layout.machines]
        return self.set_down(encoding.spots(layout), [encoding.number[name] for name in lifted], aimless)

    def set_down(self, spots: np.ndarray, lifted: list[int], aimless: Collection[int] = ()) -> Plan:
        """Each lifted machine in turn takes the free spot nearest to where `spots` has it or, if aimless, the best."""
        spots, errands = spots.copy(), []
        spots["placed"][lifted] = spots["moved"][lifted] = False
        for number in lifted:
            x, y, turn, *_ = spots[number].tolist()
            if number in aimless or 90 * turn not in self.encoding.machines[number].angles:
                turn = arrays.ANY_TURN
            errands.append((x, y, LOOSE if number in aimless else _NEAREST, 0.0, number, turn))
        return self._run(spots, errands, self.limits(None, None), 0, 1.0, np.random.default_rng(0))

    def anneal(self, start: Plan, limits: Limits, changes: int, heat: float, generator: np.random.Generator) -> Plan:
        return self._run(start.spots, [], limits, changes, heat, generator)

    def _at_fault(self, layout: Layout, lifted: Sequence[str]) -> list[str]:
        """Machines to lift so that the rest break no rule: of those concerned, the ones that have moved if any have."""
        plant, found = self.encoding.plant, list[str]()
        while True:
            places = {name: at for name, at in layout.machines.items() if name not in lifted and name not in found}
            rest = Layout(machines=places, aisles=self.encoding.laid)
            gone = {*moved(plant, rest), *(places.keys() - self.encoding.today.machines.keys())}
            more: list[str] = []
            for broken in violations(plant, rest):
                if broken.rule not in ("not-placed", "size", "frontage", "no-way"):
                    names = broken.names
                    if broken.kind == "cell":
                        names = tuple(name for cell in names for name in plant.cells[cell] if name in places)
                    more += [name for name in names if name in gone] or names
            if not more:
                return found
            found += dict.fromkeys(more)

    def _run(
        self,
        spots: np.ndarray,
        errands: list[tuple],
        limits: Limits,
        changes: int,
        heat: float,
        generator: np.random.Generator,
    ) -> Plan:
        encoding, hall, stride = self.encoding, self._hall, self.encoding.stride
        count = len(hall.machines)
        pulls = 1 + int((hall.machines["end_link"] - hall.machines["first_link"]).max())
        scratch = arrays.Scratch(
            errands=np.zeros(count + 1, arrays.ERRAND),
            pulls=np.zeros(pulls, arrays.PULL),
            targets=np.zeros((3, pulls)),
            barriers=np.zeros((len(hall.cells) + 3 * (count + len(hall.fixtures)) + len(hall.barred), 4)),
            regions=np.zeros(_REGIONS, arrays.REGION),
            marked=np.zeros(len(spots), bool),
            dice=new_dice(generator),
        )
        scratch.errands[: len(errands)] = np.array(errands, arrays.ERRAND)
        heats = heat * stride, min(heat, settings.LAST_HEAT) * stride
        schedule = Schedule(
            changes, *heats, settings.FIRST_PRICE * stride, settings.PRICE_STEP, settings.OVERSTEP, settings.CROWD_HEAT
        )
        floors = encoding.floor(spots), encoding.floor(spots), encoding.floor(spots)
        faults, objective, tried = anneal(
            hall, encoding.roads, floors, scratch, len(errands), limits, schedule, settings.HABITS, self.halt
        )
        self.changes += tried
        best, objective = floors[2].spots, objective + encoding.fixed_cost
        movers = best["moved"][:count]
        return Plan(best, faults, objective, int(movers.sum()), float(hall.machines["move_cost"][movers].sum()))
