"""What the walls on a layer enclose, whether drawn as one outline or as loose lines, double lines and doorways."""

import math
from typing import Any, NamedTuple

import numpy as np

from cmdesigner.files.halls.grid import Grid, Mask
from cmdesigner.files.halls.lines import Line, area_of, box_of, is_closed, joined, length_of
from cmdesigner.model.rules.geometry import Box

# The widths of doorway to try, as shares of the drawing's extent.
_DOORWAYS = (0.04, 0.08, 0.15, 0.3, 0.6)


class Outline(NamedTuple):
    bounds: Box
    # What the hall leaves of its bounds.
    outside: list[Box]
    # What had to be assumed or left out.
    remarks: list[str]


def outline_of(lines: list[Line], thickest_wall: float | None) -> Outline:
    """`thickest_wall` is None where the unit is not known."""
    whole = box_of(point for line in lines for point in line)
    if min(whole.length, whole.width) <= 1e-3 * max(whole.length, whole.width):
        return Outline(whole._replace(top=whole.bottom), [], [])
    thickest_wall = min(thickest_wall or math.inf, (0.1 if thickest_wall else 0.04) * min(whole.length, whole.width))
    shapes = joined(lines, 1e-5 * max(whole.length, whole.width))
    # A closed room has no doorway, and the gap between two of them is none.
    is_room = [is_closed(shape) and 2 * area_of(shape) > thickest_wall * length_of(shape) for shape in shapes]
    loose = [shape for shape, room in zip(shapes, is_room, strict=True) if not room]
    closings = [[shape[0], shape[-1]] for shape in loose if len(shape) > 3]
    grid = Grid(shapes + closings)
    rooms, walls = grid.drawn([s for s, room in zip(shapes, is_room, strict=True) if room]), grid.drawn(loose)
    tries = [_enclosed(grid, rooms | walls, thickest_wall)]
    if loose:
        tries += [_enclosed(grid, rooms | grid.bridged(walls, share), thickest_wall) for share in _DOORWAYS]
        tries.append(_enclosed(grid, rooms | walls | grid.drawn(closings), thickest_wall))
    largest = max(_area(each.bounds) if each else 0 for each in tries)
    widest_loose = max((_area(box_of(shape)) for shape in loose), default=0)
    for number, each in enumerate(tries):
        if each and _area(each.bounds) >= max(0.85 * largest, 0.3 * widest_loose, 0.02 * _area(whole)):
            return each._replace(remarks=["Gaps in the walls are taken for doors."] * bool(number) + each.remarks)
    return Outline(whole, [], ["The outline is not closed, so the floor is the rectangle around it."])


def _area(box: Box) -> float:
    return box.length * box.width


def _enclosed(grid: Grid, walls: Mask, thickest_wall: float) -> Outline | None:
    """The rooms of the largest building."""
    from scipy import ndimage

    spaces = grid.spaces(walls)
    rooms = (spaces > 1) & (_thicknesses(grid, spaces) > thickest_wall)[spaces]
    if not rooms.any():
        return None
    buildings = ndimage.label(spaces != 1)[0]
    sizes = np.bincount(buildings[rooms], grid.areas[rooms])
    building = buildings == sizes.argmax()
    hall = ndimage.binary_fill_holes(rooms & building)
    with_slants = ndimage.label(hall | (spaces == 0), np.ones((3, 3)))[0]
    bounds = grid.box(np.isin(with_slants, with_slants[hall]))
    remarks = []
    if len(np.unique(spaces[hall])) > 1:
        remarks.append("Walls within the hall are no obstacles, unless their layer is chosen for obstacles too.")
    if np.count_nonzero(sizes) > 1:
        remarks.append("The layer has several buildings, and the largest is taken for the hall.")
    return Outline(bounds, list(grid.rectangles(grid.within(bounds) & ~hall)), remarks)


def _thicknesses(grid: Grid, spaces: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """Twice each space's area over its perimeter, which for the inside of a wall is its thickness."""
    count, padded = spaces.max() + 2, np.pad(spaces, 1, constant_values=1)
    widths, heights = np.meshgrid(np.diff(grid.xs), np.diff(grid.ys), indexing="ij")
    sides = [(padded[:-2, 1:-1], heights), (padded[2:, 1:-1], heights)]
    sides += [(padded[1:-1, :-2], widths), (padded[1:-1, 2:], widths)]
    perimeters = sum(np.bincount(spaces[beside != spaces], size[beside != spaces], count) for beside, size in sides)
    return 2 * np.bincount(spaces.ravel(), grid.areas.ravel(), count) / np.maximum(perimeters, 1e-12)
