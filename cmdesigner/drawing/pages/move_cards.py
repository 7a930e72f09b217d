"""Each new place by itself and enlarged, so that its two dimensions can be read however crowded the floor is."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor.dimensions import paint_dimensions
from cmdesigner.drawing.floor.painter import FloorPainter, Look
from cmdesigner.drawing.pages.pictures import Picture
from cmdesigner.drawing.pages.text_pages import HEIGHT, INNER, MARGIN, TINT, WIDTH, paint_title
from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.paper import UNITS_PER_MM, USUAL_SCALES, Plot
from cmdesigner.drawing.strokes import RIGHT, colour, pen, rectangle, write
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.move_order import move_numbers
from cmdesigner.model.figures.setting_out import Dimension, dimensions, length_text
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, machine_box
from cmdesigner.model.rules.verdict import Report, check

_ACROSS, _DOWN = 3, 2
_TOP, _GAP, _HEAD, _LINE, _PADDING = 74, 14, 26, 16, 8
# Around the machine and what it is measured from.
_SURROUNDINGS = 20
# Closer than the first, too few neighbours show for the place to be recognised. A wall that does not fit at the last
# is left outside the card.
_CLOSEST_SCALE, _FARTHEST_SCALE = 100, 250
_SCALES = sorted([*USUAL_SCALES, 125])
_FRONT_FACES = {0: "down", 90: "right", 180: "up", 270: "left"}
_LOOK = Look(flows=False, traffic=False, underlay=False, smallest_name=5, largest_name=11)


class _Card(NamedTuple):
    number: int
    machine: str
    measured: tuple[Dimension, Dimension]


def move_cards(plant: Plant, plot: Plot) -> list[Picture]:
    """Pages of A4, in the order of the moves."""
    numbers, report, on_a_page = move_numbers(plant), check(plant), _ACROSS * _DOWN
    cards = [_Card(numbers[name], name, measured) for name, measured in dimensions(plant).items()]
    pages = (cards[first : first + on_a_page] for first in range(0, len(cards), on_a_page))
    return [
        Picture(WIDTH, HEIGHT, functools.partial(_paint_page, plant, report, plot, page), true_size=True)
        for page in pages
    ]


def _paint_page(plant: Plant, report: Report, plot: Plot, cards: Sequence[_Card], painter: QPainter) -> None:
    paint_title("The new places", painter, _TOP - 42)
    width, height = (INNER + _GAP) / _ACROSS, (HEIGHT - _TOP - MARGIN + _GAP / 2) / _DOWN
    for index, card in enumerate(cards):
        row, column = divmod(index, _ACROSS)
        area = QRectF(MARGIN + column * width, _TOP + row * height, width - _GAP, height - _GAP)
        _paint_card(painter, plant, report, plot, card, area)


def _paint_card(painter: QPainter, plant: Plant, report: Report, plot: Plot, card: _Card, area: QRectF) -> None:
    place = layout_of(plant).machines[card.machine]
    box = machine_box(plant.machine_by_name[card.machine], place)
    lines = [
        f"{axis}: {length_text(each.length, plant.units)}. {each.words}"
        for axis, each in zip("xy", card.measured, strict=True)
    ]
    lines.append(f"At {place.angle}°: its front faces {_FRONT_FACES[place.angle]} on this drawing")
    window = area.adjusted(0, _HEAD, 0, -_LINE * len(lines) - _PADDING)
    needed = Box.enclosing([box, *(Box.spanning(each.face, each.end) for each in card.measured)])
    if (closest := _closest(plant, plot, needed, window)).scale > _FARTHEST_SCALE:
        needed = box
        closest = max(_closest(plant, plot, box, window), plot._replace(scale=_FARTHEST_SCALE))
    view = Viewport.centring(needed, window, closest.millimetres_per_unit(plant) * UNITS_PER_MM)
    rect = view.rect(box)
    painter.save()
    painter.setClipRect(window)
    FloorPainter(painter, plant, report, view, window, _LOOK).paint()
    rectangle(painter, rect, colour(LIGHT.move, 0.12), pen(LIGHT.move, 2))
    paint_dimensions(painter, plant, view, window, card.measured, [rect], size=12)
    painter.restore()
    head = QRectF(area.left(), area.top(), area.width(), _HEAD)
    rectangle(painter, head, TINT)
    write(painter, head.adjusted(_PADDING, 0, -70, 0), f"Move {card.number}: {card.machine}", 13, LIGHT.ink, bold=True)
    write(painter, head.adjusted(0, 0, -_PADDING, 0), f"1:{closest.scale}", 12, LIGHT.faint, RIGHT)
    for number, line in enumerate(lines):
        top = window.bottom() + _PADDING / 2 + number * _LINE
        write(painter, QRectF(area.left() + _PADDING, top, area.width() - 2 * _PADDING, _LINE), line, 10, LIGHT.ink)
    for frame in (window, area):
        rectangle(painter, frame, None, pen(LIGHT.faint, 0.6))


def _closest(plant: Plant, plot: Plot, needed: Box, window: QRectF) -> Plot:
    room = window.adjusted(_SURROUNDINGS, _SURROUNDINGS, -_SURROUNDINGS, -_SURROUNDINGS)
    most = Viewport.fitting(needed, room).scale / UNITS_PER_MM
    plots = [plot._replace(scale=scale) for scale in _SCALES if scale >= min(_CLOSEST_SCALE, plot.scale / 2)]
    return next((each for each in plots if each.millimetres_per_unit(plant) <= most), plots[-1])
