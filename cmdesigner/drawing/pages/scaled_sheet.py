"""The layout as a drawing to build from: at a stated scale, in a frame with a title block, and with dimensions."""

import datetime
import functools

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from cmdesigner.drawing.floor.painter import FloorPainter, Look
from cmdesigner.drawing.pages.legend import Legend, paint_scale_bar
from cmdesigner.drawing.pages.pictures import Picture
from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.paper import BAND, BORDER, UNITS_PER_MM, Plot
from cmdesigner.drawing.strokes import CENTRE, arrow, pen, rectangle, wrapped, write
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.model.figures.move_order import FEW_MOVES
from cmdesigner.model.figures.savings import moves
from cmdesigner.model.figures.setting_out import COORDINATES
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import Report, check
from cmdesigner.model.text.formatting import format_count, format_size

_WIDEST_BLOCK, _PADDING, _NOTE = 520, 8, 9


def scaled_sheet(plant: Plant, plot: Plot, details_follow: bool = False) -> Picture:
    """With every move dimensioned, unless they are too many to read and `details_follow`."""
    count, report = len(moves(plant)), check(plant)
    set_out = count > 0 and not (details_follow and count > FEW_MOVES)
    title = f"Layout, with {format_count(count, 'machine')} to set out" if count else "Layout"
    title += ": see the next pages" * (count > 0 and not set_out)
    size = plot.size_for(plant, extent(plant))
    assert size
    page = QRectF(0, 0, size[0] * UNITS_PER_MM, size[1] * UNITS_PER_MM)
    look = Look(flows=False, traffic=False, move_numbers=True, set_out=set_out, smallest_name=4, largest_name=11)
    paint = functools.partial(_paint, plant, report, plot, title, look, page)
    return Picture(page.width(), page.height(), paint, true_size=True)


def _paint(plant: Plant, report: Report, plot: Plot, title: str, look: Look, page: QRectF, painter: QPainter) -> None:
    border, height = BORDER * UNITS_PER_MM, BAND * UNITS_PER_MM
    frame = page.adjusted(border, border, -border, -border)
    band = QRectF(frame.left(), frame.bottom() - height, frame.width(), height)
    block = band.adjusted(band.width() - min(_WIDEST_BLOCK, 0.42 * band.width()), 0, 0, 0)
    scale = plot.millimetres_per_unit(plant) * UNITS_PER_MM
    view = Viewport.centring(extent(plant), frame.adjusted(0, 0, 0, -height), scale)
    painter.save()
    painter.setClipRect(frame.adjusted(0, 0, 0, -height))
    FloorPainter(painter, plant, report, view, page, look).paint()
    _paint_origin(painter, view.point(0, 0))
    painter.restore()
    rectangle(painter, band, None, pen(LIGHT.ink))
    rectangle(painter, frame, None, pen(LIGHT.ink, 2))
    key = band.adjusted(_PADDING, _PADDING / 2, -block.width() - _PADDING, -_PADDING / 2)
    Legend(plant, report, look, key.width(), _NOTE, cells=False).paint(painter, key.topLeft())
    _paint_notes(painter, plant, look, key.adjusted(0, 0, 0, -27))
    paint_scale_bar(painter, plant, view, key.bottomLeft() + QPointF(4, -19), min(key.width() / 4, 160))
    _paint_title_block(painter, plant, report, plot, title, block)


def _paint_origin(painter: QPainter, origin: QPointF) -> None:
    corner = origin + QPointF(-8, 8)
    for name, way in (("x", QPointF(1, 0)), ("y", QPointF(0, -1))):
        arrow(painter, corner, corner + way * 36, 1, QColor(LIGHT.ink))
        at = corner + way * 43
        write(painter, QRectF(at.x() - 6, at.y() - 7, 12, 12), name, 10, LIGHT.ink, CENTRE)
    write(painter, QRectF(corner.x() - 20, corner.y() + 1, 24, 12), "0, 0", _NOTE, LIGHT.ink, CENTRE)


def _paint_notes(painter: QPainter, plant: Plant, look: Look, area: QRectF) -> None:
    """At the foot of `area`."""
    measured = f" Dimensions are in {plant.units.length}, from the face of a wall or column to the machine's edge."
    notes = f"{' '.join(COORDINATES)}{measured * look.set_out} Print at actual size."
    for number, line in enumerate(reversed(wrapped(notes, area.width(), _NOTE)), 1):
        write(painter, QRectF(area.left(), area.bottom() - 12 * number, area.width(), 12), line, _NOTE, LIGHT.faint)


def _paint_title_block(painter: QPainter, plant: Plant, report: Report, plot: Plot, title: str, block: QRectF) -> None:
    rows = [
        [("Plant", plant.name)],
        [("Drawing", report.warning or title)],
        [("Scale", str(plot)), ("Floor", format_size(plant.floor.length, plant.floor.width, plant.units))],
        [("Date", datetime.date.today().isoformat()), ("Drawn by", ""), ("Checked by", "")],
    ]
    height = block.height() / len(rows)
    for row, fields in enumerate(rows):
        width = block.width() / len(fields)
        for column, (label, text) in enumerate(fields):
            field = QRectF(block.left() + column * width, block.top() + row * height, width, height)
            rectangle(painter, field, None, pen(LIGHT.ink))
            write(painter, field.adjusted(6, 2, -6, 12 - height), label, 8, LIGHT.faint)
            ink, bold = LIGHT.broken if text == report.warning else LIGHT.ink, label in ("Plant", "Scale")
            write(painter, field.adjusted(6, 12, -6, -2), text, 15 if bold else 13, ink, bold=bold)
