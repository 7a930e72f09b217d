"""Makes level what was meant to be level."""

import math
from collections.abc import Iterable

import numpy as np

from cmdesigner.files.halls.geometry.areas import SLOPPINESS
from cmdesigner.files.halls.strokes import Points

_QUARTER = math.pi / 2
# Lines whose directions differ by less than this run the same way.
_SAME_WAY = math.radians(0.3)
# Of the length of all lines: a direction with less is not that of the building.
_PREVAILING = 0.4


def segments_of(lines: Iterable[Points]) -> Points:
    """Each straight piece as its two ends."""
    pieces = np.concatenate([np.empty((0, 2, 2)), *(np.stack([line[:-1], line[1:]], axis=1) for line in lines)])
    return pieces[(pieces[:, 0] != pieces[:, 1]).any(axis=1)]


def off_level(angle: Points | float) -> Points:
    """The turn from the nearest axis."""
    return (np.asarray(angle) + _QUARTER / 2) % _QUARTER - _QUARTER / 2


def tilt_of(segments: Points) -> float:
    """In radians, how far from the axes the lines run. 0 if they do not agree, or nearly as many are level."""
    if not len(segments):
        return 0
    steps = segments[:, 1] - segments[:, 0]
    angles = off_level(np.arctan2(steps[:, 1], steps[:, 0]))
    order = np.argsort(angles)
    angles, lengths = angles[order], np.hypot(*steps.T)[order]
    # Three times over, as -45° and 45° are one direction.
    around = np.concatenate([angles - _QUARTER, angles, angles + _QUARTER])
    running = np.concatenate([[0], np.cumsum(np.tile(lengths, 3))])
    starts, ends = running[np.searchsorted(around, [angles - _SAME_WAY, angles + _SAME_WAY])]
    best = np.argmax(ends - starts)
    agreeing = ends[best] - starts[best]
    if agreeing < _PREVAILING * lengths.sum() or lengths[abs(angles) < 1e-9].sum() >= agreeing / 2:
        return 0
    return float(off_level(around[np.searchsorted(running, starts[best] + agreeing / 2) - 1]))


def squared(lines: list[Points]) -> list[Points]:
    """With each point that nearly lies in the run of a level line moved on to it. The longest lines stay."""
    if not lines:
        return []
    segments, points = segments_of(lines), np.concatenate(lines)
    spans = abs(segments[:, 1] - segments[:, 0])
    for axis in (0, 1):
        level = (spans[:, axis] <= SLOPPINESS) & (spans[:, 1 - axis] > 10 * spans[:, axis])
        values, which = np.unique(segments[level, :, axis].ravel(), return_inverse=True)
        weights = np.bincount(which, spans[level, 1 - axis].repeat(2))
        order = np.argsort(points[:, axis])
        ranked, free = points[order, axis], np.ones(len(points), bool)
        for value in values[np.argsort(-weights, kind="stable")]:
            if free[np.searchsorted(ranked, value)]:
                near = slice(*np.searchsorted(ranked, [value - SLOPPINESS, value + SLOPPINESS]))
                points[order[near][free[near]], axis] = value
                free[near] = False
    return np.split(points, np.cumsum([len(line) for line in lines])[:-1])
