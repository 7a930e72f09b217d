"""The floor under the hand: it turns the mouse and keys into gestures."""

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
)
from PySide6.QtWidgets import QToolTip

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.editing.tweaks import Tweaks
from cmdesigner.gui.floor import gestures
from cmdesigner.gui.floor.aisle_gestures import MoveAisles, ResizeAisle
from cmdesigner.gui.floor.canvas import FloorCanvas
from cmdesigner.gui.floor.picking import Handle, description, handle_at, picked
from cmdesigner.gui.floor.snapping import grid_step
from cmdesigner.gui.widgets.controls import as_tooltip
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.rules.geometry import Point

MACHINE_TYPE = "application/x-cmdesigner-machine"
_NUDGES = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Down: (0, -1), Qt.Key.Key_Up: (0, 1)}
_ADDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_DRAG_PIXELS, _PAN_PIXELS = 4, 60


class FloorView(FloorCanvas):
    # With the point on the floor and the point on the screen.
    menu_wanted = Signal(object, object)
    tool_changed = Signal()

    def __init__(self, document: Document, tweaks: Tweaks) -> None:
        super().__init__(document, tweaks)
        self.tool: gestures.Tool | None = None
        self._gesture: gestures.Gesture | None = None
        self._pressed: tuple[QPointF, Selection] | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(True)
        document.plant_changed.connect(self._drop_gesture)

    @property
    def overlay(self) -> gestures.Gesture | None:
        return self._gesture

    def use_tool(self, tool: gestures.Tool | None) -> None:
        if tool is not self.tool:
            self.tool = tool
            self.cancel()
            self.setCursor(Qt.CursorShape.CrossCursor if tool else Qt.CursorShape.ArrowCursor)
            self.document.announce(tool.hint if tool else "")
            self.tool_changed.emit()

    def cancel(self) -> bool:
        """Abandon the gesture under way. False if there is none."""
        gesture = self._gesture
        self._drop_gesture()
        if gesture:
            gesture.cancel()
        return gesture is not None

    def place(self, name: str, at: Point) -> None:
        """Put down a machine from the tray."""
        plant, step = self.document.arranged, grid_step(self.viewport.scale)
        place = plant.machine_by_name[name].pinned or Placement(
            x=round(at[0] / step) * step, y=round(at[1] / step) * step
        )
        self.tweaks.drop(layout_of(plant).moved({name: place}), [name])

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
        elif self.tool:
            with self.document.refusals_announced():
                self._gesture = self.tool.begin(self, at)
        elif handle := self._handle_at(at):
            self._gesture = ResizeAisle(self, at, handle)
        elif (hit.docks or hit.obstacles) and not selection.holds(hit) and not event.modifiers() & _ADDS:
            # The building moves only on purpose: a click selects a piece of it, and then it can be dragged.
            self._pressed = at, hit
            self.document.select(Selection())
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
            with self.document.refusals_announced():
                self._gesture.move(event.position(), bool(event.modifiers() & Qt.KeyboardModifier.AltModifier))
            self.update()
        elif not self.tool and not event.buttons():
            hit = self._hit(event.position())
            movable = hit.machines or hit.cells or hit.aisles or (hit and self.document.selection.holds(hit))
            shape = Qt.CursorShape.OpenHandCursor if movable and not self.locked else Qt.CursorShape.ArrowCursor
            self.setCursor(Qt.CursorShape.SizeAllCursor if self._handle_at(event.position()) else shape)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, pressed = self._gesture, self._pressed
        if pressed and not event.modifiers() & _ADDS:
            self.document.select(pressed[1])
        if not (gesture and gesture.lingers):
            self._drop_gesture()
        if gesture:
            with self.document.refusals_announced():
                gesture.finish()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a machine, it selects the whole cell."""
        if not self.tool and (machines := self._hit(event.position()).machines):
            self.document.select(Selection(cells=(self.document.shown.machine_by_name[machines[0]].cell,)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (way := _NUDGES.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
            return
        step = grid_step(self.viewport.scale) * (10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        by, selection = (way[0] * step, way[1] * step), self.document.selection
        if self.tweaks.chosen:
            self.tweaks.nudge(by)
        elif selection.docks or selection.obstacles or selection.aisles:
            self.tweaks.move_fixtures(by)
        else:
            self.look_through(self.viewport.panned(QPointF(-way[0], way[1]) * _PAN_PIXELS))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(self.viewport.on_floor(QPointF(event.pos())), event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(MACHINE_TYPE))

    def dropEvent(self, event: QDropEvent) -> None:
        self.place(bytes(event.mimeData().data(MACHINE_TYPE).data()).decode(), self.viewport.on_floor(event.position()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            at, document = QPointF(event.pos()), self.document
            text = description(document.shown, document.report, self._hit(at), self.viewport.on_floor(at))
            QToolTip.showText(event.globalPos(), text and as_tooltip(text), self)
            return True
        return super().event(event)

    def _hit(self, at: QPointF) -> Selection:
        hit = picked(self.document.shown, self.viewport.on_floor(at), self.viewport.scale)
        named = tuple(cell for cell, tag in self.tags.items() if tag.contains(at) and cell in self.document.shown.cells)
        return Selection(cells=named[:1]) if named and not hit.machines else hit

    def _handle_at(self, at: QPointF) -> Handle | None:
        if self.locked or self.document.miss:
            return None
        return handle_at(self.document.shown, self.document.selection, self.viewport.on_floor(at), self.viewport.scale)

    def _begin_drag(self, start: QPointF, hit: Selection) -> None:
        self._pressed = None
        if not hit:
            self._gesture = gestures.Lasso(self, start)
        elif not (hit.machines or hit.cells or hit.aisles or self.document.selection.holds(hit)):
            self._gesture = gestures.Lasso(self, start)
            self.document.announce("To move a part of the building, click it first, and then drag it.")
        elif self.locked or self.document.miss:
            why = "Stop the run" if self.locked else "Keep or dismiss the nearest miss"
            self.document.announce(f"{why} before you move anything.")
        elif hit.aisles and self.document.selection.holds(hit):
            self._gesture = MoveAisles(self, start, hit.aisles[0])
        elif self.document.selection.holds(hit):
            with self.document.refusals_announced():
                self._gesture = (gestures.MoveMachines if hit.machines or hit.cells else gestures.MoveFixtures)(
                    self, start
                )

    def _drop_gesture(self) -> None:
        self._gesture = self._pressed = None
        self.update()
