"""Today's floor and each alternative keep the cells that they were made with, however the plant is regrouped."""

from collections.abc import Mapping

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant


def cells_of(plant: Plant) -> dict[str, str]:
    return {machine.name: machine.cell for machine in plant.machines}


def grouped_as_before(layout: Layout, before: Mapping[str, str], after: Mapping[str, str]) -> Layout:
    """The layout for a plant whose machines had the cells `before`, and have those `after`.

    It holds a grouping of its own only while that differs from the plant's.
    """
    own = {**after, **before, **(layout.cells or {})}
    cells = {name: own[name] for name in layout.machines}
    return layout.model_copy(update={"cells": None if cells.items() <= after.items() else cells})


def keeping_groupings(before: Plant, after: Plant) -> Plant:
    """`after`, with its kept layouts grouped as they were in `before`."""
    old, new = cells_of(before), cells_of(after)
    return after.replace(
        baseline=after.baseline and grouped_as_before(after.baseline, old, new),
        alternatives=[each.replace(layout=grouped_as_before(each.layout, old, new)) for each in after.alternatives],
    )
