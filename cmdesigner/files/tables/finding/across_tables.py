"""What only the tables together can settle, such as which of them gives the demand."""

from cmdesigner.files.tables.finding.chart_shapes import is_blank, may_hold_distances
from cmdesigner.files.tables.finding.route_roles import says_demand
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.finding.table_kinds import classify
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.routes import RouteParser

_GIVE_TRIPS = ("routes", "operations", "routing", "log", "flows", "from-to", "matrix")
_ROWS_SAMPLED = 60


def machines_among_operations(table: Table) -> list[Table]:
    """A flat export may repeat each machine's size beside its operations."""
    sides = [role_of(heading) if "machine" in ideas_of(heading) else None for heading in table.headings]
    if table.kind != "operations" or not {"length", "width"} <= set(sides):
        return []
    columns = [*table.columns("machine")[:1], sides.index("length"), sides.index("width")]
    distinct = {tuple(row[i] for i in columns): number for number, row in reversed(table.rows) if row[columns[0]] != ""}
    rows = sorted((number, list(row)) for row, number in distinct.items())
    headings = [table.headings[column] for column in columns]
    return [Table(table.sheet, table.header_row, headings, "machines", ["machine", "length", "width"], rows=rows)]


def compare(tables: list[Table]) -> None:
    tables = [table for table in tables if table.rows]
    machines = [table for table in tables if table.kind == "machines"]
    _name_cells_after_titles(machines)
    _prefer_the_table_of_demand(tables)
    _link_by_routing_number(tables)
    names = _names_in(machines)
    if not any("cell" in table.roles for table in machines):
        for table in tables:
            _unfold_columns_of_cells(table, names)
    distances = [table for table in tables if _is_chart_of_distances(table)]
    if any(table.kind in _GIVE_TRIPS and table not in distances for table in tables):
        for table in distances:
            table.kind, table.left_out = None, True
    elif names:
        for table in tables:
            if table.kind in (None, "demand"):
                _find_stops_by_name(table, names)


def _name_cells_after_titles(machines: list[Table]) -> None:
    """Each cell may have a sheet or a table of its own."""
    titles = [table.title.splitlines()[-1].rstrip(":") if table.title else "" for table in machines]
    named = all("cell" in ideas_of(title) and "machine" not in ideas_of(title) for title in titles)
    if named and len(set(titles)) > 1 and not any("cell" in table.roles for table in machines):
        for table, title in zip(machines, titles, strict=True):
            table.cell = " ".join(title.split()).removeprefix("Cell: ")


def _unfold_columns_of_cells(table: Table, names: set[str]) -> None:
    """Each cell may head a column of its machines."""
    if table.kind or not names.isdisjoint(map(name_key, table.headings)):
        return
    rows = [
        (number, [cell, row[column]])
        for column, cell in enumerate(table.headings)
        for number, row in table.rows
        if row[column] != ""
    ]
    if names and sorted(name_key(text_of(machine)) for _, (_, machine) in rows) == sorted(names):
        table.headings, table.rows = ["Cell", "Machine"], rows
        table.kind, table.roles = "machines", ["cell", "machine"]


def _link_by_routing_number(tables: list[Table]) -> None:
    """Operations may belong to a numbered routing, which the table of demand gives for each part."""
    owners = [table.headings[i] for table in tables if table.kind == "operations" for i in table.columns("part")]
    for table in tables if set(map(role_of, owners)) == {"plan"} else ():
        if table.kind == "demand" and "plan" in (meant := list(map(role_of, table.headings))):
            table.roles = [None if role == "part" else role for role in table.roles]
            table.roles[meant.index("plan")] = "part"


def _prefer_the_table_of_demand(tables: list[Table]) -> None:
    """Beside one, an operation's "Qty" is for one piece."""
    if any(table.kind == "demand" and {"demand", "period"} & set(table.roles) for table in tables):
        for table in tables:
            for column in table.columns("demand") if table.kind == "operations" else ():
                if not says_demand(table.headings[column]):
                    table.roles[column] = None


def _is_chart_of_distances(table: Table) -> bool:
    return table.kind == "from-to" and may_hold_distances(table.about) and not ideas_of(table.about) & {"trip", "flow"}


def _names_in(machines: list[Table]) -> set[str]:
    names = {text_of(row[i]) for table in machines for i in table.columns("machine") for _, row in table.rows}
    # Any figure could pass for a machine's number.
    return {name_key(name) for name in names if name and not name.isdigit()}


def _find_stops_by_name(table: Table, names: set[str]) -> None:
    """Columns that are full of the listed machines hold stops, whatever their headings."""
    body, parser = [row for _, row in table.rows[:_ROWS_SAMPLED]], RouteParser(names)
    headings, stops = list(table.headings), []
    for column in range(len(headings)):
        counts = [_count_stops(text, parser) for row in body if not is_blank(text := text_of(row[column]))]
        if 2 * counts.count(0) < len(counts):
            stops.append(column)
            headings[column] = "Route" if max(counts) > 1 else f"Step {len(stops)}"
    if len(stops) == 1 and headings[stops[0]] != "Route":
        headings[stops[0]] = "Machine"
    if stops and {"part", "order"} & set(map(role_of, headings)) and (found := classify(headings, body, table.title)):
        kind, roles = found
        if kind in ("routes", "log") or (kind == "operations" and "sequence" in roles):
            table.kind, table.roles = kind, roles


def _count_stops(text: str, parser: RouteParser) -> int:
    try:
        return len(parser.parse(text))
    except InputError:
        return 0
