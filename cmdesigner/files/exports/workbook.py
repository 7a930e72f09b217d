"""The plant as a workbook: result sheets first, then the input tables, which import back."""

import datetime
from collections.abc import Iterator, Sequence

from cmdesigner.files.exports.positions import corners_table, positions_table
from cmdesigner.files.exports.template import TEMPLATE_SHEETS
from cmdesigner.files.exports.xlsx import (
    Alert,
    Cover,
    Heading,
    Headline,
    Note,
    Rounded,
    Rows,
    Share,
    Title,
    Value,
    workbook_bytes,
)
from cmdesigner.files.tables.merging.input_sheets import input_sheets
from cmdesigner.files.tables.sheets.sheet import RESULT_SHEET_PREFIX
from cmdesigner.model.figures.analysis import Analysis, stations_by_cell
from cmdesigner.model.figures.fleet import assumptions, fleet_table
from cmdesigner.model.figures.result_tables import (
    Entry,
    Measure,
    Table,
    analysis_of_today,
    busiest_stretches,
    by_cell,
    by_pair,
    by_part,
    moves_table,
)
from cmdesigner.model.figures.savings import payback_figures
from cmdesigner.model.figures.setting_out import COORDINATES, setting_out_table
from cmdesigner.model.figures.summary import figures
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import Report, check
from cmdesigner.model.text.formatting import format_count


def plant_workbook_bytes(plant: Plant, drawing: bytes | None = None) -> bytes:
    """`drawing` is a PNG for the summary."""
    report = check(plant)
    # Costs mean nothing while a machine is not placed, so their sheets are then left out.
    analysis = Analysis(plant, plant.layout) if plant.layout and report.cost is not None else None
    today = analysis_of_today(plant)
    warning: Rows = [[Alert(report.warning)]] if report.violations and plant.layout else []
    results: dict[str, Rows] = {
        RESULT_SHEET_PREFIX + name: [*warning, *_rows(table, plant)]
        for name, table in _results(plant, report, analysis, today)
        if table.rows
    }
    if plant.trips:
        results[f"{RESULT_SHEET_PREFIX}From-to"] = _from_to(plant)
    return workbook_bytes(results | input_sheets(plant), _summary(plant, report, warning, analysis, today, drawing))


def _results(
    plant: Plant, report: Report, analysis: Analysis | None, today: Analysis | None
) -> Iterator[tuple[str, Table]]:
    if not plant.layout:
        return
    yield "Moves", _moves(plant)
    yield "Positions", positions_table(plant, report)
    if analysis:
        yield "Cost by pair", by_pair(analysis, today)
    if analysis and plant.parts:
        yield "Cost by part", by_part(analysis, today)


def _moves(plant: Plant) -> Table:
    """The row on which a machine reaches its new place says how to mark that on the floor."""
    steps, marks = moves_table(plant), setting_out_table(plant)
    of_move = {row[0]: row[2:] for row in marks.rows}
    last_rows = {row[0]: number for number, row in enumerate(steps.rows)}
    rows = [(*row, *(of_move[row[0]] if last_rows[row[0]] == number else ())) for number, row in enumerate(steps.rows)]
    return Table([*steps.columns, *marks.columns[2:]], rows)


def _cells(report: Report, costs: Table | None) -> Table:
    corners = corners_table(report)
    if not costs:
        return corners
    rows = [(*row, *report.cells[str(row[0])]) for row in costs.rows]
    return Table([*costs.columns, *corners.columns[1:]], rows)


def _summary(
    plant: Plant,
    report: Report,
    warning: Rows,
    analysis: Analysis | None,
    today: Analysis | None,
    drawing: bytes | None,
) -> Cover:
    contents = f"{format_count(len(plant.machines), 'machine')} in {format_count(len(plant.cells), 'cell')}"
    facts = f"{datetime.date.today().isoformat()} · {contents}"
    rows: list[Sequence[Value]] = [[Title(plant.name)], [Note(facts)], *warning, []]
    if lead := payback_figures(plant):
        rows += [*([Headline(label), Headline(text)] for label, text in lead), []]
    meanings = []
    if analysis:
        rows.append([Heading(name) for name in ("Figure", "This layout", *(["Today's"] if today else []))])
        for row in zip(*(figures(each) for each in (analysis, today) if each), strict=True):
            column, _, meaning = row[0]
            rows.append([column.title(plant.units), *(_value(figure.value, column.measure) for figure in row)])
            meanings.append([column.name, meaning])
    elif not plant.layout:
        rows.append([Note("There is no layout yet. The other sheets hold the plant's tables.")])
    if fleet := fleet_table(plant):
        # This layout before today's, as above.
        header, *figures_of_fleet = ([name, *values[::-1]] for name, *values in _rows(fleet, plant))
        rows += [[], [Heading(name) for name in header], *figures_of_fleet]
    parts = _parts_of_summary(plant, report, analysis, today) | {"What the figures mean": meanings}
    below = [row for title, part in parts.items() if part for row in ([Headline(title)], *part, [])]
    return Cover(f"{RESULT_SHEET_PREFIX}Summary", rows, drawing, below)


def _parts_of_summary(
    plant: Plant, report: Report, analysis: Analysis | None, today: Analysis | None
) -> dict[str, Rows]:
    """What is too short for a sheet of its own."""

    def headed(table: Table | None) -> Rows:
        if not table or not table.rows:
            return []
        header, *rows = _rows(table, plant)
        return [[Heading(name) for name in header], *rows]

    not_exported = {
        "The alternatives": plant.alternatives,
        "The CAD drawing beneath the floor": plant.underlay,
        "The picture beneath the floor": plant.picture,
    }
    return {
        "Rules that this layout breaks": [[rule.message] for rule in report.violations if plant.layout],
        "Rules that are broken today, and stay so": [[rule.message] for rule in report.warnings],
        "What the figures assume": [*assumptions(plant), ("Coordinates", " ".join(COORDINATES))],
        "Only in the plant file": [[what] for what, held in not_exported.items() if held],
        "Cells": headed(_cells(report, by_cell(analysis, today) if analysis else None)),
        "The busiest stretches of aisle": headed(busiest_stretches(analysis) if analysis else None),
    }


def _from_to(plant: Plant) -> Rows:
    names = stations_by_cell(plant)
    column = {name: number for number, name in enumerate(names, 1)}
    rows: dict[str, list[Value]] = {name: [name, *[None] * len(names)] for name in names}
    for (a, b), trips in plant.trips.items():
        rows[a][column[b]] = Rounded(trips)
    return [[Note("Trips from the row to the column")], ["From \\ To", *names], *rows.values()]


def _rows(table: Table, plant: Plant) -> Rows:
    measures = [column.measure for column in table.columns]
    header = [column.title(plant.units) for column in table.columns]
    return [header, *(list(map(_value, row, measures)) for row in table.rows)]


def _value(entry: Entry, measure: Measure) -> Value:
    if entry is None or isinstance(entry, str | int):
        return entry
    return Share(entry) if measure == "share" else Rounded(entry)


def template_bytes() -> bytes:
    return workbook_bytes(TEMPLATE_SHEETS)
