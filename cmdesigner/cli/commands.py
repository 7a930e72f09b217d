"""The list of commands."""

from collections.abc import Sequence
from pathlib import Path

import click

from cmdesigner.cli.cells import cells, transfers
from cmdesigner.cli.checking import check
from cmdesigner.cli.experiments import generate, tune
from cmdesigner.cli.exporting import export
from cmdesigner.cli.importing import import_files, template
from cmdesigner.cli.moves import curve, place
from cmdesigner.cli.opening import open_window
from cmdesigner.cli.solving import resolve, solve
from cmdesigner.model.records.field_errors import suggestion


def opens_window(args: Sequence[str]) -> bool:
    """A first word that is no command is a plant to open."""
    return not args or not (args[0] in commands.commands or args[0].startswith("-"))


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if opens_window(args):
            listed = [name for name, command in self.commands.items() if not command.hidden]
            if args and args[0].isalpha() and (hint := suggestion(args[0], listed)) and not Path(args[0]).exists():
                raise click.UsageError(f'"{args[0]}" is neither a command nor a file.{hint}', ctx)
            args = ["open", *args]
        return super().parse_args(ctx, args)


@click.group(
    cls=_Commands,
    commands=[
        *(open_window, solve, resolve, curve, place, check, export, import_files, template),
        *(cells, transfers, generate, tune),
    ],
    subcommand_metavar="[PLANT | COMMAND ...]",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="cmdesigner", message="%(prog)s %(version)s")
def commands() -> None:
    """Place machines and cells for the least material handling.

    With no command, this opens the window. PLANT is a file, or a sample such as paper-example.
    """
