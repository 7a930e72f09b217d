"""The command line. Commands import Qt and the solver only when they run, so that each starts fast."""

import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import click

from cmdesigner.cli.commands import commands
from cmdesigner.cli.output import note, tolerate_any_encoding
from cmdesigner.gui.user_state.folder import log_fault
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.geometry_error import GeometryError

GEOMETRY_FAILS = 1
BAD_INPUT = 2
FAULT = 70
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run one command. This is the one place where a failure becomes a message and an exit code."""
    tolerate_any_encoding()
    try:
        sys.exit(commands.main(arguments, prog_name="cmdesigner", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        sys.exit(BAD_INPUT)
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except GeometryError as error:
        _fail(str(error), GEOMETRY_FAILS)
    except (click.Abort, KeyboardInterrupt):
        _fail("Interrupted. Nothing was written.", INTERRUPTED)
    except Exception as error:
        log = log_fault(traceback.format_exc())
        _fail(f"This error was not expected: {error!r}. The details are in {log}.", FAULT)


def _fail(message: str, exit_code: int) -> NoReturn:
    note(message)
    sys.exit(exit_code)
