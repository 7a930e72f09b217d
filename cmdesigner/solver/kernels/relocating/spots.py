"""The best free spot for one machine, while all others stand still.

Every rule then bars its centre from a box, some of whose sides may lie at infinity, and its cost is convex along
each axis. So the best spot is found exactly: take the best point of a region and, if a barrier holds it, split the
region into the four parts around that barrier.
"""

import math

from cmdesigner.solver.kernels.compiler import Array, inlined, step
from cmdesigner.solver.kernels.relocating.arrays import (
    ANY_TURN,
    CENTRE,
    SLIP,
    Box,
    Floor,
    Hall,
    Roads,
    Scratch,
    box_of,
    clamped,
    footprint,
    grown,
    overlap,
    set_box,
    shared,
    within,
)
from cmdesigner.solver.kernels.relocating.trips import link_way

INF = math.inf


@step
def redraw_outline(hall: Hall, floor: Floor, cell: int) -> None:
    left, bottom, right, top = INF, INF, -INF, -INF
    for machine in range(hall.cells[cell].first, hall.cells[cell].end):
        if floor.spots[machine].placed:
            box = footprint(hall.poses, floor.spots, machine)
            left, bottom, right, top = min(left, box[0]), min(bottom, box[1]), max(right, box[2]), max(top, box[3])
    set_box(floor.outlines[cell], grown((left, bottom, right, top), hall.margin, hall.margin))


@step
def set_down(hall: Hall, roads: Roads, floor: Floor, scratch: Scratch, errand: Array, confined: bool) -> bool:
    """Place a lifted machine as its errand says, if there is room. A `confined` cell keeps to today's outline."""
    number = errand.machine
    machine, spot = hall.machines[number], floor.spots[number]
    cell = hall.cells[machine.cell]
    pulls = _gather_pulls(hall, roads, floor, scratch.pulls, errand)
    least, best = INF, (0.0, 0.0, 0)
    # Attempt -1 is today's place. The others are its turns, each within today's outline and then anywhere.
    for attempt in range(-1 if machine.may_stay else 0, machine.turns if errand.turn == ANY_TURN else 1):
        staying = attempt < 0
        turn = (machine.first_turn + attempt) % 4 if errand.turn == ANY_TURN else errand.turn
        turn = machine.home_turn if staying else turn
        for pull in range(pulls):
            each = scratch.pulls[pull]
            scratch.targets[0, pull] = each.x - hall.points[number, turn, each.point, 0]
            scratch.targets[1, pull] = each.y - hall.points[number, turn, each.point, 1]
            scratch.targets[2, pull] = each.weight
        for strict in range(0 if cell.excused else 1, 1 if cell.excused and confined else 2):
            region = _allowed_region(hall, floor, number, turn, staying, strict == 1)
            if region[0] > region[2] + SLIP or region[1] > region[3] + SLIP:
                continue
            barriers = _gather_barriers(hall, floor, scratch.barriers, number, turn, staying, strict == 1)
            cost, x, y = _best_point(scratch, pulls, barriers, region, least)
            if cost < least:
                least, best = cost - (errand.toll if staying else 0.0), (x, y, turn)
    if least == INF:
        return False
    spot.x, spot.y, spot.turn = best
    at_home = max(abs(spot.x - machine.home_x), abs(spot.y - machine.home_y)) <= SLIP and spot.turn == machine.home_turn
    spot.placed, spot.moved = True, not (at_home or machine.is_new)
    redraw_outline(hall, floor, machine.cell)
    return True


@step
def _gather_pulls(hall: Hall, roads: Roads, floor: Floor, pulls: Array, errand: Array) -> int:
    """The errand's own pull, and one for each link. Other lifted machines count where they are bound for."""
    number = errand.machine
    machine = hall.machines[number]
    aim = pulls[0]
    aim.x, aim.y, aim.weight, aim.point = errand.x, errand.y, errand.firmness * machine.pull, CENTRE
    for index in range(machine.first_link, machine.end_link):
        link, pull = hall.links[index], pulls[1 + index - machine.first_link]
        pull.x, pull.y = link_way(hall, roads, floor, number, link)[1]
        pull.weight, pull.point = link.weight, link.point
    return 1 + machine.end_link - machine.first_link


@inlined
def _centres_within(box: Box, reach: Box) -> Box:
    """The centres at which what reaches so far about them lies in the box."""
    return box[0] - reach[0], box[1] - reach[1], box[2] - reach[2], box[3] - reach[3]


@inlined
def _centres_meeting(box: Box, reach: Box) -> Box:
    return box[0] - reach[2], box[1] - reach[3], box[2] - reach[0], box[3] - reach[1]


@inlined
def _keeps_outline(hall: Hall, floor: Floor, cell: int) -> bool:
    outline = floor.outlines[cell]
    return outline.left == INF or within(box_of(outline), box_of(hall.cells[cell]))


@inlined
def _stays(spots: Array, machines: Array, number: int) -> bool:
    return not (spots[number].moved or machines[number].is_new)


@step
def _allowed_region(hall: Hall, floor: Floor, number: int, turn: int, staying: bool, strict: bool) -> Box:
    """Where its centre may lie by the walls, its pin and the locks. Inside out if nowhere."""
    machine, pose = hall.machines[number], hall.poses[number, turn]
    body = -pose.half_x, -pose.half_y, pose.half_x, pose.half_y
    with_margin, walls = grown(body, hall.margin, hall.margin), (0.0, 0.0, hall.floor[0], hall.floor[1])
    bounds = walls if strict else box_of(hall.cells[machine.cell])
    outline = floor.outlines[machine.cell]
    if outline.left < INF and not within(box_of(outline), bounds):
        return INF, INF, -INF, -INF
    region = _centres_within(bounds, with_margin)
    if staying:
        region = shared(region, (machine.home_x, machine.home_y, machine.home_x, machine.home_y))
    else:
        region = shared(region, _centres_within(walls, box_of(pose)))
        if machine.pinned:
            region = shared(region, (machine.pin_x, machine.pin_y, machine.pin_x, machine.pin_y))
    for lock in hall.locks:
        own = machine.cell if lock.of_cells else number
        if own != lock.a and own != lock.b:
            continue
        other = lock.a + lock.b - own
        if lock.of_cells or floor.spots[other].placed:
            box = box_of(floor.outlines[other]) if lock.of_cells else footprint(hall.poses, floor.spots, other)
            reach = with_margin if lock.of_cells else body
            left, bottom, right, top = _centres_meeting(grown(box, lock.gap, lock.gap), reach)
            if own == lock.a:
                region = shared(region, (-INF, -INF, INF, bottom) if lock.axis else (-INF, -INF, left, INF))
            else:
                region = shared(region, (-INF, top, INF, INF) if lock.axis else (right, -INF, INF, INF))
    return region


@inlined
def _bar(barriers: Array, count: int, box: Box) -> int:
    barriers[count, 0], barriers[count, 1], barriers[count, 2], barriers[count, 3] = box
    return count + 1


@inlined
def _stretching_onto(box: Box, outline: Box, reach: Box) -> Box:
    """The centres at which one more machine would stretch a cell's outline over the box."""
    left, bottom, right, top = _centres_meeting(box, reach)
    return (
        -INF if outline[2] > box[0] + SLIP else left,
        -INF if outline[3] > box[1] + SLIP else bottom,
        INF if outline[0] < box[2] - SLIP else right,
        INF if outline[1] < box[3] - SLIP else top,
    )


@step
def _gather_barriers(
    hall: Hall, floor: Floor, barriers: Array, number: int, turn: int, staying: bool, strict: bool
) -> int:
    """The boxes that its centre keeps out of, the large ones first.

    What is wrong today may stay so: between machines that stay, and between cells within today's outlines.
    """
    own, pose, count = hall.machines[number].cell, hall.poses[number, turn], 0
    body, space = (-pose.half_x, -pose.half_y, pose.half_x, pose.half_y), box_of(pose)
    outline, with_margin = box_of(floor.outlines[own]), grown(body, hall.margin, hall.margin)
    keeps_clear = not within(space, body)
    for cell in range(len(hall.cells)):
        if cell != own and floor.outlines[cell].left < INF and (strict or not _keeps_outline(hall, floor, cell)):
            gap = hall.cell_gap[own, cell]
            box = grown(box_of(floor.outlines[cell]), hall.gaps[gap, 0], hall.gaps[gap, 1])
            count = _bar(barriers, count, _stretching_onto(box, outline, with_margin))
    for fixture in hall.fixtures:
        box = box_of(fixture)
        if fixture.blocks_cells and strict:
            count = _bar(barriers, count, _stretching_onto(box, outline, with_margin))
        if not staying:
            gap_x, gap_y = hall.obstacle_gap if fixture.solid else (0.0, 0.0)
            count = _bar(barriers, count, _centres_meeting(grown(box, gap_x, gap_y), body))
            if fixture.solid and keeps_clear:
                count = _bar(barriers, count, _centres_meeting(box, space))
    for cell in range(len(hall.cells)):
        if not hall.mingle[own, cell]:
            continue
        for other in range(hall.cells[cell].first, hall.cells[cell].end):
            spot = floor.spots[other]
            if not spot.placed or (staying and _stays(floor.spots, hall.machines, other)):
                continue
            box, gap = footprint(hall.poses, floor.spots, other), hall.machine_gap[number, other]
            too_close = _centres_meeting(grown(box, hall.gaps[gap, 0], hall.gaps[gap, 1]), body)
            count = _bar(barriers, count, too_close)
            theirs = hall.poses[other, spot.turn]
            their_space = spot.x + theirs.left, spot.y + theirs.bottom, spot.x + theirs.right, spot.y + theirs.top
            for in_the_way in (_centres_meeting(box, space), _centres_meeting(their_space, body)):
                if not within(in_the_way, too_close):
                    count = _bar(barriers, count, in_the_way)
    for row in range(len(hall.barred)):
        if hall.barred[row, 0] == number:
            box = hall.barred[row, 1], hall.barred[row, 2], hall.barred[row, 3], hall.barred[row, 4]
            count = _bar(barriers, count, box)
    return count


@inlined
def _cost_at(targets: Array, pulls: int, x: float, y: float) -> float:
    total = 0.0
    for pull in range(pulls):
        total += targets[2, pull] * (abs(targets[0, pull] - x) + abs(targets[1, pull] - y))
    return total


@step
def _median(targets: Array, pulls: int, axis: int) -> float:
    """The weighted median, by narrowing an interval about it."""
    low, high, pivot = -INF, INF, 0.0
    for candidate in range(pulls):
        if not low < targets[axis, candidate] < high:
            continue
        pivot, lean, here = targets[axis, candidate], 0.0, 0.0
        for pull in range(pulls):
            at, weight = targets[axis, pull], targets[2, pull]
            lean += weight * ((at > pivot) - (at < pivot))
            here += weight * (at == pivot)
        if abs(lean) <= here:
            break
        low, high = (pivot, high) if lean > 0 else (low, pivot)
    return pivot


@step
def _best_point(scratch: Scratch, pulls: int, barriers: int, region: Box, cutoff: float) -> tuple[float, float, float]:
    """The cost and the place of the cheapest point outside all barriers. The cost is infinite unless below `cutoff`."""
    targets, regions, boxes = scratch.targets, scratch.regions, scratch.barriers
    ideal_x, ideal_y = region[0], region[1]
    if region[0] < region[2] or region[1] < region[3]:
        ideal_x, ideal_y = _median(targets, pulls, 0), _median(targets, pulls, 1)
    waiting, parts = 0, 1
    # With this barrier, the first of the four parts is the whole region.
    barrier = INF, INF, INF, INF
    while True:
        for side in range(parts):
            part = _part_beside(region, barrier, side)
            if part[0] > part[2] + SLIP or part[1] > part[3] + SLIP or waiting == len(regions):
                continue
            x, y = clamped(ideal_x, part[0], part[2]), clamped(ideal_y, part[1], part[3])
            cost = _cost_at(targets, pulls, x, y)
            if cost < cutoff:
                entry = regions[waiting]
                set_box(entry, part)
                entry.x, entry.y, entry.cost = x, y, cost
                waiting += 1
        if not waiting:
            return INF, 0.0, 0.0
        cheapest = 0
        for index in range(1, waiting):
            if regions[index].cost < regions[cheapest].cost:
                cheapest = index
        entry = regions[cheapest]
        region, x, y, cost = box_of(entry), entry.x, entry.y, entry.cost
        waiting -= 1
        regions[cheapest] = regions[waiting]
        parts = 0
        for index in range(barriers):
            barrier = boxes[index, 0], boxes[index, 1], boxes[index, 2], boxes[index, 3]
            if overlap((x, y, x, y), barrier):
                parts = 4
                break
        if not parts:
            return cost, x, y


@inlined
def _part_beside(region: Box, barrier: Box, side: int) -> Box:
    """The part of a region to the left of a barrier, to its right, straight below it or straight above it."""
    if side == 0:
        return region[0], region[1], min(region[2], barrier[0]), region[3]
    if side == 1:
        return max(region[0], barrier[2]), region[1], region[2], region[3]
    left, right = max(region[0], barrier[0]), min(region[2], barrier[2])
    if side == 2:
        return left, region[1], right, min(region[3], barrier[1])
    return left, max(region[1], barrier[3]), right, region[3]
