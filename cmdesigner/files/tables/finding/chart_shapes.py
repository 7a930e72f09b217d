"""Recognises charts, which have names along the top and down the side in place of headings."""

import re
from typing import NamedTuple

from cmdesigner.files.tables.sheets.sheet import Rows, is_number, text_of
from cmdesigner.files.tables.words.headings import is_total, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.names import name_key

_BLANK = re.compile(r"[-–—_.·\\/ ]*|0([.,]0+)?|n/?a|no", re.IGNORECASE)
_MARK = re.compile(r"x+|y|yes|true|[^\w\s]{1,2}", re.IGNORECASE)
_STEPS = re.compile(r"\d{1,3}([,;/&+ ]+\d{1,3})*")
_RATING = re.compile(r"[aeiou][\d\s/,()-]*", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"(\d+|[A-Z])\s*[.):-]?\s+(\D.*)")
_MARGINS = frozenset(["in", "out", "inflow", "outflow", "inbound", "outbound", "sent", "received"])
_NOT_TRIPS = re.compile(r"distan|entfernung|\bcosts?\b|kosten|travel time|changeover|set-?up", re.IGNORECASE)
_MATRIX_TITLE = re.compile(r"matri[xzc]|incidence|pfa\b", re.IGNORECASE)


class Axes(NamedTuple):
    # The column that names the rows. A word such as "From" may stand to the left of it.
    labels: int
    # The columns of entries.
    columns: list[int]
    # Where the top only numbers what the side also names: the key of each number, and its name.
    full_names: dict[str, str]


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def is_rating(text: str) -> bool:
    return _RATING.fullmatch(text) is not None


def is_entry(text: str) -> bool:
    """Whether a chart's cell could hold this."""
    return is_number(text) or any(form.fullmatch(text) for form in (_BLANK, _MARK, _STEPS, _RATING))


def is_margin(name: str, opposite: set[str]) -> bool:
    """Whether a row or column holds sums. `opposite` has the keys of the names on the other axis."""
    return is_total(name) or (name_key(name) in _MARGINS and name_key(name) not in opposite)


def may_hold_distances(title: str) -> bool:
    return _NOT_TRIPS.search(title) is not None


def square_axes(headings: list[str], body: Rows) -> Axes:
    top = {name_key(heading) for heading in headings} - {""}
    sides = [[text_of(row[column]) for row in body] for column in range(min(3, len(headings)))]
    shared = [
        len(top & {name_key(_short(name, top)) for name in side} - {name_key(own)})
        for side, own in zip(sides, headings, strict=False)
    ]
    labels = shared.index(max(shared))
    keys = [name_key(_short(name, top)) for name in sides[labels]]
    full = {
        key: found[2]
        for key, name in zip(keys, sides[labels], strict=True)
        if name_key(name) not in top and (found := _NUMBERED_NAME.fullmatch(name))
    }
    columns = [i for i, name in enumerate(headings) if i > labels and name and not is_margin(name, set(keys))]
    for column, side in enumerate(sides):
        if abs(column - labels) == 1 and name_key(headings[column]) not in keys and not any(map(is_entry, side[:2])):
            full = {key: name for key, name in zip(keys, side, strict=True) if name} if len(set(side)) > 1 else full
            columns = [i for i in columns if i != column]
    return Axes(labels, columns, full)


def _short(name: str, top: set[str]) -> str:
    """The 1 of "1. Saw", where that is what stands at the top."""
    found = name_key(name) not in top and _NUMBERED_NAME.fullmatch(name)
    return found[1] if found else name


def square_chart(headings: list[str], body: Rows) -> str | None:
    """The kind of a chart that has the same names on both axes."""
    if len(headings) < 3 or len(body) < 2:
        return None
    axes = square_axes(headings, body)
    top = {name_key(headings[column]): column for column in axes.columns}
    keys = set(top)
    named = [(key, row) for row in body if (key := name_key(_short(text_of(row[axes.labels]), keys))) in top]
    side = {key for key, _ in named}
    if len(side) < 2 or len(side) < len(named) or 2 * len(side) < min(len(top), len(body)):
        return None
    if all(map(str.isdigit, side)) and "demand" in map(role_of, headings[axes.labels + 1 :]):
        return None  # numbered parts, with their numbered steps
    entries = [text_of(row[column]) for _, row in named for column in axes.columns if row[column] != ""]
    if any(map(is_rating, entries)) and sum(map(is_entry, entries)) > 0.8 * len(entries):
        return "rel"
    # Machines and parts may both be numbered from 1, but only a from-to chart has an empty diagonal.
    numbered = all(map(str.isdigit, top)) and any(text_of(row[top[key]]) == "1" for key, row in named)
    if numbered and "from" not in ideas_of(headings[axes.labels]):
        return None
    return "from-to" if sum(map(is_entry, entries)) >= 0.6 * len(entries) else None


def matrix_columns(headings: list[str], body: Rows) -> list[int]:
    """Those of entries, and not of descriptions, demand or totals."""

    def holds_entries(column: int) -> bool:
        if is_total(name := headings[column]) or (len(name) > 1 and role_of(name) in _BESIDE_A_MATRIX):
            return False
        return 2 * sum(is_entry(text_of(row[column])) for row in body) > len(body)

    return [column for column, name in enumerate(headings) if column and name and holds_entries(column)]


_BESIDE_A_MATRIX = (
    *("demand", "batch size", "cost factor", "trips", "period", "length", "width", "cell", "zone", "id"),
    *("name", "description", "part", "machine", "sequence", "x", "y"),
)


def is_matrix(headings: list[str], body: Rows, title: str) -> bool:
    """Marks or step numbers between machines and parts, or any figures between senders and receivers."""
    rows = [row for row in body if (side := text_of(row[0])) and not is_total(side)]
    rows = [row for row in rows if role_of(text_of(row[0])) not in ("demand", "batch size")]
    columns = matrix_columns(headings, rows)
    if len(columns) < 2 or len(rows) < 2:
        return False
    entries = [text_of(row[column]) for row in rows for column in columns]
    filled = [entry for entry in entries if not is_blank(entry)]
    corner = ideas_of(headings[0])
    if not filled or not all(map(is_entry, entries)):
        return False
    if corner & {"from", "to"} or headings[0].casefold() == "row labels":
        return True
    if len(filled) == len(entries) and not _are_steps(rows, columns):
        return False
    if not headings[0]:
        return True
    marks = all(entry == "1" or _MARK.fullmatch(entry) for entry in filled)
    named = bool(corner & {"machine", "part"} or _MATRIX_TITLE.search(f"{title} {headings[0]}"))
    return named and (marks or _are_steps(rows, columns))


def _are_steps(rows: Rows, columns: list[int]) -> bool:
    """Whether nearly every row, or nearly every column, counts from 1 or from 10."""
    grid = [[text_of(row[column]) for column in columns] for row in rows]
    for lines in (grid, list(zip(*grid, strict=True))):
        firsts = [
            min(steps) for line in lines if (steps := [int(n) for n in re.findall(r"[1-9]\d{0,8}", " ".join(line))])
        ]
        if sum(first in (1, 10) for first in firsts) > 0.7 * len(firsts):
            return True
    return False
