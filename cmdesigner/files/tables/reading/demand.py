"""Reads how much of a part is made, from a table of its own or from beside its route."""

import itertools
from collections import defaultdict
from typing import Any

from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.notation import scale_of
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.loose_names import part_key
from cmdesigner.model.text.quantities import quoted

_KEYS = {"demand": "demand", "batch size": "batch_size", "cost factor": "cost_factor"}
AMOUNT_ROLES = (*_KEYS, "trips", "period")


def ask_for_amount_columns(reader: Reader) -> None:
    """Figures under a strange heading may be the demand or the batch size, if nothing else gives one."""
    draft = reader.draft
    if not draft.demand_is_given or draft.answer("demand-column"):
        reader.ask_for_column("demand")
        draft.demand_is_given |= reader.has("demand") or reader.has("period")
    has_demand = reader.has("demand") or reader.has("period")
    has_demand = has_demand or (draft.demand_is_given and reader.table.kind != "operations")
    if has_demand and (not draft.batches_are_given or draft.answer("batch-size-column")):
        reader.ask_for_column("batch size")


def amounts(reader: Reader) -> dict[str, float]:
    """The demand, batch size and cost factor that the row gives."""
    found = {key: value for role, key in _KEYS.items() if (value := _amount(reader, role)) is not None}
    # A part that is no longer made often has noughts throughout.
    if found.get("batch_size") == 0:
        if found.get("demand") != 0:
            raise reader.error("batch size", "must be more than 0.")
        del found["batch_size"]
    if "demand" in found:
        found["demand"] *= scale_of(reader.heading("demand"))
    if reader.has("period") and "demand" not in found:
        found["demand"] = sum(_amount(reader, column) or 0 for column in reader.table.columns("period"))
    if (trips := _amount(reader, "trips")) is not None:
        if not found.get("demand"):
            found["demand"] = trips * found.get("batch_size", 1)
        elif trips:
            found.setdefault("batch_size", found["demand"] / trips)
    return found


def _amount(reader: Reader, role: str | int) -> float | None:
    value = None if reader.value(role) == "" else reader.number(role)
    if value is not None and value < 0:
        raise reader.error(role, f"must be {'more than' if role == 'batch size' else 'at least'} 0.")
    return value


def read_demand(reader: Reader) -> None:
    draft, rows_of = reader.draft, defaultdict[str, list[int]](list)
    unpadded = {part_key(key): part["name"] for key, part in draft.parts.items()}
    totals: dict[str, dict[str, float]] = {}
    no_figure = []
    for _ in reader:
        if not (given := amounts(reader)) or reader.is_bare_total("part"):
            no_figure.append(reader.number_of_row)
            continue
        name = reader.name("part")
        if name_key(name) not in draft.parts:
            name = unpadded.get(part_key(name), name)
        part = draft.part(name)
        rows_of[part["name"]].append(reader.number_of_row)
        total = totals.setdefault(part["name"], {"name": part["name"]})
        if "demand" in given:
            total["demand"] = total.get("demand", 0) + given.pop("demand")
        settle(reader, total, given)
    reader.skip(no_figure, "no part's demand is given")
    for name, total in totals.items():
        reader.number_of_row = rows_of[name][0]
        settle(reader, draft.part(name), {key: value for key, value in total.items() if key != "name"})
    for name, rows in itertools.islice(((n, r) for n, r in rows_of.items() if len(r) > 1), 10):
        draft.say("assumed", reader.table.place, f"{quoted(name)} has {len(rows):,} rows, whose demand is added up.")


def settle(reader: Reader, part: dict[str, Any], given: dict[str, float]) -> None:
    """Give a part the figures of this row, and ask where it has others already."""
    for key, value in given.items():
        if (old := part.setdefault(key, value)) != value:
            what = f"the {key.replace('_', ' ')} of {quoted(part['name'])}"
            question = f"{reader.place}: {what} is {value:g} here, and {old:g} in an earlier row or table."
            choices = {"first": "Use the first figure", "last": "Use the last figure", "largest": "Use the largest"}
            answer = reader.draft.ask(question, "figures", choices)
            part[key] = {"first": old, "last": value, "largest": max(old, value)}[answer]
