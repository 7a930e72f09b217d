"""The sheets of a workbook that cmdesigner exported. Their names say what they hold, so nothing is guessed."""

from cmdesigner.files.tables.finding.kinds import KINDS
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import Sheet, count_filled, fitted, text_of
from cmdesigner.files.tables.words.headings import role_of

_SHEETS = ("Machines", "Parts", "Flows", "Docks", "Obstacles", "Aisles", "Closeness", "Gaps", "Locks")


def own_tables(sheet: Sheet) -> list[Table] | None:
    """None for a sheet that the user added or rebuilt, which is read like any other."""
    if not sheet.is_own or not sheet.rows:
        return None
    headings = list(map(text_of, sheet.rows[0]))
    rows = [(n, fitted(row, len(headings))) for n, row in enumerate(sheet.rows[1:], 2) if count_filled(row)]
    if sheet.name == "Settings" and headings[:2] == ["Setting", "Value"]:
        return [
            Table(sheet, number, [label], rows=[(number, [row[1]])], kind="settings", roles=[role])
            for number, row in rows
            if (role := role_of(label := text_of(row[0]))) in KINDS["settings"].roles
        ]
    if sheet.name in _SHEETS:
        kind = "routes" if sheet.name == "Parts" else sheet.name.lower()
        roles = [role if role in KINDS[kind].roles else None for role in map(role_of, headings)]
        if not KINDS[kind].lacks(roles):
            return [Table(sheet, 1, headings, rows=rows, kind=kind, roles=roles)]
    sheet.is_own = False
    return None
