"""Reads the tables in which each row is one entry of the plant: docks, obstacles, flows and rules."""

import re
from collections import defaultdict

from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.demand import amounts
from cmdesigner.files.tables.reading.notation import scale_of
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.model.editing.entries import RATING_WEIGHTS
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Closeness, Dock, Flow, Obstacle, PairGap
from cmdesigner.model.records.layout import Relation
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import parse_length, quoted

_BOTH_WAYS = re.compile(
    r"(both|two|2)([ -]?(ways?|directions))|both|round[ -]?trip|bi-?directional|<-?>|↔", re.IGNORECASE
)


def read_docks(reader: Reader) -> None:
    docks = reader.draft.lists.setdefault("docks", [])
    for _ in reader:
        docks.append(reader.record(Dock, name=reader.name("dock"), x=reader.length("x"), y=reader.length("y")))
        reader.draft.stations.setdefault(name_key(docks[-1].name), docks[-1].name)


def read_obstacles(reader: Reader) -> None:
    obstacles = reader.draft.lists.setdefault("obstacles", [])
    for _ in reader:
        sizes = {role: reader.length(role) for role in ("x", "y", "length", "width")}
        blocks = reader.text("blocks").lower() or None
        obstacles.append(reader.record(Obstacle, name=reader.name("obstacle"), blocks=blocks, **sizes))


def read_flows(reader: Reader) -> None:
    empty, source = [], ""
    moves: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    one_each = _is_a_row_for_each_move(reader)
    for _ in reader:
        trips, batch = 1 if one_each else reader.number("trips"), reader.number("batch size")
        if batch is not None and batch <= 0:
            raise reader.error("batch size", "must be more than 0.")
        if trips is None and (amount := amounts(reader).get("demand")) is not None:
            trips = amount / (batch or 1)
        elif trips:
            trips *= scale_of(reader.heading("trips"))
        source = reader.text("from") or source
        if trips is None or reader.is_bare_total("to"):
            empty.append(reader.number_of_row)
            continue
        ends = reader.station(source or reader.name("from")), reader.station(reader.name("to"))
        if one_each:
            moves[ends].append(reader.number_of_row)
        else:
            factor = reader.number("cost factor")
            add_flow(reader, *ends, trips if factor is None else trips * factor)
            if back := trips if _goes_both_ways(reader) else reader.number("trips back"):
                add_flow(reader, ends[1], ends[0], back if factor is None else back * factor)
    for ends, rows in moves.items():
        add_flow(reader, *ends, len(rows), rows)
    reader.skip(empty, "no trips between two machines are given")


def _goes_both_ways(reader: Reader) -> bool:
    unused = (text_of(value) for value, role in zip(reader.row, reader.table.roles, strict=True) if not role)
    if not (word := next(filter(_BOTH_WAYS.fullmatch, unused), None)):
        return False
    choices = {"both": "As many trips go back", "one": "The figure holds all of its trips"}
    return reader.draft.ask(f"{reader.place}: the row says {quoted(word)}.", "both-ways", choices, True) == "both"


def add_flow(reader: Reader, source: str, target: str, trips: float | None, rows: list[int] | None = None) -> None:
    flows = reader.draft.lists.setdefault("flows", [])
    if trips or reader.table.sheet.is_own:
        flows.append(reader.record(Flow, source=source, target=target, trips=trips))
        reader.draft.flow_origins.append(reader.origin(rows or [reader.number_of_row]))


def _is_a_row_for_each_move(reader: Reader) -> bool:
    if not any(map(reader.has, ("trips", "demand", "time", "period"))):
        reader.ask_for_column("trips")
    if reader.has("demand") and not reader.has("trips") and not reader.has("time"):
        reader.ask_for_column("batch size")
    if (
        reader.has("trips")
        or reader.has("period")
        or (reader.has("demand") and (reader.has("batch size") or not reader.has("time")))
    ):
        return False
    if not reader.has("demand"):
        reader.draft.say("assumed", reader.table.place, "Each row is one trip.")
        return True
    heading = quoted(reader.heading("demand"))
    choices = {"rows": "Each row is one trip", "quantity": f"The trips follow from {heading}"}
    question = f"{reader.table.place}: a row could be one trip, or as many as {heading} gives."
    return reader.draft.ask(question, "moves", choices) == "rows"


def read_closeness(reader: Reader) -> None:
    for _ in reader:
        a, b = (reader.station(reader.name(end)) for end in ("between", "and"))
        add_closeness(reader, a, b, reader.text("rating").upper(), reader.number("weight"))


def add_closeness(reader: Reader, a: str, b: str, rating: str, weight: float | None = None) -> None:
    draft = reader.draft
    if rating == "X":
        question = f"{reader.place}: {a} and {b} are rated X. How far apart must machines rated X stand?"
        distance = parse_length(draft.ask(question, "keep-apart", {}), draft.unit)
        draft.lists.setdefault("machine_pairs", []).append(
            reader.record(PairGap, between=(a, b), x=distance, y=distance)
        )
    elif rating and rating not in RATING_WEIGHTS:
        raise InputError(f"{reader.place}: {quoted(rating)} is not one of the ratings A, E, I, O, U and X.")
    else:
        weight = RATING_WEIGHTS.get(rating) if weight is None else weight
        wish = reader.record(Closeness, between=(a, b), weight=weight, rating=rating or None)
        draft.lists.setdefault("closeness", []).append(wish)


def read_gaps(reader: Reader) -> None:
    for _ in reader:
        key = "cell_pairs" if reader.text("kind").lower().startswith("cell") else "machine_pairs"
        between, x, y = (reader.name("between"), reader.name("and")), reader.length("gap x"), reader.length("gap y")
        reader.draft.lists.setdefault(key, []).append(reader.record(PairGap, between=between, x=x, y=y))


def read_locks(reader: Reader) -> None:
    locks = reader.draft.lists.setdefault("locks", [])
    for _ in reader:
        side, kind = reader.name("side").lower().replace(" ", "-"), reader.text("kind").lower() or None
        locks.append(reader.record(Relation, a=reader.name("between"), side=side, b=reader.name("and"), kind=kind))
