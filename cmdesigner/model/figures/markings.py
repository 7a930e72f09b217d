"""What would be painted on the floor for its aisles. Every drawing shows these."""

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.rules.paving import all_aisles, centre_line, driveways, nearest_aisle, paving


def marked_paving(plant: Plant, aisle: Aisle) -> Box:
    return _up_to_the_walls(plant, paving(aisle), centre_line(aisle))


def marked_driveways(plant: Plant) -> dict[str, Box]:
    """Of the docks that do not stand on an aisle."""
    aisles, found = all_aisles(plant, plant.layout), {}
    for name, box in driveways(plant, aisles).items():
        dock = plant.dock_by_name[name].x, plant.dock_by_name[name].y
        number, join = nearest_aisle(aisles, dock)
        if not Box.enclosing([paving(aisles[number])], TOLERANCE).holds(dock):
            found[name] = _up_to_the_walls(plant, box, Box.spanning(dock, join))
    return found


def _up_to_the_walls(plant: Plant, paved: Box, line: Box) -> Box:
    """Paving reaches past the ends of its centre line, but is not drawn through a wall at which that ends."""
    floor = Box(0, 0, plant.floor.length, plant.floor.width)
    lows = (max(paved[side], 0) if line[side] >= -TOLERANCE else paved[side] for side in (0, 1))
    highs = (min(paved[side], floor[side]) if line[side] <= floor[side] + TOLERANCE else paved[side] for side in (2, 3))
    return Box(*lows, *highs)
