"""From a few clicks on a picture to its scale and place."""

import cmath
import math
from dataclasses import dataclass, replace

from cmdesigner.model.records.items import Floor
from cmdesigner.model.records.picture import Picture

# In degrees. A known length that is nearer to level than this lies askew only because the scan does.
MOST_SKEW = 5


@dataclass(frozen=True)
class Calibration:
    """Points are x + yj, in the coordinates in which `picture` lies."""

    picture: Picture
    # Of a known length.
    ends: tuple[complex, ...] = ()
    # Of the hall: the lower left and the upper right.
    origin: complex | None = None
    far_corner: complex | None = None

    @property
    def skew(self) -> float:
        """In degrees, how far the known length is off an axis, if it was meant to lie along one."""
        if len(self.ends) < 2:
            return 0
        off = (math.degrees(cmath.phase(self.ends[1] - self.ends[0])) + 45) % 90 - 45
        return off if abs(off) <= MOST_SKEW else 0

    def moved(self, factor: complex, shift: complex = 0) -> "Calibration":
        """With each point multiplied by `factor`, which scales and turns, and then shifted."""
        picture = self.picture
        centre = complex(picture.x, picture.y) * factor + shift
        turn = round((picture.turn + math.degrees(cmath.phase(factor)) + 180) % 360 - 180, 6)
        sizes = {"length": picture.length * abs(factor), "width": picture.width * abs(factor)}
        origin, far = (None if each is None else each * factor + shift for each in (self.origin, self.far_corner))
        ends = tuple(end * factor + shift for end in self.ends)
        return Calibration(picture.replace(x=centre.real, y=centre.imag, turn=turn, **sizes), ends, origin, far)

    def turned(self) -> "Calibration":
        """By a quarter, after which other corners are the lower left and the upper right."""
        return replace(self.moved(1j), origin=None, far_corner=None)

    def on_floor(self, length: float | None, level: bool, floor: Floor) -> "Calibration":
        """Without a `length` it keeps its scale, and without an origin it lies in the middle of the floor."""
        factor = length / abs(self.ends[1] - self.ends[0]) if length else 1
        scaled = self.moved(cmath.rect(factor, -math.radians(self.skew) if level else 0))
        if scaled.origin is not None:
            return scaled.moved(1, -scaled.origin)
        return scaled.moved(1, complex(floor.length / 2 - scaled.picture.x, floor.width / 2 - scaled.picture.y))
