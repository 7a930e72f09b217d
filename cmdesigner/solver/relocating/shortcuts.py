"""New aisles for a hall that stands. They run where today's floor is free, so that no machine moves for them."""

import itertools
from collections.abc import Callable, Iterator

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry import Box, cell_boxes, obstacle_box
from cmdesigner.model.rules.paving import centre_line, paving
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.relocating import settings


def aisles_for_today(plant: Plant, give_up: Callable[[], bool]) -> tuple[Aisle, ...]:
    """Today's laid aisles and then, one by one, each further one that mends a rule or shortens the trips most."""
    assert plant.baseline
    layout = Layout(machines=plant.baseline.machines, aisles=plant.baseline.aisles)
    # A cell that is new to the floor must front an aisle, even where today's do not.
    needs_one = len(cell_boxes(plant, layout)) < len(plant.cells) and not plant.aisles

    def rank(each: Layout) -> tuple[int, bool, float]:
        return len(violations(plant, each)), needs_one and not each.aisles, objective(plant, each)

    while plant.new_aisles and len(layout.aisles) < plant.new_aisles.most:
        broken, lacking, value = rank(layout)
        best, to_beat = layout, (broken, lacking, value * (1 - settings.WORTH_AN_AISLE))
        for aisle in _candidates(plant, layout, plant.new_aisles.width):
            if give_up():
                return best.aisles
            tried = layout.model_copy(update={"aisles": (*layout.aisles, aisle)})
            if (standing := rank(tried)) < to_beat:
                best, to_beat = tried, standing
        if best is layout:
            break
        layout = best
    return layout.aisles


def _candidates(plant: Plant, layout: Layout, width: float) -> list[Aisle]:
    """The longest straight lanes. One that meets two aisles ends at them."""
    aisles = plant.aisles + layout.aisles
    name = next(name for n in itertools.count(1) if (name := f"Aisle {n}") not in {aisle.name for aisle in aisles})
    taken = [*cell_boxes(plant, layout).values(), *map(obstacle_box, plant.obstacles)]
    found = []
    for axis, across, start, end in _lanes(plant, taken, width / 2):
        lines = [centre_line(aisle) for aisle in aisles if aisle.axis != axis]
        crossed = (line[axis] for line in lines if line[1 - axis] <= across <= line[3 - axis])
        met = [along for along in crossed if start <= along <= end]
        start, end = (min(met), max(met)) if len(met) > 1 else (start, end)
        if end - start > width and (met or not aisles):
            a, b = ((across, along) if axis else (along, across) for along in (start, end))
            lane = Aisle.between(name, a, b, width)
            if all(max(paving(lane).spaces(paving(other))) >= 0 for other in aisles if other.axis == axis):
                found.append(lane)
    return sorted(dict.fromkeys(found), key=lambda lane: -lane.length)[: settings.LANES_TRIED]


def _lanes(plant: Plant, taken: list[Box], half: float) -> Iterator[tuple[int, float, float, float]]:
    """The axis, the place across it, and the two ends of each free centre line along the side of something."""
    floor = plant.floor.length, plant.floor.width
    for axis in (0, 1):
        sides = {side for box in taken for side in (box[1 - axis] - half, box[3 - axis] + half)}
        for across in sorted(side for side in sides if half - TOLERANCE <= side <= floor[1 - axis] - half + TOLERANCE):
            reach = half - TOLERANCE
            in_the_way = (box for box in taken if box[1 - axis] - reach < across < box[3 - axis] + reach)
            start = 0.0
            for low, high in sorted((box[axis] - half, box[2 + axis] + half) for box in in_the_way):
                yield axis, across, start, min(low, floor[axis])
                start = max(start, high)
            yield axis, across, start, floor[axis]
