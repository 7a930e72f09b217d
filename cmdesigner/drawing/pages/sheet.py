"""The layout as a finished drawing: title, cost, the floor to scale, a scale bar and a legend."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor.painter import FloorPainter, Look
from cmdesigner.drawing.pages.legend import Legend, paint_scale_bar
from cmdesigner.drawing.pages.pictures import Picture
from cmdesigner.drawing.pages.text_pages import MARGIN
from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.strokes import RIGHT, text_width, write, write_title
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.model.figures.move_order import worth_tracing
from cmdesigner.model.figures.savings import moves_text, saving_text
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import check
from cmdesigner.model.text.formatting import format_cost, format_count, format_size

_HEAD = 104


class Sheet:
    """Its height follows the floor's shape, and a large plant gets a larger sheet so that names fit."""

    def __init__(self, plant: Plant, move_numbers: bool = False) -> None:
        self._plant, self._report = plant, check(plant)
        self.width = 1200.0 if len(plant.machines) <= 40 else 1600.0 if len(plant.machines) <= 150 else 2000.0
        box, inner = extent(plant), self.width - 2 * MARGIN
        self._floor = QRectF(MARGIN, _HEAD + 26, inner, min(max(inner * box.width / box.length, 120), 0.68 * inner))
        self._look = Look(today=worth_tracing(plant), move_numbers=move_numbers or bool(plant.moving), smallest_name=5)
        self._legend = Legend(plant, self._report, self._look, inner)
        self.height = self._floor.bottom() + 72 + self._legend.height + MARGIN - 10

    @property
    def picture(self) -> Picture:
        return Picture(self.width, self.height, self._paint)

    def _paint(self, painter: QPainter) -> None:
        self._heading(painter)
        view = Viewport.fitting(extent(self._plant), self._floor)
        FloorPainter(
            painter, self._plant, self._report, view, QRectF(0, 0, self.width, self.height), self._look
        ).paint()
        paint_scale_bar(painter, self._plant, view, QPointF(MARGIN, self._floor.bottom() + 40), self.width / 8)
        self._legend.paint(painter, QPointF(MARGIN, self._floor.bottom() + 72))

    def _heading(self, painter: QPainter) -> None:
        plant, report, inner = self._plant, self._report, self.width - 2 * MARGIN
        cost = "" if report.cost is None else f"Handling cost {format_cost(report.cost, plant.units)}"
        title_width = inner - text_width(cost, 20, True) - 30
        write_title(painter, QRectF(MARGIN, 30, title_width, 36), plant.name, LIGHT.ink)
        write(painter, QRectF(MARGIN, 32, inner, 36), cost, 20, LIGHT.ink, RIGHT, bold=True)
        machines = format_count(len(plant.machines), "machine")
        floor = format_size(plant.floor.length, plant.floor.width, plant.units)
        facts = f"{machines} in {format_count(len(plant.cells), 'cell')} · floor {floor}"
        write(painter, QRectF(MARGIN, 66, 0.4 * inner, 22), facts, 14, LIGHT.faint)
        verdict, ink = saving_text(plant), LIGHT.faint
        write(painter, QRectF(MARGIN, 86, inner, 22), moves_text(plant), 14, ink, RIGHT)
        if report.violations:
            verdict, ink = f"{report.warning} {report.violations[0]}", LIGHT.broken
        write(painter, QRectF(MARGIN + 0.4 * inner, 66, 0.6 * inner, 22), verdict, 14, ink, RIGHT)
