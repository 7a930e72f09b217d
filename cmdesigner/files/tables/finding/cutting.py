"""Cuts a sheet into tables, by its shape: where the figures stand, and where the gaps, titles and totals are."""

import itertools
from collections import Counter

from cmdesigner.files.tables.finding import odd_rows
from cmdesigner.files.tables.finding.chart_shapes import echoes, is_entry
from cmdesigner.files.tables.finding.columns import NO_NAMES
from cmdesigner.files.tables.finding.odd_rows import is_line, setting_in
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.finding.weighing import readings
from cmdesigner.files.tables.sheets.sheet import Sheet, Value, cell_of, count_filled, fitted, is_figure, text_of
from cmdesigner.files.tables.words.headings import is_total, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError

_ROWS_COMPARED = 40
_ROWS_SEARCHED = 200
_MOST_BANDS = 20
_LONGEST_TITLE = 6

_Row = list[Value]


def cut(sheet: Sheet) -> list[Table]:
    sheet.unit = odd_rows.remarked_unit(sheet.rows[:40] + sheet.rows[-20:])
    return _tables(sheet, sheet.rows, 0, 0)


def _tables(sheet: Sheet, rows: list[_Row], top: int, left: int) -> list[Table]:
    """`top` and `left` count the sheet's rows and columns before these."""
    found: list[Table] = []
    for start, end in itertools.pairwise([*_bands(sheet, rows), None]):
        band = rows if not start and not end else [row[start:end] for row in rows]
        found += _Scan(sheet, band, top, left + (start or 0)).tables()
    return found


def _bands(sheet: Sheet, rows: list[_Row]) -> list[int]:
    """The first column of each table that stands beside another, beyond an empty column."""
    rows = rows[:_ROWS_SEARCHED]
    filled = [any(value != "" for value in column) for column in itertools.zip_longest(*rows, fillvalue="")]
    starts = [column for column, full in enumerate(filled) if full and (column == 0 or not filled[column - 1])]
    if not 1 < len(starts) < _MOST_BANDS:
        return starts[:1]
    runs = [[row[a:b] for row in rows] for a, b in itertools.pairwise([*starts, None])]
    trials = [_Scan(sheet, run, 0, 0, on_trial=True).tables() for run in runs]
    own = [start for start, tables in zip(starts, trials, strict=True) if any(map(_stands_alone, tables))]
    return starts[:1] + own[1:]


def _stands_alone(table: Table) -> bool:
    """Whether it is a known table or has names of its own, and is not merely more columns of its neighbour."""
    sure = (each for each in readings(table, NO_NAMES, {}) if not each.is_guess and each.kind != "matrix")
    is_named = len(table.headings) > 1 and len(table.rows) > 1 and all(_is_word(row[0]) for _, row in table.rows)
    return bool(table.kind) or (is_named and not role_of(table.headings[0])) or any(each.used > 1 for each in sure)


def _known_headings(row: _Row) -> int:
    return len({role_of(value) for value in row if value and isinstance(value, str)} - {None})


def _is_word(value: Value) -> bool:
    return not is_figure(value) and not is_entry(text_of(value))


class _Scan:
    def __init__(self, sheet: Sheet, rows: list[_Row], top: int, left: int, on_trial: bool = False) -> None:
        self._sheet, self._rows, self._top, self._left, self._on_trial = sheet, rows, top, left, on_trial
        self._found: list[Table] = []
        self._open: Table | None = None
        # For each column of the open table, its figures less its words. Then the columns in which figures lead.
        self._balance: Counter[int] = Counter()
        self._figures: list[int] = []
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
            elif self._open and self._goes_on(self._open, index, row, after_gap):
                self._add(self._open, index, row)
                after_gap = False
            else:
                after_gap = not self._begin(index, row, after_gap)
        return self._found

    def _goes_on(self, table: Table, index: int, row: _Row, after_gap: bool) -> bool:
        """Whether the row is more of the open table."""
        if len(table.rows) < _ROWS_COMPARED and _known_headings(table.headings) < 2:
            # So far this may be a title in several cells, or a list of settings.
            if setting_in(row, self._title) or self._outdoes(table, index, row, after_gap):
                return False
        elif not after_gap and row[0] != "" and self._figures and is_figure(cell_of(row, self._figures[0])):
            return row[1:] != table.headings[1:]
        if not table.rows:
            return _known_headings(row) <= max(_known_headings(table.headings), 1) and not (after_gap and is_line(row))
        if _is_row_of_chart(table, row):
            return True
        if self._is_heading(table, index, after_gap):
            return False
        if not after_gap or self._is_like_the_rows(table, row):
            return not (after_gap and setting_in(row, self._title))
        # The name of a section, or a row with a mistake in it, if the table goes on beneath.
        onward = [n for n, each in enumerate(self._rows[index + 1 : index + 4], index + 1) if count_filled(each) > 1]
        is_odd = is_line(row) or len(set(row) - {""}) < count_filled(row) or any(map(is_figure, row))
        resumes = (n for n in onward[:1] if self._is_like_the_rows(table, self._rows[n]))
        return is_odd and any(not self._is_heading(table, n, after_gap=True) for n in resumes)

    def _clashes(self, row: _Row) -> bool:
        """Whether a word stands where the table has its figures."""
        return any(_is_word(cell_of(row, column)) for column in self._figures)

    def _fits(self, row: _Row) -> bool:
        return any(is_figure(cell_of(row, column)) for column in self._figures) and not self._clashes(row)

    def _outdoes(self, table: Table, index: int, row: _Row, after_gap: bool) -> bool:
        """Whether the row is a heading, and wider than the few lines above it."""
        if len(table.rows) >= _LONGEST_TITLE or count_filled(row) <= _widest(table) or _is_row_of_chart(table, row):
            return False
        is_worded = after_gap or any(map(_is_word, row[1:])) or _known_headings(row[:1]) > 0
        return (is_worded and not any(map(is_figure, row))) or self._heads_chart(index)

    def _is_heading(self, table: Table, index: int, after_gap: bool) -> bool:
        row = self._rows[index]
        texts, fits = _headings(row), self._fits(row)
        if texts[1:] == table.headings[1:]:
            return True
        first = None if any(map(str.isdigit, texts[0])) else role_of(texts[0])
        if after_gap:
            starts_anew = first and len(texts) != len(table.headings) and not self._is_like_the_rows(table, row)
            is_list = starts_anew or (first and first == role_of(table.headings[0]))
            if not is_line(row) and (is_list or (_known_headings(row) > 1 and not fits)):
                return True
            doubtful = first or not fits or not texts[0] or len(texts) > len(table.headings)
            return bool(doubtful) and self._heads_chart(index)
        if first and not fits and _known_headings([text for text in texts if len(text) > 1]) > 1:
            # "Door, Press, Assembly" is a part and its stops, if other parts have those stops.
            above = {value for _, each in table.rows[-_ROWS_COMPARED:] for value in each if value != ""}
            return above.isdisjoint(texts) and (self._clashes(row) or all(map(role_of, filter(None, texts))))
        return self._clashes(row) and self._heads_chart(index)

    def _is_like_the_rows(self, table: Table, row: _Row) -> bool:
        filled = count_filled(row)
        if filled < 2 or count_filled(row[len(table.headings) :]) or self._clashes(row):
            return False
        if self._fits(row):
            # A label and a figure, as in "Shifts, 2", are no row of a wider table.
            return filled > 2 or count_filled(table.rows[-1][1]) <= 2 or is_total(_line(row).partition("\t")[0])
        return any(_shares_words(row, each) for _, each in table.rows[-_ROWS_COMPARED:])

    def _heads_chart(self, index: int) -> bool:
        top, *body = itertools.takewhile(count_filled, self._rows[index : index + _ROWS_COMPARED])
        return bool(echoes(_headings(top), body)[1])

    @property
    def _title(self) -> str:
        return "\n".join([self._sheet.name or self._sheet.file, *self._titles[-_LONGEST_TITLE:]])

    def _begin(self, index: int, row: _Row, after_gap: bool) -> bool:
        """Take a row that is no more of a table for a setting, a title or a heading. True for a heading."""
        number, table, headings = self._top + index + 1, self._open, _headings(row)
        if setting := setting_in(row, self._title):
            heading, role, value = setting
            if table and not table.rows:
                self._found.remove(table)  # such as "Setting, Value"
            rows = [(number, [value])]
            self._found.append(Table(self._sheet, number, [heading], rows=rows, kind="settings", roles=[role]))
            self._open = None
            return False
        if is_line(row):
            self._titles.append(_line(row))
            return False
        if table and not (after_gap and table.rows):
            self._give_back_titles(table, headings)
        if table and headings == table.headings and not self._heads_chart(index):
            roles = set(map(role_of, headings))
            if not self._titles or roles & {"part", "order", "plan", "cell", "from"}:
                self._titles = []
                return True  # the heading again, after a page break
        block = list(itertools.takewhile(count_filled, itertools.islice(self._rows, index, None)))
        if "" in headings[1:] and not self._on_trial and len(_bands(self._sheet, block)) > 1:
            self._found += _tables(self._sheet, block, self._top + index, self._left)
            self._open, self._next = None, index + len(block)
            return False
        if joined := odd_rows.joined_headings(headings, _headings(block[1]) if block[1:] else []):
            headings, self._next = joined, index + 2
        if ideas_of(headings[-1]) & {"route", "sequence", "many"} or _known_headings(row) < 2:
            # Stops may go on to the right of the last heading.
            headings = fitted(headings, max(map(len, [headings, *map(_headings, block[: 10 * _ROWS_SEARCHED])])))
        self._open = Table(self._sheet, number, headings, self._title, first_column=self._left)
        self._found.append(self._open)
        self._titles, self._balance, self._figures = [], Counter(), []
        return True

    def _give_back_titles(self, table: Table, headings: list[str]) -> None:
        """What stood right above a heading was its title, and no end or start of another table."""
        lines: list[_Row] = []
        while table.rows and is_line(table.rows[-1][1]):
            lines.insert(0, table.rows.pop()[1])
        is_short = len(table.rows) < _LONGEST_TITLE and _widest(table) < count_filled(headings)
        if (not table.rows and not self._titles) or (is_short and _known_headings(table.headings) < 2):
            self._found.remove(table)
            lines = [table.headings, *(row for _, row in table.rows), *lines]
            self._titles[:0] = table.title.splitlines()[1:]
        self._titles += map(_line, lines)

    def _add(self, table: Table, index: int, row: _Row) -> None:
        width, number = len(table.headings), self._top + index + 1
        if len(row) != width:
            self._refuse_spilt(table, number, row)
            row = fitted(row, width)
        above = table.rows[-1][1] if table.rows else []
        if len(table.rows) > _ROWS_COMPARED and row[0] == above[0] != "":
            table.rows.append((number, row))  # it starts like the row above, which was no total
        elif not table.rows and (headings := odd_rows.with_units(table.headings, row)):
            table.headings = headings
        elif why := odd_rows.why_no_data(row, above, self._rows[index + 1 : index + 2]):
            table.skipped.append((number, why))
        elif count_filled(row):
            table.rows.append((number, row))
            if len(table.rows) <= _ROWS_COMPARED and not is_line(row):
                self._balance.update({i: is_figure(value) - _is_word(value) for i, value in enumerate(row)})
                self._figures = sorted(+self._balance)

    def _refuse_spilt(self, table: Table, number: int, row: _Row) -> None:
        separator, header = self._sheet.separator, self._rows[table.header_row - self._top - 1]
        spilt = len(row) > len(header) and count_filled(row[len(table.headings) :])
        if spilt and separator in (",", ";") and not self._on_trial and _known_headings(header) > 1:
            raise InputError(
                f"{self._sheet.place}, row {number}: it has more cells than the heading. "
                f'Is there a "{separator}" in a name or a number that has no quotes around it?'
            )


def _is_row_of_chart(table: Table, row: _Row) -> bool:
    """Whether a name from the top is followed by entries, though it may read like a heading: "Assembly"."""
    texts = list(map(text_of, row))
    side = next((n for n, text in enumerate(texts[:3]) if text and text in table.headings[n + 1 :]), None)
    if side is None or texts[1:] == table.headings[1:] or (any(texts[:side]) and not any(texts[side + 1 :])):
        return False
    return all(map(is_entry, texts[side + 1 :]))


def _widest(table: Table) -> int:
    return max(map(count_filled, (table.headings, *(row for _, row in table.rows[:_LONGEST_TITLE]))))


def _shares_words(row: _Row, other: _Row) -> bool:
    return any(set(text_of(a).split()) & set(text_of(b).split()) for a, b in zip(row, other, strict=False))


def _line(row: _Row) -> str:
    return "\t".join(text_of(value) for value in row if value != "")


def _headings(row: _Row) -> list[str]:
    headings = [text_of(value) for value in row]
    while headings and not headings[-1]:
        headings.pop()
    return headings
