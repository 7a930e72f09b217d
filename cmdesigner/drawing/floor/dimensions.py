"""Dimension lines, from walls and columns to the machines that move."""

from collections.abc import Collection, Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cmdesigner.drawing.palette import Scheme
from cmdesigner.drawing.strokes import CENTRE, colour, pen, text_width, write, write_upright
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.setting_out import dimensions, length_decimals
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import machine_boxes

_SIZE, _TICK = 9, QPointF(2.5, -2.5)
# A number that covers another is this much worse than one that covers as much of a machine.
_ON_A_NUMBER = 20


def paint_dimensions(
    painter: QPainter, plant: Plant, view: Viewport, scheme: Scheme, machines: Collection[str], taken: list[QRectF]
) -> None:
    """The numbers keep off each other and what is `taken`, and off machines where they can."""
    lines = [each for name, pair in dimensions(plant).items() if name in machines for each in pair]
    for each in lines:
        start, end = view.point(*each.start), view.point(*each.end)
        painter.setPen(pen(scheme.ink, 0.6, Qt.PenStyle.DotLine))
        painter.drawLine(QLineF(view.point(*each.face), start))
        painter.setPen(pen(scheme.ink, 0.6))
        painter.drawLine(QLineF(start, end))
        painter.setPen(pen(scheme.ink, 1.2))
        for point in (start, end):
            painter.drawLine(QLineF(point - _TICK, point + _TICK))
    covered = [(view.rect(box), 1) for box in machine_boxes(plant, layout_of(plant)).values()]
    covered += [(area, _ON_A_NUMBER) for area in taken]
    for each in sorted(lines, key=lambda each: each.length):
        text = f"{each.length:.{length_decimals(plant.units)}f}"
        spots = list(_spots(view.point(*each.start), view.point(*each.end), each.axis, text_width(text, _SIZE) + 2))
        reach = QRectF(spots[0])
        for spot in spots:
            reach |= spot
        near = [(area, weight) for area, weight in covered if area.intersects(reach)]
        area = min(spots, key=lambda spot: sum(weight * _area(spot & other) for other, weight in near))
        covered.append((area, _ON_A_NUMBER))
        painter.fillRect(area, colour(scheme.page, 0.85))
        if each.axis:
            write_upright(painter, area, text, _SIZE, scheme.ink)
        else:
            write(painter, area, text, _SIZE, scheme.ink, CENTRE)


def _spots(start: QPointF, end: QPointF, axis: int, width: float) -> Iterator[QRectF]:
    """Beside the line, the nearer its middle the sooner. Beyond its ends too, if it is shorter than the number."""
    length = (end - start).manhattanLength()
    along = (end - start) / length if length > 1e-6 else QPointF(1 - axis, axis)
    places = [length * share for share in (0.5, 0.65, 0.35, 0.8, 0.2)]
    if length < width + 6:
        places = [length / 2, -width / 2 - 3, length + width / 2 + 3]
    for place in places:
        for side in (-1, 1):
            middle = start + along * place + QPointF(axis, 1 - axis) * (side * (_SIZE / 2 + 1.5))
            wide, high = (_SIZE, width) if axis else (width, _SIZE)
            yield QRectF(middle.x() - wide / 2, middle.y() - high / 2, wide, high)


def _area(rect: QRectF) -> float:
    return rect.width() * rect.height()
