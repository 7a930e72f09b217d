"""Suggests cells, and ranks several suggestions by what they cost once laid out."""

import dataclasses
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from cmdesigner.model.editing.regrouping import regrouped
from cmdesigner.model.figures.grouping import operations
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.partition.dividing import Divider, Found
from cmdesigner.solver.partition.limits import Limits, Measure, Rules
from cmdesigner.solver.solving import cores, solve
from cmdesigner.solver.startup import compiling

Report = Callable[[float], object]

# Edges visited in one round of searches, at most: about a second on one core.
_WORK_OF_A_ROUND = 2.5e8
_ROUNDS = 3


class Candidate(NamedTuple):
    title: str
    plant: Plant
    # None if no layout was found for it.
    cost: float | None


def form_cells(
    plant: Plant,
    measure: Measure = "flow",
    limits: Limits | None = None,
    seed: int = 0,
    report: Report | None = None,
    stop: threading.Event | None = None,
) -> Plant:
    """The plant with new cells. Raises `InputError` if the limits cannot hold."""
    if not (operations(plant) if measure == "efficacy" else plant.trips or operations(plant)):
        raise InputError(f"Cells are formed from routes{' or flows' * (measure == 'flow')}, and this plant has none.")
    rules = Rules(plant, limits or Limits(), measure)
    if not rules.blocks:
        return plant
    compiling.prepare(stop, compiling.PLAIN_PARTS)
    divider = Divider(plant, rules, measure)
    counts = divider.cell_counts()
    if not counts:
        raise InputError(f"Each cell needs a part, and the plant's {divider.parts} are too few for these limits.")
    found: list[Found] = []
    # First every number of cells, briefly; then the numbers next to the best, at length.
    for number in range(_ROUNDS):
        tries = counts * -(-8 // len(counts))
        moves = int(min(_WORK_OF_A_ROUND / len(tries) / (12 + 4 * divider.degree), 20_000 * divider.nodes)) + 1
        found += _round(divider, tries, moves, (seed, number), report, stop)
        best = max(found, key=lambda each: each.score)
        near = sorted(found, key=lambda each: -each.score)
        counts = list(dict.fromkeys(each.cell_count for each in near))[: 4 - number]
        if stop and stop.is_set():
            break
    if best.score < -0.5:
        causes = [f" {a} and {b} are pinned too far apart for one cell." for a, b in rules.far_pins[:3]]
        causes += [f" Each cell needs a part, and the plant has {divider.parts}."] * (measure == "efficacy")
        raise InputError("No cells were found that keep every limit and pin." + "".join(causes))
    return regrouped(plant, best.groups)


def _round(
    divider: Divider,
    tries: list[int],
    moves: int,
    seed: tuple[int, int],
    report: Report | None,
    stop: threading.Event | None,
) -> list[Found]:
    with ThreadPoolExecutor(cores()) as pool:
        running = [
            pool.submit(divider.search, n, moves, np.random.default_rng((*seed, i))) for i, n in enumerate(tries)
        ]
        while pending := wait(running, timeout=0.05).not_done:
            divider.halt[0] = bool(stop and stop.is_set())
            if report:
                report((seed[1] + 1 - len(pending) / len(running)) / _ROUNDS)
    return [each.result() for each in running]


def ranked_groupings(
    plant: Plant, limits: Limits, seed: int = 0, report: Report | None = None, stop: threading.Event | None = None
) -> list[Candidate]:
    """Today's cells and several suggestions, each laid out at the same effort, the cheapest first."""
    size = Rules(plant, limits, "flow").max_size
    sizes = [size, round(size * 0.8), round(size * 0.6) if limits.max_size else round(size * 1.3)]
    recipes: list[tuple[str, Measure, int]] = [
        (f"By flow, up to {n} machines", "flow", n) for n in dict.fromkeys(sizes)
    ]
    recipes.append(("By grouping efficacy", "efficacy", size))
    candidates: list[Candidate] = []
    seen = set()
    for done, recipe in enumerate([*recipes, *([None] if len(plant.cells) > 1 else [])]):
        if candidates and stop and stop.is_set():
            break
        if report:
            report(done / (len(recipes) + 1))
        title, grouped = "Today's cells", plant
        if recipe:
            title, measure, most = recipe
            try:
                grouped = form_cells(plant, measure, dataclasses.replace(limits, max_size=most), seed, None, stop)
            except InputError:
                if not done:
                    raise
                continue
        if (cells := frozenset(map(frozenset, grouped.cells.values()))) not in seen:
            seen.add(cells)
            candidates.append(_laid_out(title, grouped, seed, stop))
    return sorted(candidates, key=lambda each: (each.cost is None, each.cost))


def _laid_out(title: str, plant: Plant, seed: int, stop: threading.Event | None) -> Candidate:
    try:
        result = solve(plant, effort="quick", seed=seed, stop=stop)
    except GeometryError:
        return Candidate(title, plant, None)
    return Candidate(title, result.plant, result.cost)
