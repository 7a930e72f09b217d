"""Finds the tables on a sheet, among titles, totals, empty rows and each other."""

import itertools

from cmdesigner.files.tables.classifying import classify, is_number
from cmdesigner.files.tables.headers import is_total, role_of
from cmdesigner.files.tables.sheet import Sheet, Value, text_of
from cmdesigner.files.tables.table import CHARTS, SETTINGS, Table
from cmdesigner.model.errors import InputError
from cmdesigner.model.quantities import length_unit

RESULT_SHEET_PREFIX = "Result - "
_ROWS_SAMPLED = 60
_NUMERIC = ("length", "width", "demand", "batch size", "sequence", "trips", "time", "x", "y")


def find_tables(sheet: Sheet) -> list[Table]:
    """Tables that are not understood come back too, without a kind, so that the user can name one."""
    if sheet.name.startswith(RESULT_SHEET_PREFIX):
        sheet.assumed = "The sheet holds results, so it was left out."
        return []
    return [table for band in _bands(sheet) for table in _Scan(sheet, band).tables()]


def _bands(sheet: Sheet) -> list[slice]:
    """Runs of columns that hold tables of their own, side by side."""
    top = sheet.rows[:200]
    filled = [any(value != "" for value in column) for column in itertools.zip_longest(*top, fillvalue="")]
    starts = [column for column, full in enumerate(filled) if full and (column == 0 or not filled[column - 1])]
    if len(starts) > 1:
        sample = Sheet(sheet.file, sheet.name, top)
        runs = itertools.starmap(slice, itertools.pairwise([*starts, len(filled)]))
        own = [run.start for run in runs if any(t.kind not in (None, "matrix") for t in _Scan(sample, run).tables())]
        starts[1:] = own[1:]
    return list(itertools.starmap(slice, itertools.pairwise([*starts, None])))


class _Scan:
    def __init__(self, sheet: Sheet, band: slice) -> None:
        self._sheet = sheet
        self._rows = sheet.rows if band == slice(0, None) else [row[band] for row in sheet.rows]
        self._found: list[Table] = []
        self._open: Table | None = None
        self._title = sheet.name or sheet.file

    def tables(self) -> list[Table]:
        after_gap = True
        for number, row in enumerate(self._rows, 1):
            filled = len(row) - row.count("")
            if not filled:
                after_gap = True
                continue
            first = text_of(row[0] if row[0] != "" else next(value for value in row if value != ""))
            table = self._open
            suspect = after_gap or not table or not table.kind or (not first[-1].isdigit() and role_of(first))
            if not (suspect and self._starts_something(number, row, first, filled, after_gap)) and table:
                self._add(table, number, row, first)
            after_gap = after_gap and self._open is None
        return self._found

    def _starts_something(self, number: int, row: list[Value], first: str, filled: int, after_gap: bool) -> bool:
        table = self._open
        within = table is not None and table.kind is not None and not after_gap
        if (not within or (table and table.kind == "settings")) and self._is_setting(number, row, first):
            return True
        headings = [text_of(value) for value in row]
        while not headings[-1]:
            headings.pop()
        if table and table.kind and headings == table.headings[: len(headings)] and filled > 1:
            return True  # the heading again, after a page break
        tries = after_gap or not table or table.kind or len(table.rows) < _ROWS_SAMPLED
        body = self._body(number, len(headings)) if filled > 1 and tries else []
        found = classify(headings, body, self._title) if filled > 1 and tries else None
        if found and not (found[0] in CHARTS and table and table.kind and self._continues(table, row)):
            self._begin(Table(self._sheet, number, headings, *found, self._title))
            return True
        if table and (not after_gap or self._continues(table, row) or is_total(first)):
            return False
        if filled == 1:
            self._title = f"{self._sheet.name} {first}"
            if table and table.kind:
                table.skipped.append((number, "a title or a remark"))
                # The table goes on if rows of its own follow, as under the name of a section.
                if any(self._continues(table, below) for below in self._body(number, len(table.headings))[:1]):
                    return True
            self._open = None
            return True
        self._begin(Table(self._sheet, number, headings, None, [None] * len(headings), self._title))
        return True

    def _begin(self, table: Table) -> None:
        previous = self._open
        if previous and not previous.kind and table.kind and len(previous.rows) < 2:
            # What stood right above the heading was a title in several cells.
            table.title += " " + " ".join(previous.headings)
        if table.kind == "routes" and table.roles[-1] == "route":
            # The stops may go on in the columns to the right, under one heading.
            width = max(len(row) for row in self._rows[table.header_row - 1 :][:10_000])
            table.roles += ["step"] * (width - len(table.headings))
            table.headings += [""] * (width - len(table.headings))
        self._found.append(table)
        self._open = table

    def _is_setting(self, number: int, row: list[Value], first: str) -> bool:
        """A row such as "Floor length | 30 | m" becomes a table of one column."""
        values = [value for value in row if value != ""][1:]
        role = role_of(first)
        if role in ("length", "width") and any(word in self._title.lower() for word in ("floor", "hall")):
            first, role = f"Floor {first}", f"floor {role}"
        if role not in SETTINGS or not values or any(role_of(text_of(value)) in SETTINGS for value in values[:1]):
            return False
        if role not in SETTINGS[:3] and not text_of(values[0])[0].isdigit():
            return False
        if len(values) > 1 and isinstance(values[-1], str) and length_unit(values[-1]):
            first = f"{first} ({values.pop()})"
        if role == "floor size" and len(values) > 1:
            values = [f"{text_of(values[0])} x {text_of(values[1])}"]
        self._found.append(Table(self._sheet, number, [first], "settings", [role], rows=[(number, values[:1])]))
        self._open = None
        return True

    def _body(self, number: int, width: int) -> list[list[Value]]:
        """The rows beneath a heading, up to the first gap among them."""
        below = itertools.dropwhile(_is_empty, self._rows[number : number + _ROWS_SAMPLED])
        return [_fitted(row, width) for row in itertools.takewhile(lambda row: not _is_empty(row), below)]

    def _continues(self, table: Table, row: list[Value]) -> bool:
        """Whether a row after a gap is more of the same table."""
        row = _fitted(row, len(table.headings))
        if not table.kind or table.kind == "settings":
            return False
        if not table.rows:
            return True
        if table.kind in CHARTS:
            return row[0] != "" and all(is_number(value) or len(text_of(value)) < 2 for value in row[1:])
        numbers = [text_of(row[column]) for column, role in enumerate(table.roles) if role in _NUMERIC]
        if any(character.isdigit() for text in numbers for character in text):
            return True
        # Words where numbers belong head some other table.
        return not any(numbers) and all(row[i] != "" for i, r in enumerate(table.roles[:2]) if r) and len(row) > 1

    def _add(self, table: Table, number: int, row: list[Value], first: str) -> None:
        width = len(table.headings)
        if len(row) != width:
            spilt = any(value != "" for value in row[width:])
            if spilt and table.kind and self._sheet.separator and len(row) > len(self._rows[table.header_row - 1]):
                raise InputError(
                    f"{self._sheet.place}, row {number}: it has more cells than the heading. "
                    f'Is there a "{self._sheet.separator}" in a name or a number that has no quotes around it?'
                )
            row = _fitted(row, width)
        if not table.rows and all(isinstance(v, str) and (not v or _is_unit(v)) for v in row) and row.count("") < width:
            table.headings = [f"{a} ({b.strip('[]()')})" if b else a for a, b in zip(table.headings, row, strict=True)]
        elif is_total(first) and not any(
            row[c] != "" for c, r in enumerate(table.roles) if r in ("cell", "route", "step")
        ):
            table.skipped.append((number, "a total"))
        elif first.startswith(("---", "===")) or (first.startswith("# ") and width - row.count("") == 1):
            table.skipped.append((number, "a rule or a remark"))
        else:
            table.rows.append((number, row))


def _is_unit(text: str) -> bool:
    return length_unit(text.strip("[]()")) is not None or text.strip("[]()").lower() in ("pcs", "-", "deg", "°")


def _is_empty(row: list[Value]) -> bool:
    return row.count("") == len(row)


def _fitted(row: list[Value], width: int) -> list[Value]:
    return row[:width] + [""] * (width - len(row))
