"""Relations as users name them, and a place for machines that a layout leaves out."""

from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import SIDES, Layout, Placement, Relation
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, footprint, machine_box, machine_boxes


def relation_between(plant: Plant, a: str, side: str, b: str) -> Relation:
    """A relation of two machines of one cell, or else of two cells. Raises `InputError`."""
    place = f'The relation "{a} {side} {b}"'
    if side.strip().lower() not in SIDES:
        raise InputError(f'{place}: "{side}" must be one of {", ".join(SIDES)}.')
    machines = [plant.machine_names.find(name) for name in (a, b)]
    cells = [plant.cell_names.find(name) for name in (a, b)]
    if machines[0] and machines[1] and plant.share_cell(machines[0], machines[1]):
        kind, names = "machine", machines
    elif all(cells):
        kind, names = "cell", cells
    else:
        for name, machine, cell in zip((a, b), machines, cells, strict=True):
            if not machine and not cell:
                hint = suggestion(name, [*plant.machine_by_name, *plant.cells])
                raise InputError(f'{place}: "{name}" is neither a machine nor a cell.{hint}')
        raise InputError(f"{place} must join two machines of one cell, or two cells.")
    if names[0] == names[1]:
        raise InputError(f'{place} joins "{names[0]}" to itself.')
    return Relation.parse({"a": names[0], "side": side.strip().lower(), "b": names[1], "kind": kind})


def completed_layout(plant: Plant) -> Layout:
    """The plant's layout with pinned machines on their pins, and each unplaced one beside its cell."""
    layout = layout_of(plant).moved({m.name: m.pinned for m in plant.machines if m.pinned})
    boxes, places, gap = machine_boxes(plant, layout), {}, plant.clearances.machine
    for machine in plant.machines:
        if machine.name in boxes:
            continue
        neighbours = [boxes[name] for name in plant.cells[machine.cell] if name in boxes]
        beside = Box.enclosing(neighbours or boxes.values() or [Box(0, 0, 0, 0)])
        length, width = footprint(machine, 0)
        if beside.length / plant.floor.length <= beside.width / plant.floor.width:
            place = Placement(x=beside.right + gap.x + length / 2, y=beside.centre[1])
        else:
            place = Placement(x=beside.centre[0], y=beside.top + gap.y + width / 2)
        places[machine.name], boxes[machine.name] = place, machine_box(machine, place)
    return layout.moved(places)
