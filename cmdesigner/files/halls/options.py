"""What the user says of a drawing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class HallOptions:
    floor_layer: str | None = None
    obstacle_layers: tuple[str, ...] = ()
    keep_underlay: bool = False
