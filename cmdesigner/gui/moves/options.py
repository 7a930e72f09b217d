"""A page that searches for several layouts, lists them, and makes the one that is clicked the plant's."""

import secrets
import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.gui.widgets.controls import Text
from cmdesigner.model.figures.savings import moves_text
from cmdesigner.model.records.items import Moving
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.moves import moved, moving_cost
from cmdesigner.solver.runs.outcome import Progress
from cmdesigner.solver.startup import compiling

# Changing these leaves the layouts that were found as good as they were.
_HARMLESS = frozenset(
    ["name", "layout", "alternatives", "moving", "vehicle", "units", "cell_colours", "underlay", "picture"]
)


class OptionsPage(QWidget):
    # One of its layouts has been put on the floor.
    shown = Signal()

    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self._document, self._optimiser, self._asked = document, optimiser, document.plant
        self.layouts: list[Layout] = []
        self.table, self.note = ResultView(), Text("", "faint")
        self.table.setSortingEnabled(False)
        self.table.selectionModel().currentRowChanged.connect(
            lambda at: self.choose(at.row()) if at.isValid() else None
        )
        self._marking = False
        document.plant_changed.connect(self._follow)

    def refill(self) -> None:
        """Show `layouts`, of which there may be none."""
        raise NotImplementedError

    def choose(self, index: int) -> None:
        """Limits that the layout would break are raised to it."""
        plant, layout = self._document.plant, self.layouts[index]
        if self._marking or self._optimiser.running:
            return
        self._document.show_today(False)
        before = limits = plant.moving or Moving()
        if limits.most is not None:
            limits = limits.replace(most=max(limits.most, len(moved(plant, layout))))
        if limits.budget is not None:
            limits = limits.replace(budget=max(limits.budget, moving_cost(plant, layout)))
        self._document.edit("Choose moves", chosen := plant.replace(layout=layout, moving=limits))
        self._document.announce(f"{moves_text(chosen)}.{' The limits are raised to allow it.' * (limits != before)}")
        self.shown.emit()

    @property
    def current(self) -> int | None:
        """Which of the layouts is the plant's."""
        places = layout_of(self._document.plant).machines
        return next((index for index, layout in enumerate(self.layouts) if layout.machines == places), None)

    def search(self, title: str, ask: Callable[[Plant, Any, Callable[[Progress], None]], list[Layout]]) -> None:
        """`ask` is given the plant, the terms of the run and where to report, on another thread."""
        if self._optimiser.running:
            self._document.announce("Wait for Optimise to end, or press Stop.", problem=True)
            return
        plant, settings = self._document.plant, self._optimiser.settings
        seed = secrets.randbits(31) if settings.seed is None else settings.seed

        def work(report: Callable[[Any], None], stop: threading.Event) -> list[Layout]:
            parts = compiling.parts_for(plant.replace(moving=plant.moving or Moving()))
            if compiling.needs_compiling(parts):
                report(compiling.COMPILING)
            compiling.prepare(stop, parts)
            from cmdesigner.solver.relocation_studies import terms

            def follow(now: Progress) -> None:
                text = f"{title}: {now.evaluations:,} layouts in {now.seconds:.0f} s. Stop keeps the best so far."
                report((now.seconds / settings.seconds, text) if settings.seconds else text)

            run = terms(settings.workers, seconds=settings.seconds, seed=seed, effort=settings.effort, stop=stop)
            return ask(plant, run, follow)

        def take(layouts: list[Layout]) -> None:
            self._asked, self.layouts = plant, layouts
            self._follow()

        run_with_progress(self.window(), title, work, take, lambda error: self.note.say(str(error), "broken"))

    def _follow(self) -> None:
        plant = self._document.plant
        if self.layouts and any(
            getattr(plant, key) != getattr(self._asked, key) for key in plant.fields().keys() - _HARMLESS
        ):
            self.layouts = []
        self._marking, scrolled = True, self.table.verticalScrollBar().value()
        self.refill()
        self.table.verticalScrollBar().setValue(scrolled)
        if (row := self.current) is not None:
            self.table.selectRow(row)
        self._marking = False
