"""How `lpega` spreads its work over the time, the generations or the effort that it is given."""

from cmdesigner.solver.run import Effort
from cmdesigner.solver.watch import Watch

_EFFORTS: dict[Effort, float] = {"quick": 0.2, "normal": 1, "thorough": 5}
# The first generation is cut to this much work for each child, so that a layout is soon on screen.
_FIRST_WORK = 0.15
# A gain smaller than this share does not keep a run going.
_WORTHWHILE = 3e-4


class Pace:
    """Only a run that is limited by seconds alone looks at the clock. Any other repeats exactly."""

    def __init__(self, watch: Watch, machines: int, effort: Effort, workers: int) -> None:
        self._watch, self._workers, self._machines = watch, workers, machines
        self._timed = watch.seconds is not None and watch.generations is None
        self.brood = 8 if machines <= 40 else 4
        budget = _EFFORTS[effort] * min(0.4 * machines * min(1, machines / 12), 50)
        if self._timed:
            self.brood = -(-self.brood // workers) * workers
            budget = workers * (watch.seconds or 0)
        # Small plants gain most from many children, and large ones from long annealing.
        self._planned = max(6, round(min(4000 / machines, 240) / self.brood))
        self._work = budget / (self._planned * self.brood)
        self._record, self._record_generation = (True, float("inf")), 0

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        watch = self._watch
        if self._timed:
            return min(1, watch.elapsed / (watch.seconds or 1))
        return min(1, watch.generation / (watch.generations or self._planned))

    @property
    def work(self) -> float:
        """Nominal seconds for each child of the coming generation."""
        watch = self._watch
        if watch.generation == 0:
            return min(self._work, _FIRST_WORK * max(1, self._machines / 300) ** 1.5)
        if self._timed:
            left = (watch.seconds or 0) - watch.elapsed
            return max(min(self._work, 0.8 * left * self._workers / self.brood), self._work / 20)
        return self._work

    def goes_on(self, best: tuple[bool, float]) -> bool:
        """Whether to breed another generation, given the rank of the best so far."""
        watch = self._watch
        if best < (self._record[0], self._record[1] * (1 - _WORTHWHILE)):
            self._record, self._record_generation = best, watch.generation
        if watch.over:
            return False
        if watch.seconds is not None or watch.generations is not None:
            return True
        stalled = watch.generation - self._record_generation >= max(2, self._planned // 4)
        # While nothing fits, it tries twice as long.
        return watch.generation < self._planned * (2 if best[0] or not stalled else 1)
