"""`cmdesigner import` and `cmdesigner template`."""

from pathlib import Path
from typing import Any, get_args

import click

from cmdesigner.cli.hall_flags import hall_flags
from cmdesigner.cli.options import OutputPath, expand_wildcards, output_option
from cmdesigner.cli.output import note, say
from cmdesigner.files.atomic import write_atomically
from cmdesigner.files.plant_file import load, save
from cmdesigner.model.figures.summary import contents_text
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.formatting import format_number

_UNIT = click.Choice(get_args(LengthUnit), case_sensitive=False)


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=Path, metavar="FILE...", callback=expand_wildcards)
@output_option
@click.option("--into", metavar="PLANT", help="Update this plant, and keep its layout.")
@click.option("--floor", metavar="LxW", help="The size of the floor.")
@click.option("--unit", type=_UNIT, help="The unit to write lengths in.")
@click.option("--source-unit", type=_UNIT, help="The files' unit, where they state none or a wrong one.")
@click.option(
    "--table", "kinds", multiple=True, metavar="TABLE=KIND", help="Say what a file or sheet holds, or skip it."
)
@click.option("--column", "columns", multiple=True, metavar="[TABLE:]HEADING=ROLE", help="Say what a column holds.")
@click.option(
    "--headings", multiple=True, metavar="TABLE=ROLE,...", help="Name the columns of a table without headings."
)
@hall_flags
@click.option("--encoding", metavar="NAME", help="The code page of text files that are not Unicode, such as cp1250.")
@click.option(
    "--answer", "answers", multiple=True, metavar="KEY=VALUE", help="Settle what a message says is ambiguous."
)
def import_files(
    files: tuple[Path, ...],
    output: Path,
    into: str | None,
    encoding: str | None,
    answers: tuple[str, ...],
    kinds: tuple[str, ...],
    columns: tuple[str, ...],
    headings: tuple[str, ...],
    floor: str | None,
    unit: LengthUnit | None,
    source_unit: LengthUnit | None,
    **of_hall: Any,
) -> None:
    """Make a plant of tables (csv, tsv, txt, xlsx, xls, ods) and a drawing of the hall (dxf)."""
    from cmdesigner.cli.table_flags import choices_of, with_flags
    from cmdesigner.files.halls.options import HallOptions
    from cmdesigner.files.importing import Options, build, read_files, understood

    if not all("=" in answer for answer in answers):
        raise click.UsageError("Write each --answer as KEY=VALUE.")
    if output.resolve() in map(Path.resolve, files):
        raise InputError(f"{output}: -o names the plant file to write, and this is one of the files to read.")
    hall = HallOptions(**of_hall)
    base, sources = load(into) if into else None, read_files(files, encoding)
    if not sources.drawing and hall != HallOptions():
        raise click.UsageError("Layers and an underlay need a DXF drawing among the files.")
    said = {key: value for key, _, value in (answer.rpartition("=") for answer in answers)}
    options = Options(
        base, floor, unit, source_unit, hall, said, choices=choices_of(sources.tables, kinds, columns, headings)
    )
    tables = understood(sources, options)
    try:
        imported = build(sources, options, tables)
    except InputError as error:
        raise with_flags(error, tables) from None
    plant = imported.plant
    save(plant, output)
    say("\n".join(map(str, imported.remarks)))
    for text, trips, origin in imported.samples:
        count = format_number(round(trips, 1))
        say(f"For example, {count} trip{'s' * (count != '1')}: {text}. See {origin.place}.")
    say(f"The plant has {contents_text(plant)}.")
    if len(plant.cells) == 1 and len(plant.machines) > 3:
        note("All machines are in one cell. `cmdesigner cells` can group them.")


@click.command()
@click.argument("output", type=OutputPath(), metavar="OUT.xlsx")
def template(output: Path) -> None:
    """Write a workbook to fill in and import."""
    from cmdesigner.files.exports.workbook import template_bytes

    if output.suffix.lower() != ".xlsx":
        raise InputError(f"{output}: the name must end in .xlsx.")
    write_atomically(output, template_bytes())
