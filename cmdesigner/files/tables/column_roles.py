"""Each column's role in a table of a given kind. A heading may mean one thing here and another there."""

import re
from collections.abc import Callable

from cmdesigner.files.tables.headers import Role, role_of
from cmdesigner.files.tables.sheet import Rows, is_number, text_of
from cmdesigner.files.tables.table import KINDS
from cmdesigner.files.tables.timestamps import is_time_of_day, readings
from cmdesigner.files.tables.vocabulary import UNKNOWN, ideas_of
from cmdesigner.model.quantities import length_unit

_ARROW = re.compile(r"\w.*(>|[→⇒⟶➔➜]).*\w")
_SEQUENCE = re.compile(r"(?i)(op|step)?[ .-]*\d[\d.,]*[a-z]?")
_TWO_SIZES = re.compile(r"\d.*[x×*] *\d")
_SIDES = ("length", "width", "depth", "height")


def roles_for(kind: str, headings: list[str], body: Rows, title: str) -> list[Role | None]:
    columns = _Columns(headings, body, title)
    if adapt := _ADAPTERS.get(kind):
        adapt(columns)
    columns.keep_best("part", lambda i: (_vagueness(headings[i]), -len(set(columns.texts(i)))))
    columns.keep_best("sequence", lambda i: _rank_as_sequence(columns, i))
    return [role if role in KINDS[kind].roles else None for role in columns.roles]


def names_the_floor(title: str) -> bool:
    return re.search(r"(?<![a-z])(floor|hall|halle|building)(?![a-z])", title, re.IGNORECASE) is not None


def says_demand(heading: str) -> bool:
    """As "Annual demand" does, and a mere "Qty" does not."""
    return bool(ideas_of(heading) & {"demand", "period"})


class _Columns:
    def __init__(self, headings: list[str], body: Rows, title: str) -> None:
        self.headings, self.body, self.title = headings, body, title
        self.roles = [role_of(heading) for heading in headings]
        if {"A", "C"} <= set(headings):
            # Letters in a run are names, and B is no breadth.
            self.roles = [None if len(heading) == 1 else role_of(heading) for heading in headings]

    def of(self, *roles: Role | None) -> list[int]:
        return [column for role in roles for column, own in enumerate(self.roles) if own == role]

    def texts(self, column: int) -> list[str]:
        return [text_of(row[column]) for row in self.body if row[column] != ""]

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        texts = self.texts(column)
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    def numeric(self, column: int) -> bool:
        return self.mostly(column, is_number)

    def worded(self, column: int) -> bool:
        return not self.numeric(column)

    def once_a_part(self, column: int) -> bool:
        owners = self.of("order", "part")[:1]
        keys = [(*(row[i] for i in owners + self.of("alternative", "revision")), row[column]) for row in self.body]
        return len(set(keys)) > 0.8 * len(keys)

    def assign(self, role: Role | None, columns: list[int]) -> None:
        for column in columns:
            self.roles[column] = role

    def rename(self, old: Role, new: Role | None, when: Callable[[int], bool] | None = None) -> None:
        self.assign(new, list(filter(when, self.of(old))) if when else self.of(old))

    def stand_in(self, wanted: Role, *candidates: Role | None, when: Callable[[int], bool] | None = None) -> None:
        """Without a column of the wanted role, the first candidate that passes takes it."""
        if wanted not in self.roles:
            self.assign(wanted, [column for column in self.of(*candidates) if not when or when(column)][:1])

    def keep_best(self, role: Role, rank: Callable[[int], int | tuple[int, ...]]) -> None:
        if self.roles.count(role) > 1:
            self.assign(None, sorted(self.of(role), key=rank)[1:])


def _vagueness(heading: str) -> int:
    """A number names a thing better than its name does, and that better than its description."""
    ideas = ideas_of(heading)
    return max(
        (rank for rank, idea in enumerate(("name", "description", "type", "family"), 1) if idea in ideas), default=0
    )


def _rank_as_sequence(columns: _Columns, column: int) -> tuple[int, ...]:
    """SAP's "Sequence" is the same for all of a part's operations, and elsewhere it is what orders them."""
    distinct = len(set(columns.texts(column)))
    orders = distinct > 1 and columns.once_a_part(column) and "sequence" in ideas_of(columns.headings[column])
    return not orders, -distinct


def _sizes(columns: _Columns) -> None:
    """The first of two sizes runs along x, whatever they are called."""
    if not columns.of("length") and columns.of("depth", "height"):
        columns.rename("width", "length")
    columns.stand_in("width", "depth", "height")
    columns.stand_in("unit", "demand", when=lambda i: columns.mostly(i, length_unit))


def _machines(columns: _Columns) -> None:
    def counts_rows(column: int) -> bool:
        return columns.texts(column)[:3] == ["1", "2", "3"][: len(columns.body)]

    def is_unit(column: int) -> bool:
        return columns.mostly(column, length_unit)

    def names_zones(column: int) -> bool:
        """An "Area" of figures is in square metres, unless they number the areas from 1."""
        values = set(columns.texts(column))
        numbered = values == set(map(str, range(1, len(values) + 1))) and len(values) < len(columns.body)
        return numbered or columns.worded(column) or "area" not in columns.headings[column].lower()

    _sizes(columns)
    # "Plant" and "Hall" mostly say where a machine stands.
    columns.rename("floor size", None, lambda i: not columns.mostly(i, _TWO_SIZES.search))
    sized = bool(columns.of("length") and columns.of("width"))
    if sized:
        columns.rename("size", None)
    if names_the_floor(columns.title) and len(columns.body) == 1 and not columns.of("machine", "cell"):
        return
    if (
        "part" in (about := ideas_of(columns.title[-60:]))
        and "machine" not in about
        and not columns.of("machine", "cell")
    ):
        return
    columns.stand_in("machine", "id", when=lambda i: not counts_rows(i))
    columns.stand_in("machine", "name", "tool", "description")
    if sized and not columns.of("demand", "route"):
        if columns.of("cell", "group", "zone", "department"):
            columns.stand_in("machine", "part")
        columns.stand_in("machine", "department", "operation name", "id")
        columns.stand_in("machine", "sequence", "unit", when=lambda i: columns.worded(i) and not is_unit(i))
        columns.stand_in("machine", None, when=lambda i: not columns.headings[i] and bool(columns.texts(i)))
    columns.stand_in("cell", "group")
    if sized or columns.of("size"):
        columns.stand_in("cell", "department")
        columns.stand_in("cell", "zone", when=names_zones)
    columns.keep_best("cell", lambda i: _vagueness(columns.headings[i]))
    names = sorted(columns.of("machine"), key=lambda i: _vagueness(columns.headings[i]) > 1)
    columns.assign("other name", names[1:] + columns.of("name", "id", "description") if names else [])


def _demand(columns: _Columns) -> None:
    columns.stand_in("part", "name", "id", "plan", "order", "description")
    if not columns.of("demand", "period"):
        dated = [i for i in columns.of(None) if re.match(r"20\d\d[-/]\d\d?\b|\d\d?[./]20\d\d$", columns.headings[i])]
        columns.assign("period", dated)
    if columns.of("demand") or len(columns.of("period")) < 2:
        columns.rename("period", None)
    if plain := [i for i in columns.of("demand") if says_demand(columns.headings[i])]:
        columns.rename("demand", None, lambda i: i not in plain)
    if plain := [i for i in columns.of("batch size") if UNKNOWN not in ideas_of(columns.headings[i])]:
        columns.rename("batch size", None, lambda i: i not in plain)


def _routes(columns: _Columns) -> None:
    headings = columns.headings
    columns.rename("step", None, lambda _: columns.roles.count("step") == 1)
    numbered = columns.of("sequence") or any(map(columns.numeric, columns.of("route")))
    if columns.of("machine", "department", "group") and numbered and not columns.of("step"):
        # An operations table, in which "Routing" numbers the plan.
        columns.rename("route", None, lambda i: not columns.mostly(i, _ARROW.search))
    if not columns.of("route", "step") and columns.body:
        arrows = [i for i, value in enumerate(columns.body[0]) if _ARROW.search(text_of(value))]
        headed = not any(_ARROW.search(heading) or is_number(heading) for heading in headings)
        columns.assign("route", [i for i in arrows if headed and columns.mostly(i, _ARROW.search)][:1])
    if columns.of("part", "order") and not columns.of("route", "step"):
        _find_stops(columns)
    # "Op 1" says what is done, and "Machine 1" where.
    if len(machines := [i for i in columns.of("step") if "machine" in ideas_of(headings[i])]) > 1:
        columns.rename("step", None, lambda i: i not in machines)
    if len(columns.of("route")) > 1:
        columns.rename("route", None, columns.numeric)
    for first in columns.of("route"):
        # The stops may go on in the columns to the right, under one heading.
        onward = next((i for i in range(first + 1, len(headings)) if headings[i]), len(headings))
        columns.assign("step", list(range(first + 1, onward)))
    _demand(columns)
    if columns.of("route"):
        columns.stand_in("part", None, when=lambda i: i == 0)


def _find_stops(columns: _Columns) -> None:
    headings = columns.headings
    numbered = [i for i, heading in enumerate(headings) if heading.isdigit()]
    stops = columns.of("machine", "sequence")
    repeated = [i for i in stops if headings.count(headings[i]) > 1]
    repeated = [i for i in repeated if columns.roles[i] == "machine"] or repeated
    if repeated or (len(numbered) > 1 and (columns.worded(numbered[0]) or headings[numbered[0]] == "1")):
        columns.assign("step", repeated or numbered)
    elif len(stops) < 2 and not columns.of("time", "end"):
        listing = [i for i in stops if ideas_of(headings[i]) & {"many", "sequence"} or headings[i + 1 : i + 2] == [""]]
        flows = [i for i in columns.of("trips") if "flow" in ideas_of(headings[i])]
        columns.assign("route", [i for i in listing + flows if columns.texts(i) and columns.worded(i)][:1])


def _bookings(columns: _Columns) -> None:
    """What operations and logs have in common."""
    columns.rename("route", "sequence", lambda i: "step" in ideas_of(columns.headings[i]) and columns.numeric(i))
    columns.rename("sequence", "operation name", lambda i: not columns.mostly(i, _SEQUENCE.fullmatch))
    if columns.of("sequence", "time", "end"):
        columns.rename("group", "machine", lambda i: "machine" in ideas_of(columns.headings[i]))
        columns.stand_in("machine", "department", "tool")
        if columns.of("plan"):
            columns.stand_in("machine", "id")
        columns.stand_in("machine", "operation name")


def _operations(columns: _Columns) -> None:
    def numbers_steps(column: int) -> bool:
        """Whole numbers that run 1, 2, 3 or in fives, and that no part has twice."""
        texts = columns.texts(column)
        if not columns.of("part") or not texts or not all(map(str.isdecimal, texts)):
            return False
        numbers = {int(text[:15]) for text in texts}
        return columns.once_a_part(column) and (
            all(n % 5 == 0 for n in numbers) or numbers == set(range(1, len(numbers) + 1))
        )

    _bookings(columns)
    if columns.of("length") and columns.of("width") and not columns.of("sequence"):
        columns.rename("machine", None)
    columns.stand_in("sequence", "order", when=columns.numeric)
    strange = [i for i, heading in enumerate(columns.headings) if ideas_of(heading) & {UNKNOWN, "id"}]
    columns.stand_in("sequence", None, "zone", "id", when=lambda i: i in strange and numbers_steps(i))
    if columns.of("sequence"):
        columns.stand_in("part", "plan", "route", "order")
    columns.rename("plan", "alternative")
    # Each plant of a company has its own routing.
    columns.rename("floor size", "alternative")
    if columns.of("part"):
        _demand(columns)


def _log(columns: _Columns) -> None:
    def is_date(column: int) -> bool:
        texts = columns.texts(column)
        if columns.numeric(column) and not columns.mostly(column, _is_full_date):
            # Small numbers are minutes of work, unless they alone can give the order.
            return all(len(text.partition(".")[0]) > 4 for text in texts) or not columns.of("sequence", "part")
        return not columns.mostly(column, is_time_of_day)

    def rank(column: int) -> tuple[int, ...]:
        starts = "start" in ideas_of(columns.headings[column])
        return not columns.mostly(column, _has_clock), not columns.mostly(column, _is_full_date), not starts

    _bookings(columns)
    columns.rename("time", None, lambda i: bool(columns.texts(i)) and not columns.mostly(i, re.compile(r"\d").search))
    stamps = next(filter(None, (columns.of(role) for role in ("time", "end", "planned time"))), [])
    stamps = stamps or [i for i in columns.of(None) if columns.mostly(i, _is_full_date)][:1]
    columns.rename("time", None)
    dates = sorted(filter(is_date, stamps), key=rank)[:1]
    clocks = [i for i in stamps if i not in dates and columns.mostly(i, is_time_of_day)]
    clocks = (
        clocks or [i for i in columns.of("from", "end") if i not in dates and columns.mostly(i, is_time_of_day)][:1]
    )
    columns.assign("time", dates or [i for i in clocks if columns.worded(i)][:1])
    if dates and not columns.mostly(dates[0], _has_clock):
        columns.assign("time of day", sorted(clocks, key=lambda i: (i < dates[0], abs(i - dates[0])))[:1])
    if dates or columns.of("time"):
        lots = [i for i, heading in enumerate(columns.headings) if ideas_of(heading) == {"batch"}]
        columns.stand_in(
            "order", "batch size", when=lambda i: i in lots and (columns.worded(i) or not columns.of("sequence"))
        )
        if not columns.of("sequence"):
            columns.stand_in("order", "part", when=lambda _: columns.mostly(columns.of("time")[0], _is_full_date))
    elif not _reorders_parts(columns):
        columns.rename("order", None)
    columns.keep_best("order", lambda i: (_vagueness(columns.headings[i]), -len(set(columns.texts(i)))))


def _reorders_parts(columns: _Columns) -> bool:
    if not columns.of("part") or not columns.of("order"):
        return False
    pairs = {(row[columns.of("part")[0]], row[columns.of("order")[0]]) for row in columns.body}
    return len({part for part, _ in pairs}) < len(pairs) == len({order for _, order in pairs})


def _is_full_date(text: str) -> bool:
    return len(text) > 7 and (text.count(".") == 2 or not is_number(text)) and readings(text) != (None, None)


def _has_clock(text: str) -> bool:
    return ":" in text and not text.endswith("00:00:00")


def _closeness(columns: _Columns) -> None:
    if columns.of("part", "order", "demand", "size", "sequence", *_SIDES):
        return  # a "Weight" is then that of a part or a machine
    columns.stand_in("between", "from", "step", "machine", "department")
    columns.stand_in("and", "to", "step", "machine", "department")


def _flows(columns: _Columns) -> None:
    if columns.of("trips") and not columns.of("part") and len(columns.of("step", "machine")) == 2:
        columns.stand_in("from", "step", "machine")
        columns.stand_in("to", "step", "machine")
    columns.rename("from", None, lambda i: columns.mostly(i, lambda text: ":" in text or _is_full_date(text)))
    if not columns.of("demand"):
        columns.stand_in("trips", "weight")
    columns.rename("time", None, lambda i: not columns.mostly(i, _is_full_date))


def _settings(columns: _Columns) -> None:
    if names_the_floor(columns.title) or columns.of("floor size"):
        for side in _SIDES:
            columns.stand_in("floor depth" if side == "height" else f"floor {side}", side)
    if columns.of("floor length", "floor width"):
        columns.rename("floor size", None)


_ADAPTERS: dict[str, Callable[[_Columns], None]] = {
    "machines": _machines,
    "obstacles": _sizes,
    "routes": _routes,
    "demand": _demand,
    "operations": _operations,
    "routing": _bookings,
    "log": _log,
    "closeness": _closeness,
    "flows": _flows,
    "settings": _settings,
}
