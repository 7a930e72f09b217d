"""Fills, pens and marks that the floor and its legend share."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import DASHED, colour, pen


def obstacle_look(blocks: str, scheme: Scheme) -> tuple[str, QPen]:
    return blend(scheme.faint, scheme.floor, 0.28 if blocks == "cells" else 0.85), pen(scheme.faint, 0.8)


def warning_pen(scheme: Scheme) -> QPen:
    """For a rule that today's floor breaks too, and that may stay broken."""
    return pen(scheme.broken, 1.2, DASHED)


def clear_space_look(hue: str) -> tuple[QColor, QPen]:
    return colour(hue, 0.1), pen(hue, 0.8, Qt.PenStyle.DotLine)


def paint_mark(painter: QPainter, mark: str, at: QPointF, scheme: Scheme) -> None:
    painter.setPen(pen(scheme.page if mark == "dock" else scheme.ink, 1.3))
    painter.setBrush(QColor(scheme.page if mark == "input" else scheme.ink))
    if mark == "pin":
        painter.drawLine(at, at + QPointF(-5, 5))
    if mark == "dock":
        painter.drawPolygon(QPolygonF([at + QPointF(*corner) for corner in ((-7, 0), (0, -7), (7, 0), (0, 7))]))
    elif mark == "output":
        painter.drawRect(QRectF(at.x() - 2.5, at.y() - 2.5, 5, 5))
    else:
        painter.drawEllipse(at, *((2.2, 2.2) if mark == "pin" else (3.2, 3.2)))
