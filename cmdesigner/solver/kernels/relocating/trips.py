"""What a floor costs: which aisles each cell fronts, and the length of a trip along them."""

import math

from cmdesigner.solver.kernels.compiler import Array, inlined, step
from cmdesigner.solver.kernels.relocating.arrays import (
    MOST_FRONTS,
    SLIP,
    Box,
    Floor,
    Hall,
    Roads,
    box_of,
    clamped,
    grown,
    overlap,
    shared,
    within,
)

Point = tuple[float, float]
# An aisle, and a place along its axis.
Join = tuple[int, float]


@step
def find_fronts(hall: Hall, roads: Roads, floor: Floor) -> int:
    """Note the aisles that each cell fronts. Returns how many cells front none, and may not stay so."""
    unserved = 0
    for cell in range(len(hall.cells)):
        outline, count = box_of(floor.outlines[cell]), 0
        for number in range(len(roads.aisles) if outline[0] < outline[2] else 0):
            aisle = roads.aisles[number]
            meet = shared(outline, grown(box_of(aisle), aisle.width / 2, aisle.width / 2))
            if count == MOST_FRONTS or not _faces(outline, meet, aisle.width):
                continue
            strip = min(meet[0], meet[2]), min(meet[1], meet[3]), max(meet[0], meet[2]), max(meet[1], meet[3])
            if max(meet[0] - meet[2], meet[1] - meet[3]) > SLIP and _blocked(
                hall.fixtures, floor.outlines, cell, strip
            ):
                continue
            front, (start, end) = floor.fronts[cell, count], _span(box_of(aisle), aisle.axis)
            low, high = _span(strip, aisle.axis)
            front.aisle, front.low, front.high = number, clamped(low, start, end), clamped(high, start, end)
            count += 1
        floor.outlines[cell].fronts = count
        unserved += count == 0 and not (hall.cells[cell].cut_off and within(outline, box_of(hall.cells[cell])))
    return unserved


@inlined
def _span(box: Box, axis: int) -> tuple[float, float]:
    return (box[1], box[3]) if axis else (box[0], box[2])


@inlined
def _faces(outline: Box, meet: Box, width: float) -> bool:
    along_x, along_y = meet[2] - meet[0], meet[3] - meet[1]
    return (
        min(along_x, along_y) > SLIP
        or (along_x >= min(width, outline[2] - outline[0]) - SLIP and -along_y <= width + SLIP)
        or (along_y >= min(width, outline[3] - outline[1]) - SLIP and -along_x <= width + SLIP)
    )


@inlined
def _blocked(fixtures: Array, outlines: Array, cell: int, strip: Box) -> bool:
    blocked = False
    for other in range(len(outlines)):
        blocked |= other != cell and overlap(strip, box_of(outlines[other]))
    for fixture in fixtures:
        blocked |= fixture.solid and fixture.blocks_cells and overlap(strip, box_of(fixture))
    return blocked


@inlined
def point_of(points: Array, spots: Array, station: int, point: int) -> Point:
    spot = spots[station]
    return spot.x + points[station, spot.turn, point, 0], spot.y + points[station, spot.turn, point, 1]


@inlined
def _on_aisle(aisle: Array, along: float) -> Point:
    return (aisle.left, along) if aisle.axis else (along, aisle.bottom)


@inlined
def _steps(a: Point, b: Point) -> float:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


@inlined
def _join(aisles: Array, floor: Floor, cell: int, slot: int, point: Point) -> Join:
    """Where a point of the cell joins the aisle in that slot, or the nearest aisle if the cell fronts none."""
    if floor.outlines[cell].fronts:
        front = floor.fronts[cell, slot]
        return front.aisle, clamped(point[1] if aisles[front.aisle].axis else point[0], front.low, front.high)
    least, nearest = math.inf, (0, 0.0)
    for number in range(len(aisles)):
        aisle = aisles[number]
        start, end = _span(box_of(aisle), aisle.axis)
        along = clamped(point[1] if aisle.axis else point[0], start, end)
        away = _steps(point, _on_aisle(aisle, along))
        if away < least - SLIP:
            least, nearest = away, (number, along)
    return nearest


@inlined
def _stop_before(stops: Array, aisle: Array, along: float) -> int:
    """The first of the two stops that a place lies between."""
    stop = aisle.first_stop
    while stop + 2 < aisle.end_stop and stops[stop + 1] < along:
        stop += 1
    return stop


@inlined
def _drive(aisle: Array, start: float, end: float) -> float:
    return abs(end - start) if (end - start) * aisle.heading >= -SLIP else math.inf


@step
def way(roads: Roads, floor: Floor, cell: int, start: Point, to_cell: int, end: Point) -> tuple[float, Point, Point]:
    """The length of a trip along the aisles, the point that it first makes for, and the one that it last comes from.

    While the trip keeps its way, its length changes as the rectilinear distance to those points does.
    """
    aisles, stops = roads.aisles, roads.stops
    least, first, last = roads.no_way, end, start
    for slot in range(max(floor.outlines[cell].fronts, 1)):
        out, leaves = _join(aisles, floor, cell, slot, start)
        for to_slot in range(max(floor.outlines[to_cell].fronts, 1)):
            into, arrives = _join(aisles, floor, to_cell, to_slot, end)
            a, b = aisles[out], aisles[into]
            legs = _steps(start, _on_aisle(a, leaves)) + _steps(end, _on_aisle(b, arrives))
            length = legs + _drive(a, leaves, arrives)
            if out == into and length < math.inf:
                if length < least:
                    least, first, last = length, _on_aisle(b, arrives), _on_aisle(a, leaves)
                continue
            before, to_before = _stop_before(stops, a, leaves), _stop_before(stops, b, arrives)
            for stop in range(before, before + 2):
                for to_stop in range(to_before, to_before + 2):
                    length = legs + _drive(a, leaves, stops[stop]) + _drive(b, stops[to_stop], arrives)
                    length += roads.lengths[stop, to_stop]
                    if length < least:
                        least, first, last = length, _on_aisle(a, stops[stop]), _on_aisle(b, stops[to_stop])
    return least, first, last


@inlined
def link_way(hall: Hall, roads: Roads, floor: Floor, machine: int, link: Array) -> tuple[float, Point]:
    """The length of one of a machine's links, and the point that it draws the machine to."""
    here = point_of(hall.points, floor.spots, machine, link.point)
    there = point_of(hall.points, floor.spots, link.other, link.other_point)
    if not link.routed:
        return _steps(here, there), there
    ends = (hall.station_cell[machine], here), (hall.station_cell[link.other], there)
    (cell, start), (to_cell, end) = ends if link.outward else (ends[1], ends[0])
    length, first, last = way(roads, floor, cell, start, to_cell, end)
    return length, first if link.outward else last


@step
def cost_around(hall: Hall, roads: Roads, floor: Floor, marked: Array) -> float:
    """The cost of the links of the marked machines."""
    total = 0.0
    for machine in range(len(hall.machines)):
        if marked[machine]:
            for number in range(hall.machines[machine].first_link, hall.machines[machine].end_link):
                link = hall.links[number]
                if link.other > machine or not marked[link.other]:
                    total += link.weight * link_way(hall, roads, floor, machine, link)[0]
    return total
