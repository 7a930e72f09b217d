"""A note that lies over the top of the floor: what went wrong, or that a nearest miss is on view."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cmdesigner.drawing.palette import blend
from cmdesigner.drawing.strokes import pen, rectangle
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.floor.canvas import FloorCanvas
from cmdesigner.gui.widgets.controls import Text, button
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.gui.widgets.theme import scheme

_LONGEST = 600
_AMBER = "#E09F1F"


def _shortened(text: str) -> str:
    """A long list of faults loses its middle, for its end may say what would help."""
    if len(text) <= _LONGEST:
        return text
    start, end = text[: _LONGEST // 2], text[-_LONGEST // 2 :]
    return f"{start.rsplit(' ', 1)[0]} … {end.split('. ', 1)[-1]}"


class Banner(QWidget):
    """It takes no room, so the floor holds still under the pointer. A click on its text reaches the floor."""

    def __init__(self, document: Document, floor: FloorCanvas, optimise: Callable[[], object]) -> None:
        super().__init__(floor)
        self._document, self._floor, self._problem = document, floor, ""
        self.heading, self.text = Text("Nearest miss: this is not a solution", "broken", bold=True), Text()
        self.keep = button("Keep it anyway", self._keep, "Make it the plant's layout, broken rules and all")
        self.search = button("Keep these cells and optimise", self._keep, "Search for a layout in which they fit")
        self.search.clicked.connect(lambda: optimise())
        self.close_button = button("Dismiss", self.dismiss)
        self._about_a_miss = holding(row((self.heading, 1), self.search, self.keep))
        self.setLayout(strip := row((column(self._about_a_miss, self.text), 1), self.close_button))
        strip.setContentsMargins(10, 4, 6, 4)
        strip.setAlignment(self.close_button, Qt.AlignmentFlag.AlignTop)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        document.announced.connect(self._hear)
        document.plant_changed.connect(lambda: self._show(""))
        document.shown_changed.connect(lambda: self._show(self._problem))
        floor.installEventFilter(self)
        self.hide()

    def dismiss(self) -> bool:
        """False if there was nothing to dismiss."""
        shown = not self.isHidden()
        if self._document.miss:
            self._document.end_preview()
        self._show("")
        return shown

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._span_the_floor()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        hue = scheme().broken if self._document.miss else _AMBER
        with QPainter(self) as painter:
            rectangle(painter, QRectF(self.rect()).adjusted(0, 0, -1, -1), blend(hue, scheme().page, 0.16), pen(hue))

    def _keep(self) -> None:
        self._document.edit("Keep a layout that breaks rules", self._document.shown)

    def _hear(self, text: str, problem: bool) -> None:
        """Good news goes to the status bar, and leaves a warning standing."""
        if problem or not text:
            self._show(text)

    def _show(self, problem: str) -> None:
        miss, self._problem = self._document.miss, problem
        text = miss or problem
        if not text and self.isHidden():
            return
        self.text.say(_shortened(text))
        self._about_a_miss.setVisible(bool(miss))
        self.search.setVisible(self._document.shown.cells != self._document.arranged.cells)
        self.setVisible(bool(text))
        self._span_the_floor()

    def _span_the_floor(self) -> None:
        width = self._floor.width()
        self.setGeometry(0, 0, width, max(self.heightForWidth(width), self.close_button.sizeHint().height() + 8))
        self._floor.note_covered(self.height() if self._document.miss else 0)
