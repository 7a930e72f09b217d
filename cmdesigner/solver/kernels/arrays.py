"""A plant and an arrangement as the kernels see them.

*Bodies* are numbered machines first, cell by cell, then cells, then *blocks*, where others may not stand. A *group* is
the run of bodies that one graph pair orders: each cell's machines and, last, the cells. LP *nodes* are machine centres,
the cells' low edges (so far the same numbers as bodies), the cells' high edges, the laid aisles, and the root.
"""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.compiler import Array

# Points of a machine, whose offsets from its centre turn with it.
POINTS = CENTRE, LOW, HIGH, INPUT, OUTPUT, CLEAR_LOW, CLEAR_HIGH = range(7)

# A fixed arc of the LP, between points of two nodes that should lie `gap` apart.
TERM = np.dtype(
    [
        ("tail", np.uint32),
        ("head", np.uint32),
        ("tail_point", np.uint32),
        ("head_point", np.uint32),
        ("gap", np.float64),
        ("least", np.float64),
        ("most", np.float64),
    ],
    align=True,
)
# Two bodies with a gap of their own. `side` is EITHER_SIDE, or the axis along which a lock puts `a` first.
SPACING = np.dtype([("a", np.int64), ("b", np.int64), ("side", np.int64), ("gap", np.float64, 2)], align=True)
EITHER_SIDE = -1

BODY = np.dtype(
    [
        ("group", np.int32),
        # A search leaves it alone.
        ("pinned", np.bool_),
        # A machine that has a pin in the plant, or a cell that has two such.
        ("fixed", np.bool_),
        # How many angles differ: 1, 2 (a plain oblong) or 4 (with ports or uneven clear space).
        ("turns", np.int32),
        ("halo", np.float64, 2),
    ],
    align=True,
)


# A cell that must front the aisle whose paving is that block, and which runs along that axis.
FRONT = np.dtype([("cell", np.int64), ("block", np.int64), ("axis", np.int64), ("width", np.float64)], align=True)


class Problem(NamedTuple):
    machines: int
    cells: int
    # This many blocks, the first, are for machines. The rest are for cells.
    machine_blocks: int
    # The blocks beyond this many are aisles and driveways, whose edges may move with nodes.
    still_blocks: int
    bodies: Array
    group_start: Array
    offset: Array  # [node, point, quarter turns, axis]
    terms: tuple[Array, Array]
    spacings: Array
    blocks: Array  # rows of left, bottom, right, top
    block_nodes: Array  # the node that each of those hangs from
    # By how much the blocks for machines are larger than what clear space must keep off.
    block_gap: tuple[float, float]
    fronts: Array
    # The deepest clear space.
    clear_reach: float
    # Whether clear space within a cell is given sides like a block, and not kept by the graph pair.
    faithful: bool
    # Whether any rule needs sides.
    has_sides: bool
    floor: tuple[float, float]
    margin: float
    # What a unit of a broken rule costs: more than all flows together could gain from it.
    penalty: float
    # Further than any two nodes can lie apart.
    far: float
    tolerance: float


class Arrangement(NamedTuple):
    """A chromosome, with the place that the LP last gave it."""

    order: Array  # [first or second ordering, rank] -> body, group by group
    turn: Array  # [node] -> quarter turns
    centre: Array  # [axis, machine]
    laid: Array = np.zeros((0, 4))  # the boxes of the laid aisles' centre lines

    def copy(self) -> "Arrangement":
        return Arrangement(self.order.copy(), self.turn.copy(), self.centre.copy(), self.laid)
