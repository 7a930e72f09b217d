"""Parts overlapping boxes, with no thought of cost: a guided local search, for floors that are nearly full.

A box that overlaps slides to where it overlaps least. Each overlap that remains then weighs more, until one of the two
gives way, however many others it must push aside.
"""

import math
from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.chance import between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step

# One way for a box to stand. Gaps are to the left, bottom, right and top.
STANCE = np.dtype(
    [
        ("half", np.float64, 2),
        ("gap", np.float64, 4),
        ("block_gap", np.float64, 4),
        # The range of its centre.
        ("least", np.float64, 2),
        ("most", np.float64, 2),
    ],
    align=True,
)
# Another box in the way of a slide: between which places the two overlap, and how deep across the slide.
HURDLE = np.dtype([(name, np.float64) for name in ("low", "high", "depth", "weight")])


class Heap(NamedTuple):
    """The boxes that can stand in some way, and after them the blocks."""

    stances: Array
    choices: Array  # [box] -> where its stances start and end. One that has none stays.
    stance: Array  # [box] -> the one that it has
    boxes: Array  # [box or block] -> left, bottom, right, top
    weights: Array  # [box, box or block]
    hefts: Array  # [box or block] -> a further weight, so that small boxes are pushed aside first
    hurdles: Array
    # Added to the depth of every overlap, so that one deep overlap is better than many shallow ones.
    toll: float
    # What moving by a length costs, against an overlap as deep.
    reluctance: float
    tolerance: float
    dice: Array


@jit
def separate(heap: Heap, moves: int, halt: Array) -> tuple[bool, int]:
    """Returns whether nothing overlaps any more, and the moves that are left."""
    count = len(heap.stance)
    while moves > 0 and not halt[0]:
        before, first = moves, between(heap.dice, 0, count)
        for index in range(count):
            box = (first + index) % count
            if heap.choices[box, 0] < heap.choices[box, 1] and _reweigh(heap, box):
                _move(heap, box)
                moves -= 1
        if moves == before:
            return True, moves
    return False, 0


@inlined
def _forbidden(heap: Heap, stance: Array, other: int, axis: int) -> tuple[float, float]:
    """The places along an axis at which a box in that stance is too near to another."""
    before, after = stance.block_gap[axis + 2], stance.block_gap[axis]
    if other < len(heap.stance):
        theirs = heap.stances[heap.stance[other]]
        before, after = max(stance.gap[axis + 2], theirs.gap[axis]), max(stance.gap[axis], theirs.gap[axis + 2])
    return heap.boxes[other, axis] - before - stance.half[axis], heap.boxes[other, axis + 2] + after + stance.half[axis]


@inlined
def _depth(heap: Heap, stance: Array, other: int, axis: int, at: float) -> float:
    low, high = _forbidden(heap, stance, other, axis)
    return min(at - low, high - at)


@inlined
def _centre(heap: Heap, box: int) -> tuple[float, float]:
    return (heap.boxes[box, 0] + heap.boxes[box, 2]) / 2, (heap.boxes[box, 1] + heap.boxes[box, 3]) / 2


@step
def _reweigh(heap: Heap, box: int) -> bool:
    """Returns whether the box overlaps any other. If so those weigh more from now on, and the rest less."""
    stance, (x, y), overlaps = heap.stances[heap.stance[box]], _centre(heap, box), False
    for other in range(len(heap.boxes)):
        weight = heap.weights[box, other]
        if other != box and min(_depth(heap, stance, other, 0, x), _depth(heap, stance, other, 1, y)) > heap.tolerance:
            overlaps, weight = True, weight * (1 + move_mix.WEIGHT_GROWTH * uniform(heap.dice))
        heap.weights[box, other] = min(max(weight * move_mix.WEIGHT_DECAY, 1.0), move_mix.HEAVIEST)
    return overlaps


@step
def _move(heap: Heap, box: int) -> None:
    """The best of a few tries. Each slides along one axis and then the other, the first from where the box stands."""
    dice, home = heap.dice, _centre(heap, box)
    least, best, best_place = np.inf, heap.stance[box], home
    for attempt in range(move_mix.TRIES_OF_A_BOX):
        number = between(dice, heap.choices[box, 0], heap.choices[box, 1]) if attempt else heap.stance[box]
        stance, axis = heap.stances[number], between(dice, 0, 2)
        aside = min(max(home[1 - axis], stance.least[1 - axis]), stance.most[1 - axis])
        if attempt and uniform(dice) < move_mix.FROM_ANYWHERE:
            aside = stance.least[1 - axis] + uniform(dice) * (stance.most[1 - axis] - stance.least[1 - axis])
        along, _ = _slide(heap, box, stance, axis, aside, home[axis])
        aside, cost = _slide(heap, box, stance, 1 - axis, along, home[1 - axis])
        cost += heap.reluctance * abs(along - home[axis])
        if cost < least:
            least, best, best_place = cost, number, (aside, along) if axis else (along, aside)
        if least < heap.toll:
            break
    heap.stance[box] = best
    for axis in range(2):
        half = heap.stances[best].half[axis]
        heap.boxes[box, axis], heap.boxes[box, axis + 2] = best_place[axis] - half, best_place[axis] + half


@step
def _slide(heap: Heap, box: int, stance: Array, axis: int, aside: float, home: float) -> tuple[float, float]:
    """The best place on a line, and its cost. That is at home, or just touching another box or a wall."""
    count = 0
    for other in range(len(heap.boxes)):
        depth = _depth(heap, stance, other, 1 - axis, aside)
        if depth > heap.tolerance and other != box:
            hurdle = heap.hurdles[count]
            hurdle.low, hurdle.high = _forbidden(heap, stance, other, axis)
            hurdle.depth, hurdle.weight = depth, heap.weights[box, other] * heap.hefts[other]
            count += 1
    best, least = home, np.inf
    for index in range(-1, 2 * count):
        at = home if index < 0 else heap.hurdles[index // 2].high if index % 2 else heap.hurdles[index // 2].low
        at = min(max(at, stance.least[axis]), stance.most[axis])
        cost = heap.reluctance * abs(at - home)
        for row in range(count):
            hurdle = heap.hurdles[row]
            depth = min(at - hurdle.low, hurdle.high - at)
            if depth > heap.tolerance:
                cost += hurdle.weight * (math.sqrt(depth * hurdle.depth) + heap.toll)
        if cost < least:
            best, least = at, cost
    return best, least
