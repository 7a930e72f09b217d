"""Reads parts: routes in a column or a column to a step, a row for each operation, and demand."""

import itertools
import operator
import re
from collections import defaultdict
from typing import Any

from cmdesigner.files.tables.sheet import text_of
from cmdesigner.files.tables.values import Reader
from cmdesigner.model.errors import InputError
from cmdesigner.model.names import name_key
from cmdesigner.model.quantities import quoted
from cmdesigner.model.routes import RouteParser

_AMOUNTS = {"demand": "demand", "batch size": "batch_size", "cost factor": "cost_factor"}
_NO_STOP = frozenset(["", "-", "–", "—"])


def read_routes(reader: Reader) -> None:
    draft, table = reader.draft, reader.table
    steps = sorted(table.columns("step"), key=lambda column: _step_number(table.headings[column]))
    samples = [text_of(row[column]) for column in table.columns("route") for _, row in table.rows[:500]]
    parser = RouteParser([*draft.stations.values(), *draft.stations], samples)
    routes: dict[str, tuple[str, ...]] = {}
    without_route = []
    for _ in reader:
        text = reader.text("route")
        if text not in routes:
            try:
                routes[text] = parser.split(text) if text not in _NO_STOP else ()
            except InputError as error:
                raise reader.error("route", str(error)) from None
        stops = [*routes[text], *(stop for stop in map(reader.text, steps) if stop not in _NO_STOP)]
        if not stops and not any(reader.text(role) for role in _AMOUNTS):
            without_route.append(reader.number_of_row)
            continue
        name = reader.text("part") or f"Part of row {reader.number_of_row}"
        if "route" in draft.parts.get(name_key(name), {}):
            draft.say("assumed", reader.place, f"{quoted(name)} is listed again, and is kept as a part of its own.")
            name = f"{name} (row {reader.number_of_row})"
        part = draft.part(name)
        part["route"] = [draft.station(stop, reader.place) for stop in stops]
        part |= amounts(reader)
    reader.skip(without_route, "no route is given")


def _step_number(heading: str) -> float:
    found = re.search(r"\d+", heading)
    return int(found[0]) if found else float("inf")


def amounts(reader: Reader) -> dict[str, float]:
    """The demand, batch size and cost factor that the row gives."""
    found = {}
    for role, key in (_AMOUNTS if reader.has("demand") else _AMOUNTS | {"trips": "demand"}).items():
        if reader.has(role) and (value := reader.number(role)) is not None:
            if value < 0 or (value == 0 and role == "batch size"):
                raise reader.error(role, f"must be {'more than' if role == 'batch size' else 'at least'} 0.")
            found[key] = value
    return found


def read_demand(reader: Reader) -> None:
    draft, rows_of = reader.draft, defaultdict[str, list[int]](list)
    for _ in reader:
        given = amounts(reader)
        if not given:
            continue
        part = draft.part(reader.name("part"))
        rows_of[part["name"]].append(reader.number_of_row)
        if len(rows_of[part["name"]]) > 1 and "demand" in given:
            given["demand"] += part.get("demand", 0)
        elif "route" in part:
            _settle(reader, part, given)
        part |= given
    for name, rows in itertools.islice(((n, r) for n, r in rows_of.items() if len(r) > 1), 10):
        draft.say("assumed", reader.table.place, f"{quoted(name)} has {len(rows):,} rows, whose demand is added up.")


def _settle(reader: Reader, part: dict[str, Any], given: dict[str, float]) -> None:
    """Decide between figures that a part already has and those in this row."""
    for key, value in given.items():
        if part.get(key, value) != value:
            what = key.replace("_", " ")
            question = (
                f"{reader.place}: the {what} of {quoted(part['name'])} is {value:g} here and {part[key]:g} above."
            )
            choices = {"first": "Use the first figure", "largest": "Use the largest figure"}
            given[key] = (
                part[key] if reader.draft.ask(question, "figures", choices) == "first" else max(value, part[key])
            )


def read_operations(reader: Reader) -> None:
    draft = reader.draft
    has_amounts = any(map(reader.has, (*_AMOUNTS, "trips")))
    name, no_machine, other_plan = "", [], []
    for _ in reader:
        # Exports often name a part only on its first row.
        name = reader.text("part") or name or reader.name("part")
        part = draft.part(name)
        if has_amounts:
            _settle(reader, part, given := amounts(reader))
            part |= given
        if (machine := reader.text("machine")) in _NO_STOP:
            no_machine.append(reader.number_of_row)
        elif reader.has("alternative") and part.setdefault("plan", reader.text("alternative")) != reader.text(
            "alternative"
        ):
            other_plan.append(reader.number_of_row)
        else:
            stop = draft.stations.get(name_key(machine)) or draft.station(machine, reader.place)
            part.setdefault("steps", []).append((sequence(reader), stop, reader.number_of_row))
    reader.skip(no_machine, "no machine is given")
    reader.skip(other_plan, "an alternative routing. The first one listed for each part is used")
    if not reader.has("sequence"):
        draft.say("assumed", reader.table.place, "There are no sequence numbers, so operations follow the rows.")
    for part in draft.parts.values():
        if "steps" in part:
            part["route"] = in_order(reader, part["name"], part["steps"])


def sequence(reader: Reader) -> float:
    if not reader.has("sequence"):
        return reader.number_of_row
    text = reader.text("sequence")
    if text.isdecimal():
        return float(text)
    found = re.fullmatch(r"(?i)(?:op|step)?[ .-]*(\d{1,15}(?:[.,]\d+)?)([a-z]?)", text)
    if not found:
        raise reader.error("sequence", f"{quoted(text)} is not a sequence number." if text else "is empty.")
    return float(found[1].replace(",", ".")) + (ord(found[2].lower()) / 1e6 if found[2] else 0)


def in_order(reader: Reader, owner: str, steps: list[tuple[Any, str, int]]) -> list[str]:
    """The stops of (rank, machine, row) by rank. Two machines of one rank are asked about."""
    steps.sort(key=operator.itemgetter(0))
    route: list[str] = []
    for (rank, stop, row), (previous_rank, previous, previous_row) in zip(steps, [(None, "", 0), *steps], strict=False):
        if rank == previous_rank and stop != previous:
            question = (
                f"{reader.table.sheet.place}, rows {previous_row} and {row}: "
                f"{quoted(owner)} is at both {previous} and {stop} in the same step."
            )
            choices = {"first": "They are alternatives: use the first", "both": "It visits both, as listed"}
            if reader.draft.ask(question, "same-step", choices) == "first":
                continue
        if not route or route[-1] != stop:
            route.append(stop)
    return route
