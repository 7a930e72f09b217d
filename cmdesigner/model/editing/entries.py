"""Changes that reach into several tables of a plant at once. Each gives a new plant, or raises `InputError`."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from cmdesigner.model.editing.groupings import cells_of, grouped_as_before
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Dock, LengthUnit, Machine, Part
from cmdesigner.model.records.layout import GraphPair, GraphPairs, Kind, Layout, Relation
from cmdesigner.model.records.names import Names, name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.records.references import Paired
from cmdesigner.model.text.quantities import convert_length

# What each letter of a closeness chart weighs for a metre. X, keep apart, is a pair gap and not a weight.
RATING_WEIGHTS: dict[str, float] = {"A": 16, "E": 8, "I": 4, "O": 2, "U": 0}

# The new name of each thing that changes, or None where it is gone.
Fates = Mapping[str, str | None]


def letter_weight(rating: str, unit: LengthUnit | None) -> float:
    """For one length unit, so that a letter pulls as hard in a plant in mm as in one in m."""
    return convert_length(RATING_WEIGHTS[rating], unit or "m", "m")


def rating_weight(plant: Plant, rating: str) -> float:
    """A new letter takes the scale of those that the plant has, so that an A always outweighs an E."""
    scales = (w.weight / RATING_WEIGHTS[w.rating] for w in plant.closeness if w.rating and RATING_WEIGHTS[w.rating])
    scale = next(scales, 0)
    return RATING_WEIGHTS[rating] * scale if scale else letter_weight(rating, plant.units.length)


def remove_stations(plant: Plant, names: Iterable[str]) -> Plant:
    """Remove machines and docks. Routes skip them, and whatever else names them goes too."""
    return with_stations(plant, plant.machines, dict.fromkeys(names))


def as_docks(plant: Plant, names: Collection[str]) -> Plant:
    """Make docks of machines, which keep their trips.

    Each is where it stands today, or else on a wall: the left one if more trips start at it than end there.
    """
    today = plant.baseline.machines if plant.baseline else {}
    docks = []
    for number, name in enumerate(names, 1):
        sent = sum(trips * ((a == name) - (b == name)) for (a, b), trips in plant.trips.items())
        on_a_wall = 0 if sent > 0 else plant.floor.length, round(plant.floor.width * number / (len(names) + 1), 3)
        x, y = (today[name].x, today[name].y) if name in today else on_a_wall
        docks.append(Dock(name=name, x=x, y=y))
    kept = {"parts": plant.parts, "flows": plant.flows, "closeness": plant.closeness}
    return with_stations(plant, plant.machines, dict.fromkeys(names), docks=[*plant.docks, *docks], **kept)


def assign_cells(plant: Plant, cell_of: Mapping[str, str]) -> Plant:
    """Move machines to other cells, new or not. A cell that is left empty goes, with its gaps and locks."""
    machines = (m.replace(cell=cell_of[m.name]) if m.name in cell_of else m for m in plant.machines)
    return with_stations(plant, machines, {})


def rename_cells(plant: Plant, new_names: Mapping[str, str]) -> Plant:
    """Rename cells, which keep their colours, gaps and locks."""
    taken: set[str] = set()
    for name in (new_names.get(cell, cell) for cell in plant.cells):
        if name_key(name) in taken:
            raise InputError(f'There is already a cell called "{name}".')
        taken.add(name_key(name))
    machines = [m.replace(cell=new_names[m.cell]) if m.cell in new_names else m for m in plant.machines]
    return plant.replace(machines=machines, **_references(plant, machines, {}, new_names))


def pin_machines(plant: Plant, names: Collection[str], where: Layout | None) -> Plant:
    """Pin machines as they stand in `where`, and put them there. With None, free them."""
    if where and (unplaced := next((name for name in names if name not in where.machines), None)):
        raise InputError(f"{unplaced} is not placed yet, so there is nowhere to pin it. Optimise first.")
    pins = {name: where.machines[name] for name in names} if where else {}
    machines = [m.replace(pinned=pins.get(m.name)) if m.name in names else m for m in plant.machines]
    return plant.replace(machines=machines, layout=plant.layout and plant.layout.moved(pins))


def with_clear_space(plant: Plant, names: Collection[str], depths: Mapping[str, float]) -> Plant:
    """Sides that `depths` leaves out stay as they are."""
    return plant.replace(
        machines=[
            m.replace(keep_clear=m.keep_clear.replace(**depths)) if m.name in names else m for m in plant.machines
        ]
    )


def with_stations(plant: Plant, machines: Iterable[Machine], fates: Fates, **changes: Any) -> Plant:
    """The plant with this machine table, in which the machines and docks in `fates` are then renamed or removed."""
    table = _renamed_items(machines, fates)
    # Cells that remain keep their spelling, whichever machine now comes first in them.
    table = [
        m.replace(cell=cell) if (cell := plant.cell_names.find(m.cell)) not in (None, m.cell) else m for m in table
    ]
    emptied = dict.fromkeys(plant.cells.keys() - {machine.cell for machine in table})
    fields = _references(plant, table, fates, emptied) | {"docks": _renamed_items(plant.docks, fates)}
    return plant.replace(machines=table, **fields | changes)


def _renamed_items(items: Iterable[Any], fates: Fates) -> list[Any]:
    kept = (item for item in items if fates.get(item.name, item.name) is not None)
    return [item.replace(name=fates[item.name]) if item.name in fates else item for item in kept]


def _references(plant: Plant, machines: list[Machine], stations: Fates, cells: Fates) -> dict[str, Any]:
    """Every field that names a machine, a dock or a cell, brought up to date."""
    spelt = Names("cell", (machine.cell for machine in machines))
    now = {machine.name: spelt.spell(machine.cell, "cell") for machine in machines}
    renamed = {old: new for old, new in cells.items() if new}

    def kept(layout: Layout) -> Layout:
        own = cells_of(plant) | (layout.cells or {})
        # A new name must not merge two of the layout's own cells.
        staying = {name_key(cell) for cell in own.values() if cell not in renamed}
        free = {old: new for old, new in renamed.items() if name_key(new) not in staying}
        own = {name: free.get(cell, cell) for name, cell in _keys(own, stations).items()}
        return grouped_as_before(_layout(layout, stations, free, own), own, now)

    clearances = plant.clearances
    return {
        "parts": _parts(plant.parts, stations),
        "flows": [
            flow if ends == (flow.source, flow.target) else flow.replace(source=ends[0], target=ends[1])
            for flow in plant.flows
            if len(ends := _names((flow.source, flow.target), stations)) == 2
        ],
        "closeness": _pairs(plant.closeness, stations),
        "clearances": clearances.replace(
            machine_pairs=_pairs(clearances.machine_pairs, stations), cell_pairs=_pairs(clearances.cell_pairs, cells)
        ),
        "locks": _locks(plant.locks, {"machine": stations, "cell": cells}),
        "cell_colours": _colours(plant, cells, [machine.cell for machine in machines]),
        "layout": plant.layout and _layout(plant.layout, stations, cells, now),
        "baseline": plant.baseline and kept(plant.baseline),
        "alternatives": [each.replace(layout=kept(each.layout)) for each in plant.alternatives],
    }


def _names(names: Iterable[str], fates: Fates) -> tuple[str, ...]:
    return tuple(new for name in names if (new := fates.get(name, name)) is not None)


def _keys(entries: Mapping[str, Any], fates: Fates) -> dict[str, Any]:
    return {new: value for name, value in entries.items() if (new := fates.get(name, name)) is not None}


def _parts(parts: tuple[Part, ...], stations: Fates) -> tuple[Part, ...]:
    if not stations:
        return parts
    untouched = frozenset(stations).isdisjoint
    return tuple(part if untouched(part.route) else part.replace(route=_names(part.route, stations)) for part in parts)


def _pairs(entries: tuple[Paired, ...], fates: Fates) -> list[Paired]:
    return [
        entry if between == entry.between else entry.replace(between=between)
        for entry in entries
        if len(between := _names(entry.between, fates)) == 2
    ]


def _locks(locks: tuple[Relation, ...], fates: dict[Kind, Fates]) -> list[Relation]:
    return [
        lock.replace(a=ends[0], b=ends[1])
        for lock in locks
        if len(ends := _names((lock.a, lock.b), fates[lock.kind])) == 2
    ]


def _colours(plant: Plant, cells: Fates, order: list[str]) -> dict[str, int]:
    """Colours go by the order of the cells, so they are written down once that order would change them."""
    kept = _keys(plant.colour_numbers, cells)
    if not plant.cell_colours and list(kept.items()) == list(zip(dict.fromkeys(order), range(len(kept)), strict=False)):
        return {}
    return kept


def _layout(layout: Layout, stations: Fates, cells: Fates, cell_of: Mapping[str, str]) -> Layout:
    """`cell_of` is the grouping that the result is for, and that it does not hold itself."""

    def renamed(pair: GraphPair, fates: Fates) -> GraphPair:
        return GraphPair(first=_names(pair.first, fates), second=_names(pair.second, fates))

    pairs = layout.graph_pairs
    if pairs:
        of_cells = {cell: renamed(pair, stations) for cell, pair in _keys(pairs.cells, cells).items()}
        # A cell that lost a machine to another has its pair read off the coordinates again.
        of_cells = {
            cell: pair for cell, pair in of_cells.items() if all(cell_of.get(name) == cell for name in pair.first)
        }
        pairs = GraphPairs(floor=renamed(pairs.floor, cells), cells=of_cells)
    return layout.replace(
        machines=_keys(layout.machines, stations),
        graph_pairs=pairs,
        cells=None,
    )
