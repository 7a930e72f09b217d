"""What would make a plant fit. Each remedy is tried, and told only if it gave a valid layout."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from cmdesigner.model.no_fit.reasons import contradictions
from cmdesigner.model.records.base import MAX_LENGTH
from cmdesigner.model.records.items import Gap
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.violations import violations
from cmdesigner.model.text.formatting import format_length
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.search.children import Breeder
from cmdesigner.solver.startup import compiling

# For all remedies together, and the work of one try.
_SECONDS, _WORK = 4, 0.02
# A remedy is told in a round step, of which its whole range has at most this many.
_STEPS = 100
# A try that fits is quick and one that fails is slow, so each goes only this share of the way down.
_STRIDE = 0.35


class _Lever(NamedTuple):
    most: float
    changed: Callable[[float], Plant]
    words: Callable[[float], str]


def with_remedies(failure: GeometryError, plant: Plant, stop: threading.Event) -> GeometryError:
    """The failure, with what would help. If it has no nearest miss, it gets the layout of the first remedy."""
    levers = [lever for lever in _levers(plant) if not contradictions(lever.changed(lever.most))]
    if stop.is_set() or not levers:
        return failure
    compiling.prepare(stop, compiling.parts_for(plant))
    halt, ends = np.zeros(1, np.uint8), time.monotonic() + _SECONDS
    with ThreadPoolExecutor(len(levers)) as pool:
        trials = [pool.submit(_least, lever, failure.nearest_miss, halt) for lever in levers]
        try:
            while wait(trials, timeout=0.05).not_done and not stop.is_set() and time.monotonic() < ends:
                pass
        finally:
            halt[0] = 1
    found = [result for trial in trials if (result := trial.result())]
    if not found:
        return failure
    first, _, rest = str(failure).partition(". ")
    told = f"{first}. It fits if {', or '.join(words for words, _ in found)}. {rest}"
    return GeometryError(told, failure.nearest_miss or found[0][1])


def _levers(plant: Plant) -> list[_Lever]:
    def larger(way: str, more: str) -> _Lever:
        now = getattr(plant.floor, way)
        return _Lever(
            min(now, MAX_LENGTH - now),
            lambda amount: plant.replace(floor=plant.floor.replace(**{way: now + amount})),
            lambda amount: f"the floor is {format_length(amount, plant.units)} {more}",
        )

    def narrower(kind: str) -> _Lever:
        gap = getattr(plant.clearances, kind)
        widest = max(gap.x, gap.y)

        def changed(amount: float) -> Plant:
            less = Gap(x=min(gap.x, widest - amount), y=min(gap.y, widest - amount))
            return plant.replace(clearances=plant.clearances.replace(**{kind: less}))

        return _Lever(
            widest, changed, lambda amount: f"the {kind} gap is {format_length(widest - amount, plant.units)}"
        )

    gaps = [narrower("cell")] * (len(plant.cells) > 1) + [narrower("machine")] * (
        len(plant.machines) > len(plant.cells)
    )
    return [lever for lever in (larger("length", "longer"), larger("width", "wider"), *gaps) if lever.most > 0]


def _least(lever: _Lever, miss: Layout | None, halt: np.ndarray) -> tuple[str, Layout] | None:
    order = 10.0 ** math.floor(math.log10(lever.most / _STEPS))
    step = next(order * factor for factor in (1, 5, 10) if order * factor * _STEPS >= lever.most * (1 - 1e-9))
    found, fails, fits = None, 0, math.ceil(lever.most / step) + 1
    while fits - fails > 1 and not halt[0]:
        tried = fits - (math.ceil(_STRIDE * (fits - fails - 1)) if found else 1)
        amount = min(round(tried * step, 9), lever.most)
        if layout := _fit(lever.changed(amount), miss, halt):
            found, fits = (lever.words(amount), layout), tried
        else:
            fails = tried
    return found


def _fit(plant: Plant, miss: Layout | None, halt: np.ndarray) -> Layout | None:
    if contradictions(plant):
        return None
    encoding = Encoding(plant)
    breeder = Breeder(encoding, halt)
    child = breeder.placed(encoding.arrangement(miss)) if miss else None
    if not child or child.shortfall:
        child = breeder.newcomer(_WORK, np.random.default_rng(0), is_urgent=True)
    layout = encoding.layout(child.arrangement)
    return None if violations(plant, layout) else layout
