"""How `lpega` spreads its work over the time, the generations or the effort that it is given."""

from cmdesigner.solver.runs.outcome import Effort
from cmdesigner.solver.runs.state import RunState

_EFFORTS: dict[Effort, float] = {"quick": 0.2, "normal": 1, "thorough": 5}
# The first generation is cut to this much work for each child, so that a layout is soon on screen.
_FIRST_WORK = 0.15
# From this progress on, a large plant's children are brief, so that siblings' gains can be merged often.
_POLISHING_FROM, _POLISHING_WORK = 0.45, 0.2
# A gain smaller than this share does not keep a run going.
_WORTHWHILE = 3e-4


class Pace:
    """Only a run that is limited by seconds alone looks at the clock. Any other repeats exactly."""

    def __init__(self, run: RunState, machines: int, effort: Effort, workers: int, has_regions: bool) -> None:
        self._run, self._workers, self._has_regions = run, workers, has_regions
        self._timed = run.seconds is not None and run.generations is None
        self._budget = _EFFORTS[effort] * min(0.4 * machines * min(1, machines / 12), 50)
        self._brood = 4 if has_regions else 8
        if self._timed:
            self._budget = workers * (run.seconds or 0)
        # Many cells have many arrangements worth a try, and one large cell gains more from long annealing.
        children = min(max((12_000 if run.encoding.problem.cells > 1 else 4000) / machines, 24), 240)
        self._work, self._size = self._budget / children, max(1, machines / 300) ** 1.5
        self._spent = 0.0
        self._record, self._spent_at_record = (True, float("inf")), 0.0
        self._plan()

    def _plan(self) -> None:
        """Sets, for the coming generation, the progress from 0 to 1, the children, and the nominal seconds of each."""
        run = self._run
        self.progress = min(1, run.generation / run.generations if run.generations else self._spent / self._budget)
        if self._timed:
            self.progress = min(1, run.elapsed / (run.seconds or 1))
        self.polishing = self._has_regions and self.progress >= _POLISHING_FROM
        self.brood, self.work = 8 if self.polishing else self._brood, self._work
        if self.polishing or not run.generation:
            self.work = min(self.work, self._size * (_POLISHING_WORK if self.polishing else _FIRST_WORK))
        if self._timed:
            self.brood = -(-self.brood // self._workers) * self._workers
            left = (1 - self.progress) * self._budget
            self.work = max(min(self.work, 0.6 * left / self.brood), self.work / 20)

    def goes_on(self, best: tuple[bool, float]) -> bool:
        """Whether to breed another generation, given the rank of the best so far."""
        run = self._run
        self._spent += self.brood * self.work
        self._plan()
        if best < (self._record[0], self._record[1] * (1 - _WORTHWHILE)):
            self._record, self._spent_at_record = best, self._spent
        if run.over:
            return False
        if run.seconds is not None or run.generations is not None:
            return True
        stalled = self._spent - self._spent_at_record >= self._budget / 4
        # While nothing fits, or while it still gains, it goes on for up to twice as long.
        return self._spent < self._budget * (2 if best[0] or not stalled else 1)
