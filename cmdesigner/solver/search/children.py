"""The ways in which `lpega` makes a child. Each ends in local search with the LP.

Work is given in nominal seconds and turned into a count of moves, so that a seed repeats on any machine.
"""

import math
import threading

import numpy as np

from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.kernels.jostling import Jostle
from cmdesigner.solver.kernels.pair_annealing import Cooling
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Individual, Placer
from cmdesigner.solver.search.constructions.jostling import Sketcher
from cmdesigner.solver.search.constructions.packing import packed
from cmdesigner.solver.search.constructions.rows import single_file, suitable_rows

Generator = np.random.Generator

# Up to this many machines, annealing the graph pairs from nothing rivals a sketch.
_SMALL = 24
# Temperatures of that annealing, as shares of the cost of an average machine.
_HOT, _MILD, _COLD = 0.25, 0.09, 0.009
_COOLING = 8
# First and last values of jostling: the heat of machines and of cells, and how far each may overlap.
_JOSTLE_ENDS = (0.4, 0.018), (0.09, 0.007), (0.42, 0.007), (0.22, 0.007)
# The share of a child's work that goes to jostling, in a small plant, in one large cell, and in many.
_JOSTLING_SHARES = 0.3, 0.85, 0.65
_CELL_MOVES = 6
_PACKING_SHARE = 0.2
# Ranges for a region: its machines, its warmth, and the share of jostling in one large cell and in many.
_REGION_SIZES, _REGION_WARMTH, _REGION_SHARES = (5, 32), (0.2, 0.8), ((0.4, 0.85), (0.3, 0.5))
_WORK_OF_A_REGIONS_MACHINE = 0.003
_SURCHARGE = 0.01
# A hall this many times as long as wide is easier to fit by folding a line that is too long than by thinning a heap.
_NARROW = 8


class Breeder:
    """Safe to use from several threads. Setting `halt[0]` makes every child return as it is."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self.halt = np.zeros(1, np.uint8)
        self._sketcher, self._rows = Sketcher(encoding), suitable_rows(encoding)
        self._placers: dict[int, Placer] = {}
        problem = encoding.problem
        self._count = count = problem.machines
        self._bodies = problem.bodies
        self._share = _JOSTLING_SHARES[0 if count <= _SMALL else 1 if problem.cells == 1 else 2]
        cell_size = float(np.square(np.diff(problem.group_start)).sum()) / count
        neighbours, links = cell_size + problem.cells + problem.columns, len(encoding.links[0])
        # Measured costs, in seconds, of one LP move, one sweep of jostling and one move in rows.
        self._move = (
            1e-6 * (1 + 0.1 * count + 0.025 * links + 0.002 * cell_size**2) * (1 + 0.01 * len(problem.obstacles))
        )
        self._sweep = 1e-6 * count * (0.9 + 0.003 * neighbours + 0.003 * links / count)
        self._row_move = 1e-6 * (0.1 + 0.003 * count)

    @property
    def evaluations(self) -> int:
        return sum(placer.evaluations for placer in list(self._placers.values()))

    @property
    def needs_rows(self) -> bool:
        return bool(self._rows)

    @property
    def has_regions(self) -> bool:
        return self._count > _SMALL and not self._rows

    def placed(self, arrangement: Arrangement) -> Individual:
        return self._placer().place([arrangement])[0]

    def newcomer(self, work: float, generator: Generator, shortfall: float = 0) -> Individual:
        """A child of no parent, built in whichever way suits the plant's shape.

        A sketch swells as the LP parts its overlaps, so it is given less room if the best so far has a `shortfall`.
        """
        if self._rows and generator.random() < 0.9:
            rows = self._rows[generator.integers(len(self._rows))]
            start = rows.arrangement(math.ceil(0.9 * work / self._row_move), generator, self.halt)
            return self._annealed(start, 0.05 * work, _COLD, generator)
        floor = self._encoding.problem.floor
        if shortfall and max(floor) > _NARROW * min(floor) and generator.random() < 0.5:
            return self._annealed(single_file(self._encoding, generator), work, _MILD, generator)
        start = self._encoding.scattered(generator)
        if self._count <= _SMALL and generator.random() < 0.5:
            return self._annealed(start, work, _HOT, generator)
        inset = generator.uniform(0.3, 1.5) * min(shortfall, 0.06 * min(floor))
        return self._fitted(self._jostled(start, work, self._share, 1.0, generator, inset=inset), work, generator)

    def shaken(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """The parent warmed up and jostled again, which keeps its broad shape and little else."""
        child = self._jostled(parent.arrangement, work, self._share, generator.uniform(0.35, 0.85), generator)
        return self._fitted(child, work, generator)

    def mutant(self, work: float, generator: Generator, parent: Individual) -> Individual:
        # A large plant cannot win back, in the moves that it gets, what a high temperature undoes.
        hottest = _HOT * min(1, math.sqrt(work / self._move / self._count / 1000), (_SMALL / self._count) ** 0.7)
        return self._annealed(parent.arrangement, work, hottest * generator.uniform(0.3, 1), generator)

    def polished(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """A mutant so cold that it undoes almost nothing."""
        return self._annealed(parent.arrangement, work, _COLD * generator.uniform(0.6, 2.5), generator)

    def crossed(self, work: float, generator: Generator, parent: Individual, mate: Individual) -> Individual:
        """Some bodies take the turns and the order among themselves that they have in the mate."""
        child, bodies = parent.arrangement.copy(), self._encoding.problem.bodies
        share = min(0.5, 12 / self._count)
        taken = generator.random(len(bodies)) < share
        if len(self._encoding.groups) > 2:
            taken = (generator.random(len(self._encoding.groups)) < share)[bodies["group"]]
        for own, other in zip(child.order, mate.arrangement.order, strict=True):
            own[taken[own]] = other[taken[other]]
        child.turn[: len(taken)][taken] = mate.arrangement.turn[: len(taken)][taken]
        return self.mutant(work, generator, parent._replace(arrangement=child))

    def reworked(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """One region after another is jostled anew with the rest held still, and kept if that is better.

        In a large plant a change of the whole loses in one place what it gains in another. Regions add up.
        """
        many_cells = self._encoding.problem.cells > 1
        # Each round solves the whole plant once from cold, which a brief one cannot repay in a large plant.
        effort = _WORK_OF_A_REGIONS_MACHINE * max(1 if many_cells else 1.5, self._count / 200)
        while work > 0 and not self.halt[0]:
            size = round(math.exp(generator.uniform(*np.log(_REGION_SIZES))))
            bodies = self._encoding.holding(~self._region(parent.arrangement, size, generator))
            warmth, share = generator.uniform(*_REGION_WARMTH), generator.uniform(*_REGION_SHARES[many_cells])
            child = self._jostled(parent.arrangement, size * effort, share, warmth, generator, bodies)
            work -= size * effort
            parent = min(parent, child, key=lambda each: each.rank)
        return parent

    def merged(self, parent: Individual, one: Individual, other: Individual) -> Individual:
        """Two children's moves together. Where they changed different regions, this has the gains of both."""
        old, first, second = parent.arrangement, one.arrangement, other.arrangement
        turn = np.where(second.turn == old.turn, first.turn, second.turn)
        both = Arrangement(first.order, turn, first.centre + second.centre - old.centre)
        return self.placed(self._encoding.arrangement(self._encoding.layout(both)))

    def _fitted(self, child: Individual, work: float, generator: Generator) -> Individual:
        """A child that overflows is packed, since annealing cannot make room in a large or a very full plant."""
        if 0 < child.shortfall < math.inf and (start := packed(self._encoding, child.arrangement, generator)):
            return min(child, self._annealed(start, _PACKING_SHARE * work, _COLD, generator), key=lambda one: one.rank)
        return child

    def _region(self, arrangement: Arrangement, size: int, generator: Generator) -> np.ndarray:
        """The machines nearest to a random one that is free to move, in whole cells if the cells are small."""
        bodies = self._bodies[: self._count]
        middle = generator.choice(np.flatnonzero(~bodies["pinned"]) if not bodies["pinned"].all() else [0])
        away = np.abs(arrangement.centre.T - arrangement.centre[:, middle]) @ generator.uniform(0.5, 1, 2)
        members = np.bincount(bodies["group"])
        of_cell = (np.bincount(bodies["group"], away) / members)[bodies["group"]]
        away = np.where(members[bodies["group"]] <= size, of_cell, away)
        return away <= np.sort(away)[min(size, self._count) - 1]

    def _jostled(
        self,
        start: Arrangement,
        work: float,
        share: float,
        warmth: float,
        generator: Generator,
        bodies: np.ndarray | None = None,
        inset: float = 0,
    ) -> Individual:
        """`share` of the work goes to jostling, and `warmth` is the share of the full cooling that is run through."""
        bodies = self._bodies if bodies is None else bodies
        free = max(float(np.mean(~bodies["pinned"][: self._count])), 0.02)
        ends = [(last * (first / last) ** warmth, last) for first, last in _JOSTLE_ENDS]
        plan = Jostle(math.ceil(share * work / (free * self._sweep)), ends[0], ends[1], ends[2], ends[3], _CELL_MOVES)
        sketch = self._sketcher.sketch(start, bodies, plan, generator, self.halt, inset)
        return self._annealed(sketch, (1 - share) * work, _MILD if self._count <= _SMALL else _COLD, generator, bodies)

    def _annealed(
        self, start: Arrangement, work: float, heat: float, generator: Generator, bodies: np.ndarray | None = None
    ) -> Individual:
        cooling = Cooling(math.ceil(work / self._move), heat / self._count, heat / _COOLING / self._count, _SURCHARGE)
        return self._placer().anneal(start, self._bodies if bodies is None else bodies, cooling, generator, self.halt)

    def _placer(self) -> Placer:
        thread = threading.get_ident()
        if thread not in self._placers:
            self._placers[thread] = Placer(self._encoding.problem)
        return self._placers[thread]
