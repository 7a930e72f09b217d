"""The floor on screen: it paints what the document shows, and turns the mouse and keys into gestures."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from cmdesigner.drawing.diagrams.graph_pairs import paint_pair_on_floor
from cmdesigner.drawing.floor.painter import FloorPainter, Look, paint_outline
from cmdesigner.drawing.strokes import CENTRE, rectangle, write
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.gui.document import Document, Selection
from cmdesigner.gui.floor import gestures, rulers
from cmdesigner.gui.floor.picking import boxes_of, description, picked
from cmdesigner.gui.floor.snapping import grid_step
from cmdesigner.gui.theme import scheme
from cmdesigner.gui.tweaks import Tweaks, change_in_cost
from cmdesigner.gui.widgets import as_tooltip
from cmdesigner.model.editing.hand_moves import with_fixtures_shifted
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.rules.geometry import Box, Point
from cmdesigner.model.text.routes import format_route

MACHINE_TYPE = "application/x-cmdesigner-machine"
_NUDGES = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Down: (0, -1), Qt.Key.Key_Up: (0, 1)}
_ADDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_DRAG_PIXELS = 4
_ZOOM_RANGE = 0.2, 500


class FloorView(QWidget):
    # With the point on the floor and the point on the screen.
    menu_wanted = Signal(object, object)

    def __init__(self, document: Document, tweaks: Tweaks) -> None:
        super().__init__()
        self.document, self.tweaks = document, tweaks
        self.viewport = Viewport(1, 0, 0)
        self.layers = {"flows": True, "underlay": True, "today": False, "graphs": False}
        self.measuring = self.locked = False
        # Until the user zooms or pans, the view follows the floor and the window's size.
        self._fitted = True
        self._gesture: gestures.Gesture | None = None
        self._pressed: tuple[QPointF, Selection] | None = None
        # Where the names of the cells were last written. A cell can be picked by its name.
        self.tags: dict[str, QRectF] = {}
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(True)
        self.setMinimumSize(300, 200)
        self.setAccessibleName("Floor")
        document.shown_changed.connect(self._follow)
        document.selection_changed.connect(self.update)
        document.plant_changed.connect(self._drop_gesture)
        document.opened.connect(self.fit)

    def fit(self) -> None:
        self.viewport, self._fitted = self._around(extent(self.document.shown)), True
        self.update()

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

    def measure(self, on: bool) -> None:
        self.measuring = on
        self.cancel()
        self.setCursor(Qt.CursorShape.CrossCursor if on else Qt.CursorShape.ArrowCursor)

    def cancel(self) -> bool:
        """Abandon the gesture under way. False if there is none."""
        gesture = self._gesture
        self._drop_gesture()
        if gesture:
            gesture.cancel()
        return gesture is not None

    def place(self, name: str, at: Point) -> None:
        """Put down a machine from the tray."""
        plant, step = self.document.plant, grid_step(self.viewport.scale)
        place = plant.machine_by_name[name].pinned or Placement(
            x=round(at[0] / step) * step, y=round(at[1] / step) * step
        )
        self.tweaks.drop(layout_of(plant).moved({name: place}), [name])

    def move_fixtures(self, by: Point) -> None:
        """The selected docks and obstacles."""
        before, chosen = self.document.plant, self.document.selection
        with self.tweaks.refusals_announced():
            self.document.edit("Move on the floor", with_fixtures_shifted(before, chosen.docks, chosen.obstacles, by))
            self.document.announce(change_in_cost(before, self.document.plant))

    def paintEvent(self, event: QPaintEvent) -> None:
        document, colours, area = self.document, scheme(), QRectF(self.rect())
        plant, selection = document.shown, document.selection
        layers = self.layers | {"flows": self.layers["flows"] and not self.layers["graphs"]}
        graphs = layers.pop("graphs")
        moving = self.locked or isinstance(self._gesture, gestures.MoveMachines)
        focus = (*self.tweaks.chosen, *selection.docks)
        look = Look(colours, focus=focus, parts=selection.parts, moving=moving, **layers)
        with QPainter(self) as painter:
            rectangle(painter, area, colours.page)
            self.tags = FloorPainter(painter, plant, document.report, self.viewport, area, look).paint()
            if graphs:
                self._paint_graph_pair(painter)
            elif len(selection.parts) == 1:
                self._paint_route(painter, selection.parts[0])
            for box in boxes_of(plant, selection):
                paint_outline(painter, self.viewport, box, colours.accent)
            if self._gesture:
                self._gesture.paint(painter)
            for number, line in enumerate(self._hints()):
                spot = QRectF(20, area.center().y() - 30 + 26 * number, area.width() - 20, 26)
                write(painter, spot, line, 13 if number else 17, colours.faint, CENTRE, bold=not number)
            rulers.paint_rulers(painter, self.viewport, area, plant.units.length or "", colours)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._follow()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel()
        at, selection = event.position(), self.document.selection
        hit = self._hit(at)
        if event.button() == Qt.MouseButton.RightButton:
            self.document.select(selection if selection.holds(hit) else hit)
        elif event.button() == Qt.MouseButton.MiddleButton or (
            event.modifiers() & Qt.KeyboardModifier.AltModifier and not hit
        ):
            self._gesture = gestures.Pan(self, at)
        elif self.measuring:
            self._gesture = gestures.Measure(self, at)
        else:
            self._pressed = at, hit
            if event.modifiers() & _ADDS:
                self.document.select(selection.toggled(hit))
            elif not hit or not selection.holds(hit):
                self.document.select(hit)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed and (event.position() - self._pressed[0]).manhattanLength() >= _DRAG_PIXELS:
            self._begin_drag(*self._pressed)
        if self._gesture and event.buttons():
            with self.tweaks.refusals_announced():
                self._gesture.move(event.position(), bool(event.modifiers() & Qt.KeyboardModifier.AltModifier))
            self.update()
        elif not self.measuring and not event.buttons():
            movable = self._hit(event.position()) and not self.locked
            self.setCursor(Qt.CursorShape.OpenHandCursor if movable else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, pressed = self._gesture, self._pressed
        if pressed and not event.modifiers() & _ADDS:
            self.document.select(pressed[1])
        # A measurement stays on view until the next click.
        if not isinstance(gesture, gestures.Measure):
            self._drop_gesture()
        if gesture:
            with self.tweaks.refusals_announced():
                gesture.finish()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a machine, it selects the whole cell."""
        if not self.measuring and (machines := self._hit(event.position()).machines):
            self.document.select(Selection(cells=(self.document.shown.machine_by_name[machines[0]].cell,)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (way := _NUDGES.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
            return
        step = grid_step(self.viewport.scale) * (10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        by, selection = (way[0] * step, way[1] * step), self.document.selection
        if self.tweaks.chosen:
            self.tweaks.nudge(by)
        elif selection.docks or selection.obstacles:
            self.move_fixtures(by)
        else:
            self.look_through(self.viewport.panned(QPointF(-60 * way[0], 60 * way[1])))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(self.viewport.on_floor(QPointF(event.pos())), event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(MACHINE_TYPE))

    def dropEvent(self, event: QDropEvent) -> None:
        self.place(bytes(event.mimeData().data(MACHINE_TYPE).data()).decode(), self.viewport.on_floor(event.position()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = description(self.document.shown, self.document.report, self._hit(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), text and as_tooltip(text), self)
            return True
        return super().event(event)

    def _hit(self, at: QPointF) -> Selection:
        hit = picked(self.document.shown, self.viewport.on_floor(at), self.viewport.scale)
        named = tuple(cell for cell, tag in self.tags.items() if tag.contains(at) and cell in self.document.shown.cells)
        return Selection(cells=named[:1]) if named and not hit.machines else hit

    def _paint_route(self, painter: QPainter, name: str) -> None:
        """In words, as its table has room only for the start."""
        route = next(part.route for part in self.document.plant.parts if part.name == name)
        strip = QRectF(0, self.height() - 22, self.width(), 22)
        rectangle(painter, strip, scheme().page)
        write(painter, strip.adjusted(28, 0, -6, 0), f"{name}: {format_route(route[:60])}", 12, scheme().accent)

    def _paint_graph_pair(self, painter: QPainter) -> None:
        plant, pairs, colours = self.document.shown, self.document.graph_pairs, scheme()
        cell = self.document.selection.within_one_cell(self.document.plant)
        paint_pair_on_floor(painter, plant, pairs, cell if cell in pairs.cells else None, self.viewport, colours)
        for left, text, ink in ((28, "→ left of", colours.accent), (108, "↑ below", colours.ink)):
            write(painter, QRectF(left, self.height() - 20, 80, 18), text, 12, ink, bold=True)

    def _begin_drag(self, start: QPointF, hit: Selection) -> None:
        self._pressed = None
        if not hit:
            self._gesture = gestures.Lasso(self, start)
        elif self.locked or self.document.miss:
            why = "Stop the run" if self.locked else "Keep or dismiss the nearest miss"
            self.document.announce(f"{why} before you move anything.")
        elif self.document.selection.holds(hit):
            with self.tweaks.refusals_announced():
                self._gesture = (gestures.MoveMachines if hit.machines or hit.cells else gestures.MoveFixtures)(
                    self, start
                )

    def _drop_gesture(self) -> None:
        self._gesture = self._pressed = None
        self.update()

    def _follow(self) -> None:
        if self._fitted and not self._gesture:
            self.fit()
        self.update()

    def _around(self, box: Box) -> Viewport:
        return Viewport.fitting(
            box, QRectF(self.rect()).adjusted(rulers.THICKNESS + 28, rulers.THICKNESS + 22, -28, -26)
        )

    def _hints(self) -> list[str]:
        plant = self.document.shown
        if not plant.machines:
            return ["No machines yet", "Type them into the table, paste them from Excel,", "or choose File, Import."]
        if not layout_of(plant).machines:
            first = "" if plant.trips else "Enter routes under Parts, and then "
            return ["No layout yet", f"{first}{'press' if first else 'Press'} Optimise (F5)."]
        return []
