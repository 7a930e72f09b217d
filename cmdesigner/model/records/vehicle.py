"""The vehicle that makes the trips."""

from typing import Annotated

from pydantic import Field

from cmdesigner.model.records.base import Amount, Name, PositiveAmount, Record


class Vehicle(Record):
    """Handling rates can be worked out from it, but it is always `Plant.handling` that costs a layout."""

    name: Name = "Forklift"
    # In km/h, whatever the plant's length unit.
    speed: PositiveAmount = 5
    # With its driver.
    cost_per_hour: Amount = 40
    # To load and to unload, for one trip.
    loading_seconds: Amount = 60
    # The share of its driving that it does empty.
    empty_share: Annotated[float, Field(strict=True, ge=0, le=0.95)] = 0.4
    # That one vehicle works in a period of demand. Unset, those of one shift a day.
    hours: PositiveAmount | None = None
    # False where parts go by hand between the machines of a cell.
    within_cells: bool = True
