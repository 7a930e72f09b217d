"""Two questions about a hall that stands: what does each further move save, and where does a new machine go?"""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cmdesigner.model.figures.move_options import CurvePoint
from cmdesigner.model.no_fit.impossible_moves import refuse_moves_without_today
from cmdesigner.model.no_fit.reasons import refuse_contradictions
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Moving
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.moves import moved, new_machines
from cmdesigner.solver.relocating import settings
from cmdesigner.solver.relocating.search import Terms
from cmdesigner.solver.relocating.study import Study
from cmdesigner.solver.runs.outcome import Progress
from cmdesigner.solver.solving import cores, solve
from cmdesigner.solver.startup import compiling

OnProgress = Callable[[Progress], object] | None


def terms(workers: int | None = None, **others: Any) -> Terms:
    """With every core, unless told otherwise."""
    return Terms(workers=workers or cores(), **others)


def saving_curve(plant: Plant, terms: Terms, on_progress: OnProgress = None) -> list[CurvePoint]:
    """The best layout for each of a rising number of moves, up to all. The plant's limits are left aside.

    A number of moves that no valid layout was found for has no point.
    """
    plant = _prepared(plant.replace(moving=Moving(cost=(plant.moving or Moving()).cost)), terms.stop)
    counts = _counts(len(plant.machines) - len(new_machines(plant)) - _pinned_at_home(plant))
    study = Study(plant, counts, terms)
    if plant.layout:
        study.offer(plant.layout)
    study.run(solve, on_progress)
    points = [CurvePoint(most, layout) for most, layout in zip(counts, study.layouts(), strict=True) if layout]
    if not points:
        raise study.failure()
    return points


def best_places(plant: Plant, machine: str, terms: Terms, on_progress: OnProgress = None) -> list[Layout]:
    """Layouts with a new machine at one place after another, the best first: with no moves, and then with some.

    The latter keep to the plant's limits, and are listed only if they beat every one of the former.
    """
    moving = plant.moving or Moving()
    plant = _prepared(plant.replace(moving=moving), terms.stop)
    machine = plant.machine_names.spell(machine, "The machine to place")
    if machine not in new_machines(plant):
        raise InputError(f"{machine} stands on today's floor already. Only a machine that it lacks is new.")
    reach = max(plant.machine_by_name[machine].length, plant.machine_by_name[machine].width)
    counts = dict.fromkeys([0, settings.MOVES_FOR_A_PLACE if moving.most is None else moving.most])
    each = replace(terms, seconds=terms.seconds and terms.seconds / len(counts) / settings.PLACES)
    found: list[Layout] = []
    spent = 0.0

    def follow(now: Progress) -> None:
        if on_progress:
            on_progress(replace(now, seconds=spent + now.seconds))

    for most in counts:
        to_beat = min((objective(plant, layout) for layout in found), default=float("inf"))
        ranked: list[Layout] = []
        while len(ranked) < settings.PLACES and not (terms.stop.is_set() and (found or ranked)):
            taken = [layout.machines[machine] for layout in ranked]
            study = Study(
                plant, [most], each, [(machine, Box.around(at.x, at.y, 2 * reach, 2 * reach)) for at in taken]
            )
            study.run(None, follow)
            spent, (layout,) = spent + study.elapsed, study.layouts()
            if not layout or (most and (not moved(plant, layout) or objective(plant, layout) >= to_beat)):
                break
            ranked.append(layout)
        found += sorted(ranked, key=lambda layout: objective(plant, layout))
    if not found:
        raise study.failure()
    return found


def _prepared(plant: Plant, stop: threading.Event) -> Plant:
    refuse_moves_without_today(plant)
    if not plant.machines:
        raise GeometryError("There are no machines to move.")
    refuse_contradictions(plant)
    compiling.prepare(stop, compiling.parts_for(plant))
    return plant


def _pinned_at_home(plant: Plant) -> int:
    pins = Layout(machines={machine.name: machine.pinned for machine in plant.machines if machine.pinned})
    return len(pins.machines.keys() - {*moved(plant, pins), *new_machines(plant)})


def _counts(movable: int) -> list[int]:
    counts = list(range(min(settings.EVERY_COUNT_UP_TO, movable) + 1))
    while (count := round(counts[-1] * settings.COUNT_FACTOR)) * settings.COUNT_FACTOR**0.5 < movable:
        counts.append(count)
    return sorted({*counts, movable})
