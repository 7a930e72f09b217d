"""The plant as a workbook: result sheets first, then the input tables, which import back."""

from cmdesigner.files.exports.positions import corners_table, positions_table
from cmdesigner.files.exports.template import TEMPLATE_SHEETS
from cmdesigner.files.exports.xlsx import Alert, Note, Rounded, Rows, Share, Value, workbook_bytes
from cmdesigner.files.tables.finding.scanning import RESULT_SHEET_PREFIX
from cmdesigner.files.tables.merging.input_sheets import input_sheets
from cmdesigner.model.figures.analysis import Analysis, stations_by_cell
from cmdesigner.model.figures.result_tables import (
    Entry,
    Measure,
    Table,
    analysis_of_today,
    by_cell,
    by_pair,
    by_part,
    moves_table,
)
from cmdesigner.model.figures.savings import moves_text, saving_text
from cmdesigner.model.figures.summary import figures
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import Report, check


def plant_workbook_bytes(plant: Plant) -> bytes:
    report = check(plant)
    warning: Rows = [[Alert(report.warning)]] if report.violations else []
    results = {RESULT_SHEET_PREFIX + name: [*warning, *rows] for name, rows in _results(plant, report).items()}
    return workbook_bytes({**results, **input_sheets(plant)})


def _results(plant: Plant, report: Report) -> dict[str, Rows]:
    """Costs mean nothing while a machine is not placed, so their sheets are then left out."""
    sheets: dict[str, Rows] = {}
    analysis = Analysis(plant, plant.layout) if plant.layout and report.cost is not None else None
    today = analysis_of_today(plant)
    if analysis:
        sheets["Summary"] = _summary(analysis, today)
    if report.violations:
        sheets["Broken rules"] = [["Broken rule"], *([rule.message] for rule in report.violations)]
    sheets["Positions"] = _rows(positions_table(plant, report), plant)
    sheets["Cell corners"] = _rows(corners_table(report), plant)
    if plant.baseline and plant.layout:
        sheets["Moves"] = [[Note(moves_text(plant))], *_rows(moves_table(plant), plant)]
    if analysis:
        for name, table in (("Cost by part", by_part), ("Cost by pair", by_pair), ("Cost by cell", by_cell)):
            sheets[name] = _rows(table(analysis, today), plant)
    sheets["From-to"] = _from_to(plant)
    return sheets


def _summary(analysis: Analysis, today: Analysis | None) -> Rows:
    plant = analysis.plant
    notes = [[Note(line)] for line in (plant.name, saving_text(plant), moves_text(plant)) if line]
    header = ["Figure", "This layout", *(["Today's"] if today else []), "Meaning"]
    rows = []
    for row in zip(*(figures(each) for each in (analysis, today) if each), strict=True):
        column, _, meaning = row[0]
        rows.append([column.title(plant.units), *(_value(figure.value, column.measure) for figure in row), meaning])
    return [*notes, header, *rows]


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
