"""The memory in which one thread solves LPs."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.arrays import Problem
from cmdesigner.solver.kernels.compiler import Array
from cmdesigner.solver.kernels.simplex import Network, new_network

# Room for arcs that give sides.
SIDES_OF_A_NODE = 16
# Why an arc exists. A retired arc is no longer wanted but still holds flow or the tree, so it is made loose.
FIXED, ORDER, SIDE, RETIRED = range(4)


class Workspace(NamedTuple):
    networks: tuple[Network, Network]
    rank: Array  # the inverse of the arrangement's order
    boxes: Array  # [body] -> left, bottom, right, top, as last solved
    guide: Array  # the same, for the coordinates that the arrangement came with
    dice: Array


def new_workspace(problem: Problem) -> Workspace:
    nodes = len(problem.offset)
    sizes = np.diff(problem.group_start).astype(np.int64)
    order_arcs = int((sizes * sizes // 4 + sizes).sum())
    side_arcs = 2 * len(problem.spacings) + SIDES_OF_A_NODE * nodes + 4 * len(problem.blocks)
    x, y = (new_network(nodes, len(terms) + 3 * nodes + order_arcs + side_arcs) for terms in problem.terms)
    ordered = problem.machines + problem.cells
    boxes = np.concatenate([np.zeros((ordered, 4)), problem.blocks])
    return Workspace((x, y), np.zeros((2, ordered), np.int32), boxes, boxes.copy(), np.ones(1, np.uint64))
