"""The layout as a finished drawing: title, cost, the floor to scale, a scale bar and a legend."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor.flows import MOST_SHOWN
from cmdesigner.drawing.floor.painter import FloorPainter, Look, paint_mark
from cmdesigner.drawing.palette import HUES, LIGHT, blend, cell_colours
from cmdesigner.drawing.strokes import (
    CENTRE,
    DASHED,
    RIGHT,
    arrow,
    colour,
    pen,
    rectangle,
    round_step,
    text_width,
    write,
)
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.model.figures.savings import saving_text
from cmdesigner.model.records.items import Offset
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import check
from cmdesigner.model.text.formatting import format_cost, format_count, format_length, format_number, format_size

MARGIN = 44
_HEAD, _ROW = 104, 24

_Swatch = Callable[[QPainter, QRectF], object]


class Sheet:
    """Its height follows the floor's shape, and a large plant gets a larger sheet so that names fit."""

    def __init__(self, plant: Plant) -> None:
        self._plant, self._report = plant, check(plant)
        self.width = 1200.0 if len(plant.machines) <= 40 else 1600.0 if len(plant.machines) <= 150 else 2000.0
        box, inner = extent(plant), self.width - 2 * MARGIN
        self._floor = QRectF(MARGIN, _HEAD + 26, inner, min(max(inner * box.width / box.length, 120), 0.68 * inner))
        self._legend = self._flowed(self._entries(), self._floor.bottom() + 84)
        self.height = (self._legend[-1][0].bottom() if self._legend else self._floor.bottom() + 70) + MARGIN - 10

    def paint(self, painter: QPainter) -> None:
        self._heading(painter)
        view = Viewport.fitting(extent(self._plant), self._floor)
        look = Look(smallest_name=5)
        FloorPainter(painter, self._plant, self._report, view, QRectF(0, 0, self.width, self.height), look).paint()
        paint_scale_bar(painter, self._plant, view, QPointF(MARGIN, self._floor.bottom() + 40), self.width / 8)
        for area, text, swatch in self._legend:
            swatch(painter, QRectF(area.left(), area.center().y() - 6, 22, 12))
            write(painter, area.adjusted(28, 0, 0, 0), text, 12, LIGHT.ink)

    def _heading(self, painter: QPainter) -> None:
        plant, report, inner = self._plant, self._report, self.width - 2 * MARGIN
        cost = "" if report.cost is None else f"Handling cost {format_cost(report.cost, plant.units)}"
        title_width = inner - text_width(cost, 20, True) - 30
        write(painter, QRectF(MARGIN, 30, title_width, 36), plant.name, 26, LIGHT.ink, bold=True)
        write(painter, QRectF(MARGIN, 32, inner, 36), cost, 20, LIGHT.ink, RIGHT, bold=True)
        machines = format_count(len(plant.machines), "machine")
        floor = format_size(plant.floor.length, plant.floor.width, plant.units)
        facts = f"{machines} in {format_count(len(plant.cells), 'cell')} · floor {floor}"
        write(painter, QRectF(MARGIN, 66, 0.4 * inner, 22), facts, 14, LIGHT.faint)
        verdict, ink = saving_text(plant), LIGHT.faint
        if report.violations:
            verdict, ink = f"{report.warning} {report.violations[0]}", LIGHT.broken
        write(painter, QRectF(MARGIN + 0.4 * inner, 66, 0.6 * inner, 22), verdict, 14, ink, RIGHT)

    def _entries(self) -> list[tuple[str, _Swatch]]:
        plant = self._plant

        def patch(fill: str, outline: str) -> _Swatch:
            return lambda painter, area: rectangle(painter, area, fill, pen(outline))

        def mark(name: str) -> _Swatch:
            return lambda painter, area: paint_mark(painter, name, area.center(), LIGHT)

        def flow(painter: QPainter, area: QRectF) -> None:
            middle = QPointF(area.width() / 2, 0)
            arrow(painter, area.center() - middle, area.center() + middle, 5, colour(LIGHT.flow, 0.8))

        # Where hues repeat they are no key to the cells, which are named on the floor anyway.
        hues = cell_colours(plant)
        entries = [(cell, patch(LIGHT.machine_fill(hue), hue)) for cell, hue in hues.items() if len(hues) <= len(HUES)]
        if plant.trips:
            which = f"The {MOST_SHOWN} heaviest flows" if len(plant.trips) > MOST_SHOWN else "Flows"
            entries.append((f"{which}; the widest is {format_number(round(max(plant.trips.values()), 1))} trips", flow))
        for blocks, text, share in (("machines", "Column", 0.85), ("cells", "Closed to cells", 0.2)):
            if any(obstacle.blocks == blocks for obstacle in plant.obstacles):
                entries.append((text, patch(blend(LIGHT.faint, LIGHT.floor, share), LIGHT.faint)))
        if plant.docks:
            entries.append(("Dock", mark("dock")))
        if any(machine.size_assumed for machine in plant.machines):
            entries.append(
                ("Size assumed", lambda painter, area: rectangle(painter, area, None, pen(LIGHT.faint, 1, DASHED)))
            )
        for name, field, text in (
            ("pin", "pinned", "Pinned"),
            ("input", "input", "Input"),
            ("output", "output", "Output"),
        ):
            if any(getattr(machine, field) not in (None, Offset()) for machine in plant.machines):
                entries.append((text, mark(name)))
        return entries

    def _flowed(self, entries: list[tuple[str, _Swatch]], top: float) -> list[tuple[QRectF, str, _Swatch]]:
        placed, left = [], float(MARGIN)
        for text, swatch in entries:
            width = min(text_width(text, 12), 400) + 30
            if left + width > self.width - MARGIN:
                left, top = MARGIN, top + _ROW
            placed.append((QRectF(left, top - _ROW / 2, width, _ROW), text, swatch))
            left += width + 20
        return placed


def paint_scale_bar(painter: QPainter, plant: Plant, view: Viewport, at: QPointF, least_width: float) -> None:
    length = round_step(least_width / view.scale)
    part = length * view.scale / 4
    for index in range(4):
        area = QRectF(at.x() + index * part, at.y() + 12, part, 5)
        rectangle(painter, area, LIGHT.page if index % 2 else LIGHT.ink, pen(LIGHT.ink, 0.8))
    for index, text in ((0, "0"), (2, format_number(length / 2)), (4, format_length(length, plant.units))):
        write(painter, QRectF(at.x() + index * part - 60, at.y() - 4, 120, 14), text, 11, LIGHT.faint, CENTRE)
