"""The list of commands."""

import click

from cmdesigner.cli.checking import check


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="cmdesigner", message="%(prog)s %(version)s")
def commands() -> None:
    """Place machines and cells for the least material handling."""


commands.add_command(check)
