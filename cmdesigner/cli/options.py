"""Arguments and options that several commands share."""

import glob
import math
import os
from pathlib import Path
from typing import Any, get_args

import click

from cmdesigner.files.atomic import refuse_unwritable
from cmdesigner.model.records.input_error import InputError
from cmdesigner.solver.runs.outcome import Effort

MAX_SEED = 2**32 - 1
MAX_WORKERS = 256
_NO_PLANT_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".dxf", ".dwg", ".png", ".svg", ".pdf")


class OutputPath(click.ParamType):
    """A file to write, refused before any work is done if it plainly cannot be written."""

    name = "file"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        refuse_unwritable(Path(value))
        return Path(value)


class PlantOutputPath(OutputPath):
    """`-o plan.xlsx` would put JSON in the place of somebody's workbook."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        if Path(value).suffix.lower() in _NO_PLANT_ENDINGS:
            raise InputError(f"{value}: -o names the plant file to write, such as plant.json, and no table or drawing.")
        return super().convert(value, param, ctx)


class Number(click.FloatRange):
    """A range that, unlike click's own, lets neither NaN nor infinity through."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number


def expand_wildcards(ctx: click.Context, param: click.Parameter, names: tuple[Any, ...]) -> tuple[Any, ...]:
    """For a list of files to read, since the shells of Windows leave `*.csv` as it is. Brackets are part of a name."""
    found = []
    for name in names:
        matches = [] if os.path.lexists(name) else glob.glob(str(name).replace("[", "[[]"))  # noqa: PTH207
        # Excel keeps such a file beside each workbook that is open.
        found += sorted(type(name)(match) for match in matches if not Path(match).name.startswith("~$")) or [name]
    return tuple(found)


plant_argument = click.argument("source", metavar="PLANT")
output_option = click.option(
    "-o", "--output", type=PlantOutputPath(), required=True, metavar="OUT.json", help="The plant file to write."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
seconds_option = click.option(
    "--seconds", type=Number(min=0, min_open=True), metavar="S", help="Stop after this much search time."
)
generations_option = click.option(
    "--generations", type=click.IntRange(1), metavar="N", help="Stop after this many generations."
)
effort_option = click.option(
    "--effort", type=click.Choice(get_args(Effort)), default="normal", help="How long to go on with no limit."
)
seed_option = click.option(
    "--seed", type=click.IntRange(0, MAX_SEED), default=0, metavar="N", help="Another seed gives another search."
)
workers_option = click.option(
    "--workers", type=click.IntRange(1, MAX_WORKERS), metavar="N", help="Cores to use. The default is all."
)
