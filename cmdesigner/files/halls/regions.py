"""Gives each region its role: floor, obstacle or outside. First as the drawing suggests, and then as the user says."""

import shapely
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.finding.ledger import Ledger
from cmdesigner.files.halls.finding.rooms import buildings, floor_of
from cmdesigner.files.halls.finding.solids import Solid, find_solids
from cmdesigner.files.halls.geometry.areas import THICKEST_WALL, grown, polygons, union
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.options import HallOptions, Role
from cmdesigner.files.halls.picking import solid_at, space_at
from cmdesigner.model.records.input_error import InputError

# Of the largest plan: a smaller building is a shed or a symbol.
_SMALLEST_PLAN = 0.02
# Of what a site's boundary or a sheet's frame goes around, the hall takes up at least this share.
_LEAST_WITHIN_A_FRAME = 0.1


def settle_regions(hall: Hall, options: HallOptions) -> None:
    """Sets the hall's floor and solids. A later mark overrules an earlier one."""
    others = [layer for layer in options.layers if layer not in options.floor_layers]
    roles = _first_roles(hall, options, [each.line for layer in others for each in hall.layers[layer]])
    if options.marks:
        _settle(hall, roles, options, Ledger())
    of_solids = {}
    for mark in options.marks:
        point = Point(hall.transform(mark[:2]))
        if solid := solid_at(hall, point):
            of_solids[solid] = mark.role
        elif region := space_at(point, [*roles, *hall.rooms.areas], _floor(roles)):
            roles[region] = mark.role
        else:
            hall.idle_points.append(mark[:2])
    _settle(hall, roles, options, hall.ledger)
    for area, role in of_solids.items():
        if role != "obstacle":
            hall.ledger.leave_out("", [area], "obstacle", f"that you chose to make {role}")
            hall.solids = [solid for solid in hall.solids if not solid.area.equals(area)]
        if role == "outside":
            hall.floor = hall.floor.difference(area)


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


def _floor(roles: dict[Polygon, Role]) -> BaseGeometry:
    inside, outside = ([room for room in roles if (roles[room] == "outside") == out] for out in (False, True))
    return floor_of(inside).difference(union(outside)) if outside else floor_of(inside)


def _settle(hall: Hall, roles: dict[Polygon, Role], options: HallOptions, ledger: Ledger) -> None:
    hall.floor = _floor(roles)
    hall.solids = [Solid("", room, "cells") for room, role in roles.items() if role == "obstacle"]
    for layer in () if hall.floor.is_empty else options.obstacle_layers:
        strokes = hall.rooms.walls.get(layer, hall.layers[layer])
        hall.solids += find_solids(layer, strokes, hall.floor, layer in options.floor_layers, ledger)
