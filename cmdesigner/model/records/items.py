"""The things that a plant is made of. Each field is a key of the plant file."""

from typing import Annotated, Literal

from pydantic import Field

from cmdesigner.model.records.base import (
    ANGLES,
    Amount,
    Angle,
    Coordinate,
    Distance,
    Name,
    PositiveAmount,
    Record,
    Size,
)
from cmdesigner.model.records.layout import Layout, Placement

LengthUnit = Literal["m", "cm", "mm", "ft", "in"]


class Units(Record):
    length: LengthUnit | None = None
    currency: Annotated[str, Field(max_length=50)] | None = None


class Floor(Record):
    length: Size
    width: Size


class Gap(Record):
    x: Distance = 0
    y: Distance = 0


class PairGap(Record):
    between: tuple[Name, Name]
    x: Distance = 0
    y: Distance = 0


class Clearances(Record):
    machine: Gap = Gap()
    cell: Gap = Gap()
    margin: Distance = 0
    machine_pairs: tuple[PairGap, ...] = ()
    cell_pairs: tuple[PairGap, ...] = ()


class Handling(Record):
    """The cost of one trip over one length unit."""

    intra_cell: Amount = 1
    inter_cell: Amount = 1


class Offset(Record):
    x: Coordinate = 0
    y: Coordinate = 0


class Machine(Record):
    name: Name
    length: Size
    width: Size
    cell: Name
    rotatable: bool = False
    pinned: Placement | None = None
    input: Offset = Offset()
    output: Offset = Offset()
    # An import knew this machine only from a route, and gave it a default size.
    size_assumed: bool = False

    @property
    def angles(self) -> tuple[Angle, ...]:
        """The angles at which it may stand."""
        if self.pinned:
            return (self.pinned.angle,)
        return ANGLES if self.rotatable else (0,)


class Part(Record):
    name: Name
    route: tuple[str, ...]
    demand: Amount
    batch_size: PositiveAmount = 1
    cost_factor: Amount = 1

    @property
    def trips(self) -> float:
        """Trips between each two consecutive stops."""
        return self.demand / self.batch_size * self.cost_factor


class Flow(Record):
    # "from" is a keyword, so code says source and target, and the file says from and to.
    source: Name = Field(validation_alias="from", serialization_alias="from")
    target: Name = Field(validation_alias="to", serialization_alias="to")
    trips: Amount


class Dock(Record):
    name: Name
    x: Coordinate
    y: Coordinate


class Obstacle(Record):
    name: Name
    x: Coordinate
    y: Coordinate
    length: Size
    width: Size
    blocks: Literal["machines", "cells"] = "machines"


class Closeness(Record):
    """A wish for two machines or docks to be near, beyond what their flow asks."""

    between: tuple[Name, Name]
    weight: Amount
    # The planner's letter that the weight was entered as, if any.
    rating: Literal["A", "E", "I", "O", "U"] | None = None


class Alternative(Record):
    name: Name
    layout: Layout


class Underlay(Record):
    """A CAD drawing shown beneath the floor: polylines in floor coordinates."""

    lines: tuple[tuple[tuple[Coordinate, Coordinate], ...], ...]
