"""Crowded plants that are known to fit: the floor is cut into slots, and each machine is made a little smaller."""

import math
import random
from collections.abc import Iterator

from cmdesigner import Plant, check
from cmdesigner.model.rules.geometry import Box

# The area of a slot, in m², and the pitch of the columns.
SLOT, PITCH = 26, 12
PINS = 5


def cut(box: Box, counts: list[int], draw: random.Random) -> Iterator[Box]:
    """Into pieces whose areas are roughly as the counts."""
    if len(counts) == 1:
        yield box
        return
    split, axis = draw.randint(max(len(counts) // 3, 1), len(counts) // 2), int(box.width > box.length)
    first, second = list(box), list(box)
    share = sum(counts[:split]) / sum(counts) * draw.uniform(0.9, 1.1)
    first[axis + 2] = second[axis] = box[axis] + share * (box[axis + 2] - box[axis])
    yield from cut(Box(*first), counts[:split], draw)
    yield from cut(Box(*second), counts[split:], draw)


def crowded(flows_like: Plant, fill: float, seed: int, *, is_awkward: bool) -> Plant:
    """An awkward hall is an L, with cells, columns, pins and a long machine in each cell. Any other is one cell."""
    draw, names = random.Random(seed), [machine.name for machine in flows_like.machines]
    cells = list(flows_like.cells.values()) if is_awkward else [tuple(names)]
    width = round(math.sqrt(len(names) * SLOT * (1.3 if is_awkward else 1) / 1.6))
    length, counts = round(1.6 * width), [len(cell) for cell in cells]
    # Cells are 2 apart and have a margin of 0.5, so each zone gives up 1 all round to the slots with their gaps of 1.
    zones = list(cut(Box(-1, -1, length + 1, width + 1), counts + [len(names) // 6] * is_awkward, draw))
    machines: list[dict[str, object]] = []
    places = {}
    for number, (members, zone) in enumerate(zip(cells, zones, strict=False)):
        room, slots = Box.enclosing([zone], -1), []
        if is_awkward:
            slots = [room._replace(top=room.bottom + 2.3)]
            room = room._replace(bottom=room.bottom + 2.3)
        for name, slot in zip(members, [*slots, *cut(room, [1] * (len(members) - len(slots)), draw)], strict=True):
            x, y = (math.floor(10 * (side * math.sqrt(fill) - 1) + 0.5) / 10 for side in (slot.length, slot.width))
            sizes = {"length": max(x, 0.1), "width": max(y, 0.1), "rotatable": draw.random() < 0.8}
            machines.append({"name": name, "cell": f"C{number}", **sizes})
            places[name] = dict(zip("xy", slot.centre, strict=True))
    obstacles = []
    if is_awkward:
        for machine in draw.sample(machines, PINS):
            machine["pinned"] = places[str(machine["name"])]
        yard = Box.enclosing(zones[-1:], -1)
        obstacles = [{"name": "Yard", "x": yard.centre[0], "y": yard.centre[1], "blocks": "cells"}]
        obstacles[0] |= {"length": yard.length, "width": yard.width}
    plant = flows_like.replace(
        floor={"length": length, "width": width},
        clearances=flows_like.clearances.replace(cell={"x": 2, "y": 2}),
        docks=[{"name": "In", "x": 0, "y": width // 4}, {"name": "Out", "x": length, "y": width // 3}],
        machines=machines,
        obstacles=obstacles,
        layout={"machines": places},
    )
    spots = [(x, y) for x in range(PITCH, length, PITCH // 2) for y in range(PITCH, width, PITCH // 2)]
    for x, y in spots if is_awkward else ():
        column = {"name": f"Column {x} {y}", "x": x, "y": y, "length": 0.5, "width": 0.5}
        if not check(tried := plant.replace(obstacles=[*plant.obstacles, column])).violations:
            plant = tried
    assert not check(plant).violations
    return plant.with_layout(None)
