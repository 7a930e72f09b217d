"""The hall as it was understood, over the drawing."""

from collections.abc import Callable, Iterable

import numpy as np
import shapely
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath, QPaintEvent, QPen, QPixmap, QPolygonF, QTransform
from shapely.geometry.base import BaseGeometry

from cmdesigner.drawing.labels import Lettering, label
from cmdesigner.drawing.palette import HUES, Scheme, blend
from cmdesigner.drawing.strokes import DASHED, badge, colour, pen, rectangle, text_width, write
from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.geometry.areas import box_of, polygons
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.strokes import Points
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.gui.widgets.zooming import ZoomingView
from cmdesigner.model.rules.geometry import Box

# Of a larger drawing, the longest are drawn.
_MOST_LINES = 20_000
_KEY_HEIGHT = 22


def _brushes(colours: Scheme) -> dict[str, QBrush]:
    return {
        "Floor": QBrush(colour(colours.good, 0.16)),
        "Outside": QBrush(colour(colours.faint, 0.6), Qt.BrushStyle.BDiagPattern),
        "Aisle": QBrush(colour(blend(HUES[1], colours.page, 0.4))),
        "Obstacle": QBrush(colour(colours.ink, 0.7)),
        "Machine": QBrush(colour(colours.machine_fill(HUES[0]), 0.85)),
    }


def _path(lines: Iterable[Points]) -> QPainterPath:
    kept = [line for line in lines if len(line)]
    if not kept:
        return QPainterPath()
    points, joined = np.concatenate(kept), np.ones(sum(map(len, kept)), bool)
    joined[np.cumsum([len(line) for line in kept]) - 1] = False
    return arrayToQPath(points[:, 0], points[:, 1], joined)


def _outlines(shapes: Iterable[BaseGeometry]) -> list[Points]:
    parts = shapely.get_parts(shapely.get_parts(list(shapes)))
    return [
        shapely.get_coordinates(each) for part in parts for each in (shapely.get_rings(part) if part.area else [part])
    ]


class HallView(ZoomingView):
    """While there is no hall, it shows the bare drawing."""

    def __init__(self, drawing: CadDrawing, under_pointer: Callable[[Hall, shapely.Point], list[BaseGeometry]]) -> None:
        super().__init__()
        self._drawing, self._under_pointer = drawing, under_pointer
        self._frame: object = ()
        self.show_hall(None, [])

    def show_hall(self, hall: Hall | None, machine_names: list[str]) -> None:
        self.hall, self._names = hall, machine_names
        strokes = hall.strokes if hall else self._drawing.strokes
        if len(strokes) > _MOST_LINES:
            strokes = sorted(strokes, key=lambda each: -each.size)[:_MOST_LINES]
        chosen = {each for own in hall.layers.values() for each in own} if hall else set(strokes)
        self._rest, self._chosen_lines = (
            _path(s.points for s in strokes if (s in chosen) == on) for on in (False, True)
        )
        self._left_out = _path(
            _outlines(hall.ledger.shapes[:_MOST_LINES] + [s for s, _ in hall.aisles.faults]) if hall else []
        )
        self._picture: tuple[object, QPixmap] | None = None
        whole = self._chosen_lines.boundingRect()
        box = Box(whole.left(), whole.top(), whole.right(), whole.bottom())
        box = Box.enclosing(map(box_of, [hall.floor, *hall.plans])) if hall else box
        if (frame := (box, hall and hall.transform.matrix.tolist())) != self._frame:
            self._frame = frame
            margin = 0.04 * max(box.length, box.width) or 1
            self.fit(Box.enclosing([box._replace(bottom=box.bottom - margin)], margin))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        # The pointer moves far more often than the picture changes.
        state = self.viewport, self.size(), scheme(), self.devicePixelRatio()
        if not self._picture or self._picture[0] != state:
            self._picture = state, self._painted()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture[1])
            if self.hall and self.pointer:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                shapes = self._under_pointer(self.hall, shapely.Point(self.pointer))
                self._fill(painter, shapes, QBrush(colour(scheme().accent, 0.18)))
                self._trace(painter, _path(_outlines(shapes)), pen(scheme().accent, 2))

    def _painted(self) -> QPixmap:
        pixmap, colours = QPixmap(self.size() * self.devicePixelRatio()), scheme()
        pixmap.setDevicePixelRatio(self.devicePixelRatio())
        pixmap.fill(colour(colours.page))
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            areas = self._areas(self.hall) if self.hall else {}
            for name, brush in _brushes(colours).items():
                self._fill(painter, areas.get(name, []), brush)
            self._trace(painter, self._rest, pen(colours.faint, 1, opacity=0.4))
            self._trace(painter, self._chosen_lines, pen(colours.ink, 1, opacity=0.8))
            self._trace(painter, self._left_out, pen(colours.page, 1))
            self._trace(painter, self._left_out, pen(HUES[3], 1, DASHED))
            if self.hall:
                self._finish(painter, self.hall)
                self._key(painter, [name for name in _brushes(colours) if areas[name]])
            rectangle(
                painter, QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), None, pen(colours.faint, opacity=0.5)
            )
        return pixmap

    def _areas(self, hall: Hall) -> dict[str, list[BaseGeometry]]:
        others = [plan.difference(hall.floor) for plan in (*hall.plans, hall.floor.envelope)]
        return {
            "Floor": [hall.floor],
            "Outside": polygons(shapely.union_all(others)),
            "Aisle": [run.paving.intersection(hall.floor.envelope) for run in hall.aisles.runs],
            "Obstacle": [solid.area for solid in hall.solids],
            "Machine": [machine.area for machine in hall.machines],
        }

    def _finish(self, painter: QPainter, hall: Hall) -> None:
        colours, view = scheme(), self.viewport
        self._trace(painter, _path(_outlines([hall.floor])), pen(colours.good, 2))
        self._trace(
            painter, _path(_outlines(run.line for run in hall.aisles.runs)), pen(colours.cell_ink(HUES[1]), 1.5)
        )
        # A column may be smaller than a pixel.
        self._trace(painter, _path(_outlines(solid.area for solid in hall.solids)), pen(colours.ink, 1.5))
        for machine, name in zip(hall.machines, self._names, strict=True):
            label(painter, view.rect(box_of(machine.area)), name, colours.ink, Lettering())
        for index, plan in enumerate(hall.plans if len(hall.plans) > 1 else ()):
            fill, ink = (colours.good, colours.page) if index == hall.plan else (colours.page, colours.ink)
            badge(painter, view.rect(box_of(plan)).topLeft(), str(index + 1), fill, ink, 12)

    def _key(self, painter: QPainter, names: list[str]) -> None:
        colours, left, top = scheme(), 8.0, self.height() - _KEY_HEIGHT
        rectangle(painter, QRectF(0, top, self.width(), _KEY_HEIGHT), colour(colours.page, 0.9))
        for name in [*names, *["Left out"] * (not self._left_out.isEmpty())]:
            swatch = QRectF(left, top + 5, 16, 11)
            painter.fillRect(swatch, _brushes(colours).get(name, QBrush()))
            rectangle(painter, swatch, None, pen(colours.faint, 0.5) if name in names else pen(HUES[3], 1, DASHED))
            write(painter, QRectF(left + 21, top, 100, _KEY_HEIGHT), name, 11, colours.ink)
            left += text_width(name, 11) + 36

    def _to_device(self) -> QTransform:
        view = self.viewport
        return QTransform(view.scale, 0, 0, -view.scale, view.left, view.bottom)

    def _trace(self, painter: QPainter, path: QPainterPath, outline: QPen) -> None:
        painter.strokePath(self._to_device().map(path), outline)

    def _fill(self, painter: QPainter, shapes: Iterable[BaseGeometry], brush: QBrush) -> None:
        for part in polygons(list(shapes)):
            path = QPainterPath()
            for ring in _outlines([part]):
                path.addPolygon(QPolygonF([self.viewport.point(x, y) for x, y in ring.tolist()]))
            painter.fillPath(path, brush)
