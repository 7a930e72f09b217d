"""What `solve` does for a plant with `moving`."""

from collections.abc import Callable

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.solver.relocating.search import Terms
from cmdesigner.solver.relocating.study import Solve, Study
from cmdesigner.solver.runs.outcome import Progress


def improve(
    plant: Plant, stored: Layout | None, terms: Terms, solve: Solve, on_progress: Callable[[Progress], object] | None
) -> tuple[Layout, float, int]:
    """The best layout within the limits, the seconds and the generations. Raises `GeometryError` if there is none."""
    assert plant.moving
    study = Study(plant, [plant.moving.most], terms)
    if stored:
        study.offer(stored)
    study.run(solve, on_progress)
    seconds, (layout,) = study.elapsed, study.layouts()
    if not layout:
        raise study.failure()
    return layout, seconds, study.generations
