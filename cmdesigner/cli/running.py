"""Runs one command. This is the one place where a failure becomes a message and an exit code."""

import sys
import traceback
from collections.abc import Sequence

import click

from cmdesigner.cli.commands import commands, opens_window
from cmdesigner.cli.output import note, note_in_a_box, tolerate_any_console
from cmdesigner.gui.user_state.folder import log_fault
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.geometry_error import GeometryError

GEOMETRY_FAILS = 1
BAD_INPUT = 2
FAULT = 70


def run(arguments: Sequence[str]) -> int:
    from_explorer = sys.stderr is None and opens_window(arguments)
    tell = note_in_a_box if from_explorer else note
    tolerate_any_console()
    try:
        # Left to fetch the arguments itself, click would take "plant[1].json" for a pattern on Windows.
        return commands.main(arguments, prog_name="cmdesigner", standalone_mode=False) or 0
    except click.ClickException as error:
        if from_explorer:
            tell(error.format_message())
        else:
            error.show()
        return BAD_INPUT
    except InputError as error:
        tell(str(error))
        return BAD_INPUT
    except GeometryError as error:
        tell(str(error))
        return GEOMETRY_FAILS
    except Exception as error:
        # click makes an Abort of Ctrl+C, but also of any file that ends too soon.
        cause = error.__cause__ if isinstance(error, click.Abort) else error
        if isinstance(cause, KeyboardInterrupt):
            raise cause from None
        tell(f"This error was not expected: {cause!r}. The details are in {log_fault(traceback.format_exc())}.")
        return FAULT
