"""From the strokes of a drawing to a hall: level it, find its floor, and then what stands there."""

import functools
import re
from collections.abc import Callable, Sequence

import shapely
from shapely import Point

from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.finding.aisles import find_aisles
from cmdesigner.files.halls.finding.layers import belongs_to, is_more_than_a_mark, is_shown, strokes_on
from cmdesigner.files.halls.finding.machines import find_machines
from cmdesigner.files.halls.finding.rooms import find_rooms
from cmdesigner.files.halls.geometry.areas import SLOPPINESS, THICKEST_WALL, box_of, grown, pairs
from cmdesigner.files.halls.geometry.levelling import segments_of, tilt_of
from cmdesigner.files.halls.geometry.rectangles import edges_of
from cmdesigner.files.halls.geometry.symbols import hatching
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.picking import Shapes
from cmdesigner.files.halls.regions import settle_regions
from cmdesigner.files.halls.strokes import Stroke, Transform

# In radians. A plan that is further off level than this, when the sheet is level, is levelled by itself.
_OWN_TILT = 1e-3
# Not a measure, such as "24 m²".
_WORD = re.compile(r"^[^\W\d_]")
_INNER_WALLS = "within the hall (choose the layer for obstacles too, if they are solid)"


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
        _name_solids(hall)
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
        hall.layers[layer], besides = strokes_on(shown, layer, chosen, _what_suffices(layer, options))
        hall.ledger.leave_out(layer, [each.line for each in besides], "line", "that its blocks have on other layers")
    _ignore(hall, options.ignored)
    hall.rooms = find_rooms({layer: hall.layers[layer] for layer in options.floor_layers}, hall.ledger)
    settle_regions(hall, options)
    return hall


def _what_suffices(layer: str, options: HallOptions) -> Callable[[Sequence[Stroke]], bool]:
    """Of a block's strokes on the layer itself, for its others to be left out. A machine is all of its block."""
    if layer in options.machine_layers:
        return lambda _: False
    return bool if layer in options.floor_layers else is_more_than_a_mark


def _ignore(hall: Hall, points: Sequence[tuple[float, float]]) -> None:
    for point in points:
        gone = set(Shapes(hall).at(Point(hall.transform(point))))
        hall.idle_points += [] if gone else [point]
        for layer, strokes in hall.layers.items():
            hall.ledger.leave_out(
                layer, [each.line for each in strokes if each in gone], "shape", "that you chose to ignore"
            )
            hall.layers[layer] = [each for each in strokes if each not in gone]


def _name_solids(hall: Hall) -> None:
    """By the largest words in each, those of its own layer first."""
    words = [label for label in hall.labels if _WORD.search(label.text)]
    for index, word in pairs([solid.area for solid in hall.solids], [label.at for label in words], "contains").T:
        solid = hall.solids[index]
        rivals = filter(None, (solid.label, words[word]))
        best = max(rivals, key=lambda label: (label.layer == solid.layer, round(label.height, 3), label.at.y))
        hall.solids[index] = solid._replace(label=best)


def _add_machines(hall: Hall, options: HallOptions) -> None:
    others = [layer for layer in options.layers if layer not in options.machine_layers]
    plans = {insert for layer in others for stroke in hall.layers[layer] for insert in stroke.inserts}
    for layer in options.machine_layers:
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
            hall.ledger.leave_out(layer, within, "line", _INNER_WALLS)
