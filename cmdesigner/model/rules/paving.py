"""What aisles take of the floor, and where cells and docks meet them."""

from collections.abc import Sequence

import numpy as np

from cmdesigner.model.records.aisle import Aisle, Spot
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, Point, cell_boxes, distance, obstacle_box


def all_aisles(plant: Plant, layout: Layout | None) -> tuple[Aisle, ...]:
    """The plant's own, and then those laid for this layout. An aisle's *number* is its place here."""
    return plant.aisles + (layout.aisles if layout else ())


def centre_line(aisle: Aisle) -> Box:
    return Box.spanning((aisle.start.x, aisle.start.y), (aisle.end.x, aisle.end.y))


def on_line(aisle: Aisle, line: Box) -> Aisle:
    """The aisle with that centre line. One that ran towards lower x or y still does."""
    ends = Spot(x=line.left, y=line.bottom), Spot(x=line.right, y=line.top)
    backwards = aisle.end.x + aisle.end.y < aisle.start.x + aisle.start.y
    return aisle.replace(start=ends[backwards], end=ends[not backwards])


def paving(aisle: Aisle) -> Box:
    return Box.enclosing([centre_line(aisle)], aisle.width / 2)


def nearest_aisle(aisles: Sequence[Aisle], point: Point) -> tuple[int, Point]:
    """The number of the first of the nearest aisles, and the point of its centre line."""
    joins = [centre_line(aisle).nearest(point) for aisle in aisles]
    least = min(distance(point, join) for join in joins)
    return next((number, join) for number, join in enumerate(joins) if distance(point, join) <= least + TOLERANCE)


def driveways(plant: Plant, aisles: Sequence[Aisle]) -> dict[str, Box]:
    """For each dock, the floor between it and its aisle, which cells keep off."""
    found = {}
    for dock in plant.docks if aisles else ():
        number, join = nearest_aisle(aisles, (dock.x, dock.y))
        way, width = Box.spanning((dock.x, dock.y), join), aisles[number].width
        found[dock.name] = Box.around(*way.centre, max(way.length, width), max(way.width, width))
    return found


def facing(cells: np.ndarray, aisles: Sequence[Aisle]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For [cell, aisle]: the strip between the two, its depth, and whether enough of a side faces the paving.

    A cell that overlaps the paving has a negative depth.
    """
    roads, widths = np.array([paving(aisle) for aisle in aisles]), np.array([aisle.width for aisle in aisles])
    lows, highs = np.maximum(cells[:, None, :2], roads[:, :2]), np.minimum(cells[:, None, 2:], roads[:, 2:])
    shared = highs - lows
    needed = np.minimum(widths[:, None], (cells[:, 2:] - cells[:, :2])[:, None])
    depths = -shared.min(axis=2)
    faces = (shared >= needed - TOLERANCE).any(axis=2) | (depths < -TOLERANCE)
    return np.concatenate([np.minimum(lows, highs), np.maximum(lows, highs)], axis=2), depths, faces


def in_strip(strip: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """Which of the boxes stand in it."""
    return ((boxes[:, :2] < strip[..., 2:] - TOLERANCE) & (boxes[:, 2:] > strip[..., :2] + TOLERANCE)).all(axis=-1)


def strip_blockers(plant: Plant, cells: dict[str, Box]) -> tuple[list[str], np.ndarray]:
    """The names and boxes of all that may stand between a cell and an aisle, the cells first."""
    walls = [obstacle for obstacle in plant.obstacles if obstacle.blocks == "cells"]
    names = [*(f"cell {name}" for name in cells), *(wall.name for wall in walls)]
    return names, np.array([*cells.values(), *map(obstacle_box, walls)], float).reshape(-1, 4)


def fronting(cells: np.ndarray, aisles: Sequence[Aisle], blockers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For [cell, aisle]: the strip between the two, and whether the cell fronts the aisle."""
    strips, depths, faces = facing(cells, aisles)
    fronted = faces & (depths <= np.array([aisle.width for aisle in aisles]) + TOLERANCE)
    set_back = fronted & (depths > TOLERANCE)
    fronted[set_back] = ~in_strip(strips[set_back][:, None], blockers).any(axis=1)
    return strips, fronted


def frontages(plant: Plant, layout: Layout) -> dict[str, dict[int, Box]]:
    """For each cell that is placed, the strip to each aisle that it fronts, by the aisle's number."""
    cells, aisles = cell_boxes(plant, layout), all_aisles(plant, layout)
    found: dict[str, dict[int, Box]] = {name: {} for name in cells}
    if cells and aisles:
        names, blockers = list(cells), strip_blockers(plant, cells)[1]
        strips, fronted = fronting(blockers[: len(cells)], aisles, blockers)
        for cell, number in np.argwhere(fronted).tolist():
            found[names[cell]][number] = Box(*strips[cell, number].tolist())
    return found
