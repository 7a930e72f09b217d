"""The figures that sum a layout up, for one layout or for several side by side."""

from collections.abc import Sized
from typing import NamedTuple

from cmdesigner.model.figures.analysis import Analysis
from cmdesigner.model.figures.result_tables import Column, Table, format_entry
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import adjacency, closeness_cost
from cmdesigner.model.rules.geometry import Box, cell_boxes
from cmdesigner.model.text.formatting import format_count


class Figure(NamedTuple):
    column: Column
    value: float
    meaning: str


def figures(analysis: Analysis) -> list[Figure]:
    """Every layout of one plant gets the same figures in the same order."""
    return _costs(analysis) + _distances(analysis) + _floor_use(analysis)


def contents_text(plant: Plant) -> str:
    """Such as "6 machines, 2 cells, 5 parts"."""
    lists: dict[str, Sized] = {"machine": plant.machines, "cell": plant.cells, "part": plant.parts, "flow": plant.flows}
    lists |= {"dock": plant.docks, "obstacle": plant.obstacles}
    return ", ".join(format_count(len(items), noun) for noun, items in lists.items() if items or noun == "machine")


def summary_table(analysis: Analysis, today: Analysis | None) -> Table:
    """The figures in words, beside today's."""
    columns = [Column("Figure"), Column("This layout", "number"), *([Column("Today's", "number")] if today else [])]
    rows = [
        [
            row[0].column.name,
            *(format_entry(f.value, f.column.measure, analysis.plant.units) for f in row),
            row[0].meaning,
        ]
        for row in zip(*(figures(each) for each in (analysis, today) if each), strict=True)
    ]
    return Table([*columns, Column("Meaning")], rows)


def _costs(analysis: Analysis) -> list[Figure]:
    plant = analysis.plant
    found = [
        ("Handling cost", analysis.cost, "Trips × rate × distance, over all trips."),
        ("Within cells", analysis.within_cells, "The cost of the trips between machines of one cell."),
        ("Between cells", analysis.between_cells, "The cost of the trips between machines of different cells."),
    ]
    if plant.docks:
        found.append(("To and from docks", analysis.at_docks, "The cost of the trips that start or end at a dock."))
    centres = "The trips between cells, measured from cell centre to cell centre. Not part of the handling cost."
    found.append(("Between cell centres", analysis.between_cell_centres, centres))
    if plant.closeness:
        meaning = "Weight × distance over the closeness wishes. Minimised too, but not part of the handling cost."
        found.append(("Closeness", closeness_cost(plant, analysis.layout), meaning))
    return [Figure(Column(name, "cost"), value, meaning) for name, value, meaning in found]


def _distances(analysis: Analysis) -> list[Figure]:
    trips = sum(analysis.plant.trips.values())
    found = [
        ("Distance travelled", analysis.travel, "All trips, end to end."),
        ("Average trip", analysis.travel / trips if trips else 0.0, "The distance travelled ÷ the number of trips."),
        (
            "Adjacency",
            adjacency(analysis.plant, analysis.layout),
            "The total distance between machines that share a cell. The less, the more compact the cells.",
        ),
    ]
    return [Figure(Column(name, "length"), value, meaning) for name, value, meaning in found]


def _floor_use(analysis: Analysis) -> list[Figure]:
    plant = analysis.plant
    floor = plant.floor.length * plant.floor.width
    machines = sum(machine.length * machine.width for machine in plant.machines)
    cells = cell_boxes(plant, analysis.layout).values()
    spanned = Box.enclosing(cells) if cells else Box(0, 0, 0, 0)
    return [
        Figure(
            Column("Floor under machines", "share"), machines / floor, "The machines' area as a share of the floor's."
        ),
        Figure(
            Column("Floor under cells", "share"),
            sum(analysis.cell_areas.values()) / floor,
            "The cells' area, margins included, as a share of the floor's.",
        ),
        Figure(Column("Area spanned", "area"), spanned.length * spanned.width, "The rectangle around all cells."),
    ]
