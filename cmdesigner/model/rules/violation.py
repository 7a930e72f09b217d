"""One broken rule."""

from dataclasses import dataclass
from typing import Literal

from cmdesigner.model.records.layout import Kind

Rule = Literal[
    "size",
    "not-placed",
    "angle",
    "pin",
    "gap",
    "floor",
    "obstacle",
    "lock",
    "clear-space",
    "frontage",
    "no-way",
    "aisle",
    "moves",
]


@dataclass(frozen=True)
class Violation:
    """`names` are the machines or cells (see `kind`) that break it. A rule of a laid aisle, or of moves, has none."""

    rule: Rule
    kind: Kind
    names: tuple[str, ...]
    message: str
    required: float | None = None
    actual: float | None = None
    # The obstacle, aisle or driveway concerned, if there is one.
    against: str = ""

    def __str__(self) -> str:
        return self.message
