"""A drawing as it was understood. All of it is in metres, and turned so that the hall is level."""

from dataclasses import dataclass, field

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.finding.aisles import Aisles
from cmdesigner.files.halls.finding.ledger import Ledger
from cmdesigner.files.halls.finding.machines import DrawnMachine
from cmdesigner.files.halls.finding.rooms import Rooms
from cmdesigner.files.halls.finding.solids import Solid
from cmdesigner.files.halls.strokes import Label, Stroke, Transform


@dataclass
class Hall:
    # From the drawing's own coordinates.
    transform: Transform
    tilt: float
    # All that CAD shows, on any layer.
    strokes: list[Stroke]
    labels: list[Label]
    # The strokes of each chosen layer.
    layers: dict[str, list[Stroke]] = field(default_factory=dict)
    ledger: Ledger = field(default_factory=Ledger)
    rooms: Rooms = field(default_factory=Rooms)
    # The floor of each building, from the largest, and the index of the one that is the hall.
    plans: list[BaseGeometry] = field(default_factory=list)
    plan: int = 0
    # The indexes of the plans that hold columns, machines or aisles.
    furnished: list[int] = field(default_factory=list)
    # An area around the hall that was taken for its grounds.
    grounds: Polygon | None = None
    floor: BaseGeometry = field(default_factory=Polygon)
    solids: list[Solid] = field(default_factory=list)
    machines: list[DrawnMachine] = field(default_factory=list)
    aisles: Aisles = field(default_factory=lambda: Aisles([], []))
    # Those of the user's points at which there is nothing to change.
    idle_points: list[tuple[float, float]] = field(default_factory=list)
