"""Runs the search in the background, shows it live, and makes its result one step of undo."""

import gc
import importlib
import math
import secrets
import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.tweaks import change_in_cost
from cmdesigner.gui.widgets.background import Job
from cmdesigner.model.editing.alternatives import with_alternative
from cmdesigner.model.editing.groupings import cells_of, grouped_as_before
from cmdesigner.model.figures.savings import nothing_pays_text
from cmdesigner.model.no_fit.reasons import refuse_contradictions
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import check
from cmdesigner.solver.runs.outcome import Effort, Method, PaperSettings, Progress, Result
from cmdesigner.solver.startup import compiling

# The search counts in whole numbers, so its cost is this near to the true one.
_SAME_COST = 1e-4
_NOTHING_BETTER = "No cheaper layout was found. To start from nothing, choose Layout, Optimise afresh."


@dataclass
class RunSettings:
    method: Method = "lpega"
    effort: Effort = "normal"
    seconds: float | None = None
    # Without one, each run takes a new seed, so that pressing Optimise again can find more.
    seed: int | None = None
    workers: int | None = None
    paper_settings: PaperSettings = field(default_factory=PaperSettings)


class Standing(NamedTuple):
    """How far a run has got, in the handling cost that the headline shows."""

    seconds: float
    cost: float | None
    # No layout has a lower handling cost.
    bound: float | None


def _load(stop: threading.Event, parts: compiling.Parts) -> None:
    """Also what the cost curve needs, which would otherwise stall the window as a run begins."""
    if compiling.is_prepared(parts):
        return
    # The libraries' objects live for good, and each full collection would take 100 ms to go through them.
    gc.disable()
    try:
        compiling.prepare(stop, parts)
        for module in ("pyqtgraph", "cmdesigner.solver.solving"):
            importlib.import_module(module)
        gc.freeze()
    finally:
        gc.enable()


def _load_all(stop: threading.Event) -> None:
    """First the parts that every search needs."""
    _load(stop, compiling.PLAIN_PARTS)
    compiling.prepare(stop)


class Optimiser(QObject):
    warmed_up = Signal()
    started = Signal()
    # With a `Standing`.
    progressed = Signal(object)
    ended = Signal()
    # The plant has changed since the last run, whose figures no longer hold.
    outdated = Signal()
    # What the solver is doing, as a line of text.
    status = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._plant = document, document.plant
        self._job: Job | None = None
        self._previewed: Layout | None = None
        self._cost: float | None = None
        self._has_figures = False
        self.settings = RunSettings()
        document.plant_changed.connect(self._follow_an_edit)
        document.opened.connect(self._abandon)

    @property
    def running(self) -> bool:
        return self._job is not None

    def warm_up(self) -> None:
        """Load the solver before it is needed."""
        job = Job(lambda _, stop: _load_all(stop))
        if compiling.needs_compiling():
            self.status.emit(compiling.COMPILING)
            job.succeeded.connect(self._compiled)
        job.succeeded.connect(self.warmed_up)
        job.start()

    def start(self, fresh: bool = False, only_cells: Collection[str] | None = None) -> None:
        if self.running:
            return
        self._document.show_today(False)
        plant = self._plant = self._document.plant
        if not plant.machines:
            self._document.announce("There is nothing to lay out yet. Add machines in the table.", problem=True)
            return
        parts = compiling.parts_for(plant)
        options: dict[str, Any] = vars(self.settings) | {
            "seed": secrets.randbits(31) if self.settings.seed is None else self.settings.seed
        }

        def work(report: Callable[[Any], None], stop: threading.Event) -> Result:
            if compiling.needs_compiling(parts):
                refuse_contradictions(plant)
            _load(stop, parts)
            from cmdesigner.solver.solving import solve_or_advise

            return solve_or_advise(plant, fresh=fresh, only_cells=only_cells, on_progress=report, stop=stop, **options)

        self._document.end_preview()
        self._document.announce("")
        self._job = job = Job(work)
        job.progressed.connect(self._show)
        job.succeeded.connect(self._take)
        job.failed.connect(self._explain)
        job.finished.connect(self._end)
        self.status.emit(compiling.COMPILING if compiling.needs_compiling(parts) else "Starting…")
        job.start()
        self.started.emit()

    def stop(self) -> None:
        if self._job:
            self._job.stop()

    def wind_up(self) -> None:
        """End the run now. Its layout becomes the plant's only if it is the better one."""
        if self._job:
            self._job.succeeded.disconnect(self._take)
            self._job.succeeded.connect(self._take_if_better)
            self._job.stop_and_wait()

    def _follow_an_edit(self) -> None:
        if self.running:
            self.stop()
        elif self._has_figures:
            self._has_figures = False
            self.status.emit("")
            self.outdated.emit()

    def _compiled(self) -> None:
        if not self.running:
            self.status.emit("The solver is ready.")

    def _abandon(self) -> None:
        if self._job:
            self._job.abandon()
            self._end()
        self.status.emit("")

    def _show(self, progress: Progress) -> None:
        if progress.layout and progress.layout is not self._previewed and self._document.plant is self._plant:
            self._previewed = progress.layout
            self._document.preview(self._plant.with_layout(progress.layout))
            self._cost = self._document.report.cost
        # The search may count closeness and moves too, and its bound is then not one of the handling cost.
        counts_more = not math.isclose(self._cost or 0, progress.objective or 0, rel_tol=_SAME_COST)
        if counts_more and progress.bound is not None:
            self.status.emit(f"{progress.text(self._plant.units)}, closeness included")
        else:
            self.status.emit(replace(progress, objective=self._cost).text(self._plant.units))
        self.progressed.emit(Standing(progress.seconds, self._cost, None if counts_more else progress.bound))

    def _take(self, result: Result) -> None:
        document = self._document
        self.status.emit(result.text)
        self.progressed.emit(Standing(result.seconds, result.cost, None))
        if document.plant is self._plant:
            document.edit("Optimise", result.plant)
            kept = _NOTHING_BETTER if layout_of(self._plant).machines == layout_of(result.plant).machines else ""
            document.announce(
                nothing_pays_text(result.plant) or kept or f"Optimised. {change_in_cost(self._plant, result.plant)}"
            )
        elif result.plant.layout and result.plant.layout.machines.keys() <= document.plant.machine_by_name.keys():
            layout = grouped_as_before(result.plant.layout, cells_of(result.plant), cells_of(document.plant))
            document.edit("Keep the run's layout", with_alternative(document.plant, "Interrupted run", layout))
            document.announce(
                "Your edit stopped the run. Its best layout is under Analysis, Alternatives.", problem=True
            )
        else:
            document.announce("Your edit stopped the run.", problem=True)

    def _take_if_better(self, result: Result) -> None:
        plant, layout = self._plant, layout_of(self._plant)
        to_beat = math.inf if check(plant).violations else objective(plant, layout)
        if objective(plant, layout_of(result.plant)) < to_beat * (1 - 1e-9):
            self._take(result)
        else:
            self.status.emit(result.text)

    def _explain(self, error: Exception) -> None:
        self.status.emit("")
        if isinstance(error, GeometryError) and error.nearest_miss and self._document.plant is self._plant:
            self._document.show_miss(self._plant.with_layout(error.nearest_miss), str(error))
        else:
            self._document.announce(str(error), problem=True)

    def _end(self) -> None:
        self._job = self._previewed = self._cost = None
        self._has_figures = True
        if not self._document.miss:
            self._document.end_preview()
        self.ended.emit()
