"""Annealing for a floor with no slack: machines stand end to end in rows, so every move keeps them fitting."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.chance import allowance, another, between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step


class Shelves(NamedTuple):
    """Rows run along the first coordinate. Docks follow the machines in `weights`, `along` and `across`."""

    weights: Array  # [machine, machine or dock]
    lengths: Array  # gaps included
    capacity: float
    pitch: float
    slots: Array  # [row, place] -> machine
    counts: Array
    row_of: Array
    along: Array
    across: Array
    dice: Array


@jit
def shuffle_shelves(shelves: Shelves, moves: int, hot: float, cold: float, halt: Array) -> None:
    """Swap machines and shift them, at temperatures that fall from `hot` to `cold`."""
    slots, dice, count = shelves.slots, shelves.dice, len(shelves.lengths)
    for row in range(len(slots)):
        _close_up(shelves, row)
    heat, fall = hot, (cold / hot) ** (1 / moves)
    for _ in range(moves):
        if halt[0]:
            return
        heat *= fall
        a = between(dice, 0, count)
        row_a = shelves.row_of[a]
        place_a = _place_of(shelves, a)
        swaps = uniform(dice) < (move_mix.SWAP_IN_ONE_ROW if len(slots) == 1 else move_mix.SWAP_IN_ROWS)
        if len(slots) == 1:
            # Most of a long row's useful moves are short, and they are the cheap ones.
            reach = 1 + int(count * uniform(dice) ** 3)
            b = slots[0, another(dice, max(place_a - reach, 0), min(place_a + reach + 1, count), place_a)]
        else:
            b = another(dice, 0, count, a)
        row_b, place_b = shelves.row_of[b], _place_of(shelves, b)
        _exchange(shelves, row_a, place_a, row_b, place_b, swaps)
        if _fits(shelves, row_a) and _fits(shelves, row_b):
            change = _close_up(shelves, row_a) + _close_up(shelves, row_b)
            if change <= 0 or change < allowance(dice, heat):
                continue
        _exchange(shelves, row_b, place_b, row_a, place_a, swaps)
        _line_up(shelves, row_a)
        _line_up(shelves, row_b)


@inlined
def _place_of(shelves: Shelves, machine: int) -> int:
    place = 0
    while shelves.slots[shelves.row_of[machine], place] != machine:
        place += 1
    return place


@step
def _exchange(shelves: Shelves, row: int, place: int, to_row: int, to_place: int, swaps: bool) -> None:
    """Swap two places, or take a machine out of one and put it in at the other."""
    slots, counts = shelves.slots, shelves.counts
    machine = slots[row, place]
    if swaps:
        slots[row, place] = slots[to_row, to_place]
    else:
        counts[row] -= 1
        for index in range(place, counts[row]):
            slots[row, index] = slots[row, index + 1]
        for index in range(counts[to_row], to_place, -1):
            slots[to_row, index] = slots[to_row, index - 1]
        counts[to_row] += 1
    slots[to_row, to_place] = machine


@inlined
def _fits(shelves: Shelves, row: int) -> bool:
    used = 0.0
    for place in range(shelves.counts[row]):
        used += shelves.lengths[shelves.slots[row, place]]
    return used <= shelves.capacity


@step
def _close_up(shelves: Shelves, row: int) -> float:
    """Put a row's machines where its slots say, one by one, and return the change in cost."""
    change, end, across = 0.0, 0.0, np.float32(row * shelves.pitch)
    for place in range(shelves.counts[row]):
        machine = shelves.slots[row, place]
        along = np.float32(end + shelves.lengths[machine] / 2)
        end += shelves.lengths[machine]
        if along != shelves.along[machine] or across != shelves.across[machine]:
            change += _dearer_at(shelves, machine, along, across)
            shelves.along[machine], shelves.across[machine] = along, across
        shelves.row_of[machine] = row
    return change


@inlined
def _line_up(shelves: Shelves, row: int) -> None:
    """The same without the cost, for taking a move back."""
    end = 0.0
    for place in range(shelves.counts[row]):
        machine = shelves.slots[row, place]
        shelves.along[machine] = end + shelves.lengths[machine] / 2
        shelves.across[machine], shelves.row_of[machine] = row * shelves.pitch, row
        end += shelves.lengths[machine]


@inlined
def _dearer_at(shelves: Shelves, machine: int, along: Array, across: Array) -> Array:
    old_along, old_across, total = shelves.along[machine], shelves.across[machine], np.float32(0)
    for other in range(np.uint64(len(shelves.along))):
        u, v = shelves.along[other], shelves.across[other]
        farther = abs(u - along) - abs(u - old_along) + abs(v - across) - abs(v - old_across)
        total += shelves.weights[np.uint64(machine), other] * farther
    return total
