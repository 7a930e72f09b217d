"""The solid things that the strokes of a layer stand for."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.finding.layers import COLUMNS, PARTITIONS, ROOMS
from cmdesigner.files.halls.finding.ledger import Ledger
from cmdesigner.files.halls.finding.rooms import THICKEST_PEN
from cmdesigner.files.halls.geometry.areas import (
    LARGEST_COLUMN,
    SLOPPINESS,
    SMALLEST_ROOM,
    WIDEST_DOOR,
    box_of,
    clusters,
    faces,
    grown,
    inside_of,
    outermost,
    pairs,
    polygons,
    size_of,
    union,
    without_holes,
)
from cmdesigner.files.halls.geometry.levelling import segments_of, squared
from cmdesigner.files.halls.geometry.openings import Openings
from cmdesigner.files.halls.geometry.rectangles import is_rectilinear
from cmdesigner.files.halls.geometry.symbols import grid_lines, hatching, is_straight, without_door_swings
from cmdesigner.files.halls.strokes import Label, Stroke
from cmdesigner.model.records.contents import MAX_OBSTACLES
from cmdesigner.model.records.input_error import InputError

# What a wall is given that is drawn as one line.
SINGLE_WALL = 0.1
# Of the floor: where walls cut off more, both sides are floor.
_LARGEST_ROOM = 0.25
# A shape that fills so much of the rectangle around it, as a round tank does, becomes that rectangle.
_COMPACT = 0.7


class Solid(NamedTuple):
    layer: str
    area: BaseGeometry
    blocks: Literal["machines", "cells"]
    is_single_line: bool = False
    # The text in it that names it.
    label: Label | None = None


def find_solids(
    layer: str, strokes: Sequence[Stroke], floor: BaseGeometry, is_floor_layer: bool, ledger: Ledger
) -> list[Solid]:
    strokes = _without_symbols(layer, strokes, ledger)
    shapes, lines = closed_shapes(strokes)
    if len(shapes) > 5 * MAX_OBSTACLES:
        raise InputError(
            f'the layer "{layer}" has {len(shapes):,} shapes, and the limit is {MAX_OBSTACLES:,} obstacles.'
        )
    inner = grown(floor, -2 * SLOPPINESS)
    shapely.prepare(inner)
    small, long = _by_size(lines)
    shapes += _rooms(long, floor)
    # A shape around the hall is its outline. Among the hall's own walls, so is one around a large part of it.
    most = (_LARGEST_ROOM if is_floor_layer else 1 - _LARGEST_ROOM / 10) * floor.area
    inside, outside = [], []
    for shape in shapes:
        solid = next((each for each in (without_holes(shape), shape) if each.intersection(floor).area <= most), None)
        if solid is not None and inner.intersects(solid):
            inside.append(solid)
        elif solid is None and is_floor_layer:
            long += list(shapely.get_parts(shape.boundary))
        else:
            outside.append(shape)
    covered = grown(union(inside), 2 * SLOPPINESS)
    # Centre marks stick out of their column, and the strokes of a steel section enclose nothing.
    small = [each for each in small if not covered.intersects(each.envelope.centroid)]
    sections = [each.envelope for each in small if _has_thickness(each)]
    inside += [each for each in sections if inner.intersects(each)]
    outside += [each for each in sections if not inner.intersects(each)]
    loose = [*long, *(each for each in small if not _has_thickness(each))]
    outside += [line for line in loose if not floor.dwithin(line, SLOPPINESS)]
    loose = [part for line in loose for part in shapely.get_parts(line.intersection(inner).difference(covered))]
    loose = [line for line in loose if line.length > SINGLE_WALL]
    if not is_floor_layer:
        ledger.leave_out(layer, outside, "shape", "outside or around the hall")
    areas = [area for shape in inside for area in _simplified(shape, floor)]
    solids = [Solid(layer, areas[index], _blocks(layer, areas[index], is_floor_layer)) for index in outermost(areas)]
    if is_floor_layer or (PARTITIONS.search(layer) and not COLUMNS.search(layer)):
        walls = grown(union(loose), SINGLE_WALL / 2).intersection(floor)
        return solids + [Solid(layer, wall, "cells", is_single_line=True) for wall in polygons(walls)]
    ledger.leave_out(layer, loose, "line", "without a thickness")
    return solids


def closed_shapes(strokes: Sequence[Stroke]) -> tuple[list[BaseGeometry], list[LineString]]:
    """The areas that are filled or drawn in one loop, be it of loose lines, and the lines that are left."""
    shapes, lines = [], []
    for stroke in strokes:
        if stroke.fill is not None and not 0 < stroke.width < THICKEST_PEN:
            shapes.append(stroke.fill)
        elif stroke.is_closed and (area := inside_of(stroke.points)).area:
            shapes.append(area)
        elif stroke.size:
            lines.append(stroke.points)
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(squared(lines)))) if lines else []
    loops = {line: inside_of(line.coords) for line in merged if line.is_closed and len(line.coords) > 3}
    shapes += [area for area in loops.values() if area.area]
    return shapes, [line for line in merged if line not in loops or not loops[line].area]


def _without_symbols(layer: str, strokes: Sequence[Stroke], ledger: Ledger) -> list[Stroke]:
    # The rounded corner of a column's own outline is no door.
    whole = [stroke for stroke in strokes if stroke.is_closed]
    rest, swings = without_door_swings([stroke for stroke in strokes if not stroke.is_closed])
    strokes = whole + rest
    symbols = {"door swing": swings, "hatch line": hatching(strokes), "grid line": _axes(strokes)}
    for noun, found in symbols.items():
        ledger.leave_out(layer, [stroke.line for stroke in found], noun)
    gone = {stroke for found in symbols.values() for stroke in found}
    return [stroke for stroke in strokes if stroke not in gone]


def _axes(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Grid lines, and the lines that run through the middle of columns or from one column to the next."""
    small = [stroke.line for stroke in strokes if stroke.size <= LARGEST_COLUMN]
    columns = [union(small[index] for index in each).envelope for each in clusters(small)]
    centres = [each.centroid for each in columns if _has_thickness(each) and size_of(each) <= LARGEST_COLUMN]
    long = [each for each in strokes if each.size > WIDEST_DOOR and each.fill is None and is_straight(each)]
    reaches = [each.line.buffer(SLOPPINESS, cap_style="flat") for each in map(_lengthened, long)]
    through = {long[index] for index in pairs(reaches, centres, "contains")[0]}
    # A room may be drawn in dashed lines, which then meet at their ends.
    ends = [tuple(point) for stroke in strokes for point in stroke.points[[0, -1]].round(3).tolist()]
    corners = {end for end, count in Counter(ends).items() if count > 1}
    apart = {each for each in grid_lines(strokes) if tuple(each.points[0].round(3).tolist()) not in corners}
    return [stroke for stroke in strokes if stroke in through or stroke in apart]


def _lengthened(stroke: Stroke) -> Stroke:
    start, end = stroke.points[0], stroke.points[-1]
    step = (end - start) / stroke.line.length * LARGEST_COLUMN / 2
    return Stroke(np.array([start - step, end + step]))


def _by_size(lines: list[LineString]) -> tuple[list[BaseGeometry], list[LineString]]:
    """The groups of lines that hang together and are smaller than a room, and all other lines."""
    small, long = [], []
    for group in clusters(lines):
        together = union(lines[index] for index in group)
        if size_of(together) < SMALLEST_ROOM:
            small.append(together)
        else:
            long += [lines[index] for index in group]
    return small, long


def _rooms(lines: list[LineString], floor: BaseGeometry) -> list[BaseGeometry]:
    """What the lines enclose, with their doors shut and with the help of the hall's walls."""
    if not lines:
        return []
    walls = [ring for part in polygons(floor) for ring in shapely.get_rings(part)]
    openings = Openings(segments_of(map(shapely.get_coordinates, lines + walls)))
    spaces = faces([*lines, *walls, *openings.cracks(), *openings.doorways(WIDEST_DOOR)])
    spaces = [space for space in spaces if floor.contains(space.representative_point())]
    hall = max(spaces, key=lambda space: space.area, default=None)
    rooms = [
        space
        for space in spaces
        if space is not hall and (space.area <= _LARGEST_ROOM * floor.area or space.distance(floor.boundary) > 0)
    ]
    # An outline whose last side was forgotten.
    unclosed = [inside_of(line.coords) for line in lines if len(line.coords) == 4]
    return [*polygons(union(rooms)), *(each for each in unclosed if _is_small_rectangle(each, floor))]


def _is_small_rectangle(area: BaseGeometry, floor: BaseGeometry) -> bool:
    return 0.99 * area.envelope.area < area.area <= _LARGEST_ROOM * floor.area


def _has_thickness(geometry: BaseGeometry) -> bool:
    return geometry.convex_hull.area > SLOPPINESS / 10 * size_of(geometry)


def _simplified(shape: BaseGeometry, floor: BaseGeometry) -> list[BaseGeometry]:
    """A compact shape becomes the rectangle around it. A bent one, or a room in a slanting wall, keeps its outline."""
    around = shape.envelope
    if size_of(shape) < SMALLEST_ROOM or shape.area > (0.99 if is_rectilinear(shape) else _COMPACT) * around.area:
        return [around]
    return [
        shapely.make_valid(shapely.Polygon(shell, holes), method="structure", keep_collapsed=False)
        for part in polygons(shape.intersection(floor.envelope))
        for shell, *holes in [squared([shapely.get_coordinates(ring) for ring in shapely.get_rings(part)])]
    ]


def _blocks(layer: str, area: BaseGeometry, is_floor_layer: bool) -> Literal["machines", "cells"]:
    box = box_of(area)
    is_wall = (is_floor_layer or PARTITIONS.search(layer)) and size_of(area) > LARGEST_COLUMN
    is_room = ROOMS.search(layer) or min(box.length, box.width) >= SMALLEST_ROOM - 1e-6
    return "cells" if (is_wall or is_room) and not COLUMNS.search(layer) else "machines"
