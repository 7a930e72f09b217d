"""What goes with a machine, a dock or a cell that is removed."""

from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_count
from cmdesigner.model.text.lists import format_list


def losses_text(before: Plant, after: Plant) -> str:
    """Such as "With Saw went the stops in 2 routes (P1 and P4) and 1 lock." Empty if nothing else went."""
    stations = after.machine_by_name.keys() | after.dock_by_name.keys()
    gone = [name for name in (*before.machine_by_name, *before.dock_by_name) if name not in stations]
    gone += [f"cell {cell}" for cell in before.cells if cell not in after.cells]
    if not gone:
        return ""
    shortened = [
        old.name for old, new in zip(before.parts, after.parts, strict=True) if len(new.route) < len(old.route)
    ]
    lost = [f"the stops in {format_count(len(shortened), 'route')} ({format_list(shortened)})"] if shortened else []
    old, new = _counts(before), _counts(after)
    lost += [format_count(old[noun] - new[noun], noun) for noun in old if new[noun] < old[noun]]
    if not lost:
        return ""
    return f"With {format_list(gone)} went {format_list(lost, len(lost))}."


def _counts(plant: Plant) -> dict[str, int]:
    gaps = plant.clearances
    return {
        "flow": len(plant.flows),
        "closeness rating": len(plant.closeness),
        "gap": len(gaps.machine_pairs) + len(gaps.cell_pairs),
        "lock": len(plant.locks),
    }
