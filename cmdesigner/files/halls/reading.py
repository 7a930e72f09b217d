"""Makes a floor, its obstacles and an underlay of the layers that the user chose."""

import itertools
import math
import re
from collections.abc import Sequence

from cmdesigner.files.draft import NAME_THE_UNIT, Draft
from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.lines import Line, box_of, holds, overlaps, tilt_of, turned
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.outline import outline_of
from cmdesigner.files.halls.shapes import boxes_of, is_flat
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Obstacle, Underlay, Units
from cmdesigner.model.records.names import Names
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.text.formatting import format_count, format_number, format_size
from cmdesigner.model.text.quantities import convert_length

_WALLS = re.compile(r"wall|floor|outline|hall|building|boundary|perimeter|wand|w(ä|ae)nde|mur", re.IGNORECASE)
_COLUMNS = re.compile(r"col(?!o)|colonne|pillar|post|st(ü|ue?)tze|s(ä|ae?)ule|poteau|pilar|pilastr", re.IGNORECASE)
_ROOMS = re.compile(r"office|aisle|room|wall|lane|stair|b(ü|ue?)ro|gang|weg", re.IGNORECASE)
# An obstacle of at least this many metres each way is taken for a room, unless its layer says otherwise.
_ROOM_METRES = 3
_THICKEST_WALL_METRES = 0.8
_HALL_METRES = (3, 2000)
_UNDERLAY_POINTS = 50_000


def likely_obstacle_layers(drawing: CadDrawing) -> list[str]:
    return [layer for layer in drawing.layers if _COLUMNS.search(layer)]


def likely_floor_layers(drawing: CadDrawing) -> list[str]:
    return [layer for layer in drawing.layers if _WALLS.search(layer)] or list(drawing.layers)


def read_hall(drawing: CadDrawing, draft: Draft, options: HallOptions) -> Underlay:
    """Put the floor and the obstacles in the draft. Returns the whole drawing in the floor's coordinates."""
    file = drawing.file
    floor_layer, *obstacle_layers = _chosen_layers(drawing, options.floor_layer, options.obstacle_layers)
    source = draft.source_unit or drawing.unit
    scale = convert_length(1, source, draft.unit) if source and draft.unit else 1
    scale *= 1 if draft.source_unit else drawing.multiple
    tilt = tilt_of(drawing.layers[floor_layer])
    walls = [[(x * scale, y * scale) for x, y in turned(line, -tilt)] for line in drawing.layers[floor_layer]]
    outline = outline_of(walls, convert_length(_THICKEST_WALL_METRES, "m", draft.unit) if draft.unit else None)
    left, bottom = outline.bounds[:2]

    def on_floor(line: Line) -> Line:
        return [(round(x * scale - left, 6), round(y * scale - bottom, 6)) for x, y in turned(line, -tilt)]

    def shifted(box: Box) -> Box:
        return Box(*(round(side - origin, 6) for side, origin in zip(box, (left, bottom) * 2, strict=True)))

    floor = shifted(outline.bounds)
    if is_flat(floor):
        raise InputError(f'{file}: the layer "{floor_layer}" encloses no area. {_listing(drawing)}')
    _set_floor(drawing, draft, floor, floor_layer)
    if tilt:
        draft.say(
            "assumed", file, f"The drawing is turned by {format_number(-math.degrees(tilt))}° to level its walls."
        )
    for remark in outline.remarks:
        draft.say("assumed", file, remark)
    obstacles = draft.lists.setdefault("obstacles", [])
    if outside := [box for box in map(shifted, outline.outside) if not is_flat(box)]:
        obstacles += [_obstacle("Outside the hall", box, "cells") for box in outside]
        draft.say("read", file, f"The hall is no rectangle. The rest becomes {format_count(len(outside), 'obstacle')}.")
    for layer in dict.fromkeys(obstacle_layers):
        obstacles += _obstacles(draft, file, layer, list(map(on_floor, drawing.layers[layer])), floor)
    if unused := [layer for layer in drawing.layers if layer not in (floor_layer, *obstacle_layers)]:
        draft.say("skipped", file, f"Layers not used: {', '.join(unused[:40])}.")
    return _underlay([on_floor(line) for lines in drawing.layers.values() for line in lines], floor)


def _listing(drawing: CadDrawing) -> str:
    return f"Its layers are {', '.join(itertools.islice(drawing.layers, 40))}."


def _chosen_layers(drawing: CadDrawing, floor_layer: str | None, obstacle_layers: Sequence[str]) -> list[str]:
    layers, floors = Names("layer", drawing.layers), [floor_layer] if floor_layer else likely_floor_layers(drawing)
    if len(floors) > 1:
        raise InputError(
            f"{drawing.file}: name the layer of the hall's outline with --floor-layer. {_listing(drawing)}"
        )
    for name in (*floors, *obstacle_layers):
        if not layers.find(name):
            raise InputError(f'{drawing.file}: nothing is drawn on a layer called "{name}". {_listing(drawing)}')
    return [layers.spell(name, drawing.file) for name in (*floors, *obstacle_layers)]


def _set_floor(drawing: CadDrawing, draft: Draft, floor: Box, layer: str) -> None:
    size = format_size(floor.length, floor.width, Units(length=draft.unit))
    metres = convert_length(max(floor.length, floor.width), draft.unit or "m", "m")
    if draft.unit and not draft.source_unit and not _HALL_METRES[0] <= metres <= _HALL_METRES[1]:
        stated = f"gives its unit as {drawing.unit}" if drawing.unit else "gives no unit"
        raise InputError(f"{drawing.file}: the drawing {stated}, and the hall would be {size}. {NAME_THE_UNIT}")
    if not (draft.source_unit or drawing.unit):
        draft.say("assumed", drawing.file, f"The drawing gives no unit. If {size} is wrong, name its unit.")
    draft.settings |= {"floor length": floor.length, "floor width": floor.width}
    draft.say("read", drawing.file, f'A floor of {size}, from the layer "{layer}".')


def _obstacles(draft: Draft, file: str, layer: str, lines: list[Line], floor: Box) -> list[Obstacle]:
    room_size = convert_length(_ROOM_METRES, "m", draft.unit or "m")
    try:
        boxes = boxes_of(lines, floor, room_size)
    except InputError as error:
        raise InputError(f'{file}, layer "{layer}": {error}') from None
    solid = [box for box in boxes if not is_flat(box)]
    inside = [box for box in solid if overlaps(box, floor) and not holds(box, floor)]
    draft.say("read", file, f'{format_count(len(inside), "obstacle")} from the layer "{layer}".')
    if count := len(boxes) - len(solid):
        draft.say("skipped", file, f'{format_count(count, "line")} without a thickness, on "{layer}".')
    if count := len(solid) - len(inside):
        draft.say("skipped", file, f'{format_count(count, "shape")} outside or around the hall, on "{layer}".')

    def blocks(box: Box) -> str:
        large = min(box.length, box.width) >= room_size
        return "cells" if not _COLUMNS.search(layer) and (large or _ROOMS.search(layer)) else "machines"

    return [_obstacle(f"{layer} {number}", box, blocks(box)) for number, box in enumerate(inside, 1)]


def _obstacle(name: str, box: Box, blocks: str) -> Obstacle:
    sizes = zip(("x", "y", "length", "width"), (*box.centre, box.length, box.width), strict=True)
    return Obstacle.parse({"name": name, "blocks": blocks} | {key: round(value, 6) for key, value in sizes})


def _underlay(lines: list[Line], floor: Box) -> Underlay:
    """The longest lines near the floor, up to a size that stays quick to draw."""
    near = Box.enclosing([floor], 0.1 * max(floor.length, floor.width))
    boxed = [(box, line) for line in lines if holds(near, box := box_of(line))]
    kept = [line for _, line in sorted(boxed, key=lambda each: -each[0].length - each[0].width)]
    sizes = itertools.accumulate(map(len, kept))
    return Underlay.parse({"lines": [line for line, size in zip(kept, sizes, strict=True) if size <= _UNDERLAY_POINTS]})
