"""What a rigger needs to mark the floor: each new place, measured from the nearest wall or column."""

from typing import NamedTuple

import numpy as np

from cmdesigner.model.figures.move_order import move_numbers
from cmdesigner.model.figures.result_tables import Column, Entry, Table
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, Point, machine_boxes, obstacle_box
from cmdesigner.model.text.formatting import format_number

COORDINATES = (
    "x runs to the right and y upwards, from the lower left corner of the floor.",
    "A position is the machine's centre. Angles turn anticlockwise.",
)

# In the order of a box.
_SIDES = ("left", "lower", "right", "upper")
# Where along its edge a machine is measured from a wall. It varies, so that the lines of a row do not coincide.
_LEVELS = (0.2, 0.8, 0.35, 0.65)


class Dimension(NamedTuple):
    """Along x or y, from the face of a wall or obstacle to the edge of a machine."""

    words: str
    axis: int
    start: Point
    end: Point
    # The point of that face nearest to `start`, where the line passes beside it.
    face: Point

    @property
    def length(self) -> float:
        return abs(self.end[self.axis] - self.start[self.axis])


def length_decimals(units: Units) -> int:
    """As many as a tape can tell."""
    return {"mm": 0, "cm": 1, "in": 1}.get(units.length or "", 2)


def length_text(length: float, units: Units) -> str:
    """With as many decimals each, so that lengths line up."""
    return f"{length:,.{length_decimals(units)}f} {units.length or ''}".rstrip()


def dimensions(plant: Plant) -> dict[str, tuple[Dimension, Dimension]]:
    """Along x and along y, for each machine that is moved or new, in the order of the moves."""
    length, width = plant.floor.length, plant.floor.width
    walls = [(0, 0, 0, width), (0, 0, length, 0), (length, 0, length, width), (0, width, length, width)]
    solids = np.array([*walls, *map(obstacle_box, plant.obstacles)], float)
    # The columns of a hall often share one name.
    names = [f"{side.capitalize()} wall" for side in _SIDES]
    names += [f"{each.name} at ({format_number(each.x)}; {format_number(each.y)})" for each in plant.obstacles]
    boxes, found = machine_boxes(plant, layout_of(plant)), {}
    for name, number in move_numbers(plant).items():
        along_x, along_y = (
            _nearest(boxes[name], axis, solids, names, _LEVELS[number % len(_LEVELS)]) for axis in (0, 1)
        )
        found[name] = along_x, along_y
    return found


def setting_out_table(plant: Plant) -> Table:
    numbers, places = move_numbers(plant), layout_of(plant).machines
    rows: list[tuple[Entry, ...]] = [
        (numbers[name], name, places[name].angle, x.length, x.words, y.length, y.words)
        for name, (x, y) in dimensions(plant).items()
    ]
    measures = [Column("Along x", "length"), Column("x measured"), Column("Along y", "length"), Column("y measured")]
    return Table([Column("Move", "number"), Column("Machine"), Column("Angle (°)", "number"), *measures], rows)


def _nearest(box: Box, axis: int, solids: np.ndarray, names: list[str], level: float) -> Dimension:
    """The shortest tape: along the axis, and sideways to a column that is out of line."""
    other = 1 - axis
    sideways = np.maximum(np.maximum(solids[:, other] - box[other + 2], box[other] - solids[:, other + 2]), 0)
    # [face of the solid, edge of the machine, solid]
    faces, edges = solids[:, axis::2].T[:, None], np.array(box[axis::2])[:, None]
    # The two face each other, or that face is in line with some part of the machine.
    usable = np.broadcast_to(
        (faces > edges[0] - TOLERANCE) & (faces < edges[1] + TOLERANCE), (2, 2, len(solids))
    ).copy()
    usable[1, 0] |= faces[1, 0] <= edges[0]
    usable[0, 1] |= faces[0, 0] >= edges[1]
    # The two walls along the axis have no face across it, and the two others serve even a machine beyond them.
    usable[:, :, : len(_SIDES)] = False
    usable[1, 0, axis] = usable[0, 1, axis + 2] = True
    tapes = np.where(usable, np.abs(faces - edges) + sideways, np.inf)
    far_face, far_edge, row = map(int, np.unravel_index(tapes.argmin(), tapes.shape))
    solid, side, edge = solids[row].tolist(), axis + 2 * far_face, axis + 2 * far_edge
    low, high = (box[other] + share * (box[other + 2] - box[other]) for share in (0.1, 0.9))
    wanted = box[other] + level * (box[other + 2] - box[other])
    line = min(max(min(max(wanted, solid[other]), solid[other + 2]), low), high)
    face, name = solid[side], names[row] if row < len(_SIDES) else f"{names[row]}, {_SIDES[side]} face,"

    def point(along: float, across: float) -> Point:
        return (across, along) if axis else (along, across)

    on_face = point(face, min(max(line, solid[other]), solid[other + 2]))
    return Dimension(f"{name} to {_SIDES[edge]} edge", axis, point(face, line), point(box[edge], line), on_face)
