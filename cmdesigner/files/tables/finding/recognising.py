"""Gives each table its kind and its roles. The names in one table help to tell what another holds."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from cmdesigner.files.tables.finding.choices import told_roles
from cmdesigner.files.tables.finding.clues import ARROW
from cmdesigner.files.tables.finding.columns import NO_NAMES, Column, Columns, Known
from cmdesigner.files.tables.finding.kinds import CHARTS, SKIP, STOPS
from cmdesigner.files.tables.finding.table import Reading, Table
from cmdesigner.files.tables.finding.weighing import readings
from cmdesigner.files.tables.sheets.sheet import is_figure, text_of
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.records.table_choice import TableChoice
from cmdesigner.model.text.loose_names import LooseNames, part_key

# Names pass from table to table, as from a chart to a list of sizes and on to a list of cells.
_PASSES = 3
# A second reading with no fewer points than this less is asked about.
_CLOSE = 0.75
# So many tables with the same headings, such as one for each part, are read like the first.
_MANY_ALIKE = 10
_MOST_ROWS_TURNED = 60


class _Names:
    """Those that a table gives, if it is clear what it holds."""

    def __init__(self, table: Table) -> None:
        self.table, self.is_list = table, table.kind == "machines" and bool(table.columns("length", "size", "cell"))
        self.machines: set[str] = set()
        if self.is_list or table.kind == "docks":
            columns = table.columns("machine", "dock", "other name")
            self.machines = {text_of(row[column]) for column in columns for _, row in table.rows[:MAX_MACHINES]}
        elif table.kind not in ("matrix", "machines") and len(table.columns("machine")) < 2 and not table.rivals:
            for index in table.columns(*STOPS, "names"):
                column = Column(table, index)
                self.machines.update(*(column.routes if table.roles[index] == "route" else [column.distinct]))

    @cached_property
    def parts(self) -> set[str]:
        columns = [] if self.table.rivals else self.table.columns("part")
        return {part_key(text_of(name)) for i in columns for name in {row[i] for _, row in self.table.rows}}


def recognise(blocks: list[Table], choices: Mapping[str, TableChoice], plant: Plant | None) -> list[Table]:
    """New tables in place of `blocks`, and then those that stand within them. `choices` are by a table's name."""
    tables, groups = {block: block for block in blocks}, _alike(blocks, choices)
    names = {first: _Names(first) for first in groups}
    for _ in range(_PASSES if len(groups) > 1 else 1):
        before = [(table.kind, table.roles) for table in tables.values()]
        for first in (block for block in groups if not block.kind or block.name in choices):
            known = _known([each for block, each in names.items() if block is not first], plant)
            table = tables[first] = _recognised(first, choices.get(first.name, TableChoice()), known)
            if (table.kind, table.roles, table.rivals) != (names[first].table.kind, names[first].table.roles, []):
                names[first] = _Names(table)
            same = table.headings == first.headings and table.kind not in CHARTS
            for block in groups[first]:
                copy = block.replace(kind=table.kind, roles=table.roles, rivals=table.rivals)
                tables[block] = copy if same else _recognised(block, TableChoice(), known)
        if before == [(table.kind, table.roles) for table in tables.values()]:
            break
    found = [table.replace(roles=list(table.roles)) for table in tables.values()]
    _name_cells_after_titles([table for table in found if table.kind == "machines"])
    _prefer_the_table_of_demand(found)
    return found + [within for table in found for within in _machines_within(table)]


def _alike(blocks: list[Table], choices: Mapping[str, TableChoice]) -> dict[Table, list[Table]]:
    """The blocks to recognise, each with those that are read like it."""
    alike = defaultdict(list)
    for block in blocks:
        alike[block.name if block.kind or block.name in choices else tuple(block.headings)].append(block)
    groups = ([group] if len(group) > _MANY_ALIKE else [[block] for block in group] for group in alike.values())
    return {first: others for first, *others in itertools.chain(*groups)}


def _known(names: list[_Names], plant: Plant | None) -> Known:
    """A list of machines outranks the stops of any other table."""
    listed = [name for each in names if each.is_list or each.table.kind == "docks" for name in each.machines]
    listed += [*plant.machine_by_name, *plant.dock_by_name] if plant else []
    others = [] if any(each.is_list for each in names) else [name for each in names for name in each.machines]
    parts = {part_key(part.name) for part in plant.parts} if plant else set()
    return Known(LooseNames(filter(None, listed + others)), parts.union(*(each.parts for each in names)) - {""})


def _recognised(block: Table, choice: TableChoice, known: Known) -> Table:
    kind = None if choice.kind == SKIP else choice.kind
    forms = [block.turned() if choice.turned else block]
    is_short = len(block.rows) < _MOST_ROWS_TURNED and not block.sheet.is_own
    tops = [role_of(top) if len(top) > 1 else None for top in block.headings[1:] if top]
    is_headed = "demand" in tops or 2 * tops.count(None) <= len(tops)
    if choice.turned is None and not choice.columns and is_short and not is_headed:
        forms += [block.turned(), *_cells_on_top(block, known)]
    weighed: list[tuple[Table, list[Reading]]] = []
    for form in forms:
        found = [] if choice.headless else readings(form, known, told_roles(form, choice), kind)
        is_chart = any(each.kind in CHARTS for each in found)
        if choice.headless or (choice.headless is None and not is_chart and _lacks_headings(form, known)):
            form = form.headless()
            found = readings(form, known, told_roles(form, choice), kind)
        weighed.append((form, [each for each in found if not weighed or _may_be_turned(each, form, known)]))
    table, found = max(weighed, key=lambda pair: max((each.points for each in pair[1] if not each.is_guess), default=0))
    refused = [column for column, role in told_roles(table, choice).items() if not role]
    table = table.replace(guesses=[each for each in found if each.is_guess], refused=refused)
    if choice.kind == SKIP or not found or (found[0].is_guess and not kind):
        return table.replace(kind=None, roles=[None] * len(table.headings), is_chosen=bool(choice.kind))
    best, rivals = found[0], [each for each in found[1:] if _is_rival(each, found[0])]
    return table.replace(kind=best.kind, roles=best.roles, rivals=rivals, is_chosen=bool(kind or choice.columns))


def _may_be_turned(reading: Reading, table: Table, known: Known) -> bool:
    """Only if that explains most columns: a chart, a legend or a list of names reads either way."""
    stops = (each.has_machines or each.has_routes for each in Columns(table, known))
    if reading.kind == "routes" and len(known.machines) and not any(stops):
        return False
    return reading.kind in ("machines", "routes", "demand") and reading.used > max(1, len(reading.roles) / 2)


def _is_rival(reading: Reading, best: Reading) -> bool:
    """One that merely uses fewer columns is none."""
    differs = any(role not in (None, own) for role, own in zip(reading.roles, best.roles, strict=True))
    return differs and reading.used > 1 and not reading.is_guess and reading.points >= best.points - _CLOSE


def _lacks_headings(table: Table, known: Known) -> bool:
    """Whether the headings are of the same sort as what stands beneath them: figures, routes or machines."""
    if len({role_of(heading) for heading in table.headings if not known.machines.find(heading)} - {None}) > 1:
        return False
    columns = Columns(table, known)
    in_step = all(is_figure(each.heading) == each.has_figures for each in columns if each.texts)
    routes = any(ARROW.search(each.heading) and each.mostly(ARROW.search) for each in columns)
    machines = any(each.names_machines and known.machines.find(each.heading) for each in columns)
    return routes or machines or (in_step and any(map(is_figure, table.headings)))


def _cells_on_top(table: Table, known: Known) -> list[Table]:
    """Each cell may head a column of its machines."""
    rows = [(n, [cell, row[i]]) for i, cell in enumerate(table.headings) for n, row in table.rows if row[i] != ""]
    machines = [known.machines.find(text_of(machine)) for _, (_, machine) in rows]
    whole = all(machines) and len(set(machines)) == len(rows) > len(table.headings)
    headed = any(known.machines.find(top) or role_of(top) in STOPS for top in table.headings)
    return [table.replace(headings=["Cell", "Machine"], rows=rows)] if whole and not headed else []


def _name_cells_after_titles(machines: list[Table]) -> None:
    """Each cell may have a sheet or a table of its own."""
    titles = [table.title.splitlines()[-1].rstrip(":") if table.title else "" for table in machines]
    named = all("cell" in ideas_of(title) and "machine" not in ideas_of(title) for title in titles)
    if named and len(set(titles)) > 1 and not any("cell" in table.roles for table in machines):
        for table, title in zip(machines, titles, strict=True):
            table.cell = " ".join(title.split()).removeprefix("Cell: ")


def _prefer_the_table_of_demand(tables: list[Table]) -> None:
    """Beside one, an operation's "Qty" or "Usage" is for one piece, and so is that of a bill of materials."""
    demands = [table for table in tables if table.kind == "demand" and table.columns("demand", "period")]
    vague = []
    for table in (each for each in tables if demands and each.kind in ("operations", "demand") and not each.is_chosen):
        parts = [Column(table, index) for index in table.columns("part") if table.kind == "operations"]
        for column in (Column(table, index) for index in table.columns("demand")):
            if column.ideas.isdisjoint(("demand", "period")) or any(map(column.changes_within, parts)):
                vague.append((table, column.index))
    for table, index in vague:
        if table.kind == "operations" or set(demands) - dict(vague).keys():
            table.roles[index] = None


def _machines_within(table: Table) -> list[Table]:
    """A chart or a flat export may give each machine's size or cell beside its other figures."""
    is_chart = table.kind in ("from-to", "rel")
    unused = [i for i in table.columns(None) if is_chart or "machine" in ideas_of(table.headings[i])]
    columns = [*table.columns("names" if is_chart else "machine")[:1], *unused]
    if table.kind == "machines" or not unused or columns == unused:
        return []
    distinct = {tuple(row[i] for i in columns): number for number, row in reversed(table.rows) if row[columns[0]] != ""}
    rows = sorted((number, list(row)) for row, number in distinct.items())
    headings = [table.headings[i] for i in columns]
    within = Table(table.sheet, table.header_row, headings, table.title, rows, kind="machines")
    within.roles = readings(within, NO_NAMES, {0: "machine"}, "machines")[0].roles
    return [within] if {"length", "width"} <= set(within.roles) or (is_chart and within.columns("size", "cell")) else []
