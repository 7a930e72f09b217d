"""Makes a division of the machines the plant's cells."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence

from cmdesigner.model.editing.alternatives import with_alternative
from cmdesigner.model.editing.entries import assign_cells
from cmdesigner.model.editing.groupings import cells_of, grouped_as_before
from cmdesigner.model.records.names import name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.violations import violations


def regrouped(plant: Plant, groups: Iterable[Sequence[str]]) -> Plant:
    """The plant with these cells. One that mostly survives keeps its name, and with it its colour.

    A layout that the new cells break becomes an alternative, so that it is neither shown as a solution nor lost.
    """
    groups = list(groups)
    heirs: dict[int, str] = {}
    shared = Counter((i, plant.machine_by_name[name].cell) for i, group in enumerate(groups) for name in group)
    for (index, cell), count in shared.most_common():
        if 2 * count > len(plant.cells[cell]) and 2 * count >= len(groups[index]):
            heirs.setdefault(index, cell)
    taken = {name_key(cell) for cell in (plant.cells if len(plant.cells) > 1 else heirs.values())}
    fresh = (name for number in itertools.count(1) if name_key(name := f"Cell {number}") not in taken)
    names = [heirs.get(index) or next(fresh) for index in range(len(groups))]
    result = assign_cells(
        plant, {machine: name for name, group in zip(names, groups, strict=True) for machine in group}
    )
    if not plant.layout or not violations(result, result.layout):
        return result
    old = grouped_as_before(plant.layout, cells_of(plant), cells_of(result))
    return with_alternative(result, "Before regrouping", old).with_layout(None)
