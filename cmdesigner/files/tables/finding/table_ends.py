"""Tells whether a row is more of the table above it."""

import re

from cmdesigner.files.tables.finding.chart_shapes import is_entry
from cmdesigner.files.tables.finding.odd_rows import is_figure
from cmdesigner.files.tables.finding.table import CHARTS, Table
from cmdesigner.files.tables.sheets.sheet import Rows, Value, count_filled, fitted, text_of
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.files.tables.words.vocabulary import UNKNOWN, ideas_of

_NUMERIC = (
    *("length", "width", "size", "x", "y", "gap x", "gap y"),
    *("demand", "batch size", "period", "trips", "weight", "sequence", "time"),
)
_NAMES = ("cell", "route", "step", "machine", "to", "and")
_DATE = re.compile(r"\d\D{1,12}\d\d")
_ROWS_COMPARED = 60


def has_figures(table: Table, row: list[Value]) -> bool:
    """Whether a number stands where the table has its numbers."""
    return any(
        role in _NUMERIC and (is_figure(value) or (role == "time" and _DATE.search(value)))
        for role, value in zip(table.roles, row, strict=False)
    )


def is_row_of_chart(table: Table, row: list[Value]) -> bool:
    """Whether a name from the chart's top is followed by entries, though it may read like a heading: "Assembly"."""
    if table.kind not in ("from-to", "rel"):
        return False
    texts = list(map(text_of, row))
    label = next(
        (i for i, text in enumerate(texts[:3]) if not is_entry(text) and text in table.headings[i + 1 :]), None
    )
    if label is None or (any(texts[:label]) and not any(texts[label + 1 :])):
        return False
    return all(map(is_entry, texts[label + 1 :]))


def is_like_the_last_row(table: Table, row: list[Value]) -> bool:
    """Whether figures and words both stand in the same columns."""
    columns = [i for i, role in enumerate(table.roles) if role or not table.kind]
    rows = fitted(row, len(table.roles)), table.rows[-1][1]
    if any((rows[0][i] == "") != (rows[1][i] == "") for i in columns):
        return False
    if table.roles[0] and role_of(text_of(row[0])) == table.roles[0]:
        return False
    own, last = ([is_figure(each[i]) for i in columns] for each in rows)
    return own == last and any(own) and not all(own) and not count_filled(row[len(table.roles) :])


def names_a_part(table: Table, row: list[Value]) -> bool:
    """Whether the row gives a part or an order, and leaves its operations to the rows beneath."""
    filled = {role for role, value in zip(table.roles, row, strict=False) if value != ""}
    return table.kind in ("operations", "log") and bool(filled & {"part", "order"}) and "machine" not in filled


def continues(table: Table, row: list[Value], below: Rows = ()) -> bool:
    wider = count_filled(row[len(table.headings) :]) > 0
    row = fitted(row, len(table.headings))
    if not table.kind or table.kind == "settings":
        return False
    if not table.rows:
        return True
    count, count_above = count_filled(row), count_filled(table.rows[-1][1])
    if table.kind in CHARTS:
        return row[0] != "" and count > 1 and all(is_entry(text_of(value)) for value in row[1:])
    if has_figures(table, row):
        # A label and a figure, as in "Shifts, 2", are no row of a wider table.
        return count > 2 or count_above <= 2 or table.kind in ("operations", "log")
    if wider or count < 2 or any(row[column] == "" for column, role in enumerate(table.roles[:2]) if role):
        return False
    if any(value != "" for role, value in zip(table.roles, row, strict=True) if role in _NUMERIC):
        # Words where numbers belong head some other table, or else are a mistake in this one.
        alike = all(has_figures(table, list(each)) and count_filled(each) == count for each in below[:1])
        if not alike or not count == count_above > 2 or any(role_of(text_of(value)) for value in row[:2]):
            return False
    if table.kind == "machines" and count < count_above:
        # A machine without a size is in a cell that others are in. "Prepared by, J. Doe" is not.
        return any(row[i] == above[i] for i in table.columns("cell") for _, above in table.rows)
    return table.kind not in ("routes", "operations") or _has_familiar_stops(table, row)


def sums_up(table: Table, row: list[Value], first: str, below: Rows) -> bool:
    """Whether a row that starts like a total is one, and no machine called "Total Clean"."""
    if table.kind in ("docks", "obstacles"):
        return False
    names = [text_of(value) for role, value in zip(table.roles, row, strict=True) if role in _NAMES]
    counts = [name for name in names if UNKNOWN not in ideas_of(first) and re.fullmatch(r"\d+( \w+)?", name)]
    if set(names) - {"", first, *counts}:
        return False
    within = table.rows and count_filled(row) == count_filled(table.rows[-1][1]) and any(map(count_filled, below))
    return not (within and table.kind in ("machines", "demand") and ideas_of(first) >= {"total", UNKNOWN})


def may_head(first: str) -> bool:
    """Whether a row that starts so could be a heading or a title."""
    if not first or any(map(str.isdigit, first)):
        return ":" in first and role_of(first.partition(":")[0]) is not None
    return bool(role_of(first) or role_of(re.split(r"[:\\/]", first)[0])) or first == "Row Labels"


def _has_familiar_stops(table: Table, row: list[Value]) -> bool:
    """Whether the row shares a name or a separator with the stops of the rows above it."""
    columns = [column for column, role in enumerate(table.roles) if role in ("route", "step", "machine")]

    def pieces(rows: Rows) -> set[str]:
        text = " ".join(text_of(each[column]) for each in rows for column in columns)
        return set(re.findall(r"\w+|\S", re.sub(r"\d+", "0", text.lower())))

    return bool(pieces([row]) & pieces([above for _, above in table.rows[-_ROWS_COMPARED:]]))
