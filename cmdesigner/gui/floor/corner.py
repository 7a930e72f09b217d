"""The controls in the floor's lower right corner: which floor is on view, and keeping the aisles that were laid."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QLayout, QWidget

from cmdesigner.gui.editing.aisle_edits import AisleEdits
from cmdesigner.gui.floor.canvas import FloorCanvas
from cmdesigner.gui.widgets.controls import Switch, button
from cmdesigner.gui.widgets.layouts import row
from cmdesigner.model.records.plant import layout_of


class Corner(QWidget):
    def __init__(self, floor: FloorCanvas, aisles: AisleEdits) -> None:
        super().__init__(floor)
        self._floor, document = floor, floor.document
        self.keep = button("Keep these aisles", aisles.keep_laid, "Make the aisles that were laid the plant's own")
        self.which = Switch(("Proposal", "Today"))
        self.which.setToolTip("Show and edit the proposal, or the floor as it stands today (T)")
        self.which.currentChanged.connect(lambda index: document.show_today(bool(index)))
        for control in (self.keep, self.which):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.keep.setFixedHeight(self.which.sizeHint().height())
        self.setLayout(strip := row(self.keep, self.which, margin=2))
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
        self.keep.setVisible(bool(layout_of(document.plant).aisles) and not document.on_today)
        self.which.setCurrentIndex(document.on_today)
        self._settle()

    def _settle(self) -> None:
        self.adjustSize()
        self.move(self._floor.width() - self.width() - 2, self._floor.height() - self.height())
