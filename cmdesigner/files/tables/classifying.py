"""Tells from a row, and the rows beneath it, whether it heads a table and of what kind."""

import re
from collections.abc import Callable, Sequence

from cmdesigner.files.tables.headers import Role, is_total, role_of
from cmdesigner.files.tables.sheet import Value, text_of
from cmdesigner.files.tables.table import CHARTS, KINDS
from cmdesigner.model.names import name_key

Rows = Sequence[Sequence[Value]]
_NUMBER = re.compile(r"[+-]?[\d.,' \xa0]*\d")
_MARKS = frozenset(["", "-", "–", "—", "x", "✓", "•", "*", "y", "yes", "."])
_RATINGS = frozenset("aeioux")
_FLOOR_TITLE = re.compile(r"\b(floor|hall|halle|building)\b", re.IGNORECASE)


def is_number(value: Value) -> bool:
    return isinstance(value, float) or (isinstance(value, str) and _NUMBER.fullmatch(value) is not None)


def classify(headings: list[str], body: Rows, title: str) -> tuple[str, list[Role | None]] | None:
    """The kind and each column's role, or None if the row heads nothing known. `body` is as wide as `headings`."""
    if chart := _square_chart(headings, body):
        return chart, [None] * len(headings)
    for name, kind in KINDS.items():
        roles = roles_for(name, headings, body, title)
        if name not in CHARTS and not kind.lacks(roles) and _heads(name, roles, body):
            if name == "demand" and _is_matrix(headings, body, steps_only=True):
                break
            return name, roles
    return ("matrix", roles_for("matrix", headings, body, title)) if _is_matrix(headings, body) else None


def roles_for(kind: str, headings: list[str], body: Rows, title: str) -> list[Role | None]:
    """Each column's role in a table of that kind. A heading may mean one thing here and another there."""
    roles = [role_of(heading) for heading in headings]

    def numeric(column: int) -> bool:
        values = [row[column] for row in body if row[column] != ""]
        return 2 * sum(map(is_number, values)) > len(values)

    def stand_in(wanted: Role, *candidates: Role, when: bool | None = None) -> None:
        """Without a column of the wanted role, the first of another takes it: a numeric one or not, `when` set."""
        for candidate in candidates:
            columns = [i for i, role in enumerate(roles) if role == candidate and when in (None, numeric(i))]
            if wanted not in roles and columns:
                roles[columns[0]] = wanted

    if kind in ("machines", "obstacles"):
        # The first of two sizes runs along x, whatever they are called.
        if "length" not in roles and {"depth", "height"} & set(roles):
            stand_in("length", "width")
        stand_in("width", "depth", "height")
    if kind == "machines":
        stand_in("machine", "name")
        stand_in("cell", "zone", when=False)
        for column in [i for i, role in enumerate(roles) if role == "machine"][1:]:
            if re.match("dep", headings[column], re.IGNORECASE) and "cell" not in roles:
                roles[column] = "cell"
        names = [i for wanted in ("machine", "name") for i, role in enumerate(roles) if role == wanted]
        for column in names[1:]:
            roles[column] = "other name"
    elif kind in ("routes", "demand"):
        stand_in("part", "name", "order")
        if kind == "routes":
            _find_route_columns(roles, headings, numeric)
    elif kind == "operations":
        stand_in("machine", "sequence", "step", when=False)
        stand_in("sequence", "order", when=True)
    elif kind == "log":
        stand_in("time", "end")
        if "time" in roles:
            stand_in("order", "batch size")
        elif "part" in roles:
            roles = [None if role == "order" else role for role in roles]
        _find_time_of_day(roles, body)
    elif kind == "closeness":
        stand_in("between", "from", "step")
        stand_in("and", "to", "step")
    elif kind == "flows":
        stand_in("trips", "weight")
    elif kind == "settings" and _FLOOR_TITLE.search(title):
        stand_in("floor length", "length")
        stand_in("floor width", "width")
    if kind in ("operations", "log"):
        roles = [None if role == "sequence" and not _is_sequence(body, i) else role for i, role in enumerate(roles)]
    return [role if role in KINDS[kind].roles else None for role in roles]


def _heads(kind: str, roles: list[Role | None], body: Rows) -> bool:
    """A lone word such as "Routings" or "Floor" is a title."""
    if kind == "settings":
        return sum(role is not None for role in roles) > 1 or ("floor size" in roles and len(body) == 1)
    return kind != "routes" or sum(role is not None for role in roles) > 1


def _find_route_columns(roles: list[Role | None], headings: list[str], numeric: Callable[[int], bool]) -> None:
    if "step" in roles and roles.count("step") == 1:
        roles[roles.index("step")] = None
    if "machine" in roles and "step" not in roles and "route" in roles and "sequence" in roles:
        # An operations table, in which "Routing" numbers the plan.
        roles[roles.index("route")] = None
    if "part" not in roles or "route" in roles or "step" in roles:
        return
    numbered = [i for i, heading in enumerate(headings) if heading.isdigit() and not numeric(i)]
    repeated = [i for i, role in enumerate(roles) if role and headings.count(headings[i]) > 1]
    plural = [i for i, role in enumerate(roles) if role in ("machine", "sequence") and headings[i].lower()[-1] == "s"]
    lone = [i for i, role in enumerate(roles) if role == "sequence" and not numeric(i) and "machine" not in roles]
    if len(numbered) > 1 or repeated:
        for column in numbered or repeated:
            roles[column] = "step"
    elif plural or [i for i in lone if headings[i].lower().startswith("seq")]:
        roles[(plural or lone)[0]] = "route"


def _find_time_of_day(roles: list[Role | None], body: Rows) -> None:
    for column, role in enumerate(roles):
        values = [text_of(row[column]) for row in body if row[column] != ""]
        clock = values and all(re.fullmatch(r"\d\d?:\d\d(:[\d.]+)? ?([ap]m)?", v, re.IGNORECASE) for v in values)
        if role == "time" and clock and roles.count("time") > 1:
            roles[column] = "time of day"


def _is_sequence(body: Rows, column: int) -> bool:
    values = [text_of(row[column]) for row in body if row[column] != ""]
    return 2 * sum(bool(re.fullmatch(r"(?i)(op|step)?[ .-]*\d[\d.,]*[a-z]?", value)) for value in values) > len(values)


def label_column(headings: list[str], body: Rows) -> int:
    """The column that names a chart's rows. A word such as "From" may stand to the left of it."""
    top = {name_key(heading) for heading in headings} - {""}
    shared = [len(top & {name_key(text_of(row[column])) for row in body}) for column in range(min(3, len(headings)))]
    return shared.index(max(shared))


def _square_chart(headings: list[str], body: Rows) -> str | None:
    if len(headings) < 3 or len(body) < 2:
        return None
    labels = label_column(headings, body)
    top = {name_key(name) for name in headings[labels + 1 :] if name and not is_total(name)}
    named = [row for row in body if name_key(text_of(row[labels])) in top]
    side = {name_key(text_of(row[labels])) for row in named}
    if len(side) < 2 or len(side) < len(named) or 2 * len(side) < min(len(top), len(body)):
        return None
    entries = [text_of(value).casefold() for row in named for value in row[labels + 1 :]]
    if any(entry[:1] in _RATINGS - {"x"} and len(entry) < 5 for entry in entries):
        return "rel"
    plain = sum(entry in _MARKS or is_number(entry) for entry in entries)
    # Machines and parts may both be numbered from 1, but only a from-to chart has an empty diagonal.
    on_diagonal = [
        row[i] for row in named for i, name in enumerate(headings) if i > labels and name == text_of(row[labels])
    ]
    numbered = all(name.isdigit() for name in top) and any(text_of(value) == "1" for value in on_diagonal)
    return "from-to" if plain > 0.8 * len(entries) and not numbered else None


def _is_matrix(headings: list[str], body: Rows, steps_only: bool = False) -> bool:
    """Names along the top and down the side, and between them marks, step numbers, or any numbers."""
    columns = [
        i for i, name in enumerate(headings) if i and name and role_of(name) in (None, "step") and not is_total(name)
    ]
    rows = [row for row in body if row[0] != "" and not is_total(text_of(row[0]))]
    corner = re.split(r"[\\/|]", headings[0])[0].strip() if headings else ""
    if len(columns) < 2 or len(rows) < 2 or role_of(corner) not in ("machine", "part", "from", "to", None):
        return False
    entries = [text_of(row[column]).casefold() for row in rows for column in columns]
    if not all(entry in _MARKS or is_number(entry) for entry in entries):
        return False
    if steps_only and not {*entries} <= {*_MARKS, *map(str, range(len(columns) + 1))}:
        return False
    empty = sum(entry in ("", "0", "-") for entry in entries)
    return (not corner or role_of(corner) is not None) and 0 < empty < len(entries)
