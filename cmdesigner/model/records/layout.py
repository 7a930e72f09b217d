"""Where the machines stand, and how they stand to each other."""

from collections.abc import Mapping
from typing import Literal

from cmdesigner.model.records.aisle import Aisles
from cmdesigner.model.records.base import Angle, Coordinate, Name, Record

Side = Literal["left-of", "right-of", "below", "above"]
Kind = Literal["machine", "cell"]

SIDES: tuple[Side, ...] = ("left-of", "right-of", "below", "above")
OPPOSITE: dict[Side, Side] = {"left-of": "right-of", "right-of": "left-of", "below": "above", "above": "below"}


class Placement(Record):
    """A machine's centre, and its turn in degrees, anticlockwise."""

    x: Coordinate
    y: Coordinate
    angle: Angle = 0


class Relation(Record):
    """`a` stands wholly on that side of `b`, with their gap between them."""

    a: Name
    side: Side
    b: Name
    kind: Kind = "machine"

    def __str__(self) -> str:
        return f"{self.a} {self.side.replace('-', ' ')} {self.b}"

    @property
    def axis(self) -> int:
        return int(self.side in ("below", "above"))

    def forwards(self) -> "Relation":
        """The same, said as left-of or below."""
        if self.side in ("left-of", "below"):
            return self
        return Relation(a=self.b, side=OPPOSITE[self.side], b=self.a, kind=self.kind)


class GraphPair(Record):
    """The left-of and below graphs over some nodes, held as two orderings of them.

    `a` before `b` in both means left-of; after in `first` and before in `second` means below.
    Any two orderings give acyclic, transitive graphs that join every two nodes once.
    """

    first: tuple[str, ...]
    second: tuple[str, ...]

    def side(self, a: str, b: str) -> Side:
        """Where `a` stands as seen from `b`."""
        ahead_in_first = self.first.index(a) < self.first.index(b)
        if self.second.index(a) < self.second.index(b):
            return "left-of" if ahead_in_first else "below"
        return "above" if ahead_in_first else "right-of"


class GraphPairs(Record):
    """One pair over the cells, and one over the machines of each cell."""

    floor: GraphPair
    cells: dict[str, GraphPair]


class Layout(Record):
    """Coordinates are the truth. `graph_pairs.of_layout` gives the pairs, stored or read off them."""

    machines: dict[str, Placement]
    graph_pairs: GraphPairs | None = None
    # Those that were laid for this layout, beside the plant's own.
    aisles: Aisles = ()
    # Each machine's cell, for today's floor or an alternative that is grouped otherwise than the plant now is.
    cells: dict[str, Name] | None = None

    def moved(self, places: Mapping[str, Placement]) -> "Layout":
        """This layout with some machines put elsewhere, or placed for the first time."""
        return self.model_copy(update={"machines": self.machines | dict(places)})
