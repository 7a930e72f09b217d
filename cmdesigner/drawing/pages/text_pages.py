"""Pages of A4 with tables and text, which run on from one page to the next."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.pages.pictures import Picture
from cmdesigner.drawing.palette import LIGHT, blend
from cmdesigner.drawing.strokes import LEFT, RIGHT, pen, rectangle, text_width, wrapped, write
from cmdesigner.model.figures.result_tables import Column, Entry, Table, format_entry
from cmdesigner.model.figures.setting_out import length_text
from cmdesigner.model.records.items import Units

WIDTH, HEIGHT, MARGIN = 1188, 840, 44
INNER = WIDTH - 2 * MARGIN
TINT = blend(LIGHT.accent, LIGHT.page, 0.07)
_TOP, _BOTTOM, _ROW, _TITLE, _BETWEEN = 32, HEIGHT - 48, 23, 42, 26
_SIZE, _PADDING, _WIDEST_COLUMN, _LABELS = 13, 8, 380, 130
# A table is spread over the page, but its columns no more than this.
_MOST_SPREAD = 2.5
_MOST_LINES = 3
# A section begins on a new page unless this many of its rows fit.
_ROWS_TOGETHER = 12

# Paints itself below the given height.
Row = Callable[[QPainter, float], object]


class Section(NamedTuple):
    """`head` is repeated on each page."""

    title: str
    head: Sequence[Row]
    rows: Sequence[Row]


def text_pages(sections: Iterable[Section]) -> list[Picture]:
    pages: list[list[tuple[Row, float]]] = []
    top = float(_BOTTOM)
    for title, head, rows in sections:
        done = 0
        while done < len(rows):
            if top + _TITLE + _ROW * (len(head) + min(len(rows) - done, _ROWS_TOGETHER)) > _BOTTOM:
                pages.append([])
                top = _TOP
            pages[-1].append((functools.partial(paint_title, title + " (continued)" * bool(done)), top))
            count = min(int((_BOTTOM - top - _TITLE) / _ROW) - len(head), len(rows) - done)
            here = [*head, *rows[done : done + count]]
            pages[-1] += [(row, top + _TITLE + _ROW * number) for number, row in enumerate(here)]
            top, done = top + _TITLE + _ROW * len(here) + _BETWEEN, done + count
    return [Picture(WIDTH, HEIGHT, functools.partial(_paint_rows, page)) for page in pages]


def with_foot(page: Picture, left: str, right: str) -> Picture:
    def paint(painter: QPainter) -> None:
        page.paint(painter)
        write(painter, QRectF(MARGIN, HEIGHT - 38, 0.8 * INNER, 16), left, 11, LIGHT.faint)
        write(painter, QRectF(MARGIN, HEIGHT - 38, INNER, 16), right, 11, LIGHT.faint, RIGHT)

    return page._replace(paint=paint)


def table_section(title: str, table: Table, units: Units, barred: str = "", note: str = "") -> Section:
    """The figures of the column called `barred` are shown as bars too. An empty column is left out."""
    used = [index for index in range(len(table.columns)) if any(row[index] is not None for row in table.rows)]
    columns = [table.columns[index] for index in used]
    texts = [[_shown(row[index], table.columns[index], units) for index in used] for row in table.rows]
    cells = _cells(columns, texts)
    bars: list[QRectF | None] = [None] * len(texts)
    for index, cell in zip(used, cells, strict=True):
        if table.columns[index].name == barred:
            sizes = [0 if isinstance(size := row[index], str) else size or 0 for row in table.rows]
            bars = [QRectF(cell.left(), 4, cell.width() * size / (max(sizes) or 1), _ROW - 8) for size in sizes]

    def paint(
        line: Sequence[str], bar: QRectF | None, is_head: bool, is_first: bool, painter: QPainter, top: float
    ) -> None:
        if is_head:
            rectangle(painter, QRectF(MARGIN, top, cells[-1].right() - MARGIN, _ROW), TINT)
        elif is_first:
            painter.setPen(pen(LIGHT.grid))
            painter.drawLine(QLineF(MARGIN, top, cells[-1].right(), top))
            if bar:
                rectangle(painter, bar.translated(0, top), blend(LIGHT.accent, LIGHT.page, 0.25))
        for column, cell, text in zip(columns, cells, line, strict=True):
            align = LEFT if column.measure == "text" else RIGHT
            write(painter, cell.adjusted(_PADDING, top, -_PADDING, top), text, _SIZE, LIGHT.ink, align, is_head)

    notes = [functools.partial(_paint_line, "", line, 0, LIGHT.faint) for line in wrapped(note, INNER, _SIZE)]
    head = functools.partial(paint, [column.name for column in columns], None, True, True)
    rows = [
        functools.partial(paint, line, bar, False, not number)
        for row, bar in zip(texts, bars, strict=True)
        for number, line in enumerate(_lines(row, cells))
    ]
    return Section(title, [*notes, head], rows)


def list_section(title: str, entries: Sequence[tuple[str, str]]) -> Section:
    """Texts, each beside its label."""
    indent = _LABELS if any(label for label, _ in entries) else 0
    rows = [
        functools.partial(_paint_line, "" if number else label, line, indent, LIGHT.ink)
        for label, text in entries
        for number, line in enumerate(wrapped(text, INNER - indent, _SIZE))
    ]
    return Section(title, [], rows)


def _shown(entry: Entry, column: Column, units: Units) -> str:
    if column.measure == "length" and isinstance(entry, int | float):
        return length_text(entry, units)
    return format_entry(entry, column.measure, units)


def _cells(columns: Sequence[Column], texts: Sequence[Sequence[str]]) -> list[QRectF]:
    """Where the page is too narrow, texts get less room, and never numbers."""
    widths = [
        min(max(text_width(column.name, _SIZE, True), *(text_width(text, _SIZE) for text in own)), _WIDEST_COLUMN)
        + 2 * _PADDING
        for column, *own in zip(columns, *texts, strict=True)
    ]
    gives = [
        width * (column.measure == "text" or sum(widths) < INNER) for column, width in zip(columns, widths, strict=True)
    ]
    change = min(max((INNER - sum(widths)) / (sum(gives) or 1), -0.8), _MOST_SPREAD - 1)
    widths = [width + change * give for width, give in zip(widths, gives, strict=True)]
    return [QRectF(MARGIN + sum(widths[:index]), 0, width, _ROW) for index, width in enumerate(widths)]


def _lines(row: Sequence[str], cells: Sequence[QRectF]) -> Iterator[tuple[str, ...]]:
    """What is too long even for the last line is cut short there."""
    texts = (wrapped(text, cell.width() - 2 * _PADDING + 0.5, _SIZE) for text, cell in zip(row, cells, strict=True))
    kept = (
        [*lines[: _MOST_LINES - 1], " ".join(lines[_MOST_LINES - 1 :])] if lines[_MOST_LINES:] else lines
        for lines in texts
    )
    return itertools.zip_longest(*kept, fillvalue="")


def _paint_rows(rows: list[tuple[Row, float]], painter: QPainter) -> None:
    for paint, top in rows:
        paint(painter, top)


def paint_title(title: str, painter: QPainter, top: float) -> None:
    write(painter, QRectF(MARGIN, top, INNER, 32), title, 22, LIGHT.ink, bold=True)


def _paint_line(label: str, text: str, indent: float, ink: str, painter: QPainter, top: float) -> None:
    write(painter, QRectF(MARGIN, top, indent, _ROW), label, _SIZE, ink, bold=True)
    write(painter, QRectF(MARGIN + indent, top, INNER - indent, _ROW), text, _SIZE, ink)
