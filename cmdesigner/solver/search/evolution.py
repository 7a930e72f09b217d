"""The default method: a genetic algorithm over graph pairs, in which the LP improves every child."""

from concurrent.futures import Future, ThreadPoolExecutor, wait

import numpy as np

from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.runs.outcome import Effort
from cmdesigner.solver.runs.state import RunState
from cmdesigner.solver.search.children import Breeder
from cmdesigner.solver.search.choice import Birth, conceive
from cmdesigner.solver.search.schedule import Schedule
from cmdesigner.solver.search.settings import Population


def evolve(run: RunState, starts: list[Arrangement], seed: int, workers: int, effort: Effort) -> None:
    """Search until the schedule says stop. The result is `run.best`."""
    problem = run.encoding.problem
    breeder = Breeder(run.encoding)
    schedule = Schedule(
        run, max(1, int((~problem.bodies["pinned"][: problem.machines]).sum())), effort, workers, breeder
    )
    population = sorted(map(breeder.placed, starts), key=lambda member: member.rank)
    with ThreadPoolExecutor(workers) as pool:
        try:
            while True:
                generators = [np.random.default_rng((seed, run.generation, child)) for child in range(schedule.brood)]
                births = [conceive(breeder, population, schedule, generator) for generator in generators]
                if population:
                    run.offer(population[0])
                children = _await([pool.submit(birth.make) for birth in births], run, breeder)
                population = _survivors(population, births, children, breeder)
                run.offer(population[0])
                run.generation += 1
                run.report()
                if not schedule.goes_on(population[0].rank):
                    return
        finally:
            breeder.halt[0] = 1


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
    population: list[Individual], births: list[Birth], children: list[Individual], breeder: Breeder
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
    return sorted(distinct.values(), key=lambda member: member.rank)[: Population.size]
