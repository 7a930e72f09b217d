"""Where each sort of body may not stand. No other part of the solver knows what stands there."""

from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.fixture_rules import fixtures


class Blocks(NamedTuple):
    """Rows of left, bottom, right and top. Any gap that must be kept is part of the block."""

    for_machines: np.ndarray
    for_cells: np.ndarray
    # As they are, for laid aisles to keep off.
    solid: np.ndarray


def blocks_of(plant: Plant) -> Blocks:
    """Aisles are not among them, since each arrangement brings its own."""
    solid, gap = fixtures(plant, ()), plant.clearances.obstacle
    boxes, for_cells = (
        np.array([each.box for each in solid], float).reshape(-1, 4),
        np.array([each.blocks_cells for each in solid], bool),
    )
    # The margin of a cell may already keep its machines far enough from what the cell keeps off.
    for_machines = ~for_cells | (max(gap.x, gap.y) > plant.clearances.margin or bool(plant.machines_with_clear_space))
    grown = boxes[for_machines] + (-gap.x, -gap.y, gap.x, gap.y)
    return Blocks(grown, boxes[for_cells], boxes)
