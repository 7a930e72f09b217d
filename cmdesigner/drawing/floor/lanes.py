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
    # Entry [i, j] is about line j, in the frame of line i.
    sine, cosine = normal @ along.T, along @ along.T
    first = along @ starts.T - (along * starts).sum(axis=1)[:, None]
    last = first + cosine * lengths
    low, high = np.maximum(np.minimum(first, last), 0), np.minimum(np.maximum(first, last), lengths[:, None])
    beside = normal @ starts.T - (normal * starts).sum(axis=1)[:, None] + sine * np.abs((low + high) / 2 - first)
    near = np.tril((np.abs(sine) < _PARALLEL) & (high - low > _TOGETHER) & (np.abs(beside) < 2 * _FARTHEST), -1)
    steps = np.zeros(len(starts))
    for line in np.flatnonzero(near.any(axis=1)):
        others = near[line]
        taken = beside[line, others] + steps[others] * np.sign(cosine[line, others])
        reach = (widths[line] + widths[others]) / 2 + _SPACE_BETWEEN
        lanes = np.concatenate([[0], taken + reach, taken - reach])
        free = lanes[(np.abs(lanes[:, None] - taken) > reach - 1e-6).all(axis=1) & (np.abs(lanes) <= _FARTHEST)]
        steps[line] = min(free, key=abs, default=0)
    return steps.tolist()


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
