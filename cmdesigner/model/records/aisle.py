"""Aisles: those that a plant has or a search has laid, and the order for more."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from cmdesigner.model.records.base import TOLERANCE, Coordinate, Name, Record, Size

MAX_AISLES = 200


class Spot(Record):
    x: Coordinate
    y: Coordinate


class Aisle(Record):
    """A centre line along x or y. `one_way` allows travel from `start` to `end` only."""

    name: Name
    start: Spot = Field(validation_alias="from", serialization_alias="from")
    end: Spot = Field(validation_alias="to", serialization_alias="to")
    width: Size
    one_way: bool = False

    @model_validator(mode="after")
    def _runs_along_an_axis(self) -> Self:
        reaches = abs(self.end.x - self.start.x), abs(self.end.y - self.start.y)
        if max(reaches) <= TOLERANCE:
            raise ValueError("has no length: it ends where it starts")
        if min(reaches) > TOLERANCE:
            ends = " to ".join(f"({spot.x:.10g}, {spot.y:.10g})" for spot in (self.start, self.end))
            raise ValueError(f"is slanted: it runs from {ends}, and its ends must have the same x or the same y")
        return self

    @classmethod
    def between(
        cls, name: str, start: tuple[float, float], end: tuple[float, float], width: float, one_way: bool = False
    ) -> "Aisle":
        """Raises an `InputError` that names the aisle."""
        ends = {key: {"x": float(x), "y": float(y)} for key, (x, y) in (("from", start), ("to", end))}
        return _Listed.parse({"aisles": [{"name": name, **ends, "width": float(width), "one_way": one_way}]}).aisles[0]

    @property
    def mention(self) -> str:
        """Its name in a sentence, which says once that it is an aisle."""
        return self.name if "aisle" in self.name.lower() else f"aisle {self.name}"

    @property
    def axis(self) -> int:
        """0 if it runs along x, 1 if along y."""
        return int(abs(self.end.y - self.start.y) > abs(self.end.x - self.start.x))

    @property
    def length(self) -> float:
        return abs(self.end.x - self.start.x) + abs(self.end.y - self.start.y)


Aisles = Annotated[tuple[Aisle, ...], Field(max_length=MAX_AISLES)]


class _Listed(Record):
    """A refusal names an entry of a list."""

    aisles: Aisles


class NewAisles(Record):
    """The search lays up to `most` aisles beside the plant's own."""

    width: Size
    most: Annotated[int, Field(strict=True, ge=0, le=MAX_AISLES)]
