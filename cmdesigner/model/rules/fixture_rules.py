"""What stands still on the floor, and the rules that keep machines, cells and clear space off it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Gap
from cmdesigner.model.records.layout import Kind, Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, clear_boxes, machine_boxes, nearer_than, obstacle_box
from cmdesigner.model.rules.paving import driveways, paving
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.text.formatting import format_length


class Fixture(NamedTuple):
    name: str
    box: Box
    blocks_cells: bool
    # Clear space may lie over an aisle or a driveway, which are not solid.
    solid: bool


def fixtures(plant: Plant, aisles: Sequence[Aisle]) -> list[Fixture]:
    """The obstacles, these aisles, and the docks' driveways to them."""
    return [
        *(Fixture(each.name, obstacle_box(each), each.blocks == "cells", True) for each in plant.obstacles),
        *(Fixture(aisle.mention, paving(aisle), True, False) for aisle in aisles),
        *(Fixture(f"the driveway of {dock}", box, True, False) for dock, box in driveways(plant, aisles).items()),
    ]


def on_fixtures(
    plant: Plant, kind: Kind, boxes: dict[str, Box], fixed: Sequence[Fixture], gap: Gap
) -> Iterator[Violation]:
    names = list(boxes)
    for i, j in np.argwhere(nearer_than(gap, list(boxes.values()), [each.box for each in fixed])).tolist():
        spaces = boxes[names[i]].spaces(fixed[j].box)
        actual, required = max(zip(spaces, (gap.x, gap.y), strict=True), key=lambda axis: axis[0] - axis[1])
        if max(spaces) < -TOLERANCE:
            state = f"overlaps {fixed[j].name} by {format_length(-max(spaces), plant.units)}"
        else:
            actual, required = max(spaces), (gap.x, gap.y)[spaces[1] > spaces[0]]
            state = f"is {format_length(actual, plant.units)} from {fixed[j].name}"
        need = f", and needs {format_length(required, plant.units)} to it" if required else ""
        message = f"{kind.capitalize()} {names[i]} {state}{need}."
        yield Violation("obstacle", kind, (names[i],), message, required, actual, fixed[j].name)


def in_clear_space(plant: Plant, layout: Layout, fixed: Sequence[Fixture]) -> Iterator[Violation]:
    """Machines, obstacles and the floor's edges that take of a machine's clear space."""
    spaces, machines = clear_boxes(plant, layout), machine_boxes(plant, layout)
    owners, solid = list(spaces), [*machines.items(), *((each.name, each.box) for each in fixed if each.solid)]
    for i, j in np.argwhere(nearer_than(Gap(), list(spaces.values()), [box for _, box in solid])).tolist():
        owner, (other, box), is_machine = owners[i], solid[j], j < len(machines)
        if is_machine and other == owner:
            continue
        space = max(spaces[owner].spaces(box))
        message = f"{other} stands {format_length(-space, plant.units)} deep in the clear space of {owner}."
        names, against = ((owner, other), "") if is_machine else ((owner,), other)
        yield Violation("clear-space", "machine", names, message, 0, space, against)
    for owner, box in spaces.items():
        if (space := min(box.margins(plant.floor).values())) < -TOLERANCE:
            message = f"The clear space of {owner} reaches {format_length(-space, plant.units)} beyond the floor."
            yield Violation("clear-space", "machine", (owner,), message, 0, space)
