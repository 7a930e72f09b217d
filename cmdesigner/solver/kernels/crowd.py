"""Machines and cells as jostling sees them: boxes that pull on each other, and may overlap at a price."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.chance import uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, step

ZERO = np.float32(0)

# From a point of one machine to a point of the `other` station.
LINK = np.dtype(
    [("other", np.uint32), ("weight", np.float32), ("point", np.uint8), ("other_point", np.uint8)], align=True
)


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
    has_ports: bool
    offset: Array  # [body, point, quarter turns, axis]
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


@inlined
def pull(crowd: Crowd, sketch: Sketch, machine: int, which: int) -> Array:
    """The cost of all a machine's links, or with `which` 1 of those that leave its cell."""
    if crowd.has_ports:
        return _pull_at_ports(crowd, sketch, machine, crowd.link_start[machine, which])
    x, y, total = sketch.x[machine], sketch.y[machine], ZERO
    for index in range(np.uint64(crowd.link_start[machine, which]), np.uint64(crowd.link_start[machine, 2])):
        link = crowd.links[index]
        total += link.weight * (abs(sketch.x[link.other] - x) + abs(sketch.y[link.other] - y))
    return total


@step
def _pull_at_ports(crowd: Crowd, sketch: Sketch, machine: int, first: int) -> Array:
    own, total = np.uint64(machine), ZERO
    for index in range(np.uint64(first), np.uint64(crowd.link_start[machine, 2])):
        link = crowd.links[index]
        x, y = _point(crowd, sketch, own, link.point)
        other_x, other_y = _point(crowd, sketch, np.uint64(link.other), link.other_point)
        total += link.weight * (abs(other_x - x) + abs(other_y - y))
    return total


@inlined
def _point(crowd: Crowd, sketch: Sketch, body: Array, point: Array) -> tuple[Array, Array]:
    turns = np.uint32(sketch.turn[body])
    return sketch.x[body] + crowd.offset[body, point, turns, 0], sketch.y[body] + crowd.offset[body, point, turns, 1]


@inlined
def squeezed(sketch: Sketch, body: int, first: int, end: int, own: Array, share: Array) -> Array:
    """A body's overlaps with a run of others, each weighted by `own` plus `share` of the other's stiffness."""
    x, y, half_x, half_y, total = sketch.x[body], sketch.y[body], sketch.half_x[body], sketch.half_y[body], ZERO
    for other in range(np.uint64(first), np.uint64(end)):
        along_x = half_x + sketch.half_x[other] - abs(sketch.x[other] - x)
        along_y = half_y + sketch.half_y[other] - abs(sketch.y[other] - y)
        area = (along_x if along_x > ZERO else ZERO) * (along_y if along_y > ZERO else ZERO)
        total += (own + share * sketch.stiffness[other]) * (ZERO if other == np.uint64(body) else area)
    return total


@inlined
def on_blocks(crowd: Crowd, sketch: Sketch, machine: int) -> Array:
    first = crowd.machines + crowd.cells
    return squeezed(
        sketch, machine, first, first + crowd.machine_blocks, np.float32(2) * sketch.stiffness[machine], ZERO
    )


@inlined
def cell_squeeze(crowd: Crowd, sketch: Sketch, cell: int) -> float:
    body, ordered = crowd.machines + cell, crowd.machines + crowd.cells
    own = sketch.stiffness[body]
    total = squeezed(sketch, body, crowd.machines, ordered, own, np.float32(1))
    return total + squeezed(
        sketch, body, ordered + crowd.machine_blocks, ordered + crowd.blocks, np.float32(2) * own, ZERO
    )


@inlined
def broken_rules(crowd: Crowd, sketch: Sketch, cell: int) -> float:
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
def enclose(crowd: Crowd, sketch: Sketch, cell: int) -> bool:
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
    changed = box != box_of(sketch, body)
    set_box(sketch, body, box)
    return changed


@inlined
def box_of(sketch: Sketch, body: int) -> tuple[Array, Array, Array, Array]:
    return sketch.x[body], sketch.y[body], sketch.half_x[body], sketch.half_y[body]


@inlined
def set_box(sketch: Sketch, body: int, box: tuple[Array, Array, Array, Array]) -> None:
    sketch.x[body], sketch.y[body], sketch.half_x[body], sketch.half_y[body] = box


@inlined
def turn(crowd: Crowd, sketch: Sketch, machine: int) -> None:
    halo_x, halo_y = crowd.halo[0, 0], crowd.halo[0, 1]
    half_x, half_y = sketch.half_x[machine], sketch.half_y[machine]
    sketch.half_x[machine], sketch.half_y[machine] = half_y - halo_y + halo_x, half_x - halo_x + halo_y
    sketch.turn[machine] ^= 1


@inlined
def turn_about(crowd: Crowd, sketch: Sketch, machine: int) -> None:
    """By chance, half a turn, if that makes a difference."""
    if crowd.has_ports and crowd.bodies[machine].turns > 2 and uniform(sketch.dice) < 0.5:
        sketch.turn[machine] ^= 2


@inlined
def stride(sketch: Sketch, body: int) -> tuple[float, float]:
    """A random step along one axis or both: mostly small, and at most the body's size."""
    draw = 2 * uniform(sketch.dice) - 1
    reach = (sketch.half_x[body] + sketch.half_y[body]) * draw * draw * draw
    way = 4 * uniform(sketch.dice)
    return (reach, 0.0) if way < 1.5 else (0.0, reach) if way < 3 else (reach, reach * (4 * way - 14))
