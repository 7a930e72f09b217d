"""A picture that the wheel zooms, a drag pans, and a click points at."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.rules.geometry import Box, Point

_MARGIN = 14
_ZOOM_OF_A_NOTCH = 1.25
# Against the scale at which all of it is seen.
_ZOOM_LIMITS = (0.2, 500)


class ZoomingView(QWidget):
    """It shows all of `whole` until the user zooms or pans. Points are in the picture's own coordinates."""

    clicked = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(320, 180)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.pointer: Point | None = None
        self._whole = Box(0, 0, 1, 1)
        self._chosen: Viewport | None = None
        self._pressed: tuple[QPointF, Viewport] | None = None
        self._panning = False

    @property
    def viewport(self) -> Viewport:
        return self._chosen or self._fitting()

    def fit(self, whole: Box | None = None) -> None:
        self._whole, self._chosen = whole or self._whole, None
        self.update()

    def _fitting(self) -> Viewport:
        return Viewport.fitting(self._whole, QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN))

    def wheelEvent(self, event: QWheelEvent) -> None:
        least, most = (limit * self._fitting().scale / self.viewport.scale for limit in _ZOOM_LIMITS)
        factor = min(max(_ZOOM_OF_A_NOTCH ** (event.angleDelta().y() / 120), least), most)
        self._chosen = self.viewport.zoomed(factor, event.position())
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._panning = (event.position(), self.viewport), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed:
            shift = event.position() - self._pressed[0]
            self._panning |= shift.manhattanLength() > QApplication.startDragDistance()
            self._chosen = self._pressed[1].panned(shift) if self._panning else self._chosen
        self.pointer = None if self._panning else self.viewport.on_floor(event.position())
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self._panning and event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(*self.viewport.on_floor(event.position()))
        self._pressed, self._panning = None, False

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.update()
