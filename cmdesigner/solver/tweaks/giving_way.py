"""Makes room for a tweak that overflows: its neighbours step aside, each as little as it can."""

from collections.abc import Collection

import numpy as np

from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.kernels.pair_annealing import Cooling
from cmdesigner.solver.lp.encoding import WEIGHT_SUM, Encoding
from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.lp.placers import placer_for
from cmdesigner.solver.search.constructions.fitting.floor import fitted

# Moves times machines in a round, which then takes a few hundredths of a second at any size.
_WORK_OF_A_ROUND = 60_000
_COLD = 1e-9
_FITTINGS, _MOVES_OF_A_FITTING = 6, 5000
# The heat of each round, and whether every cell may be rearranged inside.
# A warm round gets out of a jam, and the cold one after it takes back needless moves.
_ROUNDS = ((_COLD, False), (_COLD, False), (0.1, False), (_COLD, False), (_COLD, True), (0.3, True), (_COLD, True))


def made_room(encoding: Encoding, start: Arrangement, named: Collection[int], fixed: Collection[int]) -> Individual:
    """The arrangement that fits, or misses least, with the least movement from the coordinates of `start`.

    Cells change places first, and machines in the cells of the `named`. The `fixed` stay where they stand.
    """
    problem, count = encoding.problem, encoding.problem.machines
    weights = np.full(count, WEIGHT_SUM // count)
    weights[list(fixed)] = 4 * problem.penalty
    placer = placer_for(encoding, faithful=True, extra=list(encoding.anchors(start, weights)), flows=False)
    generator = np.random.default_rng(0)
    elsewhere = ~np.isin(problem.bodies["group"][:count], problem.bodies["group"][list(named)])
    best, halt = None, np.zeros(1, np.uint8)
    for heat, everywhere in _ROUNDS:
        bodies = problem.bodies.copy()
        bodies["pinned"][:count] |= elsewhere & (not everywhere)
        bodies["turns"] = 1
        cooling = Cooling(_WORK_OF_A_ROUND // count, heat, heat / 30, 0.0)
        found = placer.anneal(best.arrangement if best else start, bodies, cooling, generator, halt)
        best = min(best or found, found, key=lambda each: each.rank)
        if heat == _COLD and not best.shortfall:
            break
    assert best
    # Annealing also changes relations that move nothing, so each goes back where the coordinates allow.
    order = encoding.order(encoding.boxes(best.arrangement), np.argsort(start.order))
    return best._replace(arrangement=best.arrangement._replace(order=order))


def refitted(encoding: Encoding, start: Arrangement, moved: Collection[int]) -> Arrangement | None:
    """Where stepping aside is not enough, as between two aisles, cells take other shapes.

    Of a few tries, the one that moves least. None if each takes a cell of the `moved` far from where it was put.
    """
    count, halt = encoding.problem.machines, np.zeros(1, np.uint8)
    cells = count + np.unique(encoding.problem.bodies["group"][list(moved)]).astype(int)
    put, kept = encoding.boxes(start, halos=False)[cells], []
    for seed in range(_FITTINGS):
        if found := fitted(encoding, start, _MOVES_OF_A_FITTING, np.random.default_rng(seed), halt):
            landed = encoding.boxes(found, halos=False)[cells]
            middles = (landed[:, :2] + landed[:, 2:]) / 2
            if ((put[:, :2] <= middles) & (middles <= put[:, 2:])).all():
                kept.append(found)
    return min(kept, key=lambda found: np.abs(found.centre - start.centre).sum(), default=None)
