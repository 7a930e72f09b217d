"""Each column's role in a table of a given kind. A heading may mean one thing here and another there."""

import re
from collections.abc import Callable

from cmdesigner.files.tables.finding.booking_roles import adapt_bookings, adapt_log, adapt_operations
from cmdesigner.files.tables.finding.open_roles import Columns, vagueness
from cmdesigner.files.tables.finding.route_roles import adapt_demand, adapt_routes, says_demand
from cmdesigner.files.tables.finding.table import KINDS
from cmdesigner.files.tables.sheets.sheet import Rows
from cmdesigner.files.tables.sheets.timestamps import is_full_date
from cmdesigner.files.tables.words.headings import Role
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.text.quantities import length_unit

_TWO_SIZES = re.compile(r"\d.*[x×*] *\d")
_SIDES = ("length", "width", "depth", "height")


def roles_for(kind: str, headings: list[str], body: Rows, title: str) -> list[Role | None]:
    columns = Columns(headings, body, title)
    if adapt := _ADAPTERS.get(kind):
        adapt(columns)
    columns.keep_best("part", lambda i: (vagueness(headings[i]), -len(set(columns.texts(i)))))
    columns.keep_best("sequence", lambda i: _rank_as_sequence(columns, i))
    return [role if role in KINDS[kind].roles else None for role in columns.roles]


def names_the_floor(title: str) -> bool:
    return re.search(r"(?<![a-z])(floor|hall|halle|building)(?![a-z])", title, re.IGNORECASE) is not None


def _rank_as_sequence(columns: Columns, column: int) -> tuple[int, ...]:
    """SAP's "Sequence" is the same for all of a part's operations, and elsewhere it is what orders them."""
    distinct = len(set(columns.texts(column)))
    orders = distinct > 1 and columns.once_a_part(column) and "sequence" in ideas_of(columns.headings[column])
    return not orders, -distinct


def _adapt_sizes(columns: Columns) -> None:
    """The first of two sizes runs along x, whatever they are called."""
    if not columns.of("length") and columns.of("depth", "height"):
        columns.rename("width", "length")
    columns.stand_in("width", "depth", "height")
    columns.stand_in("unit", "demand", when=lambda i: columns.mostly(i, length_unit))


def _lists_parts(columns: Columns) -> bool:
    """Parts have a length and a width too."""
    about = ideas_of(columns.title[-60:])
    made = columns.of("batch size") or any(says_demand(columns.headings[i]) for i in columns.of("demand"))
    return ("part" in about and "machine" not in about) or bool(made and columns.of("part"))


def _adapt_machines(columns: Columns) -> None:
    def counts_rows(column: int) -> bool:
        return columns.texts(column)[:3] == ["1", "2", "3"][: len(columns.body)]

    def is_unit(column: int) -> bool:
        return columns.mostly(column, length_unit)

    def names_zones(column: int) -> bool:
        """An "Area" of figures is in square metres, unless they number the areas from 1."""
        values = set(columns.texts(column))
        numbered = values == set(map(str, range(1, len(values) + 1))) and len(values) < max(len(columns.body), 2)
        return numbered or columns.worded(column) or "area" not in columns.headings[column].lower()

    _adapt_sizes(columns)
    # "Plant" and "Hall" mostly say where a machine stands.
    columns.rename("floor size", None, lambda i: not columns.mostly(i, _TWO_SIZES.search))
    sized = bool(columns.of("length") and columns.of("width"))
    if sized:
        columns.rename("size", None)
    if names_the_floor(columns.title) and len(columns.body) == 1 and not columns.of("machine", "cell"):
        return
    if not columns.of("machine", "cell") and _lists_parts(columns):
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
    columns.keep_best("cell", lambda i: vagueness(columns.headings[i]))
    names = sorted(columns.of("machine"), key=lambda i: vagueness(columns.headings[i]) > 1)
    columns.assign("other name", names[1:] + columns.of("name", "id", "description") if names else [])


def _adapt_closeness(columns: Columns) -> None:
    if columns.of("part", "order", "demand", "size", "sequence", *_SIDES):
        return  # a "Weight" is then that of a part or a machine
    columns.stand_in("between", "from", "step", "machine", "department")
    columns.stand_in("and", "to", "step", "machine", "department")


def _adapt_flows(columns: Columns) -> None:
    if columns.of("trips") and not columns.of("part") and len(columns.of("step", "machine")) == 2:
        columns.stand_in("from", "step", "machine")
        columns.stand_in("to", "step", "machine")
    columns.rename("from", None, lambda i: columns.mostly(i, lambda text: ":" in text or is_full_date(text)))
    if not columns.of("demand"):
        columns.stand_in("trips", "weight")
    columns.rename("time", None, lambda i: not columns.mostly(i, is_full_date))


def _adapt_settings(columns: Columns) -> None:
    if names_the_floor(columns.title) or columns.of("floor size"):
        for side in _SIDES:
            columns.stand_in("floor depth" if side == "height" else f"floor {side}", side)
    if columns.of("floor length", "floor width"):
        columns.rename("floor size", None)


_ADAPTERS: dict[str, Callable[[Columns], None]] = {
    "machines": _adapt_machines,
    "obstacles": _adapt_sizes,
    "routes": adapt_routes,
    "demand": adapt_demand,
    "operations": adapt_operations,
    "routing": adapt_bookings,
    "log": adapt_log,
    "closeness": _adapt_closeness,
    "flows": _adapt_flows,
    "settings": _adapt_settings,
}
