"""The plant's picture, beneath the floor."""

import functools
import math

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from cmdesigner.drawing.palette import Scheme
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.records.picture import Picture

# It stays behind the machines and the flows.
_OPACITY = 0.5
# Of the floor's longer side.
_MARGIN = 0.012
_MOST_HALVINGS = 6


@functools.lru_cache(maxsize=1)
def decoded(image: str) -> QImage:
    """Null if it is damaged."""
    return QImage.fromData(QByteArray.fromBase64(image.encode()))


@functools.lru_cache(maxsize=_MOST_HALVINGS + 1)
def _reduced(image: str, halvings: int, dark: bool) -> QImage:
    """Qt shrinks well by up to a half while it paints. Beyond that thin lines would vanish."""
    if halvings:
        larger = _reduced(image, halvings - 1, dark)
        return larger.scaledToWidth(max(larger.width() // 2, 1), Qt.TransformationMode.SmoothTransformation)
    whole = decoded(image).convertToFormat(QImage.Format.Format_RGB32)
    if dark:
        whole.invertPixels()
    return whole


def paint_picture_of_floor(
    painter: QPainter, picture: Picture, view: Viewport, floor: QRectF, area: QRectF, scheme: Scheme
) -> None:
    """Faint, and cut off just outside the walls, so that its margins and title cover nothing."""
    margin = _MARGIN * max(floor.width(), floor.height())
    paint_picture(painter, picture, view, floor.adjusted(-margin, -margin, margin, margin) & area, scheme, _OPACITY)


def paint_picture(
    painter: QPainter, picture: Picture, view: Viewport, area: QRectF, scheme: Scheme, opacity: float = 1
) -> None:
    if (whole := decoded(picture.image)).isNull():
        return
    length, width = picture.length * view.scale, picture.width * view.scale
    device = painter.deviceTransform()
    # A page can be enlarged, so it gets all of the detail.
    is_screen = painter.paintEngine().type() == painter.paintEngine().Type.Raster
    shrinking = whole.width() / (length * math.hypot(device.m11(), device.m12())) if is_screen else 1
    halvings = min(int(math.log2(max(shrinking, 1))), _MOST_HALVINGS)
    painter.save()
    painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
    painter.setOpacity(opacity)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.translate(view.point(picture.x, picture.y))
    painter.rotate(-picture.turn)
    image = _reduced(picture.image, halvings, QColor(scheme.page).lightnessF() < 0.5)
    painter.drawImage(QRectF(-length / 2, -width / 2, length, width), image)
    painter.restore()
