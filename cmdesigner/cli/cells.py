"""`cmdesigner cells` and `cmdesigner transfers`."""

import threading
from pathlib import Path
from typing import Any

import click

from cmdesigner.cli.options import json_option, output_option, plant_argument, seed_option
from cmdesigner.cli.output import say, say_json, say_table
from cmdesigner.cli.progress import prepare_solver, progress_display, stoppable
from cmdesigner.cli.verdict import naming
from cmdesigner.files.plant_file import load, save
from cmdesigner.model.figures.grouping import Grouping, comparison
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.text.formatting import format_cost

_COUNT = click.IntRange(1)


@click.command()
@plant_argument
@output_option
@click.option("--by", type=click.Choice(["flow", "efficacy"]), default="flow", show_default=True)
@click.option("--max-size", type=_COUNT, metavar="N", help="The most machines in a cell.")
@click.option("--min-size", type=_COUNT, default=1, metavar="N", help="The fewest machines in a cell.")
@click.option("--max-cells", type=_COUNT, metavar="N")
@click.option("--min-cells", type=_COUNT, default=1, metavar="N")
@click.option("--together", nargs=2, multiple=True, metavar="A B", help="Two machines that share a cell. May repeat.")
@click.option("--apart", nargs=2, multiple=True, metavar="A B", help="Two machines that do not. May repeat.")
@click.option("--keep", multiple=True, metavar="CELL", help="A cell that stays as it is. May repeat.")
@click.option("--rank", is_flag=True, help="Lay out several groupings, and write the cheapest with its layout.")
@seed_option
@json_option
def cells(source: str, output: Path, by: Any, rank: bool, seed: int, as_json: bool, **bounds: Any) -> None:
    """Group machines into cells, and parts into families."""
    plant, ranking = load(source), []

    def work(stop: threading.Event) -> Plant:
        prepare_solver(None, stop)
        from cmdesigner.solver.cells.forming import form_cells, ranked_groupings
        from cmdesigner.solver.partition.limits import Limits

        with progress_display() as show:
            if not rank:
                return form_cells(plant, by, Limits(**bounds), seed, lambda share: show("Forming cells", share), stop)
            ranking.extend(ranked_groupings(plant, Limits(**bounds), seed, lambda share: show("Ranking", share), stop))
        if ranking[0].cost is None:
            raise GeometryError("No grouping was found that fits the floor. Leave out --rank to form cells anyway.")
        return ranking[0].plant

    with naming(source):
        grouping = Grouping(stoppable(work))
    save(grouping.plant, output)
    if as_json:
        measures = {"trips_between_cells": grouping.trips_between, "efficacy": grouping.efficacy}
        costs = {"ranking": {each.title: each.cost for each in ranking}} if rank else {}
        say_json({"cells": grouping.plant.cells, "families": grouping.family_of} | measures | costs)
        return
    say("\n".join(f"{cell}: {', '.join(names)}" for cell, names in grouping.plant.cells.items()) + "\n")
    say_table([("", "Today", "Proposed"), *comparison(Grouping(plant), grouping)])
    if ranking:
        say()
        say_table((c.title, "no fit" if c.cost is None else format_cost(c.cost, plant.units)) for c in ranking)
    if plant.layout and not grouping.plant.layout:
        say("The layout does not suit the new cells, and is kept as an alternative. Solve the plant again.")


@click.command()
@plant_argument
def transfers(source: str) -> None:
    """List the moves of one machine to another cell that would save the most."""
    plant = load(source)
    prepare_solver(plant)
    from cmdesigner.solver.cells.transfers import best_transfers

    with naming(source), progress_display() as show:
        found = stoppable(lambda stop: best_transfers(plant, lambda share: show("Trying moves", share), stop))
    rows = [(each.machine, each.cell, format_cost(each.saving, plant.units)) for each in found]
    say_table([("Machine", "To cell", "Saves"), *rows] if rows else [("No single move saves anything.",)])
