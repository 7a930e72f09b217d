"""What speaks for a column having a role, in each kind of table. Content weighs more than a heading.

A clue has its points, the meanings of the headings under which it counts, and tests that the values must pass. Among
the meanings, "*" is any, "?" is a heading that is not known, "" is none, and "~length" has unknown words beside
"length". A role that is not listed has one clue, its own heading. Roles are given out in the order listed.
"""

import itertools
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from cmdesigner.files.tables.finding.columns import Column, Columns
from cmdesigner.files.tables.sheets.timestamps import has_clock, is_full_date, is_time_of_day
from cmdesigner.files.tables.words.headings import Role, names_the_floor, unit_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.text.quantities import length_unit

NAMES, HEADING, STAND_IN, PATTERN, GUESS = 5, 4, 3, 2, 1
ARROW = re.compile(r"\w.*(>|[→⇒⟶➔➜]).*\w")
_STEP_NUMBER = re.compile(r"(?i)(op|step)?[ .-]*\d[\d.,]*[a-z]?|[a-z]")
_TWO_SIZES = re.compile(r"\d.*[x×*] *\d")

Test = Callable[[Column, Columns], Any]


class Clue(NamedTuple):
    points: int
    meanings: list[str]
    tests: tuple[Test, ...]


def _clue(points: int, meanings: str, *tests: Test) -> Clue:
    return Clue(points, meanings.split("|"), tests)


def _values(test: Callable[[str], Any]) -> Test:
    return lambda column, _: column.mostly(test)


def _like(pattern: str) -> Test:
    return _values(re.compile(pattern).match)


def _headed(*meanings: str) -> Test:
    return lambda column, _: not column.meanings.isdisjoint(meanings)


def _of(role: Role, test: Test) -> Test:
    """A test of the column that has that role."""
    return lambda _, table: role in table.found and test(table.found[role], table)


def _either(one: Test, other: Test) -> Test:
    return lambda column, table: one(column, table) or other(column, table)


def _several(test: Test) -> Test:
    return lambda _, table: sum(bool(test(each, table)) for each in table) > 1


def _is(quality: str) -> Test:
    return lambda column, _: getattr(column, quality)


def _beside(*roles: Role) -> Test:
    return lambda _, table: not table.found.keys().isdisjoint(roles)


def _with_heading(*meanings: str) -> Test:
    return lambda _, table: table.headed(*meanings)


def _saying(*ideas: str) -> Test:
    return lambda column, _: not column.ideas.isdisjoint(ideas)


def _not(test: Test) -> Test:
    return lambda column, table: not test(column, table)


_WORDS, _FIGURES, _KEY, _MACHINES = _is("has_words"), _is("has_figures"), _is("is_key"), _is("has_machines")
_DATES, _CLOCKS, _ROUTES, _COUNTS = _is("has_dates"), _values(has_clock), _is("routes"), _not(_like(r"[^\W\d]"))
_SIZED, _TIMED, _NUMBERED = _beside("width", "size"), _beside("time"), _beside("sequence")
_ORDERED, _WEIGHED = _beside("sequence", "time"), _with_heading("trips", "weight", "rating")
_MAIN, _ASIDE = _not(_saying("alternative")), _saying("alternative", "from", "to")
_AN_END, _SAYS_ROUTE = _headed("from", "to", "between", "and"), _saying("many", "sequence", "flow", "route")


def _could_name(column: Column, _: Columns) -> bool:
    """Hours and dates name nothing."""
    return not column.mostly(lambda text: re.fullmatch(r"\d[.,]\d+|\d+:\d\d.*", text) or is_full_date(text))


def _about_machines(_: Column, table: Columns) -> bool:
    """Parts have a length and a width too, and so has the floor."""
    about = ideas_of(table.table.title[-60:])
    of_parts = ("part" in about and "machine" not in about) or any(each.has_parts for each in table if each.has_words)
    of_floor = names_the_floor(table.table.title) and len(table.table.rows) == 1
    made = table.headed("batch size", "route") or any(each.ideas & {"demand", "period"} for each in table)
    return bool(table.headed("cell")) or not (of_parts or of_floor or made)


def _one_of_two_lengths(column: Column, table: Columns) -> bool:
    """Figures with a unit of length, under just two unknown headings."""
    found = [each for each in table.headed("?") if unit_of(each.heading) and each.has_figures]
    return len(found) == 2 and column in found and not table.headed("length", "width", "size")


def _beside_strange_figures(column: Column, table: Columns) -> bool:
    """Those to its left may be the size that it would stand in for."""
    return any("?" in each.meanings and each.has_figures for each in table[1 : column.index][-1:])


def _names_zones(column: Column, _: Columns) -> bool:
    """An "Area" of figures is in square metres, unless they number the areas from 1."""
    numbered = set(column.distinct) == {str(n + 1) for n in range(len(column.distinct))} and not column.is_key
    return numbered or column.has_words or "area" not in column.heading.lower()


def _has_strange_names(_: Column, table: Columns) -> bool:
    return any(each.has_words and each.is_varied and each not in table.found.values() for each in table.headed("?"))


def _once_each(groups: list[list[str]]) -> bool:
    return sum(len(set(group)) for group in groups) > 0.7 * sum(map(len, groups))


def _numbers_steps(column: Column, table: Columns) -> bool:
    """Whole numbers that start again from the same one for each part, and that no part has twice."""
    owner = table.found.get("part") or next(iter(table.headed("order")), None)
    if not owner or not column.texts or not all(re.fullmatch(r"\d{1,9}(\.0)?", text) for text in column.texts):
        return False
    firsts = [min(map(float, group)) for group in owner.groups(column) if group]
    return _once_each(owner.groups(column)) and max(map(firsts.count, (1, 5, 10, 100))) > 0.7 * len(firsts)


def _comes_in_runs(column: Column, _: Columns) -> bool:
    """Whether the rows of each value stand together."""
    return len(list(itertools.groupby(column.texts))) == len(column.distinct) <= len(column.values) / 2


def _is_lot(column: Column, _: Columns) -> bool:
    return column.ideas == {"batch"}


def _travels(column: Column, table: Columns) -> bool:
    """Whether each value comes to several machines, and to each about once, as an order does."""
    groups = column.groups(table.found["machine"]) if "machine" in table.found else []
    steps = [[stop for stop, _ in itertools.groupby(group)] for group in groups]
    return _once_each(steps) and 2 * sum(len(each) > 1 for each in steps) >= len(steps)


def _divides_parts(column: Column, table: Columns) -> bool:
    """Whether each value is of one part, and some part has several."""
    parts = next((each for each in table if each.has_parts or "part" in each.meanings), column)
    return len(column.distinct) > len(parts.distinct) and all(len(set(each)) < 2 for each in column.groups(parts))


def _fill_from_left(columns: list[Column]) -> bool:
    filled = ([text in each.distinct for text in each.values] for each in columns)
    return all(row == tuple(sorted(row, reverse=True)) for row in zip(*filled, strict=True))


def _is_packed(column: Column, table: Columns) -> bool:
    """Stops fill a row from the left, unlike the marks and step numbers of a matrix."""
    alike = [each for each in table if each.family == column.family]
    stops = any(len(each.distinct) > 1 or len(each.texts[0]) > 1 for each in alike if each.texts)
    sure = "step" in column.ideas or (column.has_words and column.mostly(re.compile(r"\w\w").search))
    return len(alike) > 1 and bool(sure or (stops and _fill_from_left(alike)))


def _has_no_holes(_: Column, table: Columns) -> bool:
    return _fill_from_left([each for each in table if each.has_machines])


def _is_numbered_stop(column: Column, _: Columns) -> bool:
    return column.heading == "1" or (column.heading.isdigit() and column.has_words)


def _shares_values(column: Column, table: Columns) -> bool:
    """One part's first stop is another's second."""
    return any(each.values != column.values and each.distinct.keys() & column.distinct.keys() for each in table)


def _runs_on(column: Column, table: Columns) -> bool:
    """Stops may go on in the columns to the right, under one heading."""
    return any(not each.heading and each.texts for each in table[column.index + 1 : column.index + 2])


def _two_ends(_: Column, table: Columns) -> bool:
    """Just two columns of stops. Beside a part they may be its route, or the machines for one of its steps."""
    stops = [each for each in table if each.has_machines or each.meanings & {"step", "machine", "department"}]
    parts = [each for each in table if each.has_parts or "part" in each.meanings]
    return len(stops) == 2 and not any(each.is_key or table.headed("sequence") for each in parts)


def _end(role: Role, stand_ins: str) -> list[Clue]:
    return [
        _clue(NAMES, f"{role}|{stand_ins}", _MACHINES),
        _clue(NAMES, "*", _headed("?", "machine", "department", "position", "step"), _MACHINES, _two_ends, _MAIN),
        _clue(HEADING, role, _could_name),
        _clue(STAND_IN, stand_ins, _could_name),
        _clue(STAND_IN, "step|machine|department", _not(_MACHINES), _two_ends, _WEIGHED),
    ]


_PLACE = [
    _clue(NAMES, "*", _MACHINES, _not(_saying("alternative", "n", "ordinal")), _not(_AN_END)),
    _clue(HEADING, "machine", _could_name),
    _clue(STAND_IN, "department|tool|~machine", _could_name),
    _clue(STAND_IN, "group", _saying("machine")),
    _clue(STAND_IN, "id", _with_heading("plan"), _ORDERED),
    _clue(PATTERN, "operation name|sequence|position", _WORDS, _ORDERED, _not(_has_strange_names)),
    _clue(GUESS, "?|zone|cell|name|description|operation name", _WORDS, _ORDERED, _could_name),
]
_LABELS = "name|id|plan|order|description|~part"
_PART = [_clue(NAMES, "*", _is("has_parts"), _not(_saying("month"))), _clue(HEADING, "part")]
_SEQUENCE = [
    _clue(HEADING, "sequence", _values(_STEP_NUMBER.fullmatch), _not(_is("names_machines"))),
    _clue(STAND_IN, "route|~sequence", _saying("step", "sequence"), _values(str.isdecimal)),
    _clue(PATTERN, "order|?|zone|id", _numbers_steps),
]
_AMOUNTS = {
    "demand": [
        _clue(HEADING, "demand", _saying("demand", "period"), _COUNTS),
        _clue(STAND_IN, "demand", _COUNTS),
        _clue(PATTERN, "~demand", _FIGURES, _saying("period")),
    ],
    "trips": [_clue(HEADING, "trips", _COUNTS)],
    "batch size": [
        _clue(HEADING, "batch size", _not(_saying("?")), _COUNTS),
        _clue(STAND_IN, "batch size|~batch size", _FIGURES, _saying("size", "quantity", "part")),
    ],
    "period": [_clue(HEADING, "period", _not(_beside("demand")), _several(_headed("period")))],
}
_SIZES = {
    # The first of two sizes runs along x, whatever they are called.
    "length": [
        _clue(HEADING, "length"),
        _clue(STAND_IN, "width", _with_heading("depth", "height"), _not(_beside_strange_figures)),
        _clue(PATTERN, "~length", _FIGURES, _with_heading("width", "~width")),
        _clue(PATTERN, "?", _one_of_two_lengths),
    ],
    "width": [
        _clue(HEADING, "width"),
        _clue(STAND_IN, "depth|height", _beside("length"), _not(_beside_strange_figures)),
        _clue(PATTERN, "~width", _FIGURES, _beside("length")),
        _clue(PATTERN, "?", _one_of_two_lengths),
    ],
}
_FLOOR = _either(lambda _, table: names_the_floor(table.table.title), _with_heading("floor size"))
_FLOOR_SIZE = [_clue(HEADING, "floor size", _values(_TWO_SIZES.search), _not(_with_heading("floor length")))]

CLUES: dict[str, dict[Role, list[Clue]]] = {
    "machines": {
        **_SIZES,
        "size": [_clue(HEADING, "size", _not(_beside("width"))), _clue(PATTERN, "?", _values(_TWO_SIZES.match))],
        "machine": [
            _clue(HEADING, "machine"),
            _clue(STAND_IN, "id", _not(_is("counts_rows")), _about_machines),
            _clue(STAND_IN, "group", _saying("machine"), _saying("id"), _KEY),
            _clue(STAND_IN, "?|group|department", _MACHINES, _KEY, _SIZED),
            _clue(STAND_IN, "name|tool|description|~machine", _about_machines),
            _clue(STAND_IN, "part", _SIZED, _about_machines, _with_heading("cell", "group", "zone", "department")),
            _clue(PATTERN, "department|operation name|id", _SIZED, _about_machines),
            _clue(PATTERN, "*", _MACHINES, _KEY),
            _clue(PATTERN, "|sequence|unit|position|zone|?", _SIZED, _WORDS, _KEY, _about_machines),
        ],
        "cell": [
            _clue(HEADING, "cell"),
            _clue(STAND_IN, "group"),
            _clue(STAND_IN, "department|zone", _names_zones, _either(_SIZED, lambda _, table: len(table) == 2)),
        ],
        "other name": [_clue(PATTERN, "machine|name|id|description")],
        "unit": [_clue(HEADING, "unit|demand", _values(length_unit))],
        "floor size": _FLOOR_SIZE,
    },
    "routes": {
        "route": [
            _clue(NAMES, "*", _is("has_routes"), _not(_saying("alternative", "duration"))),
            _clue(HEADING, "route", _ROUTES),
            _clue(STAND_IN, "route|machine|sequence", _runs_on),
            _clue(STAND_IN, "machine|sequence|trips|~route|~sequence", _SAYS_ROUTE, _ROUTES),
            _clue(STAND_IN, "*", _values(ARROW.search)),
            _clue(PATTERN, "route", _not(_with_heading("machine", "step"))),
            _clue(GUESS, "?|machine|sequence", _ROUTES, _WORDS, _could_name),
        ],
        "step": [
            _clue(NAMES, "*", _MACHINES, _not(_beside("route")), _not(_ASIDE), _several(_MACHINES)),
            _clue(HEADING, "step", _is_packed, _saying("machine")),
            _clue(STAND_IN, "step|machine|sequence", _is_packed),
            _clue(STAND_IN, "?", _MACHINES, _several(_MACHINES), _WORDS, _is_numbered_stop),
            _clue(PATTERN, "?", _is_packed, _is_numbered_stop),
            _clue(PATTERN, "?", _MACHINES, _several(_MACHINES), _not(_beside("route")), _has_no_holes),
            _clue(PATTERN, "?|id", _is_packed, _WORDS, _shares_values),
            _clue(GUESS, "?", _WORDS, _shares_values),
        ],
        **_AMOUNTS,
        "part": [*_PART, _clue(STAND_IN, _LABELS), _clue(GUESS, "*", lambda column, _: column.index == 0)],
    },
    "log": {
        "sequence": _SEQUENCE[:2],
        "time": [
            _clue(HEADING, "time|end", _DATES),
            _clue(STAND_IN, "time|end", _like(r"\d{5}")),
            _clue(STAND_IN, "planned time|?|other", _DATES),
            _clue(PATTERN, "time|end", _like(r"\d"), _not(_NUMBERED), _either(_CLOCKS, _not(_with_heading("part")))),
        ],
        "time of day": [
            _clue(PATTERN, "time", _values(is_time_of_day), _of("time", _not(_CLOCKS))),
            _clue(PATTERN, "from|end|?", _values(is_time_of_day), _CLOCKS, _of("time", _not(_CLOCKS))),
        ],
        "end time": [_clue(PATTERN, "end", _DATES, _not(_beside("time of day")))],
        "machine": _PLACE,
        "order": [
            _clue(HEADING, "order", _TIMED),
            _clue(HEADING, "order", _divides_parts, _not(_numbers_steps)),
            _clue(STAND_IN, "batch size", _TIMED, _is_lot, _either(_WORDS, _not(_NUMBERED))),
            _clue(STAND_IN, "~order", _TIMED, _travels),
            _clue(STAND_IN, "?|id", _TIMED, _travels, _divides_parts, _could_name),
            _clue(PATTERN, "part", _not(_NUMBERED), _travels, _of("time", _DATES)),
            _clue(GUESS, "?|id|part", _TIMED, _not(_KEY), _could_name),
        ],
        "part": _PART,
    },
    "operations": {
        "part": [
            *_PART,
            _clue(STAND_IN, "plan|order|~part"),
            _clue(STAND_IN, "route", _not(_ROUTES), _not(_saying("step"))),
            _clue(PATTERN, "?|id|name", _comes_in_runs, _with_heading("sequence")),
            _clue(GUESS, "?|id|name|description|zone", _comes_in_runs),
        ],
        "sequence": _SEQUENCE,
        "machine": _PLACE,
        # Each plant of a company has its own routing.
        "alternative": [_clue(HEADING, "alternative|plan|floor size")],
        **_AMOUNTS,
    },
    "routing": {"sequence": _SEQUENCE, "machine": _PLACE},
    "demand": {**_AMOUNTS, "part": [*_PART, _clue(STAND_IN, _LABELS, _beside("demand", "period", "batch size"))]},
    "flows": {
        "from": _end("from", "~from|between"),
        "to": _end("to", "~to|and"),
        "trips": [
            _clue(HEADING, "trips", _COUNTS),
            _clue(STAND_IN, "weight|~trips", _FIGURES, _not(_with_heading("demand"))),
        ],
        **{role: _AMOUNTS[role] for role in ("demand", "batch size", "period")},
        "time": [_clue(HEADING, "*", _DATES)],
    },
    "closeness": {
        "between": _end("between", "from"),
        "and": _end("and", "to"),
        "weight": [_clue(HEADING, "weight", _not(_with_heading("part", "order", "demand", "trips")))],
        "rating": [_clue(HEADING, "rating"), _clue(HEADING, "?", _like("[AEIOUX]$"), _is("is_varied"))],
    },
    "obstacles": _SIZES,
    "aisles": {"aisle": [_clue(HEADING, "aisle"), _clue(STAND_IN, "name|id|description|?|", _WORDS)]},
    "settings": {
        "floor length": [_clue(HEADING, "floor length"), _clue(STAND_IN, "length", _FLOOR)],
        "floor width": [_clue(HEADING, "floor width"), _clue(STAND_IN, "width", _FLOOR)],
        "floor depth": [_clue(HEADING, "floor depth"), _clue(STAND_IN, "depth|height", _FLOOR)],
        "floor size": _FLOOR_SIZE,
    },
}
