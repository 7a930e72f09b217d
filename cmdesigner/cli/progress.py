"""Long work on the command line: progress on standard error, and Ctrl+C as Stop."""

import contextlib
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from cmdesigner.cli.output import note
from cmdesigner.model.no_fit.reasons import refuse_contradictions
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.startup.compiling import COMPILING, PLAIN_PARTS, needs_compiling, parts_for, prepare

Outcome = TypeVar("Outcome")
# Takes a line of plain text, and the share of the work that is done if that is known.
ShowProgress = Callable[[str, float | None], None]

_SECONDS_BETWEEN_LINES = 2.0


def stoppable(work: Callable[[threading.Event], Outcome]) -> Outcome:
    """Run `work(stop)`. Ctrl+C sets `stop` and the work returns its best; after a second, nothing is kept."""
    stop = threading.Event()

    def ask_to_stop(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        # Signals reach only the main thread, and only between its waits, so the work runs on another.
        with ThreadPoolExecutor(1) as executor:
            running = executor.submit(work, stop)
            while not wait([running], timeout=0.05).done:
                pass
    finally:
        signal.signal(signal.SIGINT, previous)
    error = running.exception()
    if stop.is_set() and isinstance(error, GeometryError) and not error.nearest_miss:
        # It was the user who ended the work, and the geometry has not failed.
        raise KeyboardInterrupt
    outcome = running.result()
    if stop.is_set():
        note("Stopped. The best so far is kept.")
    return outcome


def progress_display() -> contextlib.AbstractContextManager[ShowProgress]:
    """A bar on a terminal; elsewhere, such as in a log, a line every few seconds."""
    return _bar() if sys.stderr.isatty() else _lines()


@contextlib.contextmanager
def _bar() -> Iterator[ShowProgress]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda text, share: bar.update(
            task, description=text, completed=share, total=None if share is None else 1
        )


@contextlib.contextmanager
def _lines() -> Iterator[ShowProgress]:
    shown_at = -math.inf

    def show(text: str, share: float | None) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at >= _SECONDS_BETWEEN_LINES:
            shown_at = time.monotonic()
            note(text if share is None else f"{text} ({share:.0%})")

    yield show


def prepare_solver(plant: Plant | None, stop: threading.Event | None = None) -> None:
    """Load the compiled solver. If it has to be compiled, say so, or spare a hopeless plant the wait."""
    parts = parts_for(plant) if plant else PLAIN_PARTS
    if needs_compiling(parts):
        if plant:
            refuse_contradictions(plant)
        note(COMPILING)
    prepare(stop, parts)
