"""The layout as a CAD drawing: one drawing unit is one length unit of the plant, and each machine is a block."""

import io
from collections.abc import Mapping
from typing import Any

from cmdesigner.files.exports.dxf_text import block_names, literal
from cmdesigner.files.halls.cad import UNIT_CODES
from cmdesigner.model.figures.markings import marked_driveways, marked_paving
from cmdesigner.model.figures.savings import saving_text
from cmdesigner.model.records.items import Machine, Offset
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, Point, clear_boxes, machine_box, machine_boxes, obstacle_box
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.verdict import Report, check
from cmdesigner.model.text.formatting import format_cost, format_size

# Numbers in AutoCAD's colour index. `_INK` is black on a light background and white on a dark one.
_BY_BLOCK, _RED, _GREEN, _BLUE, _INK, _GREY, _PALE, _OCHRE = 0, 1, 94, 150, 7, 8, 9, 42
_LAYERS = {
    "FLOOR": _INK,
    "UNDERLAY": _PALE,
    "OBSTACLES": _GREY,
    "OBSTACLE_NAMES": _GREY,
    "DOCKS": _GREEN,
    "AISLES": _OCHRE,
    "NEW_AISLES": _GREEN,
    "AISLE_CENTRE_LINES": _GREY,
    "AISLE_NAMES": _GREY,
    "ONE_WAY": _GREY,
    "DRIVEWAYS": _OCHRE,
    "CLEAR_SPACE": _GREY,
    "CELLS": _BLUE,
    "CELL_NAMES": _BLUE,
    "MACHINES": _INK,
    "MACHINE_NAMES": _INK,
    "TODAY": _GREY,
    "BROKEN_RULES": _RED,
    "NOTES": _INK,
}
# Dashes and, negative, the gaps between them, in text heights.
_LINETYPES = {
    "CHAIN": ((1.6, -0.3, 0.2, -0.3), ["AISLE_CENTRE_LINES"]),
    "BROKEN": ((0.4, -0.2), ["CLEAR_SPACE", "DRIVEWAYS", "TODAY"]),
}
_TEXT_STYLE = "NAMES"
# A generous letter's width in that style, as a share of the text height.
_LETTER_WIDTH = 0.95
_RULES_LISTED = 10


def dxf_bytes(plant: Plant, colours: Mapping[str, str] | None = None) -> bytes:
    """A DXF 2010 file. `colours` gives cells their colours as "#rrggbb"."""
    drawing = _Drawing(plant, colours or {})
    report = check(plant)
    drawing.add_hall()
    drawing.add_aisles()
    drawing.add_cells(report.cells)
    drawing.add_machines()
    drawing.add_broken_rules(report)
    drawing.add_notes(report)
    text = io.StringIO()
    drawing.document.write(text)
    return drawing.document.encode(text.getvalue())


class _Drawing:
    def __init__(self, plant: Plant, colours: Mapping[str, str]) -> None:
        from ezdxf.filemanagement import new

        self.plant = plant
        self._colours = {cell: {"true_color": int(colour[1:], 16)} for cell, colour in colours.items()}
        self._text_height = max(plant.floor.length, plant.floor.width) / 80
        self.document = new("R2010", units=UNIT_CODES[plant.units.length])
        self.document.styles.add(_TEXT_STYLE, font="arial.ttf")
        for name, colour in _LAYERS.items():
            self.document.layers.add(name, color=colour)
        self.document.layers.get("TODAY").off()
        for linetype, (pattern, layers) in _LINETYPES.items():
            dashes = [share * self._text_height for share in pattern]
            self.document.linetypes.add(linetype, [sum(map(abs, dashes)), *dashes])
            for name in layers:
                self.document.layers.get(name).dxf.linetype = linetype
        self._space = self.document.modelspace()

    def add_hall(self) -> None:
        plant, floor = self.plant, self.plant.floor
        _rectangle(self._space, Box(0, 0, floor.length, floor.width), layer="FLOOR", lineweight=50)
        for line in plant.underlay.lines if plant.underlay else ():
            if len(line) > 1:
                self._space.add_lwpolyline(line, dxfattribs={"layer": "UNDERLAY"})
        for obstacle in plant.obstacles:
            box = obstacle_box(obstacle)
            _rectangle(self._space, box, layer="OBSTACLES")
            height, rotation = self._fitted(obstacle.name, box)
            self._text(obstacle.name, box.centre, "MIDDLE_CENTER", height, layer="OBSTACLE_NAMES", rotation=rotation)
        radius = self._text_height * 0.6
        for dock in plant.docks:
            self._space.add_circle((dock.x, dock.y), radius, dxfattribs={"layer": "DOCKS"})
            # Docks are mostly in the wall, and outside it their names cover nothing.
            side, align = (-1, "MIDDLE_RIGHT") if dock.x < floor.length / 2 else (1, "MIDDLE_LEFT")
            at = (dock.x + side * radius * 1.5, dock.y + (radius * 2 if dock.y > floor.width / 2 else -radius * 2))
            self._text(dock.name, at, align, self._text_height, layer="DOCKS")

    def add_aisles(self) -> None:
        plant = self.plant
        for number, aisle in enumerate(all_aisles(plant, plant.layout)):
            layer = "AISLES" if number < len(plant.aisles) else "NEW_AISLES"
            _rectangle(self._space, marked_paving(plant, aisle), layer=layer)
            start, end = complex(aisle.start.x, aisle.start.y), complex(aisle.end.x, aisle.end.y)
            self._space.add_line(_xy(start), _xy(end), dxfattribs={"layer": "AISLE_CENTRE_LINES"})
            # A quarter of the width, along the aisle. Times 1j, it points to the left.
            step = (end - start) / aisle.length * aisle.width / 4
            at, height = _xy(start + (end - start) / 4 - step * 1j), min(self._text_height, aisle.width / 4)
            self._text(aisle.name, at, "MIDDLE_CENTER", height, layer="AISLE_NAMES", rotation=90 * aisle.axis)
            for share in (0.25, 0.75) if aisle.one_way else ():
                middle = start + (end - start) * share + step * 1j
                self._arrow(middle - 2 * step, middle + 2 * step, abs(step), layer="ONE_WAY")
        for box in marked_driveways(plant).values():
            _rectangle(self._space, box, layer="DRIVEWAYS")

    def add_cells(self, cells: dict[str, Box]) -> None:
        for name, box in cells.items():
            colour = self._colours.get(name, {})
            _rectangle(self._space, box, layer="CELLS", **colour)
            height = min(self._text_height, box.length / (len(name) * _LETTER_WIDTH))
            # Above the wall, if that would run through the name.
            top = self.plant.floor.width if 0 < self.plant.floor.width - box.top < 1.6 * height else box.top
            self._text(
                name, (box.left + height * 0.3, top + height * 0.4), "LEFT", height, layer="CELL_NAMES", **colour
            )

    def add_machines(self) -> None:
        plant = self.plant
        blocks = block_names(plant.machine_by_name, taken=(block.name for block in self.document.blocks))
        for machine in plant.machines:
            self._define(blocks[machine.name], machine)
            if plant.layout and (place := plant.layout.machines.get(machine.name)):
                self._insert(blocks[machine.name], machine, place)
        for box in clear_boxes(plant, layout_of(plant)).values():
            _rectangle(self._space, box, layer="CLEAR_SPACE")
        # Plain outlines, so that a count of blocks in CAD finds each machine once.
        for name, box in (machine_boxes(plant, plant.baseline) if plant.baseline else {}).items():
            _rectangle(self._space, box, layer="TODAY")
            height, rotation = self._fitted(name, box)
            self._text(name, box.centre, "MIDDLE_CENTER", height, layer="TODAY", rotation=rotation)

    def add_broken_rules(self, report: Report) -> None:
        plant = self.plant
        boxes = {"machine": machine_boxes(plant, plant.layout) if plant.layout else {}, "cell": report.cells}
        for kind, name in sorted({(rule.kind, name) for rule in report.violations for name in rule.names}):
            if box := boxes[kind].get(name):
                _rectangle(self._space, Box.enclosing([box], self._text_height / 6), layer="BROKEN_RULES")

    def add_notes(self, report: Report) -> None:
        """The title and the verdict below the floor, and a first view that holds it all."""
        plant, floor, height = self.plant, self.plant.floor, self._text_height
        lines = [(f"{plant.name}, floor {format_size(floor.length, floor.width, plant.units)}", "NOTES")]
        if report.cost is not None:
            cost = f"Handling cost {format_cost(report.cost, plant.units)}"
            lines.append((". ".join(filter(None, (cost, saving_text(plant)))), "NOTES"))
        if report.violations:
            lines += [(str(line), "BROKEN_RULES") for line in (report.warning, *report.violations[:_RULES_LISTED])]
        drawn = Box.enclosing([Box(0, 0, floor.length, floor.width), *report.cells.values()], 3 * height)
        for number, (line, layer) in enumerate(lines, 1):
            self._text(line, (0, drawn.bottom - 2 * height * number), "LEFT", height, layer=layer)
        view = drawn._replace(bottom=drawn.bottom - 2 * height * (len(lines) + 1))
        self._space.reset_extents((view.left, view.bottom, 0), (view.right, view.top, 0))
        self._space.reset_limits((view.left, view.bottom), (view.right, view.top))
        self.document.set_modelspace_vport(max(view.width, view.length / 1.4) * 1.05, view.centre)

    def _define(self, name: str, machine: Machine) -> None:
        """The machine at 0°, about its centre. Layer 0 makes it take the layer of its insert."""
        block: Any = self.document.blocks.new(name)
        block.units = self.document.units
        _rectangle(block, Box.around(0, 0, machine.length, machine.width), color=_BY_BLOCK, lineweight=35)
        size, by_block = min(machine.length, machine.width) / 12, {"color": _BY_BLOCK}
        if machine.input != Offset():
            block.add_circle((machine.input.x, machine.input.y), size, dxfattribs=by_block)
        if machine.output != Offset():
            _rectangle(block, Box.around(machine.output.x, machine.output.y, 2 * size, 2 * size), **by_block)
        for tag, text in (("NAME", machine.name), ("CELL", machine.cell)):
            attribute = block.add_attdef(tag, text=literal(text), dxfattribs={"height": size, "style": _TEXT_STYLE})
            attribute.is_invisible = tag == "CELL"

    def _insert(self, block: str, machine: Machine, place: Placement) -> None:
        centre = (place.x, place.y)
        looks: dict[str, Any] = {"layer": "MACHINES", "rotation": place.angle, **self._colours.get(machine.cell, {})}
        insert = self._space.add_blockref(block, centre, dxfattribs=looks)
        height, rotation = self._fitted(machine.name, machine_box(machine, place))
        for tag, text in (("NAME", machine.name), ("CELL", machine.cell)):
            looks = {"layer": "MACHINE_NAMES", "height": height, "rotation": rotation, "style": _TEXT_STYLE}
            attribute = insert.add_attrib(tag, literal(text), dxfattribs=looks)
            attribute.is_invisible = tag == "CELL"
            _align(attribute, centre, "MIDDLE_CENTER")

    def _fitted(self, text: str, box: Box) -> tuple[float, int]:
        """The height and rotation at which a name fits in a box. It stays level unless turning gains much."""
        level, upright = (
            min(self._text_height, across / 2.5, along / ((len(text) + 1) * _LETTER_WIDTH))
            for along, across in ((box.length, box.width), (box.width, box.length))
        )
        return (upright, 90) if upright > 1.3 * level else (level, 0)

    def _arrow(self, tail: complex, tip: complex, head: float, **looks: Any) -> None:
        neck = tip - (tip - tail) * min(head / abs(tip - tail), 1)
        points = [(*_xy(tail), 0, 0), (*_xy(neck), 0.7 * head, 0), (*_xy(tip), 0, 0)]
        self._space.add_lwpolyline(points, format="xyse", dxfattribs=looks)

    def _text(self, text: str, at: Point, align: str, height: float, **looks: Any) -> None:
        _align(self._space.add_text(literal(text), height=height, dxfattribs=looks | {"style": _TEXT_STYLE}), at, align)


def _xy(point: complex) -> Point:
    return point.real, point.imag


def _align(text: Any, at: Point, align: str) -> None:
    from ezdxf.enums import TextEntityAlignment

    text.set_placement(at, align=TextEntityAlignment[align])


def _rectangle(space: Any, box: Box, **looks: Any) -> None:
    corners = [(box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top)]
    space.add_lwpolyline(corners, close=True, dxfattribs=looks)
