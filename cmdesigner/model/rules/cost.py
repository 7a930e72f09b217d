"""What a layout costs. Machines that are not placed add nothing: see `has_cost`."""

import math

import numpy as np

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Point, distance
from cmdesigner.model.rules.moves import moving_cost_per_period
from cmdesigner.model.rules.trips import trips_of


def is_complete(plant: Plant, layout: Layout | None) -> bool:
    """Whether every machine is placed."""
    return plant.machine_by_name.keys() <= (layout.machines.keys() if layout else set())


def centres(plant: Plant, layout: Layout) -> dict[str, Point]:
    """The centre of each dock and placed machine."""
    return {d.name: (d.x, d.y) for d in plant.docks} | {name: (at.x, at.y) for name, at in layout.machines.items()}


def has_cost(plant: Plant, layout: Layout | None) -> bool:
    """Whether every machine is placed and every flow has a way."""
    return is_complete(plant, layout) and (layout is None or math.isfinite(handling_cost(plant, layout)))


def handling_cost(plant: Plant, layout: Layout) -> float:
    """Infinite if a flow has no way."""
    trips = trips_of(plant, layout)
    if plant.trip_weights[trips.has_no_way].any():
        return math.inf
    return math.fsum(np.nan_to_num(plant.trip_weights * trips.lengths).tolist())


def closeness_cost(plant: Plant, layout: Layout) -> float:
    at = centres(plant, layout)
    wishes = ((wish.weight, *wish.between) for wish in plant.closeness)
    return math.fsum(weight * distance(at[a], at[b]) for weight, a, b in wishes if a in at and b in at)


def objective(plant: Plant, layout: Layout) -> float:
    """What the search minimises."""
    return handling_cost(plant, layout) + closeness_cost(plant, layout) + moving_cost_per_period(plant, layout)


def adjacency(plant: Plant, layout: Layout) -> float:
    """The second objective: total distance between machines that share a cell."""
    total = 0.0
    for names in plant.cells.values():
        places = [layout.machines[name] for name in names if name in layout.machines]
        for along in (sorted(p.x for p in places), sorted(p.y for p in places)):
            # Sorted, each value lies above `rank` others and below the rest.
            total += sum(value * (2 * rank + 1 - len(along)) for rank, value in enumerate(along))
    return total
