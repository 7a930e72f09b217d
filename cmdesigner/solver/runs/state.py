"""What every method shares while it runs: the clock, the limits, and the best layout so far."""

import threading
import time
from collections.abc import Callable

from cmdesigner.model.records.layout import Layout
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.runs.outcome import Progress


class RunState:
    def __init__(
        self,
        encoding: Encoding,
        seconds: float | None = None,
        generations: int | None = None,
        stop: threading.Event | None = None,
        on_progress: Callable[[Progress], object] | None = None,
    ) -> None:
        self.encoding, self.seconds, self.generations = encoding, seconds, generations
        self._stop, self._on_progress = stop or threading.Event(), on_progress
        self._started = time.monotonic()
        self.generation = self.evaluations = 0
        self.best: Individual | None = None
        self.bound: float | None = None
        self._layout: Layout | None = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def interrupted(self) -> bool:
        """Whether work under way must be dropped."""
        return self._stop.is_set() or (self.seconds is not None and self.elapsed >= self.seconds)

    @property
    def over(self) -> bool:
        return self.interrupted or (self.generations is not None and self.generation >= self.generations)

    def offer(self, individual: Individual) -> None:
        if self.best is None or individual.rank < self.best.rank:
            self.best, self._layout = individual, None

    def report(self) -> None:
        if not self._on_progress:
            return
        objective = None
        if self.best and not self.best.shortfall:
            objective = self.best.value / self.encoding.scale
            self._layout = self._layout or self.encoding.layout(self.encoding.centred(self.best.arrangement))
        self._on_progress(
            Progress(self.generation, self.elapsed, self.evaluations, self._layout, objective, self.bound)
        )
