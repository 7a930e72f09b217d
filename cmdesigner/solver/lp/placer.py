"""One thread's way to the compiled LP: place arrangements, and improve them by annealing."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.arrangement_lp import place_all
from cmdesigner.solver.kernels.arrays import Arrangement, Problem
from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.pair_annealing import Cooling, Undo, anneal_pairs
from cmdesigner.solver.kernels.workspace import new_workspace


class Individual(NamedTuple):
    arrangement: Arrangement
    # The LP's optimum, penalties included.
    value: float
    # The total length by which it breaks rules.
    shortfall: float

    @property
    def rank(self) -> tuple[bool, float]:
        """Sorts the best first: any that fits before any that does not."""
        return self.shortfall > 0, self.value


class Placer:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._work, self._spare = new_workspace(problem), new_workspace(problem)
        self.evaluations = 0

    def place(self, arrangements: list[Arrangement], generator: np.random.Generator | None = None) -> list[Individual]:
        """Solve each LP. Blocks and pair gaps take the side that the coordinates have, or else a random one."""
        batch = Arrangement(*map(np.stack, zip(*arrangements, strict=True)))
        scores = np.zeros((len(arrangements), 2))
        if generator:
            self._work.dice[:] = new_dice(generator)
        place_all(self._problem, self._work, batch, generator is None, scores)
        self.evaluations += len(arrangements)
        return [Individual(Arrangement(*genes), *score) for *genes, score in zip(*batch, scores.tolist(), strict=True)]

    def anneal(
        self, start: Arrangement, bodies: np.ndarray, cooling: Cooling, generator: np.random.Generator, halt: np.ndarray
    ) -> Individual:
        """Moves are drawn among the `bodies` that are not pinned."""
        problem = self._problem._replace(bodies=bodies)
        best = start.copy()
        self._work.dice[:] = new_dice(generator)
        undo = Undo(start.copy(), self._spare.networks)
        value, shortfall, moves = anneal_pairs(problem, self._work, undo, start.copy(), best, cooling, halt)
        self.evaluations += moves + 1
        return Individual(best, value, shortfall)
