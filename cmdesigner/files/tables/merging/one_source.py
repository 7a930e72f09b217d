"""Two tables that give trips between the same machines are never added up unasked."""

import itertools
import math
import re
from collections import Counter, defaultdict

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.kinds import GIVE_TRIPS, SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import is_blank, text_of
from cmdesigner.files.tables.words.headings import meanings_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.names import name_key

_NOT_TRIPS = re.compile(
    r"distan|entfernung|\bcosts?\b|kosten|travel time|changeover|set-?up|\(m\)|met(re|er)s", re.IGNORECASE
)
_OF_PARTS = ("routes", "operations", "routing", "matrix")
# Fewer machines may well all trade with each other, and evenly.
_FEWEST_FOR_DISTANCES = 4

_Trips = Counter[tuple[str, str]]


def leave_out_distances(tables: list[Table], draft: Draft) -> None:
    """Beside a source of trips, a chart or a list of distances is left out. Alone, it is asked about."""
    doubts = {table: why for table in tables if table.kind in ("from-to", "flows") and (why := _why_distances(table))}
    has_trips = any(table.kind in GIVE_TRIPS and table.rows and table not in doubts for table in tables)
    for table, why in doubts.items():
        draft.table = table.name
        question = f"{table.place}: {why}, this table may hold distances, costs or times, and not trips."
        choices = {SKIP: "Leave it out", "trips": "They are trips"}
        if has_trips or draft.ask(question, "distance-chart", choices, of_table=True) == SKIP:
            table.kind, table.why_left_out = None, f"{why.capitalize()}, it holds distances, costs or times"


def _why_distances(table: Table) -> str:
    if table.is_chosen or ideas_of(table.about) & {"trip", "flow"}:
        return ""
    if table.kind == "flows":
        unused = [top for top, role in zip(table.headings, table.roles, strict=True) if not role]
        is_counted = table.columns("trips", "demand", "time", "period") or any(
            "?" in meanings_of(top) for top in unused
        )
        return "by its headings" if not is_counted and _NOT_TRIPS.search(" ".join([table.about, *unused])) else ""
    if _NOT_TRIPS.search(table.about):
        return "by its title"
    side, figures = table.columns("names")[0], {}
    for (_, row), column in itertools.product(table.rows, table.columns("entries")):
        if (ends := (name_key(text_of(row[side])), name_key(table.headings[column])))[0] != ends[1]:
            if is_blank(text_of(row[column])):
                return ""
            figures[ends] = row[column]
    mirrored = all(figures.get((b, a)) == figure for (a, b), figure in figures.items())
    return "as it is full and the same both ways" if mirrored and len(table.rows) >= _FEWEST_FOR_DISTANCES else ""


def leave_out_repeats(tables: list[Table], draft: Draft) -> bool:
    """Whether a table was left out, so that the rest must be read again."""
    # Routes of different parts add up, and so do logs. Each chart or list of flows stands by itself.
    sources: defaultdict[str, list[Table]] = defaultdict(list)
    for kind in GIVE_TRIPS:
        for table in (table for table in tables if table.kind == kind and table.rows):
            sources["routes" if kind in _OF_PARTS else "log" if kind == "log" else f"@{table.name}"].append(table)
    trips = _trips_by_table(draft) if len(sources) > 1 else {}
    totals = [(own, sum((trips.get(table.name, _Trips()) for table in own), _Trips())) for own in sources.values()]
    for (earlier, given), (later, again) in itertools.combinations(totals, 2):
        if earlier[0].sheet.is_own and later[0].sheet.is_own:
            continue
        if later[0].kind == "log" and given and not again:
            return _leave_out(later, "No order in it goes from one machine to another")
        if given and given.keys() == again.keys() and all(math.isclose(given[leg], again[leg]) for leg in given):
            return _leave_out(later, f"It repeats the trips of {earlier[0].name}")
        if not given.keys().isdisjoint(again) and (answer := _ask(earlier[0], later[0], draft)) != "add":
            dropped, kept = (later, earlier) if answer == SKIP else (earlier, later)
            return _leave_out(dropped, f"The trips are taken from {kept[0].name}")
    return False


def _ask(earlier: Table, later: Table, draft: Draft) -> str:
    draft.table = later.name
    key = "log-and-routes" if later.kind == "log" else "chart-and-routes" if earlier.kind in _OF_PARTS else "same-trips"
    question = (
        f"{later.place}: this and {earlier.place} give trips between the same machines, and may count them twice."
    )
    choices = {SKIP: f"Use {earlier.name} alone", "instead": f"Use {later.name} alone", "add": "Add them up"}
    return draft.ask(question, key, choices, of_table=True)


def _leave_out(tables: list[Table], why: str) -> bool:
    for table in tables:
        table.kind, table.why_left_out = None, why
    return True


def _trips_by_table(draft: Draft) -> dict[str, _Trips]:
    found: defaultdict[str, _Trips] = defaultdict(Counter)
    for key, part in draft.parts.items():
        trips = part.get("demand", 1) / part.get("batch_size", 1) * part.get("cost_factor", 1)
        for leg in itertools.pairwise(part.get("route", ())):
            found[draft.origins[key].table][leg] += trips
    for flow, origin in zip(draft.lists.get("flows", ()), draft.flow_origins, strict=True):
        found[origin.table][flow.source, flow.target] += flow.trips
    return found
