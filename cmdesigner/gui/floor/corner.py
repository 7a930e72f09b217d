"""The controls in the floor's lower right corner: the next step with aisles, and which floor is on view."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QLayout, QWidget

from cmdesigner.gui.editing.aisle_edits import AisleEdits
from cmdesigner.gui.floor.aisle_gestures import DRAWING_AISLES
from cmdesigner.gui.floor.view import FloorView
from cmdesigner.gui.widgets.controls import Switch, button
from cmdesigner.gui.widgets.rows import row
from cmdesigner.model.records.plant import layout_of


class Corner(QWidget):
    def __init__(self, floor: FloorView, aisles: AisleEdits, order_aisles: Callable[[], object]) -> None:
        super().__init__(floor)
        self._floor, document = floor, floor.document
        self.draw = button("Draw aisles", lambda: floor.use_tool(DRAWING_AISLES), DRAWING_AISLES.hint)
        self.order = button("Let Optimise lay aisles", order_aisles, "It lays them as it places the cells")
        self.keep = button("Keep these aisles", aisles.keep_laid, "Make the aisles that were laid the plant's own")
        self.which = Switch(("Proposal", "Today"))
        self.which.setToolTip("Show and edit the proposal, or the floor as it stands today (T)")
        self.which.currentChanged.connect(lambda index: document.show_today(bool(index)))
        controls = self.draw, self.order, self.keep, self.which
        for control in controls:
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            control.setFixedHeight(self.which.sizeHint().height())
        self.setLayout(strip := row(*controls, margin=2))
        strip.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        document.plant_changed.connect(self._refresh)
        floor.installEventFilter(self)
        self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._settle()
        return False

    def _refresh(self) -> None:
        document = self._floor.document
        # A plant that has a layout has got by without aisles, and the menu still has them.
        for offer in (self.draw, self.order):
            offer.setVisible(not (document.plant.has_aisles or document.plant.layout or document.on_today))
        self.keep.setVisible(bool(layout_of(document.plant).aisles) and not document.on_today)
        self.which.setCurrentIndex(document.on_today)
        self._settle()

    def _settle(self) -> None:
        self.adjustSize()
        self.move(self._floor.width() - self.width() - 2, self._floor.height() - self.height())
