"""Anything that paints itself, as PNG, SVG or PDF.

Qt reports most failures by a return value or not at all, so each result is checked before it can reach a file.
"""

import math
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.paper import PAPERS, UNITS_PER_MM
from cmdesigner.drawing.strokes import rectangle
from cmdesigner.model.records.input_error import InputError

_MOST_PIXELS = 200_000_000
_MM_PER_INCH, _SCREEN_DPI = 25.4, 96
_WIDEST_ON_A4 = 1200


class Picture(NamedTuple):
    width: float
    height: float
    paint: Callable[[QPainter], object]
    # It is a sheet of paper with `UNITS_PER_MM`, and is never stretched to fit.
    true_size: bool = False


def ensure_application() -> None:
    """Text needs one. On Linux it can do without a display; elsewhere only the native platform has fonts."""
    if not QApplication.instance():
        QApplication(["cmdesigner", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])


def image_of(picture: Picture, width: int) -> QImage:
    height = math.ceil(width * picture.height / picture.width)
    if width * height > _MOST_PIXELS:
        raise InputError(f"A picture of {width:,} × {height:,} pixels is too large. Choose a smaller width.")
    image = QImage(width, height, QImage.Format.Format_RGB32)
    if image.isNull():
        raise InputError(f"There is too little memory for {width:,} × {height:,} pixels. Choose a smaller width.")
    image.fill(LIGHT.page)
    _paint_on(image, lambda painter: _paint(painter, picture, width / picture.width))
    per_mm = width * UNITS_PER_MM / picture.width if picture.true_size else _SCREEN_DPI / _MM_PER_INCH
    image.setDotsPerMeterX(round(1000 * per_mm))
    image.setDotsPerMeterY(round(1000 * per_mm))
    return image


def png_bytes(picture: Picture, width: int) -> bytes:
    buffer = QBuffer()
    if not image_of(picture, width).save(buffer, "PNG"):  # type: ignore[call-overload]
        raise _unfinished()
    return _whole(buffer, b"IEND\xaeB`\x82")


def svg_bytes(picture: Picture) -> bytes:
    buffer, generator, area = QBuffer(), QSvgGenerator(), QRectF(0, 0, picture.width, picture.height)
    generator.setOutputDevice(buffer)
    generator.setSize(QSize(round(picture.width), round(picture.height)))
    if picture.true_size:
        # Size and resolution are whole numbers, and at this resolution a dot is a tenth of a millimetre.
        generator.setResolution(round(10 * _MM_PER_INCH))
        generator.setSize((area.size() * 10 / UNITS_PER_MM).toSize())
    generator.setViewBox(area)
    generator.setTitle("cmdesigner")

    def paint(painter: QPainter) -> None:
        rectangle(painter, area, LIGHT.page)
        _paint(painter, picture, 1)

    _paint_on(generator, paint)
    return _whole(buffer, b"</svg>")


def pdf_bytes(pages: Sequence[Picture], title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("cmdesigner")
    writer.setResolution(300)
    writer.setPageLayout(_paper_for(pages[0]))

    def paint(painter: QPainter) -> None:
        for number, page in enumerate(pages):
            if number and not (writer.setPageLayout(_paper_for(page)) and writer.newPage()):
                raise _unfinished()
            _paint_page(painter, page, writer)

    _paint_on(writer, paint)
    return _whole(buffer, b"%%EOF")


def print_page(printer: QPagedPaintDevice, page: Picture) -> None:
    unreachable = InputError("The printer, or the file that it prints to, cannot be reached.")
    _paint_on(printer, lambda painter: _paint_page(painter, page, printer), unreachable)


def _paper_for(page: Picture) -> QPageLayout:
    fitting = PAPERS["A4" if page.width <= _WIDEST_ON_A4 else "A3"]
    width, height = (page.width / UNITS_PER_MM, page.height / UNITS_PER_MM) if page.true_size else fitting
    size = QPageSize(QSizeF(min(width, height), max(width, height)), QPageSize.Unit.Millimeter)
    way = QPageLayout.Orientation.Landscape if width > height else QPageLayout.Orientation.Portrait
    return QPageLayout(size, way, QMarginsF())


def _paint_on(device: QPaintDevice, paint: Callable[[QPainter], object], failure: InputError | None = None) -> None:
    painter = QPainter()
    if not painter.begin(device):
        raise failure or _unfinished()
    try:
        paint(painter)
    finally:
        finished = painter.end()
    if not finished:
        raise failure or _unfinished()


def _paint_page(painter: QPainter, page: Picture, device: QPaintDevice) -> None:
    scale = min(device.width() / page.width, device.height() / page.height)
    if page.true_size:
        scale = device.logicalDpiX() / _MM_PER_INCH / UNITS_PER_MM
    painter.save()
    painter.translate((device.width() - scale * page.width) / 2, (device.height() - scale * page.height) / 2)
    _paint(painter, page, scale)
    painter.restore()


def _paint(painter: QPainter, picture: Picture, scale: float) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(scale, scale)
    picture.paint(painter)


def _whole(buffer: QBuffer, ending: bytes) -> bytes:
    content = bytes(buffer.data().data())
    if not content.rstrip().endswith(ending):
        raise _unfinished()
    return content


def _unfinished() -> InputError:
    return InputError("The picture could not be finished, most likely for lack of memory.")
