"""One run on a hall that stands, from the plant to layouts that the rules have passed."""

import contextlib
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from cmdesigner.model.no_fit.impossible_moves import why_not_within_limits
from cmdesigner.model.records.items import Moving
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.moves import moved
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.relocating import settings
from cmdesigner.solver.relocating.encoding import Barred, HallEncoding
from cmdesigner.solver.relocating.rigger import Plan, Rigger
from cmdesigner.solver.relocating.search import Search, Terms
from cmdesigner.solver.relocating.shortcuts import aisles_for_today
from cmdesigner.solver.runs.outcome import Progress, Result

# `solving.solve`, which lays out a whole new floor for a plant without `moving`.
Solve = Callable[..., Result]
# Objectives this near are equal, and the layout with fewer moves is taken.
_SAME = 1e-10


class Study:
    """The plant has a baseline, `moving` and machines. Each of `counts` in turn takes the place of `moving.most`."""

    def __init__(self, plant: Plant, counts: Sequence[int | None], terms: Terms, barred: Barred = ()) -> None:
        assert plant.baseline and plant.moving
        self._started = time.monotonic()
        self.plant, self._moving, self._counts, self._terms = plant, plant.moving, counts, terms
        laid = aisles_for_today(plant, lambda: terms.stop.is_set() or self._seconds(settings.LAYING_SHARE) == 0)
        self.rigger = Rigger(HallEncoding(plant, laid, barred))
        goals = [self.rigger.limits(most, plant.moving.budget) for most in counts]
        self._search = Search(self.rigger, goals, self.rigger.adopt(plant.baseline))
        self._given: list[Layout] = []
        self._tried_anew = 0
        self._shown: tuple[Plan, Layout] | None = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def generations(self) -> int:
        return self._search.generation

    def offer(self, layout: Layout) -> None:
        """A layout to start from, and to beat."""
        self._given.append(layout)
        if layout.aisles == self.rigger.encoding.laid:
            self._search.offer(self.rigger.adopt(layout))

    def run(self, solve: Solve | None, on_progress: Callable[[Progress], object] | None = None) -> None:
        """With `solve`, a whole new floor is tried too, if the limits allow nearly every machine to move."""

        def report(anew: Progress | None = None) -> None:
            self._tried_anew = anew.evaluations if anew else self._tried_anew
            if on_progress:
                on_progress(self._progress())

        terms = self._terms
        self._search.glance(replace(terms, seconds=self._seconds(1)), report)
        if solve and (share := self._new_floor_share()) and self._seconds(share) != 0 and not terms.stop.is_set():
            anew = self.plant.replace(moving=None, layout=self._given[0] if self._given else self._layouts_found()[-1])
            effort = terms.effort if share == settings.NEW_FLOOR_SHARE_ALONE else settings.LESSER_EFFORT[terms.effort]
            its_part = replace(terms, seconds=self._seconds(share), effort=effort)
            with contextlib.suppress(GeometryError):
                found = solve(anew, on_progress=report, **vars(its_part)).plant
                assert found.layout
                self.offer(found.layout)
        self._search.run(replace(terms, seconds=self._seconds(1)), report)

    def _layouts_found(self) -> list[Layout]:
        """For each count, the best that the search has, whether or not it keeps the rules."""
        return [self.rigger.encoding.layout(plan.spots) for plan in self._search.best]

    def layouts(self) -> list[Layout | None]:
        """For each count, the best valid layout. Whatever the search believes, only the rule check makes it so."""
        free = self.plant.replace(moving=self._moving.replace(most=None))
        valid = [layout for layout in [*self._layouts_found(), *self._given] if not violations(free, layout)]
        scored = [(len(moved(free, layout)), objective(free, layout), layout) for layout in valid]
        scored.sort(key=lambda each: each[0])
        best: list[Layout | None] = []
        for most in self._counts:
            allowed = [(value, layout) for moves, value, layout in scored if most is None or moves <= most]
            least = min((value for value, _ in allowed), default=0.0)
            best.append(next((layout for value, layout in allowed if value <= least * (1 + _SAME)), None))
        return best

    def failure(self) -> GeometryError:
        """Why there is no valid layout, even for the last count."""
        miss = self._layouts_found()[-1]
        plant = self.plant.replace(moving=self._moving.replace(most=self._counts[-1]))
        return GeometryError(why_not_within_limits(plant, miss), miss)

    def _seconds(self, share: float) -> float | None:
        """What is left of that share of the run's time."""
        return self._terms.seconds and max(share * self._terms.seconds - self.elapsed, 0)

    def _new_floor_share(self) -> float:
        machines, goal = self.rigger.encoding.hall.machines, self._search.goals[-1]
        free = machines[~machines["pinned"] & ~machines["is_new"]]
        nearly_all = settings.NEW_FLOOR_FROM
        if goal.most < nearly_all * len(free) or goal.budget < nearly_all * free["move_cost"].sum():
            return 0
        tolls = nearly_all * free["toll"].sum() / (self._search.best[-1].objective or 1)
        if tolls > settings.HOPELESS_TOLLS and not self._search.best[-1].faults:
            return 0
        alone = len(self._counts) == 1 and goal.most >= len(free) and self._moving == Moving(cost=self._moving.cost)
        return settings.NEW_FLOOR_SHARE_ALONE if alone else settings.NEW_FLOOR_SHARE

    def _progress(self) -> Progress:
        plan, layout = self._search.best[-1], None
        if plan.keeps(self._search.goals[-1]):
            if not self._shown or self._shown[0] is not plan:
                self._shown = plan, self.rigger.encoding.layout(plan.spots)
            layout = self._shown[1]
        tried = self.rigger.changes + self._tried_anew
        return Progress(self.generations, self.elapsed, tried, layout, plan.objective if layout else None)
