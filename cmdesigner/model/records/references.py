"""Checks every name that a plant refers to, and spells it as its table does."""

from typing import Any, TypeVar

from cmdesigner.model.records.contents import Contents
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Closeness, PairGap, Part
from cmdesigner.model.records.layout import Layout, Relation
from cmdesigner.model.records.names import Names, refuse_doubles

Paired = TypeVar("Paired", PairGap, Closeness)


def respelt_fields(plant: Contents) -> dict[str, Any]:
    """The fields that hold names, each name spelt one way. Raises `InputError` for an unknown or doubled one."""
    station_names = [m.name for m in plant.machines] + [d.name for d in plant.docks]
    refuse_doubles(station_names, "machines and docks" if plant.docks else "machines")
    refuse_doubles((p.name for p in plant.parts), "parts")
    refuse_doubles((a.name for a in plant.alternatives), "alternatives")
    machines = Names("machine", (m.name for m in plant.machines))
    stations = Names("machine or dock" if plant.docks else "machine", station_names)
    cells = Names("cell", (m.cell for m in plant.machines))
    clearances = plant.clearances
    return {
        "machines": tuple(m if m.cell in cells.exact else m.replace(cell=cells.find(m.cell)) for m in plant.machines),
        "parts": tuple(_part(part, stations) for part in plant.parts),
        "flows": tuple(
            flow
            if flow.source in stations.exact and flow.target in stations.exact
            else flow.replace(
                source=stations.spell(flow.source, f"flows entry {row}, from"),
                target=stations.spell(flow.target, f"flows entry {row}, to"),
            )
            for row, flow in enumerate(plant.flows, 1)
        ),
        "clearances": clearances.replace(
            machine_pairs=_pairs(clearances.machine_pairs, machines, "clearances, machine_pairs", once=True),
            cell_pairs=_pairs(clearances.cell_pairs, cells, "clearances, cell_pairs", once=True),
        ),
        "closeness": _pairs(plant.closeness, stations, "closeness", once=False),
        "locks": tuple(
            _lock(lock, cells if lock.kind == "cell" else machines, f"locks entry {row}")
            for row, lock in enumerate(plant.locks, 1)
        ),
        "layout": plant.layout and respelt_layout(plant.layout, machines, "layout"),
        "baseline": plant.baseline and respelt_layout(plant.baseline, machines, "baseline"),
        "alternatives": tuple(
            a.replace(layout=respelt_layout(a.layout, machines, f'alternative "{a.name}"')) for a in plant.alternatives
        ),
    }


def respelt_layout(layout: Layout, machines: Names, place: str) -> Layout:
    if layout.cells and not layout.cells.keys() <= machines.exact:
        layout = layout.replace(cells={machines.spell(name, place): cell for name, cell in layout.cells.items()})
    if layout.machines.keys() <= machines.exact:
        return layout
    refuse_doubles(layout.machines, place)
    return layout.replace(machines={machines.spell(name, place): at for name, at in layout.machines.items()})


def _part(part: Part, stations: Names) -> Part:
    if stations.exact.issuperset(part.route):
        return part
    return part.replace(route=[stations.spell(stop, f'part "{part.name}", route') for stop in part.route])


def _two_names(a: str, b: str, names: Names, place: str) -> tuple[str, str]:
    a, b = names.spell(a, place), names.spell(b, place)
    if a == b:
        raise InputError(f'{place}: "{a}" is paired with itself.')
    return a, b


def _pairs(entries: tuple[Paired, ...], names: Names, place: str, *, once: bool) -> tuple[Paired, ...]:
    respelt, seen = [], set()
    for row, entry in enumerate(entries, 1):
        a, b = _two_names(*entry.between, names, f"{place} entry {row}, between")
        if once and frozenset((a, b)) in seen:
            raise InputError(f'{place} entry {row}: "{a}" and "{b}" are given a gap twice.')
        seen.add(frozenset((a, b)))
        respelt.append(entry if entry.between == (a, b) else entry.replace(between=(a, b)))
    return tuple(respelt)


def _lock(lock: Relation, names: Names, place: str) -> Relation:
    a, b = _two_names(lock.a, lock.b, names, place)
    return lock.replace(a=a, b=b)
