"""The command line. Commands import Qt and the solver only when they run, so that each starts fast."""

import sys
from collections.abc import Sequence
from typing import NoReturn

from cmdesigner.cli.interrupts import interruptible


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    with interruptible():
        from cmdesigner.cli.running import run

        sys.exit(run(sys.argv[1:] if arguments is None else arguments))
