"""Names in boxes: as large as fits, on one line or two, upright if need be, and otherwise cut short or hidden."""

import functools
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.strokes import CENTRE, colour, one_line, rectangle, text_width, write

SMALLEST, LARGEST = 7, 14
_LINE = 1.15


class _Fit(NamedTuple):
    size: int
    lines: tuple[str, ...]
    upright: bool


@functools.lru_cache(maxsize=20_000)
def _fit(name: str, width: int, height: int, smallest: int) -> _Fit | None:
    words = one_line(name).split(" ")
    ways: list[tuple[str, ...]] = [(" ".join(words),)]
    if len(words) > 1:
        halves = ((" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words)))
        ways.append(min(halves, key=lambda lines: max(map(len, lines))))
    fits = [
        _Fit(int(min(LARGEST, (along - 3) / max(*map(text_width, lines), 0.1), across / _LINE / len(lines))), lines, up)
        for up, along, across in ((False, width, height), (True, height, width))
        for lines in ways
    ]
    # Level text on one line wins unless another way is clearly larger.
    best = max(
        fits, key=lambda fit: fit.size - 2.5 * fit.upright - 1.5 * len(fit.lines) if fit.size >= smallest else -99
    )
    if best.size >= smallest:
        return best
    upright = height > 1.5 * width
    # The start of a long name says more than nothing, but M12… could be any of ten.
    readable = len(name) > 5 and max(width, height) >= 3 * smallest and min(width, height) > 1.3 * smallest
    return _Fit(smallest, ways[0], upright) if readable else None


def label(painter: QPainter, box: QRectF, name: str, ink: str, backing: str, smallest: int = SMALLEST) -> None:
    """`backing` keeps the name readable over arrows."""
    fit = _fit(name, int(box.width()), int(box.height()), smallest)
    if not fit:
        return
    painter.save()
    painter.translate(box.center())
    if fit.upright:
        painter.rotate(-90)
    room, pitch = (box.height() if fit.upright else box.width()) - 2, fit.size * _LINE
    for number, line in enumerate(fit.lines):
        width = min(text_width(line, fit.size) + 1, room)
        area = QRectF(-width / 2, (number - len(fit.lines) / 2) * pitch, width, pitch)
        rectangle(painter, area, colour(backing, 0.85))
        write(painter, area, line, fit.size, ink, CENTRE)
    painter.restore()
