"""A strip above the floor for what went wrong, and for marking a nearest miss as one."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cmdesigner.drawing.strokes import colour
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.widgets.controls import Text, button
from cmdesigner.gui.widgets.layouts import column, row
from cmdesigner.gui.widgets.theme import scheme

_LONGEST = 600


class Banner(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._problem = document, ""
        self.heading, self.text = Text("", "broken", bold=True), Text()
        self.keep = button("Keep it anyway", self._keep, "Make it the plant's layout, broken rules and all")
        self.close_button = button("Dismiss", self.dismiss)
        self.setLayout(row((column(self.heading, self.text), 1), column(self.close_button, self.keep, None), margin=8))
        document.announced.connect(lambda text, problem: self._show(text if problem else ""))
        document.plant_changed.connect(lambda: self._show(""))
        document.shown_changed.connect(lambda: self._show(self._problem))
        self.hide()

    def dismiss(self) -> bool:
        """False if there was nothing to dismiss."""
        shown = not self.isHidden()
        if self._document.miss:
            self._document.end_preview()
        self._show("")
        return shown

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour(scheme().broken if self._document.miss else "#E09F1F", 0.16))

    def _keep(self) -> None:
        self._document.edit("Keep a layout that breaks rules", self._document.shown)

    def _show(self, problem: str) -> None:
        miss, self._problem = self._document.miss, problem
        text = miss or problem
        self.heading.say("Nearest miss: this is not a solution" if miss else "")
        self.text.say(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")
        self.keep.setVisible(bool(miss))
        self.setVisible(bool(text))
