"""What a layer's name suggests, and which strokes whoever chooses it means."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence

import numpy as np

from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.strokes import Insert, Label, Omission, Stroke

_WALLS = re.compile(r"wall|floor|outline|hall|building|boundary|perimeter|wand|w(ä|ae)nde|mur", re.IGNORECASE)
_MACHINES = re.compile(r"machin|maschin|m[aá]quin|macchin|equip|eqpm|anlage", re.IGNORECASE)
_AISLES = re.compile(r"aisle|lane|walkway|gangway|traffic|fahrweg|verkehrsweg|all[ée]e|pasillo|corsia", re.IGNORECASE)
_SOLIDS = re.compile(r"obstac|hindernis|office|b(ü|ue?)ro", re.IGNORECASE)
_NOTES = re.compile(r"name|text|anno|iden|dim|label", re.IGNORECASE)
_NAMES = re.compile(r"name|text|iden|label", re.IGNORECASE)
COLUMNS = re.compile(r"col(?!o)|colonne|pillar|post|st(ü|ue?)tze|s(ä|ae?)ule|poteau|pilar|pilastr", re.IGNORECASE)
PARTITIONS = re.compile(r"wall|partition|fence|wand|w(ä|ae)nde|zaun|mur|cloison|tabique", re.IGNORECASE)
ROOMS = re.compile(r"office|aisle|room|lane|stair|b(ü|ue?)ro|gang|weg", re.IGNORECASE)
# In metres. What is smaller marks the centre of something.
_LARGEST_MARK = 0.1


def likely_floor_layers(drawing: CadDrawing) -> list[str]:
    return _named_like(drawing, _WALLS) or sorted({stroke.layer for stroke in drawing.strokes})


def likely_options(drawing: CadDrawing) -> HallOptions:
    """A first offer, for the user to look at."""
    floors = likely_floor_layers(drawing)
    walls = [layer for layer in floors if PARTITIONS.search(layer)] or floors[:1]
    solids = list(dict.fromkeys(_named_like(drawing, COLUMNS) + _named_like(drawing, _SOLIDS)))
    others = solids, _named_like(drawing, _MACHINES), _named_like(drawing, _AISLES)
    obstacles, machines, aisles = (tuple(layer for layer in layers if not _NOTES.search(layer)) for layers in others)
    return HallOptions(tuple(walls), obstacles, machines, aisles, keep_underlay=True)


def holds_aisle_names(layer: str) -> bool:
    return bool(_AISLES.search(layer) and _NAMES.search(layer))


def _named_like(drawing: CadDrawing, words: re.Pattern[str]) -> list[str]:
    named = [layer for layer in drawing.layers if words.search(layer)]
    return [layer for layer in named if layer not in drawing.switched_off | drawing.frozen] or named


def is_shown(drawing: CadDrawing, item: Stroke | Label | Omission, chosen: Collection[str]) -> bool:
    """As CAD shows it, with the chosen layers switched on. A frozen layer hides all of each block on it."""
    hidden = item.layer in drawing.switched_off or item.layer in drawing.frozen
    if hidden and item.layer not in chosen:
        return False
    return all(each.layer not in drawing.frozen or each.layer in chosen for each in item.inserts)


def belongs_to(item: Stroke | Label | Omission, layer: str) -> bool:
    return item.layer == layer or any(each.layer == layer for each in item.inserts)


def strokes_on(
    strokes: Iterable[Stroke], layer: str, chosen: Collection[str], suffices: Callable[[Sequence[Stroke]], bool]
) -> tuple[list[Stroke], list[Stroke]]:
    """The strokes that are meant, and those that the layer's blocks have besides.

    Whoever chooses the layer of a column means the column, though its block is drawn on other layers. So those count
    too, unless they are chosen for something else or what the block has on this one `suffices`.
    """
    meant: list[Stroke] = []
    besides: list[Stroke] = []
    blocks: defaultdict[Insert, list[Stroke]] = defaultdict(list)
    for stroke in strokes:
        if insert := next((each for each in stroke.inserts if each.layer == layer), None):
            blocks[insert].append(stroke)
        elif stroke.layer == layer:
            meant.append(stroke)
    for within in blocks.values():
        own = [stroke for stroke in within if stroke.layer == layer]
        meant += own
        others = [stroke for stroke in within if stroke.layer not in chosen]
        (besides if own and suffices(own) else meant).extend(others)
    return meant, besides


def is_more_than_a_mark(strokes: Sequence[Stroke]) -> bool:
    """A dot or a cross is not."""
    lines = [stroke for stroke in strokes if len(stroke.points) == 2]
    shapes = [stroke for stroke in strokes if len(stroke.points) > 2 or stroke.fill is not None or len(lines) > 2]
    return bool(shapes) and np.ptp(np.concatenate([each.points for each in shapes]), axis=0).max() > _LARGEST_MARK
