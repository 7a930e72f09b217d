"""Understands a drawing: which of it is floor, obstacle or outside, and what stands there.

All of it is in metres, and turned so that the hall is level.
"""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import shapely
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.finding.aisles import Aisles, find_aisles
from cmdesigner.files.halls.finding.layers import belongs_to, is_more_than_a_mark, is_shown, strokes_on
from cmdesigner.files.halls.finding.ledger import Ledger
from cmdesigner.files.halls.finding.machines import DrawnMachine, find_machines
from cmdesigner.files.halls.finding.rooms import Rooms, buildings, find_rooms, floor_of
from cmdesigner.files.halls.finding.solids import Solid, find_solids
from cmdesigner.files.halls.geometry.areas import (
    LARGEST_COLUMN,
    SLOPPINESS,
    THICKEST_WALL,
    box_of,
    grown,
    inside_of,
    polygons,
    union,
)
from cmdesigner.files.halls.geometry.levelling import segments_of, tilt_of
from cmdesigner.files.halls.geometry.rectangles import edges_of
from cmdesigner.files.halls.geometry.symbols import hatching
from cmdesigner.files.halls.options import HallOptions, Mark, Role
from cmdesigner.files.halls.strokes import Label, Stroke, Transform
from cmdesigner.model.records.input_error import InputError

# Of the largest plan: a smaller building is a shed or a symbol.
_SMALLEST_PLAN = 0.02
# A point that is to pick a line lies no further from it than this.
_PICKING_REACH = 1.0
# In radians. A plan that is further off level than the sheet as a whole is levelled by itself.
_OWN_TILT = 1e-3
# Of what a site's boundary or a sheet's frame goes around, the hall takes up at least this share.
_LEAST_WITHIN_A_FRAME = 0.1


@dataclass
class Hall:
    # From the drawing's own coordinates.
    transform: Transform
    tilt: float
    # All that CAD shows, on any layer.
    strokes: list[Stroke]
    labels: list[Label]
    # The strokes of each chosen layer.
    layers: dict[str, list[Stroke]] = field(default_factory=dict)
    ledger: Ledger = field(default_factory=Ledger)
    rooms: Rooms = field(default_factory=Rooms)
    # The floor of each building, from the largest, and the index of the one that is the hall.
    plans: list[BaseGeometry] = field(default_factory=list)
    plan: int = 0
    # The indexes of the plans that hold columns, machines or aisles.
    furnished: list[int] = field(default_factory=list)
    # An area around the hall that was taken for its grounds.
    grounds: Polygon | None = None
    floor: BaseGeometry = field(default_factory=Polygon)
    solids: list[Solid] = field(default_factory=list)
    machines: list[DrawnMachine] = field(default_factory=list)
    aisles: Aisles = field(default_factory=lambda: Aisles([], []))
    # Those of the user's points at which there is nothing to change.
    idle_points: list[tuple[float, float]] = field(default_factory=list)

    def region_at(self, point: Point) -> BaseGeometry | None:
        """The obstacle or room there, or the corner that the hall leaves of its rectangle."""
        around = [solid.area for solid in self.solids if solid.area.covers(point)]
        return min(around, key=lambda area: area.area) if around else _space_at(point, self.rooms.areas, self.floor)

    def shape_at(self, point: Point) -> list[Stroke]:
        """The stroke of a chosen layer that is nearest, or else around the point. All of it, if it is a small block."""
        strokes = [stroke for strokes in self.layers.values() for stroke in strokes]
        distances = shapely.distance(point, [stroke.line for stroke in strokes])
        near = [strokes[distances.argmin()]] if strokes and distances.min() <= _PICKING_REACH else []
        around = (each for each in strokes if each.is_closed and inside_of(each.points).covers(point))
        floor = self.floor if not self.floor.is_empty else None
        smallest = (
            near
            or sorted(
                (each for each in around if floor is None or not inside_of(each.points).covers(floor)),
                key=lambda each: each.size,
            )[:1]
        )
        if not smallest or not smallest[0].inserts:
            return smallest
        block = [stroke for stroke in strokes if smallest[0].inserts[-1] in stroke.inserts]
        is_a_plan = len({stroke.layer for stroke in block}) > 1 or len(block) > len(strokes) / 2
        return smallest if is_a_plan and max(stroke.size for stroke in block) > LARGEST_COLUMN else block


# The window makes the plant anew at each change to a table, and the hall stays the same.
@functools.lru_cache(maxsize=1)
def understand(drawing: CadDrawing, options: HallOptions, metres: float, aisle_width: float) -> Hall:
    """`options` spells its layers as the drawing does, and `metres` is the length of a drawing unit."""
    first = drawing.strokes[0].points[0]
    walls = [each for each in drawing.strokes if any(belongs_to(each, layer) for layer in options.floor_layers)]
    walls = [each.moved(Transform.turning(0, metres)) for each in walls]
    hatch_lines = set(hatching(walls))
    tilt = tilt_of(segments_of(each.points for each in walls if each not in hatch_lines))
    for _ in range(2):
        # Figures near the origin keep their precision, as those of a map's grid would not.
        transform = Transform.turning().shifted(-first).then(Transform.turning(-tilt, metres))
        hall = _with_floor(drawing, options, transform, tilt)
        if abs(own_tilt := tilt_of(edges_of(hall.floor))) < _OWN_TILT:
            break
        tilt += own_tilt
    if not hall.floor.is_empty:
        _add_machines(hall, options)
        _add_aisles(hall, options, aisle_width)
        _account_for_walls(hall, options)
    return hall


def _with_floor(drawing: CadDrawing, options: HallOptions, transform: Transform, tilt: float) -> Hall:
    chosen = options.layers
    shown = [each.moved(transform) for each in drawing.strokes if is_shown(drawing, each, chosen)]
    labels = [each.moved(transform) for each in drawing.labels if is_shown(drawing, each, chosen)]
    hall = Hall(transform, tilt, shown, labels)
    for layer in chosen:
        suffices: Callable[[Sequence[Stroke]], bool] = is_more_than_a_mark
        suffices = bool if layer in options.floor_layers else suffices
        suffices = (lambda _: False) if layer in options.machine_layers else suffices
        hall.layers[layer], besides = strokes_on(shown, layer, chosen, suffices)
        hall.ledger.leave_out(layer, [each.line for each in besides], "line", "that its blocks have on other layers")
    _ignore(hall, options.ignored)
    hall.rooms = find_rooms({layer: hall.layers[layer] for layer in options.floor_layers}, hall.ledger)
    contents = [each.line for layer in chosen if layer not in options.floor_layers for each in hall.layers[layer]]
    roles = _first_roles(hall, options, contents)
    _settle(hall, roles, options, Ledger())
    _apply_marks(hall, roles, options)
    return hall


def _ignore(hall: Hall, points: Sequence[tuple[float, float]]) -> None:
    for point in points:
        gone = set(hall.shape_at(Point(hall.transform(point))))
        hall.idle_points += [] if gone else [point]
        for layer, strokes in hall.layers.items():
            hall.ledger.leave_out(
                layer, [each.line for each in strokes if each in gone], "shape", "that you chose to ignore"
            )
            hall.layers[layer] = [each for each in strokes if each not in gone]


def _first_roles(hall: Hall, options: HallOptions, contents: list[BaseGeometry]) -> dict[Polygon, Role]:
    """The rooms of one plan are floor."""
    rooms = hall.rooms.areas
    if not rooms:
        walls = [each.line for strokes in hall.rooms.walls.values() for each in strokes]
        return dict.fromkeys(polygons(shapely.GeometryCollection(walls).envelope), "floor")
    hall.grounds = _grounds(rooms, contents)
    rooms = [room for room in rooms if room is not hall.grounds]
    plans = [[rooms[index] for index in each] for each in buildings(rooms)]
    plans = [each for each in plans if union(each).area >= _SMALLEST_PLAN * union(plans[0]).area]
    hall.plans = [floor_of(each) for each in plans]
    if options.plan and options.plan > len(plans):
        raise InputError(f"there is no plan {options.plan}. The chosen layers have {len(plans)}.")
    # Where only one of the plans has columns or machines, that one is meant.
    furnished = [index for index, plan in enumerate(hall.plans) if plan.intersects(contents).any()] if contents else []
    hall.furnished = furnished
    is_rival = len(furnished) == 1 and hall.plans[furnished[0]].area >= hall.plans[0].area / 2
    hall.plan = options.plan - 1 if options.plan else furnished[0] if is_rival else 0
    return dict.fromkeys(plans[hall.plan], "floor")


def _grounds(rooms: list[Polygon], contents: list[BaseGeometry]) -> Polygon | None:
    """A site's boundary or a sheet's frame: it goes around the other rooms, and they hold all that is drawn."""
    outer = max(rooms, key=lambda room: room.envelope.area)
    within = union(Polygon(ring) for ring in outer.interiors)
    if len(contents) < 2 or within.area < _LEAST_WITHIN_A_FRAME * outer.area or not within.intersects(contents).any():
        return None
    has_rooms = any(within.covers(room.representative_point()) for room in rooms)
    return outer if has_rooms and not grown(outer, -THICKEST_WALL).intersects(contents).any() else None


def _settle(hall: Hall, roles: dict[Polygon, Role], options: HallOptions, ledger: Ledger) -> None:
    inside, outside = ([room for room in roles if (roles[room] == "outside") == out] for out in (False, True))
    hall.floor = floor_of(inside).difference(union(outside)) if outside else floor_of(inside)
    hall.solids = [Solid("", room, "cells") for room, role in roles.items() if role == "obstacle"]
    for layer in options.obstacle_layers if not hall.floor.is_empty else ():
        with _naming(layer):
            strokes = hall.rooms.walls.get(layer, hall.layers[layer])
            hall.solids += find_solids(layer, strokes, hall.floor, layer in options.floor_layers, ledger)


def _apply_marks(hall: Hall, roles: dict[Polygon, Role], options: HallOptions) -> None:
    """A later mark overrules an earlier one."""
    drawn, on_solids = [solid.area for solid in hall.solids], {}
    for mark in options.marks:
        point = _point(hall, mark)
        if around := [area for area in drawn if area.covers(point)]:
            on_solids[min(around, key=lambda area: area.area)] = mark.role
        elif region := _space_at(
            point, [*roles, *hall.rooms.areas], floor_of([r for r in roles if roles[r] != "outside"]) or hall.floor
        ):
            roles[region] = mark.role
        else:
            hall.idle_points.append(mark[:2])
    _settle(hall, roles, options, hall.ledger)
    for area, role in on_solids.items():
        if role != "obstacle":
            hall.ledger.leave_out("", [area], "obstacle", f"that you chose to make {role}")
            hall.solids = [solid for solid in hall.solids if not solid.area.equals(area)]
        if role == "outside":
            hall.floor = hall.floor.difference(area)


def _point(hall: Hall, mark: Mark) -> Point:
    return Point(hall.transform(mark[:2]))


def _space_at(point: Point, rooms: Sequence[Polygon], floor: BaseGeometry) -> Polygon | None:
    if room := next((room for room in rooms if room.covers(point)), None):
        return room
    corners = polygons(floor.envelope.difference(floor)) if not floor.is_empty else []
    return next((corner for corner in corners if corner.covers(point)), None)


def _add_machines(hall: Hall, options: HallOptions) -> None:
    others = [layer for layer in options.layers if layer not in options.machine_layers]
    plans = {insert for layer in others for stroke in hall.layers[layer] for insert in stroke.inserts}
    for layer in options.machine_layers:
        with _naming(layer):
            found = find_machines(layer, hall.layers[layer], hall.labels, plans, hall.tilt, hall.ledger)
        outside = [each.area for each in found if not hall.floor.envelope.covers(each.area.centroid)]
        hall.ledger.leave_out(layer, outside, "machine", "outside the hall")
        hall.machines += [each for each in found if each.area not in outside]
    hall.machines.sort(key=lambda machine: (round(machine.area.centroid.x, 3), machine.area.centroid.y))


def _add_aisles(hall: Hall, options: HallOptions, usual_width: float) -> None:
    inside = []
    for layer in options.aisle_layers:
        outside = {each for each in hall.layers[layer] if not hall.floor.envelope.intersects(each.line)}
        hall.ledger.leave_out(layer, [each.line for each in outside], "shape", "outside the hall")
        inside += [each for each in hall.layers[layer] if each not in outside]
    if inside:
        with _naming(", ".join(options.aisle_layers)):
            hall.aisles = find_aisles(inside, box_of(hall.floor), usual_width)


def _account_for_walls(hall: Hall, options: HallOptions) -> None:
    """Those that are neither the hall's outline nor an obstacle."""
    near, inner = grown(hall.floor, THICKEST_WALL), grown(hall.floor, -2 * SLOPPINESS)
    shapely.prepare([near, inner])
    for layer, walls in hall.rooms.walls.items():
        hall.ledger.leave_out(
            layer, [each.line for each in walls if not near.intersects(each.line)], "shape", "outside the hall"
        )
        if layer not in options.obstacle_layers:
            within = [each.line.intersection(inner) for each in walls if inner.intersects(each.line)]
            hall.ledger.leave_out(layer, within, "line", INNER_WALLS)


INNER_WALLS = "within the hall (choose the layer for obstacles too, if they are solid)"


@contextlib.contextmanager
def _naming(layer: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f'layer "{layer}": {error}') from None
