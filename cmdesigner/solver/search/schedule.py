"""How `lpega` spreads its work over the time, the generations or the effort that it is given."""

import math

from cmdesigner.solver.runs.outcome import Effort
from cmdesigner.solver.runs.state import RunState
from cmdesigner.solver.search.children import Breeder
from cmdesigner.solver.search.settings import EFFORTS, Budget


class Schedule:
    """Only a run that is limited by seconds alone looks at the clock. Any other repeats exactly."""

    def __init__(self, run: RunState, machines: int, effort: Effort, workers: int, breeder: Breeder) -> None:
        self._run, self._workers, self._has_regions, self._overhead = (
            run,
            workers,
            breeder.has_regions,
            breeder.overhead,
        )
        self._timed = run.seconds is not None and run.generations is None
        self._budget = EFFORTS[effort] * min(
            Budget.of_a_machine * machines * min(1, machines / Budget.full_size), Budget.most
        )
        self._brood = Budget.brood_with_regions if breeder.has_regions else Budget.brood
        if self._timed:
            self._budget = workers * (run.seconds or 0)
        of_one_cell = Budget.children_of_one_large_cell if breeder.has_regions else Budget.children_of_one_cell
        in_all = Budget.children_of_many_cells if run.encoding.problem.cells > 1 else of_one_cell
        affordable = self._budget / (Budget.least_over_routing * self._overhead) if self._overhead else math.inf
        children = min(max(min(in_all / machines, affordable), Budget.fewest_children), Budget.most_children)
        self._work, self._size = self._budget / children, max(1, machines / Budget.brief_size) ** Budget.brief_growth
        self._spent = 0.0
        self._record, self._spent_at_record = (True, math.inf), 0.0
        self._plan()

    def _plan(self) -> None:
        """Sets, for the coming generation, the progress from 0 to 1, the children, and the nominal seconds of each."""
        run = self._run
        self.progress = min(1, run.generation / run.generations if run.generations else self._spent / self._budget)
        if self._timed:
            self.progress = min(1, run.elapsed / (run.seconds or 1))
        self.polishing = self._has_regions and self.progress >= Budget.polish_from
        self.brood, self.work = Budget.brood if self.polishing else self._brood, self._work
        if self.polishing or not run.generation:
            self.work = min(self.work, self._size * (Budget.polish_work if self.polishing else Budget.first_work))
        if self._timed:
            self.brood = -(-self.brood // self._workers) * self._workers
            left = (1 - self.progress) * self._budget
            self.work = max(min(self.work, Budget.of_time_left * left / self.brood), self.work * Budget.least_share)

    def goes_on(self, best: tuple[bool, float]) -> bool:
        """Whether to breed another generation, given the rank of the best so far."""
        run = self._run
        self._spent += self.brood * (self.work + self._overhead)
        self._plan()
        if best < (self._record[0], self._record[1] * (1 - Budget.worthwhile)):
            self._record, self._spent_at_record = best, self._spent
        if run.over:
            return False
        if run.seconds is not None or run.generations is not None:
            return True
        stalled = self._spent - self._spent_at_record >= self._budget * Budget.patience
        return self._spent < self._budget * (Budget.overtime if best[0] or not stalled else 1)
