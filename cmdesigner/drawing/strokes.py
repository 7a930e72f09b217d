"""The few ways in which everything here is drawn. Sizes are in the painter's own units, pixels on a screen."""

import functools
import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
DASHED = Qt.PenStyle.DashLine
# Below the middle of a line of text, as a share of its size.
BASELINE = 0.36
_MEASURED_AT = 100


def colour(name: str, opacity: float = 1) -> QColor:
    found = QColor(name)
    found.setAlphaF(opacity)
    return found


@functools.lru_cache(maxsize=500)
def pen(name: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine, opacity: float = 1) -> QPen:
    return QPen(colour(name, opacity), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


@functools.cache
def font(size: int, bold: bool = False) -> QFont:
    found = QFont()
    found.setFamilies(["Segoe UI", "Helvetica Neue", "DejaVu Sans", "sans-serif"])
    found.setPixelSize(size)
    found.setBold(bold)
    # Unhinted text scales evenly, so one measurement serves every size and device.
    found.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return found


@functools.lru_cache(maxsize=20_000)
def text_width(text: str, size: float = 1, bold: bool = False) -> float:
    return QFontMetricsF(font(_MEASURED_AT, bold)).horizontalAdvance(one_line(text)) * size / _MEASURED_AT


def one_line(text: str) -> str:
    return " ".join(text.split())


def wrapped(text: str, width: float, size: int) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def write(
    painter: QPainter, area: QRectF, text: str, size: int, ink: str, align: Qt.AlignmentFlag = LEFT, bold: bool = False
) -> None:
    """One line of plain text, cut short with an ellipsis if it is wider than `area`."""
    text, width = one_line(text), text_width(text, size, bold)
    if width > area.width() + 1:
        text = QFontMetricsF(font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, area.width())
        width = text_width(text, size, bold)
    spare = area.width() - width
    left = area.left() + (spare / 2 if align == CENTRE else spare if align == RIGHT else 0)
    painter.setFont(font(size, bold))
    painter.setPen(QColor(ink))
    painter.drawText(QPointF(left, area.center().y() + BASELINE * size), text)


def write_title(painter: QPainter, area: QRectF, text: str, ink: str) -> None:
    """A long one gets smaller letters before it is cut short."""
    write(painter, area, text, int(min(max(area.width() / (text_width(text, 1, True) or 1), 16), 26)), ink, bold=True)


def write_upright(painter: QPainter, area: QRectF, text: str, size: int, ink: str, bold: bool = False) -> None:
    """Centred, and reading from the bottom up."""
    painter.save()
    painter.translate(area.center())
    painter.rotate(-90)
    write(
        painter,
        QRectF(-area.height() / 2, -area.width() / 2, area.height(), area.width()),
        text,
        size,
        ink,
        CENTRE,
        bold,
    )
    painter.restore()


def rectangle(
    painter: QPainter, area: QRectF, fill: str | QColor | None, outline: QPen | None = None, radius: float = 0
) -> None:
    painter.setPen(outline or QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
    if radius:
        painter.drawRoundedRect(area, radius, radius)
    else:
        painter.drawRect(area)


def rectangles(painter: QPainter, areas: list[QRectF], fill: str | QColor, outline: QPen | None = None) -> None:
    """Many that look alike, in one call."""
    painter.setPen(outline or QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QColor(fill))
    painter.drawRects(areas)


def head_length(width: float) -> float:
    return 5.5 + 1.2 * width


def arrow(painter: QPainter, start: QPointF, end: QPointF, width: float, ink: QColor) -> None:
    """One filled shape, so that a see-through colour is even."""
    way = end - start
    if (length := math.hypot(x := way.x(), y := way.y())) < 2:
        return
    along, across, head = way / length, QPointF(-y / length, x / length), min(head_length(width), 0.7 * length)
    neck, shaft, barb = end - along * head, across * (width / 2), across * (width / 2 + 0.32 * head)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    painter.drawPolygon(
        QPolygonF([start + shaft, neck + shaft, neck + barb, end, neck - barb, neck - shaft, start - shaft])
    )


def bent_arrow(painter: QPainter, points: Sequence[QPointF], width: float, ink: QColor) -> None:
    if len(points) > 2:
        painter.setPen(QPen(ink, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin))
        painter.drawPolyline(QPolygonF(points[:-1]))
    arrow(painter, points[-2], points[-1], width, ink)


def badge(painter: QPainter, at: QPointF, number: str, fill: str, ink: str, size: int = 10) -> None:
    """A number in a ring of its own ink."""
    height = 1.6 * size
    width = max(height, text_width(number, size, True) + 0.5 * size)
    area = QRectF(at.x() - width / 2, at.y() - height / 2, width, height)
    rectangle(painter, area, fill, pen(ink), radius=height / 2)
    write(painter, area, number, size, ink, CENTRE, bold=True)


def leaving(area: QRectF, towards: QPointF) -> QPointF:
    """Where the line from the middle of `area` to a point leaves it, or that point if it lies inside."""
    way = towards - area.center()
    share = min(area.width() / 2 / (abs(way.x()) or 1e-9), area.height() / 2 / (abs(way.y()) or 1e-9), 1)
    return area.center() + way * share


def nearest_in(area: QRectF, point: QPointF) -> QPointF:
    return QPointF(min(max(point.x(), area.left()), area.right()), min(max(point.y(), area.top()), area.bottom()))


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = 10 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least)


def callout(painter: QPainter, at: QPointF, text: str, fill: str, ink: str, within: QRectF) -> None:
    """A few words beside a point, kept inside `within`."""
    width = min(text_width(text, 12) + 14, within.width() - 8)
    area = QRectF(min(at.x() + 10, within.right() - width - 4), max(at.y() - 30, within.top() + 4), width, 22)
    rectangle(painter, area, fill, radius=4)
    write(painter, area, text, 12, ink, CENTRE)
