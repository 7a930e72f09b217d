"""The moves of whole cells in jostling, on an open floor and along aisles."""

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.arrays import INPUT, OUTPUT
from cmdesigner.solver.kernels.chance import allowance, another, between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, step
from cmdesigner.solver.kernels.crowd import (
    Crowd,
    Sketch,
    box_of,
    broken_rules,
    cell_squeeze,
    enclose,
    on_blocks,
    pull,
    set_box,
    stride,
    turn,
)
from cmdesigner.solver.kernels.frontage import NO_AISLE, Streets, at_stake, outline, paving_edge, rejoin, reroute

# The bits of a symmetry.
_MIRROR_X, _MIRROR_Y, _EXCHANGE = 1, 2, 4


@step
def _cell_energy(crowd: Crowd, sketch: Sketch, cell: int) -> float:
    total = cell_squeeze(crowd, sketch, cell) + broken_rules(crowd, sketch, cell)
    for machine in range(crowd.group_start[cell], crowd.group_start[cell + 1]):
        total += pull(crowd, sketch, machine, 1) + on_blocks(crowd, sketch, machine)
    return total


@step
def _carry(crowd: Crowd, sketch: Sketch, cell: int, x: float, y: float, symmetry: int) -> None:
    """Move a cell whole, and mirror or turn it."""
    body = crowd.machines + cell
    old_x, old_y, half_x, half_y = box_of(sketch, body)
    if symmetry & _EXCHANGE:
        half_x, half_y = half_y - crowd.rim[1] + crowd.rim[0], half_x - crowd.rim[0] + crowd.rim[1]
    reach_x, reach_y = half_x - crowd.rim[0], half_y - crowd.rim[1]
    x = min(max(x, crowd.wall[0, 0] + reach_x), crowd.wall[1, 0] - reach_x)
    y = min(max(y, crowd.wall[0, 1] + reach_y), crowd.wall[1, 1] - reach_y)
    for machine in range(crowd.group_start[cell], crowd.group_start[cell + 1]):
        along_x, along_y = sketch.x[machine] - old_x, sketch.y[machine] - old_y
        was = sketch.turn[machine]
        if symmetry & _EXCHANGE:
            along_x, along_y = along_y, along_x
            if crowd.bodies[machine].turns > 1:
                turn(crowd, sketch, machine)
        if crowd.has_ports and symmetry and crowd.bodies[machine].turns > 2:
            _face_as_before(crowd, sketch, machine, was, symmetry)
        sketch.x[machine] = x - along_x if symmetry & _MIRROR_X else x + along_x
        sketch.y[machine] = y - along_y if symmetry & _MIRROR_Y else y + along_y
    enclose(crowd, sketch, cell)


@inlined
def _face_as_before(crowd: Crowd, sketch: Sketch, machine: int, was: int, symmetry: int) -> None:
    """A machine cannot be mirrored, so it takes the half turn that leaves its ports nearer to their mirror images."""
    agreement = 0.0
    for point in range(INPUT, OUTPUT + 1):
        for axis in range(2):
            image = crowd.offset[machine, point, was, axis ^ 1 if symmetry & _EXCHANGE else axis]
            now = crowd.offset[machine, point, sketch.turn[machine], axis]
            agreement += -image * now if symmetry >> axis & 1 else image * now
    if agreement < 0:
        sketch.turn[machine] ^= 2


@inlined
def _copy_cell(crowd: Crowd, sketch: Sketch, cell: int, source: int, target: int) -> None:
    """Between the bodies and their spare copies, which fill the second half of the arrays."""
    for machine in range(crowd.group_start[cell], crowd.group_start[cell + 1]):
        set_box(sketch, machine + target, box_of(sketch, machine + source))
        sketch.turn[machine + target] = sketch.turn[machine + source]
    set_box(sketch, crowd.machines + cell + target, box_of(sketch, crowd.machines + cell + source))


@step
def move_cell(crowd: Crowd, sketch: Sketch, a: int, heat: float) -> None:
    """Try to step, mirror or turn a whole cell, or to swap it with another."""
    dice, spare, draw = sketch.dice, len(sketch.x) // 2, uniform(sketch.dice)
    box_a = box_of(sketch, crowd.machines + a)
    b = another(dice, 0, crowd.cells, a) if draw < move_mix.SWAP_CELLS and crowd.cells > 1 else a
    if crowd.anchored[b]:
        return
    change = -_cell_energy(crowd, sketch, a)
    _copy_cell(crowd, sketch, a, 0, spare)
    if b == a:
        along_x, along_y = stride(sketch, crowd.machines + a) if draw > move_mix.ONLY_REFLECT else (0.0, 0.0)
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
        box_b = box_of(sketch, crowd.machines + b)
        turned = (
            _EXCHANGE
            if (box_a[2] > box_a[3]) != (box_b[2] > box_b[3]) and uniform(dice) < move_mix.TURN_WITH_SWAP
            else 0
        )
        _carry(crowd, sketch, a, box_b[0], box_b[1], turned + between(dice, 0, 4))
        _carry(crowd, sketch, b, box_a[0], box_a[1], turned + between(dice, 0, 4))
        change += _cell_energy(crowd, sketch, b)
    if change + _cell_energy(crowd, sketch, a) > allowance(dice, heat):
        _copy_cell(crowd, sketch, a, spare, 0)
        _copy_cell(crowd, sketch, b, spare, 0)


@step
def _fronting_energy(crowd: Crowd, sketch: Sketch, streets: Streets, cell: int) -> float:
    """Without its trips along the aisles."""
    return _cell_energy(crowd, sketch, cell) + misfit_energy(crowd, sketch, streets, cell)


@inlined
def misfit_energy(crowd: Crowd, sketch: Sketch, streets: Streets, cell: int) -> float:
    return move_mix.MISFIT * sketch.stiffness[crowd.machines + cell] * streets.frontages[cell].misfit


@step
def seat(
    crowd: Crowd, sketch: Sketch, streets: Streets, cell: int, along: float, set_back: float, symmetry: Array
) -> None:
    """Set a cell down at its own aisle."""
    enclose(crowd, sketch, cell)
    body, axis, (sign, edge) = crowd.machines + cell, streets.frontages[cell].side % 2, paving_edge(streets, cell)
    was = axis ^ 1 if symmetry & _EXCHANGE else axis
    reach = (
        (sketch.half_y[body] if was else sketch.half_x[body]) - crowd.rim[was] + crowd.rim[axis] - crowd.halo[1, axis]
    )
    across = edge + sign * (reach + set_back)
    _carry(crowd, sketch, cell, along if axis else across, across if axis else along, symmetry)
    outline(crowd, sketch, streets, cell)


@inlined
def _along(sketch: Sketch, body: int, side: int) -> tuple[Array, Array]:
    """A body's centre and half its size, along an aisle at whose side it stands."""
    return (sketch.x[body], sketch.half_x[body]) if side % 2 else (sketch.y[body], sketch.half_y[body])


@inlined
def _facing(dice: Array, old_side: int, new_side: int) -> int:
    """A symmetry that, mostly, keeps the same machines at the aisle."""
    if uniform(dice) > move_mix.KEEP_THE_FRONT:
        return between(dice, 0, 8)
    across, along = (_MIRROR_Y, _MIRROR_X) if new_side % 2 else (_MIRROR_X, _MIRROR_Y)
    exchange = _EXCHANGE if (old_side ^ new_side) & 1 else 0
    return exchange + (across if (old_side ^ new_side) & 2 else 0) + along * between(dice, 0, 2)


@step
def move_fronting_cell(crowd: Crowd, sketch: Sketch, streets: Streets, a: int, heat: float) -> None:
    """Try to swap a cell with another, send it to any aisle, mirror or turn it, or step it."""
    dice, spare, draw = sketch.dice, len(sketch.x) // 2, uniform(sketch.dice)
    b = another(dice, 0, crowd.cells, a) if draw < move_mix.SWAP_FRONTS and crowd.cells > 1 else a
    if crowd.anchored[b]:
        return
    # Each loop runs over `a` and, if it is another, `b`.
    count, change, stake = 1 + (b != a), 0.0, 0.0
    for index in range(count):
        cell = b if index else a
        change -= _fronting_energy(crowd, sketch, streets, cell)
        _copy_cell(crowd, sketch, cell, 0, spare)
        streets.frontages[crowd.cells + cell] = streets.frontages[cell]
    if b != a:
        _swap_fronts(crowd, sketch, streets, a, b)
    else:
        _move_front(crowd, sketch, streets, a, draw)
    for index in range(count):
        cell = b if index else a
        body = crowd.machines + cell
        change += _fronting_energy(crowd, sketch, streets, cell)
        stake += at_stake(sketch, streets, body, box_of(sketch, body + spare))
        stake += streets.pulls[body] * (sketch.half_x[body] + sketch.half_y[body]) * (draw < move_mix.REFLECT_FRONT)
    allowed = allowance(dice, heat)
    is_rerouted = change - stake < allowed
    for index in range(count if is_rerouted else 0):
        cell = b if index else a
        change += reroute(crowd, sketch, streets, crowd.group_start[cell], crowd.group_start[cell + 1])
    for index in range(count if change > allowed else 0):
        cell = b if index else a
        _copy_cell(crowd, sketch, cell, spare, 0)
        streets.frontages[cell] = streets.frontages[crowd.cells + cell]
        if is_rerouted:
            rejoin(crowd, sketch, streets, crowd.group_start[cell], crowd.group_start[cell + 1])


@step
def _swap_fronts(crowd: Crowd, sketch: Sketch, streets: Streets, a: int, b: int) -> None:
    one, other = streets.frontages[crowd.cells + a], streets.frontages[crowd.cells + b]
    at_a, half_a = _along(sketch, crowd.machines + a, one.side)
    at_b, half_b = _along(sketch, crowd.machines + b, other.side)
    # Neighbours keep their outer edges, so that the two still fill the same stretch. Others may line up either way.
    neighbours = one.aisles[0] == other.aisles[0] and one.side == other.side
    way = (1 if at_a < at_b else -1) if neighbours else between(sketch.dice, -1, 2)
    streets.frontages[a], streets.frontages[b] = other, one
    seat(crowd, sketch, streets, a, at_b + way * (half_b - half_a), 0.0, _facing(sketch.dice, one.side, other.side))
    seat(crowd, sketch, streets, b, at_a + way * (half_b - half_a), 0.0, _facing(sketch.dice, other.side, one.side))


@step
def _move_front(crowd: Crowd, sketch: Sketch, streets: Streets, cell: int, draw: float) -> None:
    dice, body, frontage = sketch.dice, crowd.machines + cell, streets.frontages[cell]
    old_side, symmetry, set_back = frontage.side, 0, 0.0
    enclose(crowd, sketch, cell)
    along = np.float64(_along(sketch, body, old_side)[0])
    if draw < move_mix.CHANGE_AISLE:
        further = frontage.aisles[1] != NO_AISLE and uniform(dice) < move_mix.TO_A_FRONTED_AISLE
        frontage.aisles[0] = frontage.aisles[1] if further else between(dice, 0, len(streets.roads))
        road = streets.roads[frontage.aisles[0]]
        across = road.axis if uniform(dice) < move_mix.TO_AN_END else 1 - road.axis
        beyond = (
            (sketch.y[body] if across else sketch.x[body]) > road.middle[across] if further else uniform(dice) < 0.5
        )
        frontage.side = across + 2 * beyond
        along = np.float64(_along(sketch, body, frontage.side)[0])
        if not further:
            symmetry = _facing(dice, old_side, frontage.side)
            if across == road.axis or uniform(dice) < 0.5:
                along = road.middle[1 - across] + road.half[1 - across] * (2 * uniform(dice) - 1)
    elif draw < move_mix.REFLECT_FRONT:
        symmetry = between(dice, 1, 8)
    else:
        axis, (sign, edge), steps = old_side % 2, paving_edge(streets, cell), stride(sketch, body)
        at, half = (sketch.y[body], sketch.half_y[body]) if axis else (sketch.x[body], sketch.half_x[body])
        set_back = max(sign * (at + steps[axis] - edge) - half + crowd.halo[1, axis], 0.0)
        along += steps[1 - axis]
    seat(crowd, sketch, streets, cell, along, set_back, np.int64(symmetry))
