"""The main-effects plot of a Taguchi design: a pane for each factor, on one scale."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from cmdesigner.drawing.palette import LIGHT, Scheme
from cmdesigner.drawing.strokes import CENTRE, DASHED, RIGHT, pen, rectangle, write
from cmdesigner.model.figures.taguchi import Tuning, title_of


def paint_main_effects(painter: QPainter, area: QRectF, tuning: Tuning, scheme: Scheme = LIGHT) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    effects = tuning.main_effects
    values = [value for of_factor in effects.values() for value in of_factor.values()]
    low, high, mean = min(values), max(values), sum(values) / len(values)
    plot, spread = area.adjusted(70, 40, -10, -48), (high - low) or 1

    def height_of(value: float) -> float:
        return plot.bottom() - plot.height() * (0.1 + 0.8 * (value - low) / spread)

    title = "Mean signal-to-noise ratio (dB). Higher is better."
    write(painter, QRectF(plot.left(), area.top() + 8, plot.width(), 24), title, 14, scheme.ink, bold=True)
    for value in {low, mean, high}:
        write(painter, QRectF(area.left(), height_of(value) - 8, 62, 16), f"{value:.3f}", 11, scheme.faint, RIGHT)
    for index, (name, of_factor) in enumerate(effects.items()):
        pane = QRectF(plot.left() + index * plot.width() / 3, plot.top(), plot.width() / 3 - 10, plot.height())
        rectangle(painter, pane, scheme.floor, pen(scheme.grid))
        painter.setPen(pen(scheme.faint, 1, DASHED))
        painter.drawLine(QLineF(pane.left(), height_of(mean), pane.right(), height_of(mean)))
        points = [
            QPointF(pane.left() + pane.width() * (i + 0.5) / 3, height_of(v)) for i, v in enumerate(of_factor.values())
        ]
        painter.setPen(pen(scheme.accent, 2))
        painter.drawPolyline(QPolygonF(points))
        for level, point in zip(of_factor, points, strict=True):
            painter.setPen(pen(scheme.accent, 2))
            painter.setBrush(QColor(scheme.accent if level == tuning.best[name] else scheme.page))
            painter.drawEllipse(point, 4.5, 4.5)
            write(painter, QRectF(point.x() - 30, pane.bottom() + 4, 60, 16), f"{level:g}", 11, scheme.faint, CENTRE)
        write(
            painter, QRectF(pane.left(), pane.bottom() + 22, pane.width(), 18), title_of(name), 12, scheme.ink, CENTRE
        )
