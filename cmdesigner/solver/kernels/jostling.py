"""Construction by jostling: annealing on bare coordinates, where bodies may overlap at a price.

A move costs a thousandth of an LP, which is what finding the broad arrangement of a large plant takes.
Each body has its own stiffness, tuned so that the share of it that is overlapped follows a falling target:
the middle of a plant, where the pull is strongest, is then squeezed no more than its rim.
The result is only a sketch. Graph pairs are read off it, and the LP places those.
"""

import math
from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.chance import allowance, another, between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step

ZERO = np.float32(0)

LINK = np.dtype([("other", np.uint32), ("weight", np.float32)], align=True)


class Crowd(NamedTuple):
    """What does not change. Bodies are numbered as in `arrays`, with docks after the blocks."""

    machines: int
    cells: int
    machine_blocks: int
    blocks: int
    bodies: Array
    group_start: Array
    links: Array
    link_start: Array  # [machine] -> where its links start, where those that leave its cell start, and their end
    rules: Array  # locks and wide gaps
    rule_start: Array  # [cell] -> where the rules that touch it start
    anchored: Array  # [cell] -> whether it holds a pinned machine
    wall: Array  # [low or high, axis]: how far a machine's halo may reach
    rim: Array  # [axis]: from the halos of a cell's machines to its own
    halo: Array  # [machine or cell, axis]
    # What it costs, on average, to move a machine or a cell by its own size.
    machine_energy: float
    cell_energy: float


class Sketch(NamedTuple):
    x: Array
    y: Array
    half_x: Array  # halos included
    half_y: Array
    stiffness: Array
    turn: Array
    dice: Array


class Jostle(NamedTuple):
    sweeps: int
    # Each pair is a first and a last value. Heats are shares of the crowd's energies.
    machine_heat: tuple[float, float]
    cell_heat: tuple[float, float]
    machine_overlap: tuple[float, float]
    cell_overlap: tuple[float, float]
    cell_moves: int


@jit
def jostle(crowd: Crowd, sketch: Sketch, plan: Jostle, halt: Array) -> None:
    for cell in range(crowd.cells):
        _enclose(crowd, sketch, cell)
    for sweep in range(plan.sweeps):
        if halt[0]:
            return
        progress = sweep / plan.sweeps
        machine_heat = crowd.machine_energy * _fading(plan.machine_heat, progress)
        cell_heat = crowd.cell_energy * _fading(plan.cell_heat, progress)
        for cell in range(crowd.cells):
            if crowd.bodies[crowd.machines + cell].pinned:
                continue
            _stir_cell(crowd, sketch, cell, machine_heat)
            for _ in range(0 if crowd.anchored[cell] else plan.cell_moves):
                _move_cell(crowd, sketch, cell, cell_heat)
        if sweep % move_mix.SWEEPS_OF_A_STIFFENING == 0:
            rate = 1 + min(move_mix.FASTEST_STIFFENING, move_mix.STIFFENING_IN_ALL / plan.sweeps)
            _stiffen(crowd, sketch, _fading(plan.machine_overlap, progress), _fading(plan.cell_overlap, progress), rate)


@inlined
def _fading(ends: tuple[float, float], progress: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** progress


@inlined
def _pull(crowd: Crowd, sketch: Sketch, machine: int, which: int) -> Array:
    """The cost of all a machine's links, or with `which` 1 of those that leave its cell."""
    x, y, total = sketch.x[machine], sketch.y[machine], ZERO
    for index in range(np.uint64(crowd.link_start[machine, which]), np.uint64(crowd.link_start[machine, 2])):
        link = crowd.links[index]
        total += link.weight * (abs(sketch.x[link.other] - x) + abs(sketch.y[link.other] - y))
    return total


@inlined
def _squeeze(sketch: Sketch, body: int, first: int, end: int, own: Array, share: Array) -> Array:
    """A body's overlaps with a run of others, each weighted by `own` plus `share` of the other's stiffness."""
    x, y, half_x, half_y, total = sketch.x[body], sketch.y[body], sketch.half_x[body], sketch.half_y[body], ZERO
    for other in range(np.uint64(first), np.uint64(end)):
        along_x = half_x + sketch.half_x[other] - abs(sketch.x[other] - x)
        along_y = half_y + sketch.half_y[other] - abs(sketch.y[other] - y)
        area = (along_x if along_x > ZERO else ZERO) * (along_y if along_y > ZERO else ZERO)
        total += (own + share * sketch.stiffness[other]) * (ZERO if other == np.uint64(body) else area)
    return total


@step
def _machine_energy(crowd: Crowd, sketch: Sketch, machine: int, first: int, end: int) -> float:
    own = sketch.stiffness[machine]
    return (
        _pull(crowd, sketch, machine, 0)
        + _squeeze(sketch, machine, first, end, own, np.float32(1))
        + _on_blocks(crowd, sketch, machine)
    )


@inlined
def _on_blocks(crowd: Crowd, sketch: Sketch, machine: int) -> Array:
    first = crowd.machines + crowd.cells
    return _squeeze(
        sketch, machine, first, first + crowd.machine_blocks, np.float32(2) * sketch.stiffness[machine], ZERO
    )


@step
def _cell_squeeze(crowd: Crowd, sketch: Sketch, cell: int) -> float:
    body, ordered = crowd.machines + cell, crowd.machines + crowd.cells
    own = sketch.stiffness[body]
    total = _squeeze(sketch, body, crowd.machines, ordered, own, np.float32(1))
    return total + _squeeze(
        sketch, body, ordered + crowd.machine_blocks, ordered + crowd.blocks, np.float32(2) * own, ZERO
    )


@inlined
def _broken_rules(crowd: Crowd, sketch: Sketch, cell: int) -> float:
    total = 0.0
    for index in range(crowd.rule_start[cell], crowd.rule_start[cell + 1]):
        rule = crowd.rules[index]
        a, b = rule.a, rule.b
        apart_x, apart_y = sketch.x[b] - sketch.x[a], sketch.y[b] - sketch.y[a]
        need_x = sketch.half_x[a] + sketch.half_x[b] + rule.gap[0]
        need_y = sketch.half_y[a] + sketch.half_y[b] + rule.gap[1]
        short = min(need_x - abs(apart_x), need_y - abs(apart_y))
        if rule.side >= 0:
            short = need_y - apart_y if rule.side else need_x - apart_x
        total += max(short, 0.0) * crowd.cell_energy
    return total


@inlined
def _enclose(crowd: Crowd, sketch: Sketch, cell: int) -> bool:
    """Fit a cell's box to its machines. Returns whether that changed it."""
    left = bottom = np.float32(np.inf)
    right = top = -left
    for machine in range(np.uint64(crowd.group_start[cell]), np.uint64(crowd.group_start[cell + 1])):
        x, y, half_x, half_y = sketch.x[machine], sketch.y[machine], sketch.half_x[machine], sketch.half_y[machine]
        left, right = (x - half_x if x - half_x < left else left), (x + half_x if x + half_x > right else right)
        bottom, top = (y - half_y if y - half_y < bottom else bottom), (y + half_y if y + half_y > top else top)
    body, half = crowd.machines + cell, np.float32(0.5)
    box = (
        half * (left + right),
        half * (bottom + top),
        half * (right - left) + crowd.rim[0],
        half * (top - bottom) + crowd.rim[1],
    )
    changed = box != _box(sketch, body)
    _set_box(sketch, body, box)
    return changed


@inlined
def _box(sketch: Sketch, body: int) -> tuple[Array, Array, Array, Array]:
    return sketch.x[body], sketch.y[body], sketch.half_x[body], sketch.half_y[body]


@inlined
def _set_box(sketch: Sketch, body: int, box: tuple[Array, Array, Array, Array]) -> None:
    sketch.x[body], sketch.y[body], sketch.half_x[body], sketch.half_y[body] = box


@inlined
def _turn(crowd: Crowd, sketch: Sketch, machine: int) -> None:
    halo_x, halo_y = crowd.halo[0, 0], crowd.halo[0, 1]
    half_x, half_y = sketch.half_x[machine], sketch.half_y[machine]
    sketch.half_x[machine], sketch.half_y[machine] = half_y - halo_y + halo_x, half_x - halo_x + halo_y
    sketch.turn[machine] ^= 1


@inlined
def _put(crowd: Crowd, sketch: Sketch, machine: int, x: float, y: float) -> None:
    """Move a machine, as far as the walls allow."""
    half_x, half_y = sketch.half_x[machine], sketch.half_y[machine]
    sketch.x[machine] = min(max(x, crowd.wall[0, 0] + half_x), crowd.wall[1, 0] - half_x)
    sketch.y[machine] = min(max(y, crowd.wall[0, 1] + half_y), crowd.wall[1, 1] - half_y)


@inlined
def _stride(sketch: Sketch, body: int) -> tuple[float, float]:
    """A random step along one axis or both: mostly small, and at most the body's size."""
    draw = 2 * uniform(sketch.dice) - 1
    reach = (sketch.half_x[body] + sketch.half_y[body]) * draw * draw * draw
    way = 4 * uniform(sketch.dice)
    return (reach, 0.0) if way < 1.5 else (0.0, reach) if way < 3 else (reach, reach * (4 * way - 14))


@step
def _stir_cell(crowd: Crowd, sketch: Sketch, cell: int, heat: float) -> None:
    """Try a few moves of each machine of a cell: steps, turns, and a swap."""
    first, end, dice = crowd.group_start[cell], crowd.group_start[cell + 1], sketch.dice
    body, alone = (
        crowd.machines + cell,
        crowd.cells == 1 and crowd.blocks == crowd.machine_blocks and len(crowd.rules) == 0,
    )
    squeeze, rules = 0.0 if alone else _cell_squeeze(crowd, sketch, cell), _broken_rules(crowd, sketch, cell)
    for a in range(first, end):
        if crowd.bodies[a].pinned:
            continue
        energy = _machine_energy(crowd, sketch, a, first, end)
        for attempt in range(move_mix.TRIES_OF_A_MACHINE):
            b = another(dice, first, end, a) if attempt == move_mix.TRIES_OF_A_MACHINE - 1 and end - first > 1 else a
            if crowd.bodies[b].pinned:
                continue
            box_a, box_b, box_cell = _box(sketch, a), _box(sketch, b), _box(sketch, body)
            turn_a, turn_b = sketch.turn[a], sketch.turn[b]
            if b == a:
                change = -energy
                if crowd.bodies[a].turns > 1 and uniform(dice) < move_mix.TURN_WITH_STEP:
                    _turn(crowd, sketch, a)
                along_x, along_y = _stride(sketch, a)
                _put(crowd, sketch, a, box_a[0] + along_x, box_a[1] + along_y)
            else:
                change = -energy - _machine_energy(crowd, sketch, b, first, end)
                # Each lies the way that the other lay, mostly.
                if (box_a[2] > box_a[3]) != (box_b[2] > box_b[3]) and uniform(dice) < move_mix.TURN_WITH_SWAP:
                    for machine in (a, b):
                        if crowd.bodies[machine].turns > 1:
                            _turn(crowd, sketch, machine)
                _put(crowd, sketch, a, box_b[0], box_b[1])
                _put(crowd, sketch, b, box_a[0], box_a[1])
                change += _machine_energy(crowd, sketch, b, first, end)
            found = _machine_energy(crowd, sketch, a, first, end)
            found_squeeze = squeeze
            if not alone and _enclose(crowd, sketch, cell):
                found_squeeze = _cell_squeeze(crowd, sketch, cell)
            found_rules = _broken_rules(crowd, sketch, cell)
            change += found + found_squeeze - squeeze + found_rules - rules
            if change <= 0 or (change < move_mix.HOPELESS * heat and change < allowance(dice, heat)):
                energy, squeeze, rules = found, found_squeeze, found_rules
            else:
                _set_box(sketch, a, box_a)
                _set_box(sketch, b, box_b)
                _set_box(sketch, body, box_cell)
                sketch.turn[a], sketch.turn[b] = turn_a, turn_b
    _enclose(crowd, sketch, cell)


@step
def _cell_energy(crowd: Crowd, sketch: Sketch, cell: int) -> float:
    total = _cell_squeeze(crowd, sketch, cell) + _broken_rules(crowd, sketch, cell)
    for machine in range(crowd.group_start[cell], crowd.group_start[cell + 1]):
        total += _pull(crowd, sketch, machine, 1) + _on_blocks(crowd, sketch, machine)
    return total


@step
def _carry(crowd: Crowd, sketch: Sketch, cell: int, x: float, y: float, symmetry: int) -> None:
    """Move a cell whole. The symmetry's bits mirror x, mirror y, and exchange the axes."""
    body = crowd.machines + cell
    old_x, old_y, half_x, half_y = _box(sketch, body)
    if symmetry & 4:
        half_x, half_y = half_y - crowd.rim[1] + crowd.rim[0], half_x - crowd.rim[0] + crowd.rim[1]
    reach_x, reach_y = half_x - crowd.rim[0], half_y - crowd.rim[1]
    x = min(max(x, crowd.wall[0, 0] + reach_x), crowd.wall[1, 0] - reach_x)
    y = min(max(y, crowd.wall[0, 1] + reach_y), crowd.wall[1, 1] - reach_y)
    for machine in range(crowd.group_start[cell], crowd.group_start[cell + 1]):
        along_x, along_y = sketch.x[machine] - old_x, sketch.y[machine] - old_y
        if symmetry & 4:
            along_x, along_y = along_y, along_x
            if crowd.bodies[machine].turns > 1:
                _turn(crowd, sketch, machine)
        sketch.x[machine] = x - along_x if symmetry & 1 else x + along_x
        sketch.y[machine] = y - along_y if symmetry & 2 else y + along_y
    _enclose(crowd, sketch, cell)


@inlined
def _copy_cell(crowd: Crowd, sketch: Sketch, cell: int, source: int, target: int) -> None:
    """Between the bodies and their spare copies, which fill the second half of the arrays."""
    for machine in range(crowd.group_start[cell], crowd.group_start[cell + 1]):
        _set_box(sketch, machine + target, _box(sketch, machine + source))
        sketch.turn[machine + target] = sketch.turn[machine + source]
    _set_box(sketch, crowd.machines + cell + target, _box(sketch, crowd.machines + cell + source))


@step
def _move_cell(crowd: Crowd, sketch: Sketch, a: int, heat: float) -> None:
    """Try to step, mirror or turn a whole cell, or to swap it with another."""
    dice, spare, draw = sketch.dice, len(sketch.x) // 2, uniform(sketch.dice)
    box_a = _box(sketch, crowd.machines + a)
    b = another(dice, 0, crowd.cells, a) if draw < move_mix.SWAP_CELLS and crowd.cells > 1 else a
    if crowd.anchored[b]:
        return
    change = -_cell_energy(crowd, sketch, a)
    _copy_cell(crowd, sketch, a, 0, spare)
    if b == a:
        along_x, along_y = _stride(sketch, crowd.machines + a) if draw > move_mix.ONLY_REFLECT else (0.0, 0.0)
        _carry(
            crowd,
            sketch,
            a,
            box_a[0] + along_x,
            box_a[1] + along_y,
            between(dice, 1, 8) if draw < move_mix.REFLECT_WITH_STEP else 0,
        )
    else:
        change -= _cell_energy(crowd, sketch, b)
        _copy_cell(crowd, sketch, b, 0, spare)
        box_b = _box(sketch, crowd.machines + b)
        turned = 4 if (box_a[2] > box_a[3]) != (box_b[2] > box_b[3]) and uniform(dice) < move_mix.TURN_WITH_SWAP else 0
        _carry(crowd, sketch, a, box_b[0], box_b[1], turned + between(dice, 0, 4))
        _carry(crowd, sketch, b, box_a[0], box_a[1], turned + between(dice, 0, 4))
        change += _cell_energy(crowd, sketch, b)
    if change + _cell_energy(crowd, sketch, a) > allowance(dice, heat):
        _copy_cell(crowd, sketch, a, spare, 0)
        _copy_cell(crowd, sketch, b, spare, 0)


@step
def _stiffen(crowd: Crowd, sketch: Sketch, machine_overlap: float, cell_overlap: float, rate: float) -> None:
    ordered, one = crowd.machines + crowd.cells, np.float32(1)
    for body in range(ordered):
        if crowd.bodies[body].pinned:
            continue
        group = crowd.bodies[body].group
        overlap = _squeeze(sketch, body, crowd.group_start[group], crowd.group_start[group + 1], one, ZERO)
        first, end = (0, crowd.machine_blocks) if body < crowd.machines else (crowd.machine_blocks, crowd.blocks)
        overlap += _squeeze(sketch, body, ordered + first, ordered + end, one, ZERO)
        area = 4 * sketch.half_x[body] * sketch.half_y[body]
        excess = overlap / (area * (machine_overlap if body < crowd.machines else cell_overlap)) - 1
        energy = crowd.machine_energy if body < crowd.machines else crowd.cell_energy
        stiffness = sketch.stiffness[body] * math.pow(rate, min(excess, 1.0))
        sketch.stiffness[body] = min(
            max(stiffness, 1 / move_mix.STIFFNESS_RANGE * energy / area), move_mix.STIFFNESS_RANGE * energy / area
        )
