"""Which single machine would be better off in another cell, measured by re-solving the layout."""

import contextlib
import threading
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from cmdesigner.model.editing.entries import assign_cells
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import handling_cost
from cmdesigner.model.rules.geometry import distance, machine_boxes
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.runs.outcome import Result
from cmdesigner.solver.tweaks.resolving import resolve

_TRIED = 40


class Transfer(NamedTuple):
    machine: str
    cell: str
    saving: float
    # With the machine moved and the layout re-solved.
    plant: Plant


def best_transfers(
    plant: Plant, report: Callable[[float], object] | None = None, stop: threading.Event | None = None
) -> list[Transfer]:
    """The moves that save anything, the best first. The likeliest are tried, and each saving is of one move alone."""
    if not plant.layout or violations(plant, plant.layout):
        raise GeometryError("Moves between cells are judged on a layout that breaks no rule. Optimise first.")
    # What re-solving would save anyway is not to a move's credit.
    before = handling_cost(plant, plant.layout)
    with contextlib.suppress(GeometryError):
        before = min(before, resolve(plant).cost)
    hopes, found = _hopes(plant)[:_TRIED], []
    for done, (machine, cell) in enumerate(hopes):
        if stop and stop.is_set():
            break
        if report:
            report(done / len(hopes))
        if (result := _transferred(plant, machine, cell)) and result.cost < before * (1 - 1e-6):
            found.append(Transfer(machine, cell, before - result.cost, result.plant))
    return sorted(found, key=lambda transfer: -transfer.saving)


def _hopes(plant: Plant) -> list[tuple[str, str]]:
    """Machines with cells that they send to or receive from, by how that traffic compares with their own cell's."""
    machines, traffic = plant.machine_by_name, defaultdict[tuple[str, str], float](float)
    for move, trips in plant.trips.items():
        for one, other in (move, move[::-1]):
            if one in machines and other in machines:
                traffic[one, machines[other].cell] += trips
    away = [(name, cell) for name, cell in traffic if cell != machines[name].cell]
    return sorted(away, key=lambda hope: traffic.get((hope[0], machines[hope[0]].cell), 0) - traffic[hope])


def _transferred(plant: Plant, name: str, cell: str) -> Result | None:
    """The best of a few spots: beside its busiest partner in the new cell, and beside the nearest machine there."""
    assert plant.layout
    moved, own, boxes = (
        assign_cells(plant, {name: cell}),
        plant.layout.machines[name],
        machine_boxes(plant, plant.layout),
    )
    busiest = max(plant.cells[cell], key=lambda m: plant.trips.get((m, name), 0) + plant.trips.get((name, m), 0))
    nearest = min(plant.cells[cell], key=lambda m: distance(boxes[m].centre, (own.x, own.y)))
    results = []
    for box in {boxes[busiest], boxes[nearest]}:
        x, y = box.centre
        for spot in ((box.left, y), (box.right, y), (x, box.bottom), (x, box.top)):
            place = Placement(x=spot[0], y=spot[1], angle=own.angle)
            with contextlib.suppress(GeometryError):
                results.append(resolve(moved.with_layout(plant.layout.moved({name: place}))))
    return min(results, key=lambda result: result.cost, default=None)
