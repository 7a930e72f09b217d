"""A layout's results as tables, which the window, the workbook and the report all show."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from cmdesigner.model.figures.analysis import Analysis
from cmdesigner.model.figures.move_order import steps
from cmdesigner.model.figures.traffic import busiest, traffic
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.cost import has_cost
from cmdesigner.model.text.formatting import (
    cost_unit,
    format_area,
    format_cost,
    format_length,
    format_money,
    format_number,
    format_share,
)

# A "cost" comes again in every period, and "money" is paid once.
Measure = Literal["text", "number", "length", "area", "cost", "money", "share"]
Entry = str | float | None

DIRECT_FLOWS = "(direct flows)"
_STRETCHES_LISTED = 12


class Column(NamedTuple):
    name: str
    measure: Measure = "text"

    def title(self, units: Units) -> str:
        """Such as "Cost (EUR)"."""
        unit = {"length": units.length, "area": units.length and f"{units.length}²", "money": units.currency}
        unit["cost"] = cost_unit(units)
        return f"{self.name} ({unit[self.measure]})" if unit.get(self.measure) else self.name


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]


def with_columns(table: Table, names: Collection[str]) -> Table:
    """Only the columns of those names, for where there is little room."""
    kept = [index for index, column in enumerate(table.columns) if column.name in names]
    return Table([table.columns[index] for index in kept], [[row[index] for index in kept] for row in table.rows])


def format_entry(entry: Entry, measure: Measure, units: Units) -> str:
    """An entry as people read it, with its unit or currency."""
    if entry is None or isinstance(entry, str):
        return entry or ""
    if measure == "share":
        return format_share(entry)
    if measure == "number":
        return format_number(round(entry, 2) or entry)
    if measure == "length":
        return format_length(round(entry, 2) or entry, units)
    return {"area": format_area, "money": format_money}.get(measure, format_cost)(entry, units)


def analysis_of_today(plant: Plant) -> Analysis | None:
    """None unless today's layout has a cost. It is costed in its own cells."""
    today = plant.baseline and plant.showing(plant.baseline)
    return Analysis(today, layout_of(today)) if today and has_cost(today, today.layout) else None


def by_part(analysis: Analysis, today: Analysis | None) -> Table:
    rows: list[Sequence[Entry]] = []
    for name, part in analysis.parts.items():
        cost = _cost(part.cost, today.parts[name].cost if today else None, analysis)
        rows.append((name, *cost, part.trips, part.route_length))
    if analysis.plant.flows:
        cost = _cost(analysis.direct_flows, today.direct_flows if today else None, analysis)
        rows.append((DIRECT_FLOWS, *cost, None, None))
    return Table([Column("Part"), *_cost_columns(today), Column("Trips", "number"), Column("Route", "length")], rows)


def by_pair(analysis: Analysis, today: Analysis | None) -> Table:
    rows = []
    for key, pair in analysis.pairs.items():
        cost = _cost(pair.cost, today.pairs[key].cost if today else None, analysis)
        rows.append((pair.a, pair.b, *cost, pair.trips, pair.distance))
    travel = [Column("Trips", "number"), Column("Distance", "length")]
    return Table([Column("Between"), Column("And"), *_cost_columns(today), *travel], rows)


def by_cell(analysis: Analysis, today: Analysis | None) -> Table:
    plant, rows = analysis.plant, []
    if today and today.plant.cells != plant.cells:
        today = None
    for name, cell in analysis.cells.items():
        area = analysis.cell_areas[name]
        covered = sum(m.length * m.width for m in map(plant.machine_by_name.__getitem__, plant.cells[name]))
        cost = _cost(cell.cost, today.cells[name].cost if today else None, analysis)
        rows.append((name, *cost, cell.within, cell.between, area, covered / area if area else None))
    split = [Column("Within", "cost"), Column("In and out", "cost")]
    floor_use = [Column("Area", "area"), Column("Filled", "share")]
    return Table([Column("Cell"), *_cost_columns(today), *split, *floor_use], rows)


def busiest_stretches(analysis: Analysis) -> Table:
    """Each from the end at which most of its trips enter it."""
    rows = []
    for stretch in busiest(traffic(analysis.plant, analysis.layout), _STRETCHES_LISTED):
        ways = [(stretch.forward, stretch.start), (stretch.backward, stretch.end)]
        (there, start), (back, end) = sorted(ways, reverse=True)
        rows.append((stretch.aisle.name, stretch.trips, there, back, *start, *end))
    counts = [Column(name, "number") for name in ("Trips", "There", "Back")]
    return Table(
        [Column("Aisle"), *counts, *(Column(name, "length") for name in ("From x", "From y", "To x", "To y"))], rows
    )


def moves_table(plant: Plant) -> Table:
    """The moves in an order that can be carried out. A machine that is parked on the way has two rows."""
    rows = []
    for step in steps(plant):
        move = step.move
        start = (move.today.x, move.today.y) if move.today and step.action != "return" else (None, None)
        arrives = step.action != "park"
        end = (move.proposed.x, move.proposed.y) if arrives else (None, None)
        how = (move.distance, move.turn or None, move.cost or None) if arrives else (None, None, None)
        cell = plant.machine_by_name[move.machine].cell
        rows.append((step.number, move.machine, step.text, cell, *how, *start, *end))
    what = [Column("Move", "number"), Column("Machine"), Column("Step"), Column("Cell")]
    extent = [Column("Distance", "length"), Column("Turn (°)", "number"), Column("Cost", "money")]
    return Table([*what, *extent, *(Column(name, "length") for name in ("From x", "From y", "To x", "To y"))], rows)


def _cost_columns(today: Analysis | None) -> list[Column]:
    return [Column("Cost", "cost"), Column("Share", "share"), *([Column("Saving", "cost")] if today else [])]


def _cost(cost: float, today: float | None, analysis: Analysis) -> tuple[Entry, ...]:
    share = cost / analysis.cost if analysis.cost else None
    return (cost, share) if today is None else (cost, share, today - cost)
