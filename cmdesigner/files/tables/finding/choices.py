"""What the user says of a table: how it is named, which column is meant, and what a plant remembers of it."""

import re
from collections import Counter
from collections.abc import Sequence

from cmdesigner.files.tables.finding.kinds import KINDS, SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.words.headings import Role, role_of
from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key, unused_name
from cmdesigner.model.records.table_choice import TableChoice
from cmdesigner.model.text.quantities import quoted

ROLES = list(dict.fromkeys(role for kind in KINDS.values() for role in kind.roles))


def name_tables(tables: Sequence[Table]) -> None:
    """By its file or else its sheet, and with its first cell where that holds several: "study.csv@A10"."""
    listed = [table for table in tables if len(table.headings) > 1]
    in_file = Counter(table.sheet.file for table in listed)
    on_sheet = Counter(table.sheet.name or table.sheet.file for table in listed)
    taken: set[str] = set()
    for table in tables:
        sheet = table.sheet.name or table.sheet.file
        name = table.sheet.file if in_file[table.sheet.file] == 1 else sheet
        if len(table.headings) == 1 or (name == sheet and on_sheet[sheet] > 1):
            name = f"{sheet}@{table.letters(0)}{table.header_row}"
        table.name = unused_name(name, taken) if name in taken else name
        taken.add(table.name)


def tables_called(name: str, tables: Sequence[Table]) -> list[Table]:
    """The name of a file or a sheet means all of its tables."""

    def names(table: Table) -> list[str]:
        places = [table.sheet.file, table.sheet.name]
        return [*places, *(f"{place}@{table.letters(0)}{table.header_row}" for place in places)]

    listed = [table for table in tables if len(table.headings) > 1]
    found = [table for table in tables if name_key(table.name) == name_key(name)]
    found = found or [
        table for table in listed if name_key(re.split(r"[/\\]", name)[-1]) in map(name_key, names(table))
    ]
    if not found:
        raise InputError(f"No table is called {quoted(name)}. They are {', '.join(each.name for each in listed[:30])}.")
    return found


def kind_called(word: str) -> str:
    if (kind := name_key(word)) not in (*KINDS, SKIP):
        raise InputError(f"{quoted(word)} is no kind of table. They are {', '.join(KINDS)}, and {SKIP}.")
    return kind


def role_called(word: str) -> Role:
    """Also by a usual heading, such as "work centre"."""
    role = re.sub("[-_]", " ", name_key(word)) or SKIP
    if (found := role if role in (*ROLES, SKIP) else role_of(role)) not in (*ROLES, SKIP):
        raise InputError(f"{quoted(word)} is no role of a column.{suggestion(role, ROLES)} Use {SKIP} for none.")
    return str(found)


def columns_called(label: str, table: Table) -> list[int]:
    """By their heading, their letters or their number."""
    columns = range(len(table.headings))
    headed = [column for column in columns if name_key(table.headings[column]) == name_key(label)]
    return headed or [i for i in columns if label.strip().upper() in (table.letters(i), str(i + 1))]


def told_roles(table: Table, choice: TableChoice) -> dict[int, Role | None]:
    roles = {label: role_called(role) for label, role in choice.columns.items()}
    return {i: None if role == SKIP else role for label, role in roles.items() for i in columns_called(label, table)}
