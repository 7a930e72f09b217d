"""Recognises charts, which have names along the top and down the side in place of headings."""

import re
from collections.abc import Mapping, Sequence

from cmdesigner.files.tables.finding.clues import HEADING, NAMES, STAND_IN
from cmdesigner.files.tables.finding.columns import Column, Columns
from cmdesigner.files.tables.finding.kinds import KINDS
from cmdesigner.files.tables.finding.table import Reading
from cmdesigner.files.tables.sheets.sheet import Rows, is_blank, is_number, text_of
from cmdesigner.files.tables.words.headings import Role, is_total, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.loose_names import part_key

NUMBERED_NAME = re.compile(r"(\d+|[A-Z])\s*[.):-]?\s+(\D.*)")
_MARK = re.compile(r"1|x+|y|yes|true|[^\w\s]{1,2}", re.IGNORECASE)
_RATING = re.compile(r"[aeiou][\d\s/,()-]*", re.IGNORECASE)
_ENTRY = re.compile(rf"{_MARK.pattern}|{_RATING.pattern}|\d{{1,3}}([,;/&+ ]+\d{{1,3}})*", re.IGNORECASE)
_MATRIX_TITLE = re.compile(r"matri[xzc]|incidence|pfa\b", re.IGNORECASE)
# The names stand in one of the first columns. A word such as "From", or their numbers, may stand beside them.
_SIDE_COLUMNS = 3
# The same names on both axes outweigh any list.
_SQUARE_POINTS = 10 * NAMES


def is_rating(text: str) -> bool:
    return _RATING.fullmatch(text) is not None


def is_entry(text: str) -> bool:
    """Whether a chart's cell could hold this."""
    return is_blank(text) or is_number(text.rstrip("% ")) or _ENTRY.fullmatch(text) is not None


def echoes(headings: Sequence[str], body: Rows) -> tuple[int, list[int]]:
    """The column that has the most of the headings down it, each once, and the columns with those headings."""
    found: list[list[int]] = []
    for side in range(min(_SIDE_COLUMNS, len(headings))):
        names = [text for row in body if (text := text_of(row[side]))]
        keys = {name_key(name) for name in names} | {
            m[1].lower() for name in names if (m := NUMBERED_NAME.fullmatch(name))
        }
        echoed = [i for i, top in enumerate(headings) if i > side and name_key(top) in keys and not is_total(top)]
        square = (
            len(set(names)) == len(names)
            and len({headings[i] for i in echoed}) == len(echoed)
            and 2 * len(echoed) >= min(len(headings) - side - 1, len(names))
        )
        cells = [text_of(row[i]) for row in body[:20] for i in echoed] if square else []
        found.append(echoed if len(echoed) > 1 and sum(map(is_entry, cells)) > 0.8 * len(cells) > 0 else [])
    return max(enumerate(found), key=lambda each: len(each[1]), default=(0, []))


def chart_reading(columns: Columns, told: Mapping[int, Role | None], chosen: str | None) -> Reading | None:
    table, known = columns.table, columns.known
    index, echoed = echoes(table.headings, [row for _, row in table.rows[:2000]])
    if not echoed:
        named = (each for each in columns[:_SIDE_COLUMNS] if each.has_words and (each.has_machines or each.has_parts))
        index = next(named, columns[0]).index
    side = columns[next((column for column, role in told.items() if role == "names"), index)]
    lines = [n for n, name in enumerate(side.values) if role_of(name) not in ("demand", "batch size") or echoed]
    entries = [each for each in columns[side.index + 1 :] if each.index in echoed or _holds_entries(each, columns)]
    roles: dict[int, Role | None] = {side.index: "names"} | dict.fromkeys((each.index for each in entries), "entries")
    grid = [[each.values[line] for each in entries] for line in lines]
    filled = [text for row in grid for text in row if not is_blank(text)]
    tops, corner = [each.heading for each in entries], ideas_of(" ".join(table.headings[: side.index + 1]))
    machines_on_top = 2 * sum(known.machines.find(top) is not None for top in tops) > len(tops)
    numbered = all(map(str.isdigit, tops))
    # Machines and parts may both be numbered from 1, but only a from-to chart has an empty diagonal.
    crossed = numbered and any(
        each.values[n] == "1" for each in entries for n, name in enumerate(side.values) if name == each.heading
    )
    sends = (corner & {"from", "to"} and not columns.headed("to")) or side.heading.casefold() == "row labels"
    shared = not numbered and not set(map(name_key, tops)).isdisjoint(map(name_key, side.texts))
    if (
        sends
        or (echoed and not crossed and not (numbered and columns.headed("demand")))
        or shared
        or (side.has_machines and machines_on_top and not numbered)
    ):
        kind, points, is_guess = (
            "rel" if any(map(is_rating, filled)) else "from-to",
            float(_SQUARE_POINTS if echoed else 3 * NAMES),
            False,
        )
        for other in columns[max(side.index - 1, 0) : side.index + 2]:
            if other.index not in roles and other.has_words and other.is_key:
                roles[other.index] = "other name"
    else:
        parts_on_top = 2 * sum(part_key(top) in known.parts for top in tops) > len(tops)
        by_names = side.has_machines or side.has_parts or (machines_on_top and not numbered)
        by_words = bool(corner >= {"machine", "part"} or _MATRIX_TITLE.search(table.about) or not side.heading)
        marked = all(map(_MARK.fullmatch, filled)) and len(filled) < len(grid) * len(tops)
        shaped = marked or _count_up(grid) or _count_up(list(zip(*grid, strict=True)))
        sparse = len(filled) < len(grid) * len(tops) and (
            machines_on_top
            or parts_on_top
            or by_words
            or ("part" in corner and len(tops) > 2 and len(filled) < 0.75 * len(grid) * len(tops))
        )
        if not (chosen or shaped or sparse) or ("other" in side.meanings and not side.has_parts and not chosen):
            return None
        # Under "Machine" there may be marks for a crane or for water, so the other axis must look like parts too.
        parts_in_sight = (
            "part" in corner
            or side.has_parts
            or parts_on_top
            or all(re.search(r"\d|^.$", name) for name in (side.texts if machines_on_top else tops))
        )
        kind, points = "matrix", NAMES + HEADING + STAND_IN if by_names and shaped else HEADING + STAND_IN
        is_guess = not (by_words or (parts_in_sight and (by_names or bool(corner & {"machine", "part"}))))
        amounts = [role for role in KINDS[kind].roles if role != "period"]
        roles = {each.index: role for role in amounts for each in columns.headed(role)} | roles
    if not chosen and (len(entries) < 2 or not filled or len(lines) < (1 if sends else 2)):
        return None
    return Reading(chosen or kind, [(roles | dict(told)).get(each.index) for each in columns], points, is_guess)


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
