"""What lies under the pointer, and what there is to say of it."""

import math

from cmdesigner.gui.editing.selection import Selection
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, Point, cell_boxes, machine_boxes, obstacle_box
from cmdesigner.model.rules.verdict import Report
from cmdesigner.model.text.formatting import format_count, format_length, format_number, format_size

_DOCK_PIXELS = 9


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
    return Selection(cells=tuple(cells[-1:]))


def boxes_of(plant: Plant, selection: Selection) -> list[Box]:
    layout = layout_of(plant)
    machines = machine_boxes(plant, layout) if selection.machines else {}
    cells = cell_boxes(plant, layout) if selection.cells else {}
    docks = [plant.dock_by_name[name] for name in selection.docks if name in plant.dock_by_name]
    return [
        *(machines[name] for name in selection.machines if name in machines),
        *(cells[name] for name in selection.cells if name in cells),
        *(Box(dock.x, dock.y, dock.x, dock.y) for dock in docks),
        *(obstacle_box(plant.obstacles[row]) for row in selection.obstacles if row < len(plant.obstacles)),
    ]


def description(plant: Plant, report: Report, hit: Selection) -> str:
    if not (boxes := boxes_of(plant, hit)):
        return ""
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
        lines + [rule.message for rule in report.violations if rule.kind == kind and name in rule.names][:3]
    )
