"""The building: its floor with a grid, its walls, obstacles and docks."""

import math

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from cmdesigner.drawing.floor.picture import paint_picture_of_floor
from cmdesigner.drawing.floor.symbols import obstacle_look, paint_mark
from cmdesigner.drawing.labels import Lettering, label
from cmdesigner.drawing.palette import Scheme
from cmdesigner.drawing.strokes import CENTRE, pen, rectangle, text_width, write
from cmdesigner.drawing.viewport import Viewport, floor_box
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import obstacle_box

_DOCK_NAME = 12


class HallPainter:
    def __init__(
        self, painter: QPainter, plant: Plant, view: Viewport, area: QRectF, scheme: Scheme, underlay: bool, names: bool
    ) -> None:
        self._painter, self._plant, self._view, self._area, self._scheme = painter, plant, view, area, scheme
        self._underlay, self._names = underlay, names

    def paint_ground(self) -> None:
        painter, view, scheme = self._painter, self._view, self._scheme
        floor = view.rect(floor_box(self._plant))
        seen = floor.intersected(self._area)
        rectangle(painter, seen, scheme.floor)
        pitch = view.ruled_step * view.scale
        xs = range(math.ceil((seen.left() - view.left) / pitch), math.ceil((seen.right() - view.left) / pitch))
        ys = range(math.ceil((view.bottom - seen.bottom()) / pitch), math.ceil((view.bottom - seen.top()) / pitch))
        painter.setPen(pen(scheme.grid))
        for x in (view.left + index * pitch for index in xs if not seen.isEmpty()):
            painter.drawLine(QLineF(x, seen.top(), x, seen.bottom()))
        for y in (view.bottom - index * pitch for index in ys if not seen.isEmpty()):
            painter.drawLine(QLineF(seen.left(), y, seen.right(), y))
        if self._underlay and self._plant.picture:
            paint_picture_of_floor(painter, self._plant.picture, view, floor, self._area, scheme)

    def paint_walls(self) -> None:
        painter, view, scheme = self._painter, self._view, self._scheme
        if self._underlay and self._plant.underlay:
            painter.setPen(pen(scheme.faint, 0.8, opacity=0.55))
            for line in self._plant.underlay.lines:
                painter.drawPolyline(QPolygonF([view.point(*point) for point in line]))
        rectangle(painter, view.rect(floor_box(self._plant)), None, pen(scheme.faint, 2))

    def paint_obstacles(self) -> None:
        scheme = self._scheme
        for obstacle in self._plant.obstacles:
            rect = self._view.rect(obstacle_box(obstacle))
            if not rect.intersects(self._area):
                continue
            rectangle(self._painter, rect, *obstacle_look(obstacle.blocks, scheme))
            ink = scheme.faint if obstacle.blocks == "cells" else scheme.page
            label(self._painter, rect, obstacle.name, ink, Lettering(8, 13) if self._names else Lettering(8, 9))

    def paint_docks(self) -> None:
        painter, scheme, floor = self._painter, self._scheme, self._view.rect(floor_box(self._plant))
        for dock in self._plant.docks:
            at = self._view.point(dock.x, dock.y)
            paint_mark(painter, "dock", at, scheme)
            if not self._names:
                continue
            width = min(text_width(dock.name, _DOCK_NAME) + 4, 160)
            painter.save()
            painter.translate(at)
            # A dock in a side wall has its name along the outside of that wall, where it covers nothing.
            if min(abs(at.x() - floor.left()), abs(at.x() - floor.right())) < 4:
                painter.rotate(-90 if at.x() < floor.center().x() else 90)
            elif at.y() > floor.bottom() - 4:
                painter.translate(0, 34)
            write(painter, QRectF(-width / 2, -24, width, 14), dock.name, _DOCK_NAME, scheme.ink, CENTRE)
            painter.restore()
