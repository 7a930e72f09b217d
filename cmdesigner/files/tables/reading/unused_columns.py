"""Columns that have no role, and whose values could change what the rows mean."""

import re

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.columns import NO_NAMES, YES_OR_NO, Column, Columns, Known
from cmdesigner.files.tables.finding.kinds import CHARTS, GIVE_TRIPS
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.reading.cells import FAILED, STRUCK_OUT
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.formatting import format_names
from cmdesigner.model.text.quantities import quoted

_MOST_GROUPS = 6
_YEAR = re.compile(r"(FY ?)?20\d\d")


def unused_columns(table: Table, known: Known) -> list[Column]:
    """But for those that the user has refused."""
    columns = [] if table.sheet.is_own else Columns(table, known)
    return [each for each in columns if table.roles[each.index] in (None, "status") and each.index not in table.refused]


def rows_that_count(table: Table, draft: Draft) -> Table:
    """A column may sort the rows into years or scenarios, or into what happens and what does not."""
    if table.kind not in (*GIVE_TRIPS, "demand") or table.kind in CHARTS:
        return table
    for column in unused_columns(table, NO_NAMES):
        if len(column.distinct) > _MOST_GROUPS:
            continue
        values = sorted(filter(None, {text_of(value) for value in {row[column.index] for _, row in table.rows}}))
        under = f"{table.place}: {quoted(table.label(column.index))} holds {format_names(values)}"
        if len({value.lower().removeprefix("per ")[0] for value in values}) > 1 and all(map(_is_period, values)):
            raise InputError(f"{under}. Bring all figures to one period.")
        if not (unreal := _doubtful_values(table, column, values)):
            continue
        choices = {"all": "Use all rows"} | {
            name_key(value): f"Use only those with {quoted(value)}" for value in values
        }
        if len(unreal) < len(values) - 1 or ("" in column.values and unreal == values):
            choices["others"] = f"Leave out those with {format_names(unreal)}"
        answer = draft.ask(f"{under}, so not all rows may count.", f"rows-{table.letters(column.index)}", choices, True)
        if answer != "all":
            left_out = (
                set(unreal) if answer == "others" else {each for each in ("", *values) if name_key(each) != answer}
            )
            skipped = [(n, "left out as chosen") for n, row in table.rows if text_of(row[column.index]) in left_out]
            rows = [each for each in table.rows if text_of(each[1][column.index]) not in left_out]
            table = table.replace(rows=rows, skipped=table.skipped + skipped)
    return table


def _is_period(text: str) -> bool:
    return ideas_of(text) == {"period"} and "shift" not in text.lower()


def _doubtful_values(table: Table, column: Column, values: list[str]) -> list[str]:
    if len(values) + ("" in column.values) < 2 or len(values) > _MOST_GROUPS:
        return []
    # Bookings carry many flags and dates that are no concern of a layout.
    if table.kind != "log" and "time" not in table.roles and len(values) > 1:
        is_flag = "?" in column.meanings and all(map(YES_OR_NO.fullmatch, values))
        if is_flag or all(map(_YEAR.fullmatch, values)):
            return values
    is_read = table.roles[column.index] == "status"
    doubtful = {"planned", "unreal"} | (set() if is_read else {"deleted"})
    values = [value for value in values if not (is_read and value.lower() in (*STRUCK_OUT, *FAILED))]
    return [value for value in values if (ideas := ideas_of(value) - {"n", "trip"}) and ideas <= doubtful]
