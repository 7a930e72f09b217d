"""Random numbers whose state belongs to one search, so that a seed repeats on any thread."""

import math

import numpy as np

from cmdesigner.solver.kernels.compiler import Array, inlined


def new_dice(generator: np.random.Generator) -> np.ndarray:
    return generator.integers(1, 2**63, size=1, dtype=np.uint64)


@inlined
def uniform(dice: Array) -> float:
    """In [0, 1), by xorshift."""
    state = dice[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    dice[0] = state
    return np.int64(state >> np.uint64(11)) * 2.0**-53


@inlined
def between(dice: Array, start: int, end: int) -> int:
    """A whole number from `start` up to, but not including, `end`."""
    return start + int(uniform(dice) * (end - start))


@inlined
def another(dice: Array, start: int, end: int, taken: int) -> int:
    """The same, but not `taken`."""
    drawn = between(dice, start, end - 1)
    return drawn + 1 if drawn >= taken else drawn


@inlined
def allowance(dice: Array, temperature: float) -> float:
    """How much worse the next move may be and still be kept: Metropolis's rule, drawn beforehand."""
    return -temperature * math.log(1.0 - uniform(dice))
