"""Aisles changed by hand. Each goes by its number in `all_aisles`, and stays the plant's own or its layout's."""

from collections.abc import Collection, Mapping

from cmdesigner.model.records.aisle import Aisle, NewAisles
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.names import unused_name
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Point, distance
from cmdesigner.model.rules.paving import all_aisles, centre_line
from cmdesigner.model.text.quantities import convert_length

# Enough for a forklift, in metres; and enough aisles for a main one with branches.
_USUAL_WIDTH, _USUAL_COUNT = 3, 4


def aisles_of(plant: Plant) -> tuple[Aisle, ...]:
    return all_aisles(plant, plant.layout)


def ends_of(aisle: Aisle) -> tuple[Point, Point]:
    return (aisle.start.x, aisle.start.y), (aisle.end.x, aisle.end.y)


def usual_width(plant: Plant) -> float:
    """For the next aisle."""
    if aisles := aisles_of(plant):
        return aisles[-1].width
    if plant.new_aisles:
        return plant.new_aisles.width
    return float(round(convert_length(_USUAL_WIDTH, "m", plant.units.length or "m")))


def usual_order(plant: Plant) -> NewAisles:
    return NewAisles(width=usual_width(plant), most=_USUAL_COUNT)


def with_order(plant: Plant, order: NewAisles | None) -> Plant:
    """Without an order, the aisles that were laid go."""
    layout = plant.layout and (plant.layout if order else plant.layout.replace(aisles=()))
    return plant.replace(new_aisles=order, layout=layout)


def with_aisle(plant: Plant, start: Point, end: Point, laid: bool = False) -> Plant:
    """A `laid` one belongs to the layout alone."""
    name = unused_name("Aisle", [aisle.name for aisle in aisles_of(plant)], numbered=True)
    added, layout = Aisle.between(name, start, end, usual_width(plant)), layout_of(plant)
    if laid:
        return plant.with_layout(layout.replace(aisles=[*layout.aisles, added]))
    return plant.replace(aisles=[*plant.aisles, added])


def with_aisles_changed(plant: Plant, changes: Mapping[int, Aisle | None]) -> Plant:
    """None removes an aisle."""
    aisles = [changes.get(number, aisle) for number, aisle in enumerate(aisles_of(plant))]
    own, laid = (tuple(filter(None, part)) for part in (aisles[: len(plant.aisles)], aisles[len(plant.aisles) :]))
    changed = plant if own == plant.aisles else plant.replace(aisles=own)
    return changed if laid == layout_of(plant).aisles else changed.with_layout(layout_of(plant).replace(aisles=laid))


def with_ends(aisle: Aisle, start: Point, end: Point) -> Aisle:
    start, end = ((round(x, 9), round(y, 9)) for x, y in (start, end))
    return Aisle.between(aisle.name, start, end, aisle.width, aisle.one_way)


def turned_round(aisle: Aisle) -> Aisle:
    return aisle.replace(start=aisle.end, end=aisle.start)


def with_aisles_shifted(plant: Plant, numbers: Collection[int], by: Point) -> Plant:
    """An aisle that ends on one of them, at right angles, grows or shrinks to stay joined."""
    aisles, changes = aisles_of(plant), {}
    for number, aisle in enumerate(aisles):
        ends = ends_of(aisle)
        if number in numbers:
            changes[number] = with_ends(aisle, *((x + by[0], y + by[1]) for x, y in ends))
            continue
        crossing = [centre_line(aisles[other]) for other in numbers if aisles[other].axis != aisle.axis]
        along = (0, by[1]) if aisle.axis else (by[0], 0)
        start, end = (
            (at[0] + along[0], at[1] + along[1])
            if any(distance(at, line.nearest(at)) <= TOLERANCE for line in crossing)
            else at
            for at in ends
        )
        if (start, end) != ends and distance(start, end) > TOLERANCE:
            changes[number] = with_ends(aisle, start, end)
    return with_aisles_changed(plant, changes)


def keeping_laid_aisles(plant: Plant) -> Plant:
    """The layout's aisles become the plant's own, and the search lays no more."""
    laid, own = layout_of(plant).aisles, list(plant.aisles)
    for aisle in laid:
        own.append(aisle.replace(name=unused_name(aisle.name, [each.name for each in own])))

    def without_them(layout: Layout | None) -> Layout | None:
        return layout and layout.replace(aisles=[aisle for aisle in layout.aisles if aisle not in laid])

    return plant.replace(
        aisles=own,
        new_aisles=None,
        layout=without_them(plant.layout),
        baseline=without_them(plant.baseline),
        alternatives=[each.replace(layout=without_them(each.layout)) for each in plant.alternatives],
    )
