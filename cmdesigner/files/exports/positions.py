"""Where each machine stands, as a table and as CSV."""

import csv
import io
from collections import defaultdict

from cmdesigner.model.figures.result_tables import Column, Entry, Table
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import Report, check

_FORMULA_STARTS = ("=", "+", "-", "@")
_RULES_QUOTED = 3


def positions_table(plant: Plant, report: Report) -> Table:
    """Each machine's centre, angle and size before turning, and the rules that it or its cell breaks."""
    broken = defaultdict(list)
    for violation in report.violations:
        for name in violation.names:
            broken[violation.kind, name].append(violation.message)
    rows = []
    for machine in plant.machines:
        place = plant.layout.machines.get(machine.name) if plant.layout else None
        where = (place.x, place.y, place.angle) if place else (None, None, None)
        messages = broken["machine", machine.name] + broken["cell", machine.cell]
        more = [f"And {len(messages) - _RULES_QUOTED:,} more."] if len(messages) > _RULES_QUOTED else []
        rules = " ".join(messages[:_RULES_QUOTED] + more)
        rows.append((machine.name, machine.cell, *where, machine.length, machine.width, rules))
    place_columns = [Column("X", "length"), Column("Y", "length"), Column("Angle", "number")]
    size_columns = [Column("Length", "length"), Column("Width", "length")]
    return Table([Column("Machine"), Column("Cell"), *place_columns, *size_columns, Column("Broken rules")], rows)


def corners_table(report: Report) -> Table:
    columns = [Column("Cell"), *(Column(edge, "length") for edge in ("Left", "Bottom", "Right", "Top"))]
    return Table(columns, [(name, *box) for name, box in report.cells.items()])


def positions_bytes(plant: Plant) -> bytes:
    """CSV, with the byte-order mark by which Excel knows UTF-8."""
    table = positions_table(plant, check(plant))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.title(plant.units) for column in table.columns)
    writer.writerows(map(_field, row) for row in table.rows)
    return text.getvalue().encode("utf-8-sig")


def as_text(text: str) -> str:
    """CSV has no types, and a spreadsheet runs even a quoted formula. An apostrophe keeps it text."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def _field(entry: Entry) -> str:
    if entry is None:
        return ""
    if isinstance(entry, str):
        return as_text(entry)
    return f"{round(entry, 9) + 0.0:.9f}".rstrip("0").rstrip(".")
