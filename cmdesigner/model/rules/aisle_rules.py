"""Every cell fronts an aisle, every flow has a way, and laid aisles are as they were ordered."""

from collections.abc import Iterator

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Gap
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, cell_boxes, nearer_than, obstacle_box
from cmdesigner.model.rules.paving import centre_line, facing, in_strip, paving, strip_blockers
from cmdesigner.model.rules.trips import trips_of
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.text.formatting import format_count, format_length


def aisle_violations(plant: Plant, layout: Layout) -> Iterator[Violation]:
    if plant.has_aisles or layout.aisles:
        yield from _badly_laid(plant, layout)
        yield from _fronting_nothing(plant, layout)
        yield from _without_a_way(plant, layout)


def _fronting_nothing(plant: Plant, layout: Layout) -> Iterator[Violation]:
    trips, cells = trips_of(plant, layout), cell_boxes(plant, layout)
    names, blockers = strip_blockers(plant, cells)
    for cell in (name for name, fronted in trips.frontages.items() if not fronted):
        start = f"Cell {cell} fronts no aisle"
        if not trips.aisles:
            yield Violation("frontage", "cell", (cell,), f"{start}: none is laid yet. Optimise, or draw one.")
            continue
        strips, depths, faces = (each[0] for each in facing(np.array([cells[cell]]), trips.aisles))
        number = int(np.lexsort((depths, ~faces))[0])
        aisle, depth = trips.aisles[number], float(depths[number])
        away, width = format_length(depth, plant.units), format_length(aisle.width, plant.units)
        if not faces[number]:
            cause = f"no side of it faces {aisle.name} for {width}. Move it alongside, or lengthen the aisle"
        elif depth > aisle.width + TOLERANCE:
            cause = f"it is {away} from {aisle.name}, and may be {width}"
        else:
            cause = f"{names[in_strip(strips[number], blockers).argmax()]} stands between it and {aisle.name}"
        yield Violation("frontage", "cell", (cell,), f"{start}: {cause}.", aisle.width, depth)


def _without_a_way(plant: Plant, layout: Layout) -> Iterator[Violation]:
    trips = trips_of(plant, layout)
    remedy = "Join their aisles" + ", or open a one-way aisle to both directions" * any(a.one_way for a in trips.aisles)
    for row in np.flatnonzero(trips.has_no_way & (plant.trip_weights > 0)).tolist():
        a, b = trips.steps[row]
        machines = tuple(name for name in (a, b) if name in plant.machine_by_name)
        yield Violation("no-way", "machine", machines, f"There is no way from {a} to {b}. {remedy}.")


def _badly_laid(plant: Plant, layout: Layout) -> Iterator[Violation]:
    order, laid = plant.new_aisles, layout.aisles
    if len(laid) > (most := order.most if order else 0):
        message = f"The layout has {format_count(len(laid), 'laid aisle')}, and may have {most}. Optimise again."
        yield Violation("aisle", "cell", (), message, most, len(laid))
    for aisle in laid if order else ():
        if order and aisle.width < order.width - TOLERANCE:
            widths = (format_length(width, plant.units) for width in (aisle.width, order.width))
            message = "The width of {} is {}, and must be {}.".format(aisle.mention, *widths)
            yield Violation("aisle", "cell", (), message, order.width, aisle.width, aisle.name)
        line = centre_line(aisle)
        lane = Box.around(*line.centre, *((aisle.width, line.width) if aisle.axis else (line.length, aisle.width)))
        if (space := min(lane.margins(plant.floor).values())) < -TOLERANCE:
            message = f"The paving of {aisle.mention} reaches {format_length(-space, plant.units)} beyond the floor."
            yield Violation("aisle", "cell", (), message, 0, space, aisle.name)
    for i, j in np.argwhere(nearer_than(Gap(), [*map(paving, laid)], [*map(obstacle_box, plant.obstacles)])).tolist():
        message = f"The paving of {laid[i].mention} runs into {plant.obstacles[j].name}."
        yield Violation("aisle", "cell", (), message, against=laid[i].name)
