"""The floor, to scale: the one painter behind the window, the pictures and the report."""

import itertools
import math
from collections.abc import Collection
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from cmdesigner.drawing import flows
from cmdesigner.drawing.labels import SMALLEST, label
from cmdesigner.drawing.palette import LIGHT, Scheme, blend, cell_colours
from cmdesigner.drawing.strokes import (
    CENTRE,
    DASHED,
    LEFT,
    RIGHT,
    colour,
    pen,
    rectangle,
    round_step,
    text_width,
    write,
)
from cmdesigner.drawing.viewport import Viewport, floor_box
from cmdesigner.model.geometry import Box, machine_boxes, obstacle_box, port
from cmdesigner.model.items import Offset
from cmdesigner.model.layout import Layout
from cmdesigner.model.plant import Plant
from cmdesigner.model.report import Report

_TAG = 12


@dataclass(frozen=True)
class Look:
    scheme: Scheme = LIGHT
    flows: bool = True
    underlay: bool = True
    names: bool = True
    # Today's places, as outlines.
    today: bool = False
    # Machines and docks whose flows are all shown, and parts whose routes are traced.
    focus: Collection[str] = ()
    parts: Collection[str] = ()
    # Smaller names are hidden. A page can be enlarged, so it may have smaller ones than a screen.
    smallest_name: int = SMALLEST


class FloorPainter:
    """Paints what of the plant lies within `area`."""

    def __init__(
        self, painter: QPainter, plant: Plant, report: Report, view: Viewport, area: QRectF, look: Look
    ) -> None:
        self._painter, self._plant, self._report, self._view, self._area = painter, plant, report, view, area
        self._look, self._scheme, self._hues = look, look.scheme, cell_colours(plant)
        self._layout = plant.layout or Layout(machines={})
        self._machines = {name: view.rect(box) for name, box in machine_boxes(plant, self._layout).items()}
        self._seen = {name: rect for name, rect in self._machines.items() if rect.intersects(area)}
        self._cells = {name: view.rect(box) for name, box in report.cells.items()}

    def paint(self) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._hall()
        self._cell_areas()
        self._obstacles()
        if self._look.today and self._plant.baseline:
            self._today(self._plant.baseline)
        self._machine_bodies()
        if self._look.flows and not self._look.parts:
            flows.paint_flows(self._painter, self._plant, self._view, self._machines, self._scheme, self._look.focus)
        flows.paint_routes(self._painter, self._plant, self._view, self._machines, self._scheme, self._look.parts)
        self._docks()
        self._broken_rules()
        if self._look.names:
            self._names()

    def _hall(self) -> None:
        painter, view, scheme = self._painter, self._view, self._scheme
        floor = view.rect(floor_box(self._plant))
        seen = floor.intersected(self._area)
        rectangle(painter, seen, scheme.floor)
        pitch = round_step(28 / view.scale) * view.scale
        xs = range(math.ceil((seen.left() - view.left) / pitch), math.ceil((seen.right() - view.left) / pitch))
        ys = range(math.ceil((view.bottom - seen.bottom()) / pitch), math.ceil((view.bottom - seen.top()) / pitch))
        painter.setPen(pen(scheme.grid))
        for x in (view.left + index * pitch for index in xs if not seen.isEmpty()):
            painter.drawLine(QLineF(x, seen.top(), x, seen.bottom()))
        for y in (view.bottom - index * pitch for index in ys if not seen.isEmpty()):
            painter.drawLine(QLineF(seen.left(), y, seen.right(), y))
        if self._look.underlay and self._plant.underlay:
            painter.setPen(pen(scheme.faint, 0.8, opacity=0.55))
            for line in self._plant.underlay.lines:
                painter.drawPolyline(QPolygonF([view.point(*point) for point in line]))
        rectangle(painter, floor, None, pen(scheme.faint, 2))

    def _cell_areas(self) -> None:
        for name, rect in self._cells.items():
            hue = self._hues[name]
            rectangle(self._painter, rect, colour(hue, 0.11), pen(hue, 1, opacity=0.7))

    def _obstacles(self) -> None:
        scheme = self._scheme
        for obstacle in self._plant.obstacles:
            rect = self._view.rect(obstacle_box(obstacle))
            if not rect.intersects(self._area):
                continue
            fill = blend(scheme.faint, scheme.floor, 0.2 if obstacle.blocks == "cells" else 0.85)
            rectangle(self._painter, rect, fill, pen(scheme.faint, 0.8))
            ink = scheme.faint if obstacle.blocks == "cells" else scheme.page
            label(self._painter, rect, obstacle.name, ink, fill, 8)

    def _today(self, baseline: Layout) -> None:
        for name, box in machine_boxes(self._plant, baseline).items():
            rect = self._view.rect(box)
            rectangle(self._painter, rect, None, pen(self._scheme.faint, 1, DASHED))
            if name in self._machines and (name in self._look.focus or len(self._machines) <= 30):
                self._painter.setPen(pen(self._scheme.faint, 1, Qt.PenStyle.DotLine))
                self._painter.drawLine(rect.center(), self._machines[name].center())

    def _machine_bodies(self) -> None:
        looks = {cell: (QColor(self._scheme.machine_fill(hue)), pen(hue)) for cell, hue in self._hues.items()}
        for name, rect in self._seen.items():
            machine = self._plant.machine_by_name[name]
            fill, outline = looks[machine.cell]
            rectangle(
                self._painter, rect, fill, pen(self._hues[machine.cell], 1, DASHED) if machine.size_assumed else outline
            )

    def _docks(self) -> None:
        painter, scheme, floor = self._painter, self._scheme, self._view.rect(floor_box(self._plant))
        for dock in self._plant.docks:
            at = self._view.point(dock.x, dock.y)
            painter.setPen(pen(scheme.page, 1.5))
            painter.setBrush(QColor(scheme.ink))
            painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in ((-7, 0), (0, -7), (7, 0), (0, 7))]))
            if not self._look.names:
                continue
            width = min(text_width(dock.name, _TAG) + 4, 160)
            painter.save()
            painter.translate(at)
            # A dock in a side wall has its name along the outside of that wall, where it covers nothing.
            if min(abs(at.x() - floor.left()), abs(at.x() - floor.right())) < 4:
                painter.rotate(-90 if at.x() < floor.center().x() else 90)
            elif at.y() > floor.bottom() - 4:
                painter.translate(0, 34)
            write(painter, QRectF(-width / 2, -24, width, 14), dock.name, _TAG, scheme.ink, CENTRE)
            painter.restore()

    def _broken_rules(self) -> None:
        rects, red = {"machine": self._machines, "cell": self._cells}, self._scheme.broken
        for kind, name in {(rule.kind, name) for rule in self._report.violations for name in rule.names}:
            if rect := rects[kind].get(name):
                rectangle(self._painter, rect, colour(red, 0.22 if kind == "machine" else 0.06), pen(red, 2))

    def _names(self) -> None:
        scheme = self._scheme
        fills = {cell: scheme.machine_fill(hue) for cell, hue in self._hues.items()}
        for name, rect in self._seen.items():
            machine = self._plant.machine_by_name[name]
            label(self._painter, rect, name, scheme.ink, fills[machine.cell], self._look.smallest_name)
            if min(rect.width(), rect.height()) > 9:
                self._marks(name, rect)
        taken: list[QRectF] = []
        for name, rect in self._cells.items():
            if rect.intersects(self._area) and (spot := self._spot_for_tag(name, rect, taken)):
                taken.append(spot[0])
                write(self._painter, spot[0], name, spot[1], scheme.cell_ink(self._hues[name]), spot[2], bold=True)

    def _spot_for_tag(
        self, name: str, cell: QRectF, taken: list[QRectF]
    ) -> tuple[QRectF, int, Qt.AlignmentFlag] | None:
        """Above the cell, in a free corner of it, or below it: wherever no machine, wall or other cell is covered."""
        near = cell.adjusted(-20, -20, 20, 20)
        others = [rect for other, rect in self._cells.items() if other != name and rect.intersects(near)]
        floor = self._view.rect(floor_box(self._plant))
        others += [QRectF(floor.left(), y - 0.5, floor.width(), 1) for y in (floor.top(), floor.bottom())]
        own = [self._machines[machine] for machine in self._plant.cells[name] if machine in self._machines]
        for size, align in itertools.product((_TAG, 9, self._look.smallest_name), (LEFT, RIGHT)):
            width, height = min(text_width(name, size, True) + 1, cell.width() + 30), size + 2
            beyond = [floor.top() - height - 2] if 0 <= cell.top() - floor.top() + 1 < height + 4 else []
            left = cell.left() + 2 if align == LEFT else cell.right() - width - 2
            for top in (
                cell.top() - height - 1,
                cell.top() + 1,
                cell.bottom() - height - 1,
                cell.bottom() + 1,
                *beyond,
            ):
                spot = QRectF(left, top, width, height)
                if width > 14 and not any(map(spot.intersects, (*others, *taken, *own))):
                    return spot, size, align
        return None

    def _marks(self, name: str, rect: QRectF) -> None:
        """A pin in the corner, a ring where material goes in, and a square where it comes out."""
        painter, machine, place = self._painter, self._plant.machine_by_name[name], self._layout.machines[name]
        if machine.pinned:
            paint_mark(painter, "pin", rect.topRight() + QPointF(-5, 5), self._scheme)
        for mark, offset in (("input", machine.input), ("output", machine.output)):
            if offset != _CENTRED:
                paint_mark(painter, mark, self._view.point(*port(offset, place)), self._scheme)


_CENTRED = Offset()


def paint_mark(painter: QPainter, mark: str, at: QPointF, scheme: Scheme) -> None:
    painter.setPen(pen(scheme.ink, 1.3))
    painter.setBrush(QColor(scheme.page if mark == "input" else scheme.ink))
    if mark == "pin":
        painter.drawLine(at, at + QPointF(-5, 5))
    if mark == "output":
        painter.drawRect(QRectF(at.x() - 2.5, at.y() - 2.5, 5, 5))
    else:
        painter.drawEllipse(at, *((2.2, 2.2) if mark == "pin" else (3.2, 3.2)))


def paint_outline(painter: QPainter, view: Viewport, box: Box, ink: str) -> None:
    around = 1.5 if box.length else 9
    rectangle(painter, view.rect(box).adjusted(-around, -around, around, around), None, pen(ink, 2))
