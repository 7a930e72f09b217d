"""Which machines to lift next, and where each is to head for. Each kind of change fills `scratch.errands`."""

import math
from typing import NamedTuple

from cmdesigner.solver.kernels.chance import between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, step
from cmdesigner.solver.kernels.relocating.arrays import (
    ANY_TURN,
    Floor,
    Hall,
    Scratch,
    clamped,
    footprint,
    grown,
    overlap,
)
from cmdesigner.solver.kernels.relocating.trips import point_of

RESHUFFLE, SWAP, BARGE, GO_HOME, SLIDE, CARRY_CELLS = range(6)
# What the last of some carried cells does, unless it takes the place of the first. On a return, all go back.
_SHIFT, _WANDER, _RETURN = range(3)
# An errand that only breaks ties, and one that outweighs all of a machine's links.
LOOSE, FIRM = 1e-7, 8.0


class Habits(NamedTuple):
    """How changes are drawn. `solver.relocating.settings` explains each number."""

    shares: tuple[float, float, float, float, float, float]
    mover_share: float
    most_lifted: int
    stray_share: float
    stray_firmness: float
    own_cell_share: float
    longer_ring_share: float


@step
def draw_errands(hall: Hall, floor: Floor, scratch: Scratch, habits: Habits, room: int) -> int:
    """Returns how many there are. `room` is how many more machines may move. They end up marked."""
    dice, machines = scratch.dice, len(hall.machines)
    seed = between(dice, 0, machines)
    kind, draw = 0, uniform(dice)
    while kind < CARRY_CELLS and draw >= habits.shares[kind]:
        draw -= habits.shares[kind]
        kind += 1
    if kind == CARRY_CELLS:
        return _carry_cells(hall, floor, scratch, seed, room)
    if uniform(dice) < habits.mover_share:
        # One of those without a place or, if there is none, of those away from today's.
        seen, missing = 0, False
        for number in range(machines):
            spot = floor.spots[number]
            if not (spot.placed or missing):
                seen, missing = 0, True
            if not spot.placed or (not missing and (spot.moved or hall.machines[number].is_new)):
                seen += 1
                seed = number if uniform(dice) * seen < 1 else seed
    if _fixed(hall, floor, seed):
        return 0
    if kind == BARGE or hall.machines[seed].pinned:
        return _barge(hall, floor, scratch, habits, seed)
    if kind == SWAP:
        return _swap(hall, floor, scratch, habits, seed)
    if kind == GO_HOME and floor.spots[seed].moved:
        return _go_home(hall, floor, scratch, habits, seed)
    if kind == SLIDE and floor.spots[seed].moved:
        return _slide(hall, floor, scratch, seed)
    return _reshuffle(hall, floor, scratch, habits, seed)


@inlined
def _fixed(hall: Hall, floor: Floor, number: int) -> bool:
    return hall.machines[number].pinned and floor.spots[number].placed


@inlined
def _add(errands: Array, marked: Array, count: int, number: int, x: float, y: float, firmness: float) -> int:
    errand = errands[count]
    errand.machine, errand.x, errand.y, errand.firmness = number, x, y, firmness
    errand.turn, errand.toll = ANY_TURN, 0.0
    marked[number] = True
    return count + 1


@inlined
def _either_way(dice: Array, reach: float, grid: float) -> float:
    return math.floor((2 * uniform(dice) - 1) * reach / grid + 0.5) * grid


@inlined
def _size(poses: Array, number: int) -> float:
    return poses[number, 0].half_x + poses[number, 0].half_y


@inlined
def _exchange(errands: Array, a: int, b: int) -> None:
    """The last entry is spare."""
    errands[-1] = errands[a]
    errands[a] = errands[b]
    errands[b] = errands[-1]


@inlined
def _shuffle(errands: Array, dice: Array, start: int, end: int) -> None:
    for index in range(start, end - 1):
        _exchange(errands, index, between(dice, index, end))


@step
def _partner(hall: Hall, dice: Array, habits: Habits, seed: int) -> int:
    """Most often a machine of the same cell, since few others can stand where it does."""
    cell = hall.cells[hall.machines[seed].cell]
    if cell.end - cell.first > 1 and uniform(dice) < habits.own_cell_share * (0.5 if cell.excused else 1.0):
        return between(dice, cell.first, cell.end)
    return between(dice, 0, len(hall.machines))


@step
def _reshuffle(hall: Hall, floor: Floor, scratch: Scratch, habits: Habits, seed: int) -> int:
    """A machine and its nearest neighbours, or the nearest that have moved, each find their best spot again."""
    dice, spots, count, number = scratch.dice, floor.spots, 0, seed
    movers_only, wanted = uniform(dice) < habits.mover_share, between(dice, 1, habits.most_lifted + 1)
    while number >= 0 and count < wanted:
        x, y, firmness = spots[number].x, spots[number].y, LOOSE
        if uniform(dice) < habits.stray_share:
            reach, firmness = 3 * _size(hall.poses, number), habits.stray_firmness * uniform(dice)
            x, y = x + _either_way(dice, reach, hall.grid), y + _either_way(dice, reach, hall.grid)
        count = _add(scratch.errands, scratch.marked, count, number, x, y, firmness)
        number, least = -1, math.inf
        for other in range(len(hall.machines)):
            away = abs(spots[other].x - spots[seed].x) + abs(spots[other].y - spots[seed].y)
            free = not (scratch.marked[other] or hall.machines[other].pinned)
            if away < least and free and (spots[other].moved or not movers_only):
                away *= 1 + uniform(dice)
                number, least = (other, away) if away < least else (number, least)
    _shuffle(scratch.errands, dice, 0, count)
    return count


@step
def _swap(hall: Hall, floor: Floor, scratch: Scratch, habits: Habits, seed: int) -> int:
    """Each of two or more machines heads for the place of the next."""
    dice, spots, count, number = scratch.dice, floor.spots, 0, seed
    while True:
        other = _partner(hall, dice, habits, number)
        closes = count > 0 and (count + 1 >= habits.most_lifted or uniform(dice) >= habits.longer_ring_share)
        if closes or other == number or scratch.marked[other] or hall.machines[other].pinned:
            other = seed
        count = _add(scratch.errands, scratch.marked, count, number, spots[other].x, spots[other].y, FIRM)
        if other == seed:
            return count
        number = other


@step
def _barge(hall: Hall, floor: Floor, scratch: Scratch, habits: Habits, seed: int) -> int:
    """A machine takes a place, and those in its way step aside, take its old place, or find their best spot."""
    dice, spots, machine = scratch.dice, floor.spots, hall.machines[seed]
    host = _partner(hall, dice, habits, seed)
    if machine.end_link > machine.first_link and uniform(dice) < 0.5:
        # A station that it has to do with, the heavier the likelier.
        draw, index = uniform(dice) * machine.pull, machine.first_link
        while index + 1 < machine.end_link and draw > hall.links[index].weight:
            draw, index = draw - hall.links[index].weight, index + 1
        host = hall.links[index].other
    reach = 2 * _size(hall.poses, seed) * uniform(dice)
    x, y = spots[host].x + _either_way(dice, reach, hall.grid), spots[host].y + _either_way(dice, reach, hall.grid)
    if machine.pinned:
        x, y = machine.pin_x, machine.pin_y
    count = _add(scratch.errands, scratch.marked, 0, seed, x, y, FIRM)
    turn = (machine.first_turn + between(dice, 0, machine.turns)) % 4
    scratch.errands[0].turn = turn
    pose, spare = hall.poses[seed, turn], reach * uniform(dice) / 4 + (reach if machine.pinned else 0.0)
    taken = grown((x + pose.left, y + pose.bottom, x + pose.right, y + pose.top), spare, spare)
    for other in range(len(hall.machines)):
        if other != seed and not hall.machines[other].pinned and overlap(taken, footprint(hall.poses, spots, other)):
            manner = between(dice, 0, 3)
            aim = spots[seed if manner == 0 else other]
            count = _add(scratch.errands, scratch.marked, count, other, aim.x, aim.y, LOOSE if manner == 2 else FIRM)
    _shuffle(scratch.errands, dice, 1, count)
    return count


@step
def _go_home(hall: Hall, floor: Floor, scratch: Scratch, habits: Habits, seed: int) -> int:
    """A machine goes back, and so do most of those that stand in its place, and in theirs."""
    errands, spots = scratch.errands, floor.spots
    count, done = _add(errands, scratch.marked, 0, seed, spots[seed].x, spots[seed].y, LOOSE), 0
    while done < count:
        errand, done = errands[done], done + 1
        machine = hall.machines[errand.machine]
        if done > 1 and (count > 2 * habits.most_lifted or uniform(scratch.dice) < habits.stray_share):
            continue
        errand.x, errand.y, errand.toll = machine.home_x, machine.home_y, math.inf
        reach = _size(hall.poses, errand.machine) * (1 + uniform(scratch.dice))
        home = grown((errand.x, errand.y, errand.x, errand.y), reach, reach)
        for other in range(len(hall.machines)):
            free = spots[other].moved and not (scratch.marked[other] or hall.machines[other].pinned)
            if free and overlap(home, footprint(hall.poses, spots, other)):
                count = _add(errands, scratch.marked, count, other, spots[other].x, spots[other].y, LOOSE)
    return count


@step
def _slide(hall: Hall, floor: Floor, scratch: Scratch, seed: int) -> int:
    """Movers that hold each other in place go along one axis together, the foremost first.

    They go as far as lines one of them up with a station that it has to do with, or by chance.
    """
    dice, spots, errands, machine = scratch.dice, floor.spots, scratch.errands, hall.machines[seed]
    along_x, size = uniform(dice) < 0.5, _size(hall.poses, seed)
    shift = _either_way(dice, size, hall.grid)
    if machine.end_link > machine.first_link and uniform(dice) < 0.5:
        link = hall.links[between(dice, machine.first_link, machine.end_link)]
        here = point_of(hall.points, spots, seed, link.point)
        there = point_of(hall.points, spots, link.other, link.other_point)
        shift = clamped(there[0] - here[0] if along_x else there[1] - here[1], -2 * size, 2 * size)
    by_x, by_y = (shift, 0.0) if along_x else (0.0, shift)
    reach, count = 4 * size * uniform(dice), 0
    near = grown(footprint(hall.poses, spots, seed), reach, reach)
    for number in range(len(hall.machines)):
        spot = spots[number]
        free = spot.moved and not hall.machines[number].pinned
        if free and overlap(near, footprint(hall.poses, spots, number)) and (number == seed or uniform(dice) < 0.8):
            count = _add(errands, scratch.marked, count, number, spot.x + by_x, spot.y + by_y, FIRM)
            errands[count - 1].turn = spot.turn
            for index in range(count - 1, 0, -1):
                if (errands[index].x - errands[index - 1].x) * by_x + (
                    errands[index].y - errands[index - 1].y
                ) * by_y > 0:
                    _exchange(errands, index, index - 1)
    return count


@inlined
def _middle(outline: Array, otherwise: Array) -> tuple[float, float]:
    if outline.left == math.inf:
        return otherwise.x, otherwise.y
    return (outline.left + outline.right) / 2, (outline.bottom + outline.top) / 2


@step
def _carry_cells(hall: Hall, floor: Floor, scratch: Scratch, seed: int, room: int) -> int:
    """Up to three whole cells. Each but the last takes the place of the next, and the last goes its own way."""
    dice, spots, count = scratch.dice, floor.spots, 0
    first = cell = hall.machines[seed].cell
    chain, manner = between(dice, 1, 4), between(dice, 0, 5)
    for link in range(chain):
        other = between(dice, 0, len(hall.cells))
        last = link == chain - 1 or other == cell or scratch.marked[hall.cells[other].first]
        from_x, from_y = _middle(floor.outlines[cell], spots[seed])
        to_x, to_y = _middle(floor.outlines[first if last else other], spots[seed])
        flip_x, flip_y = 2.0 * between(dice, 0, 2) - 1, 2.0 * between(dice, 0, 2) - 1
        crosswise, size = between(dice, 0, 4) == 0, _size(hall.poses, seed)
        if last and manner == _SHIFT:
            flip_x, flip_y, crosswise, shift = 1.0, 1.0, False, _either_way(dice, 3 * size, hall.grid)
            to_x, to_y = (from_x + shift, from_y) if uniform(dice) < 0.5 else (from_x, from_y + shift)
        elif last and manner == _WANDER:
            to_x, to_y = _middle(floor.outlines[other], spots[seed])
            reach = 2 * size * math.sqrt(hall.cells[cell].end - hall.cells[cell].first + 1.0)
            to_x, to_y = to_x + _either_way(dice, reach, hall.grid), to_y + _either_way(dice, reach, hall.grid)
        start = count
        for number in range(hall.cells[cell].first, hall.cells[cell].end):
            spot, machine = spots[number], hall.machines[number]
            if machine.pinned or scratch.marked[number]:
                continue
            x, y = (spot.x - from_x) * flip_x, (spot.y - from_y) * flip_y
            x, y = (y, x) if crosswise else (x, y)
            count = _add(scratch.errands, scratch.marked, count, number, to_x + x, to_y + y, FIRM)
            errand = scratch.errands[count - 1]
            if manner == _RETURN and machine.may_stay:
                errand.x, errand.y, errand.toll = machine.home_x, machine.home_y, math.inf
            else:
                room -= not (spot.moved or machine.is_new)
                errand.turn = (spot.turn + crosswise) % 4 if machine.turns == 2 else ANY_TURN
        _shuffle(scratch.errands, dice, start, count)
        if last:
            break
        cell = other
    return count if room >= 0 else 0
