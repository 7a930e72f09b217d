"""Cuts laid aisles back to what trips, cells and docks need of them, and lets them grow again before a re-solve."""

from collections import defaultdict

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.aisle_network import network_of
from cmdesigner.model.rules.cost import handling_cost
from cmdesigner.model.rules.fixture_rules import fixtures
from cmdesigner.model.rules.geometry import Box, cell_boxes
from cmdesigner.model.rules.paving import all_aisles, centre_line, nearest_aisle, on_line, paving
from cmdesigner.model.rules.trips import trips_of
from cmdesigner.model.rules.violations import violations

# An aisle that saves less than this share of the cost is not worth its floor.
_WORTH_AN_AISLE = 1e-4


def without_idle_aisles(plant: Plant, layout: Layout) -> Layout:
    """For a valid layout. The rest keep the first names."""
    names, most = [aisle.name for aisle in layout.aisles], handling_cost(plant, layout) * (1 + _WORTH_AN_AISLE)
    for aisle in sorted(layout.aisles, key=lambda aisle: aisle.length):
        fewer = layout.replace(aisles=[each for each in layout.aisles if each is not aisle])
        if _serves_as_well(plant, fewer, layout, most):
            layout = fewer
    in_order = sorted(layout.aisles, key=lambda aisle: (aisle.axis, centre_line(aisle)[1 - aisle.axis]))
    return layout.replace(aisles=[aisle.replace(name=name) for aisle, name in zip(in_order, names, strict=False)])


def trimmed(plant: Plant, layout: Layout) -> Layout:
    """For a valid layout. Each laid aisle ends at its last junction, dock, or corner of a cell that depends on it."""
    if not layout.aisles:
        return layout
    needs, most = _needs(plant, layout), handling_cost(plant, layout) * (1 + 1e-9)
    for row, aisle in enumerate(layout.aisles):
        line, along = centre_line(aisle), needs[len(plant.aisles) + row]
        low, high = np.clip(
            [min(along, default=-np.inf), max(along, default=np.inf)], line[aisle.axis], line[aisle.axis + 2]
        )
        spare = max(aisle.width - (high - low), 0) / 2
        short = _reaching(aisle, max(low - spare, line[aisle.axis]), min(high + spare, line[aisle.axis + 2]))
        shorter = layout.replace(aisles=[*layout.aisles[:row], short, *layout.aisles[row + 1 :]])
        if short != aisle and _serves_as_well(plant, shorter, layout, most):
            layout = shorter
    return layout


def extended(plant: Plant, layout: Layout) -> Layout:
    """Each end of a laid aisle that lies on no other runs on, up to a wall, an obstacle or a cell."""
    in_the_way = [*(each.box for each in fixtures(plant, ())), *cell_boxes(plant, layout).values()]
    lines, longer = [centre_line(aisle) for aisle in all_aisles(plant, layout)], []
    for aisle in layout.aisles:
        axis, road, half = aisle.axis, paving(aisle), aisle.width / 2
        ahead = [box for box in in_the_way if box.spaces(road)[1 - axis] < -TOLERANCE]
        low = max([0, *(box[axis + 2] + half for box in ahead if box[axis] < road[axis])])
        floor = (plant.floor.length, plant.floor.width)[axis]
        high = min([floor, *(box[axis] - half for box in ahead if box[axis + 2] > road[axis + 2])])
        line = centre_line(aisle)
        is_free = [
            sum(max(Box(*end, *end).spaces(other)) <= TOLERANCE for other in lines) == 1 for end in (line[:2], line[2:])
        ]
        ends = (
            min(low, line[axis]) if is_free[0] else line[axis],
            max(high, line[axis + 2]) if is_free[1] else line[axis + 2],
        )
        longer.append(_reaching(aisle, *ends))
    return layout.replace(aisles=longer)


def _needs(plant: Plant, layout: Layout) -> dict[int, list[float]]:
    """For each aisle, the coordinates along it that it must reach."""
    trips, cells, needs = trips_of(plant, layout), cell_boxes(plant, layout), defaultdict[int, list[float]](list)
    aisles, network = trips.aisles, network_of(trips.aisles)
    depending = {(cell, next(iter(fronted))) for cell, fronted in trips.frontages.items() if len(fronted) == 1}
    for step in plant.trips:
        runs = trips.runs(step)
        for name, run in zip(step, runs[:1] + runs[-1:], strict=False):
            if machine := plant.machine_by_name.get(name):
                depending.add((machine.cell, run.aisle))
    for cell, number in depending:
        axis, half = aisles[number].axis, aisles[number].width / 2
        needs[number] += [cells[cell][axis] + half, cells[cell][axis + 2] - half]
        needs[number] += [layout.machines[name].y if axis else layout.machines[name].x for name in plant.cells[cell]]
    for dock in plant.docks:
        number, join = nearest_aisle(aisles, (dock.x, dock.y))
        needs[number].append(join[aisles[number].axis])
    is_junction = np.bincount(network.nodes)[network.nodes] > 1
    for number, aisle in enumerate(aisles):
        own = slice(*network.firsts[number : number + 2])
        needs[number] += [network.point(number, mark)[aisle.axis] for mark in network.marks[own][is_junction[own]]]
    return needs


def _reaching(aisle: Aisle, low: float, high: float) -> Aisle:
    line = list(centre_line(aisle))
    line[aisle.axis], line[aisle.axis + 2] = round(float(low), 9), round(float(high), 9)
    return on_line(aisle, Box(*line))


def _serves_as_well(plant: Plant, changed: Layout, layout: Layout, most: float) -> bool:
    before, after = all_aisles(plant, layout), all_aisles(plant, changed)
    if not after or network_of(before).is_connected() > network_of(after).is_connected():
        return False
    return handling_cost(plant, changed) <= most and not violations(plant, changed)
