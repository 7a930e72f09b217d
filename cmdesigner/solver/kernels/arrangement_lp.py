"""The LP of an arrangement: its arcs on both axes, kept up to date as the arrangement changes.

Graph pairs give hard arcs, which can always be met. The floor, pins, locks and sides give arcs with a
penalty, so an arrangement that cannot be built still gets a score that says how far off it is.
"""

import numpy as np

from cmdesigner.solver.kernels.arrays import CLEAR_HIGH, CLEAR_LOW, Arrangement, Problem
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step
from cmdesigner.solver.kernels.sides import add_sides, clear_depth, half, measure_boxes
from cmdesigner.solver.kernels.simplex import (
    AT_LEAST,
    AT_MOST,
    add_arc,
    lower_bound,
    optimise,
    plant_tree,
    remove_arc,
    slack,
)
from cmdesigner.solver.kernels.workspace import FIXED, ORDER, RETIRED, SIDE, Workspace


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
    measure_boxes(problem, work, arrangement, work.guide)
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
        if not problem.has_sides:
            return value
        measure_boxes(problem, work, arrangement, work.boxes)
        before = x.arc_count[0] + y.arc_count[0]
        if not add_sides(problem, work, arrangement, guided):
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
        arrangement = Arrangement(batch.order[index], batch.turn[index], batch.centre[index], batch.laid[index])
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
def _order_length(problem: Problem, arrangement: Arrangement, a: int, b: int, axis: int) -> float:
    gap = problem.bodies[a].halo[axis] + problem.bodies[b].halo[axis]
    # Two pinned machines may keep their clear space on the other axis, and could not give way here.
    if problem.clear_reach > 0 and not (problem.faithful or (problem.bodies[a].fixed and problem.bodies[b].fixed)):
        facing = (
            clear_depth(problem, arrangement, a, CLEAR_HIGH, axis),
            clear_depth(problem, arrangement, b, CLEAR_LOW, axis),
        )
        gap = max(gap, max(facing))
    return gap + half(problem, arrangement, a, axis) + half(problem, arrangement, b, axis)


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
