"""The layout as a CAD drawing, on layers, with each machine a block."""

from collections.abc import Mapping
from typing import Any

from cmdesigner.files.exports.dxf_document import BY_BLOCK, LETTER_WIDTH, TEXT_STYLE, Document, place_text, rectangle
from cmdesigner.files.exports.dxf_text import block_names, literal
from cmdesigner.model.figures.markings import marked_driveways, marked_paving
from cmdesigner.model.figures.move_order import move_numbers, worth_tracing
from cmdesigner.model.figures.savings import moves, moves_text, saving_text
from cmdesigner.model.figures.setting_out import COORDINATES, dimensions
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Machine, Offset
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, Point, clear_boxes, machine_box, machine_boxes, obstacle_box
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.verdict import Report, check
from cmdesigner.model.text.formatting import format_cost, format_size

_RULES_LISTED = 10


def dxf_bytes(plant: Plant, colours: Mapping[str, str]) -> bytes:
    """A DXF 2010 file. `colours` gives cells their colours as "#rrggbb"."""
    document, report = Document(plant), check(plant)
    hues = {cell: int(colour[1:], 16) for cell, colour in colours.items()}
    _add_hall(document, plant)
    _add_aisles(document, plant)
    _add_cells(document, plant, report.cells, hues)
    _add_machines(document, plant, hues)
    _add_moves(document, plant)
    _add_broken_rules(document, plant, report)
    _add_notes(document, plant, report)
    return document.to_bytes()


def _add_hall(document: Document, plant: Plant) -> None:
    floor, space = plant.floor, document.space
    rectangle(space, Box(0, 0, floor.length, floor.width), layer="FLOOR", lineweight=50)
    for line in plant.underlay.lines if plant.underlay else ():
        if len(line) > 1:
            space.add_lwpolyline(line, dxfattribs={"layer": "UNDERLAY"})
    for obstacle in plant.obstacles:
        document.named_box(obstacle.name, obstacle_box(obstacle), "OBSTACLES", "OBSTACLE_NAMES")
    radius = document.text_height * 0.6
    for dock in plant.docks:
        space.add_circle((dock.x, dock.y), radius, dxfattribs={"layer": "DOCKS"})
        # Docks are mostly in the wall, and outside it their names cover nothing.
        side, align = (-1, "MIDDLE_RIGHT") if dock.x < floor.length / 2 else (1, "MIDDLE_LEFT")
        at = (dock.x + side * radius * 1.5, dock.y + (radius * 2 if dock.y > floor.width / 2 else -radius * 2))
        document.text(dock.name, at, align, document.text_height, layer="DOCKS")


def _add_aisles(document: Document, plant: Plant) -> None:
    for number, aisle in enumerate(all_aisles(plant, plant.layout)):
        layer = "AISLES" if number < len(plant.aisles) else "NEW_AISLES"
        rectangle(document.space, marked_paving(plant, aisle), layer=layer)
        ends = (aisle.start.x, aisle.start.y), (aisle.end.x, aisle.end.y)
        document.space.add_line(*ends, dxfattribs={"layer": "AISLE_CENTRE_LINES"})
        start, way = complex(*ends[0]), complex(*ends[1]) - complex(*ends[0])
        # A quarter of the width, along the aisle. Times 1j, it points to the left.
        step = way / aisle.length * aisle.width / 4
        at, height = start + way / 4 - step * 1j, min(document.text_height, aisle.width / 4)
        document.text(
            aisle.name, (at.real, at.imag), "MIDDLE_CENTER", height, layer="AISLE_NAMES", rotation=90 * aisle.axis
        )
        for share in (0.25, 0.75) if aisle.one_way else ():
            middle = start + way * share + step * 1j
            document.arrow(middle - 2 * step, middle + 2 * step, 1.5 * abs(step), "ONE_WAY")
    for box in marked_driveways(plant).values():
        rectangle(document.space, box, layer="DRIVEWAYS")


def _add_cells(document: Document, plant: Plant, cells: dict[str, Box], hues: dict[str, int]) -> None:
    for name, box in cells.items():
        rectangle(document.space, box, layer="CELLS", true_color=hues[name])
        height = min(document.text_height, box.length / (len(name) * LETTER_WIDTH))
        # Above the wall, if that would run through the name.
        top = plant.floor.width if 0 < plant.floor.width - box.top < 1.6 * height else box.top
        at = box.left + height * 0.3, top + height * 0.4
        # Below the cell, if an aisle runs above it and none there.
        below = at[0], box.bottom - 1.4 * height
        if _is_paved(plant, at, height) and not _is_paved(plant, below, height) and below[1] > 0:
            at = below
        document.text(name, at, "LEFT", height, layer="CELL_NAMES", true_color=hues[name])


def _is_paved(plant: Plant, at: Point, height: float) -> bool:
    """Anywhere behind the first letter of a text."""
    pavings = (Box.enclosing([marked_paving(plant, aisle)], height / 2) for aisle in all_aisles(plant, plant.layout))
    return any(paving.holds((at[0] + height, at[1] + height / 2)) for paving in pavings)


def _add_machines(document: Document, plant: Plant, hues: dict[str, int]) -> None:
    layout = layout_of(plant)
    # First, so that its dashes lie beneath the machines' outlines.
    for box in clear_boxes(plant, layout).values():
        rectangle(document.space, box, layer="CLEAR_SPACE")
    blocks = block_names(plant.machine_by_name, taken=(block.name for block in document.dxf.blocks))
    for machine in plant.machines:
        _define(document, blocks[machine.name], machine)
        if place := layout.machines.get(machine.name):
            _insert(document, blocks[machine.name], machine, place, hues[machine.cell])
    # Plain outlines, so that a count of blocks in CAD finds each machine once.
    for name, box in (machine_boxes(plant, plant.baseline) if plant.baseline else {}).items():
        document.named_box(name, box, "TODAY", "TODAY")
    document.dxf.layers.get("TODAY").off()


def _define(document: Document, name: str, machine: Machine) -> None:
    """The machine at 0°, about its centre. Layer 0 makes it take the layer of its insert."""
    block: Any = document.dxf.blocks.new(name)
    block.units = document.dxf.units
    rectangle(block, Box.around(0, 0, machine.length, machine.width), color=BY_BLOCK, lineweight=35)
    size = min(machine.length, machine.width) / 12
    if machine.input != Offset():
        block.add_circle((machine.input.x, machine.input.y), size, dxfattribs={"color": BY_BLOCK})
    if machine.output != Offset():
        rectangle(block, Box.around(machine.output.x, machine.output.y, 2 * size, 2 * size), color=BY_BLOCK)
    for tag, text in (("NAME", machine.name), ("CELL", machine.cell)):
        attribute = block.add_attdef(tag, text=literal(text), dxfattribs={"height": size, "style": TEXT_STYLE})
        attribute.is_invisible = tag == "CELL"


def _insert(document: Document, block: str, machine: Machine, place: Placement, hue: int) -> None:
    centre = (place.x, place.y)
    looks: dict[str, Any] = {"layer": "MACHINES", "rotation": place.angle, "true_color": hue}
    insert = document.space.add_blockref(block, centre, dxfattribs=looks)
    height, rotation = document.fitted(machine.name, machine_box(machine, place))
    for tag, text in (("NAME", machine.name), ("CELL", machine.cell)):
        looks = {"layer": "MACHINE_NAMES", "height": height, "rotation": rotation, "style": TEXT_STYLE}
        attribute = insert.add_attrib(tag, literal(text), dxfattribs=looks)
        attribute.is_invisible = tag == "CELL"
        place_text(attribute, centre, "MIDDLE_CENTER")


def _add_moves(document: Document, plant: Plant) -> None:
    numbers, size = move_numbers(plant), document.text_height / 2
    for move in moves(plant):
        machine = plant.machine_by_name[move.machine]
        after = machine_box(machine, move.proposed)
        document.space.add_circle((after.left, after.top), 1.1 * size, dxfattribs={"layer": "MOVES"})
        document.text(str(numbers[move.machine]), (after.left, after.top), "MIDDLE_CENTER", size, layer="MOVES")
        if move.today:
            rectangle(document.space, machine_box(machine, move.today), layer="MOVES", linetype="DASHES")
        if move.today and not after.holds((move.today.x, move.today.y)):
            # It stops at the outline, clear of the name.
            tip = complex(
                min(max(move.today.x, after.left), after.right), min(max(move.today.y, after.bottom), after.top)
            )
            document.arrow(complex(move.today.x, move.today.y), tip, 1.5 * size, "MOVES")
    for measured in (each for pair in dimensions(plant).values() for each in pair):
        if measured.length > TOLERANCE:
            document.dimension(measured)
    for layer in ("MOVES", "DIMENSIONS") if numbers and not worth_tracing(plant) else ():
        document.dxf.layers.get(layer).off()


def _add_broken_rules(document: Document, plant: Plant, report: Report) -> None:
    boxes = {"machine": machine_boxes(plant, layout_of(plant)), "cell": report.cells}
    for kind, name in sorted({(rule.kind, name) for rule in report.violations for name in rule.names}):
        if box := boxes[kind].get(name):
            rectangle(document.space, Box.enclosing([box], document.text_height / 6), layer="BROKEN_RULES")


def _add_notes(document: Document, plant: Plant, report: Report) -> None:
    """The title and the verdict below the floor, and a first view that holds it all."""
    floor, height = plant.floor, document.text_height
    notes = [f"{plant.name}, floor {format_size(floor.length, floor.width, plant.units)}"]
    if report.cost is not None:
        cost = f"Handling cost {format_cost(report.cost, plant.units)}"
        notes.append(". ".join(filter(None, (cost, saving_text(plant)))))
    notes += [moves_text(plant), *COORDINATES]
    lines = [(note, "NOTES") for note in notes if note]
    if report.violations:
        lines += [(str(line), "BROKEN_RULES") for line in (report.warning, *report.violations[:_RULES_LISTED])]
    drawn = Box.enclosing([Box(0, 0, floor.length, floor.width), *report.cells.values()], 3 * height)
    for number, (line, layer) in enumerate(lines, 1):
        document.text(line, (0, drawn.bottom - 2 * height * number), "LEFT", height, layer=layer)
    view = drawn._replace(bottom=drawn.bottom - 2 * height * (len(lines) + 1))
    document.space.reset_extents((view.left, view.bottom, 0), (view.right, view.top, 0))
    document.space.reset_limits((view.left, view.bottom), (view.right, view.top))
    document.dxf.set_modelspace_vport(max(view.width, view.length / 1.4) * 1.05, view.centre)
