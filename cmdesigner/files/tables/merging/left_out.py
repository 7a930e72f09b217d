"""Accounts for the tables that were left out, and asks where one may hold what the import lacks."""

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.columns import NO_NAMES, Column, Columns, Known
from cmdesigner.files.tables.finding.kinds import CHARTS, KINDS, SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.finding.weighing import readings
from cmdesigner.files.tables.reading.tables import ADDS_NOTHING, described
from cmdesigner.files.tables.reading.unused_columns import unused_columns
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.formatting import format_count
from cmdesigner.model.text.loose_names import LooseNames, part_key
from cmdesigner.model.text.quantities import quoted

_NEEDS = 'Machines need "Machine", "Length" and "Width"; routes "Part" and "Route"; demand "Part" and "Demand".'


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
    for table in read:
        _ask_about_stops(table, draft, known)
    for table in (table for table in tables if not table.kind):
        doubtful = table.rows and not table.is_chosen and table.why_left_out in ("", ADDS_NOTHING)
        if doubtful and (why := _why_missed(table, read, draft, Columns(table, known))):
            _ask(table, why, draft, known)
        size = format_count(len(table.rows) or 1, "row")
        why = table.why_left_out or (
            "As chosen"
            if table.is_chosen
            else f"{quoted(', '.join(filter(None, table.headings)))} starts no known table"
        )
        draft.say("skipped", table.place, f"{why}, so it is left out ({size}).")
    draft.table = ""


def _ask_about_stops(table: Table, draft: Draft, known: Known) -> None:
    """An unused column of machines may hold the only trips, or the start of routes that name no part."""
    if table.kind in CHARTS or (_has_trips(draft) and (table.kind != "routes" or "part" in table.roles)):
        return
    for column in unused_columns(table, known):
        # A machine's own name, once more, leads nowhere.
        own = [Column(table, index, known).values for index in table.columns("machine")]
        is_own = any([*map(known.machines.find, column.values)] == [*map(known.machines.find, each)] for each in own)
        if column.has_routes or (column.names_machines and not is_own):
            draft.table, label = table.name, table.label(column.index)
            question = f"{table.place}: {quoted(label)} names machines and is not read, so trips may be missing."
            draft.ask(question, f"column-{table.letters(column.index)}", {SKIP: "Leave it out"}, of_table=True)


def _has_trips(draft: Draft) -> bool:
    return bool(draft.lists.get("flows")) or any(len(part.get("route", ())) > 1 for part in draft.parts.values())


def _why_missed(table: Table, read: list[Table], draft: Draft, columns: Columns) -> str:
    named = [each for each in columns if each.has_routes or each.names_machines]
    on_top = sum(columns.known.machines.find(top) is not None for top in table.headings if not top.isdigit())
    beside = [each for each in read if each.sheet is table.sheet]
    if named and table.is_headless and any(len(each.headings) == len(table.headings) for each in beside):
        return "It may be the rest of the table above."
    is_understood, of_parts = bool(table.why_left_out), any(each.has_parts for each in columns)
    if any(each.has_routes for each in columns) or (len(named) > 1 and not is_understood):
        return "It names the plant's machines, as routes do."
    lists = named and any(each.routes and each.has_words for each in columns)
    is_strange = table.guesses or not (is_understood or beside or named)
    if not _has_trips(draft) and (on_top > 1 or any(not each.is_key for each in named) or lists or is_strange):
        return "No other table gives any trips." if read or table.guesses else ""
    if is_understood:
        return ""
    if table.guesses and named and of_parts and any("route" not in part for part in draft.parts.values()):
        return "Some parts have no route."
    of_parts |= sum(part_key(top) in columns.known.parts for top in table.headings) > 1
    if of_parts and not (draft.demand_is_given or draft.orders) and any(each.has_figures for each in columns):
        return "No other table gives any demand."
    if not draft.sizes_are_given and not of_parts:
        sides = columns.headed("length") and columns.headed("width")
        if sides or (named and sum(each.has_figures for each in columns.headed("?", "")) > 1):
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
    raise InputError(_not_understood(table, NO_NAMES))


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
