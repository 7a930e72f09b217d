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
Period = Literal["year", "month", "week", "day", "shift"]


class Units(Record):
    length: LengthUnit | None = None
    currency: Annotated[str, Field(max_length=50)] | None = None
    # The time that demands and trips are given for, and so every handling cost.
    period: Period | None = None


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
    obstacle: Gap = Gap()
    machine_pairs: tuple[PairGap, ...] = ()
    cell_pairs: tuple[PairGap, ...] = ()


class Handling(Record):
    """The cost of one trip over one length unit."""

    intra_cell: Amount = 1
    inter_cell: Amount = 1


class Offset(Record):
    x: Coordinate = 0
    y: Coordinate = 0


class KeepClear(Record):
    """Depths of free space. At angle 0, `front` is towards lower y and `left` towards lower x."""

    left: Distance = 0
    front: Distance = 0
    right: Distance = 0
    back: Distance = 0

    def __bool__(self) -> bool:
        return any(self.depths(0))

    def depths(self, angle: int) -> tuple[float, ...]:
        """Towards the floor's left, bottom, right and top, for a machine at that angle."""
        sides, turns = (self.left, self.front, self.right, self.back), angle // 90
        return sides[4 - turns :] + sides[: 4 - turns]


class Machine(Record):
    name: Name
    length: Size
    width: Size
    cell: Name
    rotatable: bool = False
    pinned: Placement | None = None
    input: Offset = Offset()
    output: Offset = Offset()
    keep_clear: KeepClear = KeepClear()
    # Unset, it is the plant's `moving.cost`.
    move_cost: Amount | None = None
    # An import knew this machine only from a route, and gave it a default size.
    size_assumed: bool = False

    @property
    def angles(self) -> tuple[Angle, ...]:
        """The angles at which it may stand."""
        if self.pinned:
            return (self.pinned.angle,)
        return ANGLES if self.rotatable else (0,)

    @property
    def distinct_turns(self) -> int:
        """How many of its `angles`, the first, differ in what they cover or cost."""
        left, front, right, back = self.keep_clear.depths(0)
        if not self.input == self.output == Offset() or (left, front) != (right, back):
            return len(self.angles)
        return min(len(self.angles), 1 if self.length == self.width and left == front else 2)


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


class Moving(Record):
    """What it costs to move a machine from today's floor, and the limits on moves."""

    cost: Amount = 0
    # The number of demand periods in which a move must pay.
    horizon: PositiveAmount | None = None
    most: Annotated[int, Field(strict=True, ge=0)] | None = None
    budget: Amount | None = None


class Alternative(Record):
    name: Name
    layout: Layout


class Underlay(Record):
    """A CAD drawing shown beneath the floor: polylines in floor coordinates."""

    lines: tuple[tuple[tuple[Coordinate, Coordinate], ...], ...]
