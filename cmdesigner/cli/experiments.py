"""`cmdesigner generate` and `cmdesigner tune`."""

from pathlib import Path

import click

from cmdesigner.cli.options import OutputPath, expand_wildcards, output_option, seed_option
from cmdesigner.cli.output import say, say_table
from cmdesigner.cli.progress import prepare_solver, progress_display, stoppable
from cmdesigner.cli.qt import needing_qt
from cmdesigner.cli.verdict import naming
from cmdesigner.drawing.exporting import PICTURES, ending_of, export_main_effects
from cmdesigner.files.plant_file import load, save
from cmdesigner.model.no_fit.reasons import refuse_contradictions
from cmdesigner.model.records.contents import MAX_MACHINES, MAX_PARTS
from cmdesigner.model.records.input_error import InputError
from cmdesigner.solver.published import random_plants


@click.command()
@output_option
@click.option("--machines", type=click.IntRange(1, MAX_MACHINES), default=10, show_default=True, metavar="N")
@click.option("--cells", type=click.IntRange(1), metavar="N", help="By default, as suits the machines.")
@click.option("--parts", type=click.IntRange(0, MAX_PARTS), metavar="N", help="By default, two for each machine.")
@seed_option
def generate(output: Path, machines: int, cells: int | None, parts: int | None, seed: int) -> None:
    """Make a test plant from the published ranges."""
    save(random_plants.generate(machines, cells, parts, seed), output)


@click.command()
@click.argument("sources", nargs=-1, callback=expand_wildcards, metavar="[PLANT]...")
@click.option("--runs", type=click.IntRange(1, 1000), default=3, show_default=True, help="Of each trial on each plant.")
@click.option("--plot", type=OutputPath(), metavar="OUT.png|svg|pdf", help="Write the main-effects plot.")
@seed_option
def tune(sources: tuple[str, ...], runs: int, plot: Path | None, seed: int) -> None:
    """Tune the published method by a Taguchi L9 design, on these plants or on generated ones."""
    if plot:
        ending_of(plot, PICTURES)
    plants = [load(source) for source in sources]
    for source, plant in zip(sources, plants, strict=True):
        with naming(source):
            refuse_contradictions(plant)
            if not plant.weights:
                raise InputError("it has no routes or flows, so every trial would cost the same.")
    prepare_solver(None)
    from cmdesigner.solver import tuning

    with progress_display() as show:
        found = stoppable(lambda stop: tuning.tune(plants, runs, seed, lambda share: show("Tuning", share), stop))
    say_table(found.table)
    say(found.verdict)
    if plot:
        with needing_qt():
            export_main_effects(found, plot)
