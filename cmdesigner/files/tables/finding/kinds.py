"""The kinds of table, and the roles that their columns can have."""

from collections.abc import Collection
from typing import NamedTuple

from cmdesigner.files.tables.words.headings import Role
from cmdesigner.files.tables.words.settings import SETTINGS


class Kind(NamedTuple):
    title: str
    # Roles, parted by commas. The table has a column for each of them, or for one of those joined by "|".
    needs: str
    may_have: str = ""

    @property
    def roles(self) -> list[Role]:
        return [role for role in f"{self.needs}, {self.may_have}".replace("|", ", ").split(", ") if role]

    def lacks(self, roles: Collection[Role | None]) -> list[Role]:
        groups = (group.split("|") for group in self.needs.split(", "))
        return [group[0] for group in groups if not any(role in roles for role in group)]


_AMOUNTS = "demand, batch size, cost factor, trips, period"
_MARKS = "deleted, active, status"
_OF_MACHINES = (
    "length, width, size, cell, other name, unit, x, y, position, angle, rotatable, fixed, movable, "
    "corner x, corner y, clear left, clear front, clear right, clear back, clear all round, move cost, "
    "pin x, pin y, pin angle, layout x, layout y, layout angle, input x, input y, output x, output y, "
    "size assumed, cell colour, layout cell, today s cell, floor length, floor width, floor depth, floor size, "
    f"{_MARKS}"
)

# Of two kinds that fit equally well, the first wins.
KINDS: dict[str, Kind] = {
    "machines": Kind("Machines", "machine", _OF_MACHINES),
    "routes": Kind("Routes", "route|step", f"part, {_AMOUNTS}, {_MARKS}"),
    "log": Kind("Production log", "order, machine", f"time, time of day, end time, sequence, part, {_MARKS}"),
    "operations": Kind(
        "Operations", "part, machine", f"sequence, alternative, revision, valid to, cell, {_AMOUNTS}, {_MARKS}"
    ),
    "routing": Kind("Operations of one part", "sequence, machine", _MARKS),
    "demand": Kind("Demand", "part", f"{_AMOUNTS}, {_MARKS}"),
    "flows": Kind("From-to list", "from, to", f"trips back, time, {_AMOUNTS}, {_MARKS}"),
    "from-to": Kind("From-to chart", "names, entries", "other name"),
    "matrix": Kind("Machine–part matrix", "names, entries", _AMOUNTS),
    "closeness": Kind("Closeness list", "between, and, weight|rating"),
    "rel": Kind("Closeness (REL) chart", "names, entries", "other name"),
    "docks": Kind("Docks", "dock, x, y"),
    "obstacles": Kind("Obstacles", "obstacle, x, y, length, width", "blocks"),
    "aisles": Kind("Aisles", "from x, from y, to x, to y, width", "aisle, one way, belongs to"),
    "gaps": Kind("Gaps of named pairs", "between, and, gap x|gap y", "kind"),
    "locks": Kind("Locked relations", "between, side, and", "kind"),
    "settings": Kind("Floor and settings", "|".join(SETTINGS)),
}
CHARTS = ("from-to", "rel", "matrix")
GIVE_TRIPS = ("routes", "operations", "routing", "matrix", "log", "flows", "from-to")
MAY_REPEAT = ("step", "entries", "other name", "period", "alternative", "status")
# The roles of the columns that name machines.
STOPS = ("machine", "route", "step", "from", "to", "between", "and")
# What is chosen for a table, or for a column, that is not to be read.
SKIP = "skip"
