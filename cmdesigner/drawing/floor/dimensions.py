"""Dimension lines, from walls and columns to the machines that move."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cmdesigner.drawing.labels import clearest
from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.strokes import CENTRE, arrow, colour, nearest_in, pen, text_width, write, write_upright
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.setting_out import Dimension, length_decimals
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import machine_boxes, obstacle_box

_TICK = QPointF(2.5, -2.5)


def paint_dimensions(
    painter: QPainter,
    plant: Plant,
    view: Viewport,
    area: QRectF,
    lines: Sequence[Dimension],
    taken: list[QRectF],
    size: int = 9,
) -> None:
    """The numbers keep off each other, columns and what is `taken`, and off machines where they can.

    A line from beyond `area` ends in an arrow that points there.
    """
    starts = {each: nearest_in(area, view.point(*each.start)) for each in lines}
    for each, start in starts.items():
        end, is_whole = view.point(*each.end), start == view.point(*each.start)
        painter.setPen(pen(LIGHT.ink, 0.6, Qt.PenStyle.DotLine))
        painter.drawLine(QLineF(view.point(*each.face), view.point(*each.start)))
        painter.setPen(pen(LIGHT.ink, 0.6))
        painter.drawLine(QLineF(start, end))
        painter.setPen(pen(LIGHT.ink, 1.2))
        for point in (start, end) if is_whole else (end,):
            painter.drawLine(QLineF(point - _TICK, point + _TICK))
        if not is_whole:
            arrow(painter, end, start, 0.6, colour(LIGHT.ink))
    machines = [view.rect(box) for box in machine_boxes(plant, layout_of(plant)).values()]
    taken = taken + [view.rect(obstacle_box(each)) for each in plant.obstacles if each.blocks == "machines"]
    for each in sorted(lines, key=lambda each: each.length):
        text = f"{each.length:.{length_decimals(plant.units)}f}"
        spots = _spots(starts[each], view.point(*each.end), each.axis, text_width(text, size) + 2, size)
        taken.append(spot := clearest(list(spots), machines, taken))
        painter.fillRect(spot, colour(LIGHT.page, 0.85))
        if each.axis:
            write_upright(painter, spot, text, size, LIGHT.ink)
        else:
            write(painter, spot, text, size, LIGHT.ink, CENTRE)


def _spots(start: QPointF, end: QPointF, axis: int, width: float, size: int) -> Iterator[QRectF]:
    """Beside the line, the nearer its middle the sooner. Beyond its ends too, if it is shorter than the number."""
    length = (end - start).manhattanLength()
    along = (end - start) / length if length > 1e-6 else QPointF(1 - axis, axis)
    places = [length * share for share in (0.5, 0.65, 0.35, 0.8, 0.2)]
    if length < width + 6:
        places = [length / 2, -width / 2 - 3, length + width / 2 + 3]
    for place in places:
        for side in (-1, 1):
            middle = start + along * place + QPointF(axis, 1 - axis) * (side * (size / 2 + 1.5))
            wide, high = (size, width) if axis else (width, size)
            yield QRectF(middle.x() - wide / 2, middle.y() - high / 2, wide, high)
