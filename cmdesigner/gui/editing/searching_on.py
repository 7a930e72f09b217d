"""Where a relation needs more than a re-solve, the search goes on with it locked."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.model.no_fit.reasons import contradictions
from cmdesigner.model.records.layout import Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError


def search_with(
    relations: Sequence[Relation],
    plant: Plant,
    miss: GeometryError,
    parent: QWidget,
    succeeded: Callable[[Plant], object],
    failed: Callable[[Exception], object],
) -> None:
    """It starts from the re-solve's `miss`. The relations are locked only for this search."""
    bound = plant.replace(locks=[*dict.fromkeys([*plant.locks, *relations])], layout=miss.nearest_miss)
    if not miss.nearest_miss or contradictions(bound):
        failed(miss)
        return
    task = f"The others must move for {' and '.join(map(str, relations))}."

    def work(report: Callable[[Any], None], stop: threading.Event) -> Plant:
        from cmdesigner.solver.solving import solve

        found = solve(
            bound, effort="quick", on_progress=lambda at: report(f"{task}\n{at.text(plant.units)}"), stop=stop
        )
        return plant.with_layout(found.plant.layout)

    run_with_progress(parent, "Searching on", work, succeeded, failed)
