"""Which column is meant, where several have the role or none has."""

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.reading.notation import LENGTHS, columns_of_inches
from cmdesigner.files.tables.sheets.sheet import is_number, text_of
from cmdesigner.files.tables.words.headings import Role, unit_of
from cmdesigner.files.tables.words.vocabulary import UNKNOWN, ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted

MAY_REPEAT = ("step", "other name", "period", "alternative", "time", "status")
_OTHER_FIGURES = frozenset(["other", "capacity", "duration", "time", "weight"])
_ROWS_SAMPLED = 200


def chosen_column(table: Table, role: Role, draft: Draft) -> int:
    columns = table.columns(role)
    if len(columns) == 1 or role in MAY_REPEAT:
        return columns[0]
    if role in (inches := columns_of_inches(table)):
        return inches[role] - 1
    if role == "machine":
        return max(columns, key=lambda i: sum(name_key(name) in draft.stations for name in _sample(table, i)))
    units = [unit_of(table.headings[column]) for column in columns]
    if role in LENGTHS and all(units) and len(set(units)) == len(units):
        # The same length in several units.
        return columns[units.index(draft.unit) if draft.unit in units else 0]
    choices = _choices(table, columns)
    if len(choices) < len(columns):
        raise InputError(f"{table.place}: two columns are headed {quoted(table.headings[columns[0]])}.")
    question = f"{table.place}: {' and '.join(map(quoted, choices))} could each be the {role}."
    return table.headings.index(draft.ask(question, role.replace(" ", "-"), choices))


def strange_column(table: Table, role: Role, draft: Draft) -> int | None:
    """Asks whether figures under a heading that means nothing to us are those of the role."""
    if not (choices := _choices(table, [i for i in range(len(table.headings)) if _has_strange_figures(table, i)])):
        return None
    question = f"{table.place}: no heading names the {role}. It may be {' or '.join(map(quoted, choices))}."
    answer = draft.ask(question, f"{role.replace(' ', '-')}-column", choices | {"none": "It is not in this table"})
    return table.headings.index(answer) if answer in choices else None


def _has_strange_figures(table: Table, column: int) -> bool:
    ideas = ideas_of(table.headings[column])
    if table.roles[column] or ideas & _OTHER_FIGURES or not (UNKNOWN in ideas or ideas >= {"order", "quantity"}):
        return False
    texts = _sample(table, column)
    is_constant = len(texts) > 10 and len(set(texts)) == 1
    return bool(texts) and all(map(is_number, texts)) and not is_constant


def _sample(table: Table, column: int) -> list[str]:
    return [text_of(row[column]) for _, row in table.rows[:_ROWS_SAMPLED] if row[column] != ""]


def _choices(table: Table, columns: list[int]) -> dict[str, str]:
    return {table.headings[column]: f"Use {quoted(table.headings[column])}" for column in columns}
