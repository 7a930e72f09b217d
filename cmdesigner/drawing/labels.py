"""Names in boxes: on one line or two, upright or narrowed if need be, and otherwise cut short or hidden."""

import functools
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QTransform

from cmdesigner.drawing.strokes import BASELINE, font, one_line, text_width

SMALLEST, LARGEST = 7, 14
_LINE, _PADDING = 1.1, 4
# Letters are narrowed to this share of their width before they fall below a comfortable size.
_NARROWED, _COMFORTABLE = 0.8, 10
# To cover another number or name is this much worse than to cover as much of a machine.
_ON_A_TEXT = 20
_ENDING_NUMBER = re.compile(r"\d*$")


class Lettering(NamedTuple):
    smallest: int = SMALLEST
    largest: int = LARGEST
    # How much wider than its box a name may be, if it would otherwise be cut short.
    spill: int = 0


class Fit(NamedTuple):
    size: int
    lines: tuple[str, ...]
    upright: bool
    # The share of their natural width that the letters have.
    stretch: float


def clearest(spots: Sequence[QRectF], machines: Iterable[QRectF], texts: Iterable[QRectF]) -> QRectF:
    """The first of the spots that hide the least."""
    reach = functools.reduce(QRectF.united, spots)
    near = [(area, 1) for area in filter(reach.intersects, machines)]
    near += [(area, _ON_A_TEXT) for area in filter(reach.intersects, texts)]

    def hidden(spot: QRectF) -> float:
        return sum(weight * (spot & area).width() * (spot & area).height() for area, weight in near)

    return min(spots, key=hidden)


def fitted(name: str, box: QRectF, lettering: Lettering) -> Fit | None:
    """None if not even the start of the name can be read."""
    return _fitted(name, int(box.width()), int(box.height()), lettering)


@functools.lru_cache(maxsize=20_000)
def _fitted(name: str, width: int, height: int, lettering: Lettering) -> Fit | None:
    name, spill = one_line(name), lettering.spill
    for spare in (-_PADDING, spill - 2):
        if fit := _whole(name, width, height, spare, lettering):
            return fit
    upright = height > 1.5 * width
    along, across = (height, width) if upright else (width, height)
    # The start of a long name says more than nothing, but M12… could be any of ten.
    stem = _ENDING_NUMBER.sub("", name, count=1)
    for length in range(min(len(stem.rstrip()) - 1, 40), 2, -1) if across > lettering.smallest else ():
        short = f"{stem[:length].rstrip()}…{name[len(stem) :]}"
        if fit := _sized((short,), along + spill - 2, across, upright, lettering._replace(largest=lettering.smallest)):
            return fit
    return None


def _whole(name: str, width: int, height: int, spare: int, lettering: Lettering) -> Fit | None:
    words = name.split(" ")
    ways: list[tuple[str, ...]] = [(name,)]
    if len(words) > 1:
        halves = ((" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words)))
        ways.append(min(halves, key=lambda lines: max(map(len, lines))))
    if spare > -_PADDING:
        lettering = lettering._replace(largest=min(lettering.smallest + 1, lettering.largest))
    fits = (
        _sized(lines, along + spare, across, upright, lettering)
        for upright, along, across in ((False, width, height), (True, height, width))
        for lines in ways
    )
    # Level text on one line wins unless another way is clearly larger.
    return max(
        filter(None, fits),
        key=lambda fit: fit.size * fit.stretch**0.5 - 2.2 * fit.upright - 1.2 * len(fit.lines),
        default=None,
    )


def _sized(lines: tuple[str, ...], along: int, across: int, upright: bool, lettering: Lettering) -> Fit | None:
    natural = along / max(*map(text_width, lines), 0.1)
    widest = max(natural, min(natural / _NARROWED, _COMFORTABLE))
    size = int(min(lettering.largest, widest, across / _LINE / len(lines)))
    return Fit(size, lines, upright, min(natural / size, 1)) if size >= lettering.smallest else None


def label(
    painter: QPainter, box: QRectF, name: str, ink: str, lettering: Lettering, backing: QColor | None = None
) -> None:
    """`backing` keeps a name that fills its box readable over the arrows that end there."""
    fit = fitted(name, box, lettering)
    if not fit:
        return
    # Few widths, so that the shapes of the letters can be reused.
    stretch, pitch, centre = int(fit.stretch * 10 + 0.01) / 10, fit.size * _LINE, box.center()
    axes: tuple[float, float, float, float] = (0, -stretch, 1, 0) if fit.upright else (stretch, 0, 0, 1)
    before = painter.worldTransform()
    painter.setWorldTransform(QTransform(*axes, centre.x(), centre.y()), combine=True)
    painter.setFont(font(fit.size))
    painter.setPen(ink)
    for number, line in enumerate(fit.lines):
        width, top = text_width(line, fit.size), (number - len(fit.lines) / 2) * pitch
        if backing and width * fit.stretch > (box.height() if fit.upright else box.width()) - 10:
            painter.fillRect(QRectF(-width / 2, top, width, pitch), backing)
        painter.drawText(QPointF(-width / 2, top + pitch / 2 + BASELINE * fit.size), line)
    painter.setWorldTransform(before)
