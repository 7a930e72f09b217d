"""Runs the Taguchi design on the published method."""

import itertools
import threading
from collections.abc import Callable, Sequence

from cmdesigner.model.figures.taguchi import TRIALS, Tuning
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.published.random_plants import generate
from cmdesigner.solver.runs.outcome import PaperSettings
from cmdesigner.solver.solving import solve

_PUBLISHED_SIZES = (5, 8, 10, 12, 15, 18)


def tune(
    plants: Sequence[Plant] = (),
    runs: int = 3,
    seed: int = 0,
    report: Callable[[float], object] | None = None,
    stop: threading.Event | None = None,
) -> Tuning:
    """With no plants, on generated ones of the published sizes. Once stopped, it judges the plants that are done."""
    plants = plants or [generate(size, seed=seed + size) for size in _PUBLISHED_SIZES]
    shares: list[list[float]] = [[] for _ in TRIALS]
    done = 0
    for plant in plants:
        costs: list[list[float]] = [[] for _ in TRIALS]
        for (row, trial), run in itertools.product(enumerate(TRIALS), range(runs)):
            result = solve(
                plant, method="paper", paper_settings=PaperSettings.parse(trial), seed=seed + run, fresh=True, stop=stop
            )
            if stop and stop.is_set():
                if not shares[0]:
                    raise GeometryError("Stopped before all trials had run on any one plant.")
                return Tuning(shares)
            costs[row].append(result.cost + result.closeness)
            if report:
                report((done := done + 1) / (len(plants) * len(TRIALS) * runs))
        # Each plant counts alike, whatever its size.
        best = min(map(min, costs))
        for of_trial, own in zip(shares, costs, strict=True):
            of_trial += [cost / best if best else 1.0 for cost in own]
    return Tuning(shares)
