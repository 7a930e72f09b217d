"""The rectangles and points that a layout puts on the floor."""

from collections.abc import Iterable
from typing import NamedTuple

from cmdesigner.model.records.items import Machine, Obstacle, Offset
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
