"""Local search on graph pairs: simulated annealing in which the warm LP scores every move."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.arrangement_lp import (
    follow_turns,
    rank_group,
    read_centres,
    revise,
    settle,
    shortfall,
    start,
)
from cmdesigner.solver.kernels.arrays import Arrangement, Problem
from cmdesigner.solver.kernels.chance import allowance, another, between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step
from cmdesigner.solver.kernels.simplex import Network, copy_network
from cmdesigner.solver.kernels.workspace import Workspace

# As plain truth values, each would have `settle` compiled anew.
_GUIDED: Array = np.bool_(True)
_BY_CHANCE: Array = np.bool_(False)


class Cooling(NamedTuple):
    moves: int
    # Temperatures, as shares of the starting value.
    hot: float
    cold: float
    # The share by which an arrangement that breaks a rule counts as dearer, on top of its penalty.
    surcharge: float


class Undo(NamedTuple):
    """The last accepted state."""

    arrangement: Arrangement
    networks: tuple[Network, Network]


@jit
def anneal_pairs(
    problem: Problem,
    work: Workspace,
    undo: Undo,
    trial: Arrangement,
    best: Arrangement,
    cooling: Cooling,
    halt: Array,
) -> tuple[float, float, int]:
    """Anneal from `trial`, leaving the best in `best`. Returns its value and shortfall, and the moves tried."""
    start(problem, work, trial)
    value = settle(problem, work, trial, np.inf, _GUIDED)
    if value == np.inf:
        return value, value, 0
    missed = shortfall(problem, work)
    _keep(work, trial, best, undo)
    best_value, best_missed = value, missed
    score = value * (1 + cooling.surcharge * (missed > 0))
    heat, fall = cooling.hot, (cooling.cold / cooling.hot) ** (1 / max(cooling.moves, 1))
    for move in range(cooling.moves):
        if halt[0]:
            return best_value, best_missed, move
        heat *= fall
        cutoff = score + allowance(work.dice, heat * min(best_value, value))
        group, a, b, turned = _move(problem, work, trial)
        if turned:
            follow_turns(problem, work, trial, group)
        revise(problem, work, trial, group, a, b)
        found = settle(problem, work, trial, cutoff, _BY_CHANCE)
        missed = shortfall(problem, work) if found <= cutoff else 0.0
        if found * (1 + cooling.surcharge * (missed > 0)) > cutoff:
            _copy_genes(undo.arrangement, trial)
            rank_group(problem, work, trial, group)
            for axis in range(2):
                copy_network(undo.networks[axis], work.networks[axis])
            continue
        value, score = found, found * (1 + cooling.surcharge * (missed > 0))
        improves = value < best_value if (missed > 0) == (best_missed > 0) else missed == 0
        if improves:
            best_value, best_missed = value, missed
        _keep(work, trial, best if improves else undo.arrangement, undo)
    return best_value, best_missed, cooling.moves


@inlined
def _copy_genes(source: Arrangement, target: Arrangement) -> None:
    for ordering in range(2):
        for rank in range(source.order.shape[1]):
            target.order[ordering, rank] = source.order[ordering, rank]
    for node in range(len(source.turn)):
        target.turn[node] = source.turn[node]


@step
def _keep(work: Workspace, trial: Arrangement, record: Arrangement, undo: Undo) -> None:
    _copy_genes(trial, undo.arrangement)
    _copy_genes(trial, record)
    read_centres(work, record.centre)
    for axis in range(2):
        copy_network(work.networks[axis], undo.networks[axis])


@step
def _move(problem: Problem, work: Workspace, trial: Arrangement) -> tuple[int, int, int, bool]:
    """Change one group. Returns it, the two bodies that moved, and whether a machine turned."""
    dice = work.dice
    a = between(dice, 0, problem.machines + (problem.cells if problem.cells > 1 else 0))
    for _ in range(move_mix.DRAWS_FOR_A_FREE_BODY):
        if problem.bodies[a].pinned:
            a = between(dice, 0, problem.machines + problem.cells)
    group: Array = np.int64(problem.bodies[a].group)
    first, end = problem.group_start[group], problem.group_start[group + 1]
    draw = uniform(dice)
    if draw < (move_mix.REFLECT_CELL if a >= problem.machines else move_mix.REFLECT_BY_MACHINE):
        cell = a - problem.machines if a >= problem.machines else group
        _reflect(problem, trial, cell, between(dice, 1, 8))
        return cell, problem.machines + cell, a, True
    draw = uniform(dice)
    turns = problem.bodies[a].turns
    turned = turns > 1 and uniform(dice) < (1.0 if draw < move_mix.ONLY_TURN else move_mix.TURN_AS_WELL)
    if turned:
        trial.turn[a] = (trial.turn[a] + between(dice, 1, turns)) % turns
    if end - first == 1 or (draw < move_mix.ONLY_TURN and (turned or problem.has_sides)):
        return group, a, a, turned
    b = _partner(problem, work, a, first, end)
    if draw < move_mix.SWAP_IN_ORDER:
        for ordering in range(2):
            trial.order[ordering, work.rank[ordering, a]] = b
            trial.order[ordering, work.rank[ordering, b]] = a
        if problem.bodies[b].turns > 1 and uniform(dice) < move_mix.TURN_AS_WELL:
            trial.turn[b] = (trial.turn[b] + 1) % problem.bodies[b].turns
            turned = True
        return group, a, b, turned
    if draw < move_mix.MOVE_BESIDE:
        for ordering in range(2):
            own, target = work.rank[ordering, a], work.rank[ordering, b]
            _shift(trial.order[ordering], own, target - (own < target) + (uniform(dice) < 0.5))
    else:
        ordering = between(dice, 0, 2)
        _shift(trial.order[ordering], np.int64(work.rank[ordering, a]), np.int64(work.rank[ordering, b]))
    return group, a, a, turned


@inlined
def _partner(problem: Problem, work: Workspace, a: int, first: int, end: int) -> int:
    """Another body of the group: in a large one the nearest of a few, since far moves seldom pay."""
    x, y = work.networks[0].position, work.networks[1].position
    partner, nearest = a, np.inf
    for _ in range(1 + (end - first) // move_mix.BODIES_FOR_A_CANDIDATE):
        b = another(work.dice, first, end, a)
        away = abs(x[a] - x[b]) + abs(y[a] - y[b])
        if away < nearest:
            partner, nearest = b, away
    return partner


@inlined
def _shift(order: Array, source: Array, target: Array) -> None:
    body, stride = order[source], 1 if target > source else -1
    for rank in range(source, target, stride):
        order[rank] = order[rank + stride]
    order[target] = body


@inlined
def _reflect(problem: Problem, trial: Arrangement, cell: int, symmetry: int) -> None:
    """Apply one of the square's symmetries to a cell: bits reverse either ordering, and exchange them."""
    first, end = problem.group_start[cell], problem.group_start[cell + 1]
    order = trial.order
    for ordering in range(2):
        if symmetry >> ordering & 1:
            for low in range(first, (first + end) // 2):
                high = first + end - 1 - low
                order[ordering, low], order[ordering, high] = order[ordering, high], order[ordering, low]
    for rank in range(first, end):
        if symmetry & 4:
            order[0, rank], order[1, rank] = order[1, rank], order[0, rank]
        # Reversing just one ordering exchanges the axes.
        if (symmetry ^ symmetry >> 1) & 1 and problem.bodies[rank].turns > 1:
            trial.turn[rank] = (trial.turn[rank] + 1) % problem.bodies[rank].turns
