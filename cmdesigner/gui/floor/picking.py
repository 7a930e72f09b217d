"""What lies under the pointer, and what there is to say of it."""

import math
from typing import Literal

from cmdesigner.gui.editing.selection import Selection
from cmdesigner.model.editing.aisles import aisles_of, ends_of
from cmdesigner.model.figures.markings import marked_paving
from cmdesigner.model.figures.traffic import traffic
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, Point, cell_boxes, distance, machine_boxes, obstacle_box
from cmdesigner.model.rules.paving import centre_line, paving
from cmdesigner.model.rules.verdict import Report
from cmdesigner.model.text.formatting import format_count, format_length, format_number, format_size

Handle = Literal["start", "end", "low side", "high side"]

_DOCK_PIXELS, _HANDLE_PIXELS = 9, 7


def picked(plant: Plant, at: Point, scale: float) -> Selection:
    layout = layout_of(plant)
    for dock in plant.docks:
        if math.dist(at, (dock.x, dock.y)) * scale <= _DOCK_PIXELS:
            return Selection(docks=(dock.name,))
    for name, box in reversed(machine_boxes(plant, layout).items()):
        if box.holds(at):
            return Selection(machines=(name,))
    for row, obstacle in enumerate(plant.obstacles):
        if Box.enclosing([obstacle_box(obstacle)], 2 / scale).holds(at):
            return Selection(obstacles=(row,))
    # With no margin a cell has no ground of its own, so its outline is generous.
    cells = [name for name, box in cell_boxes(plant, layout).items() if Box.enclosing([box], 5 / scale).holds(at)]
    aisles = [number for number, aisle in enumerate(aisles_of(plant)) if paving(aisle).holds(at)]
    # On a crossing, the one whose centre line is the nearer.
    aisles.sort(key=lambda number: distance(at, centre_line(aisles_of(plant)[number]).nearest(at)))
    return Selection(aisles=(aisles[0],)) if aisles else Selection(cells=tuple(cells[-1:]))


def handles(plant: Plant, selection: Selection) -> dict[Handle, Point]:
    """Where the one selected aisle can be gripped: at its ends to lengthen it, and at its sides to widen it."""
    aisles = aisles_of(plant)
    if len(selection.aisles) != 1 or selection.aisles[0] >= len(aisles):
        return {}
    aisle = aisles[selection.aisles[0]]
    (start, end), box = ends_of(aisle), marked_paving(plant, aisle)
    x, y = box.centre
    low, high = ((box.left, y), (box.right, y)) if aisle.axis else ((x, box.bottom), (x, box.top))
    return {"start": start, "end": end, "low side": low, "high side": high}


def handle_at(plant: Plant, selection: Selection, at: Point, scale: float) -> Handle | None:
    reaches = {handle: math.dist(at, spot) * scale for handle, spot in handles(plant, selection).items()}
    nearest = min(reaches, key=reaches.__getitem__, default=None)
    return nearest if nearest and reaches[nearest] <= _HANDLE_PIXELS else None


def boxes_of(plant: Plant, selection: Selection) -> list[Box]:
    layout, aisles, ends = layout_of(plant), aisles_of(plant), [name for step in selection.flows for name in step]
    machines = machine_boxes(plant, layout) if selection.machines or ends else {}
    cells = cell_boxes(plant, layout) if selection.cells else {}
    docks = [plant.dock_by_name[name] for name in (*selection.docks, *ends) if name in plant.dock_by_name]
    return [
        *(machines[name] for name in (*selection.machines, *ends) if name in machines),
        *(cells[name] for name in selection.cells if name in cells),
        *(Box(dock.x, dock.y, dock.x, dock.y) for dock in docks),
        *(obstacle_box(plant.obstacles[row]) for row in selection.obstacles if row < len(plant.obstacles)),
        *(marked_paving(plant, aisles[number]) for number in selection.aisles if number < len(aisles)),
        *selection.areas,
    ]


def description(plant: Plant, report: Report, hit: Selection, at: Point) -> str:
    if not (boxes := boxes_of(plant, hit)):
        return ""
    if hit.aisles:
        return _aisle_text(plant, hit.aisles[0], at)
    name = plant.obstacles[hit.obstacles[0]].name if hit.obstacles else (*hit.machines, *hit.cells, *hit.docks)[0]
    x, y = boxes[0].centre
    lines = [name, f"Centre at {format_number(x)}, {format_length(y, plant.units)}"]
    if not hit.docks:
        lines.append(format_size(boxes[0].length, boxes[0].width, plant.units))
    if hit.cells:
        lines[0] += f": {format_count(len(plant.cells[name]), 'machine')}"
    if hit.machines:
        machine = plant.machine_by_name[name]
        lines[0] += f", in {machine.cell}" + ", pinned" * bool(machine.pinned) + ", size assumed" * machine.size_assumed
    if hit.machines or hit.docks:
        lines.append(
            f"{format_number(round(sum(n for move, n in plant.trips.items() if name in move), 1))} trips in and out"
        )
    kind = "cell" if hit.cells else "machine"
    return "\n".join(
        lines
        + [rule.message for rule in report.violations + report.warnings if rule.kind == kind and name in rule.names][:3]
    )


def _aisle_text(plant: Plant, number: int, at: Point) -> str:
    aisle = aisles_of(plant)[number]
    lines = [
        aisle.name + ", one-way" * aisle.one_way + ", of this layout only" * (number >= len(plant.aisles)),
        f"{format_length(aisle.length, plant.units)} long and {format_length(aisle.width, plant.units)} wide",
    ]
    here, axis = centre_line(aisle).nearest(at), aisle.axis
    for stretch in traffic(plant, layout_of(plant)):
        low, high = sorted((stretch.start[axis], stretch.end[axis]))
        if stretch.aisle == aisle and low <= here[axis] < high:
            signs = ("↑↓" if axis else "→←")[:: 1 if stretch.start[axis] == low else -1]
            there, back = (format_number(round(trips, 1)) for trips in (stretch.forward, stretch.backward))
            lines.append(f"Trips here: {signs[0]} {there}, {signs[1]} {back}")
    return "\n".join(lines)
