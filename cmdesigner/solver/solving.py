"""The one way to run a search, for the window, the command line and scripts."""

import math
import os
import threading
from collections.abc import Callable, Collection
from numbers import Integral, Real
from typing import Any, get_args

from cmdesigner.model.no_fit.impossible_moves import refuse_moves_without_today
from cmdesigner.model.no_fit.reasons import refuse_contradictions, shortfall
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.cost import closeness_cost, handling_cost, is_complete, objective
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.tie_breaking import finished
from cmdesigner.solver.lp.trimming import extended, trimmed, without_idle_aisles
from cmdesigner.solver.published.evolution import evolve_as_published
from cmdesigner.solver.relocating.improving import improve
from cmdesigner.solver.relocating.search import Terms
from cmdesigner.solver.remedies import with_remedies
from cmdesigner.solver.runs.outcome import PROOF_GAP, Effort, Method, PaperSettings, Progress, Result
from cmdesigner.solver.runs.state import RunState
from cmdesigner.solver.search.evolution import evolve
from cmdesigner.solver.startup import compiling

# Costs this near, as a share, are the same.
_ROUNDING = 1e-10
# The search that starts a proof takes at most this share of the time, and these seconds for each machine squared.
_SHARE_BEFORE_A_PROOF, _SECONDS_BEFORE_A_PROOF = 0.2, 0.012


def solve(
    plant: Plant,
    *,
    method: Method = "lpega",
    seconds: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    fresh: bool = False,
    effort: Effort = "normal",
    only_cells: Collection[str] | None = None,
    paper_settings: PaperSettings | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """The best layout found. Raises `GeometryError` if none fits, and `InputError` for a bad argument."""
    _refuse_bad_arguments(method, effort, seconds, generations, seed, workers)
    refuse_moves_without_today(plant)
    if plant.moving and method != "lpega":
        raise InputError(f'The method "{method}" lays out a whole floor, and cannot take moves. Use "lpega".')
    if plant.has_aisles and method != "lpega":
        raise InputError(f'The method "{method}" measures trips across the floor, and cannot take aisles. Use "lpega".')
    if not plant.machines:
        return _result(plant, Layout(machines={}), proven=True)
    searched = plant if only_cells is None else _holding_the_rest(plant, only_cells)
    refuse_contradictions(searched)
    compiling.prepare(stop, compiling.parts_for(plant))
    if plant.moving:
        terms = Terms(seconds, generations, seed, workers or cores(), effort, stop or threading.Event())
        layout, elapsed, count = improve(searched, None if fresh else plant.layout, terms, solve, on_progress)
        return _result(plant, layout, seconds=elapsed, generations=count)
    encoding = Encoding(searched)
    stored = plant.layout if not fresh and is_complete(plant, plant.layout) else None
    known = [*([stored] if stored else []), *_valid_today(searched)]
    starts = [
        encoding.arrangement(extended(searched, each))
        for each in known
        if not plant.has_aisles or all_aisles(plant, each)
    ]
    workers = workers or cores()
    if method == "exact":
        run = _prove(encoding, starts, seconds, seed, workers, effort, stop, on_progress)
    else:
        run = RunState(encoding, seconds, generations, stop, on_progress)
        if method == "paper":
            evolve_as_published(run, starts, seed, paper_settings or PaperSettings())
        else:
            evolve(run, starts, seed, workers, effort)
    elapsed = run.elapsed
    layout = _best_valid(searched, run, known)
    value = objective(plant, layout)
    bound = None if run.bound is None else min(run.bound, value)
    proven = bound is not None and bound >= value * (1 - PROOF_GAP)
    if searched != plant:
        # With other cells held still, neither the proof nor the bound says anything of the whole plant.
        return _result(plant, layout, seconds=elapsed, generations=run.generation, best_of_its_cells=proven)
    return _result(plant, layout, proven=proven, bound=bound, seconds=elapsed, generations=run.generation)


def solve_or_advise(plant: Plant, *, stop: threading.Event | None = None, **options: Any) -> Result:
    """`solve` for a person: if nothing fits, it takes a few seconds more to find out what would."""
    try:
        return solve(plant, stop=stop, **options)
    except GeometryError as failure:
        if plant.moving or options.get("only_cells") is not None:
            raise
        raise with_remedies(failure, plant, stop or threading.Event()) from None


def _prove(
    encoding: Encoding,
    starts: list[Arrangement],
    seconds: float | None,
    seed: int,
    workers: int,
    effort: Effort,
    stop: threading.Event | None,
    on_progress: Callable[[Progress], object] | None,
) -> RunState:
    from cmdesigner.solver.exact import proving

    proving.refuse_too_large(encoding.plant)
    seconds = seconds or proving.SECONDS[effort]
    run = RunState(
        encoding,
        min(seconds * _SHARE_BEFORE_A_PROOF, _SECONDS_BEFORE_A_PROOF * encoding.problem.machines**2),
        None,
        stop,
        on_progress,
    )
    evolve(run, starts, seed, workers, effort)
    run.seconds, run.bound = seconds, 0.0
    if not run.interrupted:
        proving.prove(run)
    return run


def _best_valid(plant: Plant, run: RunState, known: list[Layout]) -> Layout:
    """Whatever the search believes, only the rule check makes a layout a solution."""
    assert run.best
    encoding, arrangement = run.encoding, run.encoding.centred(run.best.arrangement)
    candidates = [finished(encoding, arrangement), encoding.layout(arrangement), *known]
    valid = [layout for layout in candidates if not violations(plant, layout)]
    if not valid:
        reasons = shortfall(plant.with_layout(candidates[1]))
        raise GeometryError("No layout that fits was found. " + " ".join(reasons), candidates[1])
    least = min(objective(plant, layout) for layout in valid)
    best = next(layout for layout in valid if objective(plant, layout) <= least * (1 + _ROUNDING))
    ceiling = min((objective(plant, layout) for layout in valid if layout in known), default=math.inf)
    tidy = (trimmed(plant, layout) for layout in (without_idle_aisles(plant, best), best))
    return next((layout for layout in tidy if objective(plant, layout) <= ceiling * (1 + _ROUNDING)), best)


def _valid_today(plant: Plant) -> list[Layout]:
    """Today's floor, if it keeps every rule in the plant's present cells. No result is worse than that."""
    today = plant.baseline and plant.baseline.replace(cells=None)
    return [today] if today and not violations(plant, today) else []


def _result(plant: Plant, layout: Layout, **facts: object) -> Result:
    costs = handling_cost(plant, layout), closeness_cost(plant, layout)
    return Result(plant.with_layout(layout), *costs, **facts)  # type: ignore[arg-type]


def _holding_the_rest(plant: Plant, cells: Collection[str]) -> Plant:
    free = {plant.cell_names.spell(cell, "Cells to optimise") for cell in cells}
    places = (plant.baseline.machines if plant.baseline and plant.moving else {}) | layout_of(plant).machines
    return plant.replace(
        machines=[m if m.cell in free or m.pinned else m.replace(pinned=places.get(m.name)) for m in plant.machines]
    )


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _refuse_bad_arguments(
    method: str, effort: str, seconds: float | None, generations: int | None, seed: int, workers: int | None
) -> None:
    for name, value, choices in (("method", method, get_args(Method)), ("effort", effort, get_args(Effort))):
        if value not in choices:
            raise InputError(f'{name} must be one of {", ".join(choices)}, not "{value}".')
    if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"seconds must be a number above 0, not {seconds!r}.")
    for name, count, least in (("generations", generations, 1), ("workers", workers, 1), ("seed", seed, 0)):
        if count is not None and not (isinstance(count, Integral) and count >= least):
            raise InputError(f"{name} must be a whole number of at least {least}, not {count!r}.")
