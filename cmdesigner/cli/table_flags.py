"""The flags of `cmdesigner import` that say what a table or a column holds, and the flags that would settle a doubt."""

from cmdesigner.files.draft import Question
from cmdesigner.files.tables.finding.choices import columns_called, kind_called, role_called, tables_called
from cmdesigner.files.tables.finding.kinds import KINDS, SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.table_choice import TableChoice
from cmdesigner.model.text.quantities import quoted

_WAYS = {
    "turned": ("turned", True),
    "upright": ("turned", False),
    "headless": ("headless", True),
    "headed": ("headless", False),
}


def choices_of(
    tables: list[Table], kinds: tuple[str, ...], columns: tuple[str, ...], headings: tuple[str, ...]
) -> dict[str, TableChoice]:
    """From --table, --column and --headings."""
    choices: dict[str, TableChoice] = {}

    def choose(table: Table, **changes: object) -> None:
        choices[table.name] = choices.get(table.name, TableChoice()).replace(**changes)

    for name, words in (_halves(flag, "--table TABLE=KIND") for flag in kinds):
        said = [_WAYS.get(word.strip().lower()) or ("kind", kind_called(word)) for word in words.split(",")]
        for table in tables_called(name, tables):
            choose(table, **dict(said))
    for name, words in (_halves(flag, "--headings TABLE=ROLE,ROLE") for flag in headings):
        roles = [role_called(word) for word in words.split(",")]
        for table in tables_called(name, tables):
            if len(roles) > len(table.headings):
                raise InputError(f"--headings names {len(roles)} columns, and {table.name} has {len(table.headings)}.")
            roles += [SKIP] * (len(table.headings) - len(roles))
            choose(table, headless=True, columns={table.letters(column): role for column, role in enumerate(roles)})
    for place, role in (_halves(flag, "--column TABLE:HEADING=ROLE") for flag in columns):
        for table, label in _columns(place, tables, choices):
            choose(table, columns=choices.get(table.name, TableChoice()).columns | {label: role_called(role)})
    return choices


def _halves(flag: str, form: str) -> tuple[str, str]:
    left, _, right = flag.rpartition("=")
    if not left:
        raise InputError(f"{quoted(flag)} is not of the form {form}.")
    return left, right


def _columns(place: str, tables: list[Table], choices: dict[str, TableChoice]) -> list[tuple[Table, str]]:
    """A heading alone means every column that has it. Names and headings may hold a colon too."""
    if found := [(table, place) for table in tables if place.casefold() in map(str.casefold, table.headings)]:
        return found
    named = (table.name for table in tables if place.casefold().startswith(f"{table.name.casefold()}:"))
    name = next(named, place.partition(":")[0])
    label, meant = (place[len(name) + 1 :], tables_called(name, tables)) if ":" in place else (place, tables)
    forms = [table.turned() if choices.get(table.name, TableChoice()).turned else table for table in meant]
    found = [(each, label) for each in forms if columns_called(label, each)]
    if not found or (":" not in place and len(tables) > 1):
        headings = "; ".join(f"{each.name}: {', '.join(each.headings[:20])}" for each in forms[:5])
        raise InputError(f"No column is headed {quoted(label)}. The headings are {headings}.")
    return found


def with_flags(error: InputError, tables: list[Table]) -> InputError:
    """The error, followed by the flags that would settle it."""
    lines = [str(error)]
    if isinstance(error, Question):
        ways = [f'  --answer "{error.key}={choice}"  {text}' for choice, text in error.choices.items()]
        lines = [f"{error} Say so with:", *(ways or [f"  --answer {error.key}=DISTANCE"])]
    table = next((table for table in tables if table.is_named_in(str(error))), None)
    if table and len(table.headings) > 1:
        roles = (
            KINDS[table.kind].roles
            if table.kind
            else ["machine", "length", "width", "cell", "part", "route", "sequence", "demand"]
        )
        told = (
            f'--headings "{table.name}=ROLE,ROLE,..."' if table.is_headless else f'--column "{table.name}:HEADING=ROLE"'
        )
        lines += [
            "If the table was misunderstood, say what it holds with:",
            f"  {told}  ROLE is {SKIP}, {', '.join(roles[:10])}, ...",
            f'  --table "{table.name}=KIND"  KIND is {SKIP}, {", ".join(list(KINDS)[:9])}, ...',
        ]
    return InputError("\n".join(lines))
