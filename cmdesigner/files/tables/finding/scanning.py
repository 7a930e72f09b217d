"""Finds the tables on a sheet, among titles, totals, empty rows and each other."""

import itertools

from cmdesigner.files.tables.finding.chart_shapes import is_entry
from cmdesigner.files.tables.finding.odd_rows import (
    is_figure,
    is_page_furniture,
    joined_headings,
    setting_in,
    with_units,
)
from cmdesigner.files.tables.finding.table import CHARTS, Table
from cmdesigner.files.tables.finding.table_ends import (
    continues,
    has_figures,
    is_like_the_last_row,
    is_row_of_chart,
    may_head,
    names_a_part,
    sums_up,
)
from cmdesigner.files.tables.finding.table_kinds import classify
from cmdesigner.files.tables.sheets.sheet import Sheet, Value, count_filled, fitted, text_of
from cmdesigner.files.tables.words.headings import is_total, role_of, unit_of_remark
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit

RESULT_SHEET_PREFIX = "Result - "
_ROWS_SAMPLED = 60
_SIZES = ("length", "width", "size", "floor size")

_Rows = list[list[Value]]


def find_tables(sheet: Sheet) -> list[Table]:
    """Tables that are not understood come back too, without a kind, so that the user can name one."""
    if sheet.name.startswith(RESULT_SHEET_PREFIX):
        sheet.assumed = "The sheet holds results, so it was left out."
        return []
    sheet.unit = _remarked_unit(sheet.rows[:40] + sheet.rows[-20:])
    if turned := _turned(sheet.rows):
        sheet.rows, sheet.turned = turned, True
    return _tables(sheet, sheet.rows, 0)


def _turned(rows: _Rows) -> _Rows | None:
    """The columns of a sheet that has a column for each machine or part, and its headings down the side."""
    block = [row for row in rows if count_filled(row) > 1] if len(rows) < _ROWS_SAMPLED else []
    if len(block) < 3:
        return None
    top = _headings(block[0])
    upright = classify(top, [fitted(row, len(top)) for row in block[1:]], "")
    if upright or 2 * sum(map(bool, map(role_of, top[1:]))) >= len(top) - 1:
        return None
    columns = [list(column) for column in itertools.zip_longest(*block, fillvalue="")]
    side, *body = itertools.dropwhile(lambda column: not count_filled(column), columns)
    headings = list(map(text_of, side))
    if sum(not role_of(heading) for heading in headings) >= len(headings) / 3:
        return None
    kind, roles = classify(headings, body, "") or (None, [])
    return columns if kind in ("machines", "routes") and roles[0] in ("machine", "part") else None


def _remarked_unit(rows: _Rows) -> LengthUnit | None:
    texts = [
        [value for value in row if value and isinstance(value, str)] for row in rows if not any(map(is_figure, row))
    ]
    remarks = [text for row in texts for text in (row if len(row) != 2 else [*row, " ".join(row)])]
    units = {unit_of_remark(text) for text in remarks if role_of(text) not in _SIZES} - {None}
    return units.pop() if len(units) == 1 else None


def _tables(sheet: Sheet, rows: _Rows, above: int) -> list[Table]:
    """`above` counts the sheet's rows before these."""
    bands = _bands(sheet, rows)
    parts = [rows] if bands == [slice(0, None)] else [[row[band] for row in rows] for band in bands]
    return [table for part in parts for table in _Scan(sheet, part, above).tables()]


def _bands(sheet: Sheet, rows: _Rows) -> list[slice]:
    """Runs of columns that hold tables of their own, side by side."""
    top = rows[:200]
    filled = [any(value != "" for value in column) for column in itertools.zip_longest(*top, fillvalue="")]
    starts = [column for column, full in enumerate(filled) if full and (column == 0 or not filled[column - 1])]
    if 1 < len(starts) < 20:
        runs = list(itertools.starmap(slice, itertools.pairwise([*starts, len(filled)])))
        scans = [_Scan(sheet, [row[run] for row in top], 0, strict=False).tables() for run in runs]
        own = [run.start for run, tables in zip(runs, scans, strict=True) if any(map(_stands_alone, tables))]
        starts[1:] = own[1:]
    else:
        del starts[1:]
    return list(itertools.starmap(slice, itertools.pairwise([*starts, None])))


def _stands_alone(table: Table) -> bool:
    """The right half of a chart, beyond an empty column, looks like a matrix without names down its side."""
    return bool(table.kind) and not (table.kind == "matrix" and all(is_entry(text_of(row[0])) for _, row in table.rows))


class _Scan:
    def __init__(self, sheet: Sheet, rows: _Rows, above: int, strict: bool = True) -> None:
        self._sheet, self._rows, self._above, self._strict = sheet, rows, above, strict
        self._found: list[Table] = []
        self._open: Table | None = None
        # The lines since the last table, and the first row that is not yet accounted for.
        self._titles: list[str] = []
        self._next = 0

    def tables(self) -> list[Table]:
        after_gap = True
        for index, row in enumerate(self._rows):
            if index < self._next:
                continue
            if row.count("") == len(row):
                after_gap = True
                continue
            first = text_of(row[0] if row[0] != "" else next(value for value in row if value != ""))
            table = self._open
            if table and is_row_of_chart(table, row):
                suspect = False
            elif table and table.kind and has_figures(table, row):
                suspect = after_gap and (row[0] == "" or count_filled(row) < 3 or may_head(first))
            else:
                suspect = after_gap or not table or not table.kind or may_head(first)
            if not (suspect and self._starts_something(index, row, first, after_gap)) and table:
                self._add(table, index, row, first)
            after_gap = after_gap and self._open is None
        return self._found

    @property
    def _title(self) -> str:
        return "\n".join([self._sheet.name or self._sheet.file, *self._titles[-6:]])

    def _number(self, index: int) -> int:
        return self._above + index + 1

    def _starts_something(self, index: int, row: list[Value], first: str, after_gap: bool) -> bool:
        table = self._open if self._open and self._open.kind else None
        filled = [text_of(value) for value in row if value != ""]
        if (after_gap or not table or table.kind == "settings") and (setting := setting_in(row, self._title)):
            heading, role, value = setting
            number = self._number(index)
            self._found.append(Table(self._sheet, number, [heading], "settings", [role], rows=[(number, [value])]))
            self._open = None
            return True
        headings = _headings(row)
        if table and len(filled) > 1 and headings == table.headings[: len(headings)] and table.kind != "routing":
            return True  # the heading again, after a page break
        tries = after_gap or table or not self._open or len(self._open.rows) < _ROWS_SAMPLED
        if len(filled) > 1 and tries and self._begins_table(index, headings):
            return True
        if table and table.kind == "routing" and role_of(first.partition(":")[0]) == "part":
            table, after_gap = None, True
        if self._open and not after_gap:
            if not self._open.kind and len(self._open.rows) < 5:
                self._titles.append("\t".join(filled))
            return False
        if table and (
            continues(table, row, self._body(index + 1, len(row))) or (is_total(first) and has_figures(table, row))
        ):
            return False
        if table and (len(filled) == 1 or names_a_part(table, row)) and self._goes_on_below(table, index):
            return False
        self._titles.append("\t".join(filled))
        self._open = None
        if len(filled) > 1:
            self._open = Table(self._sheet, self._number(index), headings, None, [None] * len(headings), self._title)
            self._found.append(self._open)
        return True

    def _goes_on_below(self, table: Table, index: int) -> bool:
        """Whether a lone line names a section of the table, or stands at the top of its next page."""
        for below in self._body(index + 1, len(table.headings))[:1]:
            if list(map(text_of, below)) == table.headings:
                # Tables of these kinds differ by their titles alone.
                return table.kind not in ("routing", *CHARTS) and (table.kind != "machines" or "cell" in table.roles)
            return continues(table, below) and not may_head(text_of(below[0])) and table.kind not in CHARTS
        return False

    def _begins_table(self, index: int, headings: list[str]) -> bool:
        below = self._rows[index + 1] if index + 1 < len(self._rows) else []
        joined = joined_headings(headings, _headings(below))
        for tried, depth in ((joined, 2), (headings, 1)) if joined else ((headings, 1),):
            tried = self._widened(tried, index)
            found = classify(tried, self._body(index + depth, len(tried)), self._title)
            if not found or (found[0] in CHARTS and self._is_row_of_open_table(index)):
                continue
            self._next = index + depth
            if "" in headings[1:] and self._split_into_bands(index):
                return True
            previous = self._open
            if previous and not previous.kind and len(previous.rows) < 5:
                # What stood right above the heading was a title in several cells.
                self._found.pop()
            self._open = Table(self._sheet, self._number(index), tried, *found, self._title)
            self._found.append(self._open)
            self._titles = []
            return True
        return False

    def _widened(self, headings: list[str], index: int) -> list[str]:
        """Stops may go on to the right of the last heading."""
        if not ideas_of(headings[-1]) & {"route", "sequence", "many"}:
            return headings
        block = itertools.takewhile(count_filled, itertools.islice(self._rows, index + 1, None))
        return headings + [""] * (max(map(len, block), default=0) - len(headings))

    def _split_into_bands(self, index: int) -> bool:
        """Tables may stand side by side above a wider one."""
        block = list(itertools.takewhile(count_filled, itertools.islice(self._rows, index, None)))
        if not self._strict or len(_bands(self._sheet, block)) < 2:
            return False
        self._found += _tables(self._sheet, block, self._above + index)
        self._open, self._next = None, index + len(block)
        return True

    def _is_row_of_open_table(self, index: int) -> bool:
        table, row = self._open, self._rows[index]
        if table and table.rows and table.kind not in CHARTS:
            # Without headings to go by, only a row right beneath counts.
            near = table.kind or table.rows[-1][0] == self._number(index - 1)
            if near and is_like_the_last_row(table, row):
                return True
        if not table or row[0] == "" or may_head(text_of(row[0])):
            return False
        return (table.kind in CHARTS or has_figures(table, row)) and continues(table, row)

    def _body(self, index: int, width: int) -> _Rows:
        """The rows from there on, up to the first gap among them."""
        rows = self._rows[index : index + _ROWS_SAMPLED]
        if not any(map(count_filled, rows[:6:2])):
            rows = rows[1::2]
        below = itertools.dropwhile(lambda row: not count_filled(row), rows)
        return [fitted(row, width) for row in itertools.takewhile(count_filled, below)]

    def _add(self, table: Table, index: int, row: list[Value], first: str) -> None:
        width, number = len(table.headings), self._number(index)
        if len(row) != width:
            self._refuse_spilt(table, number, row)
            row = fitted(row, width)
        if row.count("") == width:
            return
        if not table.rows and (headings := with_units(table.headings, row)):
            table.headings = headings
        elif is_total(first) and sums_up(table, row, first, self._rows[index + 1 : index + 2]):
            table.skipped.append((number, "a total"))
        elif is_page_furniture(first, alone=count_filled(row) == 1) and not has_figures(table, row):
            table.skipped.append((number, "a rule or a remark"))
        else:
            table.rows.append((number, row))

    def _refuse_spilt(self, table: Table, number: int, row: list[Value]) -> None:
        separator = self._sheet.separator
        if not (self._strict and table.kind and separator in (",", ";")):
            return
        header = self._rows[table.header_row - self._above - 1]
        if len(row) > len(header) and any(value != "" for value in row[len(table.headings) :]):
            raise InputError(
                f"{self._sheet.place}, row {number}: it has more cells than the heading. "
                f'Is there a "{separator}" in a name or a number that has no quotes around it?'
            )


def _headings(row: list[Value]) -> list[str]:
    headings = [text_of(value) for value in row]
    while headings and not headings[-1]:
        headings.pop()
    return headings
