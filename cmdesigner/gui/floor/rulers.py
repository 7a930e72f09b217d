"""Rulers along the top and the left of the floor view."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import CENTRE, pen, rectangle, write, write_upright
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.text.formatting import format_number

THICKNESS = 20


def paint_rulers(painter: QPainter, view: Viewport, area: QRectF, unit: str, scheme: Scheme) -> None:
    ground, step = blend(scheme.faint, scheme.page, 0.06), view.ruled_step
    rectangle(painter, QRectF(0, 0, area.width(), THICKNESS), ground)
    rectangle(painter, QRectF(0, 0, THICKNESS, area.height()), ground)
    (left, top), (right, bottom) = (
        view.on_floor(area.topLeft() + QPointF(2, 2) * THICKNESS),
        view.on_floor(area.bottomRight()),
    )
    for index in range(math.ceil(left / step), math.ceil(right / step)):
        x = view.point(index * step, 0).x()
        write(painter, QRectF(x - 30, 1, 60, 13), format_number(index * step), 10, scheme.faint, CENTRE)
        painter.setPen(pen(scheme.faint))
        painter.drawLine(QLineF(x, THICKNESS - 5, x, THICKNESS))
    for index in range(math.ceil(bottom / step), math.ceil(top / step)):
        y = view.point(0, index * step).y()
        write_upright(painter, QRectF(1, y - 30, 13, 60), format_number(index * step), 10, scheme.faint)
        painter.setPen(pen(scheme.faint))
        painter.drawLine(QLineF(THICKNESS - 5, y, THICKNESS, y))
    corner = QRectF(0, 0, THICKNESS + 4, THICKNESS)
    rectangle(painter, corner, ground)
    write(painter, corner, unit, 10, scheme.faint, CENTRE)
