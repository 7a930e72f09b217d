"""Aisles as they are marked on a factory floor, with the traffic that they carry."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from cmdesigner.drawing.palette import Scheme, blend
from cmdesigner.drawing.strokes import (
    CENTRE,
    DASHED,
    arrow,
    pen,
    rectangle,
    rectangles,
    text_width,
    write,
    write_upright,
)
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.figures.markings import marked_driveways, marked_paving
from cmdesigner.model.figures.traffic import Stretch
from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, distance
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.text.formatting import format_number

# The busiest band as a share of the usual aisle's width, and the limits of any band in the painter's units.
_BAND_SHARE, _THINNEST_BAND, _WIDEST_BAND = 0.2, 1.2, 14
# Between the centre line and a band.
_MEDIAN = 1.2
# Bands overlap by this much, so that no seam shows between two.
_SEAM = 0.4
# Paler than the least traffic.
_FADED = -0.4
_PLACES_FOR_A_NAME = 12
_BETWEEN_ARROWS, _BETWEEN_COUNTS = 130, 150
_SMALLEST_TEXT, _LARGEST_TEXT, _LONGEST_NAME = 7, 11, 180


class _Line(NamedTuple):
    """Part of a centre line, in the painter's units."""

    start: QPointF
    along: QPointF
    length: float

    @classmethod
    def between(cls, start: QPointF, end: QPointF) -> "_Line":
        length = (end - start).manhattanLength() or 1e-9
        return cls(start, (end - start) / length, length)

    @property
    def upright(self) -> bool:
        return abs(self.along.y()) > abs(self.along.x())

    def at(self, forward: float, right: float = 0) -> QPointF:
        return self.start + self.along * forward + QPointF(-self.along.y(), self.along.x()) * right

    def around(self, forward: float, right: float, length: float, width: float) -> QRectF:
        corners = self.at(forward - length / 2, right - width / 2), self.at(forward + length / 2, right + width / 2)
        return QRectF(*corners).normalized()

    def turned_back(self) -> "_Line":
        return _Line(self.at(self.length), -self.along, self.length)


class _Road(NamedTuple):
    aisle: Aisle
    line: _Line
    paving: QRectF
    laid: bool


def paving_look(laid: bool, scheme: Scheme) -> tuple[str, QPen]:
    """The fill and the edge. An aisle that the search has laid is only a proposal, so it is tinted and dashed."""
    if laid:
        return blend(scheme.good, scheme.floor, 0.17), pen(blend(scheme.good, scheme.floor, 0.75), 1.3, DASHED)
    return scheme.paving, pen(scheme.marking, 1.3)


def driveway_look(scheme: Scheme) -> tuple[str, QPen]:
    return blend(scheme.paving, scheme.floor, 0.6), pen(scheme.marking, 1.3, Qt.PenStyle.DotLine)


def band_colour(share: float, scheme: Scheme) -> str:
    return blend(scheme.traffic, scheme.paving, round(0.45 + 0.55 * share, 1))


class AislePainter:
    def __init__(self, painter: QPainter, plant: Plant, view: Viewport, area: QRectF, scheme: Scheme) -> None:
        self._painter, self._view, self._area, self._scheme = painter, view, area, scheme
        aisles = all_aisles(plant, plant.layout)
        self._roads = [
            _Road(
                aisle,
                _Line.between(view.point(aisle.start.x, aisle.start.y), view.point(aisle.end.x, aisle.end.y)),
                view.rect(marked_paving(plant, aisle)),
                number >= len(plant.aisles),
            )
            for number, aisle in enumerate(aisles)
        ]
        self._driveways = [view.rect(box) for box in marked_driveways(plant).values()]
        self._taken: list[QRectF] = []
        usual = statistics.median(aisle.width for aisle in aisles) * view.scale if aisles else 0
        self._widest_band = min(max(_BAND_SHARE * usual, 2 * _THINNEST_BAND), _WIDEST_BAND)

    @property
    def pavings(self) -> list[QRectF]:
        return [road.paving for road in self._roads]

    def paint_paving(self) -> None:
        """Edges first, and twice as wide: the fills then cover their inner halves, and all of them at a junction."""
        painter, scheme = self._painter, self._scheme
        areas = [(area, *driveway_look(scheme)) for area in self._driveways]
        areas += [(road.paving, *paving_look(road.laid, scheme)) for road in reversed(self._roads)]
        # Dashes are drawn one by one, which would take long far outside the view.
        seen = self._area.adjusted(-9, -9, 9, 9)
        areas = [(area.intersected(seen), fill, edge) for area, fill, edge in areas if area.intersects(seen)]
        for area, _, edge in areas:
            rectangle(painter, area, None, pen(edge.color().name(), 2 * edge.widthF(), edge.style()))
        for area, fill, _ in areas:
            painter.fillRect(area, QColor(fill))
        painter.setPen(pen(scheme.faint, 0.7, Qt.PenStyle.DashDotLine, 0.7))
        for _, line, _, _ in self._roads:
            first, last = self._in_view(line)
            if first < last:
                painter.drawLine(QLineF(line.at(first), line.at(last)))

    def paint_traffic(self, stretches: list[Stretch], faded: bool) -> None:
        """A band for each direction, to the right of the centre line, as wide as its trips."""
        most = max((max(each.forward, each.backward) for each in stretches), default=0)
        bands = defaultdict(list)
        for stretch in stretches:
            line = self._view.rect(Box.spanning(stretch.start, stretch.end))
            axis = line.height() > line.width()
            # On the page, the right of a trip that runs up x lies below the line, and of one up y beside it.
            side = 1 if stretch.end[axis] > stretch.start[axis] else -1
            for trips, right in ((stretch.forward, side), (stretch.backward, -side)):
                if trips:
                    width = max(self._widest_band * trips / most, _THINNEST_BAND)
                    near, far = (_MEDIAN, _MEDIAN + width) if right > 0 else (-_MEDIAN - width, -_MEDIAN)
                    band = line.adjusted(near, -_SEAM, far, _SEAM) if axis else line.adjusted(-_SEAM, near, _SEAM, far)
                    bands[_FADED if faded else round(trips / most, 1)].append(band)
        for share, areas in sorted(bands.items()):
            rectangles(self._painter, areas, band_colour(share, self._scheme))

    def paint_signs(self, stretches: list[Stretch], taken: Iterable[QRectF], names: bool, counts: bool) -> None:
        """Counts of trips, names and one-way arrows, each where it covers nothing that is `taken`."""
        self._taken = list(taken)
        of_aisle = {aisle: list(own) for aisle, own in itertools.groupby(stretches, key=lambda each: each.aisle)}
        for road in self._roads:
            if counts:
                self._counts(road, of_aisle.get(road.aisle, []))
            if names:
                self._name(road, of_aisle.get(road.aisle, []))
            if road.aisle.one_way:
                self._one_way_arrows(road)

    def _span(self, stretch: Stretch) -> tuple[float, float]:
        """Along the line of its aisle."""
        first = distance((stretch.aisle.start.x, stretch.aisle.start.y), stretch.start) * self._view.scale
        return first, first + stretch.length * self._view.scale

    def _in_view(self, line: _Line) -> tuple[float, float]:
        corners = self._area.topLeft(), self._area.bottomRight()
        first, last = sorted(QPointF.dotProduct(corner - line.start, line.along) for corner in corners)
        return max(first, 0), min(last, line.length)

    def _is_free(self, area: QRectF, road: _Road) -> bool:
        """Of other signs, and of junctions."""
        within = road.paving.adjusted(-1, -1, 1, 1).contains(area) and self._area.contains(area)
        crossing = (other.paving for other in self._roads if other.line.upright != road.line.upright)
        return within and not any(map(area.intersects, itertools.chain(self._taken, crossing)))

    def _counts(self, road: _Road, stretches: list[Stretch]) -> None:
        """The busiest stretches first, and then others wherever there is room."""
        scale = self._view.scale
        counted: list[float] = []
        size = int(min(road.aisle.width * scale / 2 - self._widest_band - _MEDIAN - 1, _LARGEST_TEXT - 1))
        for stretch in sorted(stretches, key=lambda each: -each.trips) if size >= _SMALLEST_TEXT else ():
            first, last = self._span(stretch)
            if last - first < size or any(abs((first + last) / 2 - other) < _BETWEEN_COUNTS for other in counted):
                continue
            line = _Line(road.line.at(first), road.line.along, last - first)
            ways = ((line, stretch.forward), (line.turned_back(), stretch.backward))
            signs = [self._count(way, trips, size) for way, trips in ways if trips]
            if all(self._is_free(area, road) for _, area, _ in signs):
                counted.append((first + last) / 2)
                for way, area, text in signs:
                    self._write(way, area, text, size, self._scheme.traffic)

    def _count(self, line: _Line, trips: float, size: int) -> tuple[_Line, QRectF, str]:
        number = format_number(round(trips, 0 if trips >= 10 else 1) or trips)
        # Upright text reads from the bottom up.
        text = f"{number} →" if line.along.x() - line.along.y() > 0 else f"← {number}"
        right = _MEDIAN + self._widest_band + size / 2 + 0.3
        return line, line.around(line.length / 2, right, text_width(text, size) + 2, size), text

    def _name(self, road: _Road, stretches: list[Stretch]) -> None:
        """On the centre line, where it hides the least traffic."""
        size = int(min(road.aisle.width * self._view.scale - 3, _LARGEST_TEXT))
        if size < _SMALLEST_TEXT:
            return
        length, line = min(text_width(road.aisle.name, size, True) + 10, _LONGEST_NAME), road.line
        first, last = self._in_view(line)
        first, last = first + length / 2 + size, last - length / 2 - size
        places = [first + (last - first) * step / _PLACES_FOR_A_NAME for step in range(_PLACES_FOR_A_NAME + 1)]
        loads = [(*self._span(stretch), stretch.trips) for stretch in stretches]

        def hidden(place: float) -> float:
            return max((trips for a, b, trips in loads if a < place + length / 2 and b > place - length / 2), default=0)

        areas = (line.around(place, 0, length, size + 2) for place in sorted(places, key=hidden))
        if area := next((area for area in areas if self._is_free(area, road)), None):
            rectangle(self._painter, area, paving_look(road.laid, self._scheme)[0], radius=3)
            self._write(line, area, road.aisle.name, size, blend(self._scheme.ink, self._scheme.faint, 0.4), True)

    def _one_way_arrows(self, road: _Road) -> None:
        """In the left lane, which has no traffic."""
        line, half = road.line, min(road.aisle.width * self._view.scale / 2, 30)
        length, count = min(max(2 * half, 14), line.length), max(round(line.length / _BETWEEN_ARROWS), 1)
        (first, last), pitch = self._in_view(line), line.length / count
        for number in range(int(first / pitch), min(math.ceil(last / pitch), count)):
            middle = (number + 0.5) * pitch
            if count == 1 or not any(map(line.around(middle, -half / 2, length, half).intersects, self._taken)):
                tail, head = (line.at(middle + side * length / 2, -half / 2) for side in (-1, 1))
                arrow(self._painter, tail, head, max(half / 5, 1), QColor(self._scheme.faint))

    def _write(self, line: _Line, area: QRectF, text: str, size: int, ink: str, bold: bool = False) -> None:
        self._taken.append(area)
        if line.upright:
            write_upright(self._painter, area, text, size, ink, bold)
        else:
            write(self._painter, area, text, size, ink, CENTRE, bold)
