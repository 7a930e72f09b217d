"""Suggest cells: the proposal beside today's, before anything is changed."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from cmdesigner.gui.cells.limits import LimitsForm
from cmdesigner.gui.cells.matrix import MatrixView
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser
from cmdesigner.gui.tables.results import ResultView
from cmdesigner.gui.widgets.background import Job
from cmdesigner.gui.widgets.controls import Tabs, Text, button
from cmdesigner.gui.widgets.form_dialog import closing_dialog, resize_within_screen
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.model.figures.grouping import Grouping, comparison
from cmdesigner.model.figures.result_tables import Column, Table
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Units
from cmdesigner.solver.startup import compiling

# By its title: each grouping, its measures beside today's, and its cost if it has been laid out.
_Proposals = dict[str, tuple[Grouping, list[list[str]], float | None]]
_KEY = (
    "Machines run down and parts across. A coloured mark is an operation in the part's own cell; a plain one leaves it."
)


class CellsDialog(QDialog):
    def __init__(self, document: Document, optimiser: Optimiser, entries: dict[str, Any], parent: QWidget) -> None:
        """It begins with the limits in `entries`, if there are any, and leaves its own there."""
        super().__init__(parent)
        closing_dialog(self, "Suggest cells")
        self._document, self._optimiser = document, optimiser
        self._job: Job | None = None
        self._proposals: _Proposals = {}
        self.proposal: Grouping | None = None
        # The entries of the form that the proposal answers.
        self._answered: dict[str, Any] = {}
        self.form, self.matrix, self.note = LimitsForm(document.plant), MatrixView(), Text("", "broken")
        self.measures, self.cells, self.leaving, self.bottlenecks, self.ranking = (ResultView() for _ in range(5))
        self.ranking.chosen.connect(lambda entries: self._show(entries[0]))
        self.suggest = button("Suggest", lambda: self._start(ranked=False))
        self.rank = button(
            "Rank several",
            lambda: self._start(ranked=True),
            "Lay out several groupings, and rank them by handling cost",
        )
        self.stop, self.bar = button("Stop", self._stop), QProgressBar(textVisible=False)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply = self.buttons.addButton("Apply and optimise", QDialogButtonBox.ButtonRole.AcceptRole)
        self.apply_only = self.buttons.addButton("Apply", QDialogButtonBox.ButtonRole.ActionRole)
        self.apply.clicked.connect(lambda: self._apply(optimise=True))
        self.apply_only.clicked.connect(lambda: self._apply(optimise=False))
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self._abandon)
        self.finished.connect(lambda: entries.update(self.form.entries()))
        if entries:
            self.form.restore(entries)
        self.form.changed.connect(self._outdate)
        self._lay_out()
        self._start(ranked=False)

    def _lay_out(self) -> None:
        tabs = Tabs()
        for title, page in (
            ("Matrix", holding(column((self.matrix, 1), Text(_KEY, "faint")))),
            ("Cells", self.cells),
            ("Parts that leave", self.leaving),
            ("Bottlenecks", self.bottlenecks),
        ):
            tabs.addTab(page, title)
        for view in (self.measures, self.ranking):
            view.setFixedHeight(6 * view.verticalHeader().defaultSectionSize() + 8)
        self.ranking.hide()
        left = column((self.form, 1), row(self.suggest, self.rank))
        right = column(row(self.measures, self.ranking), (tabs, 1))
        self.setLayout(
            column((row(left, (right, 1)), 1), self.note, row((self.bar, 1), self.stop, None, self.buttons), margin=12)
        )
        resize_within_screen(self, 1020, 640)

    def _start(self, ranked: bool, then: Callable[[], None] = lambda: None) -> None:
        plant, measure, entries = self._document.plant, self.form.measure, self.form.entries()
        try:
            limits = self.form.limits()
        except InputError as error:
            self.note.say(str(error), "broken")
            self._set_busy(False)
            return

        def work(report: Callable[[Any], None], stop: threading.Event) -> _Proposals:
            compiling.prepare(stop, compiling.PLAIN_PARTS)
            from cmdesigner.solver.cells.forming import Candidate, form_cells, ranked_groupings

            if ranked:
                found = ranked_groupings(plant, limits, 0, report, stop)
            else:
                found = [Candidate("", form_cells(plant, measure, limits, 0, report, stop), None)]
            today = Grouping(plant)
            return {each.title: (new := Grouping(each.plant), comparison(today, new), each.cost) for each in found}

        def take(proposals: _Proposals) -> None:
            self._answered = entries
            self._take(proposals)
            if self._job and not self._job.stopped:
                then()

        self._job = Job(work)
        self._job.progressed.connect(self._advance)
        self._job.succeeded.connect(take)
        self._job.failed.connect(self._explain)
        self._job.finished.connect(self._rest)
        self._job.start()
        waits = compiling.needs_compiling(compiling.PLAIN_PARTS)
        self.note.say("Compiling the solver, once after installing…" if waits else "Looking for cells…", "faint")
        self.bar.setMaximum(0)
        self._set_busy(True)

    def _outdate(self) -> None:
        """Enter must now suggest again, and not apply what was found under other limits."""
        self.suggest.setDefault(True)
        self.note.say("Press Suggest to see the cells for these limits. Apply uses them too.", "faint")

    def _stop(self) -> None:
        if self._job:
            self._job.stop()

    def _abandon(self) -> None:
        if self._job:
            self._job.abandon()

    def _advance(self, share: float) -> None:
        self.bar.setMaximum(100)
        self.bar.setValue(round(100 * share))

    def _explain(self, error: Exception) -> None:
        self.note.say(str(error), "broken")

    def _rest(self) -> None:
        self._set_busy(False)

    def _set_busy(self, busy: bool) -> None:
        for widget in (self.bar, self.stop):
            widget.setVisible(busy)
        for each in (self.suggest, self.rank):
            each.setEnabled(not busy)
        for each in (self.apply, self.apply_only):
            each.setEnabled(not busy and self.proposal is not None)
        self.apply.setDefault(self.apply.isEnabled())

    def _take(self, proposals: _Proposals) -> None:
        self._proposals = proposals
        self.note.say("")
        rows = [
            (title, len(each.plant.cells), "no fit" if cost is None else cost)
            for title, (each, _, cost) in proposals.items()
        ]
        columns = [Column("Grouping"), Column("Cells", "number"), Column("Handling cost", "cost")]
        self.ranking.fill(Table(columns, rows), self._document.plant.units)
        self.ranking.setVisible("" not in proposals)
        self.ranking.selectRow(0)
        self._show(next(iter(proposals)))

    def _show(self, title: str) -> None:
        grouping, measures, _ = self._proposals[title]
        self.proposal, cell_of = grouping, grouping.cell_of
        self.matrix.fill(grouping)
        cells = [(cell, len(names), ", ".join(names)) for cell, names in grouping.plant.cells.items()]
        leaving = [(part, grouping.family_of[part], ", ".join(machines)) for part, machines in grouping.leaving.items()]
        bottlenecks = [(name, cell_of[name], count) for name, count in grouping.bottlenecks]
        for view, table in (
            (self.measures, Table([Column(""), Column("Today", "number"), Column("Proposed", "number")], measures)),
            (self.cells, Table([Column("Cell"), Column("Size", "number"), Column("Machines")], cells)),
            (self.leaving, Table([Column("Part"), Column("Family of"), Column("Leaves it for")], leaving)),
            (
                self.bottlenecks,
                Table([Column("Machine"), Column("Cell"), Column("Parts of other cells", "number")], bottlenecks),
            ),
        ):
            view.fill(table, Units())

    def _apply(self, optimise: bool) -> None:
        if self.form.entries() != self._answered:
            self._start(ranked=False, then=lambda: self._apply(optimise))
            return
        assert self.proposal
        self._document.edit_telling_losses("Apply the suggested cells", self.proposal.plant)
        self.accept()
        if optimise:
            self._optimiser.start()
