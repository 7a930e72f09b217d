"""A table found on a sheet: what kind it is, and what each column holds. The user may change both."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from cmdesigner.files.tables.sheets.sheet import Sheet, Value, is_number, text_of
from cmdesigner.files.tables.words.headings import Role


class Kind(NamedTuple):
    title: str
    # A table of this kind has a column for each of these groups, of any one role in the group.
    needs: tuple[tuple[Role, ...], ...]
    may_have: tuple[Role, ...] = ()

    @property
    def roles(self) -> tuple[Role, ...]:
        return tuple(dict.fromkeys([*(role for group in self.needs for role in group), *self.may_have]))

    def lacks(self, roles: Collection[Role | None]) -> list[Role]:
        return [group[0] for group in self.needs if not any(role in roles for role in group)]


def _all(*roles: Role) -> tuple[tuple[Role, ...], ...]:
    return tuple((role,) for role in roles)


_AMOUNTS = ("demand", "batch size", "cost factor", "trips", "period")
_STRUCK_OUT = ("deleted", "active", "status")
_FLOOR = ("floor length", "floor width", "floor depth", "floor size")
WORDED_SETTINGS = ("plant name", "length unit", "currency")
SETTINGS = (
    *(*WORDED_SETTINGS, *_FLOOR, "machine gap x", "machine gap y", "cell gap x", "cell gap y"),
    *("cell margin", "rate within cells", "rate between cells"),
)
_OF_MACHINES = (
    *("length", "width", "size", "cell", "other name", "unit", "x", "y", "position", "angle", "rotatable", "fixed"),
    *("pin x", "pin y", "pin angle", "layout x", "layout y", "layout angle", "input x", "input y", "output x"),
    *("output y", "corner x", "corner y", "size assumed", "cell colour", *_FLOOR, *_STRUCK_OUT),
)

# The first kind that fits a heading wins.
KINDS: dict[str, Kind] = {
    "docks": Kind("Docks", _all("dock", "x", "y")),
    "obstacles": Kind("Obstacles", _all("obstacle", "x", "y", "length", "width"), ("blocks",)),
    "locks": Kind("Locked relations", _all("between", "side", "and"), ("kind",)),
    "gaps": Kind("Gaps of named pairs", (*_all("between", "and"), ("gap x", "gap y")), ("kind",)),
    "closeness": Kind("Closeness list", (*_all("between", "and"), ("weight", "rating"))),
    "flows": Kind("From-to list", (*_all("from", "to"), ("trips", "demand", "time")), ("batch size",)),
    "routes": Kind("Routes", (("route", "step"),), ("part", *_AMOUNTS, *_STRUCK_OUT)),
    "log": Kind(
        "Production log", (*_all("order", "machine"), ("time", "sequence")), ("time of day", "part", *_STRUCK_OUT)
    ),
    "operations": Kind(
        "Operations",
        _all("part", "machine"),
        ("sequence", "alternative", "revision", "valid to", "cell", *_AMOUNTS, *_STRUCK_OUT),
    ),
    "machines": Kind("Machines", (("machine",), ("length", "size", "cell", "x", "corner x")), _OF_MACHINES),
    "routing": Kind("Operations of one part", _all("sequence", "machine"), _STRUCK_OUT),
    "demand": Kind("Demand", (("part",), _AMOUNTS), _STRUCK_OUT),
    "settings": Kind("Floor and settings", (SETTINGS,)),
    # Charts have names along their top, and no headings.
    "from-to": Kind("From-to chart", ()),
    "rel": Kind("Closeness (REL) chart", ()),
    "matrix": Kind("Machine–part matrix", (), _AMOUNTS),
}
CHARTS = ("from-to", "rel", "matrix")


@dataclass
class Table:
    sheet: Sheet
    header_row: int
    headings: list[str]
    # None for a table that was not understood, or that the user leaves out.
    kind: str | None
    roles: list[Role | None]
    title: str = ""
    # Each with its number on the sheet, and as long as the headings.
    rows: list[tuple[int, list[Value]]] = field(default_factory=list)
    # Rows that were passed over, and why.
    skipped: list[tuple[int, str]] = field(default_factory=list)
    # The cell that the title names, for machines that have none.
    cell: str = ""
    # On purpose, and not for want of understanding.
    left_out: bool = False

    @property
    def place(self) -> str:
        return f"{self.sheet.place}, row {self.header_row}"

    @property
    def about(self) -> str:
        """What the title and the corner say of a chart."""
        return f"{self.title} {self.headings[0]}"

    @property
    def is_headless(self) -> bool:
        return bool(self.rows) and self.rows[0][0] == self.header_row

    @property
    def seems_headless(self) -> bool:
        """Whether the headings have figures just where the first row has them."""
        figures = list(map(is_number, self.headings))
        return any(figures) and any(figures == [is_number(text_of(v)) for v in row] for _, row in self.rows[:1])

    def swap_headings(self) -> None:
        """Make the headings the first row, or that row the headings again."""
        if self.is_headless:
            self.headings, self.rows = list(map(text_of, self.rows[0][1])), self.rows[1:]
        else:
            self.rows = [(self.header_row, self.headings), *self.rows]
            self.headings = [f"Column {number}" for number in range(1, len(self.headings) + 1)]

    def columns(self, role: Role) -> list[int]:
        return [column for column, own in enumerate(self.roles) if own == role]
