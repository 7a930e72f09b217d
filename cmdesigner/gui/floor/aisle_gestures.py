"""Drawing an aisle, and dragging one by its body, an end or a side. The cost and the rules follow the hand."""

from collections.abc import Collection

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.floor.canvas import FloorCanvas
from cmdesigner.gui.floor.gestures import Gesture, Tool
from cmdesigner.gui.floor.picking import Handle
from cmdesigner.gui.floor.snapping import snapped_to
from cmdesigner.model.editing.aisles import (
    aisles_of,
    ends_of,
    usual_width,
    with_aisle,
    with_aisles_changed,
    with_aisles_shifted,
    with_ends,
)
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Point, cell_boxes, obstacle_box
from cmdesigner.model.rules.paving import paving
from cmdesigner.model.text.formatting import format_length

# A shorter drag is a slip of the hand.
_SHORTEST_PIXELS = 8


def _with_coordinate(point: Point, axis: int, value: float) -> Point:
    return (point[0], value) if axis else (value, point[1])


class _AisleGesture(Gesture):
    """Each move works out the plant as it would be, which is previewed, and made so on release."""

    moves_layout = True

    def __init__(self, view: FloorCanvas, start: QPointF, own: Collection[int] = ()) -> None:
        super().__init__(view, start)
        self.plant = self.changed = plant = self.document.arranged
        self.label = self.note = ""
        self._exact = False
        self._others = [aisle for number, aisle in enumerate(aisles_of(plant)) if number not in own]
        self._solids = [*cell_boxes(plant, layout_of(plant)).values(), *map(obstacle_box, plant.obstacles)]

    def change(self) -> Plant:
        raise NotImplementedError

    def move(self, to: QPointF, exact: bool) -> None:
        super().move(to, exact)
        self._exact = exact
        self.changed = self.change()
        self.document.preview(self.changed)

    def finish(self) -> None:
        if self.changed == self.plant:
            self.cancel()
        else:
            self.view.tweaks.commit(self.label, self.changed)

    def paint(self, painter: QPainter) -> None:
        if self.note:
            self.say(painter, self.note)

    def length_text(self, length: float) -> str:
        return format_length(length, self.plant.units)

    def is_a_slip(self, length: float) -> bool:
        return abs(length) * self.view.viewport.scale < _SHORTEST_PIXELS

    def snapped(self, value: float, stops: Collection[float] = ()) -> float:
        return round(value, 9) if self._exact else snapped_to(value, stops, self.view.viewport.scale)

    def lane(self, value: float, axis: int, width: float) -> float:
        """A centre line's coordinate: in line with an aisle or a dock, or with its paving along a wall or a cell."""
        half, floor = width / 2, (self.plant.floor.length, self.plant.floor.width)[axis]
        beside = [stop for box in self._solids for stop in (box[axis] - half, box[axis + 2] + half)]
        return self.snapped(value, [half, floor - half, *self._marks(axis), *beside])

    def end(self, at: Point, axis: int) -> float:
        """Where an aisle along `axis` ends. Anywhere on the paving of one that it crosses, it joins that one."""
        for other in () if self._exact else self._others:
            if other.axis != axis and paving(other).holds(at):
                return ends_of(other)[0][axis]
        wall = (self.plant.floor.length, self.plant.floor.width)[axis]
        return self.snapped(min(max(at[axis], 0), wall), [0, wall, *self._marks(axis)])

    def _marks(self, axis: int) -> list[float]:
        ends = [end[axis] for aisle in self._others for end in ends_of(aisle)]
        return ends + [(dock.x, dock.y)[axis] for dock in self.plant.docks]


class DrawAisle(_AisleGesture):
    def __init__(self, view: FloorCanvas, start: QPointF) -> None:
        if view.locked or view.document.miss:
            raise InputError("Stop the run, or dismiss the nearest miss, before you draw an aisle.")
        super().__init__(view, start)
        self.label = "Draw an aisle"
        # Where the search lays the proposal's aisles, today's are not to be among them.
        self._laid = self.document.on_today and self.document.plant.new_aisles is not None

    def change(self) -> Plant:
        axis, width = int(abs(self.shift[1]) > abs(self.shift[0])), usual_width(self.plant)
        across = 1 - axis
        begun_on = next((each for each in self._others if each.axis == axis and paving(each).holds(self.start)), None)
        lane = ends_of(begun_on)[0][across] if begun_on else self.lane(self.start[across], across, width)
        first, last = (_with_coordinate(at, across, lane) for at in (self.start, self.now))
        first, last = (_with_coordinate(at, axis, self.end(at, axis)) for at in (first, last))
        if self.is_a_slip(length := abs(last[axis] - first[axis])):
            self.note = ""
            return self.plant
        self.note = f"{self.length_text(length)} long, {self.length_text(width)} wide"
        return with_aisle(self.plant, first, last, self._laid)

    def finish(self) -> None:
        super().finish()
        if self.changed is not self.plant:
            count = len(aisles_of(self.changed)) if self._laid else len(self.changed.aisles)
            self.document.select(Selection(aisles=(count - 1,)))


DRAWING_AISLES = Tool(DrawAisle, "Drag along the middle of each aisle. Hold Alt not to snap. Esc ends drawing.")


class MoveAisles(_AisleGesture):
    """Along x or along y, whichever the hand has gone further. The one that was gripped does the snapping."""

    def __init__(self, view: FloorCanvas, start: QPointF, gripped: int) -> None:
        self._numbers = view.document.selection.aisles
        super().__init__(view, start, self._numbers)
        self._aisle = aisles_of(self.plant)[gripped]
        self.label = f"Move {self._aisle.name if len(self._numbers) == 1 else 'aisles'}"

    def change(self) -> Plant:
        axis, aisle = int(abs(self.shift[1]) > abs(self.shift[0])), self._aisle
        first = ends_of(aisle)[0]
        wanted = first[axis] + self.shift[axis]
        to = self.snapped(wanted, [first[axis]]) if axis == aisle.axis else self.lane(wanted, axis, aisle.width)
        self.note = f"{'xy'[axis]} = {self.length_text(to)}"
        return with_aisles_shifted(self.plant, self._numbers, _with_coordinate((0, 0), axis, to - first[axis]))


class ResizeAisle(_AisleGesture):
    def __init__(self, view: FloorCanvas, start: QPointF, handle: Handle) -> None:
        (self._number,), self._handle = view.document.selection.aisles, handle
        super().__init__(view, start, [self._number])
        self._aisle = aisles_of(self.plant)[self._number]
        self.label = f"Change the {'width' if 'side' in handle else 'length'} of {self._aisle.name}"

    def change(self) -> Plant:
        return self._widened() if "side" in self._handle else self._lengthened()

    def _widened(self) -> Plant:
        across = 1 - self._aisle.axis
        wanted = 2 * abs(self.now[across] - ends_of(self._aisle)[0][across])
        if (width := self.snapped(wanted, [aisle.width for aisle in aisles_of(self.plant)])) <= TOLERANCE:
            return self.changed
        self.note = f"{self.length_text(width)} wide"
        return with_aisles_changed(self.plant, {self._number: self._aisle.replace(width=width)})

    def _lengthened(self) -> Plant:
        ends, axis, which = list(ends_of(self._aisle)), self._aisle.axis, int(self._handle == "end")
        wanted = _with_coordinate(ends[which], axis, self.now[axis])
        ends[which] = _with_coordinate(wanted, axis, self.end(wanted, axis))
        if self.is_a_slip(length := abs(ends[1][axis] - ends[0][axis])):
            return self.changed
        self.note = f"{self.length_text(length)} long"
        return with_aisles_changed(self.plant, {self._number: with_ends(self._aisle, *ends)})
