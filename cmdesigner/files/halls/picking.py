"""What a point of the drawing picks: a region, or a shape."""

from collections.abc import Sequence

import shapely
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.geometry.areas import inside_of, polygons
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.strokes import Stroke

# A point picks a line that is no further from it than this.
_REACH = 1.0
# A larger block is part of a plan, and its lines are picked one by one.
_LARGEST_SYMBOL = 12.0


def region_at(hall: Hall, point: Point) -> BaseGeometry | None:
    return solid_at(hall, point) or space_at(point, hall.rooms.areas, hall.floor)


def solid_at(hall: Hall, point: Point) -> BaseGeometry | None:
    areas = [solid.area for solid in hall.solids]
    around = [area for area, covers in zip(areas, shapely.covers(areas, point), strict=True) if covers] if areas else []
    return min(around, key=lambda area: area.area, default=None)


def space_at(point: Point, rooms: Sequence[Polygon], floor: BaseGeometry) -> Polygon | None:
    """A room, or a corner that the floor leaves of its rectangle."""
    if room := next((room for room in rooms if room.covers(point)), None):
        return room
    corners = [] if floor.is_empty else polygons(floor.envelope.difference(floor))
    return next((corner for corner in corners if corner.covers(point)), None)


class Shapes:
    """Those of the chosen layers."""

    def __init__(self, hall: Hall) -> None:
        self._strokes = [stroke for strokes in hall.layers.values() for stroke in strokes]
        self._tree = shapely.STRtree([stroke.line for stroke in self._strokes])

    def at(self, point: Point) -> list[Stroke]:
        """The small outline around the point, or else the nearest line. All of its block, if that is a symbol."""
        boxed = [self._strokes[index] for index in self._tree.query(point)]
        small = [each for each in boxed if each.is_closed and each.size <= _LARGEST_SYMBOL]
        around = sorted((each for each in small if inside_of(each.points).covers(point)), key=lambda each: each.size)
        near = [self._strokes[index] for index in self._tree.query_nearest(point, _REACH)]
        if not (picked := (around or near)[:1]) or not picked[0].inserts:
            return picked
        block = [stroke for stroke in self._strokes if picked[0].inserts[-1] in stroke.inserts]
        left, bottom, right, top = shapely.total_bounds([stroke.line for stroke in block])
        return block if max(right - left, top - bottom) <= _LARGEST_SYMBOL else picked
