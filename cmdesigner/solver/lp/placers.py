"""The placer that suits a plant. With aisles it routes, solves, and routes again until nothing changes."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from cmdesigner.solver.kernels.arrays import TERM, Arrangement, Problem
from cmdesigner.solver.kernels.pair_annealing import Cooling
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Individual, Placer
from cmdesigner.solver.lp.roads import Roads
from cmdesigner.solver.lp.routing import Routing

_MOST_ROUNDS = 4
# Routing again must promise this share of the cost to be worth another round.
_WORTH_A_ROUND = 1e-7
# In annealing, the chance that a cell reaches for an aisle that it misses by up to so many widths, or gives one up.
_REACHING, _MOST_LEEWAY, _GIVING_UP = 0.5, 1.0, 0.05


class AnyPlacer(Protocol):
    evaluations: int

    def place(
        self, arrangements: list[Arrangement], generator: np.random.Generator | None = None
    ) -> list[Individual]: ...

    def anneal(
        self, start: Arrangement, bodies: np.ndarray, cooling: Cooling, generator: np.random.Generator, halt: np.ndarray
    ) -> Individual: ...


def placer_for(
    encoding: Encoding, *, faithful: bool = False, extra: Sequence[np.ndarray] = (), flows: bool = True
) -> AnyPlacer:
    """A `faithful` LP is slower, and admits every valid layout, even where clear space fits only corner to corner.

    `extra` holds further terms for each axis, which take the place of the handling cost if `flows` is false.
    """

    def amend(problem: Problem) -> Problem:
        own = [terms if flows else terms[terms["most"] >= problem.penalty] for terms in problem.terms]
        x, y = (np.concatenate([own[axis], *extra[axis : axis + 1]], dtype=TERM) for axis in range(2))
        return problem._replace(terms=(x, y), faithful=faithful)

    return _RoutingPlacer(encoding, amend, flows) if encoding.plant.has_aisles else Placer(amend(encoding.problem))


class _RoutingPlacer:
    """An individual's value is its cost along the shortest ways, if the LP has flows at all."""

    def __init__(self, encoding: Encoding, amend: Callable[[Problem], Problem], keeps_flows: bool) -> None:
        self._encoding, self._amend, self._keeps_flows = encoding, amend, keeps_flows
        self.evaluations = 0

    def place(self, arrangements: list[Arrangement], generator: np.random.Generator | None = None) -> list[Individual]:
        def first_round(start: Arrangement) -> tuple[Individual, Routing]:
            routing = Routing(self._encoding, Roads(self._encoding, start.laid), start)
            return self._solved(routing, start, lambda placer, genes: placer.place([genes], generator)[0])

        return [self._settled(*first_round(start)) for start in arrangements]

    def anneal(
        self, start: Arrangement, bodies: np.ndarray, cooling: Cooling, generator: np.random.Generator, halt: np.ndarray
    ) -> Individual:
        roads, is_free = Roads(self._encoding, start.laid), ~bodies["pinned"][self._encoding.problem.machines :, None]
        draws = generator.random((2, len(is_free), len(roads.aisles)))
        leeway = np.where(draws[0] < _GIVING_UP, -1, (draws[0] > 1 - _REACHING) * draws[1] ** 2 * _MOST_LEEWAY)
        routing = Routing(self._encoding, roads, start, leeway * is_free + self._encoding.problem.tolerance)
        return self._settled(
            *self._solved(routing, start, lambda placer, genes: placer.anneal(genes, bodies, cooling, generator, halt))
        )

    def _settled(self, found: Individual, routing: Routing) -> Individual:
        for _ in range(_MOST_ROUNDS - 1):
            if not np.isfinite(found.value):
                break
            again, routing = self._solved(routing, found.arrangement, lambda placer, genes: placer.place([genes])[0])
            gains = again.rank < (found.shortfall > 0, found.value * (1 - _WORTH_A_ROUND))
            found = min(found, again, key=lambda each: each.rank)
            if not gains:
                break
        return found

    def _solved(
        self, routing: Routing, start: Arrangement, solve: Callable[[Placer, Arrangement], Individual]
    ) -> tuple[Individual, Routing]:
        """What `solve` makes of the LP of that routing, and the routing of the result."""
        encoding, problem = self._encoding, self._amend(routing.problem)
        # With a column for every node, the kernels also hand back how far the aisles have shifted.
        positions = np.zeros((2, encoding.root + 1))
        positions[:, : problem.machines] = start.centre
        placer = Placer(problem)
        genes, value, shortfall = solve(placer, start._replace(centre=positions))
        self.evaluations += placer.evaluations
        if not np.isfinite(value):
            return Individual(start, np.inf, np.inf), routing
        genes = genes._replace(
            centre=genes.centre[:, : problem.machines].copy(), laid=routing.roads.shifted(genes.centre)
        )
        routing = Routing(encoding, Roads(encoding, genes.laid), genes)
        if self._keeps_flows:
            value = routing.value + problem.penalty * shortfall
        return Individual(genes, value + problem.penalty * routing.shortfall, shortfall + routing.shortfall), routing
