"""`cmdesigner solve` and `cmdesigner resolve`."""

import threading
from pathlib import Path
from typing import Any, get_args

import click

from cmdesigner.cli.moves import limit_options, loaded_with_limits, say_moves
from cmdesigner.cli.options import (
    effort_option,
    generations_option,
    json_option,
    output_option,
    plant_argument,
    seconds_option,
    seed_option,
    workers_option,
)
from cmdesigner.cli.output import say, say_json
from cmdesigner.cli.progress import prepare_solver, progress_display, stoppable
from cmdesigner.cli.verdict import cost_lines, naming, verdict_fields
from cmdesigner.files.plant_file import load, save
from cmdesigner.model.editing.relations import relation_between
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.verdict import check
from cmdesigner.solver.runs.outcome import Method, PaperSettings, Progress, Result

_PAPER = "For --method paper: "


@click.command()
@plant_argument
@output_option
@click.option("--method", type=click.Choice(get_args(Method)), default="lpega", show_default=True)
@seconds_option
@generations_option
@effort_option
@seed_option
@workers_option
@click.option("--fresh", is_flag=True, help="Ignore the stored layout.")
@click.option("--only-cell", "only_cells", multiple=True, metavar="CELL", help="Move only these cells. May repeat.")
@limit_options
@click.option("--population", type=int, metavar="N", help=_PAPER + "individuals.")
@click.option("--crossover-rate", type=float, metavar="SHARE", help=_PAPER + "children, as a share of the population.")
@click.option("--mutation-rate", type=float, metavar="SHARE", help=_PAPER + "mutants, as a share of the population.")
@click.option("--gene-share", type=float, metavar="SHARE", help=_PAPER + "the genes that a mutant has flipped.")
@click.option("--patience", type=int, metavar="N", help=_PAPER + "generations without improvement that end it.")
@json_option
def solve(source: str, output: Path, as_json: bool, only_cells: tuple[str, ...], **options: Any) -> None:
    """Search for the layout with the least material handling. Ctrl+C keeps the best so far."""
    given = {name: options.pop(name) for name in PaperSettings.model_fields if name in options}
    given["generation_limit"] = options["generations"]
    settings = PaperSettings.parse({name: value for name, value in given.items() if value is not None})
    plant = loaded_with_limits(source, options)
    # As they stand, for a search that finds no fit.
    facts: dict[str, Any] = {"proven": False, "seconds": 0.0, "generations": 0, "bound": None}
    keys = list(facts)
    facts |= _no_moves(plant)

    def search(stop: threading.Event) -> Result:
        prepare_solver(plant, stop)
        from cmdesigner.solver import solving

        seconds = options["seconds"]
        with progress_display() as show:

            def follow(now: Progress) -> None:
                facts.update(seconds=now.seconds, generations=now.generation)
                show(now.text(plant.units), seconds and min(now.seconds / seconds, 1))

            return solving.solve_or_advise(
                plant,
                only_cells=only_cells or None,
                paper_settings=settings,
                on_progress=follow,
                stop=stop,
                **options,
            )

    with naming(source, facts if as_json else None):
        result = stoppable(search)
    _hand_over(result, output, as_json, {key: getattr(result, key) for key in keys})
    if not as_json:
        say_moves(result.plant)
        say(result.text)


@click.command()
@plant_argument
@output_option
@click.option(
    "--relation",
    "relations",
    nargs=3,
    multiple=True,
    metavar="A SIDE B",
    help="SIDE is left-of, right-of, below or above. May repeat.",
)
@json_option
def resolve(source: str, output: Path, relations: tuple[tuple[str, str, str], ...], as_json: bool) -> None:
    """Keep the relative positions, and solve the LP. If a relation needs more, search on with it locked."""
    plant = load(source)
    with naming(source, _no_moves(plant) if as_json else None):
        wanted = [relation_between(plant, *relation) for relation in relations]
        prepare_solver(plant)
        from cmdesigner.solver.searching_on import resolve_or_search

        with progress_display() as show:
            result = stoppable(lambda stop: resolve_or_search(plant, wanted, lambda text: show(text, None), stop))
    _hand_over(result, output, as_json, {})


def _no_moves(plant: Plant) -> dict[str, Any]:
    """The keys of moves, for when there is no layout."""
    return {"moved": [], "moving_cost": None, "warnings": [], "saving": None, "payback": None} if plant.moving else {}


def _hand_over(result: Result, output: Path, as_json: bool, facts: dict[str, Any]) -> None:
    save(result.plant, output)
    verdict = check(result.plant)
    if as_json:
        say_json(verdict_fields(result.plant, verdict) | facts)
    else:
        say("\n".join(cost_lines(result.plant, verdict)))
