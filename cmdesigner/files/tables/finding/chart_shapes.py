"""Recognises charts, which have names along the top and down the side in place of headings."""

import re
from collections.abc import Mapping, Sequence

from cmdesigner.files.tables.finding.clues import HEADING, NAMES, STAND_IN
from cmdesigner.files.tables.finding.columns import Column, Columns
from cmdesigner.files.tables.finding.table import Reading
from cmdesigner.files.tables.sheets.sheet import Rows, cell_of, is_blank, is_number, text_of
from cmdesigner.files.tables.words.headings import Role, is_total, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.loose_names import part_key

NUMBERED_NAME = re.compile(r"(\d+|[A-Z])\s*[.):-]?\s+(\D.*)")
_MARK = re.compile(r"1|x+|y|yes|true|[^\w\s]{1,2}", re.IGNORECASE)
_RATING = re.compile(r"[aeiou][\d\s/,()-]*", re.IGNORECASE)
_ENTRY = re.compile(rf"{_MARK.pattern}|{_RATING.pattern}|\d{{1,3}}([,;/&+ ]+\d{{1,3}})*", re.IGNORECASE)
_MATRIX_TITLE = re.compile(r"matri[xzc]|incidence|pfa\b", re.IGNORECASE)
# The names stand in one of the first columns. A word such as "From", or their numbers, may stand beside them.
_SIDE_COLUMNS = 3
_AMOUNTS = ("demand", "batch size", "cost factor", "trips")
# The same names on both axes outweigh any list.
_SQUARE, _ECHOED = 3 * NAMES, 10 * NAMES


def is_entry(text: str) -> bool:
    """Whether a chart's cell could hold this."""
    return is_blank(text) or is_number(text.rstrip("% ")) or _ENTRY.fullmatch(text) is not None


def echoes(headings: Sequence[str], body: Rows) -> tuple[int, list[int]]:
    """The column that has the most of the headings down it, each once, and the columns with those headings."""
    found = [(side, _echoed(headings, body, side)) for side in range(min(_SIDE_COLUMNS, len(headings)))]
    return max(found, key=lambda each: len(each[1]), default=(0, []))


def _echoed(headings: Sequence[str], body: Rows, side: int) -> list[int]:
    names = [text for row in body if (text := text_of(cell_of(row, side)))]
    keys = {*map(name_key, names), *(found[1].lower() for found in map(NUMBERED_NAME.fullmatch, names) if found)}
    echoed = [i for i, top in enumerate(headings) if i > side and name_key(top) in keys and not is_total(top)]
    once_each = len(set(names)) == len(names) and len({headings[i] for i in echoed}) == len(echoed) > 1
    square = once_each and 2 * len(echoed) >= min(len(headings) - side - 1, len(names))
    cells = [text_of(cell_of(row, i)) for row in body[:20] for i in echoed] if square else []
    return echoed if sum(map(is_entry, cells)) > 0.8 * len(cells) else []


class _Chart:
    """The names down the side, the columns of entries, and the words in the corner."""

    def __init__(self, columns: Columns, told: Mapping[int, Role | None]) -> None:
        self.columns, table = columns, columns.table
        index, self.echoed = echoes(table.headings, [row for _, row in table.rows[:MAX_MACHINES]])
        worded = [each for each in columns[:_SIDE_COLUMNS] if each.has_words and not self.echoed]
        named = [each.index for each in worded if each.has_machines or each.has_parts]
        chosen = [column for column, role in told.items() if role == "names"]
        self.side = side = columns[[*chosen, *named, index][0]]
        beyond = columns[side.index + 1 :]
        self.entries = [each for each in beyond if each.index in self.echoed or _holds_entries(each, columns)]
        lines = [n for n, name in enumerate(side.values) if self.echoed or role_of(name) not in _AMOUNTS[:2]]
        self.grid = [[each.values[line] for each in self.entries] for line in lines]
        self.filled = [text for row in self.grid for text in row if not is_blank(text)]
        self.tops = [each.heading for each in self.entries]
        self.corner = ideas_of(" ".join(table.headings[: side.index + 1]))
        self.is_numbered = all(map(str.isdigit, self.tops))
        self.machines_on_top = 2 * sum(bool(columns.known.machines.find(top)) for top in self.tops) > len(self.tops)
        self.parts_on_top = 2 * sum(part_key(top) in columns.known.parts for top in self.tops) > len(self.tops)
        is_pivot = name_key(side.heading) == "row labels"
        self.sends = is_pivot or bool(self.corner & {"from", "to"} and not columns.headed("to"))

    def is_square(self) -> bool:
        """Whether both axes hold machines."""
        if self.sends or not self.is_numbered:
            shared = not set(map(name_key, self.tops)).isdisjoint(map(name_key, self.side.texts))
            return bool(self.sends or self.echoed or shared or (self.side.has_machines and self.machines_on_top))
        # Machines and parts may both be numbered from 1, but only a from-to chart has an empty diagonal.
        is_marked = any((each.heading, "1") in zip(self.side.values, each.values, strict=True) for each in self.entries)
        return bool(self.echoed) and not is_marked and not self.columns.headed("demand")

    def as_matrix(self) -> tuple[int, bool] | None:
        """The points for machines against parts, and whether that is a guess."""
        side, corner, share = self.side, self.corner, len(self.filled) / (len(self.grid) * len(self.tops))
        by_names = side.has_machines or side.has_parts or (self.machines_on_top and not self.is_numbered)
        by_words = corner >= {"machine", "part"} or _MATRIX_TITLE.search(self.columns.table.about) or not side.heading
        is_marked = share < 1 and all(map(_MARK.fullmatch, self.filled))
        has_steps = not is_marked and (_count_up(self.grid) or _count_up(list(zip(*self.grid, strict=True))))
        is_sparse = "part" in corner and len(self.tops) > 2 and share < 0.75
        has_figures = share < 1 and (self.machines_on_top or self.parts_on_top or by_words or is_sparse)
        if not (is_marked or has_steps or has_figures) or ("other" in side.meanings and not side.has_parts):
            return None
        # Under "Machine" there may be marks for a crane or for water, so the other axis must look like parts too.
        are_codes = all(re.search(r"\d|^.$", name) for name in (side.texts if self.machines_on_top else self.tops))
        has_demand = len(self.grid) < len(side.values)
        has_parts = "part" in corner or side.has_parts or self.parts_on_top or are_codes or has_steps or has_demand
        is_sure = by_words or (has_parts and (by_names or corner & {"machine", "part"}))
        return HEADING + STAND_IN + NAMES * (by_names and (is_marked or has_steps)), not is_sure


def chart_reading(columns: Columns, told: Mapping[int, Role | None], chosen: str | None) -> Reading | None:
    chart = _Chart(columns, told)
    side, is_guess = chart.side.index, False
    roles = {side: "names"} | {each.index: "entries" for each in chart.entries}
    if not chosen and (len(chart.entries) < 2 or not chart.filled or len(chart.grid) < (1 if chart.sends else 2)):
        return None
    if chosen != "matrix" and (chosen or chart.is_square()):
        kind = "rel" if any(map(_RATING.fullmatch, chart.filled)) else "from-to"
        points, beside = _ECHOED if chart.echoed else _SQUARE, columns[max(side - 1, 0) : side + 2]
        roles = {each.index: "other name" for each in beside if each.has_words and each.is_key} | roles
    elif weighed := (0, False) if chosen else chart.as_matrix():
        kind, (points, is_guess) = "matrix", weighed
        roles = {each.index: role for role in _AMOUNTS for each in columns.headed(role)} | roles
    else:
        return None
    return Reading(chosen or kind, [told.get(i, roles.get(i)) for i in range(len(columns))], points, is_guess)


def _holds_entries(column: Column, columns: Columns) -> bool:
    """Not descriptions, demand or totals. "Stock" and "Pack" may be machines, whose columns have holes."""
    if not column.heading or is_total(column.heading) or (column.texts and not column.mostly(is_entry)):
        return False
    if columns.known.machines.find(column.heading) or column.meanings & {"?", "step", "part", "machine"}:
        return True
    is_amount = column.ideas & {"demand", "quantity", "size", "batch", "month", "length", "width", "rotatable", "fixed"}
    return not is_amount and (len(column.texts) < 0.8 * len(column.values) or column.mostly(_MARK.fullmatch))


def _count_up(lines: Sequence[Sequence[str]]) -> bool:
    """Whether nearly every line numbers its steps 1, 2, 3 or 10, 20, 30."""
    ranks = [sorted(map(int, re.findall(r"[1-9]\d{0,8}", " ".join(line)))) for line in lines]
    counting = [each == [each[0] * (n + 1) for n in range(len(each))] and each[0] in (1, 10) for each in ranks if each]
    return sum(counting) > 0.7 * len(counting)
