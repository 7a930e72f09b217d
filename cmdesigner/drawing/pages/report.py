"""A report for a manager: today beside the proposal, the saving, the heaviest flows, and what must move."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor.painter import FloorPainter, Look
from cmdesigner.drawing.pages.legend import paint_scale_bar
from cmdesigner.drawing.pages.pictures import Picture
from cmdesigner.drawing.pages.sheet import MARGIN, Sheet
from cmdesigner.drawing.palette import LIGHT, blend
from cmdesigner.drawing.strokes import LEFT, RIGHT, pen, rectangle, text_width, write
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.model.figures.analysis import Analysis
from cmdesigner.model.figures.result_tables import (
    Column,
    Entry,
    Table,
    analysis_of_today,
    busiest_stretches,
    by_pair,
    format_entry,
    moves_table,
)
from cmdesigner.model.figures.savings import moves, moves_text, saving, saving_text
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import check
from cmdesigner.model.text.formatting import format_cost, format_count, format_length, format_share, format_size

_WIDTH, _HEIGHT, _ROW, _GAP = 1188, 840, 23, 16
_INNER = _WIDTH - 2 * MARGIN
_ROWS_ON_A_PAGE, _HEAVIEST = 30, 25
_TINT, _TODAY = blend(LIGHT.accent, LIGHT.page, 0.07), blend(LIGHT.faint, LIGHT.page, 0.45)


class _Page(NamedTuple):
    title: str
    paint: Callable[[QPainter], object]


class _Tile(NamedTuple):
    label: str
    figure: str
    note: str
    ink: str = LIGHT.ink


def report_pages(plant: Plant) -> list[Picture]:
    if not plant.layout or check(plant).cost is None:
        raise GeometryError(
            "A report needs a layout that places every machine and gives every flow a way. Optimise first."
        )
    analysis, today, sheet = Analysis(plant, plant.layout), analysis_of_today(plant), Sheet(plant)
    flows = by_pair(analysis, today)
    pages = [
        _Page(f"{plant.name}: layout proposal", functools.partial(_overview, analysis, today)),
        *_table_pages(plant, "The flows that cost the most", flows._replace(rows=flows.rows[:_HEAVIEST]), "Cost"),
        *_table_pages(plant, "The busiest stretches of aisle", busiest_stretches(analysis), "Trips"),
        *_table_pages(plant, moves_text(plant), moves_table(plant), "Distance"),
    ]
    # The drawing is the second page, and has its own heading.
    numbers = [1, *range(3, len(pages) + 2)]
    first, *rest = (
        Picture(_WIDTH, _HEIGHT, functools.partial(_paint_page, page, f"{plant.name} · {number} / {len(pages) + 1}"))
        for number, page in zip(numbers, pages, strict=True)
    )
    return [first, Picture(sheet.width, sheet.height, sheet.paint), *rest]


def _paint_page(page: _Page, foot: str, painter: QPainter) -> None:
    write(painter, QRectF(MARGIN, 28, _INNER, 36), page.title, 26, LIGHT.ink, bold=True)
    page.paint(painter)
    write(painter, QRectF(MARGIN, _HEIGHT - 38, _INNER, 16), foot, 11, LIGHT.faint, RIGHT)


def _overview(analysis: Analysis, today: Analysis | None, painter: QPainter) -> None:
    plant = analysis.plant
    warning = check(plant).warning
    floor = format_size(plant.floor.length, plant.floor.width, plant.units)
    facts = f"{format_count(len(plant.machines), 'machine')} in {format_count(len(plant.cells), 'cell')}"
    line = " · ".join(filter(None, (warning, facts, f"floor {floor}", "" if today else saving_text(plant))))
    write(painter, QRectF(MARGIN, 64, _INNER, 22), line, 14, LIGHT.broken if warning else LIGHT.faint)
    tiles = list(_tiles(analysis, today))
    width = (_INNER + _GAP) / len(tiles)
    for index, tile in enumerate(tiles):
        _paint_tile(painter, tile, QRectF(MARGIN + index * width, 98, width - _GAP, 92))
    _paint_floors(painter, plant, QRectF(MARGIN, 206, _INNER, 440))
    _paint_costs(painter, analysis, today, QRectF(MARGIN, 664, _INNER, 132))


def _tiles(analysis: Analysis, today: Analysis | None) -> Iterator[_Tile]:
    plant, units = analysis.plant, analysis.plant.units

    def travel(each: Analysis) -> str:
        return format_length(round(each.travel), units)

    if saved := saving(plant):
        label, ink = ("Saving", LIGHT.good) if saved.amount >= 0 else ("Extra cost", LIGHT.ink)
        share = f"{format_share(abs(saved.share))} of today's handling cost" if saved.share else ""
        yield _Tile(label, format_cost(abs(saved.amount), units), share, ink)
    before = f"today {format_cost(today.cost, units)}" if today else "trips × rate × distance"
    yield _Tile("Handling cost", format_cost(analysis.cost, units), before)
    yield _Tile("Distance travelled", travel(analysis), f"today {travel(today)}" if today else "all trips, end to end")
    if plant.baseline:
        yield _Tile("Machines to move", f"{len(moves(plant)):,}", f"of {len(plant.machines):,}")


def _paint_tile(painter: QPainter, tile: _Tile, area: QRectF) -> None:
    rectangle(painter, area, _TINT, radius=6)
    left, top, width = area.left() + _GAP, area.top(), area.width() - 2 * _GAP
    size = int(min(26, width / text_width(tile.figure, 1, True)))
    write(painter, QRectF(left, top + 9, width, 20), tile.label, 13, LIGHT.faint)
    write(painter, QRectF(left, top + 30, width, 32), tile.figure, size, tile.ink, bold=True)
    write(painter, QRectF(left, top + 63, width, 20), tile.note, 13, LIGHT.faint)


def _paint_floors(painter: QPainter, plant: Plant, area: QRectF) -> None:
    """At one scale, and one above the other if the hall is long."""
    shown = [*([("Today", plant.showing(plant.baseline))] if plant.baseline else []), ("Proposal", plant)]
    both, page = Box.enclosing(extent(each) for _, each in shown), QRectF(0, 0, _WIDTH, _HEIGHT)
    stacked = both.length > 3.5 * both.width
    width, height = area.width() / (1 if stacked else len(shown)), (area.height() - 24) / (len(shown) if stacked else 1)
    for index, (title, each) in enumerate(shown):
        frame = QRectF(
            area.left() + index * width * (not stacked), area.top() + index * height * stacked, width, height
        )
        view = Viewport.fitting(both, frame.adjusted(28, 42, -28, -20))
        drawn = view.rect(both)
        write(painter, QRectF(drawn.left(), drawn.top() - 44, 200, 24), title, 16, LIGHT.ink, bold=True)
        FloorPainter(painter, each, check(each), view, page, Look(smallest_name=4)).paint()
    paint_scale_bar(painter, plant, view, QPointF(drawn.left(), drawn.bottom() + 22), 70)


def _paint_costs(painter: QPainter, analysis: Analysis, today: Analysis | None, area: QRectF) -> None:
    """Where the handling cost arises, as bars."""
    names = ["Within cells", "Between cells", *(["To and from docks"] if analysis.plant.docks else [])]
    layouts = [*([("today", today, _TODAY)] if today else []), ("proposal", analysis, LIGHT.accent)]
    costs = [(each.within_cells, each.between_cells, each.at_docks) for _, each, _ in layouts]
    scale, left = (area.width() - 400) / (max(map(max, costs)) or 1), area.left() + 160
    for row, name in enumerate(names):
        top = area.top() + 44 * row
        write(painter, QRectF(area.left(), top, 150, 17 * len(layouts)), name, 14, LIGHT.ink)
        for index, (which, _, fill) in enumerate(layouts):
            bar = QRectF(left, top + 17 * index, max(scale * costs[index][row], 1), 15)
            rectangle(painter, bar, fill)
            text = format_cost(costs[index][row], analysis.plant.units) + f" {which}" * bool(today)
            write(painter, QRectF(bar.right() + 8, bar.top(), 232, 15), text, 12, LIGHT.faint)


def _table_pages(plant: Plant, title: str, table: Table, barred: str) -> Iterator[_Page]:
    """The figures of the column called `barred` are shown as bars too."""
    column = [each.name for each in table.columns].index(barred)
    sizes = [0 if isinstance(size := row[column], str) else size or 0 for row in table.rows]
    largest = max(sizes, default=0) or 1

    def paint(first: int, painter: QPainter) -> None:
        rectangle(painter, QRectF(MARGIN, 80, _INNER, _ROW), _TINT)
        _paint_row(painter, table.columns, [each.name for each in table.columns], 80, bold=True)
        for number, row in enumerate(table.rows[first : first + _ROWS_ON_A_PAGE]):
            top, cell = 80 + (number + 1) * _ROW, _cells(table.columns)[column]
            bar = QRectF(cell.left(), top + 4, cell.width() * sizes[first + number] / largest, _ROW - 8)
            rectangle(painter, bar, blend(LIGHT.accent, LIGHT.page, 0.25))
            texts = [_shown(entry, each, plant.units) for each, entry in zip(table.columns, row, strict=True)]
            _paint_row(painter, table.columns, texts, top)

    for first in range(0, len(table.rows), _ROWS_ON_A_PAGE):
        yield _Page(title + " (continued)" * bool(first), functools.partial(paint, first))


def _shown(entry: Entry, column: Column, units: Units) -> str:
    """Lengths have two decimals each, so that they line up."""
    if column.measure == "length" and isinstance(entry, int | float):
        return f"{entry:,.{0 if units.length == 'mm' else 2}f} {units.length or ''}".rstrip()
    return format_entry(entry, column.measure, units)


def _cells(columns: Sequence[Column]) -> list[QRectF]:
    shares = [{"text": 1.7, "cost": 1.5}.get(column.measure, 1) for column in columns]
    unit = _INNER / sum(shares)
    return [QRectF(MARGIN + unit * sum(shares[:index]), 0, unit * share, _ROW) for index, share in enumerate(shares)]


def _paint_row(painter: QPainter, columns: Sequence[Column], texts: list[str], top: float, bold: bool = False) -> None:
    for column, cell, text in zip(columns, _cells(columns), texts, strict=True):
        align = LEFT if column.measure == "text" else RIGHT
        write(painter, cell.adjusted(8, top, -8, top), text, 13, LIGHT.ink, align, bold)
    painter.setPen(pen(LIGHT.grid))
    painter.drawLine(QLineF(MARGIN, top + _ROW, MARGIN + _INNER, top + _ROW))
