"""Reads a picture or a page of a PDF, and makes it small enough to be kept with the plant."""

import threading
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImage, QImageIOHandler, QImageReader, QImageWriter, QPainter

from cmdesigner.files.access import cause_of
from cmdesigner.files.plant_file import MAX_FILE_BYTES
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.picture import Picture

ENDINGS = (".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp")
# For a hall of 100 m, a pixel is 2.5 cm.
_MOST_PIXELS_ALONG = 4096
# The copy of unsaved work is written after every change.
_WANTED_BYTES = 2_000_000
_JPEG_QUALITY = 80
_SHRINKING = 0.8
# PDFium takes one caller at a time.
_pdfium = threading.Lock()


class Page(NamedTuple):
    # With its size in pixels, as it has no scale yet.
    picture: Picture
    page_count: int


def read_page(path: Path, number: int = 1) -> Page:
    """Raises `InputError`."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")
        content = path.read_bytes()
        is_pdf = content.startswith(b"%PDF") or path.suffix.lower() == ".pdf"
        image, count = _pdf_page(content, number) if is_pdf else (_image(content), 1)
    except OSError as error:
        raise InputError(f"{path.name}: cannot be read: {cause_of(error)}.") from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return Page(Picture(x=0, y=0, length=image.width(), width=image.height(), image=_encoded(image)), count)


def _pdf_page(content: bytes, number: int) -> tuple[QImage, int]:
    import pypdfium2

    with _pdfium:
        try:
            with pypdfium2.PdfDocument(content) as document:
                page = document[number - 1]
                bitmap = page.render(scale=(_MOST_PIXELS_ALONG - 1) / max(page.get_size()), prefer_bgrx=True)
                pixels = bytes(bitmap.buffer)
                image = QImage(pixels, bitmap.width, bitmap.height, bitmap.stride, QImage.Format.Format_RGB32)
                bitmap.close()
                return image.copy(), len(document)
        except (pypdfium2.PdfiumError, ValueError) as error:
            if "password" in str(error).lower():
                raise InputError("the PDF has a password. Print it to a new PDF, and take that.") from None
            raise InputError("the PDF is damaged, or is no PDF.") from None


def _image(content: bytes) -> QImage:
    """On white, and the way up that the camera was held."""
    buffer = QBuffer()
    buffer.setData(content)
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)
    size, most = reader.size(), QSize(_MOST_PIXELS_ALONG, _MOST_PIXELS_ALONG)
    fitting = size.scaled(most, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1))
    if size.boundedTo(most) != size and reader.supportsOption(QImageIOHandler.ImageOption.ScaledSize):
        reader.setScaledSize(fitting)
    if (image := reader.read()).isNull():
        if size.width() * size.height() * 4 > QImageReader.allocationLimit() * 2**20:
            raise InputError(f"{size.width():,} × {size.height():,} pixels are too many. Save it smaller, or as JPEG.")
        raise InputError("this is no picture that can be read. Save it as PNG, JPEG or PDF.")
    if image.size().boundedTo(most) != image.size():
        image = image.scaled(most, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
    image.setDevicePixelRatio(1)
    flat = QImage(image.size(), QImage.Format.Format_RGB32)
    flat.fill(Qt.GlobalColor.white)
    with QPainter(flat) as painter:
        painter.drawImage(0, 0, image)
    return flat


def _encoded(image: QImage) -> str:
    """A line drawing is smallest as PNG, and a photograph as JPEG."""
    content = _saved(image, "PNG", -1)
    while content.size() > _WANTED_BYTES and (content := _saved(image, "JPEG", _JPEG_QUALITY)).size() > _WANTED_BYTES:
        image = image.scaledToWidth(int(image.width() * _SHRINKING), Qt.TransformationMode.SmoothTransformation)
    return content.toBase64().toStdString()


def _saved(image: QImage, form: str, quality: int) -> QByteArray:
    buffer = QBuffer()
    writer = QImageWriter(buffer, form.encode())
    writer.setQuality(quality)
    writer.write(image)
    return QByteArray(buffer.data())
