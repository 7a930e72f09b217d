"""The rules that a graph pair leaves open: blocks, pair gaps, clear space beyond a cell, and fronting an aisle.

Each gets an arc only once the solved LP has broken it, and keeps that arc for as long as it is needed.
"""

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.arrays import CLEAR_HIGH, CLEAR_LOW, EITHER_SIDE, HIGH, Arrangement, Problem
from cmdesigner.solver.kernels.chance import uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, step
from cmdesigner.solver.kernels.simplex import NOBODY, add_arc, slack
from cmdesigner.solver.kernels.workspace import SIDE, SIDES_OF_A_NODE, Workspace

# The space that a body wants to its left, bottom, right and top.
Gaps = tuple[float, float, float, float]
# Coordinates that come from outside the LP keep the rules only this well.
_ROUGHLY = 1e-5


@inlined
def half(problem: Problem, arrangement: Arrangement, body: int, axis: int) -> float:
    """From a body's node to its edge: nothing for a cell, whose nodes are its edges."""
    return problem.offset[body, HIGH, arrangement.turn[body], axis]


@inlined
def clear_depth(problem: Problem, arrangement: Arrangement, machine: int, point: int, axis: int) -> float:
    return abs(problem.offset[machine, point, arrangement.turn[machine], axis]) - half(
        problem, arrangement, machine, axis
    )


@step
def measure_boxes(problem: Problem, work: Workspace, arrangement: Arrangement, boxes: Array) -> None:
    for axis in range(2):
        position = work.networks[axis].position
        for cell in range(problem.cells):
            low, high = np.inf, -np.inf
            for machine in range(problem.group_start[cell], problem.group_start[cell + 1]):
                reach = half(problem, arrangement, machine, axis)
                boxes[machine, axis], boxes[machine, axis + 2] = position[machine] - reach, position[machine] + reach
                low, high = min(low, boxes[machine, axis]), max(high, boxes[machine, axis + 2])
            boxes[problem.machines + cell, axis] = low - problem.margin
            boxes[problem.machines + cell, axis + 2] = high + problem.margin
        for block in range(problem.still_blocks, len(problem.blocks)):
            for edge in (axis, axis + 2):
                moved = position[problem.block_nodes[block, edge]]
                boxes[problem.machines + problem.cells + block, edge] = problem.blocks[block, edge] + moved


@inlined
def _too_close(boxes: Array, a: int, b: int, gaps: Gaps, slip: float) -> bool:
    along_x = (boxes[b, 0] - boxes[a, 2] < gaps[2] - slip) & (boxes[a, 0] - boxes[b, 2] < gaps[0] - slip)
    return along_x & (boxes[b, 1] - boxes[a, 3] < gaps[3] - slip) & (boxes[a, 1] - boxes[b, 3] < gaps[1] - slip)


@inlined
def _all_round(x: float, y: float) -> Gaps:
    return x, y, x, y


@step
def add_sides(problem: Problem, work: Workspace, arrangement: Arrangement, guided: bool) -> bool:
    """Give each clash a side. False if the networks have no room for more."""
    slip, none, fits = 4 * problem.tolerance, _all_round(0.0, 0.0), True
    arcs = work.networks[0].arc_count[0] + work.networks[1].arc_count[0]
    for index in range(len(problem.spacings)):
        rule = problem.spacings[index]
        gaps = _all_round(rule.gap[0], rule.gap[1])
        if rule.side == EITHER_SIDE and _too_close(work.boxes, rule.a, rule.b, gaps, slip):
            fits &= _add_side(problem, work, arrangement, rule.a, rule.b, gaps, guided)
    first_block = problem.machines + problem.cells
    for cell in range(problem.cells):
        for block in range(first_block, len(work.boxes)):
            if not _too_close(work.boxes, problem.machines + cell, block, none, slip):
                continue
            first, end = problem.machines + cell, problem.machines + cell + 1
            if block < first_block + problem.machine_blocks:
                first, end = problem.group_start[cell], problem.group_start[cell + 1]
            for body in range(first, end):
                if _too_close(work.boxes, body, block, none, slip):
                    fits &= _add_side(problem, work, arrangement, body, block, none, guided)
    if problem.clear_reach > 0:
        fits &= _keep_clear(problem, work, arrangement, guided)
    # Which way a cell faces is known only once it is off the paving.
    if len(problem.fronts) and arcs == work.networks[0].arc_count[0] + work.networks[1].arc_count[0]:
        for index in range(len(problem.fronts)):
            fits &= _front(problem, work, arrangement, problem.fronts[index], guided)
    return fits


@step
def _keep_clear(problem: Problem, work: Workspace, arrangement: Arrangement, guided: bool) -> bool:
    slip, first_block, fits = 4 * problem.tolerance, problem.machines + problem.cells, True
    for cell in range(problem.cells):
        body = problem.machines + cell
        for other in range(problem.machines, first_block + problem.machine_blocks):
            first, end, given = other, other + 1, problem.block_gap
            reach = problem.clear_reach - problem.margin
            if other < first_block:
                first, end = (
                    problem.group_start[other - problem.machines],
                    problem.group_start[other - problem.machines + 1],
                )
                given, reach = (0.0, 0.0), reach - problem.margin
            if other == body and not (problem.faithful or problem.bodies[body].fixed):
                continue
            if not _too_close(work.boxes, body, other, _all_round(reach, reach), slip):
                continue
            for machine in range(problem.group_start[cell], problem.group_start[cell + 1]):
                gaps = (
                    clear_depth(problem, arrangement, machine, CLEAR_LOW, 0) - given[0],
                    clear_depth(problem, arrangement, machine, CLEAR_LOW, 1) - given[1],
                    clear_depth(problem, arrangement, machine, CLEAR_HIGH, 0) - given[0],
                    clear_depth(problem, arrangement, machine, CLEAR_HIGH, 1) - given[1],
                )
                for near in range(first, end):
                    if near != machine and _too_close(work.boxes, machine, near, gaps, slip):
                        fits &= _add_side(problem, work, arrangement, machine, near, gaps, guided)
    return fits


@step
def _add_side(
    problem: Problem, work: Workspace, arrangement: Arrangement, a: int, b: int, gaps: Gaps, guided: bool
) -> bool:
    for axis in range(2):
        if _is_unmet(problem, work, axis, a, b):
            return True
    axis, before, after = _choose_side(problem, work, a, b, gaps, guided)
    gap = gaps[axis + 2] if before == a else gaps[axis]
    return _add_between(problem, work, arrangement, axis, (before, axis + 2), (after, axis), gap)


@step
def _is_unmet(problem: Problem, work: Workspace, axis: int, a: int, b: int) -> bool:
    """Whether the two have an arc already, which the LP could not meet or has not seen."""
    network = work.networks[axis]
    for index in range(len(problem.terms[axis]), network.arc_count[0]):
        arc = network.arcs[index]
        between = arc.purpose == SIDE and min(arc.before, arc.after) == min(a, b) and arc.before + arc.after == a + b
        if between and slack(network, arc) < -2 * problem.tolerance:
            return True
    return False


@step
def _add_between(
    problem: Problem,
    work: Workspace,
    arrangement: Arrangement,
    axis: int,
    before: tuple[int, int],
    after: tuple[int, int],
    gap: float,
) -> bool:
    """An arc that keeps one edge `gap` before another. Each is a body and a column of its box."""
    network = work.networks[axis]
    if network.arc_count[0] >= len(problem.terms[axis]) + 2 * len(problem.spacings) + SIDES_OF_A_NODE * len(
        network.nodes
    ):
        return False
    tail, from_tail = _edge(problem, arrangement, before[0], before[1])
    head, from_head = _edge(problem, arrangement, after[0], after[1])
    arc = add_arc(network, tail, head, gap + from_tail - from_head, problem.penalty, SIDE)
    arc.before, arc.after = before[0], after[0]
    return True


@inlined
def _edge(problem: Problem, arrangement: Arrangement, body: int, edge: int) -> tuple[Array, float]:
    """The node that it hangs from, and how far beyond that it lies."""
    block = body - problem.machines - problem.cells
    if block >= 0:
        return np.int64(problem.block_nodes[block, edge]), problem.blocks[block, edge]
    if body >= problem.machines:
        return body + problem.cells * (edge // 2), 0.0
    return body, half(problem, arrangement, body, edge % 2) * (1 if edge >= 2 else -1)


@inlined
def _choose_side(problem: Problem, work: Workspace, a: int, b: int, gaps: Gaps, guided: bool) -> tuple[int, int, int]:
    """The axis, and which body comes first along it."""
    boxes, ordered = work.boxes, problem.machines + problem.cells
    best, least = (0, a, b), np.inf
    for choice in range(4):
        axis = choice // 2
        before, after = (a, b) if choice % 2 else (b, a)
        gap = gaps[axis + 2 * (choice % 2)]
        push = boxes[before, axis + 2] + gap - boxes[after, axis]
        missed = work.guide[before, axis + 2] + gap - work.guide[after, axis]
        if not guided:
            push *= move_mix.LEAST_PUSH + uniform(work.dice) ** 2
        elif missed > _ROUGHLY:
            push = problem.far + missed
        if b >= ordered:
            room = work.guide[b, axis] if before == a else problem.floor[axis] - work.guide[b, axis + 2]
            if room < _least_extent(problem, boxes, a, axis) + problem.margin - _ROUGHLY:
                push += 2 * problem.far
        if push < least:
            best, least = (axis, before, after), push
    return best


@inlined
def _least_extent(problem: Problem, boxes: Array, body: int, axis: int) -> float:
    """A machine's extent, or that of a cell's longest machine."""
    if body < problem.machines:
        return boxes[body, axis + 2] - boxes[body, axis]
    longest, cell = 0.0, body - problem.machines
    for machine in range(problem.group_start[cell], problem.group_start[cell + 1]):
        longest = max(longest, boxes[machine, axis + 2] - boxes[machine, axis])
    return longest


@step
def _front(problem: Problem, work: Workspace, arrangement: Arrangement, front: Array, guided: bool) -> bool:
    """Hold a cell to an aisle. A cell's outline is only as far out as its outermost machine, so that one is held."""
    boxes, model, slip, fits = work.boxes, work.guide if guided else work.boxes, 4 * problem.tolerance, True
    cell, road = problem.machines + front.cell, problem.machines + problem.cells + front.block
    across = 1 - front.axis
    if _space(boxes, cell, road, across) < -slip:
        across = front.axis
    along, deepest = 1 - across, front.width
    other = _in_strip(problem, boxes, cell, road, across) if _space(boxes, cell, road, across) > slip else NOBODY
    if other != NOBODY and _space(model, cell, other, along) < -_ROUGHLY:
        deepest = 0.0
    elif other != NOBODY and not _is_unmet(problem, work, along, cell, other):
        before, after = (cell, other) if model[cell, along] < model[other, along] else (other, cell)
        fits &= _add_between(problem, work, arrangement, along, (before, along + 2), (after, along), 0.0)
    for edge in range(4):
        axis, sign = edge % 2, 1 if edge >= 2 else -1
        # How far the cell's edge must lie beyond the paving's opposite edge.
        wanted = min(front.width, boxes[cell, along + 2] - boxes[cell, along]) if axis == along else -deepest
        if sign * (boxes[cell, edge] - boxes[road, edge ^ 2]) >= wanted - slip:
            continue
        machine = _outermost(problem, model, front.cell, edge)
        if not _is_unmet(problem, work, axis, machine, road):
            ends = ((road, axis), (machine, edge)) if edge >= 2 else ((machine, edge), (road, axis + 2))
            fits &= _add_between(problem, work, arrangement, axis, ends[0], ends[1], wanted - problem.margin)
    return fits


@inlined
def _space(boxes: Array, a: int, b: int, axis: int) -> float:
    return max(boxes[b, axis] - boxes[a, axis + 2], boxes[a, axis] - boxes[b, axis + 2])


@inlined
def _outermost(problem: Problem, boxes: Array, cell: int, edge: int) -> int:
    found, sign = problem.group_start[cell], 1 if edge >= 2 else -1
    for machine in range(problem.group_start[cell], problem.group_start[cell + 1]):
        if sign * boxes[machine, edge] > sign * boxes[found, edge]:
            found = machine
    return found


@inlined
def _in_strip(problem: Problem, boxes: Array, cell: int, road: int, across: int) -> int:
    """A cell or a block that stands between a cell and an aisle."""
    along, slip, first_block = 1 - across, 4 * problem.tolerance, problem.machines + problem.cells
    start, end = (
        max(boxes[cell, along], boxes[road, along]) + slip,
        min(boxes[cell, along + 2], boxes[road, along + 2]) - slip,
    )
    low = min(boxes[cell, across + 2], boxes[road, across + 2]) + slip
    high = max(boxes[cell, across], boxes[road, across]) - slip
    for first, last in (
        (problem.machines, first_block),
        (first_block + problem.machine_blocks, first_block + problem.still_blocks),
    ):
        for other in range(first, last):
            beside = (boxes[other, along] < end) & (boxes[other, along + 2] > start)
            if beside & (boxes[other, across] < high) & (boxes[other, across + 2] > low):
                return other
    return NOBODY
