"""The rectangles that stand for the shapes on a layer of obstacles."""

import itertools

import numpy as np

from cmdesigner.files.halls.grid import Grid
from cmdesigner.files.halls.lines import Line, area_of, box_of, holds, is_closed, joined
from cmdesigner.model.records.contents import MAX_OBSTACLES
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.geometry import Box

_TOUCHING = 1e-4


def boxes_of(lines: list[Line], floor: Box, room_size: float) -> list[Box]:
    """Less those that lie within another, such as a column's cross. A lone straight line gives a flat box."""
    shapes = joined(lines, _TOUCHING)
    if len(shapes) > 5 * MAX_OBSTACLES:
        raise InputError(f"it has {len(shapes):,} shapes, and the limit is {MAX_OBSTACLES:,} obstacles.")
    closed = [box for shape in shapes if is_closed(shape) for box in _pieces(shape, room_size)]
    strokes = [box_of(shape) for shape in shapes if not is_closed(shape)]
    # The axes of a column grid run across the whole hall, and would join everything that they touch.
    axes = [box for box in strokes if is_flat(box) and max(box.length / floor.length, box.width / floor.width) > 0.9]
    loose = _merged([box for box in strokes if box not in axes])
    # Centre marks stick out of their column.
    loose = [
        box
        for box in loose
        if not any(
            holds(other, Box(*box.centre, *box.centre)) for other in closed if max(box.length, box.width) < room_size
        )
    ]
    boxes = list(dict.fromkeys(closed + loose + axes))
    signed = np.array(boxes).reshape(-1, 4) * (-1, -1, 1, 1)
    around_all = np.array([holds(box, floor) for box in boxes], bool)
    return [box for box, own in zip(boxes, signed, strict=True) if (signed[~around_all] >= own).all(axis=1).sum() <= 1]


def is_flat(box: Box) -> bool:
    return min(box.length, box.width) <= 1e-6


def _pieces(loop: Line, room_size: float) -> list[Box]:
    """An aisle that turns a corner is several rectangles."""
    box = box_of(loop)
    square = all(a[0] == b[0] or a[1] == b[1] for a, b in itertools.pairwise(loop))
    if not square or min(box.length, box.width) < room_size or area_of(loop) > 0.99 * box.length * box.width:
        return [box]
    grid = Grid([loop])
    return list(grid.rectangles(grid.spaces(grid.drawn([loop])) != 1)) or [box]


def _merged(boxes: list[Box]) -> list[Box]:
    """Strokes that touch, such as those of a steel section, are one shape."""
    sides, groups = np.array(boxes).reshape(-1, 4), np.arange(len(boxes))
    for own in sides:
        touching = ((sides[:, :2] <= own[2:] + _TOUCHING) & (sides[:, 2:] >= own[:2] - _TOUCHING)).all(axis=1)
        groups[np.isin(groups, groups[touching])] = groups[touching].min()
    return [Box.enclosing(boxes[index] for index in np.flatnonzero(groups == group)) for group in np.unique(groups)]
