"""The search for the best floor within each of several limits on moves. They share what they find."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

import numpy as np

from cmdesigner.solver.kernels.relocating.annealing import Limits
from cmdesigner.solver.relocating import settings
from cmdesigner.solver.relocating.rigger import Plan, Rigger
from cmdesigner.solver.relocating.whole_cells import WholeCells
from cmdesigner.solver.runs.outcome import Effort


@dataclass(frozen=True)
class Terms:
    """How long a search goes on, and with what. Only one that is limited by seconds alone looks at the clock."""

    seconds: float | None = None
    generations: int | None = None
    seed: int = 0
    workers: int = 1
    effort: Effort = "normal"
    stop: threading.Event = field(default_factory=threading.Event)

    @property
    def timed(self) -> bool:
        return self.seconds is not None and self.generations is None

    def deadline(self) -> float:
        """For a run that starts now."""
        return time.monotonic() + (math.inf if self.seconds is None else self.seconds)


class Search:
    def __init__(self, rigger: Rigger, goals: Sequence[Limits], today: Plan) -> None:
        """`goals` are in rising order. `today` is where fresh starts are made from."""
        self.rigger, self.goals, self._today = rigger, goals, today
        self.best = [today] * len(goals)
        self._whole_cells, self.generation = WholeCells(rigger, today), 0
        # The seconds that a full generation takes.
        self._pace = 0.0
        # For each goal, the full children that it has had since it last gained.
        self._in_vain = np.zeros(len(goals))

    def offer(self, plan: Plan) -> None:
        self.best = [
            min(best, plan, key=lambda each: each.rank(goal)) for best, goal in zip(self.best, self.goals, strict=True)
        ]

    def glance(self, terms: Terms, report: Callable[[], object]) -> None:
        """A brief round before the first generation, so that something is soon on screen."""
        started = time.monotonic()
        self._breed(terms, terms.deadline(), settings.FIRST_SHARE, report)
        self._pace = (time.monotonic() - started) / settings.FIRST_SHARE

    def run(self, terms: Terms, report: Callable[[], object]) -> None:
        deadline, last_gain = terms.deadline(), 0
        while not (terms.stop.is_set() or (started := time.monotonic()) >= deadline or self._is_done(terms, last_gain)):
            before, share = self.best, 1.0
            if terms.timed:
                length = min((terms.seconds or 0) / settings.LEAST_GENERATIONS, deadline - started)
                share = min(length / max(self._pace, 1e-3), 1)
            self.generation += 1
            self._breed(terms, deadline, share, report)
            self._pace = (time.monotonic() - started) / share
            self._in_vain[gained := self._gained(before)] = 0
            last_gain = self.generation if any(gained) else last_gain

    def _breed(self, terms: Terms, deadline: float, share: float, report: Callable[[], object]) -> None:
        """Children are taken in a fixed order, whichever thread finishes first."""
        brood, halt = max(settings.BROOD, len(self.goals)), self.rigger.halt
        brood = -(-brood // terms.workers) * terms.workers if terms.timed else brood
        goals, halt[0] = self._goals_to_serve(brood, terms.seed), 0
        with ThreadPoolExecutor(terms.workers) as pool:
            try:
                children = [
                    pool.submit(self._child, self.best, goal, (terms.seed, self.generation, number), share)
                    for number, goal in enumerate(goals)
                ]
                for child in children:
                    while not wait([child], timeout=0.05).done:
                        halt[0] = terms.stop.is_set() or time.monotonic() >= deadline
                        report()
                    self.offer(child.result())
            finally:
                halt[0] = 1
        np.add.at(self._in_vain, goals, share)
        report()

    def _goals_to_serve(self, brood: int, seed: int) -> list[int]:
        """Each that has not settled, and then most often those that leave the widest choice of machines to move.

        The fewest moves come first, as they matter most, and then the longest, so that the workers finish together.
        """
        counts = np.array([goal.most for goal in self.goals])
        unsettled = np.flatnonzero(self._in_vain < settings.SETTLED_AFTER).tolist()
        spare, shares = brood - len(unsettled), np.cumsum(counts * (settings.CHOICE_ENDS_AT * counts[-1] - counts))
        evenly = (np.arange(spare) + np.random.default_rng((seed, self.generation)).random()) / max(spare, 1)
        goals = sorted([*unsettled, *np.searchsorted(shares, evenly * shares[-1]).tolist()])
        few = [goal for goal in goals if counts[goal] <= settings.EVERY_COUNT_UP_TO]
        return few + goals[len(few) :][::-1]

    def _child(self, best: list[Plan], goal: int, seed: tuple[int, ...], share: float) -> Plan:
        """Anneals from today's floor, from a sketch of whole cells, or from the best of its goal or a neighbour's."""
        generator = np.random.default_rng(seed)
        limits, start, heats = self.goals[goal], self._today, settings.FRESH_HEATS
        free = int((~self.rigger.encoding.hall.machines["pinned"]).sum())
        changes = settings.CHANGES_PER_MACHINE * free + settings.CHANGES_PER_MOVE * min(limits.most, free)
        changes = max(math.ceil(share * np.clip(changes, *settings.CHANGES)), settings.FEWEST_CHANGES)
        if self._whole_cells.can_serve(limits) and generator.random() < settings.SKETCHED_SHARE:
            start, heats = self._whole_cells.best_start(limits, changes, generator), settings.SKETCHED_HEATS
        elif generator.random() >= settings.FRESH_SHARE:
            start = best[int(np.clip(goal + generator.choice([-1, 0, 0, 1]), 0, len(best) - 1))]
            heats = settings.FRESH_HEATS if start is self._today else settings.REHEATS
        found = self.rigger.anneal(start, limits, changes, math.exp(generator.uniform(*np.log(heats))), generator)
        quench = math.ceil(settings.QUENCH_SHARE * changes)
        return self.rigger.anneal(found, limits, quench, settings.QUENCH_HEAT, generator)

    def _gained(self, before: list[Plan]) -> list[bool]:
        return [
            new._replace(objective=new.objective * (1 + settings.WORTHWHILE)).rank(goal) < old.rank(goal)
            for old, new, goal in zip(before, self.best, self.goals, strict=True)
        ]

    def _is_done(self, terms: Terms, last_gain: int) -> bool:
        if terms.generations is not None:
            return self.generation >= terms.generations
        patience = settings.PATIENCE[terms.effort]
        return terms.seconds is None and self.generation >= min(last_gain + patience, settings.LONGEST * patience)
