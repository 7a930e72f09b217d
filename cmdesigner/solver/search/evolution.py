"""The default method: a genetic algorithm over graph pairs, in which the LP improves every child."""

import functools
import math
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.runs.outcome import Effort
from cmdesigner.solver.runs.state import RunState
from cmdesigner.solver.search.children import Breeder
from cmdesigner.solver.search.schedule import Pace

POPULATION = 12


class _Birth(NamedTuple):
    make: Callable[[], Individual]
    parent: Individual | None


def evolve(run: RunState, start: Arrangement | None, seed: int, workers: int, effort: Effort) -> None:
    """Search until the pace says stop. The result is `run.best`."""
    problem = run.encoding.problem
    breeder = Breeder(run.encoding)
    pace = Pace(
        run, max(1, int((~problem.bodies["pinned"][: problem.machines]).sum())), effort, workers, breeder.has_regions
    )
    population = [breeder.placed(start)] if start else []
    with ThreadPoolExecutor(workers) as pool:
        try:
            while True:
                generators = [np.random.default_rng((seed, run.generation, child)) for child in range(pace.brood)]
                births = [_conceive(breeder, population, pace, generator) for generator in generators]
                if population:
                    run.offer(population[0])
                children = _await([pool.submit(birth.make) for birth in births], run, breeder)
                population = _survivors(population, births, children, breeder)
                run.offer(population[0])
                run.generation += 1
                run.report()
                if not pace.goes_on(population[0].rank):
                    return
        finally:
            breeder.halt[0] = 1


def _conceive(breeder: Breeder, population: list[Individual], pace: Pace, generator: np.random.Generator) -> _Birth:
    """Newcomers give way to children of the best as the run goes on."""
    progress, draw = pace.progress, generator.random()
    newcomers = 0.85 if breeder.needs_rows else 0 if pace.polishing else 0.9 - 1.2 * progress
    if not population or generator.random() < max(newcomers, 0.4 * population[0].rank[0]):
        shortfall = population[0].shortfall if population else generator.choice([0, math.inf])
        return _Birth(functools.partial(breeder.newcomer, pace.work, generator, shortfall), None)
    parent, mate = (population[int(len(population) * generator.random() ** (2 + 12 * progress**2))] for _ in range(2))
    if breeder.has_regions and generator.random() < (0.88 if pace.polishing else 0.5):
        return _Birth(functools.partial(breeder.reworked, pace.work, generator, parent), parent)
    if pace.polishing:
        return _Birth(functools.partial(breeder.polished, pace.work, generator, parent), parent)
    if draw < 0.7 * (1 - progress**4):
        return _Birth(functools.partial(breeder.shaken, pace.work, generator, parent), parent)
    if draw < 0.8 and mate is not parent:
        return _Birth(functools.partial(breeder.crossed, pace.work, generator, parent, mate), parent)
    return _Birth(functools.partial(breeder.mutant, pace.work, generator, parent), parent)


def _await(running: list[Future[Individual]], run: RunState, breeder: Breeder) -> list[Individual]:
    """The children in the order of their conception, whichever thread finishes first."""
    for child in running:
        while not wait([child], timeout=0.05).done:
            breeder.halt[0] = run.interrupted
            run.evaluations = breeder.evaluations
            run.report()
        run.offer(child.result())
    run.evaluations = breeder.evaluations
    return [child.result() for child in running]


def _survivors(
    population: list[Individual], births: list[_Birth], children: list[Individual], breeder: Breeder
) -> list[Individual]:
    """A child competes with its parent and its siblings, so that no one family takes over."""
    families = {id(member): member for member in population}
    for (_, parent), child in sorted(zip(births, children, strict=True), key=lambda born: born[1].rank):
        head = families.setdefault(id(parent or child), child)
        if parent and child.rank < parent.rank:
            if head is not parent and breeder.has_regions and not breeder.halt[0]:
                child = breeder.merged(parent, head, child)
            families[id(parent)] = min(head, child, key=lambda heir: heir.rank)
    distinct = {f"{member.value:.9g}": member for member in families.values()}
    return sorted(distinct.values(), key=lambda member: member.rank)[:POPULATION]
