"""Where each cell's name goes on the floor."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF

from cmdesigner.drawing.strokes import text_width
from cmdesigner.model.records.plant import Plant

_ROOMY, _NAMED = 70, 14


class Tag(NamedTuple):
    area: QRectF
    size: int


def cell_tags(
    plant: Plant, cells: Mapping[str, QRectF], machines: Mapping[str, QRectF], floor: QRectF, marked: Sequence[QRectF]
) -> dict[str, Tag]:
    """Above the cell, in a free corner or below it, where nothing is covered. Failing that, on its top edge.

    Of those spots it prefers one off what is `marked` on the floor, such as an aisle.
    """
    sides = sorted(max(rect.width(), rect.height()) for rect in cells.values())
    size = 12 if sides and sides[len(sides) // 2] > 1.3 * _ROOMY else 10 if sides and sides[-1] > _ROOMY else 8
    walls = [QRectF(floor.left(), y - 0.5, floor.width(), 1) for y in (floor.top(), floor.bottom())]
    tags: dict[str, Tag] = {}
    for name, cell in cells.items():
        if cell.width() < _NAMED:
            continue
        near = cell.adjusted(-20, -20, 40, 20)
        around = (*(rect for other, rect in cells.items() if other != name), *(tag.area for tag in tags.values()))
        covered = [*filter(near.intersects, around), *walls, *filter(None, map(machines.get, plant.cells[name]))]
        width, height = min(text_width(name, size, True) + 5, cell.width() + 30), size + 2
        free = (spot for spot in _spots(cell, width, height, floor) if not any(map(spot.intersects, covered)))
        first = next(free, QRectF(cell.left() + 1, cell.top() - height + 2, width, height))
        unmarked = (spot for spot in itertools.chain([first], free) if not any(map(spot.intersects, marked)))
        tags[name] = Tag(next(unmarked, first), size)
    return tags


def _spots(cell: QRectF, width: float, height: float, floor: QRectF) -> Iterator[QRectF]:
    beyond_the_wall = [floor.top() - height - 2] if -1 <= cell.top() - floor.top() < height + 3 else []
    for left in (cell.left() + 1, cell.right() - width - 1):
        for top in (cell.top() - height - 1, cell.top() + 1, *beyond_the_wall, cell.bottom() - height - 1):
            yield QRectF(left, top, width, height)
    yield QRectF(cell.left() + 1, cell.bottom() + 1, width, height)
