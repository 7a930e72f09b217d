"""A report for a manager: today beside the proposal, the saving, the heaviest flows, and what must move."""

import functools
from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor import FloorPainter, Look
from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.pictures import Picture
from cmdesigner.drawing.sheet import MARGIN, Sheet, paint_scale_bar
from cmdesigner.drawing.strokes import LEFT, RIGHT, pen, rectangle, write
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.model.analysis import Analysis
from cmdesigner.model.errors import GeometryError
from cmdesigner.model.geometry import Box
from cmdesigner.model.plant import Plant
from cmdesigner.model.report import check
from cmdesigner.model.result_tables import Table, analysis_of_today, by_pair, format_entry, moves_table
from cmdesigner.model.savings import moves_text, saving_text
from cmdesigner.model.summary import summary_table
from cmdesigner.model.units import format_cost

_WIDTH, _HEIGHT, _ROW = 1188, 840, 24
_INNER = _WIDTH - 2 * MARGIN
_ROWS_ON_A_PAGE, _HEAVIEST = 28, 20


def report_pages(plant: Plant) -> list[Picture]:
    if not plant.layout or check(plant).cost is None:
        raise GeometryError("A report needs a layout that places every machine. Optimise first.")
    analysis, today, sheet = Analysis(plant, plant.layout), analysis_of_today(plant), Sheet(plant)
    flows = by_pair(analysis, today)
    pages = [Picture(_WIDTH, _HEIGHT, functools.partial(_overview, analysis, today))]
    pages.append(Picture(sheet.width, sheet.height, sheet.paint))
    pages += _table_pages(plant, "The flows that cost the most", flows._replace(rows=flows.rows[:_HEAVIEST]))
    return [*pages, *_table_pages(plant, f"What must move: {moves_text(plant)}", moves_table(plant))]


def _overview(analysis: Analysis, today: Analysis | None, painter: QPainter) -> None:
    plant = analysis.plant
    warning = check(plant).warning
    write(painter, QRectF(MARGIN, 30, _INNER, 36), f"{plant.name}: layout proposal", 26, LIGHT.ink, bold=True)
    headline = f"Handling cost {format_cost(analysis.cost, plant.units)}"
    lines = filter(None, (warning, headline, saving_text(plant), moves_text(plant)))
    write(painter, QRectF(MARGIN, 70, _INNER, 26), " · ".join(lines), 16, LIGHT.broken if warning else LIGHT.ink)
    shown = [("Today", plant.with_layout(plant.baseline))] if plant.baseline else []
    shown.append(("Proposal", plant))
    both, width = Box.enclosing(extent(each) for _, each in shown), _INNER / len(shown)
    for index, (title, each) in enumerate(shown):
        area = QRectF(MARGIN + index * width, 160, width, 330).adjusted(26, 0, -26, 0)
        view = Viewport.fitting(both, area)
        write(painter, QRectF(view.rect(both).left(), 116, 200, 24), title, 16, LIGHT.faint, bold=True)
        FloorPainter(painter, each, check(each), view, QRectF(0, 0, _WIDTH, _HEIGHT), Look(smallest_name=4)).paint()
    paint_scale_bar(painter, plant, view, QPointF(view.rect(both).left(), 506), 70)
    summary = summary_table(analysis, today)
    brief = Table(summary.columns[:-1], [row[:-1] for row in summary.rows[:9]])
    _paint_table(painter, plant, brief, QRectF(_WIDTH / 2 - 330, 560, 660, 0))


def _table_pages(plant: Plant, title: str, table: Table) -> Iterator[Picture]:
    def paint(first: int, painter: QPainter) -> None:
        write(painter, QRectF(MARGIN, 30, _INNER, 36), title + " (continued)" * bool(first), 22, LIGHT.ink, bold=True)
        part = table._replace(rows=table.rows[first : first + _ROWS_ON_A_PAGE])
        _paint_table(painter, plant, part, QRectF(MARGIN, 86, _INNER, 0))

    for first in range(0, len(table.rows), _ROWS_ON_A_PAGE):
        yield Picture(_WIDTH, _HEIGHT, functools.partial(paint, first))


def _paint_table(painter: QPainter, plant: Plant, table: Table, area: QRectF) -> None:
    shares = [1.6 if column.measure == "text" else 1 for column in table.columns]
    rectangle(painter, QRectF(area.left(), area.top(), area.width(), _ROW), LIGHT.grid)
    for number, row in enumerate([[column.name for column in table.columns], *table.rows]):
        left, top = area.left(), area.top() + number * _ROW
        for column, share, entry in zip(table.columns, shares, row, strict=True):
            width = area.width() * share / sum(shares)
            text, align = format_entry(entry, column.measure, plant.units), LEFT if column.measure == "text" else RIGHT
            write(painter, QRectF(left + 8, top, width - 16, _ROW), text, 13, LIGHT.ink, align, bold=not number)
            left += width
        painter.setPen(pen(LIGHT.grid))
        painter.drawLine(QLineF(area.left(), top + _ROW, area.right(), top + _ROW))
