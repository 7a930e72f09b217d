"""Finds machines and cells that the floor is certainly too small for.

Every figure here is a lower bound. It rests on one fact: in a valid layout, the boxes grown by their
halos (see `graph_pairs.halos`) do not overlap.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cmdesigner.model.no_fit.free_space import covered_area, has_spot
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import obstacle_box
from cmdesigner.model.rules.graph_pairs import halos
from cmdesigner.model.rules.spacing_rules import SLACK, fitting_footprints
from cmdesigner.model.text.formatting import METRES, format_area, format_length, format_size

_MACHINES_TRIED_AMONG_OBSTACLES = 5
_WAYS = "length", "width"


@dataclass(frozen=True)
class _Group:
    """The machines of a cell, or the cells. Rows hold the least length and width of each, with its gap."""

    sizes: np.ndarray
    areas: np.ndarray
    # The widest gap, which is not needed on the outside.
    gap: np.ndarray
    # From the floor's edge to any of the group.
    margin: float

    def room(self, plant: Plant) -> np.ndarray:
        return _floor(plant) - 2 * self.margin + self.gap + SLACK

    def row(self, plant: Plant, axis: int) -> np.ndarray:
        """Sizes along `axis` of the broadest few, no two of which can pass each other."""
        sizes = self.sizes[np.argsort(-self.sizes[:, 1 - axis], kind="stable")]
        breadths = sizes[:, 1 - axis] - SLACK
        return sizes[: 1 + np.count_nonzero(breadths[1:] + breadths[:-1] > self.room(plant)[1 - axis]), axis]

    def least_area(self) -> float:
        return float(self.areas.sum() * (1 - SLACK / max(self.sizes.min(), SLACK)) ** 2)


def lack_of_room(plant: Plant) -> Iterator[str]:
    """For a plant in which each machine, taken alone, fits on the floor."""
    if not plant.machines:
        return
    stances = {machine.name: fitting_footprints(plant, machine) for machine in plant.machines}
    halo = halos(plant, "machine")
    groups = {cell: _machines(plant, names, stances, halo) for cell, names in plant.cells.items()}
    crowded = [_crowding(plant, group, f"the machines of cell {cell}") for cell, group in groups.items()]
    if any(crowded):
        yield from filter(None, crowded)
        return
    cells = _cells(plant, groups)
    if sentence := _crowding(plant, cells, "the cells") or _too_little_left(plant, cells):
        yield sentence
    yield from _overwide_gaps(
        plant, stances, dict(zip(groups, (_extent(plant, g) for g in groups.values()), strict=True))
    )
    yield from _hemmed_in(plant, stances)


def _floor(plant: Plant) -> np.ndarray:
    return np.array([plant.floor.length, plant.floor.width], float)


def _floor_text(plant: Plant) -> str:
    return format_size(plant.floor.length, plant.floor.width, plant.units)


def _area_text(area: float, plant: Plant) -> str:
    """Nobody can picture a floor in square millimetres."""
    if not (unit := plant.units.length):
        return f"{format_area(area, plant.units)} square units"
    larger: LengthUnit = "ft" if unit in ("ft", "in") else "m"
    return format_area(area * (METRES[unit] / METRES[larger]) ** 2, plant.units.replace(length=larger))


def _machines(
    plant: Plant,
    names: tuple[str, ...],
    stances: dict[str, set[tuple[float, float]]],
    halo: dict[str, tuple[float, float]],
) -> _Group:
    gaps = 2 * np.array([halo[name] for name in names], float)
    # Two rows for each machine: its narrowest and its broadest stance.
    grown = np.array([(min(stances[name]), max(stances[name])) for name in names]) + gaps[:, None]
    return _Group(grown.min(axis=1), grown.prod(axis=2).min(axis=1), gaps.max(axis=0), plant.clearances.margin)


def _extent(plant: Plant, machines: _Group) -> np.ndarray:
    """The least length of the cell, and its least width, margin included."""
    rows = [(machines.row(plant, axis) - SLACK).sum() for axis in range(2)]
    least = np.max([rows, machines.sizes.max(axis=0), machines.least_area() / machines.room(plant)[::-1]], axis=0)
    return np.maximum(least - machines.gap, 0) + 2 * machines.margin


def _cells(plant: Plant, groups: dict[str, _Group]) -> _Group:
    gaps = 2 * np.array(list(halos(plant, "cell").values()), float)
    sizes = np.array([_extent(plant, group) for group in groups.values()]) + gaps
    areas = [
        _least_box(group.least_area(), size, gap + 2 * group.margin - group.gap)
        for group, size, gap in zip(groups.values(), sizes, gaps, strict=True)
    ]
    return _Group(sizes, np.array(areas), gaps.max(axis=0), 0)


def _least_box(inner_area: float, least_size: np.ndarray, border: np.ndarray) -> float:
    """The least area of a box of at least that size which, less its border, holds `inner_area`."""
    least_x, least_y = (least_size - border).tolist()
    if least_x * least_y >= inner_area:
        return float(least_size.prod())
    lengths = [least_x, inner_area / least_y]
    if border.min() > 0:
        lengths.append(min(max(math.sqrt(inner_area * border[0] / border[1]), lengths[0]), lengths[1]))
    return min((length + border[0]) * (inner_area / length + border[1]) for length in lengths)


def _crowding(plant: Plant, group: _Group, subject: str) -> str | None:
    room, floor = group.room(plant), _floor_text(plant)
    for axis, way in enumerate(_WAYS):
        row = group.row(plant, axis)
        if (row - SLACK).sum() > room[axis]:
            needed = format_length(row.sum() - group.gap[axis] + 2 * group.margin, plant.units)
            return (
                f"{len(row)} of {subject} can only stand in a row, "
                f"which needs a floor {way} of at least {needed}, and the floor is {floor}."
            )
    if group.least_area() > room.prod():
        excess = _area_text(group.areas.sum() - (room - SLACK).prod(), plant)
        return f"With their clearances, {subject} need at least {excess} more than the floor of {floor} has."
    if group.sizes.min() > SLACK:
        places = int(np.floor(room / (group.sizes.min(axis=0) - SLACK)).prod())
        if places < len(group.sizes):
            return f"The floor of {floor} holds at most {places:,} of {subject}, and there are {len(group.sizes):,}."
    return None


def _too_little_left(plant: Plant, cells: _Group) -> str | None:
    """Whether the cells fit on what the offices leave."""
    # A cell's halo may reach into an office, but no further.
    inset = np.concatenate([cells.gap, -cells.gap]) / 2 + np.array([1, 1, -1, -1]) * SLACK
    offices = np.clip(_obstacles(plant, "cells"), 0, np.tile(_floor(plant), 2)) + inset
    offices = offices[(offices[:, 2:] > offices[:, :2]).all(axis=1)]
    spare = cells.room(plant).prod() - cells.least_area()
    if (offices[:, 2:] - offices[:, :2]).prod(axis=1).sum() <= spare or (covered := covered_area(offices)) <= spare:
        return None
    return (
        f"With their clearances, the cells need at least {_area_text(covered - spare, plant)} "
        f"more than the obstacles leave of the floor of {_floor_text(plant)}."
    )


def _obstacles(plant: Plant, blocks: str) -> np.ndarray:
    return np.array([obstacle_box(o) for o in plant.obstacles if o.blocks == blocks], float).reshape(-1, 4)


def _overwide_gaps(
    plant: Plant, stances: dict[str, set[tuple[float, float]]], cell_extents: dict[str, np.ndarray]
) -> Iterator[str]:
    margin = plant.clearances.margin
    machine_extents = {name: np.min(list(sizes), axis=0) + margin for name, sizes in stances.items()}
    for sort, pairs, extents in (
        ("Machines", plant.clearances.machine_pairs, machine_extents),
        ("Cells", plant.clearances.cell_pairs, cell_extents),
    ):
        for pair in pairs:
            a, b = pair.between
            needed = extents[a] + extents[b] + (pair.x, pair.y)
            if (needed > _floor(plant) + 3 * SLACK).all():
                length, width = (format_length(amount, plant.units) for amount in needed)
                yield (
                    f"{sort} {a} and {b} can keep their gap only on a floor at least {length} long "
                    f"or {width} wide, and the floor is {_floor_text(plant)}."
                )


def _hemmed_in(plant: Plant, stances: dict[str, set[tuple[float, float]]]) -> Iterator[str]:
    """The largest machines, if there is no spot for them between the obstacles."""
    if not plant.obstacles:
        return
    margin = plant.clearances.margin
    offices = _obstacles(plant, "cells") + np.array([-1, -1, 1, 1]) * margin
    boxes = np.concatenate([_obstacles(plant, "machines"), offices]) - margin
    boxes, room = boxes[np.argsort(boxes[:, 1])], _floor(plant) - 2 * margin
    free = sorted((m for m in plant.machines if not m.pinned), key=lambda machine: -machine.length * machine.width)
    for machine in free[:_MACHINES_TRIED_AMONG_OBSTACLES]:
        if not any(has_spot(x - SLACK, y - SLACK, boxes, room) for x, y in stances[machine.name]):
            yield (
                f"Machine {machine.name} is {format_size(machine.length, machine.width, plant.units)}, "
                "and the obstacles leave no space that large anywhere on the floor."
            )
