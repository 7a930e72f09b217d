"""Why a plant has no layout, in sentences that name the rules and the amounts."""

import itertools
from collections.abc import Iterable, Iterator

from cmdesigner.model.no_fit.impossible_locks import impossible_locks
from cmdesigner.model.no_fit.lack_of_room import lack_of_room
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, cell_boxes
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.spacing_rules import oversized
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.rules.violations import violations
from cmdesigner.model.text.formatting import format_length, format_size

MAX_SENTENCES = 8
_PINS_AT_A_TIME = 150
# Further machines, or aisles yet to be laid, may make these hold.
_MENDED_LATER = "not-placed", "frontage", "no-way"


def contradictions(plant: Plant) -> list[str]:
    """Rules that certainly cannot hold together. Finding none does not prove that a layout exists."""
    # A fault of one sort tends to echo in the next, so only the first sort found is told.
    sorts = _oversized, _impossible_pins, lack_of_room, impossible_locks
    # A hall that stands has room for its machines, whatever the rules say.
    for find in (_impossible_pins, impossible_locks) if plant.moving else sorts:
        if found := _first_few(find(plant)):
            return found
    return []


def refuse_contradictions(plant: Plant) -> None:
    if found := contradictions(plant):
        raise GeometryError("No layout fits. " + " ".join(found))


def shortfall(plant: Plant) -> list[str]:
    """What the plant's layout, a nearest miss, is short of. Nothing if it breaks no rule."""
    broken = violations(plant, plant.layout)
    sentences = [violation.message for violation in broken]
    if plant.layout and any(violation.rule == "floor" for violation in broken):
        sentences.insert(0, _floor_needed(plant, plant.layout))
    return _first_few(sentences)


def _first_few(sentences: Iterable[str]) -> list[str]:
    found = list(itertools.islice(sentences, MAX_SENTENCES + 1))
    return found if len(found) <= MAX_SENTENCES else [*found[:MAX_SENTENCES], "There are more faults like these."]


def _floor_needed(plant: Plant, layout: Layout) -> str:
    floor, units = plant.floor, plant.units
    needed = Box.enclosing([Box(0, 0, floor.length, floor.width), *cell_boxes(plant, layout).values()])
    lacking = {"length": needed.length - floor.length, "width": needed.width - floor.width}
    short = " and ".join(
        f"{format_length(amount, units)} short in {way}" for way, amount in lacking.items() if amount > TOLERANCE
    )
    return (
        f"The nearest miss needs a floor of {format_size(needed.length, needed.width, units)}, "
        f"and the floor is {format_size(floor.length, floor.width, units)}: {short}."
    )


def _oversized(plant: Plant) -> Iterator[str]:
    yield from map(str, oversized(plant))
    if plant.machines and plant.new_aisles and not plant.aisles and not plant.moving:
        floor, width = plant.floor, plant.new_aisles.width
        if not plant.new_aisles.most:
            yield "Every cell must front an aisle, and the plant has none and may lay none."
        elif width >= max(floor.length, floor.width):
            sizes = format_length(width, plant.units), format_size(floor.length, floor.width, plant.units)
            yield "An aisle is to be {} wide, and the floor is {}.".format(*sizes)


def _impossible_pins(plant: Plant) -> Iterator[str]:
    """Further machines only enlarge their cells, so what the pinned ones break stays broken."""
    pins = [(machine.name, machine.pinned) for machine in plant.machines if machine.pinned]
    # An aisle that is yet to be laid may give a dock another driveway.
    unlaid = plant.replace(aisles=()) if pins and plant.new_aisles and plant.docks else plant
    # Thousands of pins on one spot make millions of faults: a batch finds enough of them far sooner.
    batches = [pins[first : first + _PINS_AT_A_TIME] for first in range(0, len(pins), _PINS_AT_A_TIME)]
    for batch in batches if len(batches) < 2 else [*batches, pins]:
        broken = [v for v in violations(unlaid, Layout(machines=dict(batch))) if v.rule not in _MENDED_LATER]
        if broken:
            yield from (_blame_pins(plant, violation) for violation in broken)
            return


def _blame_pins(plant: Plant, violation: Violation) -> str:
    fault = violation.message[0].lower() + violation.message[1:]
    if violation.kind == "machine":
        return f"As pinned, {fault}"
    pinned = [name for cell in violation.names for name in plant.cells[cell] if plant.machine_by_name[name].pinned]
    names = ", ".join(pinned[:4]) + (f" and {len(pinned) - 4} more" if len(pinned) > 4 else "")
    return f"With {names} pinned, {fault}"
