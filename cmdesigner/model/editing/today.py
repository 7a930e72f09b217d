"""Today's floor as a plant of its own, to be judged, drawn and rearranged like any other."""

from cmdesigner.model.editing.groupings import cells_of, grouped_as_before
from cmdesigner.model.records.aisle import NewAisles
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant, layout_of


def todays_floor(plant: Plant) -> Plant:
    """In today's cells. Locks, pins to other places and the order for aisles are asked of the proposal, not of it."""
    today = plant.showing(plant.baseline or Layout(machines={}))
    places, laid = layout_of(today).machines, layout_of(today).aisles
    return today.replace(
        machines=[m if m.pinned in (None, places.get(m.name)) else m.replace(pinned=None) for m in today.machines],
        new_aisles=NewAisles(width=min(each.width for each in laid), most=len(laid)) if laid else today.new_aisles,
        locks=(),
        baseline=None,
        moving=None,
        alternatives=(),
    )


def with_today(plant: Plant, floor: Plant) -> Plant:
    """The plant after `floor`, its `todays_floor`, has been rearranged. The two share the building."""
    layout = grouped_as_before(layout_of(floor), cells_of(floor), cells_of(plant))
    baseline = layout if layout.machines or layout.aisles else None
    return plant.replace(baseline=baseline, aisles=floor.aisles, docks=floor.docks, obstacles=floor.obstacles)
