"""What a layout costs. Machines that are not placed add nothing: see `is_complete`."""

import math

import numpy as np

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Point, distance, port


def is_complete(plant: Plant, layout: Layout | None) -> bool:
    """Whether every machine is placed, so that the cost means something."""
    return plant.machine_by_name.keys() <= (layout.machines.keys() if layout else set())


def centres(plant: Plant, layout: Layout) -> dict[str, Point]:
    """The centre of each dock and placed machine."""
    return {d.name: (d.x, d.y) for d in plant.docks} | {name: (at.x, at.y) for name, at in layout.machines.items()}


def ports(plant: Plant, layout: Layout) -> tuple[dict[str, Point], dict[str, Point]]:
    """Where trips start, and where they end, for each dock and placed machine."""
    docks = {dock.name: (dock.x, dock.y) for dock in plant.docks}
    machines = plant.machine_by_name
    outputs = {name: port(machines[name].output, at) for name, at in layout.machines.items()}
    inputs = {name: port(machines[name].input, at) for name, at in layout.machines.items()}
    return docks | outputs, docks | inputs


def trip_lengths(plant: Plant, layout: Layout) -> np.ndarray:
    """The distance of each move in `plant.trips`, and NaN where an end is not placed."""
    sources, targets, _ = plant.moves
    nowhere, names = (math.nan, math.nan), [*plant.machine_by_name, *plant.dock_by_name]
    outputs, inputs = (
        np.array([at.get(name, nowhere) for name in names]).reshape(-1, 2) for at in ports(plant, layout)
    )
    return np.abs(outputs[sources] - inputs[targets]).sum(axis=1)


def handling_cost(plant: Plant, layout: Layout) -> float:
    return math.fsum(np.nan_to_num(plant.moves[2] * trip_lengths(plant, layout)).tolist())


def closeness_cost(plant: Plant, layout: Layout) -> float:
    at = centres(plant, layout)
    wishes = ((wish.weight, *wish.between) for wish in plant.closeness)
    return math.fsum(weight * distance(at[a], at[b]) for weight, a, b in wishes if a in at and b in at)


def objective(plant: Plant, layout: Layout) -> float:
    """What the search minimises."""
    return handling_cost(plant, layout) + closeness_cost(plant, layout)


def adjacency(plant: Plant, layout: Layout) -> float:
    """The second objective: total distance between machines that share a cell."""
    total = 0.0
    for names in plant.cells.values():
        places = [layout.machines[name] for name in names if name in layout.machines]
        for along in (sorted(p.x for p in places), sorted(p.y for p in places)):
            # Sorted, each value lies above `rank` others and below the rest.
            total += sum(value * (2 * rank + 1 - len(along)) for rank, value in enumerate(along))
    return total
