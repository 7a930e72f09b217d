"""What the user says of a drawing."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Role = Literal["floor", "obstacle", "outside"]


class Mark(NamedTuple):
    """The region at a point is to have this role. Points are in the drawing's own coordinates, as CAD shows them."""

    x: float
    y: float
    role: Role


@dataclass(frozen=True)
class HallOptions:
    floor_layers: tuple[str, ...] = ()
    obstacle_layers: tuple[str, ...] = ()
    machine_layers: tuple[str, ...] = ()
    aisle_layers: tuple[str, ...] = ()
    # As typed, for aisles that are drawn as bare centre lines.
    aisle_width: str | None = None
    # Of several plans on the sheet, counted from the largest, which is 1.
    plan: int | None = None
    marks: tuple[Mark, ...] = ()
    # A point on each shape that is to be left out.
    ignored: tuple[tuple[float, float], ...] = ()
    keep_underlay: bool = False

    @property
    def layers(self) -> list[str]:
        return list(
            dict.fromkeys([*self.floor_layers, *self.obstacle_layers, *self.machine_layers, *self.aisle_layers])
        )
