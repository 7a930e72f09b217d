"""A plant's input tables, in a form that imports back to the same plant."""

from collections.abc import Sequence
from typing import Any

from cmdesigner.files.tables.merging.assembling import settings_of
from cmdesigner.files.tables.reading.aisles import OWNERS
from cmdesigner.files.tables.sheets.sheet import OWN_MARK
from cmdesigner.model.records.items import Machine
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.plant import Plant

Rows = list[Sequence[Any]]


def input_sheets(plant: Plant) -> dict[str, Rows]:
    settings = {"length unit": plant.units.length} | settings_of(plant)
    gaps = {"machine": plant.clearances.machine_pairs, "cell": plant.clearances.cell_pairs}
    steps = max([2, *(len(part.route) for part in plant.parts)])
    sheets: dict[str, Rows] = {
        "Settings": [
            ["Setting", "Value"],
            *([k.capitalize(), _shown(v)] for k, v in settings.items() if v is not None),
            OWN_MARK,
        ],
        "Machines": _machines(plant),
        "Parts": [
            ["Part", "Demand", "Batch size", "Cost factor", *(f"Step {n}" for n in range(1, steps + 1))],
            *([p.name, p.demand, p.batch_size, p.cost_factor, *p.route] for p in plant.parts),
        ],
        "Flows": [["From", "To", "Trips"], *([f.source, f.target, f.trips] for f in plant.flows)],
        "Docks": [["Dock", "X", "Y"], *([d.name, d.x, d.y] for d in plant.docks)],
        "Obstacles": [
            ["Obstacle", "X", "Y", "Length", "Width", "Blocks"],
            *([o.name, o.x, o.y, o.length, o.width, o.blocks] for o in plant.obstacles),
        ],
        "Aisles": [
            ["Aisle", "From x", "From y", "To x", "To y", "Width", "One way", "Belongs to"],
            *(
                [a.name, a.start.x, a.start.y, a.end.x, a.end.y, a.width, _shown(a.one_way), owner]
                for owner, holder in zip(OWNERS, (plant, plant.layout, plant.baseline), strict=True)
                for a in (holder.aisles if holder else ())
            ),
        ],
        "Closeness": [
            ["Between", "And", "Weight", "Rating"],
            *([*c.between, c.weight, c.rating] for c in plant.closeness),
        ],
        "Gaps": [
            ["Between", "And", "Gap x", "Gap y", "Kind"],
            *([*gap.between, gap.x, gap.y, kind] for kind, pairs in gaps.items() for gap in pairs),
        ],
        "Locks": [["Between", "Side", "And", "Kind"], *([r.a, r.side, r.b, r.kind] for r in plant.locks)],
    }
    return {name: rows for name, rows in sheets.items() if len(rows) > 1}


def _shown(value: Any) -> Any:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _machines(plant: Plant) -> Rows:
    """Columns that no machine uses are left out."""
    described = [_columns_of(plant, machine) for machine in plant.machines]
    used = [heading for heading in (described or [{}])[0] if any(each[heading] is not None for each in described)]
    return [used, *([each[heading] for heading in used] for each in described)]


def _columns_of(plant: Plant, machine: Machine) -> dict[str, Any]:
    columns = {"Machine": machine.name, "Length": machine.length, "Width": machine.width, "Cell": machine.cell}
    columns |= {
        "Rotatable": _shown(machine.rotatable),
        "Size assumed": "yes" if machine.size_assumed else None,
    }
    places: dict[str, Placement | None] = {"Pin": machine.pinned}
    for title, layout in (("Today's", plant.baseline), ("Layout", plant.layout)):
        places[title] = layout.machines.get(machine.name) if layout else None
    for title, place in places.items():
        columns |= {f"{title} {key}": place and getattr(place, key) for key in ("x", "y", "angle")}
    for title, offset in (("Input", machine.input), ("Output", machine.output)):
        columns |= {f"{title} x": offset.x or None, f"{title} y": offset.y or None}
    for title, layout in (("Today's", plant.baseline), ("Layout", plant.layout)):
        columns[f"{title} cell"] = (layout.cells or {}).get(machine.name) if layout else None
    columns |= {f"Clear {side}": depth or None for side, depth in machine.keep_clear.fields().items()}
    return columns | {"Move cost": machine.move_cost, "Cell colour": plant.cell_colours.get(machine.cell)}
