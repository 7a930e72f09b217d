"""Anneals a floor by lifting a few machines and setting them down again.

The limits on moves may be overstepped, at a price that rises while they are and falls while they are not.
That lets one group of moves take the place of another. Only a floor within the limits is ever kept as the best.
"""

import math
from typing import NamedTuple

from cmdesigner.solver.kernels.chance import allowance, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step
from cmdesigner.solver.kernels.relocating.arrays import ANY_TURN, SLIP, Floor, Hall, Roads, Scratch
from cmdesigner.solver.kernels.relocating.errands import LOOSE, Habits, draw_errands
from cmdesigner.solver.kernels.relocating.spots import redraw_outline, set_down
from cmdesigner.solver.kernels.relocating.trips import cost_around, find_fronts


class Schedule(NamedTuple):
    changes: int
    first_heat: float
    last_heat: float
    # What a move past the limits costs at first, and the factor by which each change raises or lowers that.
    price: float
    price_step: float
    # How many moves past the limits a change may go.
    overstep: int
    # A change of many machines is judged at this share of the heat for each, since they have yet to settle.
    crowd_heat: float


class Limits(NamedTuple):
    most: int
    budget: float
    # The cost of a usual move, by which an overspent budget is counted in moves.
    usual_cost: float


class Tally(NamedTuple):
    # Machines without a place, and cells without an aisle.
    faults: int
    moves: int
    spent: float
    tolls: float


@jit
def anneal(
    hall: Hall,
    roads: Roads,
    floors: tuple[Floor, Floor, Floor],
    scratch: Scratch,
    given: int,
    limits: Limits,
    schedule: Schedule,
    habits: Habits,
    halt: Array,
) -> tuple[int, float, int]:
    """Run the `given` errands on the spots of the first floor, anneal, and leave the best floor in the last.

    Returns its faults and its objective, and the number of changes tried.
    """
    floor, trial, best = floors
    marked, errands, dice = scratch.marked, scratch.errands, scratch.dice
    for cell in range(len(hall.cells)):
        redraw_outline(hall, floor, cell)
    # Not a plain False, for which numba would compile `set_down` a second time.
    confined = given < 0
    for index in range(given):
        set_down(hall, roads, floor, scratch, errands[index], confined)
    now = _tally(hall, roads, floor)
    _mark(marked, len(hall.machines), True)
    cost = cost_around(hall, roads, floor, marked)
    record = now.faults, _excess(now.moves, now.spent, limits), cost + now.tolls
    _copy(floor, best)
    price, change = schedule.price, 0
    while change < schedule.changes and not halt[0]:
        heat = schedule.first_heat * (schedule.last_heat / schedule.first_heat) ** (change / schedule.changes)
        change += 1
        excess = _excess(now.moves, now.spent, limits)
        price *= schedule.price_step if excess else 1 / schedule.price_step
        price = min(max(price, heat), 1e3 * schedule.price)
        _mark(marked, len(hall.machines), False)
        count = draw_errands(hall, floor, scratch, habits, limits.most + schedule.overstep - now.moves)
        if not count:
            continue
        _copy(floor, trial)
        _lift(hall, trial, errands, count)
        confined, missing = uniform(dice) < 0.5, False
        # The second round lets each machine settle, now that it sees where the others have gone.
        for visit in range(2 * count if count > 1 or errands[0].firmness > LOOSE else 1):
            errand = errands[visit % count]
            machine, spot = hall.machines[errand.machine], trial.spots[errand.machine]
            toll = machine.toll + (price if excess or now.moves + count > limits.most else 0.0)
            if visit < count:
                errand.toll += toll * uniform(dice)
            elif spot.placed and (spot.moved or machine.is_new) and not machine.pinned:
                errand.x, errand.y, errand.firmness, errand.turn = spot.x, spot.y, LOOSE, ANY_TURN
                errand.toll, spot.placed = toll * uniform(dice), False
                redraw_outline(hall, trial, machine.cell)
            else:
                continue
            missing = not set_down(hall, roads, trial, scratch, errand, confined)
            if missing and not now.faults:
                break
        if missing and not now.faults:
            continue
        then = _tally(hall, roads, trial)
        new_excess = _excess(then.moves, then.spent, limits)
        if then.faults > now.faults or (then.faults == now.faults and new_excess > max(excess, schedule.overstep)):
            continue
        _mark_changed_fronts(hall, floor, trial, marked)
        rise = cost_around(hall, roads, trial, marked) - cost_around(hall, roads, floor, marked)
        worse = rise + then.tolls - now.tolls + price * (new_excess - excess)
        if then.faults < now.faults or worse <= allowance(dice, heat * max(1.0, schedule.crowd_heat * count)):
            _copy(trial, floor)
            now, cost = then, cost + rise
            if _beats((now.faults, new_excess, cost + now.tolls), record):
                record = now.faults, new_excess, cost + now.tolls
                _copy(floor, best)
    _mark(marked, len(hall.machines), True)
    objective = cost_around(hall, roads, best, marked) + _tally(hall, roads, best).tolls
    return record[0], objective, change


@inlined
def _beats(a: tuple[int, float, float], b: tuple[int, float, float]) -> bool:
    return a[0] < b[0] or (a[0] == b[0] and (a[1] < b[1] or (a[1] == b[1] and a[2] < b[2])))


@inlined
def _mark(marked: Array, machines: int, value: bool) -> None:
    for number in range(machines):
        marked[number] = value


@step
def _excess(moves: int, spent: float, limits: Limits) -> float:
    """How many moves too many there are."""
    overspent = spent - limits.budget
    return max(float(moves - limits.most), (1 + overspent / limits.usual_cost) / 2 if overspent > SLIP else 0.0)


@step
def _tally(hall: Hall, roads: Roads, floor: Floor) -> Tally:
    faults = find_fronts(hall, roads, floor) if roads.needs_frontage else 0
    moves, spent, tolls = 0, 0.0, 0.0
    for number in range(len(hall.machines)):
        spot, machine = floor.spots[number], hall.machines[number]
        # A machine without a place weighs more than the aisle that its cell might lack with it.
        faults += 0 if spot.placed else 2
        if spot.moved:
            moves, spent, tolls = moves + 1, spent + machine.move_cost, tolls + machine.toll
    return Tally(faults, moves, spent, tolls)


@step
def _copy(source: Floor, target: Floor) -> None:
    for station in range(len(source.spots)):
        target.spots[station] = source.spots[station]
    for cell in range(len(source.outlines)):
        target.outlines[cell] = source.outlines[cell]
        for slot in range(source.outlines[cell].fronts):
            target.fronts[cell, slot] = source.fronts[cell, slot]


@step
def _lift(hall: Hall, floor: Floor, errands: Array, count: int) -> None:
    """A lifted machine counts as standing where it is bound for."""
    for index in range(count):
        errand = errands[index]
        spot, cell = floor.spots[errand.machine], hall.machines[errand.machine].cell
        spot.x, spot.y, spot.placed, spot.moved = errand.x, errand.y, False, False
        redraw_outline(hall, floor, cell)
        if floor.outlines[cell].left == math.inf:
            floor.outlines[cell].fronts = 0


@step
def _mark_changed_fronts(hall: Hall, before: Floor, after: Floor, marked: Array) -> None:
    """Machines that stand still may still join the aisles elsewhere."""
    for cell in range(len(hall.cells)):
        same = before.outlines[cell].fronts == after.outlines[cell].fronts
        for slot in range(before.outlines[cell].fronts):
            a, b = before.fronts[cell, slot], after.fronts[cell, slot]
            same &= a.aisle == b.aisle and a.low == b.low and a.high == b.high
        if not same:
            for number in range(hall.cells[cell].first, hall.cells[cell].end):
                marked[number] = True
