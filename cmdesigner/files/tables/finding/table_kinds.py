"""Tells from a row, and the rows beneath it, whether it heads a table and of what kind."""

from cmdesigner.files.tables.finding.chart_shapes import is_matrix, square_chart
from cmdesigner.files.tables.finding.column_roles import roles_for
from cmdesigner.files.tables.finding.table import CHARTS, KINDS
from cmdesigner.files.tables.sheets.sheet import Rows
from cmdesigner.files.tables.words.headings import Role, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of


def classify(headings: list[str], body: Rows, title: str) -> tuple[str, list[Role | None]] | None:
    """The kind and each column's role, or None if the row heads nothing known. `body` is as wide as `headings`."""
    if chart := square_chart(headings, body):
        return chart, [None] * len(headings)
    matrix = ("matrix", roles_for("matrix", headings, body, title)) if is_matrix(headings, body, title) else None
    for name, kind in KINDS.items() if any(map(role_of, headings)) or not matrix else ():
        roles = roles_for(name, headings, body, title)
        if name not in CHARTS and not kind.lacks(roles) and _heads(name, roles, headings, body):
            return matrix if matrix and _may_be_matrix(name, roles, headings, body) else (name, roles)
    return matrix


def _heads(kind: str, roles: list[Role | None], headings: list[str], body: Rows) -> bool:
    """A lone word such as "Routings" or "Floor" is a title."""
    named = sum(bool(role and heading) for role, heading in zip(roles, headings, strict=True))
    if kind == "settings":
        return named > 1 or ("floor size" in roles and len(body) == 1)
    return kind != "routes" or named > 1


def _may_be_matrix(kind: str, roles: list[Role | None], headings: list[str], body: Rows) -> bool:
    """Under "Machine 1, Machine 2" stand either stops, from the left and without holes, or the marks of a matrix."""
    if kind != "routes":
        return kind == "demand" and "period" not in roles
    steps = [column for column, role in enumerate(roles) if role == "step"]
    if not steps or "step" in ideas_of(headings[steps[0]]):
        return False
    filled = [[row[column] not in ("", "-", "0", 0) for column in steps] for row in body]
    return any(row != sorted(row, reverse=True) for row in filled)
