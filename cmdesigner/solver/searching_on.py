"""Where a relation needs more than a re-solve, the search goes on with it locked."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

from cmdesigner.model.no_fit.reasons import contradictions
from cmdesigner.model.records.layout import Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.runs.outcome import Progress, Result
from cmdesigner.solver.solving import solve
from cmdesigner.solver.tweaks.resolving import resolve


def resolve_or_search(
    plant: Plant,
    relations: Sequence[Relation],
    say: Callable[[str], object] = lambda _: None,
    stop: threading.Event | None = None,
) -> Result:
    try:
        return resolve(plant, relations)
    except GeometryError as miss:
        return search_on(plant, relations, miss, say, stop)


def search_on(
    plant: Plant,
    relations: Sequence[Relation],
    miss: GeometryError,
    say: Callable[[str], object],
    stop: threading.Event | None,
) -> Result:
    """It starts from the re-solve's `miss`, which it raises if there is no hope. The result has no new locks."""
    bound = plant.replace(locks=[*dict.fromkeys([*plant.locks, *relations])], layout=miss.nearest_miss)
    # With `moving`, the re-solve has searched already, and this search would move more than it must.
    if plant.moving or not relations or not miss.nearest_miss or contradictions(bound):
        raise miss
    task = f"The others must move for {' and '.join(map(str, relations))}."

    def follow(progress: Progress) -> None:
        say(f"{task} {progress.text(plant.units)}")

    found = solve(bound, effort="quick", on_progress=follow, stop=stop)
    return replace(found, plant=plant.with_layout(found.plant.layout))
