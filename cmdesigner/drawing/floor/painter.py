"""The floor, to scale: the one painter behind the window, the pictures and the report."""

import itertools
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor import flows
from cmdesigner.drawing.floor.aisles import AislePainter
from cmdesigner.drawing.floor.cell_tags import Tag, cell_tags
from cmdesigner.drawing.floor.dimensions import paint_dimensions
from cmdesigner.drawing.floor.hall import HallPainter
from cmdesigner.drawing.floor.moves import MovePainter
from cmdesigner.drawing.floor.symbols import clear_space_look, paint_mark, warning_pen
from cmdesigner.drawing.labels import LARGEST, SMALLEST, Lettering, fitted, label
from cmdesigner.drawing.palette import LIGHT, Scheme, cell_colours
from cmdesigner.drawing.strokes import DASHED, colour, pen, rectangle, rectangles, write
from cmdesigner.drawing.viewport import Viewport, floor_box
from cmdesigner.model.figures.markings import marked_paving
from cmdesigner.model.figures.move_order import FEW_MOVES
from cmdesigner.model.figures.setting_out import dimensions
from cmdesigner.model.figures.traffic import Stretch, traffic
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, clear_box, clear_boxes, machine_boxes, port
from cmdesigner.model.rules.moves import moved
from cmdesigner.model.rules.trips import Step
from cmdesigner.model.rules.verdict import Report

# Machines in view, and the size below which the ends of arrows would bury one.
_CROWDED, _TINY = 120, 16
# The size below which a machine shows no pin and no ports.
_MARKED = 9
# Of a machine. An arrow that passes beneath it shows faintly, and leaves its name readable.
_OPACITY = 0.84
# How many of the heaviest flows stay, faintly, beside those of what is dragged.
_IN_A_DRAG = 30
# The strength of the arrows of moves.
_BEHIND_DIMENSIONS = 0.4


@dataclass(frozen=True)
class Look:
    scheme: Scheme = LIGHT
    flows: bool = True
    underlay: bool = True
    names: bool = True
    # Today's places of the machines that move, with the moves and their numbers; or those numbers alone.
    today: bool = False
    move_numbers: bool = False
    # Each new place has its dimensions.
    set_out: bool = False
    traffic: bool = True
    clear_space: bool = True
    # Machines and docks whose flows are all shown.
    focus: Collection[str] = ()
    # Parts, and flows from one machine or dock to another, whose ways are traced in place of all other arrows.
    parts: Collection[str] = ()
    steps: Collection[Step] = ()
    # Smaller names are hidden. A page can be enlarged, so it may have smaller ones than a screen.
    smallest_name: int = SMALLEST
    largest_name: int = LARGEST
    # While things move, a crowded floor shows only the names and flows that matter to the focus.
    moving: bool = False

    @property
    def shows_moves(self) -> bool:
        return self.today or self.move_numbers or self.set_out


class FloorPainter:
    """Paints what of the plant lies within `area`."""

    def __init__(
        self, painter: QPainter, plant: Plant, report: Report, view: Viewport, area: QRectF, look: Look
    ) -> None:
        self._painter, self._plant, self._report, self._view, self._area = painter, plant, report, view, area
        self._look, self._scheme, self._hues = look, look.scheme, cell_colours(plant)
        self._layout = layout_of(plant)
        self._machines = {name: view.rect(box) for name, box in machine_boxes(plant, self._layout).items()}
        self._seen = {name: rect for name, rect in self._machines.items() if rect.intersects(area)}
        self._cells = {name: view.rect(box) for name, box in report.cells.items()}
        sides = sorted(min(rect.width(), rect.height()) for rect in self._machines.values())
        self._machine_size = sides[len(sides) // 2] if sides else 40
        self._beneath_moves = look.today and not look.focus and 0 < len(moved(plant, self._layout)) <= FEW_MOVES
        self._brief = look.moving and len(self._seen) > _CROWDED

    def paint(self) -> dict[str, QRectF]:
        """Returns where the names of the cells were written."""
        painter, look, arrows, stretches = self._painter, self._look, self._arrows(), self._traffic()
        hall = HallPainter(painter, self._plant, self._view, self._area, self._scheme, look.underlay, look.names)
        aisles = AislePainter(painter, self._plant, self._view, self._area, self._scheme)
        tracing = bool(look.parts or look.steps)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        hall.paint_ground()
        aisles.paint_paving()
        hall.paint_walls()
        self._cell_areas()
        if look.clear_space:
            self._clear_space()
        hall.paint_obstacles()
        faded = tracing or bool(look.focus and look.flows)
        aisles.paint_traffic(stretches, faded)
        moves = (
            MovePainter(painter, self._plant, self._view, self._machines, self._scheme) if look.shows_moves else None
        )
        tags = self._cell_tags(aisles.pavings + (moves.marked if moves else [])) if look.names else {}
        aisles.paint_signs(stretches, (tag.area for tag in tags.values()), look.names, look.names and not faded)
        flows.paint_shafts(painter, arrows)
        self._machine_bodies()
        if tracing:
            flows.paint_shafts(painter, arrows)
        elif self._machine_size > _TINY and not self._beneath_moves:
            flows.paint_ends(painter, arrows)
        hall.paint_docks()
        self._broken_rules()
        self._cell_names(tags)
        if moves:
            self._moves(moves, [tag.area for tag in tags.values()])
        if look.names:
            self._machine_names()
        if moves and not self._brief:
            moves.paint_numbers()
        flows.paint_numbers(painter, arrows, self._scheme)
        return {name: tag.area for name, tag in tags.items()}

    def _moves(self, moves: MovePainter, taken: list[QRectF]) -> None:
        """All but their numbers, which lie on top of the names."""
        look = self._look
        if look.today:
            moves.paint_todays_places(look.focus)
        if look.set_out:
            measured = dimensions(self._plant)
            moves.paint_ways(measured if len(measured) <= FEW_MOVES else (), _BEHIND_DIMENSIONS)
            lines, taken = [each for pair in measured.values() for each in pair], taken + moves.badges(measured)
            paint_dimensions(self._painter, self._plant, self._view, self._area, lines, taken)

    def _traffic(self) -> list[Stretch]:
        dragged = self._look.moving and self._look.focus
        return traffic(self._plant, self._layout) if self._look.traffic and not (self._brief or dragged) else []

    def _arrows(self) -> list[flows.Arrow]:
        arrows = flows.Arrows(self._plant, self._view, self._machines, self._scheme)
        if self._look.parts or self._look.steps:
            routes = [part.route for part in self._plant.parts if part.name in self._look.parts]
            return arrows.of_routes([*routes, *self._look.steps])
        look = self._look
        beside_focus = _IN_A_DRAG if look.moving and look.focus else flows.MOST_SHOWN
        # Ways along aisles are slow to find and to draw.
        if self._brief or (look.moving and self._plant.has_aisles):
            beside_focus = 0
        return arrows.of_flows(look.focus, self._machine_size, beside_focus, self._beneath_moves) if look.flows else []

    def _cell_areas(self) -> None:
        for name, rect in self._cells.items():
            hue = self._hues[name]
            rectangle(self._painter, rect, colour(hue, 0.11), pen(hue, 1, opacity=0.7))

    def _clear_space(self) -> None:
        alike = defaultdict(list)
        for name, box in clear_boxes(self._plant, self._layout).items():
            if (rect := self._view.rect(box)).intersects(self._area):
                alike[self._hues[self._plant.machine_by_name[name].cell]].append(rect)
        for hue, rects in alike.items():
            fill, outline = clear_space_look(hue)
            rectangles(self._painter, rects, fill, None if self._brief else outline)

    def _machine_bodies(self) -> None:
        alike = defaultdict(list)
        for name, rect in self._seen.items():
            machine = self._plant.machine_by_name[name]
            alike[self._hues[machine.cell], machine.size_assumed].append(rect)
        for (hue, assumed), rects in alike.items():
            fill = colour(self._scheme.machine_fill(hue), _OPACITY)
            rectangles(self._painter, rects, fill, pen(hue, 1, DASHED) if assumed else pen(hue))

    def _broken_rules(self) -> None:
        rects, red = {"machine": self._machines, "cell": self._cells}, self._scheme.broken
        for kind, name in {(rule.kind, name) for rule in self._report.violations for name in rule.names}:
            if rect := rects[kind].get(name):
                rectangle(self._painter, rect, colour(red, 0.22 if kind == "machine" else 0.06), pen(red, 2))
        for kind, name in {(rule.kind, name) for rule in self._report.warnings for name in rule.names}:
            rectangle(self._painter, rects[kind][name], None, warning_pen(self._scheme))
        crowded = {rule.names[0] for rule in self._report.violations if rule.rule == "clear-space"}
        for name in crowded:
            space = clear_box(self._plant.machine_by_name[name], self._layout.machines[name])
            rectangle(self._painter, self._view.rect(space), None, pen(red, 1.3, Qt.PenStyle.DotLine))
        mislaid = {rule.against for rule in self._report.violations if rule.rule == "aisle"}
        for aisle in (aisle for aisle in self._layout.aisles if aisle.name in mislaid):
            rectangle(self._painter, self._view.rect(marked_paving(self._plant, aisle)), colour(red, 0.06), pen(red, 2))

    def _machine_names(self) -> None:
        """Names are of much the same size, and a long one may reach into the gap around its machine."""
        gap = self._plant.clearances.machine
        lettering = Lettering(self._look.smallest_name, spill=int(min(gap.x, gap.y) * self._view.scale * 0.9))
        # A sample is enough to tell the usual size.
        sample = itertools.islice(self._machines.items(), 0, None, 1 + len(self._machines) // 60)
        fits = (fitted(name, rect, lettering) for name, rect in sample)
        sizes = sorted(fit.size if fit else 0 for fit in fits)
        usual = sizes[len(sizes) // 2] if sizes else LARGEST
        lettering = lettering._replace(largest=min(max(usual + 1, 9), self._look.largest_name))
        fills = {cell: colour(self._scheme.machine_fill(hue), 0.8) for cell, hue in self._hues.items()}
        machines = self._plant.machine_by_name
        in_focus = {machines[name].cell for name in self._look.focus if name in machines}
        for name, rect in self._seen.items():
            if self._brief and machines[name].cell not in in_focus:
                continue
            label(self._painter, rect, name, self._scheme.ink, lettering, fills[machines[name].cell])
            if min(rect.width(), rect.height()) > _MARKED:
                self._marks(name, rect)

    def _cell_tags(self, marked: list[QRectF]) -> dict[str, Tag]:
        seen = {name: rect for name, rect in self._cells.items() if rect.intersects(self._area)}
        return cell_tags(self._plant, seen, self._machines, self._view.rect(floor_box(self._plant)), marked)

    def _cell_names(self, tags: dict[str, Tag]) -> None:
        scheme, floor = self._scheme, self._view.rect(floor_box(self._plant))
        for name, (area, size) in tags.items():
            hue = self._hues[name]
            ground = scheme.cell_fill(hue) if self._cells[name].contains(area) else scheme.floor
            self._painter.fillRect(area.intersected(floor), colour(ground, 0.85))
            write(self._painter, area.adjusted(2, 0, -2, 0), name, size, scheme.cell_ink(hue), bold=True)

    def _marks(self, name: str, rect: QRectF) -> None:
        """A pin in the corner, a ring where material goes in, and a square where it comes out."""
        painter, machine, place = self._painter, self._plant.machine_by_name[name], self._layout.machines[name]
        if machine.pinned:
            paint_mark(painter, "pin", rect.topRight() + QPointF(-5, 5), self._scheme)
        for mark, offset in (("input", machine.input), ("output", machine.output)):
            if offset.x or offset.y:
                paint_mark(painter, mark, self._view.point(*port(offset, place)), self._scheme)


def paint_outline(painter: QPainter, view: Viewport, box: Box, ink: str) -> None:
    around = 1.5 if box.length else 9
    rectangle(painter, view.rect(box).adjusted(-around, -around, around, around), None, pen(ink, 2))
