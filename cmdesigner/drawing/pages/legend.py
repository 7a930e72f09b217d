"""The key to a drawing: only what is on it, and the scale bar."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from cmdesigner.drawing.floor.aisles import band_colour, driveway_look, paving_look
from cmdesigner.drawing.floor.flows import MOST_SHOWN
from cmdesigner.drawing.floor.painter import Look
from cmdesigner.drawing.floor.symbols import clear_space_look, obstacle_look, paint_mark, warning_pen
from cmdesigner.drawing.palette import HUES, LIGHT, cell_colours
from cmdesigner.drawing.strokes import (
    CENTRE,
    DASHED,
    arrow,
    badge,
    colour,
    pen,
    rectangle,
    round_step,
    text_width,
    write,
)
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.markings import marked_driveways
from cmdesigner.model.figures.move_order import FEW_MOVES
from cmdesigner.model.figures.savings import moves
from cmdesigner.model.figures.traffic import traffic
from cmdesigner.model.records.items import Offset
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.verdict import Report
from cmdesigner.model.text.formatting import format_length, format_number

_LONGEST_TEXT = 400


class _Entry(NamedTuple):
    text: str
    swatch: Callable[[QPainter, QRectF], object]


class Legend:
    """Its entries run in lines of `width`, in letters of `size`."""

    def __init__(
        self, plant: Plant, report: Report, look: Look, width: float, size: int = 12, cells: bool = True
    ) -> None:
        self._size, self._placed = size, []
        left = top = 0.0
        entries = [*(_cells(plant) if cells else ()), *_trips(plant, look), *_moves(plant, look)]
        entries += [*_hall(plant), *_machines(plant, report)]
        for entry in entries:
            wide = min(text_width(entry.text, size), _LONGEST_TEXT) + 2.5 * size
            if left + wide > width:
                left, top = 0, top + 1.9 * size
            self._placed.append((QRectF(left, top, wide, 1.9 * size), entry))
            left += wide + 1.5 * size
        self.height = top + 1.9 * size

    def paint(self, painter: QPainter, corner: QPointF) -> None:
        size = self._size
        for place, (text, swatch) in self._placed:
            area = place.translated(corner)
            swatch(painter, QRectF(area.left(), area.center().y() - size / 2, 1.8 * size, size))
            write(painter, area.adjusted(2.3 * size, 0, 0, 0), text, size, LIGHT.ink)


def _cells(plant: Plant) -> Iterator[_Entry]:
    """Where hues repeat they are no key to the cells, which are named on the floor anyway."""
    hues = cell_colours(plant)
    for cell, hue in hues.items() if len(hues) <= len(HUES) else ():
        yield _patch(cell, LIGHT.machine_fill(hue), pen(hue))


def _trips(plant: Plant, look: Look) -> Iterator[_Entry]:
    if look.flows and plant.trips:
        which = f"The {MOST_SHOWN} heaviest flows" if len(plant.trips) > MOST_SHOWN else "Flows"
        yield _arrow(f"{which}, of up to {_trips_text(max(plant.trips.values()))}", 5, colour(LIGHT.flow, 0.55))
    if look.traffic and (stretches := traffic(plant, layout_of(plant))):
        most = max(max(each.forward, each.backward) for each in stretches)
        yield _patch(f"Traffic, keeping right, of up to {_trips_text(most)} one way", band_colour(1, LIGHT), None)


def _moves(plant: Plant, look: Look) -> Iterator[_Entry]:
    todo = moves(plant)
    if (look.today or (look.set_out and len(todo) <= FEW_MOVES)) and any(move.today for move in todo):
        yield _patch("Today's place", None, pen(LIGHT.move, 1.2, DASHED))
    if look.shows_moves and todo:
        yield _Entry(
            "Moves, in order", lambda painter, area: badge(painter, area.center(), "1", LIGHT.move, LIGHT.page, 8)
        )


def _hall(plant: Plant) -> Iterator[_Entry]:
    if plant.aisles:
        yield _patch("Aisle", *paving_look(False, LIGHT))
    if layout_of(plant).aisles:
        yield _patch("New aisle", *paving_look(True, LIGHT))
    if any(aisle.one_way for aisle in all_aisles(plant, plant.layout)):
        yield _arrow("One way", 2.5, colour(LIGHT.faint))
    if marked_driveways(plant):
        yield _patch("Driveway", *driveway_look(LIGHT))
    for blocks, text in (("machines", "Column"), ("cells", "Closed to cells")):
        if any(obstacle.blocks == blocks for obstacle in plant.obstacles):
            yield _patch(text, *obstacle_look(blocks, LIGHT))
    if plant.docks:
        yield _mark("Dock", "dock")


def _machines(plant: Plant, report: Report) -> Iterator[_Entry]:
    if plant.machines_with_clear_space:
        yield _patch("Clear space", *clear_space_look(LIGHT.faint))
    if any(machine.size_assumed for machine in plant.machines):
        yield _patch("Size assumed", None, pen(LIGHT.faint, 1, DASHED))
    for mark, field in (("pin", "pinned"), ("input", "input"), ("output", "output")):
        if any(getattr(machine, field) not in (None, Offset()) for machine in plant.machines):
            yield _mark(field.capitalize(), mark)
    if report.warnings:
        yield _patch("Breaks a rule today, and stays", None, warning_pen(LIGHT))


def _trips_text(trips: float) -> str:
    return f"{format_number(round(trips, 1) or trips)} trip{'s' * (trips != 1)}"


def _patch(text: str, fill: str | QColor | None, outline: QPen | None) -> _Entry:
    return _Entry(text, lambda painter, area: rectangle(painter, area, fill, outline))


def _mark(text: str, mark: str) -> _Entry:
    return _Entry(text, lambda painter, area: paint_mark(painter, mark, area.center(), LIGHT))


def _arrow(text: str, width: float, ink: QColor) -> _Entry:
    def swatch(painter: QPainter, area: QRectF) -> None:
        half = QPointF(area.width() / 2, 0)
        arrow(painter, area.center() - half, area.center() + half, width, ink)

    return _Entry(text, swatch)


def paint_scale_bar(painter: QPainter, plant: Plant, view: Viewport, at: QPointF, least_width: float) -> None:
    length = round_step(least_width / view.scale)
    part = length * view.scale / 4
    for index in range(4):
        area = QRectF(at.x() + index * part, at.y() + 12, part, 5)
        rectangle(painter, area, LIGHT.page if index % 2 else LIGHT.ink, pen(LIGHT.ink, 0.8))
    for index, text in ((0, "0"), (2, format_number(length / 2)), (4, format_length(length, plant.units))):
        write(painter, QRectF(at.x() + index * part - 60, at.y() - 4, 120, 14), text, 11, LIGHT.faint, CENTRE)
