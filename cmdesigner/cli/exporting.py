"""`cmdesigner export`."""

from pathlib import Path

import click

from cmdesigner.cli.options import OutputPath, plant_argument
from cmdesigner.cli.output import note
from cmdesigner.cli.qt import needing_qt
from cmdesigner.drawing import exporting
from cmdesigner.drawing.paper import PAPERS, parse_scale
from cmdesigner.files.plant_file import load
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import check


@click.command()
@plant_argument
@click.argument("output", type=OutputPath(), metavar="OUT.png|svg|pdf|dxf|xlsx|csv")
@click.option(
    "--width",
    type=click.IntRange(200, 12_000),
    default=exporting.PNG_WIDTH,
    show_default=True,
    help="Of a PNG, in pixels.",
)
@click.option("--report", is_flag=True, help="Make the PDF a report for a manager.")
@click.option("--graphs", is_flag=True, help="Draw the graph pairs in place of the floor.")
@click.option("--scale", metavar="1:N", help="Draw to this scale, with a title block and the moves dimensioned.")
@click.option("--paper", type=click.Choice(list(PAPERS), case_sensitive=False), help="Draw to scale on this paper.")
def export(
    source: str, output: Path, width: int, report: bool, graphs: bool, scale: str | None, paper: str | None
) -> None:
    """Write the layout as a drawing, a CAD file, a workbook or a list of positions."""
    if report and graphs:
        raise click.UsageError("Choose either --report or --graphs.")
    to_scale = scale is not None or paper is not None
    if to_scale and (graphs or output.suffix.lower().lstrip(".") not in exporting.TO_SCALE):
        raise click.UsageError("--scale and --paper are for a drawing of the floor, as .pdf, .svg or .png.")
    ratio, plant = None if scale is None else parse_scale(scale), load(source)
    try:
        with needing_qt():
            plot = exporting.plot_for(plant, ratio, paper) if to_scale else None
            exporting.export(plant, output, "report" if report else "graphs" if graphs else "layout", width, plot)
    except GeometryError as error:
        raise GeometryError(f"{source}: {error}") from None
    if plot:
        note(f"{output}: drawn at {plot}. Print it at actual size.")
    if warning := check(plant).warning:
        note(f"{source}: {warning} The export says so.")
