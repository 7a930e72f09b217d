"""A plant in another length unit. Rates change the other way, so every cost stays the same."""

from typing import Any

from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.quantities import convert_length

_LENGTHS = frozenset(["x", "y", "length", "width", "margin", "left", "front", "right", "back", "lines"])
_PER_LENGTH = frozenset(["intra_cell", "inter_cell", "weight"])


def in_unit(plant: Plant, unit: LengthUnit | None) -> Plant:
    """A plant that had no unit keeps its figures, and so does one that is to have none."""
    old = plant.units.length
    if old == unit:
        return plant
    units = plant.units.replace(length=unit)
    if not old or not unit:
        return plant.replace(units=units)

    def converted(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {inner: converted(each, inner) for inner, each in value.items()}
        if isinstance(value, tuple):
            return [converted(each, key) for each in value]
        if isinstance(value, int | float) and key in _LENGTHS | _PER_LENGTH:
            return convert_length(value, old, unit) if key in _LENGTHS else convert_length(value, unit, old)
        return value

    fields = converted(plant.model_dump(exclude={"parts", "flows", "units", "cell_colours"}), "")
    return plant.replace(**fields, units=units)
