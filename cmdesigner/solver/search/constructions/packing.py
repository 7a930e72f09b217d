"""Makes an arrangement that overflows fit, by setting its cells down one by one in the space that is still free."""

import numpy as np

from cmdesigner.model.rules.graph_pairs import orderings
from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.search.settings import Newcomers

_SLIP = 1e-7


def packed(encoding: Encoding, start: Arrangement, generator: np.random.Generator) -> Arrangement | None:
    """Each cell as near to its place as there is room; in a plant of one cell, each machine. None if room runs out."""
    problem, count = encoding.problem, encoding.problem.machines
    whole_cells = problem.cells > 1
    group = encoding.groups[-1 if whole_cells else 0]
    boxes = encoding.boxes(start)[group]
    firsts = problem.group_start[:-2] if whole_cells else np.arange(count)
    fixed = np.logical_or.reduceat(problem.bodies["pinned"][:count], firsts)
    # A halo may reach over a wall or a block.
    halo = problem.bodies["halo"][group].min(axis=0)
    inset = problem.margin * (not whole_cells) - halo
    free = np.array([[*inset, *(problem.floor - inset)]])
    for box in (*boxes[fixed], *problem.blocks[problem.machine_blocks * whole_cells :] + np.hstack([halo, -halo])):
        free = _without(free, box)
    towards = np.roll([generator.choice([-1, 1]), 0], generator.integers(2))
    for pull in Newcomers.packing_pulls:
        if (moved := _set_down(boxes, fixed, free, towards, pull * towards * problem.floor)) is not None:
            result = start.copy()
            result.order[:, group] = np.array(orderings(moved)) + group.start
            result.centre[:] += np.repeat((moved - boxes)[:, :2], np.diff([*firsts, count]), axis=0).T
            return result
    return None


def _set_down(
    boxes: np.ndarray, fixed: np.ndarray, free: np.ndarray, towards: np.ndarray, pull: np.ndarray
) -> np.ndarray | None:
    """The boxes nearest to the wall that lies `towards` go first."""
    moved = boxes.copy()
    for index in np.argsort(-(boxes[:, :2] + boxes[:, 2:]) @ towards):
        if fixed[index]:
            continue
        low, size = boxes[index, :2], boxes[index, 2:] - boxes[index, :2]
        roomy = free[(free[:, 2:] - free[:, :2] >= size - _SLIP).all(axis=1)]
        if not len(roomy):
            return None
        spots = np.clip(low + pull, roomy[:, :2], roomy[:, 2:] - size)
        spot = spots[np.square(spots - low - pull).sum(axis=1).argmin()]
        moved[index] = *spot, *(spot + size)
        free = _without(free, moved[index])
    return moved


def _without(free: np.ndarray, box: np.ndarray) -> np.ndarray:
    """The largest free rectangles, which may overlap each other, once `box` is taken."""
    hit = ((free[:, :2] < box[2:] - _SLIP) & (free[:, 2:] > box[:2] + _SLIP)).all(axis=1)
    pieces = np.repeat(free[None, hit], 4, axis=0)
    for edge in range(4):
        pieces[edge, :, edge] = box[edge - 2]
    pieces = np.unique(pieces.reshape(-1, 4), axis=0)
    pieces = pieces[(pieces[:, 2:] - pieces[:, :2] > _SLIP).all(axis=1)]
    every = np.vstack([pieces, free[~hit]])
    inside = ((pieces[:, None, :2] >= every[:, :2]) & (pieces[:, None, 2:] <= every[:, 2:])).all(axis=2)
    return np.vstack([pieces[inside.sum(axis=1) == 1], free[~hit]])
