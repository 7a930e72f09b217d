"""Changes to a layout made by hand. Each gives the changed plant and the graph pairs that it means."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from cmdesigner.model.editing.entries import assign_cells
from cmdesigner.model.editing.relations import completed_layout
from cmdesigner.model.records.base import ANGLES
from cmdesigner.model.records.contents import MAX_OBSTACLES
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Dock, Obstacle
from cmdesigner.model.records.layout import GraphPair, GraphPairs, Kind, Layout, Placement
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Point, cell_boxes
from cmdesigner.model.rules.graph_pairs import of_layout


class Change(NamedTuple):
    plant: Plant
    # Where things now overlap, coordinates alone would suggest other pairs than these.
    pairs: GraphPairs


def shifted(layout: Layout, names: Collection[str], by: Point) -> Layout:
    places = ((name, layout.machines[name]) for name in names if name in layout.machines)
    return layout.moved(
        {n: Placement(x=round(p.x + by[0], 9), y=round(p.y + by[1], 9), angle=p.angle) for n, p in places}
    )


def with_fixtures_shifted(plant: Plant, docks: Collection[str], obstacle_rows: Collection[int], by: Point) -> Plant:
    def moved(fixture: Dock | Obstacle) -> Dock | Obstacle:
        return fixture.replace(x=round(fixture.x + by[0], 9), y=round(fixture.y + by[1], 9))

    return plant.replace(
        docks=[moved(dock) if dock.name in docks else dock for dock in plant.docks],
        obstacles=[moved(each) if row in obstacle_rows else each for row, each in enumerate(plant.obstacles)],
    )


def refuse_pinned(plant: Plant, names: Collection[str]) -> None:
    if pinned := next((name for name in names if plant.machine_by_name[name].pinned), None):
        raise InputError(f"{pinned} is pinned. Unpin it first, with the L key.")


def refuse_unturnable(plant: Plant, names: Collection[str]) -> None:
    if fixed := next((name for name in names if not plant.machine_by_name[name].rotatable), None):
        raise InputError(f'{fixed} may not turn. Tick "Turns" for it in the table of machines.')


def without_places(layout: Layout, names: Collection[str]) -> Layout:
    places = {name: at for name, at in layout.machines.items() if name not in names}
    return layout.replace(machines=places, graph_pairs=None)


def dropped(plant: Plant, layout: Layout, names: Collection[str], cell: str | None = None) -> Change:
    """The machines in `names` stand as `layout` has them, and join `cell` if one is given.

    Cells keep their order unless a whole one moved.
    """
    if cell:
        return _keeping_the_floor(plant, assign_cells(plant, dict.fromkeys(names, cell)).with_layout(layout))
    change = _keeping_the_floor(plant, plant.with_layout(layout))
    if any(set(members) <= set(names) for members in plant.cells.values()):
        return change._replace(pairs=of_layout(plant, layout))
    return change


def rotated(plant: Plant, names: Collection[str]) -> Change:
    """A quarter turn of each, anticlockwise."""
    refuse_pinned(plant, names)
    layout = layout_of(plant)
    turned = {n: at.replace(angle=ANGLES[(at.angle // 90 + 1) % 4]) for n in names if (at := layout.machines.get(n))}
    return Change(plant.with_layout(layout.moved(turned)), of_layout(plant, layout))


def swapped(plant: Plant, kind: Kind, a: str, b: str) -> Change:
    """Two cells, or two machines, change places. Machines of different cells also change cells."""
    layout, members = layout_of(plant), [plant.cells[name] if kind == "cell" else (name,) for name in (a, b)]
    refuse_pinned(plant, members[0] + members[1])
    if not layout.machines.keys() >= {*members[0], *members[1]}:
        raise InputError("Only what is placed can be swapped.")
    pairs, names = of_layout(plant, layout), {a: b, b: a}
    if kind == "cell":
        (ax, ay), (bx, by) = (cell_boxes(plant, layout)[name].centre for name in (a, b))
        pairs = pairs.replace(floor=_renamed(pairs.floor, names))
    else:
        (ax, ay), (bx, by) = ((layout.machines[name].x, layout.machines[name].y) for name in (a, b))
        pairs = pairs.replace(cells={cell: _renamed(pair, names) for cell, pair in pairs.cells.items()})
        plant = assign_cells(plant, {name: plant.machine_by_name[other].cell for name, other in names.items()})
    layout = shifted(shifted(layout, members[0], (bx - ax, by - ay)), members[1], (ax - bx, ay - by))
    return Change(plant.with_layout(layout), pairs)


def moved_to_cell(plant: Plant, names: Collection[str], cell: str) -> Change:
    """The machines join the cell, and those that are free to move go to stand beside it."""
    moved, layout = assign_cells(plant, dict.fromkeys(names, cell)), layout_of(plant)
    if plant.cell_names.find(cell) and layout.machines:
        staying = without_places(layout, names)
        beside = completed_layout(moved.with_layout(staying)).machines
        moved = moved.with_layout(staying.moved({name: beside[name] for name in names}))
    return _keeping_the_floor(plant, moved)


def with_column_grid(plant: Plant, first: Point, spacing: Point, size: Point) -> Plant:
    counts = [
        int((extent - start - 1e-9) // step) + 1
        for extent, start, step in zip((plant.floor.length, plant.floor.width), first, spacing, strict=True)
    ]
    if min(counts) < 1:
        raise InputError("The first column would stand beyond the floor.")
    if counts[0] * counts[1] + len(plant.obstacles) > MAX_OBSTACLES:
        raise InputError(f"That makes {counts[0] * counts[1]:,} columns, and the limit is {MAX_OBSTACLES:,} obstacles.")
    spots = [(first[0] + i * spacing[0], first[1] + j * spacing[1]) for j in range(counts[1]) for i in range(counts[0])]
    columns = [
        Obstacle.parse(
            {"name": f"Column {number}", "x": round(x, 9), "y": round(y, 9), "length": size[0], "width": size[1]}
        )
        for number, (x, y) in enumerate(spots, 1 + sum(obstacle.blocks == "machines" for obstacle in plant.obstacles))
    ]
    return plant.replace(obstacles=[*plant.obstacles, *columns])


def _keeping_the_floor(before: Plant, after: Plant) -> Change:
    old, new = (of_layout(plant, layout_of(plant)) for plant in (before, after))
    return Change(after, new.replace(floor=old.floor) if old.cells.keys() == new.cells.keys() else new)


def _renamed(pair: GraphPair, names: Mapping[str, str]) -> GraphPair:
    first, second = (tuple(names.get(name, name) for name in order) for order in (pair.first, pair.second))
    return GraphPair(first=first, second=second)
