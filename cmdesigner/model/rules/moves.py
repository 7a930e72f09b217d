"""Which machines have moved from today's floor, what that costs, and the limits on it."""

import math
from collections.abc import Iterator

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Machine
from cmdesigner.model.records.layout import Layout, Placement
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.text.formatting import format_count, format_money


def is_move(today: Placement, proposed: Placement) -> bool:
    return max(abs(proposed.x - today.x), abs(proposed.y - today.y)) > TOLERANCE or proposed.angle != today.angle


def moved(plant: Plant, layout: Layout) -> list[str]:
    """In the order of the machine table. A machine that today's floor lacks is new, and no move."""
    today, places = plant.baseline.machines if plant.baseline else {}, layout.machines
    return [
        name
        for name in plant.machine_by_name
        if name in today and name in places and is_move(today[name], places[name])
    ]


def new_machines(plant: Plant) -> list[str]:
    """Those that today's floor lacks. There are none without such a floor."""
    return [name for name in plant.machine_by_name if plant.baseline and name not in plant.baseline.machines]


def move_cost(plant: Plant, machine: Machine) -> float:
    if machine.move_cost is not None:
        return machine.move_cost
    return plant.moving.cost if plant.moving else 0.0


def moving_cost(plant: Plant, layout: Layout) -> float:
    return math.fsum(move_cost(plant, plant.machine_by_name[name]) for name in moved(plant, layout))


def moving_cost_per_period(plant: Plant, layout: Layout) -> float:
    """What the moves add to the objective: nothing unless they must pay within a horizon."""
    return moving_cost(plant, layout) / plant.moving.horizon if plant.moving and plant.moving.horizon else 0.0


def beyond_limits(plant: Plant, layout: Layout) -> Iterator[Violation]:
    if not (limits := plant.moving):
        return
    if limits.most is not None and (count := len(moved(plant, layout))) > limits.most:
        message = f"{format_count(count, 'machine')} would move, and at most {limits.most:,} may."
        yield Violation("moves", "machine", (), message, limits.most, count)
    if limits.budget is not None and (cost := moving_cost(plant, layout)) > limits.budget + TOLERANCE:
        amounts = (format_money(amount, plant.units) for amount in (cost, limits.budget))
        yield Violation(
            "moves", "machine", (), "The moves cost {}, and the budget is {}.".format(*amounts), limits.budget, cost
        )
