"""A hall that stands, as the kernels for moves see it.

*Stations* are numbered machines first, cell by cell, and then docks. Each dock counts as a cell of its own,
after the real ones. A *box* is a tuple of left, bottom, right and top.
"""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.compiler import Array, inlined

Box = tuple[float, float, float, float]

# Under half of the rules' tolerance, so that two such slips together still pass.
SLIP = 4e-6
# Points of a station.
CENTRE, INPUT, OUTPUT = range(3)
# A cell that fronts more aisles than this is costed by the first of them.
MOST_FRONTS = 8


def _record(floats: str = "", wholes: str = "", flags: str = "") -> np.dtype:
    kinds = ((floats, np.float64), (wholes, np.int64), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


_SIDES = "left bottom right top"

# `toll` is what its move adds to the objective, and `pull` the weight of all its links. A pinned machine's
# `first_turn` is that of its pin. `may_stay` is false for a new machine, and for one pinned elsewhere.
MACHINE = _record(
    "home_x home_y pin_x pin_y move_cost toll pull",
    "cell home_turn first_turn turns first_link end_link",
    "is_new may_stay pinned",
)
# A machine at one turn: half its footprint, and the box of its clear space about its centre.
POSE = _record(f"half_x half_y {_SIDES}")
# The box is its outline today. `excused`: it breaks a rule today. `cut_off`: it fronts no aisle today.
CELL = _record(_SIDES, "first end", "excused cut_off")
# Each link is listed under both of its stations. `outward` trips start at this one, and `routed` ones follow aisles.
LINK = _record("weight", "other point other_point", "outward routed")
# Machines keep the obstacle gap from what is `solid`, and so does their clear space keep off it.
FIXTURE = _record(_SIDES, flags="solid blocks_cells")
# `a` stands before `b` along the axis.
LOCK = _record("gap", "a b axis", "of_cells")
# The box is its centre line. `heading` is 1 or -1 along its axis if it is one-way, and otherwise 0.
AISLE = _record(f"{_SIDES} width", "axis heading first_stop end_stop")

SPOT = _record("x y", "turn", "placed moved")
# The box is the outline of the machines that are placed, and inside out while there is none.
OUTLINE = _record(_SIDES, "fronts")
# Trips join the aisle between `low` and `high` along its axis.
FRONT = _record("low high", "aisle")
# A lifted machine, and how it is to be set down: drawn towards `x` and `y` by `firmness` times its own pull,
# at a `turn` or at ANY_TURN. It goes back to today's place unless another is better by `toll`.
ERRAND = _record("x y firmness toll", "machine turn")
ANY_TURN = -1
# What a spot is drawn to: a weight, and the point of the machine that it acts on.
PULL = _record("x y weight", "point")
# A box in which a centre may lie, its best point, and the cost there.
REGION = _record(f"{_SIDES} x y cost")


class Hall(NamedTuple):
    machines: Array
    poses: Array  # [machine, quarter turns]
    points: Array  # [station, quarter turns, point, axis] -> offset from the centre
    station_cell: Array
    links: Array
    cells: Array
    fixtures: Array
    locks: Array
    gaps: Array  # rows of x and y, which the next two tables point into
    machine_gap: Array  # [machine, machine]
    cell_gap: Array  # [cell, cell]
    mingle: Array  # [cell, cell] -> whether keeping the cells apart is not enough to keep their machines apart
    barred: Array  # rows of a machine and a box that its centre keeps out of
    floor: tuple[float, float]
    grid: float
    margin: float
    obstacle_gap: tuple[float, float]


class Roads(NamedTuple):
    aisles: Array
    stops: Array  # the ends and junctions of each aisle in turn, by their rising place along its axis
    lengths: Array  # [stop, stop] -> the shortest way
    needs_frontage: bool
    # What a trip with no way counts as.
    no_way: float


class Floor(NamedTuple):
    """Where everything stands. The machines that are placed never break a rule, but for frontage."""

    spots: Array
    outlines: Array
    fronts: Array  # [cell, slot]


class Scratch(NamedTuple):
    errands: Array
    pulls: Array
    targets: Array  # [x, y or weight, pull] -> where each pull wants the centre, at the turn being tried
    barriers: Array  # rows of boxes that a centre keeps out of
    regions: Array
    marked: Array  # [station]
    dice: Array


@inlined
def box_of(record: Array) -> Box:
    return record.left, record.bottom, record.right, record.top


@inlined
def set_box(record: Array, box: Box) -> None:
    record.left, record.bottom, record.right, record.top = box


@inlined
def grown(box: Box, x: float, y: float) -> Box:
    return box[0] - x, box[1] - y, box[2] + x, box[3] + y


@inlined
def overlap(a: Box, b: Box) -> bool:
    return min(a[2] - b[0], b[2] - a[0], a[3] - b[1], b[3] - a[1]) > SLIP


@inlined
def within(a: Box, b: Box) -> bool:
    return min(a[0] - b[0], a[1] - b[1], b[2] - a[2], b[3] - a[3]) >= -SLIP


@inlined
def shared(a: Box, b: Box) -> Box:
    """Inside out if they do not meet."""
    return max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])


@inlined
def clamped(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@inlined
def footprint(poses: Array, spots: Array, machine: int) -> Box:
    spot = spots[machine]
    pose = poses[machine, spot.turn]
    return spot.x - pose.half_x, spot.y - pose.half_y, spot.x + pose.half_x, spot.y + pose.half_y
