"""The ways in which `lpega` makes a child. Each ends in local search with the LP."""

import math
import threading

import numpy as np

from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.kernels.jostling import Jostle
from cmdesigner.solver.kernels.pair_annealing import Cooling
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.lp.placers import AnyPlacer, placer_for
from cmdesigner.solver.search.constructions.fitting.floor import fitted
from cmdesigner.solver.search.constructions.jostling import Sketcher
from cmdesigner.solver.search.constructions.networks import Networks
from cmdesigner.solver.search.constructions.rows import suitable_rows
from cmdesigner.solver.search.settings import (
    SMALL_PLANT,
    Annealing,
    Fitting,
    Jostling,
    Laying,
    Microseconds,
    Newcomers,
    Regions,
)

Generator = np.random.Generator


class Breeder:
    """Safe to use from several threads. Setting `halt[0]` makes every child return as it is."""

    def __init__(self, encoding: Encoding, halt: np.ndarray | None = None) -> None:
        self._encoding = encoding
        self.halt = np.zeros(1, np.uint8) if halt is None else halt
        self._sketcher, self._rows = Sketcher(encoding), suitable_rows(encoding)
        self._networks = Networks(encoding) if encoding.most_laid else None
        self._placers: dict[int, AnyPlacer] = {}
        problem = encoding.problem
        self._count = count = problem.machines
        self._bodies = problem.bodies
        self._share = Jostling.of_one_cell if problem.cells == 1 else Jostling.of_many_cells
        if count <= SMALL_PLANT:
            self._share = Jostling.of_small_plant
        self._move, self._sweep, self._row_move = _seconds_of_moves(encoding)
        # The work that routing adds to a child, however brief.
        self.overhead = 1e-6 * (Microseconds.routing + Microseconds.routing_machine * count) * encoding.plant.has_aisles

    @property
    def evaluations(self) -> int:
        return sum(placer.evaluations for placer in list(self._placers.values()))

    @property
    def needs_rows(self) -> bool:
        return bool(self._rows)

    @property
    def has_regions(self) -> bool:
        return self._count > SMALL_PLANT and not self._rows

    @property
    def lays_aisles(self) -> bool:
        return self._networks is not None

    def placed(self, arrangement: Arrangement) -> Individual:
        return self._placer().place([arrangement])[0]

    def newcomer(self, work: float, generator: Generator, is_urgent: bool = False) -> Individual:
        """A child of no parent. It `is_urgent` while nothing fits."""
        if self._rows and generator.random() < Newcomers.rows:
            rows = self._rows[generator.integers(len(self._rows))]
            start = rows.arrangement(math.ceil(Newcomers.rows_work * work / self._row_move), generator, self.halt)
            return self._annealed(start, Newcomers.after_rows * work, Annealing.cold, generator)
        start = self._encoding.scattered(generator)
        start = start._replace(laid=self._networks.drawn(generator)) if self._networks else start
        # Jostling settles a few machines into the same few shapes, and the best may be none of them.
        if self._count <= SMALL_PLANT and generator.random() < Newcomers.annealed:
            return self._annealed(start, work, Annealing.hot, generator)
        return self._fitted(self._jostled(start, work, self._share, 1.0, generator), work, generator, is_urgent)

    def shaken(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """The parent warmed up and jostled again, which keeps its broad shape and little else."""
        child = self._jostled(
            parent.arrangement, work, self._share, generator.uniform(*Jostling.warmth_of_shaken), generator
        )
        return self._fitted(child, work, generator, parent.shortfall > 0)

    def relaid(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """The parent shaken, after one of its laid aisles has been added, moved or taken away."""
        assert self._networks
        start = parent.arrangement._replace(laid=self._networks.changed(parent.arrangement.laid, generator))
        return self._jostled(start, work, self._share, generator.uniform(*Laying.warmth_of_relaid), generator)

    def mutant(self, work: float, generator: Generator, parent: Individual) -> Individual:
        # A large plant cannot win back, in the moves that it gets, what a high temperature undoes.
        hottest = Annealing.hot * min(
            1,
            math.sqrt(work / self._move / self._count / Annealing.ample_moves),
            (SMALL_PLANT / self._count) ** Annealing.size_power,
        )
        return self._annealed(parent.arrangement, work, hottest * generator.uniform(*Annealing.of_mutant), generator)

    def polished(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """A mutant so cold that it undoes almost nothing."""
        return self._annealed(
            parent.arrangement, work, Annealing.cold * generator.uniform(*Annealing.of_polished), generator
        )

    def reworked(self, work: float, generator: Generator, parent: Individual) -> Individual:
        """One region after another is jostled anew with the rest held still, and kept if that is better.

        In a large plant a change of the whole loses in one place what it gains in another. Regions add up.
        """
        many_cells = self._encoding.problem.cells > 1
        shares = Regions.jostling_in_many_cells if many_cells else Regions.jostling_in_one_cell
        sizes = Regions.machines_in_many_cells if many_cells else Regions.machines_in_one_cell
        effort = Regions.work_of_a_machine * max(1, self._count / Regions.large_plant)
        while work > 0 and not self.halt[0]:
            size = round(math.exp(generator.uniform(*np.log(sizes))))
            bodies = self._encoding.holding(~self._region(parent.arrangement, size, generator))
            warmth, share = generator.uniform(*Regions.warmth), generator.uniform(*shares)
            child = self._jostled(parent.arrangement, size * effort, share, warmth, generator, bodies)
            work -= size * effort + self.overhead
            parent = min(parent, child, key=lambda each: each.rank)
        return parent

    def merged(self, parent: Individual, one: Individual, other: Individual) -> Individual:
        """The crossover: two children's moves together. Where they changed different regions, it has both gains."""
        old, first, second = parent.arrangement, one.arrangement, other.arrangement
        turn = np.where(second.turn == old.turn, first.turn, second.turn)
        both = Arrangement(first.order, turn, first.centre + second.centre - old.centre, first.laid)
        return self.placed(self._encoding.arrangement(self._encoding.layout(both)))

    def _fitted(self, child: Individual, work: float, generator: Generator, is_urgent: bool) -> Individual:
        """Annealing cannot make room in a large or a very full plant."""
        moves = math.ceil(Fitting.of_the_work * work * 1e6 / Microseconds.separation)
        moves = max(moves, is_urgent * Fitting.moves_of_a_machine * self._count)
        if child.shortfall and (start := fitted(self._encoding, child.arrangement, moves, generator, self.halt)):
            found = self._annealed(start, Fitting.annealing * work, Annealing.cold, generator)
            return min(child, found, key=lambda each: each.rank)
        return child

    def _region(self, arrangement: Arrangement, size: int, generator: Generator) -> np.ndarray:
        """The machines nearest to a random one that is free to move, in whole cells if the cells are small."""
        bodies = self._bodies[: self._count]
        middle = generator.choice(np.flatnonzero(~bodies["pinned"]) if not bodies["pinned"].all() else [0])
        away = np.abs(arrangement.centre.T - arrangement.centre[:, middle]) @ generator.uniform(*Regions.stretch, 2)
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
    ) -> Individual:
        """`share` of the work goes to jostling, and `warmth` is the share of the full cooling that is run through."""
        bodies = self._bodies if bodies is None else bodies
        free = max(float(np.mean(~bodies["pinned"][: self._count])), Jostling.least_free)
        fadings = Jostling.machine_heat, Jostling.cell_heat, Jostling.machine_overlap, Jostling.cell_overlap
        ends = [fading.from_warmth(warmth) for fading in fadings]
        plan = Jostle(
            math.ceil(share * work / (free * self._sweep)),
            ends[0],
            ends[1],
            ends[2],
            ends[3],
            Jostling.cell_moves,
            Jostling.stiffening,
        )
        sketch = self._sketcher.sketch(start, bodies, plan, generator, self.halt)
        return self._annealed(
            sketch,
            (1 - share) * work,
            Annealing.mild if self._count <= SMALL_PLANT else Annealing.cold,
            generator,
            bodies,
        )

    def _annealed(
        self, start: Arrangement, work: float, heat: float, generator: Generator, bodies: np.ndarray | None = None
    ) -> Individual:
        cooling = Cooling(
            math.ceil(work / self._move),
            heat / self._count,
            heat / Annealing.cooling / self._count,
            Annealing.surcharge,
        )
        return self._placer().anneal(start, self._bodies if bodies is None else bodies, cooling, generator, self.halt)

    def _placer(self) -> AnyPlacer:
        thread = threading.get_ident()
        if thread not in self._placers:
            self._placers[thread] = placer_for(self._encoding)
        return self._placers[thread]


def _seconds_of_moves(encoding: Encoding) -> tuple[float, float, float]:
    """The nominal cost of one LP move, one sweep of jostling and one move in rows."""
    problem, cost = encoding.problem, Microseconds
    count, links = problem.machines, len(encoding.links.weights)
    cell_size = float(np.square(np.diff(problem.group_start)).sum()) / count
    neighbours = cell_size + problem.cells + problem.machine_blocks
    lp = cost.lp + cost.lp_machine * count + cost.lp_link * links + cost.lp_pair_in_cell * cell_size**2
    sweep = cost.jostling + cost.jostling_neighbour * neighbours + cost.jostling_link * links / count
    if encoding.plant.has_aisles:
        trips = 2 * len(encoding.routed_trips.weights)
        lp = (lp + cost.lp_link * trips) * (1 + cost.lp_fronting)
        sweep += cost.fronting + cost.fronting_trip * trips / count
    return (
        1e-6 * lp * (1 + cost.lp_block * len(problem.blocks)),
        1e-6 * count * sweep,
        1e-6 * (cost.row + cost.row_machine * count),
    )
