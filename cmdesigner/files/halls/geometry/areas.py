"""Small operations on areas, and the sizes by which a drawing is judged."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cmdesigner.model.rules.geometry import Box

# Lines that miss each other by less than this were meant to meet.
SLOPPINESS = 0.015
THICKEST_WALL = 0.8
WIDEST_DOOR = 2.5
WIDEST_GATE = 8.0
LARGEST_COLUMN = 1.5
SMALLEST_ROOM = 3.0
# Crossings are rounded to this, which makes lines that meet meet exactly.
_PRECISION = 1e-8


def polygons(geometry: Any) -> list[Polygon]:
    return [part for part in shapely.get_parts(shapely.get_parts(geometry)) if part.area > _PRECISION]


def faces(lines: Iterable[BaseGeometry]) -> list[Polygon]:
    """The areas that the lines enclose, and that no line divides."""
    crossed = shapely.union_all(list(lines), grid_size=_PRECISION)
    return polygons(shapely.polygonize(shapely.get_parts(crossed)))


def union(areas: Iterable[BaseGeometry]) -> BaseGeometry:
    return shapely.union_all(list(areas))


def inside_of(points: Any) -> BaseGeometry:
    """Of a loop, which may cross itself."""
    return shapely.make_valid(Polygon(points), method="structure", keep_collapsed=False)


def without_holes(area: BaseGeometry) -> BaseGeometry:
    return union(Polygon(part.exterior) for part in polygons(area))


def grown(geometry: BaseGeometry, by: float) -> BaseGeometry:
    """With its corners kept sharp. Shrunk, if `by` is negative."""
    return geometry.buffer(by, join_style="mitre", cap_style="square")


def gaps_filled(geometry: BaseGeometry, narrower_than: float) -> BaseGeometry:
    return grown(grown(geometry, narrower_than / 2), -narrower_than / 2)


def thickness(area: BaseGeometry) -> float:
    """Twice the area over the perimeter, which for the inside of a wall is its thickness."""
    return 2 * area.area / area.length if area.length else 0


def box_of(geometry: BaseGeometry) -> Box:
    return Box(*geometry.bounds)


def size_of(geometry: BaseGeometry) -> float:
    box = box_of(geometry)
    return max(box.length, box.width)


def pairs(these: Sequence[Any], those: Sequence[Any], predicate: str, distance: float | None = None) -> Any:
    """Two rows of indexes, into `these` and into `those`, for each pair of which the predicate holds."""
    return shapely.STRtree(those).query(np.array(these, dtype=object), predicate=predicate, distance=distance)


def clusters(geometries: Sequence[BaseGeometry], reach: float = SLOPPINESS) -> list[list[int]]:
    """The indexes of those that hang together."""
    from scipy.sparse import coo_array, csgraph

    if not len(geometries):
        return []
    near = pairs(geometries, geometries, "dwithin", reach)
    count, numbers = csgraph.connected_components(coo_array((np.ones(near.shape[1]), near), (len(geometries),) * 2))
    found: list[list[int]] = [[] for _ in range(count)]
    for index, number in enumerate(numbers):
        found[number].append(index)
    return found


def outermost(areas: Sequence[BaseGeometry]) -> list[int]:
    """The indexes of those that lie within no other. Of equal ones, the first."""
    outer, inner = pairs([grown(area, SLOPPINESS / 10) for area in areas], areas, "covers")
    covering = set(zip(outer.tolist(), inner.tolist(), strict=True))
    covered = {b for a, b in covering if a < b or (b, a) not in covering}
    return [index for index in range(len(areas)) if index not in covered]
