"""Reads each table by its kind, and accounts for its rows and columns."""

from collections.abc import Callable, Iterator

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.kinds import KINDS, SKIP
from cmdesigner.files.tables.finding.table import Reading, Table
from cmdesigner.files.tables.reading import aisles, charts, demand, lists, logs, machines, matrices, operations, routes
from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.unused_columns import rows_that_count
from cmdesigner.model.records.aisle import MAX_AISLES
from cmdesigner.model.records.contents import MAX_OBSTACLES, MAX_PARTS
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.formatting import format_count
from cmdesigner.model.text.quantities import quoted

# In this order, so that names are known before anything refers to them.
_READERS: dict[str, Callable[[Reader], None]] = {
    "settings": machines.read_settings,
    "docks": lists.read_docks,
    "machines": machines.read_machines,
    "obstacles": lists.read_obstacles,
    "aisles": aisles.read_aisles,
    "routes": routes.read_routes,
    "operations": operations.read_operations,
    "routing": operations.read_operations,
    "demand": demand.read_demand,
    "matrix": matrices.read_matrix,
    "log": logs.read_log,
    "flows": lists.read_flows,
    "from-to": charts.read_from_to,
    "closeness": lists.read_closeness,
    "rel": charts.read_rel,
    "gaps": lists.read_gaps,
    "locks": lists.read_locks,
}
_COLUMNS_NAMED = 20
ADDS_NOTHING = "It adds nothing that is needed"


def read_tables(tables: list[Table], draft: Draft) -> None:
    """A table that proves to add nothing loses its kind."""
    for table in (table for table in tables if table.kind):
        _refuse_too_many(table)
    for kind in _READERS:
        own = [table for table in tables if table.kind == kind and table.rows]
        # Sizes first, as the table that has them spells the machines' names.
        own.sort(key=lambda table: (not table.columns("length", "size"), not table.columns("cell")))
        readers = [reader for table in own for reader in _read(table, kind, draft)]
        if kind == "log" and readers:
            logs.count_orders(readers[-1])
    draft.table = ""


def described(reading: Reading, table: Table) -> str:
    roles = {role: table.label(column) for column, role in reversed([*enumerate(reading.roles)]) if role}
    columns = ", ".join(f"{role} {quoted(label)}" for role, label in reversed(roles.items()))
    return f"{KINDS[reading.kind].title}: {columns}"


def _read(table: Table, kind: str, draft: Draft) -> Iterator[Reader]:
    title, draft.table = KINDS[kind].title, table.name
    if lacking := KINDS[kind].lacks(table.roles):
        raise InputError(
            f'{table.place}: a table of the kind "{title}" needs a column for the {lacking[0]}. Choose it under '
            f'"Read as", or with --column "{table.name}:HEADING={lacking[0]}".'
        )
    if table.rivals and not table.is_chosen:
        choices = {each.kind: described(each, table) for each in (Reading(kind, table.roles, 0), *table.rivals)}
        question = f"{table.place}: the table can be read in more than one way."
        draft.ask(question, "kind", choices | {SKIP: "Leave it out"}, of_table=True)
    reader = Reader(rows_that_count(table, draft), draft)
    if not _adds_something(reader):
        table.kind, table.roles, table.why_left_out = None, [None] * len(table.roles), ADDS_NOTHING
        return
    what = table.roles[0] if kind == "settings" and len(table.roles) == 1 else format_count(len(table.rows), "row")
    draft.say("read", table.place, f"{title}: {what}.")
    if table.sheet.turned:
        draft.say("assumed", table.place, "The headings run down the side, so each column counts as a row.")
    _READERS[kind](reader)
    if reader.rows_skipped == len(table.rows) > 1:
        question = f"{table.place}: none of the table's rows can be used. {draft.remarks[-1].text}"
        draft.ask(question, "empty-tables", {SKIP: "Leave it out"})
    _account_for(reader)
    yield reader


def _adds_something(reader: Reader) -> bool:
    """A list of machines or parts may be about something else, such as their rates."""
    table = reader.table
    if table.kind == "machines":
        machines.ask_for_columns(reader)
        only_names = set(table.roles) <= {"machine", "other name", "status", "active", "deleted", None}
        return table.is_chosen or not (only_names and (reader.draft.sizes_are_given or reader.draft.machines))
    if table.kind in ("demand", "routes", "operations") and not table.sheet.is_own:
        demand.ask_for_amount_columns(reader)
    return table.kind != "demand" or any(map(reader.has, demand.AMOUNT_ROLES))


def _account_for(reader: Reader) -> None:
    table, draft = reader.table, reader.draft
    if reader.lacked_unit:
        draft.say("assumed", table.place, f"Lengths without a unit are taken as {draft.unit}.")
    if by_content := [] if table.is_chosen else reader.roles_by_content():
        draft.say("assumed", table.place, f"By what they hold: {', '.join(by_content[:_COLUMNS_NAMED])}.")
    for why in dict.fromkeys(why for _, why in table.skipped):
        reader.skip([number for number, own in table.skipped if own == why], why)
    if unused := reader.unused_headings():
        draft.say("skipped", table.place, f"Columns not used: {', '.join(map(quoted, unused[:_COLUMNS_NAMED]))}.")


def _refuse_too_many(table: Table) -> None:
    """At once, and not after a long read."""
    limits = {"routes": MAX_PARTS, "operations": MAX_PARTS, "obstacles": MAX_OBSTACLES, "aisles": MAX_AISLES}
    count = len(table.rows)
    if count > (limit := limits.get(table.kind or "", count)) and not table.columns("belongs to"):
        noun = str(table.kind).removesuffix("s") if limit != MAX_PARTS else "part"
        for column in table.columns("part")[:1]:
            count = len({row[column] for _, row in table.rows} - {""})
        if count > limit:
            raise InputError(f"{table.place}: there are {format_count(count, noun)}, and the limit is {limit:,}.")
