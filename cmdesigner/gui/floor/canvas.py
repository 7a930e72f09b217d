"""The floor on screen: it paints what the document shows, through a viewport that zooms and pans."""

from typing import Any, Protocol

from PySide6.QtCore import QPointF, QRectF, QTimer
from PySide6.QtGui import (
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from cmdesigner.drawing.diagrams.graph_pairs import paint_pair_on_floor
from cmdesigner.drawing.floor.painter import FloorPainter, Look, paint_outline
from cmdesigner.drawing.strokes import CENTRE, pen, rectangle, write
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.tweaks import Tweaks
from cmdesigner.gui.floor import rulers
from cmdesigner.gui.floor.picking import boxes_of, handles
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.text.routes import format_route

_SETTLING_MS = 120
_HANDLE = QRectF(-4, -4, 8, 8)
# Against the scale at which the whole floor is seen; and for an eighth of a degree.
_ZOOM_RANGE, _ZOOM_OF_A_WHEEL_STEP = (0.2, 500), 1.0015


class Overlay(Protocol):
    """What the hand is doing on the floor, as far as painting goes."""

    # Whether it changes the layout with every frame, so that painting must be quick.
    moves_layout: bool

    def paint(self, painter: QPainter) -> None: ...


class FloorCanvas(QWidget):
    def __init__(self, document: Document, tweaks: Tweaks) -> None:
        super().__init__()
        self.document, self.tweaks = document, tweaks
        self.viewport = Viewport(1, 0, 0)
        self.layers = {
            "flows": True,
            "underlay": True,
            "today": False,
            "graphs": False,
            "traffic": True,
            "clear_space": True,
        }
        # While a search runs, nothing can be moved.
        self.locked = False
        # Taking in a run's result and painting it in full would be one long frame, so the detail comes later.
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._settling.timeout.connect(self.update)
        # Until the user zooms or pans, the view follows the floor and the window's size.
        self._fitted, self._holding_still, self._extent = True, False, extent(document.shown)
        self._covered = 0
        # Where the names of the cells were last written. A cell can be picked by its name.
        self.tags: dict[str, QRectF] = {}
        self.setMinimumSize(300, 200)
        self.setAccessibleName("Floor")
        document.shown_changed.connect(self._follow)
        document.selection_changed.connect(self.update)
        document.opened.connect(self.fit)

    @property
    def overlay(self) -> Overlay | None:
        return None

    def follow_run(self, running: bool) -> None:
        if self.locked and not running:
            self._settling.start()
        self.locked = running
        self.update()

    def fit(self) -> None:
        self._extent = extent(self.document.shown)
        # The view holds still for a banner, but a miss that overflows the floor moves it anyway.
        covered = self._covered if self._extent != extent(self.document.arranged) else 0
        self.viewport, self._fitted = self._around(self._extent, covered), True
        self.update()

    def note_covered(self, pixels: int) -> None:
        """So much of the top lies under the banner of a nearest miss."""
        if pixels != self._covered:
            self._covered = pixels
            if self._fitted and self._extent != extent(self.document.arranged):
                self.fit()

    def hold_still(self) -> None:
        """Through the next change of size, which the user has not asked for."""
        self._holding_still = True

    def look_through(self, viewport: Viewport) -> None:
        self.viewport, self._fitted = viewport, False
        self.update()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        least, most = (self._around(extent(self.document.plant)).scale * limit for limit in _ZOOM_RANGE)
        factor = min(max(self.viewport.scale * factor, least), most) / self.viewport.scale
        self.look_through(self.viewport.zoomed(factor, about or QRectF(self.rect()).center()))

    def go_to_selection(self) -> None:
        if boxes := boxes_of(self.document.shown, self.document.selection):
            box, floor = Box.enclosing(boxes), self.document.plant.floor
            self.look_through(self._around(Box.enclosing([box], max(box.length, box.width, floor.length / 50))))

    def zoom_to_selection(self) -> None:
        """With nothing selected, to all the cells."""
        if boxes := boxes_of(self.document.shown, self.document.selection) or list(self.document.report.cells.values()):
            box = Box.enclosing(boxes)
            self.look_through(self._around(Box.enclosing([box], self.document.plant.floor.length / 50)))

    def show_layer(self, name: str, shown: bool) -> None:
        self.layers[name] = shown
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        document, colours, area = self.document, scheme(), QRectF(self.rect())
        plant, selection = document.shown, document.selection
        layers: dict[str, Any] = self.layers | {"flows": self.layers["flows"] and not self.layers["graphs"]}
        graphs = layers.pop("graphs")
        moving = self.locked or self._settling.isActive() or bool(self.overlay and self.overlay.moves_layout)
        focus = (*self.tweaks.chosen, *selection.docks)
        look = Look(colours, focus=focus, parts=selection.parts, steps=selection.flows, moving=moving, **layers)
        with QPainter(self) as painter:
            rectangle(painter, area, colours.page)
            self.tags = FloorPainter(painter, plant, document.report, self.viewport, area, look).paint()
            if graphs:
                self._paint_graph_pair(painter)
            elif len(selection.parts) == 1:
                self._paint_route(painter, selection.parts[0])
            for box in boxes_of(plant, selection):
                paint_outline(painter, self.viewport, box, colours.accent)
            for at in () if self.locked else handles(plant, selection).values():
                rectangle(painter, _HANDLE.translated(self.viewport.point(*at)), colours.page, pen(colours.accent, 1.5))
            if self.overlay:
                self.overlay.paint(painter)
            for number, line in enumerate(self._hints()):
                spot = QRectF(20, area.center().y() - 30 + 26 * number, area.width() - 20, 26)
                write(painter, spot, line, 13 if number else 17, colours.faint, CENTRE, bold=not number)
            rulers.paint_rulers(painter, self.viewport, area, plant.units.length or "", colours)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._holding_still:
            self._holding_still = False
        elif self._fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_ZOOM_OF_A_WHEEL_STEP ** event.angleDelta().y(), event.position())

    def _paint_route(self, painter: QPainter, name: str) -> None:
        """In words, as its table has room only for the start."""
        route = next(part.route for part in self.document.plant.parts if part.name == name)
        strip = QRectF(0, self.height() - 22, self.width(), 22)
        rectangle(painter, strip, scheme().page)
        write(painter, strip.adjusted(28, 0, -6, 0), f"{name}: {format_route(route[:60])}", 12, scheme().accent)

    def _paint_graph_pair(self, painter: QPainter) -> None:
        plant, pairs, colours = self.document.shown, self.document.graph_pairs, scheme()
        cell = self.document.selection.within_one_cell(self.document.arranged)
        paint_pair_on_floor(painter, plant, pairs, cell if cell in pairs.cells else None, self.viewport, colours)
        for left, text, ink in ((28, "→ left of", colours.accent), (108, "↑ below", colours.ink)):
            write(painter, QRectF(left, self.height() - 20, 80, 18), text, 12, ink, bold=True)

    def _follow(self) -> None:
        if self._fitted and not self.overlay and extent(self.document.shown) != self._extent:
            self.fit()
        self.update()

    def _around(self, box: Box, covered: int = 0) -> Viewport:
        left, top = rulers.THICKNESS + 28, max(rulers.THICKNESS, covered) + 22
        return Viewport.fitting(box, QRectF(self.rect()).adjusted(left, top, -28, -26))

    def _hints(self) -> list[str]:
        plant = self.document.shown
        if not plant.machines:
            return ["No machines yet", "Type them into the table, paste them from Excel,", "or choose File, Import."]
        if not layout_of(plant).machines:
            ready = plant.trips or plant.closeness
            if self.document.on_today:
                return ["Today's floor is empty", "Drag each machine from below to where it stands."]
            return ["No layout yet", "Press Optimise (F5)." if ready else "Enter the routes under Parts."]
        return []
