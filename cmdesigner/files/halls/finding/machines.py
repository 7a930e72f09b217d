"""The machines that stand on a layer: each block, and each outline."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.finding.ledger import Ledger
from cmdesigner.files.halls.finding.solids import closed_shapes
from cmdesigner.files.halls.geometry.areas import SLOPPINESS, box_of, clusters, faces, grown, outermost, pairs, union
from cmdesigner.files.halls.geometry.levelling import segments_of, tilt_of
from cmdesigner.files.halls.strokes import Insert, Label, Stroke, Transform
from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.input_error import InputError

_NAME_TAGS = re.compile(r"name|machine|maschine|bezeich|benenn|^nom|asset|equip|label", re.IGNORECASE)
_NUMBER_TAGS = re.compile(r"tag|id$|n[or]\.?$|num|code|desc", re.IGNORECASE)
_CELL_TAGS = re.compile(r"cell|zelle|insel", re.IGNORECASE)
_NO_NAME = re.compile(r"\*.*|A\$C.*|(block|blk|type?|group|symbol)?[\W_]*\d*", re.IGNORECASE)
_CLEAR_SPACE = re.compile(r"clear|clr|service|maint|access|safety|envelope|wartung|bedien|dim|anno", re.IGNORECASE)
_SMALLEST_MACHINE = 0.2
# Of the machine's length.
_LARGEST_PORT = 0.2
# A text beside an outline names it, if it is no further away than this.
_NEAR = 1.0


class DrawnMachine(NamedTuple):
    layer: str
    # All that might name it, the likeliest first.
    names: list[str]
    cell: str | None
    # The rectangle in which it stands, at its own angle.
    area: BaseGeometry
    length: float
    width: float
    # In degrees, anticlockwise.
    angle: float


def find_machines(
    layer: str,
    strokes: Sequence[Stroke],
    labels: Sequence[Label],
    plans: Collection[Insert],
    tilt: float,
    ledger: Ledger,
) -> list[DrawnMachine]:
    """`plans` are the blocks that hold walls or columns too."""
    blocks, loose = _sorted_into_blocks(strokes, labels, plans, 0)
    shapes: list[tuple[Insert | None, list[Stroke]]] = [*blocks, *((None, each) for each in _outlines(loose, labels))]
    found = [(insert, _machine(layer, insert, own, tilt, ledger)) for insert, own in shapes]
    flat = [each.area for _, each in found if min(each.length, each.width) < _SMALLEST_MACHINE]
    ledger.leave_out(layer, flat, "shape", "too small or too thin for a machine")
    found = [(insert, each) for insert, each in found if min(each.length, each.width) >= _SMALLEST_MACHINE]
    kept = outermost([each.area for _, each in found])
    inner = [each.area for index, (_, each) in enumerate(found) if index not in set(kept)]
    ledger.leave_out(layer, inner, "shape", "within a machine")
    if len(kept) > MAX_MACHINES:
        raise InputError(f'the layer "{layer}" has {len(kept):,} shapes, and the limit is {MAX_MACHINES:,} machines.')
    uses = Counter(insert.block for insert, _ in found if insert)
    texts = _texts([found[index][1].area for index in kept], labels, layer)
    return [
        machine._replace(names=_names(insert, own, bool(insert and uses[insert.block] > 1)))
        for (insert, machine), own in zip((found[index] for index in kept), texts, strict=True)
    ]


def _sorted_into_blocks(
    strokes: Sequence[Stroke], labels: Sequence[Label], plans: Collection[Insert], depth: int
) -> tuple[list[tuple[Insert, list[Stroke]]], list[Stroke]]:
    """The blocks that are one machine each, and the strokes that lie in none. A block of several is opened."""
    within = defaultdict(list)
    for stroke in strokes:
        within[stroke.inserts[depth] if depth < len(stroke.inserts) else None].append(stroke)
    blocks, loose = [], within.pop(None, [])
    for insert, own in within.items():
        assert insert
        if insert in plans or _holds_several(insert, own, labels, depth):
            inner_blocks, inner_loose = _sorted_into_blocks(own, labels, plans, depth + 1)
            blocks += inner_blocks
            loose += inner_loose
        else:
            blocks.append((insert, own))
    return blocks, loose


def _holds_several(insert: Insert, strokes: list[Stroke], labels: Sequence[Label], depth: int) -> bool:
    """Whether it has no attribute of its own, and either wraps one block or holds parts that stand well apart."""
    if insert.attributes:
        return False
    inner = {stroke.inserts[depth + 1] if depth + 1 < len(stroke.inserts) else None for stroke in strokes}
    if len(inner) == 1 and (only := next(iter(inner))):
        return bool(only.attributes or _NO_NAME.fullmatch(insert.block)) or _holds_several(
            only, strokes, labels, depth + 1
        )
    named = sum(bool(each and each.attributes) for each in inner)
    texts = sum(label.inserts[-1:] == (insert,) for label in labels)
    apart = len(clusters([stroke.line.envelope for stroke in strokes], _NEAR / 2))
    return named > 1 or (apart > 1 and len(inner - {None}) + texts > 1)


def _outlines(strokes: Sequence[Stroke], labels: Sequence[Label]) -> Iterator[list[Stroke]]:
    """What hangs together is one machine, unless its parts stand side by side and each has a text."""
    shapes, lines = closed_shapes(strokes)
    shapes += faces(lines)
    shapes = [shapely.Polygon(part.exterior) for shape in shapes for part in shapely.get_parts(shape)]
    shapes = [shapes[index] for index in outermost(shapes)]
    named = set(pairs(shapes, [label.at for label in labels], "contains")[0].tolist())
    for group in clusters(shapes):
        heads = [index for index in group if index in named] or group[:1]
        parts = defaultdict(list)
        for index in group:
            head = index if index in heads else min(heads, key=lambda head: shapes[head].distance(shapes[index]))
            parts[head].append(Stroke(shapely.get_coordinates(shapes[index])))
        yield from parts.values()
    covered = grown(union(shapes), SLOPPINESS)
    # A line that starts in an outline is a leader or a centre line.
    lines = [line for line in lines if not covered.intersects(line)]
    for group in clusters(lines):
        yield [Stroke(shapely.get_coordinates(lines[index])) for index in group]


def _machine(layer: str, insert: Insert | None, strokes: list[Stroke], tilt: float, ledger: Ledger) -> DrawnMachine:
    body = [each for each in strokes if not (each.dashed or (each.layer != layer and _CLEAR_SPACE.search(each.layer)))]
    body = _without_ports(body or strokes)
    ledger.leave_out(layer, [each.line for each in strokes if each not in body], "line", "of clear space or notes")
    angle = insert.angle - tilt if insert else tilt_of(segments_of(each.points for each in body))
    points = np.concatenate([each.points if each.fill is None else shapely.get_coordinates(each.fill) for each in body])
    own = shapely.multipoints(Transform.turning(-angle)(points)).envelope
    attributes = insert.attributes.items() if insert else ()
    cell = next((text for tag, text in attributes if _CELL_TAGS.search(tag)), None)
    area = shapely.transform(own, Transform.turning(angle))
    return DrawnMachine(layer, [], cell, area, box_of(own).length, box_of(own).width, math.degrees(angle) % 360)


def _without_ports(strokes: list[Stroke]) -> list[Stroke]:
    """A small symbol astride the outline marks where parts go in or out."""
    outline = max(strokes, key=lambda each: each.size)
    symbols = [each for each in strokes if each.is_closed and each.size < _LARGEST_PORT * outline.size]
    ports = [each for each in symbols if outline.line.dwithin(each.line.centroid, SLOPPINESS)]
    return [each for each in strokes if each not in ports]


def _texts(areas: list[BaseGeometry], labels: Sequence[Label], layer: str) -> list[list[Label]]:
    """For each area the texts in it, those of its own layer and the largest first. Or else those beside it."""
    inside: list[list[Label]] = [[] for _ in areas]
    beside: list[list[Label]] = [[] for _ in areas]
    near = defaultdict(list)
    for label, area in pairs([label.at for label in labels], areas, "dwithin", _NEAR).T:
        near[label].append((areas[area].distance(labels[label].at), areas[area].area, area))
    for label, candidates in near.items():
        distance, _, area = min(candidates)
        if not distance:
            inside[area].append(labels[label])
        elif labels[label].layer == layer:
            beside[area].append(labels[label])
    return [
        sorted(within or around, key=lambda label: (label.layer != layer, -round(label.height, 3), -label.at.y))
        for within, around in zip(inside, beside, strict=True)
    ]


def _names(insert: Insert | None, labels: list[Label], block_is_shared: bool) -> list[str]:
    """A text that is part of the block, such as "Front", says less than one that was written over it."""
    if not insert:
        return [label.text for label in labels]
    tags = sorted(insert.attributes, key=lambda tag: not _NAME_TAGS.search(tag))
    naming = [
        tag for tag in tags if (_NAME_TAGS.search(tag) or _NUMBER_TAGS.search(tag)) and not _CELL_TAGS.search(tag)
    ]
    others = [insert.attributes[tag] for tag in tags if tag not in naming and not _CELL_TAGS.search(tag)]
    written = [label.text for label in labels if insert not in label.inserts]
    built_in = [label.text for label in labels if insert in label.inserts]
    block = [] if _NO_NAME.fullmatch(insert.block) else [insert.block]
    rest = [*written, *others, *block] if block_is_shared else [*written, *block, *others]
    last = [insert.block] * (not insert.block.startswith(("*", "A$C")))
    return list(dict.fromkeys([*(insert.attributes[tag] for tag in naming), *rest, *built_in, *last]))
