"""The LP of an arrangement: its arcs on both axes, kept up to date as the arrangement changes.

Graph pairs give hard arcs, which can always be met. The floor, pins, locks and sides give arcs with a
penalty, so an arrangement that cannot be built still gets a score that says how far off it is.
Blocks and pair gaps get a side only once the LP has put two bodies too close.
"""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.arrays import EITHER_SIDE, HIGH, Arrangement, Problem
from cmdesigner.solver.kernels.chance import uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step
from cmdesigner.solver.kernels.simplex import (
    AT_LEAST,
    AT_MOST,
    Network,
    add_arc,
    lower_bound,
    new_network,
    optimise,
    plant_tree,
    remove_arc,
    slack,
)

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
    side_arcs = 2 * len(problem.spacings) + 16 * nodes + 4 * len(problem.blocks)
    x, y = (new_network(nodes, len(terms) + 3 * nodes + order_arcs + side_arcs) for terms in problem.terms)
    ordered = problem.machines + problem.cells
    boxes = np.concatenate([np.zeros((ordered, 4)), problem.blocks])
    return Workspace((x, y), np.zeros((2, ordered), np.int32), boxes, boxes.copy(), np.ones(1, np.uint64))


@step
def start(problem: Problem, work: Workspace, arrangement: Arrangement) -> None:
    """Build both networks anew. Flows start as the arrangement's coordinates suggest, which saves most pivots."""
    for axis in range(2):
        network, terms = work.networks[axis], problem.terms[axis]
        for node in range(len(network.position)):
            network.position[node] = arrangement.centre[axis, node] if node < problem.machines else 0.0
        network.arc_count[0] = 0
        for index in range(len(terms)):
            term = terms[index]
            length = _term_length(problem, arrangement, term, axis)
            arc = add_arc(network, term.tail, term.head, length, term.most, FIXED)
            arc.flow = arc.least = term.least
            if term.least < 0 and slack(network, arc) < 0:
                arc.flow, arc.state = term.most, AT_MOST
    _measure_boxes(problem, work, arrangement, work.guide)
    for group in range(problem.cells + 1):
        rank_group(problem, work, arrangement, group)
        _add_order_arcs(problem, work, arrangement, group)
    for axis in range(2):
        plant_tree(work.networks[axis], problem.far, RETIRED)


@inlined
def rank_group(problem: Problem, work: Workspace, arrangement: Arrangement, group: int) -> None:
    for ordering in range(2):
        for rank in range(problem.group_start[group], problem.group_start[group + 1]):
            work.rank[ordering, arrangement.order[ordering, rank]] = rank


@step
def revise(problem: Problem, work: Workspace, arrangement: Arrangement, group: int, a: int, b: int) -> None:
    """Follow a change to one group's orderings or turns. Bodies `a` and `b` choose their sides anew."""
    rank_group(problem, work, arrangement, group)
    for axis in range(2):
        network, terms = work.networks[axis], problem.terms[axis]
        for index in range(network.arc_count[0] - 1, len(terms) - 1, -1):
            arc = network.arcs[index]
            if arc.purpose == ORDER and problem.bodies[arc.after].group != group:
                continue
            if arc.state == AT_LEAST:
                remove_arc(network, index)
            elif arc.purpose == ORDER and _precedes(work, arc.before, arc.after, axis):
                arc.length = _order_length(problem, arrangement, arc.before, arc.after, axis)
            elif arc.purpose != SIDE or _moves_with(problem, arc.before, a, b) or _moves_with(problem, arc.after, a, b):
                arc.purpose, arc.length = RETIRED, -problem.far
    _add_order_arcs(problem, work, arrangement, group)


@step
def follow_turns(problem: Problem, work: Workspace, arrangement: Arrangement, group: int) -> None:
    """Bring the fixed arcs up to date after machines of one cell have turned."""
    first, end = problem.group_start[group], problem.group_start[group + 1]
    for axis in range(2):
        arcs, terms = work.networks[axis].arcs, problem.terms[axis]
        for index in range(len(terms)):
            term = terms[index]
            if term.tail_point + term.head_point and (first <= term.tail < end or first <= term.head < end):
                arcs[index].length = _term_length(problem, arrangement, term, axis)


@step
def settle(problem: Problem, work: Workspace, arrangement: Arrangement, cutoff: float, guided: bool) -> float:
    """Solve the LP, or stop with a value above `cutoff` once that is certain.

    A clash takes the side that the guide has if `guided`, and otherwise one that is near, by chance.
    """
    x, y = work.networks
    while True:
        along_x = optimise(x, cutoff - max(lower_bound(y), 0.0), problem.tolerance)
        value = along_x + optimise(y, cutoff - along_x, problem.tolerance)
        if value > cutoff:
            return np.inf
        if len(problem.blocks) + len(problem.spacings) == 0:
            return value
        _measure_boxes(problem, work, arrangement, work.boxes)
        before = x.arc_count[0] + y.arc_count[0]
        if not _separate_clashes(problem, work, arrangement, guided):
            return np.inf
        if x.arc_count[0] + y.arc_count[0] == before:
            return value


@step
def shortfall(problem: Problem, work: Workspace) -> float:
    """The total length by which the solved LP breaks rules."""
    total = 0.0
    for axis in range(2):
        network = work.networks[axis]
        for index in range(network.arc_count[0]):
            arc = network.arcs[index]
            if abs(arc.flow) >= problem.penalty and abs(slack(network, arc)) > 4 * problem.tolerance:
                total += abs(slack(network, arc))
    return total


@inlined
def read_centres(work: Workspace, centre: Array) -> None:
    for axis in range(2):
        position = work.networks[axis].position
        for machine in range(centre.shape[1]):
            centre[axis, machine] = position[machine]


@jit
def place_all(problem: Problem, work: Workspace, batch: Arrangement, guided: bool, scores: Array) -> None:
    """Solve the LP of each of a stack of arrangements: set its centres, and its value and shortfall in `scores`."""
    for index in range(len(scores)):
        arrangement = Arrangement(batch.order[index], batch.turn[index], batch.centre[index])
        if not guided:
            _guess_centres(problem, work, arrangement)
        start(problem, work, arrangement)
        scores[index, 0] = settle(problem, work, arrangement, np.inf, guided)
        scores[index, 1] = shortfall(problem, work) if scores[index, 0] < np.inf else np.inf
        read_centres(work, arrangement.centre)


@step
def _guess_centres(problem: Problem, work: Workspace, arrangement: Arrangement) -> None:
    """Rough places from the ranks alone, which tell most flows their direction."""
    for group in range(problem.cells + 1):
        rank_group(problem, work, arrangement, group)
    for machine in range(problem.machines):
        cell = problem.bodies[machine].group
        first, count = problem.group_start[cell], problem.group_start[cell + 1] - problem.group_start[cell]
        one = work.rank[0, problem.machines + cell] - problem.machines + (work.rank[0, machine] - first) / count
        other = work.rank[1, problem.machines + cell] - problem.machines + (work.rank[1, machine] - first) / count
        arrangement.centre[0, machine] = problem.floor[0] * (one + other) / (2 * problem.cells)
        arrangement.centre[1, machine] = problem.floor[1] * (0.5 + (other - one) / (2 * problem.cells))


@inlined
def _term_length(problem: Problem, arrangement: Arrangement, term: Array, axis: int) -> float:
    from_tail = problem.offset[term.tail, term.tail_point, arrangement.turn[term.tail], axis]
    return term.gap + from_tail - problem.offset[term.head, term.head_point, arrangement.turn[term.head], axis]


@inlined
def _half(problem: Problem, arrangement: Arrangement, body: int, axis: int) -> float:
    """From a body's node to its edge: nothing for a cell, whose nodes are its edges."""
    return problem.offset[body, HIGH, arrangement.turn[body], axis]


@inlined
def _order_length(problem: Problem, arrangement: Arrangement, a: int, b: int, axis: int) -> float:
    halos = problem.bodies[a].halo[axis] + problem.bodies[b].halo[axis]
    return halos + _half(problem, arrangement, a, axis) + _half(problem, arrangement, b, axis)


@inlined
def _precedes(work: Workspace, a: int, b: int, axis: int) -> bool:
    return work.rank[1, a] < work.rank[1, b] and (work.rank[0, a] < work.rank[0, b]) == (axis == 0)


@inlined
def _moves_with(problem: Problem, body: int, a: int, b: int) -> bool:
    cell = problem.machines + problem.bodies[body].group if body < problem.machines else body
    return (body == a) | (body == b) | (cell == a) | (cell == b)


@step
def _add_order_arcs(problem: Problem, work: Workspace, arrangement: Arrangement, group: int) -> None:
    """The edges of a group's two graphs that no path implies."""
    first, end = problem.group_start[group], problem.group_start[group + 1]
    to_high_edge = problem.cells if group == problem.cells else 0
    x, y = work.networks
    for index in range(first, end):
        a = arrangement.order[0, index]
        own, nearest_right, nearest_below = work.rank[1, a], end, first - 1
        for later in range(index + 1, end):
            b = arrangement.order[0, np.uint64(later)]
            rank = work.rank[1, np.uint32(b)]
            if own < rank < nearest_right:
                nearest_right = rank
                arc = add_arc(x, a + to_high_edge, b, _order_length(problem, arrangement, a, b, 0), np.inf, ORDER)
                arc.before, arc.after = a, b
            elif nearest_below < rank < own:
                nearest_below = rank
                arc = add_arc(y, b + to_high_edge, a, _order_length(problem, arrangement, b, a, 1), np.inf, ORDER)
                arc.before, arc.after = b, a


@step
def _measure_boxes(problem: Problem, work: Workspace, arrangement: Arrangement, boxes: Array) -> None:
    for axis in range(2):
        position = work.networks[axis].position
        for cell in range(problem.cells):
            low, high = np.inf, -np.inf
            for machine in range(problem.group_start[cell], problem.group_start[cell + 1]):
                half = _half(problem, arrangement, machine, axis)
                boxes[machine, axis], boxes[machine, axis + 2] = position[machine] - half, position[machine] + half
                low, high = min(low, boxes[machine, axis]), max(high, boxes[machine, axis + 2])
            boxes[problem.machines + cell, axis] = low - problem.margin
            boxes[problem.machines + cell, axis + 2] = high + problem.margin


@inlined
def _too_close(boxes: Array, a: int, b: int, gap_x: float, gap_y: float) -> bool:
    along_x = max(boxes[b, 0] - boxes[a, 2], boxes[a, 0] - boxes[b, 2]) < gap_x
    return along_x & (max(boxes[b, 1] - boxes[a, 3], boxes[a, 1] - boxes[b, 3]) < gap_y)


@step
def _separate_clashes(problem: Problem, work: Workspace, arrangement: Arrangement, guided: bool) -> bool:
    """Give each clash a side. False if the networks have no room for more."""
    slip = 4 * problem.tolerance
    fits = True
    for index in range(len(problem.spacings)):
        rule = problem.spacings[index]
        if rule.side == EITHER_SIDE and _too_close(work.boxes, rule.a, rule.b, rule.gap[0] - slip, rule.gap[1] - slip):
            fits &= _add_side(problem, work, arrangement, rule.a, rule.b, (rule.gap[0], rule.gap[1]), guided)
    first_block = problem.machines + problem.cells
    for cell in range(problem.cells):
        for block in range(first_block, len(work.boxes)):
            if not _too_close(work.boxes, problem.machines + cell, block, -slip, -slip):
                continue
            first, end = problem.machines + cell, problem.machines + cell + 1
            if block < first_block + problem.machine_blocks:
                first, end = problem.group_start[cell], problem.group_start[cell + 1]
            for body in range(first, end):
                if _too_close(work.boxes, body, block, -slip, -slip):
                    fits &= _add_side(problem, work, arrangement, body, block, (0.0, 0.0), guided)
    return fits


@step
def _add_side(
    problem: Problem, work: Workspace, arrangement: Arrangement, a: int, b: int, gap: tuple[float, float], guided: bool
) -> bool:
    for axis in range(2):
        network = work.networks[axis]
        for index in range(len(problem.terms[axis]), network.arc_count[0]):
            arc = network.arcs[index]
            if arc.purpose == SIDE and min(arc.before, arc.after) == min(a, b) and arc.before + arc.after == a + b:
                return True  # it has a side, which the LP could not meet
    axis, before, after = _choose_side(problem, work, a, b, gap, guided)
    network = work.networks[axis]
    if network.arc_count[0] >= len(problem.terms[axis]) + 2 * len(problem.spacings) + 16 * len(network.nodes):
        return False
    ordered, root = problem.machines + problem.cells, len(network.nodes) - 1
    tail, head, length = root, root, gap[axis]
    if before < ordered:
        tail = before if before < problem.machines else before + problem.cells
        length += _half(problem, arrangement, before, axis)
    else:
        length += work.boxes[before, axis + 2]
    if after < ordered:
        head = after
        length += _half(problem, arrangement, after, axis)
    else:
        length -= work.boxes[after, axis]
    arc = add_arc(network, tail, head, length, problem.penalty, SIDE)
    arc.before, arc.after = before, after
    return True


@inlined
def _choose_side(
    problem: Problem, work: Workspace, a: int, b: int, gap: tuple[float, float], guided: bool
) -> tuple[int, int, int]:
    """The axis, and which body comes first along it."""
    boxes, ordered = work.boxes, problem.machines + problem.cells
    best, least = (0, a, b), np.inf
    for choice in range(4):
        axis = choice // 2
        before, after = (a, b) if choice % 2 else (b, a)
        push = boxes[before, axis + 2] + gap[axis] - boxes[after, axis]
        missed = work.guide[before, axis + 2] + gap[axis] - work.guide[after, axis]
        if not guided:
            push *= move_mix.LEAST_PUSH + uniform(work.dice) ** 2
        elif missed > 1e-5:
            push = problem.far + missed
        if b >= ordered:
            room = boxes[b, axis] if before == a else problem.floor[axis] - boxes[b, axis + 2]
            if room < _least_extent(problem, boxes, a, axis) + problem.margin - 1e-5:
                push += 2 * problem.far
        if push < least:
            best, least = (axis, before, after), push
    return best


@inlined
def _least_extent(problem: Problem, boxes: Array, body: int, axis: int) -> float:
    """A machine's extent, or that of a cell's longest machine."""
    if body < problem.machines:
        return boxes[body, axis + 2] - boxes[body, axis]
    longest = 0.0
    for machine in range(
        problem.group_start[body - problem.machines], problem.group_start[body - problem.machines + 1]
    ):
        longest = max(longest, boxes[machine, axis + 2] - boxes[machine, axis])
    return longest
