"""Arrows that run in one line step aside, so that each can be seen. Sizes are in the painter's units."""

import itertools

import numpy as np
from PySide6.QtCore import QPointF

_SPACE_BETWEEN = 4
# The sine of the angle up to which two count as parallel, and how far they must run together to be in the way.
_PARALLEL, _TOGETHER = 0.1, 6
# An arrow that finds no lane this near stays where it is.
_FARTHEST = 24


def sidesteps(starts: np.ndarray, ends: np.ndarray, widths: np.ndarray) -> list[float]:
    """How far each line moves along its normal (-dy, dx). Earlier lines have the right of way."""
    lengths = np.hypot(*(ends - starts).T)
    along = (ends - starts) / np.maximum(lengths, 1e-9)[:, None]
    normal = along[:, ::-1] * (-1, 1)
    # From here on, each array is about pairs of parallel lines: the earlier one, in the frame of the later.
    later, earlier = np.tril(np.abs(normal @ along.T) < _PARALLEL, -1).nonzero()
    frames = np.stack([along[later], normal[later]])
    cosine, sine = (frames * along[earlier]).sum(axis=2)
    first, aside = (frames * (starts[earlier] - starts[later])).sum(axis=2)
    last = first + cosine * lengths[earlier]
    low, high = np.maximum(np.minimum(first, last), 0), np.minimum(np.maximum(first, last), lengths[later])
    aside += sine * np.abs((low + high) / 2 - first)
    near = (high - low > _TOGETHER) & (np.abs(aside) < 2 * _FARTHEST)
    pairs = zip(*(each[near].tolist() for each in (later, earlier, aside, np.sign(cosine))), strict=True)
    steps, wide = [0.0] * len(starts), widths.tolist()
    for line, others in itertools.groupby(pairs, key=lambda pair: pair[0]):
        taken = [
            (apart + steps[other] * sign, (wide[line] + wide[other]) / 2 + _SPACE_BETWEEN)
            for _, other, apart, sign in others
        ]
        lanes = sorted([0.0, *(middle + side * reach for middle, reach in taken for side in (1, -1))], key=abs)
        free = (lane for lane in lanes if all(abs(lane - middle) > reach - 1e-6 for middle, reach in taken))
        steps[line] = lane if abs(lane := next(free)) <= _FARTHEST else 0.0
    return steps


def keeping_right(way: list[QPointF], by: float) -> list[QPointF]:
    """A way of right angles, moved sideways so that the opposite way lies beside it."""
    pieces = [(start, end - start) for start, end in itertools.pairwise(way) if (end - start).manhattanLength() > 0.5]
    if not pieces:
        return way
    rights = [QPointF(-step.y(), step.x()) * (by / step.manhattanLength()) for _, step in pieces]
    moved = [way[0] + rights[0]]
    for (corner, _), (before, after) in zip(pieces[1:], itertools.pairwise(rights), strict=True):
        turn = QPointF.dotProduct(before, after) / by**2
        if turn < -0.5:
            moved += [corner + before, corner + after]
        elif turn < 0.5:
            moved.append(corner + before + after)
    return [*moved, way[-1] + rights[-1]]
