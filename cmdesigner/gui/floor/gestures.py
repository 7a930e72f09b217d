"""What happens between a press of the mouse and its release."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from cmdesigner.drawing.strokes import DASHED, callout, colour, pen, rectangle
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.floor.canvas import FloorCanvas
from cmdesigner.gui.floor.picking import boxes_of
from cmdesigner.gui.floor.snapping import snapped
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.editing.entries import assign_cells
from cmdesigner.model.editing.hand_moves import refuse_pinned, shifted
from cmdesigner.model.records.items import Gap
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, Point, cell_boxes, distance, machine_boxes
from cmdesigner.model.text.formatting import format_length

# How far around a dragged box its neighbours are looked at, beyond its own size.
_SNAPPING_PIXELS = 60


class Gesture:
    """Positions are in the view's pixels. With `exact`, nothing snaps."""

    moves_layout = False
    # Whether it stays on view after the release, until the next press.
    lingers = False

    def __init__(self, view: FloorCanvas, start: QPointF) -> None:
        self.view, self.document = view, view.document
        self.start = self.now = view.viewport.on_floor(start)

    @property
    def shift(self) -> Point:
        return self.now[0] - self.start[0], self.now[1] - self.start[1]

    def move(self, to: QPointF, exact: bool) -> None:
        self.now = self.view.viewport.on_floor(to)

    def finish(self) -> None:
        """The button was released."""

    def cancel(self) -> None:
        """Esc was pressed."""
        if self.moves_layout:
            self.document.end_preview()

    def paint(self, painter: QPainter) -> None:
        """Draws over the floor."""

    def say(self, painter: QPainter, text: str) -> None:
        at = self.view.viewport.point(*self.now)
        callout(painter, at, text, scheme().accent, scheme().page, QRectF(self.view.rect()))


class Tool(NamedTuple):
    """While one is in use, each press on the floor begins its gesture. Esc puts it down."""

    begin: Callable[[FloorCanvas, QPointF], Gesture]
    # What to do with it, for the status bar.
    hint: str


class Pan(Gesture):
    def move(self, to: QPointF, exact: bool) -> None:
        self.view.look_through(self.view.viewport.panned(to - self.view.viewport.point(*self.start)))


class Lasso(Gesture):
    def _area(self) -> QRectF:
        return QRectF(self.view.viewport.point(*self.start), self.view.viewport.point(*self.now)).normalized()

    def finish(self) -> None:
        plant, area = self.document.shown, self._area()
        inside = [
            n
            for n, box in machine_boxes(plant, layout_of(plant)).items()
            if area.intersects(self.view.viewport.rect(box))
        ]
        self.document.select(Selection(machines=tuple(dict.fromkeys([*self.document.selection.machines, *inside]))))

    def paint(self, painter: QPainter) -> None:
        rectangle(painter, self._area(), colour(scheme().accent, 0.1), pen(scheme().accent))


class Measure(Gesture):
    """Its ends snap to the edges and centres of machines, and to docks."""

    lingers = True

    def __init__(self, view: FloorCanvas, start: QPointF) -> None:
        super().__init__(view, start)
        plant = self.document.shown
        self._boxes = list(machine_boxes(plant, layout_of(plant)).values())
        self._boxes += [Box(dock.x, dock.y, dock.x, dock.y) for dock in plant.docks]
        self.start = self.now = self._snapped(self.start)

    def _snapped(self, at: Point) -> Point:
        return snapped(Box(0, 0, 0, 0), at, self._boxes, Gap(), self.view.viewport.scale)

    def move(self, to: QPointF, exact: bool) -> None:
        super().move(to, exact)
        self.now = self.now if exact else self._snapped(self.now)

    @property
    def text(self) -> str:
        x, y, both = (
            format_length(abs(each), self.document.arranged.units)
            for each in (*self.shift, distance(self.start, self.now))
        )
        return f"x {x} + y {y} = {both}"

    def finish(self) -> None:
        self.document.announce(f"Measured: {self.text}")

    def paint(self, painter: QPainter) -> None:
        start, end, colours = self.view.viewport.point(*self.start), self.view.viewport.point(*self.now), scheme()
        painter.setPen(pen(colours.accent, 2))
        painter.drawPolyline(QPolygonF([start, QPointF(end.x(), start.y()), end]))
        painter.setPen(pen(colours.accent, 1, DASHED))
        painter.drawLine(start, end)
        self.say(painter, self.text)


MEASURING = Tool(Measure, "Drag between two points to measure. Esc ends measuring.")


class MoveMachines(Gesture):
    """Machines dropped inside another cell join it, unless in free mode. Raises `InputError` if one is pinned."""

    moves_layout = True

    def __init__(self, view: FloorCanvas, start: QPointF) -> None:
        super().__init__(view, start)
        plant, self._names = self.document.arranged, view.tweaks.chosen
        refuse_pinned(plant, self._names)
        self._from = self._layout = layout_of(plant)
        cells = self.document.selection.cells
        boxes, moving = (
            (cell_boxes(plant, self._from), cells) if cells else (machine_boxes(plant, self._from), self._names)
        )
        self._box = Box.enclosing(box for name, box in boxes.items() if name in moving)
        self._neighbours = [box for name, box in boxes.items() if name not in moving]
        self._gap = plant.clearances.cell if cells else plant.clearances.machine
        self._cells = {} if cells or view.tweaks.stays_put else cell_boxes(plant, self._from)
        self._joined: str | None = None
        # The plant as it would be after the drop, by the cell that is joined.
        self._plants: dict[str | None, Plant] = {None: plant}

    def move(self, to: QPointF, exact: bool) -> None:
        super().move(to, exact)
        scale, here = self.view.viewport.scale, self.now
        reach = self._box.length + self._box.width + _SNAPPING_PIXELS / scale
        near = [box for box in self._neighbours if distance(box.centre, here) < reach + box.length + box.width]
        self._layout = shifted(
            self._from, self._names, self.shift if exact else snapped(self._box, self.shift, near, self._gap, scale)
        )
        self._joined = self._cell_entered()
        if self._joined and self._joined not in self._plants:
            self._plants[self._joined] = assign_cells(self._plants[None], dict.fromkeys(self._names, self._joined))
        self.document.preview(self._plants[self._joined].with_layout(self._layout))

    def _cell_entered(self) -> str | None:
        under = [cell for cell, box in self._cells.items() if box.holds(self.now)]
        own = {self._plants[None].machine_by_name[name].cell for name in self._names}
        return under[0] if under and own.isdisjoint(under) else None

    def paint(self, painter: QPainter) -> None:
        if self._joined:
            self.say(painter, f"Joins {self._joined}")

    def finish(self) -> None:
        self.view.tweaks.drop(self._layout, self._names, self._joined)


class MoveFixtures(Gesture):
    """Docks and obstacles."""

    moves_layout = True

    def __init__(self, view: FloorCanvas, start: QPointF) -> None:
        super().__init__(view, start)
        self._box, self._by = Box.enclosing(boxes_of(self.document.arranged, self.document.selection)), (0.0, 0.0)

    def move(self, to: QPointF, exact: bool) -> None:
        super().move(to, exact)
        floor = self.document.arranged.floor
        walls = [Box(0, 0, 0, 0), Box(floor.length, floor.width, floor.length, floor.width)]
        self._by = self.shift if exact else snapped(self._box, self.shift, walls, Gap(), self.view.viewport.scale)
        self.document.preview(self.view.tweaks.with_fixtures_shifted(self._by))

    def finish(self) -> None:
        self.view.tweaks.move_fixtures(self._by)
