"""Which column is meant, where several have the role or none has."""

import re

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.columns import YES_OR_NO, Column, Columns
from cmdesigner.files.tables.finding.kinds import MAY_REPEAT
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.reading.notation import LENGTHS, columns_of_inches
from cmdesigner.files.tables.words.headings import Role, unit_of
from cmdesigner.model.text.quantities import quoted


def chosen_column(table: Table, role: Role, draft: Draft) -> int:
    columns = table.columns(role)
    if len(columns) == 1 or role in MAY_REPEAT:
        return columns[0]
    if role in (inches := columns_of_inches(table)):
        return inches[role] - 1
    units = [unit_of(table.headings[column]) for column in columns]
    if role in LENGTHS and all(units) and len(set(units)) == len(units):
        # The same length in several units.
        return columns[units.index(draft.unit) if draft.unit in units else 0]
    rows = {tuple(row[column] for column in columns) for _, row in table.rows}
    # A code beside its name, or the same figures twice.
    in_step = role == "machine" and all(len(set(values)) == len(rows) for values in zip(*rows, strict=True))
    if in_step or all(len(set(row)) == 1 for row in rows):
        return columns[0]
    choices = _choices(table, columns)
    question = f"{table.place}: {' and '.join(map(quoted, choices))} could each be the {role}."
    chosen = columns[list(choices).index(draft.ask(question, role.replace(" ", "-"), choices, of_table=True))]
    table.roles[:] = [None if own == role and column != chosen else own for column, own in enumerate(table.roles)]
    return chosen


def strange_column(table: Table, role: Role, draft: Draft) -> dict[int, Role]:
    """Asks whether a column under a heading that means nothing to us gives what the import lacks."""
    every = Columns(table)
    unused = [each for each in every if not table.roles[each.index]]
    for part in table.columns("part") if table.kind == "operations" else ():
        # A figure that changes from step to step is none of the part's.
        unused = [each for each in unused if not each.changes_within(every[part])]
    columns = [each.index for each in unused if each.index not in table.refused and _may_give(role, each)]
    # One column of figures is not a size, and one that is left over is not the width.
    if not columns or (role == "length" and len(columns) < 2 and not table.columns("width")):
        return {}
    choices = _choices(table, columns)
    question = f"{table.place}: no heading names the {role}. It may be {' or '.join(map(quoted, choices))}."
    key = f"{role.replace(' ', '-')}-column"
    others = {"sum": "Add them up"} if len(columns) > 1 and role in ("demand", "trips") else {}
    answer = draft.ask(question, key, choices | others | {"none": "It is not in this table"}, of_table=True)
    if answer in choices:
        return {columns[list(choices).index(answer)]: role}
    return dict.fromkeys(columns if answer in others else (), "period")


def _may_give(role: Role, column: Column) -> bool:
    if role == "cell":
        groups = 1 < len(column.distinct) < 0.7 * len(column.texts) and len(column.texts) > 0.7 * len(column.values)
        is_named = column.has_words or set(column.distinct) == {str(n + 1) for n in range(len(column.distinct))}
        may_be = not column.meanings.isdisjoint(("?", "", "department", "zone", "position", "floor size", "group"))
        return groups and is_named and may_be and not column.mostly(YES_OR_NO.fullmatch) and column.ideas != {"type"}
    is_constant = len(column.texts) > 10 and len(column.distinct) == 1
    numbers_rows = column.counts_rows and len(column.texts) > 2
    are_years = all(re.fullmatch(r"20[1-3]\d", text) for text in column.distinct) and "period" in column.ideas
    is_figures = column.has_figures and not (column.has_dates or is_constant or numbers_rows or are_years)
    return is_figures and _may_head(role, column)


def _may_head(role: Role, column: Column) -> bool:
    if role in ("length", "width"):
        return "?" in column.meanings and column.ideas.isdisjoint(("period", "quantity", "count"))
    if role == "trips":
        return not column.meanings.isdisjoint(("?", "other", "", "length", "weight"))
    # Such as "Order quantity" or "Run quantity (batch)".
    is_amount = column.ideas & {"quantity", "size"} and column.ideas & {
        "order",
        "batch",
        "container",
        "demand",
        "period",
    }
    return "?" in column.meanings or bool(is_amount)


def _choices(table: Table, columns: list[int]) -> dict[str, str]:
    return {table.label(column): f"Use {quoted(table.label(column))}" for column in columns}
