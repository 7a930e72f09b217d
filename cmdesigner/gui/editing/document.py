"""The open plant: the one thing that every panel reads and edits."""

import contextlib
from collections.abc import Iterator

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from cmdesigner.gui.editing.selection import Selection
from cmdesigner.model.editing.losses import losses_text
from cmdesigner.model.editing.today import todays_floor, with_today
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import GraphPairs
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.graph_pairs import of_layout
from cmdesigner.model.rules.verdict import Report, check


class Document(QObject):
    """`plant` is what gets saved.

    `arranged` is what the hand rearranges: the same or, while `on_today`, today's floor as a plant of its own.
    `shown` is `arranged`, unless a run, a drag or a miss is being previewed.
    """

    # Also when the floor turns from the proposal to today's, or back.
    plant_changed = Signal()
    # Follows every change of the plant, and every preview.
    shown_changed = Signal()
    selection_changed = Signal()
    # Another plant was opened, so views start afresh.
    opened = Signal()
    # A line of plain text for the user, and whether it reports a problem.
    announced = Signal(str, bool)

    def __init__(self, plant: Plant, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.plant = self.arranged = self.shown = plant
        self.on_today = False
        self.selection = Selection()
        # Why the previewed layout is no solution, while a nearest miss is shown.
        self.miss: str | None = None
        self._report: Report | None = None
        self._pairs: GraphPairs | None = None

    @property
    def graph_pairs(self) -> GraphPairs:
        """Of what is shown."""
        if self._pairs is None:
            self._pairs = of_layout(self.shown, layout_of(self.shown))
        return self._pairs

    @property
    def report(self) -> Report:
        """Cost and broken rules of what is shown."""
        if self._report is None:
            self._report = check(self.shown)
        return self._report

    def open(self, plant: Plant) -> None:
        self.undo_stack.clear()
        self.select(Selection())
        self.on_today = False
        self._become(plant)
        self.opened.emit()

    def edit(self, label: str, plant: Plant) -> None:
        """Make `plant` the plant, as one step of undo. This ends any preview."""
        if plant == self.plant:
            self.end_preview()
        else:
            self.undo_stack.push(_Edit(self, label, plant))

    def edit_telling_losses(self, label: str, plant: Plant) -> None:
        """For an edit that may remove machines, docks or cells, and so the entries that name them."""
        lost = losses_text(self.plant, plant)
        self.edit(label, plant)
        if lost:
            self.announce(f"{lost} Undo brings them back.", problem=True)

    def rearrange(self, label: str, arranged: Plant) -> None:
        """Like `edit`, for a change to `arranged`."""
        if self.on_today:
            self.edit(f"{label} on today's floor", with_today(self.plant, arranged))
        else:
            self.edit_telling_losses(label, arranged)

    def show_today(self, today: bool) -> None:
        if today != self.on_today:
            self.on_today = today
            self.select(Selection(machines=self.selection.machines, parts=self.selection.parts))
            self._become(self.plant)

    def preview(self, plant: Plant) -> None:
        """Show what the plant would be, without making it so."""
        self._show(plant)

    def show_miss(self, plant: Plant, why: str) -> None:
        self._show(plant, why)
        self.announce("")

    def end_preview(self) -> None:
        if self.shown is not self.arranged:
            self._show(self.arranged)

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def announce(self, text: str, *, problem: bool = False) -> None:
        self.announced.emit(text, problem)

    @contextlib.contextmanager
    def refusals_announced(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.end_preview()
            self.announce(str(error), problem=True)

    def _become(self, plant: Plant) -> None:
        self.plant = plant
        self.arranged = self.shown = todays_floor(plant) if self.on_today else plant
        self.miss = self._report = self._pairs = None
        selection, self.selection = self.selection, self.selection.within(self.arranged)
        self.plant_changed.emit()
        self.shown_changed.emit()
        if selection != self.selection:
            self.selection_changed.emit()

    def _show(self, plant: Plant, miss: str | None = None) -> None:
        self.shown, self.miss, self._report, self._pairs = plant, miss, None, None
        self.shown_changed.emit()


class _Edit(QUndoCommand):
    """Plants are immutable, so a step of undo is two references."""

    def __init__(self, document: Document, label: str, after: Plant) -> None:
        super().__init__(label.replace("&", "&&"))
        self._document, self._before, self._after = document, document.plant, after

    def redo(self) -> None:
        self._document._become(self._after)

    def undo(self) -> None:
        self._document._become(self._before)
