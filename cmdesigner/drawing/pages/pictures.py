"""Anything that paints itself, as PNG, SVG or PDF."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.strokes import rectangle
from cmdesigner.model.records.input_error import InputError

_MOST_PIXELS = 200_000_000


class Picture(NamedTuple):
    width: float
    height: float
    paint: Callable[[QPainter], object]


def ensure_application() -> None:
    """Text needs one. On Linux it can do without a display; elsewhere only the native platform has fonts."""
    if not QApplication.instance():
        QApplication(["cmdesigner", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])


def image_of(picture: Picture, width: int) -> QImage:
    height = math.ceil(width * picture.height / picture.width)
    if width * height > _MOST_PIXELS:
        raise InputError(f"A picture of {width:,} × {height:,} pixels is too large. Choose a smaller width.")
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(LIGHT.page)
    with QPainter(image) as painter:
        _paint(painter, picture, QRectF(image.rect()))
    return image


def png_bytes(picture: Picture, width: int) -> bytes:
    buffer = QBuffer()
    image_of(picture, width).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_bytes(picture: Picture) -> bytes:
    buffer, generator, area = QBuffer(), QSvgGenerator(), QRectF(0, 0, picture.width, picture.height)
    generator.setOutputDevice(buffer)
    generator.setSize(QSize(round(picture.width), round(picture.height)))
    generator.setViewBox(area)
    generator.setTitle("cmdesigner")
    with QPainter(generator) as painter:
        rectangle(painter, area, LIGHT.page)
        _paint(painter, picture, area)
    return bytes(buffer.data().data())


def pdf_bytes(pages: Sequence[Picture], title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("cmdesigner")
    writer.setResolution(300)
    size = QPageSize(QPageSize.PageSizeId.A4 if pages[0].width <= 1200 else QPageSize.PageSizeId.A3)
    writer.setPageLayout(QPageLayout(size, QPageLayout.Orientation.Landscape, QMarginsF()))
    paint_pages(writer, pages)
    return bytes(buffer.data().data())


def paint_pages(device: QPagedPaintDevice, pages: Sequence[Picture]) -> None:
    with QPainter(device) as painter:
        if not painter.isActive():
            raise InputError("The printer, or the file that it prints to, cannot be reached.")
        for number, page in enumerate(pages):
            if number:
                device.newPage()
            _paint(painter, page, QRectF(0, 0, device.width(), device.height()))


def _paint(painter: QPainter, picture: Picture, area: QRectF) -> None:
    scale = min(area.width() / picture.width, area.height() / picture.height)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate((area.width() - scale * picture.width) / 2, (area.height() - scale * picture.height) / 2)
    painter.scale(scale, scale)
    picture.paint(painter)
    painter.restore()
