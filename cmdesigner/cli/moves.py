"""`cmdesigner curve` and `cmdesigner place`, and the flags that limit moves."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from cmdesigner.cli.options import (
    Number,
    PlantOutputPath,
    effort_option,
    generations_option,
    json_option,
    plant_argument,
    seconds_option,
    seed_option,
    workers_option,
)
from cmdesigner.cli.output import say, say_json
from cmdesigner.cli.progress import prepare_solver, progress_display, stoppable
from cmdesigner.cli.verdict import naming, say_figures
from cmdesigner.files.plant_file import load, save
from cmdesigner.model.editing.alternatives import with_alternative
from cmdesigner.model.figures.fleet import fleet_table
from cmdesigner.model.figures.move_options import curve_table, no_saving_text, paybacks, places_table, yardstick_text
from cmdesigner.model.figures.result_tables import moves_table
from cmdesigner.model.figures.savings import RATES_WANTED, lacks_rates, nothing_pays_text
from cmdesigner.model.no_fit.impossible_moves import refuse_moves_without_today
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Moving
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.moves import moved, new_machines
from cmdesigner.model.text.formatting import format_count
from cmdesigner.solver.runs.outcome import Progress

Command = TypeVar("Command", bound=Callable[..., Any])

_move_cost_option = click.option(
    "--move-cost", "cost", type=Number(min=0), metavar="SUM", help="For a machine with no move cost of its own."
)
_LIMITS = (
    click.option(
        "--moves", "most", type=click.IntRange(0), metavar="N", help="Move at most so many of today's machines."
    ),
    click.option("--budget", type=Number(min=0), metavar="SUM", help="Spend at most this on moves."),
    click.option(
        "--horizon", type=Number(min=0, min_open=True), metavar="PERIODS", help="A move must pay within this time."
    ),
    _move_cost_option,
)
_alternatives_option = click.option(
    "-o",
    "--output",
    type=PlantOutputPath(),
    metavar="OUT.json",
    help="Write the plant, with each row as an alternative.",
)


def limit_options(command: Command) -> Command:
    for option in reversed(_LIMITS):
        command = option(command)
    return command


def _run_options(command: Command) -> Command:
    for option in (json_option, workers_option, seed_option, effort_option, generations_option, seconds_option):
        command = option(command)
    return _alternatives_option(command)


def loaded_with_limits(source: str, options: dict[str, Any], always: bool = False) -> Plant:
    """Takes the flags of moves out of `options`. Each replaces that key of the plant's `moving`."""
    given = {key: value for key in Moving.model_fields if (value := options.pop(key, None)) is not None}
    plant = load(source)
    with naming(source):
        plant = plant.replace(moving=(plant.moving or Moving()).replace(**given)) if given or always else plant
        refuse_moves_without_today(plant)
    return plant


def say_moves(plant: Plant) -> None:
    """What a search for moves has come to."""
    if not plant.moving:
        return
    if text := nothing_pays_text(plant):
        say(text)
        return
    for table in (moves_table(plant), fleet_table(plant)):
        if table and table.rows:
            say()
            say_figures(table, plant.units)
    say()


@click.command()
@plant_argument
@_move_cost_option
@_run_options
def curve(source: str, output: Path | None, as_json: bool, **options: Any) -> None:
    """What each number of moves saves, from one move to a whole new floor."""
    plant = loaded_with_limits(source, options, always=True)
    with naming(source):
        points = _study(plant, options, lambda studies, *run: studies.saving_curve(plant, *run))
    layouts = [point.layout for point in points]
    _keep(plant, output, [f"At most {format_count(point.most, 'move')}" for point in points], layouts)
    if as_json:
        rows = zip(points, _rows(plant, layouts), strict=True)
        say_json({"points": [{"most": point.most} | row for point, row in rows]})
    else:
        say_figures(curve_table(plant, points), plant.units)
        _say_any(no_saving_text(paybacks(plant, layouts)), yardstick_text(plant), RATES_WANTED * lacks_rates(plant))


@click.command()
@plant_argument
@click.argument("machine", required=False)
@limit_options
@_run_options
def place(source: str, machine: str | None, output: Path | None, as_json: bool, **options: Any) -> None:
    """The best places for a machine that today's floor lacks, with and without moving others."""
    plant = loaded_with_limits(source, options, always=True)
    with naming(source):
        name = plant.machine_names.spell(machine, "The machine to place") if machine else _only_new_machine(plant)
        layouts = _study(plant, options, lambda studies, *run: studies.best_places(plant, name, *run))
    table = places_table(plant, name, layouts)
    _keep(plant, output, [f"Place {row[0]}" for row in table.rows], layouts)
    if as_json:
        rows = zip(layouts, _rows(plant, layouts), strict=True)
        say_json({"machine": name, "places": [layout.machines[name].model_dump() | row for layout, row in rows]})
    else:
        say(f"The best places for {name}:")
        say_figures(table, plant.units)
        _say_any(yardstick_text(plant), RATES_WANTED * lacks_rates(plant))


def _only_new_machine(plant: Plant) -> str:
    if len(new := new_machines(plant)) == 1:
        return new[0]
    if not new:
        raise InputError("Every machine stands on today's floor. Add the new one to the machines, with its routes.")
    raise InputError(f'Today\'s floor lacks {len(new):,} machines. Name the one to place, such as "{new[0]}".')


def _study(plant: Plant, options: dict[str, Any], ask: Callable[..., Any]) -> Any:
    def work(stop: threading.Event) -> Any:
        prepare_solver(plant, stop)
        from cmdesigner.solver import relocation_studies

        seconds = options["seconds"]
        with progress_display() as show:

            def follow(now: Progress) -> None:
                show(now.text(plant.units), seconds and min(now.seconds / seconds, 1))

            return ask(relocation_studies, relocation_studies.terms(stop=stop, **options), follow)

    return stoppable(work)


def _rows(plant: Plant, layouts: list[Layout]) -> list[dict[str, Any]]:
    return [
        {
            "cost": found.saving and found.saving.cost,
            "saving": found.saving and found.saving.amount,
            "moved": moved(plant, layout),
            "moving_cost": found.cost,
            "payback": found.periods,
            "layout": layout.model_dump(by_alias=True, exclude_defaults=True, exclude={"graph_pairs"}),
        }
        for layout, found in zip(layouts, paybacks(plant, layouts), strict=True)
    ]


def _keep(plant: Plant, output: Path | None, names: list[str], layouts: list[Layout]) -> None:
    if output:
        for name, layout in zip(names, layouts, strict=True):
            plant = with_alternative(plant, name, layout)
        save(plant, output)


def _say_any(*texts: str) -> None:
    for text in filter(None, texts):
        say(text)
