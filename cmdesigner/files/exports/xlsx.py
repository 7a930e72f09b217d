"""Rows of values as an Excel workbook. Text stays text, whatever it looks like."""

import io
import math
import struct
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from cmdesigner.model.records.input_error import InputError

Value = str | float | None
Rows = Sequence[Sequence[Value]]

# Excel's own limits. XlsxWriter drops what passes them without a word.
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELL_CHARACTERS = 32_767

_ROWS_MEASURED = 200
_WIDEST_COLUMN = 100
_COLUMNS_IN_VIEW = 10


class Note(str):
    """A line of text above a sheet's header, alone in its row."""


class Alert(Note):
    """A note in red, which says that a rule is broken."""


class Rounded(float):
    """A number that is stored in full and shown to two decimals."""


class Share(float):
    """A fraction that is shown as a percentage."""


class Title(Note):
    """The first line of a cover."""


class Heading(str):
    """A heading within a cover."""


class Headline(str):
    """What a cover leads with."""


class Cover(NamedTuple):
    """The sheet that a workbook opens on: `rows` with a PNG beside them, and `below` under both."""

    name: str
    rows: Rows
    picture: bytes | None
    below: Rows


_HEADER_STYLE = {"bold": True, "bg_color": "#E3EAF2", "bottom": 1, "num_format": "@"}
_STYLES: dict[type, dict[str, Any]] = {
    Note: {"italic": True, "font_color": "#555555"},
    Alert: {"bold": True, "font_color": "#C00000"},
    Title: {"bold": True, "font_size": 18},
    Heading: _HEADER_STYLE | {"indent": 1},
    Headline: {"bold": True, "font_size": 12, "num_format": "@", "indent": 1},
    Rounded: {"num_format": "#,##0.00"},
    Share: {"num_format": "0.0%"},
    # The text format keeps "=1+1" and "007" as they are when someone edits the cell.
    str: {"num_format": "@", "indent": 1},
}
_COVER_WIDTHS = (34, *[20] * 5, *[12] * 6)
_BESIDE_THE_PICTURE = 3
# In pixels. The picture and the figures beside it fit a screen of 1366.
_PICTURE_WIDTH, _PICTURE_GAP, _ROW_HEIGHT = 740, 16, 20


def workbook_bytes(sheets: Mapping[str, Rows], cover: Cover | None = None) -> bytes:
    """An .xlsx file with a sheet for each name. A sheet's first row that is no `Note` is its header."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        styles = {kind: workbook.add_format(style) for kind, style in _STYLES.items()}
        # The indent keeps a heading clear of its filter's button.
        over_numbers = workbook.add_format(_HEADER_STYLE | {"align": "right", "indent": 2})
        if cover:
            flush = workbook.add_format(_HEADER_STYLE | {"align": "right"})
            _fill_cover(workbook.add_worksheet(cover.name), cover, styles, flush)
        for name, rows in sheets.items():
            _fill_table(workbook.add_worksheet(name), rows, styles, over_numbers)
        for sheet in workbook.worksheets():
            sheet.set_header("&L&A&R&P / &N")
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return content.getvalue()


def _fill_cover(sheet: Any, cover: Cover, styles: dict[type, Any], over_numbers: Any) -> None:
    sheet.hide_gridlines(2)
    for column, width in enumerate(_COVER_WIDTHS):
        sheet.set_column(column, column, width)
    height = len(cover.rows)
    if cover.picture:
        across, down = struct.unpack_from(">II", cover.picture, 16)
        scale = _PICTURE_WIDTH / across
        looks = {
            "x_scale": scale,
            "y_scale": scale,
            "x_offset": _PICTURE_GAP,
            "description": "The layout",
            "object_position": 3,
        }
        sheet.insert_image(0, _BESIDE_THE_PICTURE, "layout.png", looks | {"image_data": io.BytesIO(cover.picture)})
        height = max(height, math.ceil(down * scale / _ROW_HEIGHT))
    for number, row in (*enumerate(cover.rows), *enumerate(cover.below, height + 1)):
        for column, value in enumerate(row):
            if value is not None:
                style = over_numbers if column and isinstance(value, Heading) else styles.get(type(value))
                _write(sheet, number, column, value, style)


def _fill_table(sheet: Any, rows: Rows, styles: dict[type, Any], over_numbers: Any) -> None:
    if len(rows) > MAX_ROWS or max(map(len, rows), default=0) > MAX_COLUMNS:
        raise InputError(f'Sheet "{sheet.name}" would pass Excel\'s {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns.')
    header = next((number for number, row in enumerate(rows) if row and not isinstance(row[0], Note)), len(rows))
    sample = rows[header : header + _ROWS_MEASURED]
    numeric = {column for row in sample for column, value in enumerate(row) if isinstance(value, int | float)}
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            if value is not None:
                heading = over_numbers if column in numeric else styles[Heading]
                _write(sheet, number, column, value, heading if number == header else styles.get(type(value)))
    for column, width in _widths(sample).items():
        sheet.set_column(column, column, width)
    if sample:
        sheet.autofilter(header, 0, len(rows) - 1, len(rows[header]) - 1)
        sheet.freeze_panes(header + 1, int(len(rows[header]) > _COLUMNS_IN_VIEW))
        sheet.repeat_rows(header)


def _write(sheet: Any, row: int, column: int, value: str | float, style: Any) -> None:
    if not isinstance(value, str):
        sheet.write_number(row, column, value, style)
    elif len(value) > MAX_CELL_CHARACTERS:
        raise InputError(f'Sheet "{sheet.name}", row {row + 1}: Excel holds {MAX_CELL_CHARACTERS:,} characters a cell.')
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter takes text of this shape for ready-made XML, so it goes in as runs of plain text.
        sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], *([style] if style else []))
    elif value:
        sheet.write_string(row, column, value, style)


def _widths(rows: Rows) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        for column, value in enumerate(row):
            shown = f"{value:,.2f}" if isinstance(value, float) else str(value or "")
            widths[column] = min(max(widths.get(column, 9), len(shown) + 5), _WIDEST_COLUMN)
    return widths
