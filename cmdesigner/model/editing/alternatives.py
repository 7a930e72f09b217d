"""Named layouts that are kept beside the plant's own."""

from cmdesigner.model.editing.entries import assign_cells
from cmdesigner.model.records.items import Alternative
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.names import unused_name
from cmdesigner.model.records.plant import Plant


def with_alternative(plant: Plant, name: str, layout: Layout) -> Plant:
    """A name that is taken gets a number."""
    kept = Alternative.parse({"name": unused_name(name, [a.name for a in plant.alternatives]), "layout": layout})
    return plant.replace(alternatives=[*plant.alternatives, kept])


def using(plant: Plant, layout: Layout) -> Plant:
    """The plant with a kept layout as its own, and with that layout's cells."""
    regrouped = assign_cells(plant, layout.cells) if layout.cells else plant
    return regrouped.with_layout(layout.replace(cells=None))
