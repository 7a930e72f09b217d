"""Which kind of child comes next, and of which parent."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.search.children import Breeder
from cmdesigner.solver.search.schedule import Schedule
from cmdesigner.solver.search.settings import Chances, Population


class Birth(NamedTuple):
    make: Callable[[], Individual]
    parent: Individual | None


def conceive(
    breeder: Breeder, population: list[Individual], schedule: Schedule, generator: np.random.Generator
) -> Birth:
    progress, polishing, work, draw = schedule.progress, schedule.polishing, schedule.work, generator.random()
    if not population or generator.random() < _newcomer_chance(breeder, schedule, fits=not population[0].shortfall):
        is_urgent = not population or population[0].shortfall > 0
        return Birth(functools.partial(breeder.newcomer, work, generator, is_urgent), None)
    bias = Population.first_bias + Population.added_bias * progress**2
    parent = population[int(len(population) * generator.random() ** bias)]
    of_regions = Chances.reworked_in_polish if polishing else Chances.reworked
    shaken = Chances.shaken * (1 - progress**Chances.shaken_fade)
    # The first kind whose condition holds is made.
    kinds: list[tuple[Callable[..., Individual], bool]] = [
        (breeder.reworked, breeder.has_regions and generator.random() < of_regions),
        (breeder.polished, polishing),
        (breeder.relaid, breeder.lays_aisles and draw < shaken * Chances.relaid),
        (breeder.shaken, draw < shaken),
        (breeder.mutant, True),
    ]
    kind = next(kind for kind, holds in kinds if holds)
    return Birth(functools.partial(kind, work, generator, parent), parent)


def _newcomer_chance(breeder: Breeder, schedule: Schedule, *, fits: bool) -> float:
    """Newcomers give way to children of the best as the run goes on."""
    falling = 0 if schedule.polishing else Chances.newcomer_at_first - Chances.newcomer_fall * schedule.progress
    return max(
        Chances.newcomer_of_rows if breeder.needs_rows else falling, 0 if fits else Chances.newcomer_without_a_fit
    )
