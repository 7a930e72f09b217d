"""The hall in a CAD drawing: its outline, what the outline leaves out, and its obstacles."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from cmdesigner.files.cad import CadDrawing, Line
from cmdesigner.files.tables.draft import Draft
from cmdesigner.model.errors import InputError
from cmdesigner.model.geometry import Box, Point
from cmdesigner.model.items import Obstacle, Underlay
from cmdesigner.model.names import Names
from cmdesigner.model.plant import MAX_OBSTACLES
from cmdesigner.model.quantities import convert_length
from cmdesigner.model.units import format_count, format_number

_WALLS = re.compile(r"wall|floor|outline|hall|building|boundary|wand|mur", re.IGNORECASE)
_COLUMNS = re.compile(r"col|pillar|post|st(ü|ue?)tze|poteau|pilar", re.IGNORECASE)
_ROOMS = re.compile(r"office|aisle|room|wall|lane|stair|b(ü|ue?)ro|gang|weg", re.IGNORECASE)
# An obstacle of at least this many metres each way is taken for a room, unless its layer says otherwise.
_ROOM_METRES = 3
_STEPS_OF_A_SLANT = 40
_UNDERLAY_POINTS = 50_000


def likely_obstacle_layers(drawing: CadDrawing) -> list[str]:
    return [layer for layer in drawing.layers if _COLUMNS.search(layer)]


def likely_floor_layer(drawing: CadDrawing) -> str | None:
    named = [layer for layer in drawing.layers if _WALLS.search(layer)] or list(drawing.layers)
    return named[0] if len(named) == 1 else None


def read_hall(drawing: CadDrawing, draft: Draft, floor_layer: str | None, obstacle_layers: Sequence[str]) -> Underlay:
    """Put the floor and the obstacles in the draft. Returns the whole drawing in the floor's coordinates."""
    file, layers = drawing.file, Names("layer", drawing.layers)
    listing = f"Its layers are {', '.join(itertools.islice(drawing.layers, 40))}."
    floor_layer = floor_layer or likely_floor_layer(drawing)
    if floor_layer is None:
        raise InputError(f"{file}: choose the layer that holds the outline of the hall. {listing}")
    for name in (floor_layer, *obstacle_layers):
        if not layers.find(name):
            raise InputError(f'{file}: nothing is drawn on a layer called "{name}". {listing}')
    floor_layer = layers.spell(floor_layer, file)
    source = draft.source_unit or drawing.unit
    scale = convert_length(1, source, draft.unit) if source and draft.unit else 1
    outline = _outline(drawing.layers[floor_layer])
    bounds = _box(outline or [point for line in drawing.layers[floor_layer] for point in line])

    def on_floor(line: Line) -> Line:
        return [(round((x - bounds.left) * scale, 6), round((y - bounds.bottom) * scale, 6)) for x, y in line]

    floor = _box(on_floor([bounds[:2], bounds[2:]]))
    if min(floor.length, floor.width) <= 0:
        raise InputError(f'{file}: the layer "{floor_layer}" encloses no area. {listing}')
    draft.settings |= {"floor length": floor.length, "floor width": floor.width}
    size = f"{format_number(floor.length)} × {format_number(floor.width)} {draft.unit or ''}".rstrip()
    draft.say("read", file, f'A floor of {size}, from the layer "{floor_layer}".')
    metres = convert_length(1, draft.unit, "m") if draft.unit else 1
    if not source or not 3 <= max(floor.length, floor.width) * metres <= 2000:
        basis = f"The drawing's unit is taken to be {source or draft.unit or 'that of the plant'}."
        draft.say("assumed", file, f"{basis} If {size} is wrong, name the right unit.")
    if not outline:
        draft.say("assumed", file, "The outline is not closed, so the floor is the rectangle around it.")
    obstacles = [_obstacle("Outside the hall", box, "cells") for box in _outside(on_floor(outline or []), floor)]
    if obstacles:
        draft.say(
            "read", file, f"The hall is no rectangle. The rest becomes {format_count(len(obstacles), 'obstacle')}."
        )
    for layer in dict.fromkeys(layers.spell(name, file) for name in obstacle_layers):
        boxes = _obstacle_boxes(file, [on_floor(line) for line in drawing.layers[layer]])
        inside = [box for box in boxes if _overlaps(box, floor) and not _holds(box, floor)]
        for number, box in enumerate(inside, 1):
            large = min(box.length, box.width) * metres >= _ROOM_METRES
            room = not _COLUMNS.search(layer) and (large or _ROOMS.search(layer))
            obstacles.append(_obstacle(f"{layer} {number}", box, "cells" if room else "machines"))
        draft.say("read", file, f'{format_count(len(inside), "obstacle")} from the layer "{layer}".')
        if len(boxes) > len(inside):
            draft.say("skipped", file, f'{len(boxes) - len(inside):,} shapes on "{layer}" do not stand in the hall.')
    draft.lists.setdefault("obstacles", []).extend(obstacles)
    return _underlay([on_floor(line) for lines in drawing.layers.values() for line in lines], floor)


def _box(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _overlaps(a: Box, b: Box) -> bool:
    return a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top


def _holds(a: Box, b: Box) -> bool:
    return a.left <= b.left and a.bottom <= b.bottom and a.right >= b.right and a.top >= b.top


def _obstacle(name: str, box: Box, blocks: str) -> Obstacle:
    sizes = zip(("x", "y", "length", "width"), (*box.centre, box.length, box.width), strict=True)
    return Obstacle.parse({"name": name, "blocks": blocks} | {key: round(value, 6) for key, value in sizes})


def _joined(lines: list[Line], tolerance: float) -> list[Line]:
    """Lines that meet end to end, as one."""

    def key(point: Point) -> tuple[int, int]:
        return round(point[0] / tolerance), round(point[1] / tolerance)

    joined = [line for line in lines if key(line[0]) == key(line[-1])]
    loose = {number: line for number, line in enumerate(lines) if key(line[0]) != key(line[-1])}
    ending_at = defaultdict(list)
    for number, line in loose.items():
        for end in (line[0], line[-1]):
            ending_at[key(end)].append(number)
    while loose:
        chain = list(loose.popitem()[1])
        for _ in range(2):
            while key(chain[0]) != key(chain[-1]) and (onward := [n for n in ending_at[key(chain[-1])] if n in loose]):
                line = loose.pop(onward[0])
                chain += (line if key(line[0]) == key(chain[-1]) else line[::-1])[1:]
            chain.reverse()
        joined.append([*chain[:-1], chain[0]] if key(chain[0]) == key(chain[-1]) else chain)
    return joined


def _area(loop: Line) -> float:
    x0, y0 = loop[0]
    return abs(sum((a - x0) * (d - y0) - (c - x0) * (b - y0) for (a, b), (c, d) in itertools.pairwise(loop))) / 2


def _outline(lines: list[Line]) -> Line | None:
    """The largest closed shape or, where walls are drawn with two lines, the inner one."""
    whole = _box([point for line in lines for point in line])
    shapes = _joined(lines, max(whole.length, whole.width, 1e-6) * 1e-5)
    loops = sorted((line for line in shapes if np.allclose(line[0], line[-1], rtol=1e-12)), key=_area, reverse=True)
    widest_open = max((_box(line).length * _box(line).width for line in shapes if line not in loops[:50]), default=0)
    if not loops or _area(loops[0]) < max(0.05 * whole.length * whole.width, 0.3 * widest_open):
        return None
    return [loop for loop in loops if _area(loop) >= 0.8 * _area(loops[0]) and _holds(_box(loops[0]), _box(loop))][-1]


def _outside(outline: Line, floor: Box) -> Iterator[Box]:
    """Rectangles that cover what the outline leaves of the floor. A slanting wall becomes steps inside it."""
    edges = [(a, b) if a < b else (b, a) for a, b in itertools.pairwise(outline) if a[0] != b[0]]
    cuts = {x for x, _ in outline}
    for (x0, y0), (x1, y1) in edges:
        steps = int(_STEPS_OF_A_SLANT * min((x1 - x0) / floor.length, abs(y1 - y0) / floor.width))
        cuts.update(np.linspace(x0, x1, steps + 2).round(6).tolist())
    started: dict[Point, float] = {}
    for left, right in itertools.pairwise([*sorted(cuts), floor.right + 1]):
        # Each wall that crosses this strip, by its lowest and highest point in it.
        walls = sorted(
            sorted(round(y0 + (y1 - y0) * (x - x0) / (x1 - x0), 6) for x in (left, right))
            for (x0, y0), (x1, y1) in edges
            if x0 <= left and right <= x1
        )
        ends = [0.0, *(wall[1 - number % 2] for number, wall in enumerate(walls)), floor.top]
        spans = {(low, high) for low, high in zip(ends[::2], ends[1::2], strict=False) if high - low > 1e-5 and walls}
        for span in sorted(started.keys() - spans):
            if left - (start := started.pop(span)) > 1e-5:
                yield Box(start, span[0], left, span[1])
        started |= dict.fromkeys(spans - started.keys(), left)


def _obstacle_boxes(file: str, lines: list[Line]) -> list[Box]:
    """The rectangle around each shape, less those that lie within another, such as a column's cross."""
    boxes = list(dict.fromkeys(_box(line) for line in _joined(lines, 1e-4)))
    boxes = [box for box in boxes if min(box.length, box.width) > 1e-6]
    if len(boxes) > 5 * MAX_OBSTACLES:
        raise InputError(f"{file}: a layer has {len(boxes):,} shapes, and the limit is {MAX_OBSTACLES:,} obstacles.")
    signed = np.array(boxes).reshape(-1, 4) * (-1, -1, 1, 1)
    return [box for box, own in zip(boxes, signed, strict=True) if (signed >= own).all(axis=1).sum() == 1]


def _underlay(lines: list[Line], floor: Box) -> Underlay:
    """The longest lines near the floor, up to a size that stays quick to draw."""
    near = Box.enclosing([floor], 0.1 * max(floor.length, floor.width))
    kept = sorted(
        (line for line in lines if _holds(near, _box(line))), key=lambda line: -_box(line).length - _box(line).width
    )
    sizes = itertools.accumulate(map(len, kept))
    return Underlay.parse({"lines": [line for line, size in zip(kept, sizes, strict=True) if size <= _UNDERLAY_POINTS]})
