"""The settings that a table can give, by what a workbook calls them."""

from typing import Literal, NamedTuple


class Setting(NamedTuple):
    # The keys that lead to it in a plant file, parted by points. None for one that is turned into others.
    path: str | None
    sort: Literal["text", "length", "size", "number", "count", "truth"]


SETTINGS = {
    "plant name": Setting("name", "text"),
    "length unit": Setting(None, "text"),
    "currency": Setting("units.currency", "text"),
    "demand period": Setting("units.period", "text"),
    "floor length": Setting("floor.length", "length"),
    "floor width": Setting("floor.width", "length"),
    "floor depth": Setting(None, "length"),
    "floor size": Setting(None, "size"),
    **{f"{of} gap {axis}": Setting(f"clearances.{of}.{axis}", "length") for of in ("machine", "cell") for axis in "xy"},
    "cell margin": Setting("clearances.margin", "length"),
    **{f"obstacle gap {axis}": Setting(f"clearances.obstacle.{axis}", "length") for axis in "xy"},
    "rate within cells": Setting("handling.intra_cell", "number"),
    "rate between cells": Setting("handling.inter_cell", "number"),
    "width of new aisles": Setting("new_aisles.width", "length"),
    "most new aisles": Setting("new_aisles.most", "count"),
    "usual cost of a move": Setting("moving.cost", "number"),
    "horizon of moves": Setting("moving.horizon", "number"),
    "most moves": Setting("moving.most", "count"),
    "budget for moves": Setting("moving.budget", "number"),
    "vehicle name": Setting("vehicle.name", "text"),
    "vehicle km per hour": Setting("vehicle.speed", "number"),
    "vehicle cost per hour": Setting("vehicle.cost_per_hour", "number"),
    "vehicle loading seconds": Setting("vehicle.loading_seconds", "number"),
    "vehicle empty share": Setting("vehicle.empty_share", "number"),
    "vehicle hours per period": Setting("vehicle.hours", "number"),
    "vehicle drives within cells": Setting("vehicle.within_cells", "truth"),
}
