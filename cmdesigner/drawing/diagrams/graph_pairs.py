"""A graph pair as two small drawings, left-of and below, with the nodes in the order in which they stand."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.labels import Lettering, label
from cmdesigner.drawing.palette import LIGHT, Scheme, cell_colours
from cmdesigner.drawing.strokes import CENTRE, arrow, colour, leaving, pen, rectangle, text_width, write
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.records.layout import GraphPairs, Kind, Relation, Side
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import cell_boxes, machine_boxes
from cmdesigner.model.rules.graph_pairs import edges, of_layout

_HEADING = 20
_LETTERING = Lettering(largest=11)
MOST_NODES = 150
_GRAPHS: tuple[tuple[Side, str], ...] = (("left-of", "Left of"), ("below", "Below"))


class Edge(NamedTuple):
    relation: Relation
    start: QPointF
    end: QPointF

    def distance_to(self, point: QPointF) -> float:
        way, to_point = self.end - self.start, point - self.start
        share = min(max(QPointF.dotProduct(way, to_point) / (QPointF.dotProduct(way, way) or 1), 0), 1)
        off = to_point - way * share
        return math.hypot(off.x(), off.y())


class PairDrawing:
    """The pair over a cell's machines or, with no cell, over the cells. It knows where everything is drawn."""

    def __init__(self, plant: Plant, pairs: GraphPairs, cell: str | None, area: QRectF, implied: bool = False) -> None:
        layout = layout_of(plant)
        pair = pairs.floor if cell is None else pairs.cells[cell]
        self.kind: Kind = "cell" if cell is None else "machine"
        self._plant, self._cell, self._area, self._count = plant, cell, area, len(pair.first)
        self.nodes: list[tuple[str, QRectF]] = []
        self.edges: list[Edge] = []
        self._panes = list(_panes(area))
        if not 0 < self._count <= MOST_NODES:
            return
        boxes = cell_boxes(plant, layout) if cell is None else machine_boxes(plant, layout)
        centres = {name: boxes[name].centre for name in pair.first}
        # A few nodes would look lost in the far corners.
        spare = self._panes[0].height() * max(0.2 - 0.025 * self._count, 0)
        first = _node_rects(centres, self._panes[0].adjusted(6, _HEADING + spare, -6, -6 - spare))
        for (side, _), pane, joined in zip(_GRAPHS, self._panes, edges(pair, implied=implied), strict=True):
            rects = {name: rect.translated(pane.topLeft() - area.topLeft()) for name, rect in first.items()}
            self.nodes += rects.items()
            for a, b in joined:
                ends = leaving(rects[a], rects[b].center()), leaving(rects[b], rects[a].center())
                self.edges.append(Edge(Relation.model_construct(a=a, side=side, b=b, kind=self.kind), *ends))

    def paint(
        self, painter: QPainter, scheme: Scheme = LIGHT, chosen: Collection[str] = (), hot: Relation | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for (_, title), pane in zip(_GRAPHS, self._panes, strict=True):
            rectangle(painter, pane, scheme.floor, pen(scheme.grid), 4)
            write(painter, QRectF(pane.left() + 7, pane.top(), pane.width() - 10, _HEADING), title, 11, scheme.faint)
            if not self.nodes:
                write(
                    painter,
                    pane,
                    f"{self._count:,} are too many to draw" if self._count else "No layout yet",
                    11,
                    scheme.faint,
                    CENTRE,
                )
        locked = {lock.forwards() for lock in self._plant.locks}
        for relation, start, end in self.edges:
            if relation == hot or relation in locked:
                arrow(painter, start, end, 3, colour(scheme.accent if relation == hot else scheme.ink))
            else:
                arrow(painter, start, end, 1.2, colour(scheme.flow, 0.6))
        hues = cell_colours(self._plant)
        for name, rect in self.nodes:
            hue = hues[self._cell or name]
            outline = pen(scheme.accent, 2) if name in chosen else pen(hue)
            rectangle(painter, rect, scheme.machine_fill(hue), outline, 4)
            label(painter, rect, name, scheme.ink, _LETTERING)


def _panes(area: QRectF) -> Iterator[QRectF]:
    wide = area.width() > 1.5 * area.height()
    width, height = ((area.width() - 6) / 2, area.height()) if wide else (area.width(), (area.height() - 6) / 2)
    yield QRectF(area.left(), area.top(), width, height)
    yield QRectF(area.right() - width, area.bottom() - height, width, height)


def _node_rects(centres: dict[str, tuple[float, float]], area: QRectF) -> dict[str, QRectF]:
    """Spread by rank, so that nodes which stand close on the floor do not cover each other."""
    across = math.ceil(math.sqrt(len(centres)))
    abreast = max(Counter(round(y, 4) for _, y in centres.values()).values())
    width = min(max(text_width(name, 11) for name in centres) + 12, area.width() / max(1.5 * across, 1.3 * abreast), 90)
    # A name that is too long for its node gets a second line.
    two_lines = any(" " in name and text_width(name, 8) > width for name in centres)
    height = min(21.0 if two_lines else 19.0, area.height() / (1.7 * across))
    ranks = np.stack([np.unique(axis, return_inverse=True)[1] for axis in np.round(list(centres.values()), 4).T], 1)
    shares = np.where(ranks.max(axis=0), ranks / np.maximum(ranks.max(axis=0), 1), 0.5)
    room = np.array([area.width() - width, area.height() - height])
    corners = _parted(shares * room, np.array([1.25 * width, height + 4]), room)
    return {
        name: QRectF(area.left() + x, area.bottom() - height - y, width, height)
        for name, (x, y) in zip(centres, corners.tolist(), strict=True)
    }


def _parted(corners: np.ndarray, size: np.ndarray, room: np.ndarray) -> np.ndarray:
    """Boxes that still overlap push each other apart, the shorter way. Those in one row stay in it."""
    for _ in range(min(4000 // len(corners) ** 2 + 12, 60)):
        away = corners[:, None] - corners
        depth = size - np.abs(away)
        overlapping = (depth > 0.5).all(axis=2, keepdims=True)
        possible = np.where(away == 0, np.inf, depth)
        push = np.sign(away) * depth * (overlapping & (possible == possible.min(axis=2, keepdims=True)))
        if not push.any():
            break
        corners = np.clip(corners + 0.5 * push.sum(axis=1), 0, room)
    return corners


def paint_pair_on_floor(
    painter: QPainter, plant: Plant, pairs: GraphPairs, cell: str | None, view: Viewport, scheme: Scheme
) -> None:
    """Left-of in the accent colour and below in ink, between the cells or between the machines of `cell`."""
    boxes = (machine_boxes if cell else cell_boxes)(plant, layout_of(plant))
    pair = pairs.cells[cell] if cell else pairs.floor
    if not 0 < len(pair.first) <= MOST_NODES:
        return
    for joined, ink in zip(edges(pair), (scheme.accent, scheme.ink), strict=True):
        for names in joined:
            a, b = (view.rect(boxes[name]) for name in names)
            a, b = a.adjusted(3, 3, -3, -3), b.adjusted(3, 3, -3, -3)
            arrow(painter, leaving(a, b.center()), leaving(b, a.center()), 2.2, colour(ink, 0.85))


def all_pairs_size(plant: Plant) -> tuple[float, float]:
    columns = math.ceil(math.sqrt((len(plant.cells) + 1) / 2))
    return 40 + 680 * columns, 80 + 300 * math.ceil((len(plant.cells) + 1) / columns)


def paint_all_pairs(painter: QPainter, plant: Plant) -> None:
    """The floor's pair and then each cell's, on a page of `all_pairs_size`."""
    pairs, width = of_layout(plant, layout_of(plant)), all_pairs_size(plant)[0]
    write(painter, QRectF(28, 16, width - 56, 36), f"{plant.name}: graph pairs", 24, LIGHT.ink, bold=True)
    for index, cell in enumerate([None, *pairs.cells]):
        row, column = divmod(index, int(width // 680))
        left, top = 28 + 680 * column, 64 + 300 * row
        write(painter, QRectF(left, top, 660, 26), cell or "The cells on the floor", 14, LIGHT.ink, bold=True)
        PairDrawing(plant, pairs, cell, QRectF(left, top + 28, 660, 256)).paint(painter)
