"""What the user asks of new cells, and whether it can all hold."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import networkx as nx

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import SIDES
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, machine_box, obstacle_box
from cmdesigner.model.text.formatting import format_count

Measure = Literal["flow", "efficacy"]


@dataclass(frozen=True)
class Limits:
    """Sizes bind the new cells, and counts include those that are kept."""

    max_size: int | None = None
    min_size: int = 1
    min_cells: int = 1
    max_cells: int | None = None
    together: tuple[tuple[str, ...], ...] = ()
    apart: tuple[tuple[str, ...], ...] = ()
    keep: tuple[str, ...] = ()


class Rules:
    """Limits applied to a plant. A *block* is a set of machines that move as one. Raises `InputError`."""

    def __init__(self, plant: Plant, limits: Limits, measure: Measure) -> None:
        self.kept = [
            plant.cells[c] for c in dict.fromkeys(plant.cell_names.spell(c, "Cells to keep") for c in limits.keep)
        ]
        together, apart = (
            [[plant.machine_names.spell(name, f"Machines to keep {how}") for name in names] for names in sets]
            for how, sets in (("together", limits.together), ("apart", limits.apart))
        )
        joined = nx.empty_graph(plant.machine_by_name)
        self._close_pins = list(_pins_too_close(plant))
        for names in (*together, *self.kept, *self._close_pins):
            nx.add_path(joined, names)
        order = {name: row for row, name in enumerate(plant.machine_by_name)}
        blocks = [sorted(block, key=order.__getitem__) for block in nx.connected_components(joined)]
        held = {name for names in self.kept for name in names}
        self.blocks = [block for block in blocks if held.isdisjoint(block)]
        for block in blocks:
            if not held.isdisjoint(block) and tuple(block) not in self.kept:
                raise InputError(f"{self._inseparable(block)}, which would change a cell that is kept.")
        block_of = {name: index for index, block in enumerate(blocks) for name in block}
        self.apart = [pair for names in apart for pair in itertools.combinations(names, 2)]
        for a, b in self.apart:
            if block_of[a] == block_of[b]:
                raise InputError(f"{a} and {b} are to be kept apart, but {self._inseparable(blocks[block_of[a]])}.")
        self.far_pins = [(a, b) for a, b in _pins_too_far(plant) if block_of[a] != block_of[b]]
        self.apart += self.far_pins
        self._bound(limits, measure, max(map(len, apart), default=0))

    def _inseparable(self, block: list[str]) -> str:
        pins = (f" ({a} and {b} are pinned too close for two cells)" for a, b in self._close_pins if a in block)
        return f"{', '.join(block[:8])}{' and more' * (len(block) > 8)} must stay together{next(pins, '')}"

    def _bound(self, limits: Limits, measure: Measure, most_apart: int) -> None:
        count, largest = sum(map(len, self.blocks)), max(self.blocks, key=len, default=[])
        kept, self.min_size = len(self.kept), limits.min_size
        self.min_cells = max(limits.min_cells - kept, min(count, 1))
        self.max_cells = min((limits.max_cells or count + kept) - kept, len(self.blocks), count // limits.min_size)
        # Left to itself, flow would put everything in one cell.
        usual = count if measure == "efficacy" else min(max(round(1.3 * math.sqrt(count)), 2), 15)
        needed = math.ceil(1.2 * count / max(self.max_cells, 1)) if limits.max_cells else 0
        self.max_size = limits.max_size or max(usual, len(largest), 2 * limits.min_size - 1, needed)
        most = f"at most {format_count(self.max_size, 'machine')}"
        if self.min_size > self.max_size:
            raise InputError(f"A cell cannot hold at least {self.min_size} and {most}.")
        if limits.max_cells and limits.min_cells > limits.max_cells:
            raise InputError(f"There cannot be at least {limits.min_cells} and at most {limits.max_cells} cells.")
        if len(largest) > self.max_size:
            raise InputError(f"{self._inseparable(largest)}, but a cell holds {most}.")
        if count > self.max_cells * self.max_size:
            least = f" and at least {self.min_size}" if self.min_size > 1 else ""
            cells = format_count(max(self.max_cells, 0), "cell") if limits.max_cells else "cells"
            raise InputError(f"{count} machines cannot be divided among {cells} of {most}{least}.")
        if self.min_cells > self.max_cells:
            raise InputError(f"{count} machines are too few for {limits.min_cells} cells within the other limits.")
        if most_apart > self.max_cells + kept:
            raise InputError(f"{most_apart} machines cannot all be kept apart in {self.max_cells + kept} cells.")


def _pinned_boxes(plant: Plant) -> dict[str, Box]:
    return {m.name: machine_box(m, m.pinned) for m in plant.machines if m.pinned}


def _clash(plant: Plant, a: Box, b: Box) -> bool:
    """Whether cells around these two would be too close."""
    gap, margins = plant.clearances.cell, 2 * plant.clearances.margin
    needs = (gap.x, gap.x, gap.y, gap.y)
    return all(a.space_to(b, side) < need + margins - TOLERANCE for side, need in zip(SIDES, needs, strict=True))


def _pins_too_close(plant: Plant) -> Iterator[tuple[str, str]]:
    boxes = _pinned_boxes(plant)
    return ((a, b) for a, b in itertools.combinations(boxes, 2) if _clash(plant, boxes[a], boxes[b]))


def _pins_too_far(plant: Plant) -> Iterator[tuple[str, str]]:
    """Pinned machines whose common cell would take much of the floor, or run into a third or into an office."""
    boxes = _pinned_boxes(plant)
    offices = [obstacle_box(obstacle) for obstacle in plant.obstacles if obstacle.blocks == "cells"]
    for a, b in itertools.combinations(boxes, 2):
        both = Box.enclosing([boxes[a], boxes[b]])
        if (
            both.length * both.width > plant.floor.length * plant.floor.width / 4
            or any(_clash(plant, both, box) for name, box in boxes.items() if name not in (a, b))
            or any(all(both.space_to(office, side) < plant.clearances.margin for side in SIDES) for office in offices)
        ):
            yield a, b
