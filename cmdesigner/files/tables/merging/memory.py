"""What a plant remembers of its imports, so that the next export of the same tables needs no word."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.choices import kind_called
from cmdesigner.files.tables.finding.kinds import SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import is_figure
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.names import name_key
from cmdesigner.model.records.table_choice import TableChoice

# The answers to these are about names, and hold for every table.
_OF_NAMES = "machine-"
_WAYS_OF_ROUTES: dict[str, dict[str, object]] = {
    "across": {"kind": "routes", "turned": False},
    "down": {"kind": "routes", "turned": True, "headless": True},
}


class Said(NamedTuple):
    """By the user, now or earlier."""

    # By the name of a table.
    choices: Mapping[str, TableChoice]
    answers: Mapping[str, str]
    source_unit: LengthUnit | None


def recalled(kept: Sequence[TableChoice], tables: Sequence[Table], now: Said) -> Said:
    """What is said now, on top of what was said of such tables before."""
    choices, answers = remembered(kept, tables), dict[str, str]()
    for name, choice in choices.items():
        earlier = ((key, answer) for key, answer in choice.answers.items() if key not in now.answers)
        answers |= {key if key.startswith(_OF_NAMES) else f"{name}:{key}": answer for key, answer in earlier}
    unit = now.source_unit or next((choice.unit for choice in choices.values() if choice.unit), None)
    for name in (table.name for table in tables):
        choice = choices.get(name, TableChoice())
        if kind := now.answers.get(f"{name}:kind"):
            choice = choice.replace(**_WAYS_OF_ROUTES.get(kind, {"kind": kind}), columns={})
        if new := now.choices.get(name):
            kept_columns = {label: role for label, role in choice.columns.items() if role not in new.columns.values()}
            columns = new.columns if new.kind else kept_columns | new.columns
            choice = choice.replace(**new.model_dump(exclude_defaults=True) | {"columns": columns})
        if kind or new or name in choices:
            choices[name] = choice.replace(kind=choice.kind and kind_called(choice.kind))
    return Said(choices, answers | dict(now.answers), unit)


def to_remember(
    kept: Sequence[TableChoice], tables: Sequence[Table], said: Said, draft: Draft
) -> tuple[TableChoice, ...]:
    """Those kept, with the choices of this import in place of older ones for the same tables."""
    if not (said.choices or draft.answered or said.source_unit):
        return tuple(kept)
    found, seen = {(each.headings, each.repeat): each for each in kept}, Counter[tuple[str, ...]]()
    for table in (table for table in tables if not table.kind):
        signature = _signature(table)
        found.pop(key := (signature, seen[signature]), None)
        answers = draft.answered.get("", {}) | draft.answered.get(table.name, {})
        answers.pop("kind", None)
        choice = said.choices.get(table.name, TableChoice())
        choice = choice.replace(headings=(), repeat=0, answers=answers, unit=said.source_unit)
        # Tables that repeat the first, such as one for each month, need no entry of their own.
        first = found.get((signature, 0), TableChoice()).replace(headings=())
        if choice != TableChoice() and (choice != first or choice.kind == SKIP):
            found[key] = choice.replace(headings=signature, repeat=seen[signature])
        seen[signature] += 1
    return tuple(found.values())


def _signature(table: Table) -> tuple[str, ...]:
    """What stays the same from one export to the next. A first row of data keeps only the places of its figures."""
    if not any(map(role_of, table.headings)) and any(map(is_figure, table.headings)):
        return tuple("#" * is_figure(heading) for heading in table.headings)
    return tuple(map(name_key, table.headings))


def remembered(kept: Sequence[TableChoice], blocks: Sequence[Table]) -> dict[str, TableChoice]:
    """By a table's name. An export may have gained columns at its right."""
    found, seen = {}, Counter[tuple[str, ...]]()
    for block in blocks if kept else ():
        signature = _signature(block)
        fitting = [each for each in kept if each.headings and _is_start(each.headings, signature)]
        same = [each for each in fitting if each.repeat == seen[signature]]
        if fitting := same or [each for each in fitting if each.kind != SKIP and not each.repeat]:
            found[block.name] = max(fitting, key=lambda each: len(each.headings))
        seen[signature] += 1
    return found


def _is_start(headings: tuple[str, ...], signature: tuple[str, ...]) -> bool:
    return headings == signature or (len(headings) > 2 and all(headings) and signature[: len(headings)] == headings)
