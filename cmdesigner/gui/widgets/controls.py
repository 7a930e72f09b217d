"""Small widgets and layouts that several panels use."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QTabBar,
    QTabWidget,
    QWidget,
)

from cmdesigner.drawing.strokes import colour, pen, rectangle
from cmdesigner.gui.widgets.theme import scheme


class Text(QLabel):
    """Plain text in one of the scheme's colours, hidden while it is empty."""

    def __init__(self, text: str = "", tone: str = "ink", scale: float = 1, bold: bool = False) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(bold)
        self.setFont(font)
        self._tone = tone
        self._tint()
        if not text:
            self.hide()

    def say(self, text: str, tone: str | None = None) -> None:
        self._tone = tone or self._tone
        self._tint()
        self.setText(text)
        self.setVisible(bool(text))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint()
        super().changeEvent(event)

    def _tint(self) -> None:
        colour = QColor(getattr(scheme(), self._tone))
        if self.palette().windowText().color() != colour:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


class _FlatTabBar(QTabBar):
    def tabSizeHint(self, index: int) -> QSize:
        return self.fontMetrics().size(0, self.tabText(index)) + QSize(16, 14)

    minimumTabSizeHint = tabSizeHint

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index in range(self.count()):
                area, current = self.tabRect(index), index == self.currentIndex()
                painter.setPen(ink := QColor(scheme().accent if current else scheme().ink))
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.tabText(index))
                if current:
                    painter.fillRect(area.adjusted(0, area.height() - (4 if self.hasFocus() else 2), 0, 0), ink)


class Switch(_FlatTabBar):
    """Chooses among the pages of one tab. With a single page there is nothing to show."""

    def __init__(self, titles: Iterable[str]) -> None:
        super().__init__(expanding=False, usesScrollButtons=False)
        for title in titles:
            self.addTab(title)
        if self.count() < 2:
            self.hide()

    def tabSizeHint(self, index: int) -> QSize:
        return self.fontMetrics().size(0, self.tabText(index)) + QSize(14, 8)

    minimumTabSizeHint = tabSizeHint

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            rectangle(painter, QRectF(self.rect()), colour(scheme().faint, 0.14), radius=5)
            marked = QRectF(self.tabRect(self.currentIndex())).adjusted(1.5, 1.5, -1.5, -1.5)
            rectangle(painter, marked, scheme().page, pen(scheme().accent) if self.hasFocus() else None, 4)
            for index in range(self.count()):
                painter.setPen(QColor(scheme().accent if index == self.currentIndex() else scheme().ink))
                painter.drawText(self.tabRect(index), Qt.AlignmentFlag.AlignCenter, self.tabText(index))


class Tabs(QTabWidget):
    """Flat and narrow, so that many fit side by side."""

    def __init__(self) -> None:
        super().__init__()
        self.setTabBar(_FlatTabBar(expanding=False))
        self.setDocumentMode(True)


def button(text: str, act: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: act())
    return made


def add_item(menu: QMenu, text: str, act: Callable[..., object], *arguments: object) -> QAction:
    """An entry whose text is shown as it is, ampersands too."""
    return menu.addAction(text.replace("&", "&&"), lambda: act(*arguments))


def combo(items: Iterable[str] = (), letters: int = 6) -> QComboBox:
    """One that long names do not widen."""
    made = QComboBox(minimumContentsLength=letters)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    made.addItems(list(items))
    return made


def refill(box: QComboBox, items: Iterable[str], current: str | None = None) -> None:
    items, current = list(items), current or box.currentText()
    if items != [box.itemText(row) for row in range(box.count())]:
        box.clear()
        box.addItems(items)
    box.setCurrentIndex(items.index(current) if current in items else 0)


def grow_to_fit(dialog: QWidget) -> None:
    """Qt does not make an open dialog taller when a text in it wraps onto more lines."""
    if layout := dialog.layout():
        layout.activate()
    dialog.resize(dialog.width(), max(dialog.height(), dialog.heightForWidth(dialog.width())))


def finish_typing(window: QWidget) -> None:
    """What is being typed counts as entered once its box loses the focus."""
    if isinstance(box := window.focusWidget(), QLineEdit):
        box.clearFocus()
        # The box of a table's cell has closed by now, and the table takes its place.
        (box if box.isVisible() else box.parentWidget() or window).setFocus()


def as_tooltip(text: str) -> str:
    """Qt would take a name such as <b> for markup."""
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace("\n", "<br>")
    return f"<p style='white-space:pre'>{escaped}</p>"
