"""The rectangles and points that a layout puts on the floor."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Floor, Gap, Machine, Obstacle, Offset
from cmdesigner.model.records.layout import Layout, Placement, Side
from cmdesigner.model.records.plant import Plant

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, x: float, y: float, length: float, width: float) -> "Box":
        return cls(x - length / 2, y - width / 2, x + length / 2, y + width / 2)

    @classmethod
    def enclosing(cls, boxes: Iterable["Box"], margin: float = 0) -> "Box":
        left, bottom, right, top = zip(*boxes, strict=True)
        return cls(min(left) - margin, min(bottom) - margin, max(right) + margin, max(top) + margin)

    @classmethod
    def spanning(cls, a: Point, b: Point) -> "Box":
        return cls(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1]))

    @property
    def length(self) -> float:
        return self.right - self.left

    @property
    def width(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.bottom), self.top)

    def spaces(self, other: "Box") -> Point:
        """The space between the two along x and along y. Both are negative if they overlap."""
        return max(other.left - self.right, self.left - other.right), max(
            other.bottom - self.top, self.bottom - other.top
        )

    def margins(self, floor: Floor) -> dict[str, float]:
        """The space to each edge of the floor; negative beyond it."""
        return {
            "left": self.left,
            "right": floor.length - self.right,
            "bottom": self.bottom,
            "top": floor.width - self.top,
        }

    def space_to(self, other: "Box", side: Side) -> float:
        """The space between the two if this one is on that side of the other; negative if it is not."""
        match side:
            case "left-of":
                return other.left - self.right
            case "right-of":
                return self.left - other.right
            case "below":
                return other.bottom - self.top
            case "above":
                return self.bottom - other.top


def footprint(machine: Machine, angle: int) -> Point:
    """Its extent along x and y when turned by `angle`."""
    return (machine.width, machine.length) if angle % 180 else (machine.length, machine.width)


def turned(offset: Offset, angle: int) -> Point:
    x, y = offset.x, offset.y
    return ((x, y), (-y, x), (-x, -y), (y, -x))[angle // 90]


def port(offset: Offset, place: Placement) -> Point:
    """Where a machine's `input` or `output` lies on the floor."""
    x, y = turned(offset, place.angle)
    return place.x + x, place.y + y


def distance(a: Point, b: Point) -> float:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def machine_box(machine: Machine, place: Placement) -> Box:
    return Box.around(place.x, place.y, *footprint(machine, place.angle))


def clear_box(machine: Machine, place: Placement) -> Box:
    """The machine with the space that it keeps clear."""
    box, (left, bottom, right, top) = machine_box(machine, place), machine.keep_clear.depths(place.angle)
    return Box(box.left - left, box.bottom - bottom, box.right + right, box.top + top)


def clear_boxes(plant: Plant, layout: Layout) -> dict[str, Box]:
    """Of the machines that are placed and keep any space clear."""
    places = layout.machines
    return {m.name: clear_box(m, places[m.name]) for m in plant.machines_with_clear_space if m.name in places}


def obstacle_box(obstacle: Obstacle) -> Box:
    return Box.around(obstacle.x, obstacle.y, obstacle.length, obstacle.width)


# Cost, rules and drawing all ask about the same layout in turn, many times in each frame of a drag.
_last_boxes: tuple[object, object, dict[str, Box]] = None, None, {}


def machine_boxes(plant: Plant, layout: Layout) -> dict[str, Box]:
    """The box of each machine that is placed."""
    global _last_boxes
    machines, places, boxes = _last_boxes
    if machines is not plant.machines or places is not layout:
        boxes = {m.name: machine_box(m, layout.machines[m.name]) for m in plant.machines if m.name in layout.machines}
        _last_boxes = plant.machines, layout, boxes
    return dict(boxes)


def cell_boxes(plant: Plant, layout: Layout) -> dict[str, Box]:
    """The box of each cell that has a machine placed, margin included."""
    boxes = machine_boxes(plant, layout)
    placed = {cell: [boxes[name] for name in names if name in boxes] for cell, names in plant.cells.items()}
    return {cell: Box.enclosing(inside, plant.clearances.margin) for cell, inside in placed.items() if inside}


def nearer_than(gap: Gap, boxes: list[Box], others: list[Box]) -> np.ndarray:
    """A matrix that is true where a box and another are not apart by `gap`."""
    a, b = np.array(boxes).reshape(-1, 1, 4), np.array(others).reshape(1, -1, 4)
    near = np.ones((len(boxes), len(others)), dtype=bool)
    for axis, required in enumerate((gap.x, gap.y)):
        near &= b[..., axis] - a[..., axis + 2] < required - TOLERANCE
        near &= a[..., axis] - b[..., axis + 2] < required - TOLERANCE
    return near
