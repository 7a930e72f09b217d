"""Puts the hall of a drawing in a draft: its floor, obstacles, aisles and machines."""

import dataclasses
import itertools
from collections import Counter
from typing import NamedTuple

import shapely

from cmdesigner.files.draft import Draft
from cmdesigner.files.halls.cad import CadDrawing, unbound
from cmdesigner.files.halls.finding.aisles import names_of
from cmdesigner.files.halls.finding.layers import holds_aisle_names, likely_floor_layers
from cmdesigner.files.halls.finding.solids import SINGLE_WALL
from cmdesigner.files.halls.geometry.areas import SLOPPINESS, box_of, clusters, grown, size_of, union
from cmdesigner.files.halls.geometry.rectangles import covering
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.report import remarks
from cmdesigner.files.halls.scale import Scale
from cmdesigner.files.halls.standing import add_machines, as_name
from cmdesigner.files.halls.understanding import understand
from cmdesigner.files.halls.units import UNIT_QUESTION, check_unit, metres_of_a_unit
from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Obstacle, Underlay, Units
from cmdesigner.model.records.names import Names, unused_name
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.text.formatting import METRES, format_count, format_share
from cmdesigner.model.text.quantities import parse_length, quoted

_USUAL_AISLE_METRES = 3.0
# Along the hall's longer side.
_STEPS_OF_A_SLANT = 40
# Where more of the floor than this is blocked, something may have been misread.
_MUCH_BLOCKED = 1 / 3
# A plan that has this share of the largest one's area is as likely to be the hall.
_AS_LARGE = 0.95
_UNDERLAY_POINTS = 50_000
# Of the hall's longer side.
_UNDERLAY_MARGIN = 0.1
_MOST_FAULTS_NAMED = 10


class HallRead(NamedTuple):
    scale: Scale
    machine_names: list[str]
    # The whole drawing in the floor's coordinates, if it is to be kept.
    underlay: Underlay | None


def read_hall(drawing: CadDrawing, draft: Draft, options: HallOptions, base: Plant | None) -> HallRead:
    """`base` is the plant that is being updated."""
    file, options = drawing.file, _spelt(drawing, options)
    scale = _understood(drawing, draft, options)
    floor = box_of(scale.hall.floor)
    size = scale.size_text(scale.hall.floor)
    draft.settings |= {"floor length": scale.length(floor.length), "floor width": scale.length(floor.width)}
    draft.say("read", file, f"A floor of {size}, from {', '.join(map(quoted, options.floor_layers))}.")
    if not (draft.source_unit or drawing.unit or UNIT_QUESTION in draft.answers):
        draft.say("assumed", file, f"The drawing gives no unit. If {size} is wrong, name its unit.")
    _add_obstacles(file, scale, draft, options)
    if options.aisle_layers:
        _add_aisles(file, scale, draft, options)
    names = add_machines(file, scale, draft, base) if options.machine_layers else []
    for sort, text in remarks(drawing, options, scale):
        draft.say(sort, file, text)
    return HallRead(scale, names, _underlay(scale) if options.keep_underlay else None)


def _listing(drawing: CadDrawing) -> str:
    advice = f" {unbound(list(drawing.external_references))}" if drawing.external_references else ""
    return f"Its layers are {', '.join(drawing.layers[:40])}.{advice}"


def _spelt(drawing: CadDrawing, options: HallOptions) -> HallOptions:
    """With its layers as the drawing spells them."""
    layers, floors = Names("layer", drawing.layers), options.floor_layers or tuple(likely_floor_layers(drawing))
    if len(floors) > 1 and not options.floor_layers:
        raise InputError(f"{drawing.file}: name the layer of the hall's walls with --floor-layer. {_listing(drawing)}")

    def spelt(names: tuple[str, ...]) -> tuple[str, ...]:
        for name in names:
            if not layers.find(name):
                raise InputError(f'{drawing.file}: nothing is drawn on a layer called "{name}". {_listing(drawing)}')
        return tuple(dict.fromkeys(layers.spell(name, drawing.file) for name in names))

    return dataclasses.replace(
        options,
        floor_layers=spelt(floors),
        obstacle_layers=spelt(options.obstacle_layers),
        machine_layers=spelt(options.machine_layers),
        aisle_layers=spelt(options.aisle_layers),
    )


def _understood(drawing: CadDrawing, draft: Draft, options: HallOptions) -> Scale:
    metres = metres_of_a_unit(drawing, draft, options)
    plant_metres = METRES[draft.unit] if draft.unit else metres
    aisle_width = _aisle_width(options, draft, plant_metres)
    try:
        hall = understand(drawing, options, metres, aisle_width)
    except InputError as error:
        raise InputError(f"{drawing.file}: {error}") from None
    if hall.floor.is_empty:
        cause = "all of the hall is marked as outside" if hall.plans else "the layer of the walls encloses no area"
        raise InputError(f"{drawing.file}: {cause}. {_listing(drawing)}")
    check_unit(drawing, draft, hall)
    scale = Scale(hall, Units(length=draft.unit), plant_metres)
    if not options.plan and (rivals := _rivals(hall)):
        choices = {
            str(index + 1): f"The one of {scale.size_text(plan)} at {scale.place_text(plan)}"
            for index, plan in enumerate(hall.plans)
            if index in rivals
        }
        plan = draft.ask(f"{drawing.file}: several plans are about as large. Which is the hall?", "plan", choices)
        return _understood(drawing, draft, dataclasses.replace(options, plan=int(plan)))
    return scale


def _aisle_width(options: HallOptions, draft: Draft, plant_metres: float) -> float:
    if not options.aisle_width:
        return _USUAL_AISLE_METRES
    try:
        width = parse_length(options.aisle_width, draft.unit) * plant_metres
        if width <= SLOPPINESS:
            raise InputError(f"{quoted(options.aisle_width)} is no width for an aisle. Write it like 2.5m.")
    except InputError as error:
        raise InputError(f"The width of aisles: {error}") from None
    return width


def _rivals(hall: Hall) -> list[int]:
    """The plans between which neither size nor contents decide, if it matters which is taken."""
    rivals = [index for index, plan in enumerate(hall.plans) if plan.area >= _AS_LARGE * hall.plans[0].area]
    if hall.furnished:
        rivals = [index for index in rivals if index in hall.furnished]
    sizes = {(round(box.length, 2), round(box.width, 2)) for box in (box_of(hall.plans[index]) for index in rivals)}
    return rivals if len(rivals) > 1 and (hall.furnished or len(sizes) > 1) else []


def _add_obstacles(file: str, scale: Scale, draft: Draft, options: HallOptions) -> None:
    hall = scale.hall
    step = size_of(hall.floor) / _STEPS_OF_A_SLANT
    outside = covering(hall.floor.envelope.difference(hall.floor), step)
    obstacles = [_obstacle("Outside the hall", box, "cells", scale) for box in outside]
    if outside:
        text = f"The hall is no rectangle. The rest becomes {format_count(len(outside), 'obstacle')}."
        draft.say("read", file, text)
    counts = Counter(dict.fromkeys(options.obstacle_layers, 0))
    for solid in hall.solids:
        is_rectangle = solid.area.area > (1 - 1e-9) * solid.area.envelope.area
        for box in [box_of(solid.area)] if is_rectangle else covering(solid.area, step):
            counts[solid.layer] += 1
            name = as_name(solid.label.text) if solid.label else f"{solid.layer or 'Room'} {counts[solid.layer]}"
            obstacles.append(_obstacle(name, box, solid.blocks, scale))
    for layer, count in counts.items():
        source = f'the layer "{layer}"' if layer else "the regions that you chose"
        draft.say("read", file, f"{format_count(count, 'obstacle')} from {source}.")
    if any(solid.is_single_line for solid in hall.solids):
        draft.say("assumed", file, f"A wall that is drawn as one line is {scale.length_text(SINGLE_WALL)} thick.")
    free = hall.floor.difference(union(solid.area for solid in hall.solids))
    if (blocked := 1 - free.area / hall.floor.envelope.area) > _MUCH_BLOCKED:
        draft.say("assumed", file, f"{format_share(blocked)} of the floor is blocked. Check that this is right.")
    draft.lists.setdefault("obstacles", []).extend(obstacles)


def _obstacle(name: str, box: Box, blocks: str, scale: Scale) -> Obstacle:
    x, y = scale.point(*box.centre)
    sizes = {"length": scale.length(box.length), "width": scale.length(box.width)}
    return Obstacle.parse({"name": name, "x": x, "y": y, "blocks": blocks} | sizes)


def _add_aisles(file: str, scale: Scale, draft: Draft, options: HallOptions) -> None:
    runs, layers = scale.hall.aisles.runs, ", ".join(map(quoted, options.aisle_layers))
    labels = [each for each in scale.hall.labels if each.layer in options.aisle_layers or holds_aisle_names(each.layer)]
    faults = []
    for shape, fault in scale.hall.aisles.faults[:_MOST_FAULTS_NAMED]:
        named = next((f" {quoted(each.text)}" for each in labels if shape.dwithin(each.at, 1)), "")
        hint = ": an aisle runs along x or y" if "slant" in fault else ""
        faults.append(f"The aisle{named} at {scale.place_text(shape)} on {layers} {fault}{hint}.")
    if (more := len(scale.hall.aisles.faults) - len(faults)) > 0:
        faults.append(f"{format_count(more, 'more shape')} there can be no aisle.")
    if faults and not runs:
        raise InputError(f"{file}: no aisle can be read. {' '.join(faults)}")
    for text in faults:
        draft.say("skipped", file, text)
    texts = {index: as_name(text) for index, text in names_of(runs, labels).items()}
    aisles, assumed = draft.lists.setdefault("aisles", []), []
    for index, run in enumerate(runs):
        name = unused_name(texts.get(index, "Aisle"), (each.name for each in aisles), numbered=index not in texts)
        ends = (scale.point(*run.point(along)) for along in (run.start, run.end))
        aisles.append(Aisle.between(name, next(ends), next(ends), scale.length(run.width)))
        assumed += [run.width] * run.width_assumed
    draft.say("read", file, f"{format_count(len(runs), 'aisle')} from {layers}.")
    if assumed and not options.aisle_width:
        text = (
            f"An aisle that is drawn as a bare centre line has no width. It is set to {scale.length_text(assumed[0])}."
        )
        draft.say("assumed", file, f'{text} Change that under "Aisle width", or with --aisle-width.')
    if len(networks := clusters([run.line for run in runs], 1e-6)) > 1:
        apart = [aisles[index - len(runs)].name for each in sorted(networks, key=len)[:-1] for index in each]
        draft.say("assumed", file, f"These aisles do not join the others: {', '.join(apart)}.")


def _underlay(scale: Scale) -> Underlay:
    """The longest lines near the floor, up to a size that stays quick to draw."""
    floor = scale.hall.floor.envelope
    near = grown(floor, _UNDERLAY_MARGIN * size_of(floor))
    shapely.prepare(near)
    kept = sorted((each for each in scale.hall.strokes if near.covers(each.line)), key=lambda each: -each.size)
    sizes = itertools.accumulate(len(each.points) for each in kept)
    lines = [each.points for each, size in zip(kept, sizes, strict=True) if size <= _UNDERLAY_POINTS]
    return Underlay.parse({"lines": [[scale.point(x, y) for x, y in line.tolist()] for line in lines]})
