"""Looks over what was read for the signs of a misreading, and accounts for the tables that were left out."""

import difflib
import re

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.columns import Columns, Known
from cmdesigner.files.tables.finding.kinds import KINDS, SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.finding.weighing import readings
from cmdesigner.files.tables.reading.tables import described
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.formatting import format_count, format_names
from cmdesigner.model.text.loose_names import LooseNames, part_key, plain
from cmdesigner.model.text.quantities import quoted

# How alike two names are, from 0 to 1, if one is a slip for the other.
_SLIP = 0.8
_MOST_SLIPS = 50
_FIGURE_BESIDE = re.compile(r"(?i)^(op ?)?\d+ ?([.):-]? |[:)])| ?[(\[]\d[^()]*[)\]]$|:\d[\d.,]*$")
_NEEDS = 'Machines need "Machine", "Length" and "Width"; routes "Part" and "Route"; demand "Part" and "Demand".'


def check_strangers(draft: Draft) -> bool:
    """Asks about names that no list of machines has. True if one was a slip, so that all must be read again."""
    listed = {plain(name): name for name in draft.stations.values() if name not in draft.strangers}
    draft.table = ""
    slips = _numbered_twins(draft)
    if listed and len(draft.strangers) > 1 and draft.visited <= draft.strangers.keys():
        names, place = list(draft.strangers), next(iter(draft.strangers.values()))
        question = f"{place}: none of the stops ({format_names(names)}) is a listed machine. Is it the right column?"
        draft.ask(question, "unlisted", {"add": "Yes: they are further machines"})
    for name, place in list(draft.strangers.items())[:_MOST_SLIPS]:
        near = [
            listed[key]
            for key in difflib.get_close_matches(plain(name), listed, 3, _SLIP)
            if _is_slip(name, listed[key])
        ]
        question = f"{place}: {quoted(name)} is not a listed machine."
        choices = {meant: f"It is {quoted(meant)}" for meant in near} | {"new": "It is a further machine"}
        if near and (answer := draft.ask(question, f"machine-{plain(name)}", choices)) != "new":
            slips[name] = answer
    is_new = not slips.keys() <= draft.slips.keys()
    draft.slips |= slips
    return is_new


def _numbered_twins(draft: Draft) -> dict[str, str]:
    """In "20 Lathe" and "Lathe (4)" the figure may be a step or a time, if the name also stands with another."""
    cores, first = {name: _FIGURE_BESIDE.sub("", name) or name for name in draft.strangers}, dict[str, str]()
    for name, core in cores.items():
        if (twin := first.setdefault(plain(core), name)) != name:
            question = f"{draft.strangers[name]}: {quoted(twin)} and {quoted(name)} may be one machine."
            choices = {"one": "The figures are no part of the names", "several": "They are different machines"}
            is_one = draft.ask(question, "machine-figures", choices) == "one"
            return {name: core for name, core in cores.items() if core != name} if is_one else {}
    return {}


def _is_slip(name: str, listed: str) -> bool:
    """ "Lathe 3" and "Lathe C" are not slips for "Lathe 2" and "Lathe B"."""
    marks = [re.findall(r"\d+|\b[a-z]\b|\b[ivx]+\b", each.lower()) for each in (name, listed)]
    return marks[0] == marks[1]


def check_left_out(tables: list[Table], draft: Draft) -> None:
    """A table that was not understood may be the very one that holds the trips or the sizes."""
    known = Known(LooseNames(draft.stations), {part_key(key) for key in draft.parts})
    read = [table for table in tables if table.kind and table.rows]
    for table in read if not _has_trips(draft) else ():
        # Beside its demand, a list of parts may hold their stops under headings that are not known.
        if table.kind == "demand" and table.guesses and not table.is_chosen:
            draft.table, choices = table.name, {each.kind: described(each, table) for each in table.guesses}
            question = f"{table.place}: no table gives any routes, unless this one does."
            draft.ask(question, "kind", choices | {"demand": "It gives the demand alone"}, of_table=True)
    for table in (table for table in tables if not table.kind):
        doubtful = table.rows and not table.is_chosen and not table.why_left_out
        if doubtful and (why := _why_missed(table, read, draft, Columns(table, known))):
            _ask(table, why, draft, known)
        size = format_count(len(table.rows) + (not table.is_headless), "row")
        why = table.why_left_out or (
            "As chosen"
            if table.is_chosen
            else f"{quoted(', '.join(filter(None, table.headings)))} starts no known table"
        )
        draft.say("skipped", table.place, f"{why}, so it is left out ({size}).")
    draft.table = ""


def _has_trips(draft: Draft) -> bool:
    return bool(draft.lists.get("flows")) or any(len(part.get("route", ())) > 1 for part in draft.parts.values())


def _why_missed(table: Table, read: list[Table], draft: Draft, columns: Columns) -> str:
    named = [each for each in columns if each.has_routes or (each.has_machines and each.has_words)]
    on_top = sum(columns.known.machines.find(top) is not None for top in table.headings if not top.isdigit())
    beside = [each for each in read if each.sheet is table.sheet]
    if named and table.is_headless and any(len(each.headings) == len(table.headings) for each in beside):
        return "It may be the rest of the table above."
    if any(each.has_routes for each in columns) or len(named) > 1:
        return "It names the plant's machines, as routes do."
    if not _has_trips(draft) and (
        on_top > 1 or any(not each.is_key for each in named) or table.guesses or not (beside or named)
    ):
        return "No other table gives any trips." if read or table.guesses else ""
    if (
        table.guesses
        and named
        and any(each.has_parts for each in columns)
        and any("route" not in part for part in draft.parts.values())
    ):
        return "Some parts have no route."
    if (
        not draft.sizes_are_given
        and columns.headed("length")
        and columns.headed("width")
        and not any(each.has_parts for each in columns)
    ):
        return "No other table gives any sizes."
    return ""


def _ask(table: Table, why: str, draft: Draft, known: Known) -> None:
    draft.table = table.name
    if draft.answers.get("unknown-tables") != SKIP:
        guesses = {each.kind: described(each, table) for each in table.guesses}
        question = f"{_not_understood(table, known)} {why}"
        draft.ask(question, "kind", guesses | {SKIP: "Leave it out"}, of_table=True)


def refuse_nothing(tables: list[Table], files: list[str]) -> None:
    """For an import of which no table could be used."""
    if read := next((table for table in tables if table.kind), None):
        cause = (
            "it names no machine, and no other table does" if read.rows else "there are no rows beneath the headings"
        )
        raise InputError(f"{read.place}: {cause}.")
    if not tables:
        raise InputError(f"{', '.join(files)}: there is no table in it.")
    table = max(tables, key=lambda each: len(each.rows))
    if table.why_left_out or table.is_chosen:
        raise InputError(f"{table.place}: {table.why_left_out or 'It is left out'}, so there is nothing to import.")
    raise InputError(_not_understood(table, Known(LooseNames())))


def _not_understood(table: Table, known: Known) -> str:
    if table.is_headless:
        return f"{table.place}: the table has no headings."
    nearly = []
    for name in ("machines", "operations", "log", "flows", "demand", "aisles"):
        roles = readings(table, known, {}, name)[0].roles
        if len(lacking := KINDS[name].lacks(roles)) == 1 and (found := len(set(roles) - {None})) > 1:
            nearly.append((found, f'As a table of the kind "{KINDS[name].title}", it lacks the {lacking[0]}.'))
    hint = "" if table.guesses else f" {max(nearly)[1] if nearly else _NEEDS}"
    return f"{table.place}: the headings {quoted(', '.join(table.headings))} are not those of a known table.{hint}"
