"""Says how the hall was understood, and what of the chosen layers was left out."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Literal

from cmdesigner.files.halls.cad import CadDrawing, unbound
from cmdesigner.files.halls.finding.layers import belongs_to, is_shown
from cmdesigner.files.halls.geometry.areas import THICKEST_WALL, clusters
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.scale import Scale
from cmdesigner.model.text.formatting import format_count, format_number

Said = tuple[Literal["read", "skipped", "assumed"], str]

_MOST_NAMED = 40
_MOST_PLACES = 3


def remarks(drawing: CadDrawing, options: HallOptions, scale: Scale) -> Iterator[Said]:
    yield from _of_the_floor(options, scale)
    for (layer, noun, why), shapes in scale.hall.ledger.entries.items():
        places = "; ".join(scale.place_text(shape) for shape in shapes[:_MOST_PLACES])
        what = f"{format_count(len(shapes), noun)} {why}".strip() + (f', on "{layer}"' if layer else "")
        yield "skipped", f"{what}, at {places}{' and elsewhere' * (len(shapes) > _MOST_PLACES)}."
    yield from _of_the_unread(drawing, options, scale.hall)
    for x, y in scale.hall.idle_points:
        yield "skipped", f"There is nothing to change at {x:.12g},{y:.12g}."


def _of_the_floor(options: HallOptions, scale: Scale) -> Iterator[Said]:
    hall = scale.hall
    if degrees := round(-math.degrees(hall.tilt), 3):
        yield "assumed", f"The drawing is turned by {format_number(degrees)}° to level its walls."
    if not hall.rooms.areas:
        yield "assumed", "The outline is not closed, so the floor is the rectangle around it."
    if gaps := clusters(
        [
            line
            for line in hall.rooms.closings
            if line.dwithin(hall.floor.boundary, 1e-3) and line.centroid.dwithin(hall.floor.boundary, THICKEST_WALL)
        ],
        THICKEST_WALL,
    ):
        yield "assumed", f"The outer walls are carried on across {format_count(len(gaps), 'opening')}."
    for passage in hall.rooms.passages:
        if hall.floor.covers(passage.representative_point()):
            where = f"{scale.size_text(passage)} at {scale.place_text(passage)}"
            yield "assumed", f"The space of {where} is open to the outdoors, and is taken for floor."
    if hall.grounds and not hall.floor.covers(hall.grounds.representative_point()):
        where = f"{scale.size_text(hall.grounds)} at {scale.place_text(hall.grounds)}"
        yield "assumed", f"The empty area of {where} goes around the hall, and is taken for its grounds."
    if len(hall.plans) > 1:
        sizes = ", ".join(f"{number} is {scale.size_text(plan)}" for number, plan in enumerate(hall.plans[:9], 1))
        text = f"The walls make {len(hall.plans)} plans: {sizes}. Plan {hall.plan + 1} is the hall."
        yield ("read", text) if options.plan else ("assumed", f"{text} Pick another in the picture, or with --plan.")


def _of_the_unread(drawing: CadDrawing, options: HallOptions, hall: Hall) -> Iterator[Said]:
    chosen = options.layers
    for layer in chosen:
        nouns = Counter(each.what for each in drawing.omissions if belongs_to(each, layer))
        hidden = (each for each in drawing.strokes if belongs_to(each, layer) and not is_shown(drawing, each, chosen))
        nouns.update("hidden line" for _ in hidden)
        if layer not in (*options.machine_layers, *options.aisle_layers):
            nouns["text"] += sum(each.layer == layer for each in drawing.labels)
            nouns["text"] -= len({each.label for each in hall.solids if each.label and each.label.layer == layer})
        if nouns := +nouns:
            yield "skipped", f'Not read on "{layer}": {", ".join(format_count(n, noun) for noun, n in nouns.items())}.'
    # What such a file holds may be on any layer.
    if drawing.external_references:
        yield "skipped", f"The drawing is incomplete. {unbound(list(drawing.external_references))}"
    if drawing.damaged_shapes:
        yield "skipped", f"{format_count(drawing.damaged_shapes, 'shape')} that the file holds in a damaged form."
    used = {each.layer for strokes in hall.layers.values() for each in strokes} | set(chosen)
    if unused := sorted({each.layer for each in drawing.strokes} - used, key=str.casefold):
        yield "skipped", f"Layers not used: {', '.join(unused[:_MOST_NAMED])}."
