"""The rules that machines and cells keep among themselves and towards the floor."""

from collections.abc import Collection, Iterator

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Machine
from cmdesigner.model.records.layout import Kind, Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, footprint, nearer_than
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.text.formatting import format_length, format_size

# What a size may lose to the tolerance, at its two ends and in its gap.
SLACK = 3 * TOLERANCE


def fitting_footprints(plant: Plant, machine: Machine) -> set[tuple[float, float]]:
    """The machine's extents at those of its angles at which it fits on the bare floor."""
    spare = SLACK - 2 * plant.clearances.margin
    footprints = (footprint(machine, angle) for angle in machine.angles)
    return {(x, y) for x, y in footprints if x <= plant.floor.length + spare and y <= plant.floor.width + spare}


def oversized(plant: Plant) -> Iterator[Violation]:
    """Machines that are larger than the floor, wherever they stand."""
    floor, margin, units = plant.floor, plant.clearances.margin, plant.units
    for machine in plant.machines:
        if fitting_footprints(plant, machine):
            continue
        length, width = (extent + 2 * margin for extent in footprint(machine, machine.angles[0]))
        message = (
            f"Machine {machine.name} needs {format_size(length, width, units)}"
            f"{' with the margin of its cell' if margin else ''}, "
            f"and the floor is {format_size(floor.length, floor.width, units)}."
        )
        if width <= floor.length and length <= floor.width:
            message += " It would fit if it were allowed to turn."
        required, actual = (length, floor.length) if length > floor.length else (width, floor.width)
        yield Violation("size", "machine", (machine.name,), message, required, actual)


def misplaced(plant: Plant, layout: Layout) -> Iterator[Violation]:
    for machine in plant.machines:
        name, pin = machine.name, machine.pinned
        place = layout.machines.get(name)
        if place is None:
            yield Violation("not-placed", "machine", (name,), f"Machine {name} is not placed.")
            continue
        if place.angle not in machine.angles:
            message = f"Machine {name} stands at {place.angle}°, and must stand at {machine.angles[0]}°."
            yield Violation("angle", "machine", (name,), message, machine.angles[0], place.angle)
        if pin and max(abs(place.x - pin.x), abs(place.y - pin.y)) > TOLERANCE:
            away = abs(place.x - pin.x) + abs(place.y - pin.y)
            message = f"Machine {name} is {format_length(away, plant.units)} from its pinned position."
            yield Violation("pin", "machine", (name,), message, 0, away)


def off_the_floor(plant: Plant, kind: Kind, boxes: dict[str, Box]) -> Iterator[Violation]:
    for name, box in boxes.items():
        room = box.margins(plant.floor)
        over = [
            f"by {format_length(-space, plant.units)} at the {edge}"
            for edge, space in room.items()
            if space < -TOLERANCE
        ]
        if over:
            message = f"{kind.capitalize()} {name} overflows the floor {' and '.join(over)}."
            yield Violation("floor", kind, (name,), message, 0, min(room.values()))


def too_close(
    plant: Plant, kind: Kind, boxes: dict[str, Box], crowded: Collection[frozenset[str]] = ()
) -> Iterator[Violation]:
    """Two cells that are `crowded` no longer keep their machines apart, so those keep the gap of machines."""
    names, rectangles = list(boxes), list(boxes.values())
    general = plant.clearances.cell if kind == "cell" else plant.clearances.machine
    suspects = set(map(tuple, np.argwhere(np.triu(nearer_than(general, rectangles, rectangles), 1)).tolist()))
    suspects |= {tuple(sorted(map(names.index, pair))) for pair in plant.pair_gaps[kind] if pair <= boxes.keys()}
    for i, j in sorted(suspects):
        a, b = names[i], names[j]
        gap = plant.gap(kind, a, b)
        if crowded and frozenset(plant.machine_by_name[name].cell for name in (a, b)) in crowded:
            gap = plant.pair_gaps[kind].get(frozenset((a, b)), general)
        along_x, along_y = boxes[a].spaces(boxes[b])
        if max(along_x - gap.x, along_y - gap.y) >= -TOLERANCE:
            continue
        axis, actual, required = ("x", along_x, gap.x) if along_x - gap.x >= along_y - gap.y else ("y", along_y, gap.y)
        amount = format_length(abs(actual), plant.units)
        state = f"overlap by {amount}" if actual < -TOLERANCE else f"are {amount} apart"
        need = f", and need {format_length(required, plant.units)} between them" if required else ""
        message = f"{kind.capitalize()}s {a} and {b} {state} along {axis}{need}."
        yield Violation("gap", kind, (a, b), message, required, actual)


def broken_locks(plant: Plant, boxes: dict[Kind, dict[str, Box]]) -> Iterator[Violation]:
    for lock in plant.locks:
        placed = boxes[lock.kind]
        if lock.a not in placed or lock.b not in placed:
            continue
        gap = plant.gap(lock.kind, lock.a, lock.b)
        required = gap.x if lock.side in ("left-of", "right-of") else gap.y
        actual = placed[lock.a].space_to(placed[lock.b], lock.side)
        if actual < required - TOLERANCE:
            message = f'The relation "{lock}" is missed by {format_length(required - actual, plant.units)}.'
            yield Violation("lock", lock.kind, (lock.a, lock.b), message, required, actual)
