"""Where a dragged box settles: at its gap from a neighbour, in line with one, or else on the grid."""

from collections.abc import Iterable, Sequence

import numpy as np

from cmdesigner.drawing.strokes import round_step
from cmdesigner.model.records.items import Gap
from cmdesigner.model.rules.geometry import Box, Point

_REACH_PIXELS = 6


def grid_step(scale: float) -> float:
    return round_step(4 / scale)


def snapped(box: Box, by: Point, neighbours: Sequence[Box], gap: Gap, scale: float) -> Point:
    """The shift to use in place of `by`."""
    others, step, shift = np.array(neighbours, float).reshape(-1, 4), grid_step(scale), []
    for axis, space in enumerate((gap.x, gap.y)):
        low, high, lows, highs = box[axis], box[axis + 2], others[:, axis], others[:, axis + 2]
        centre = (low + high) / 2
        stops = np.concatenate([highs + space - low, lows - space - high, (lows + highs) / 2 - centre, [np.inf]])
        nearest = float(stops[np.abs(stops - by[axis]).argmin()])
        on_grid = round((centre + by[axis]) / step) * step - centre
        shift.append(nearest if abs(nearest - by[axis]) * scale <= _REACH_PIXELS else on_grid)
    return shift[0], shift[1]


def snapped_to(value: float, stops: Iterable[float], scale: float) -> float:
    """The nearest of the `stops` if it is within reach, and else the nearest line of the grid."""
    nearest, step = min(stops, key=lambda stop: abs(stop - value), default=np.inf), grid_step(scale)
    return nearest if abs(nearest - value) * scale <= _REACH_PIXELS else round(round(value / step) * step, 9)
