"""The rules of a layout, and what breaks them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cmdesigner.model.records.items import Gap, Machine
from cmdesigner.model.records.layout import Kind, Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, cell_boxes, footprint, machine_boxes, obstacle_box
from cmdesigner.model.text.formatting import format_length, format_size

TOLERANCE = 1e-5
# What a size may lose to the tolerance, at its two ends and in its gap.
SLACK = 3 * TOLERANCE

Rule = Literal["size", "not-placed", "angle", "pin", "gap", "floor", "obstacle", "lock"]


@dataclass(frozen=True)
class Violation:
    """One broken rule. `names` are the machines or cells (see `kind`) that break it."""

    rule: Rule
    kind: Kind
    names: tuple[str, ...]
    message: str
    required: float | None = None
    actual: float | None = None

    def __str__(self) -> str:
        return self.message


def violations(plant: Plant, layout: Layout | None) -> list[Violation]:
    """Every rule that the layout breaks. Machines that are placed are judged even if others are not."""
    layout = layout or Layout(machines={})
    boxes: dict[Kind, dict[str, Box]] = {"machine": machine_boxes(plant, layout), "cell": cell_boxes(plant, layout)}
    found = [*_misplaced(plant, layout), *_off_the_floor(plant, boxes["cell"])]
    if found:
        # No layout can mend these, so they come before what follows from them.
        found = [*oversized(plant), *found]
    for kind, of_kind in boxes.items():
        found += _too_close(plant, kind, of_kind)
        found += _on_obstacles(plant, kind, of_kind)
    return found + list(_broken_locks(plant, boxes))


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


def _misplaced(plant: Plant, layout: Layout) -> Iterator[Violation]:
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


def _off_the_floor(plant: Plant, cells: dict[str, Box]) -> Iterator[Violation]:
    for name, box in cells.items():
        room = {
            "left": box.left,
            "right": plant.floor.length - box.right,
            "bottom": box.bottom,
            "top": plant.floor.width - box.top,
        }
        over = [
            f"by {format_length(-space, plant.units)} at the {edge}"
            for edge, space in room.items()
            if space < -TOLERANCE
        ]
        if over:
            message = f"Cell {name} overflows the floor {' and '.join(over)}."
            yield Violation("floor", "cell", (name,), message, 0, min(room.values()))


def _nearer_than(gap: Gap, boxes: list[Box], others: list[Box]) -> np.ndarray:
    """A matrix that is true where a box and another are not apart by `gap`."""
    a, b = np.array(boxes).reshape(-1, 1, 4), np.array(others).reshape(1, -1, 4)
    near = np.ones((len(boxes), len(others)), dtype=bool)
    for axis, required in enumerate((gap.x, gap.y)):
        near &= b[..., axis] - a[..., axis + 2] < required - TOLERANCE
        near &= a[..., axis] - b[..., axis + 2] < required - TOLERANCE
    return near


def _spaces(a: Box, b: Box) -> tuple[float, float]:
    return max(b.left - a.right, a.left - b.right), max(b.bottom - a.top, a.bottom - b.top)


def _too_close(plant: Plant, kind: Kind, boxes: dict[str, Box]) -> Iterator[Violation]:
    names, rectangles = list(boxes), list(boxes.values())
    general = plant.clearances.cell if kind == "cell" else plant.clearances.machine
    suspects = set(map(tuple, np.argwhere(np.triu(_nearer_than(general, rectangles, rectangles), 1)).tolist()))
    suspects |= {tuple(sorted(map(names.index, pair))) for pair in plant.pair_gaps[kind] if pair <= boxes.keys()}
    for i, j in sorted(suspects):
        a, b = names[i], names[j]
        gap = plant.gap(kind, a, b)
        along_x, along_y = _spaces(boxes[a], boxes[b])
        if max(along_x - gap.x, along_y - gap.y) >= -TOLERANCE:
            continue
        axis, actual, required = ("x", along_x, gap.x) if along_x - gap.x >= along_y - gap.y else ("y", along_y, gap.y)
        amount = format_length(abs(actual), plant.units)
        state = f"overlap by {amount}" if actual < -TOLERANCE else f"are {amount} apart"
        need = f", and need {format_length(required, plant.units)} between them" if required else ""
        message = f"{kind.capitalize()}s {a} and {b} {state} along {axis}{need}."
        yield Violation("gap", kind, (a, b), message, required, actual)


def _on_obstacles(plant: Plant, kind: Kind, boxes: dict[str, Box]) -> Iterator[Violation]:
    names = list(boxes)
    obstacles = [obstacle for obstacle in plant.obstacles if obstacle.blocks == f"{kind}s"]
    blocked = [obstacle_box(obstacle) for obstacle in obstacles]
    for i, j in np.argwhere(_nearer_than(Gap(), list(boxes.values()), blocked)).tolist():
        space = max(_spaces(boxes[names[i]], blocked[j]))
        depth = format_length(-space, plant.units)
        message = f"{kind.capitalize()} {names[i]} overlaps {obstacles[j].name} by {depth}."
        yield Violation("obstacle", kind, (names[i],), message, 0, space)


def _broken_locks(plant: Plant, boxes: dict[Kind, dict[str, Box]]) -> Iterator[Violation]:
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
