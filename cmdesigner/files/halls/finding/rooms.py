"""The rooms that some walls enclose, and the buildings that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.finding.ledger import Ledger
from cmdesigner.files.halls.geometry.areas import (
    LARGEST_COLUMN,
    SLOPPINESS,
    THICKEST_WALL,
    WIDEST_DOOR,
    WIDEST_GATE,
    clusters,
    faces,
    gaps_filled,
    grown,
    polygons,
    size_of,
    thickness,
    union,
    without_holes,
)
from cmdesigner.files.halls.geometry.levelling import segments_of, squared
from cmdesigner.files.halls.geometry.openings import Openings
from cmdesigner.files.halls.geometry.symbols import grid_lines, hatching, without_door_swings
from cmdesigner.files.halls.strokes import Points, Stroke

# A polyline that is narrower is a bold line, and no wall.
THICKEST_PEN = 0.05
# What looks like grid lines or a hatched area is the hall after all, if the rest encloses less than this share.
_LEAST_WITHOUT_SYMBOLS = 0.3
# A passage on to which so many doors open is a corridor.
_DOORS_OF_A_CORRIDOR = 3


@dataclass
class Rooms:
    areas: list[Polygon] = field(default_factory=list)
    # The lines that were added to close them.
    closings: list[LineString] = field(default_factory=list)
    # Those of `areas` that are open to the outdoors over their whole width.
    passages: list[Polygon] = field(default_factory=list)
    # The strokes that were taken for walls, by layer.
    walls: dict[str, list[Stroke]] = field(default_factory=dict)

    @property
    def area(self) -> float:
        return sum(room.area for room in self.areas)


def find_rooms(layers: Mapping[str, list[Stroke]], ledger: Ledger) -> Rooms:
    walls = [stroke for strokes in layers.values() for stroke in strokes]
    owner = {(stroke.layer, stroke.inserts): layer for layer, strokes in layers.items() for stroke in strokes}

    def by_layer(strokes: Sequence[Stroke]) -> dict[str, list[Stroke]]:
        return {layer: [each for each in strokes if owner[each.layer, each.inserts] == layer] for layer in layers}

    walls, swings = without_door_swings(walls)
    hatch_lines = set(hatching(walls))
    walls = [stroke for stroke in walls if stroke not in hatch_lines]
    doubtful = {"grid line": grid_lines(walls), "hatched area": [each for each in walls if _is_hatched_area(each)]}
    symbols = {stroke for strokes in doubtful.values() for stroke in strokes}
    rooms = _enclosed(walls)
    if symbols:
        bare_walls = [stroke for stroke in walls if stroke not in symbols]
        if (bare := _enclosed(bare_walls)).area >= _LEAST_WITHOUT_SYMBOLS * rooms.area:
            rooms, walls = bare, bare_walls
        else:
            doubtful = {}
    for noun, strokes in (doubtful | {"door swing": swings, "hatch line": list(hatch_lines)}).items():
        for layer, own in by_layer(strokes).items():
            ledger.leave_out(layer, [stroke.line for stroke in own], noun)
    rooms.walls = by_layer(walls)
    return rooms


def _is_hatched_area(stroke: Stroke) -> bool:
    return stroke.fill is not None and thickness(stroke.fill) > THICKEST_WALL


def outlines(stroke: Stroke) -> list[Points]:
    if stroke.fill is None or 0 < stroke.width < THICKEST_PEN:
        return [stroke.points]
    return [shapely.get_coordinates(ring) for part in polygons(stroke.fill) for ring in shapely.get_rings(part)]


def _enclosed(walls: Sequence[Stroke]) -> Rooms:
    """Doorways are always closed. A wider opening is, if that gives a room which cannot be a yard."""
    drawn = [line for line in squared([line for wall in walls for line in outlines(wall)]) if len(line) > 1]
    lines = [LineString(line) for line in drawn]
    # A column points nowhere, and does not end the doorway in which it stands.
    runs = [line for line in shapely.get_parts(_joined(lines)) if not _is_column(line)]
    openings = Openings(segments_of(map(shapely.get_coordinates, runs)))
    doorways = openings.doorways()
    lines += [*openings.cracks(), *doorways]
    spaces = faces(lines)
    rooms = Rooms([space for space in spaces if _is_room(space)], doorways)
    indoors = union(spaces)
    doors = [union(doorways[index] for index in each) for each in clusters(doorways, THICKEST_WALL)]
    doors = [door for door in doors if size_of(door) <= WIDEST_DOOR + SLOPPINESS]
    for pocket, mouth in _pockets(lines, openings.mouths(indoors), indoors):
        is_corridor = thickness(pocket) < WIDEST_GATE and sum(pocket.dwithin(doors, SLOPPINESS)) >= _DOORS_OF_A_CORRIDOR
        if is_corridor or _has_outer_wall(pocket, mouth, rooms):
            rooms.passages.append(pocket)
            rooms.closings += list(shapely.get_parts(mouth))
    rooms.areas += rooms.passages
    indoors = union([indoors, *rooms.passages])
    for pocket, mouth in _pockets(lines + rooms.closings, openings.missing_walls(indoors), indoors):
        if pocket.area > rooms.area / 2:
            rooms.areas.append(pocket)
            rooms.closings += list(shapely.get_parts(mouth))
    return rooms


def _joined(lines: list[LineString]) -> BaseGeometry:
    return shapely.line_merge(shapely.MultiLineString([line for line in lines if line.length]))


def _is_column(line: LineString) -> bool:
    """A pier between two windows is longer than that."""
    return line.is_closed and size_of(line) <= LARGEST_COLUMN and size_of(line) ** 2 <= 2 * line.envelope.area


def _is_room(space: Polygon) -> bool:
    return thickness(space) > THICKEST_WALL


def _pockets(
    lines: list[LineString], closings: list[LineString], indoors: BaseGeometry
) -> list[tuple[Polygon, BaseGeometry]]:
    """What the closings would bring indoors, each with the part of its outline that is no wall."""
    if not closings:
        return []
    gained = [space for space in faces(lines + closings) if not indoors.contains(space.representative_point())]
    added, walls = union(closings).buffer(SLOPPINESS), shapely.STRtree(lines)
    found = []
    # The two faces of a wall may be carried on right across a passage.
    whole = gaps_filled(union(filter(_is_room, gained)), THICKEST_WALL + SLOPPINESS)
    for pocket in polygons(union(space for space in gained if whole.covers(space.representative_point()))):
        beside = walls.geometries[walls.query(pocket.exterior, "dwithin", SLOPPINESS)]
        mouth = pocket.exterior.intersection(added).difference(union(shapely.buffer(beside, 2 * SLOPPINESS)))
        found.append((pocket, mouth))
    return found


def _has_outer_wall(pocket: Polygon, mouth: BaseGeometry, rooms: Rooms) -> bool:
    """A recess has rooms behind all of its walls."""
    shared = union([grown(union(rooms.areas), THICKEST_WALL), mouth.buffer(4 * SLOPPINESS)])
    return pocket.exterior.difference(shared).length > max(mouth.length / 2, THICKEST_WALL)


def buildings(rooms: Sequence[Polygon]) -> list[list[int]]:
    """The indexes of the rooms that lie wall to wall or one within another. The largest building is first."""
    found = clusters([Polygon(room.exterior) for room in rooms], THICKEST_WALL)
    return sorted(found, key=lambda each: (-round(sum(rooms[index].area for index in each), 3), rooms[each[0]].bounds))


def floor_of(rooms: Sequence[Polygon]) -> BaseGeometry:
    """The rooms with the walls between them, and all that stands free in them. A pier in an outer wall stays solid."""
    inside = union(rooms)
    whole = without_holes(union([inside, gaps_filled(inside, THICKEST_WALL + SLOPPINESS)]))
    added = polygons(whole.difference(grown(inside, 1e-7)))
    piers = [part for part in added if size_of(part) <= LARGEST_COLUMN and part.dwithin(whole.boundary, 1e-6)]
    return whole.difference(grown(union(piers), 2e-7).difference(inside)) if piers else whole
