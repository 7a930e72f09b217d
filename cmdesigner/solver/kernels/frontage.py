"""Aisles in jostling. Each cell belongs to one side of one aisle, and its body takes in the strip to the paving.

It may front two more as it happens to stand. Trips between cells are measured along the aisles, by a table of the
distances between junctions.
"""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.compiler import Array, inlined, step
from cmdesigner.solver.kernels.crowd import ZERO, Crowd, Sketch, enclose

MOST_FRONTS = 3
NO_AISLE = -1
ROAD = np.dtype(
    [
        # Of the paving.
        ("middle", np.float32, 2),
        ("half", np.float32, 2),
        ("axis", np.int32),
        ("width", np.float32),
        ("start", np.float32),
        ("heading", np.float32),
        ("length", np.float32),
        # What driving against it adds: nothing, unless it is one-way.
        ("wrong_way", np.float32),
        # Its junctions and ends, as a run of `marks`.
        ("first", np.int32),
        ("end", np.int32),
    ],
    align=True,
)
MARK = np.dtype([("along", np.float32), ("node", np.uint32)], align=True)
# Where a machine or dock joins an aisle, and the way from it to the nodes on either side, and back.
JOIN = np.dtype(
    [
        ("aisle", np.int32),
        ("along", np.float32),
        ("leg", np.float32),
        ("node", np.uint32, 2),
        ("leave", np.float32, 2),
        ("arrive", np.float32, 2),
    ],
    align=True,
)
# A cell stands at that `side` of its own aisle, the first. `misfit` is the area by which it fails to front it.
FRONTAGE = np.dtype([("aisles", np.int32, MOST_FRONTS), ("side", np.int32), ("misfit", np.float32)], align=True)
TRIP = np.dtype([("other", np.uint32), ("outward", np.bool_), ("weight", np.float32)], align=True)


class Streets(NamedTuple):
    roads: Array
    marks: Array
    between: Array  # [node, node]
    trips: Array
    trip_start: Array  # [machine]
    pulls: Array  # [machine, and then cell] -> the weight of its trips
    joins: Array  # [machine or dock, front]
    frontages: Array  # [cell], and then spare copies


@step
def rejoin(crowd: Crowd, sketch: Sketch, streets: Streets, first: int, end: int) -> None:
    """Bring a run of machines of one cell up to date with where they stand."""
    frontage = streets.frontages[crowd.bodies[first].group]
    for machine in range(first, end):
        for front in range(MOST_FRONTS):
            join = streets.joins[machine, front]
            join.aisle = frontage.aisles[front]
            if join.aisle == NO_AISLE:
                break
            join_aisle(streets, join, sketch.x[machine], sketch.y[machine])


@step
def reroute(crowd: Crowd, sketch: Sketch, streets: Streets, first: int, end: int) -> float:
    """The same, and by how much that makes their trips dearer."""
    before = _routed_pull(streets, first, end)
    rejoin(crowd, sketch, streets, first, end)
    return float(_routed_pull(streets, first, end)) - before


@inlined
def at_stake(sketch: Sketch, streets: Streets, body: int, was: tuple[Array, Array, Array, Array]) -> Array:
    """About the most that a body's trips can have gained since it had that box. It spares most moves a rerouting."""
    return streets.pulls[body] * (abs(sketch.x[body] - was[0]) + abs(sketch.y[body] - was[1]))


@inlined
def join_aisle(streets: Streets, join: Array, x: Array, y: Array) -> None:
    road = streets.roads[np.uint32(join.aisle)]
    along, aside = ((y - road.start), x - road.middle[0]) if road.axis else ((x - road.start), y - road.middle[1])
    along *= road.heading
    join.along = min(max(along, ZERO), road.length)
    join.leg = abs(aside) + abs(along - join.along)
    mark = np.uint32(road.first)
    while mark + 2 < road.end and streets.marks[mark + np.uint32(1)].along < join.along:
        mark += np.uint32(1)
    before, after = streets.marks[mark], streets.marks[mark + np.uint32(1)]
    back, on = join.along - before.along, after.along - join.along
    join.node[0], join.node[1] = before.node, after.node
    join.leave[0], join.leave[1] = join.leg + back + (road.wrong_way if back > ZERO else ZERO), join.leg + on
    join.arrive[0], join.arrive[1] = join.leg + back, join.leg + on + (road.wrong_way if on > ZERO else ZERO)


@inlined
def _trip_length(streets: Streets, source: Array, target: Array) -> Array:
    least, between = np.float32(np.inf), streets.between
    for leaving in range(MOST_FRONTS):
        a = streets.joins[source, leaving]
        if a.aisle == NO_AISLE:
            break
        for arriving in range(MOST_FRONTS):
            b = streets.joins[target, arriving]
            if b.aisle == NO_AISLE:
                break
            if a.aisle == b.aisle and (a.along <= b.along or streets.roads[np.uint32(a.aisle)].wrong_way == ZERO):
                found = a.leg + abs(b.along - a.along) + b.leg
            else:
                by_first = min(a.leave[0] + between[a.node[0], b.node[0]], a.leave[1] + between[a.node[1], b.node[0]])
                by_second = min(a.leave[0] + between[a.node[0], b.node[1]], a.leave[1] + between[a.node[1], b.node[1]])
                found = min(by_first + b.arrive[0], by_second + b.arrive[1])
            least = found if found < least else least
    return least


@step
def _routed_pull(streets: Streets, first: int, end: int) -> Array:
    """The cost of the trips along aisles that a run of machines makes, as they last joined."""
    total = ZERO
    for machine in range(np.uint32(first), np.uint32(end)):
        for index in range(np.uint64(streets.trip_start[machine]), np.uint64(streets.trip_start[machine + 1])):
            trip, own = streets.trips[index], np.uint32(machine)
            ends = (own, trip.other) if trip.outward else (trip.other, own)
            total += trip.weight * _trip_length(streets, ends[0], ends[1])
    return total


@inlined
def _shared(centre: Array, half: Array, road: Array, axis: int) -> Array:
    """How much of an axis a box and a paving have in common; negative for the space between them."""
    middle, reach = road.middle[axis], road.half[axis]
    return min(centre + half, middle + reach) - max(centre - half, middle - reach)


@step
def outline(crowd: Crowd, sketch: Sketch, streets: Streets, cell: int) -> bool:
    """Fit a cell's body to its machines and its strip. Returns whether it now fronts other aisles than it did."""
    enclose(crowd, sketch, cell)
    body, frontage = crowd.machines + cell, streets.frontages[cell]
    centre = sketch.x[body], sketch.y[body]
    half = sketch.half_x[body] - crowd.halo[1, 0], sketch.half_y[body] - crowd.halo[1, 1]
    count, changed = 1, False
    for number in range(len(streets.roads)):
        road = streets.roads[number]
        shared = _shared(centre[0], half[0], road, 0), _shared(centre[1], half[1], road, 1)
        if number == frontage.aisles[0]:
            across = frontage.side % 2
            face = min(road.width, half[1 - across] + half[1 - across])
            frontage.misfit = road.width * (
                max(-shared[across] - road.width, ZERO) + max(face - shared[1 - across], ZERO)
            )
        elif (
            count < MOST_FRONTS
            and shared[1 - road.axis] >= -road.width
            and shared[road.axis] >= min(road.width, half[road.axis])
        ):
            changed |= frontage.aisles[count] != number
            frontage.aisles[count] = number
            count += 1
    for front in range(count, MOST_FRONTS):
        changed |= frontage.aisles[front] != NO_AISLE
        frontage.aisles[front] = NO_AISLE
    places = sketch.y if frontage.side % 2 else sketch.x
    halves = sketch.half_y if frontage.side % 2 else sketch.half_x
    sign, edge = paving_edge(streets, cell)
    strip = sign * (places[body] - edge) - halves[body]
    if strip > 0:
        places[body] -= sign * strip / 2
        halves[body] += strip / 2
    return changed


@inlined
def paving_edge(streets: Streets, cell: int) -> tuple[Array, Array]:
    """Which way a cell lies from its own aisle, and where the paving ends on that side."""
    frontage = streets.frontages[cell]
    road, sign = streets.roads[frontage.aisles[0]], np.float32(1 if frontage.side >= 2 else -1)
    return sign, road.middle[frontage.side % 2] + sign * road.half[frontage.side % 2]


@inlined
def on_its_side(
    crowd: Crowd, sketch: Sketch, streets: Streets, machine: int, x: float, y: float
) -> tuple[float, float]:
    """The nearest place to that at which a machine leaves its cell off its own aisle."""
    cell = crowd.bodies[machine].group
    axis, (sign, edge) = streets.frontages[cell].side % 2, paving_edge(streets, cell)
    reach = (sketch.half_y[machine] if axis else sketch.half_x[machine]) + crowd.rim[axis] - crowd.halo[1, axis]
    at = edge + sign * max(sign * ((y if axis else x) - edge), reach)
    return (x, at) if axis else (at, y)
