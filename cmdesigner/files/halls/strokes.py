"""What is left of a drawing once its blocks are opened: strokes, texts, and a note of all that could not be read."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

# Rows of x and y.
Points = np.ndarray[Any, np.dtype[np.float64]]


class Transform(NamedTuple):
    """Takes a row of x and y to `row @ matrix + shift`."""

    matrix: Points
    shift: Points

    @classmethod
    def turning(cls, angle: float = 0, scale: float = 1) -> "Transform":
        cos, sin = scale * math.cos(angle), scale * math.sin(angle)
        return cls(np.array([[cos, sin], [-sin, cos]]), np.zeros(2))

    def __call__(self, points: Any) -> Points:
        return np.asarray(points) @ self.matrix + self.shift

    @property
    def scale(self) -> float:
        (a, b), (c, d) = self.matrix
        return math.sqrt(abs(a * d - b * c))

    @property
    def angle(self) -> float:
        """By where the y axis goes, so that a mirror from left to right leaves a machine's front in front."""
        return math.atan2(-self.matrix[1, 0], self.matrix[1, 1])

    def then(self, other: "Transform") -> "Transform":
        return Transform(self.matrix @ other.matrix, other(self.shift))

    def shifted(self, by: Any) -> "Transform":
        return Transform(self.matrix, self.shift + by)

    def inverse(self) -> "Transform":
        matrix = np.linalg.inv(self.matrix).astype(float)
        return Transform(matrix, -self.shift @ matrix)


@dataclass(frozen=True, eq=False)
class Insert:
    """One use of a block."""

    block: str
    layer: str
    attributes: Mapping[str, str]
    # In radians, in the drawing's own coordinates.
    angle: float


@dataclass(frozen=True, eq=False)
class Stroke:
    # A closed one ends on its first point.
    points: Points
    layer: str = "0"
    # The blocks that it lies in, from the outermost.
    inserts: tuple[Insert, ...] = ()
    # What a hatch, a mesh or a wide polyline covers.
    fill: BaseGeometry | None = None
    # Of a wide polyline.
    width: float = 0
    # The first and last index of each curved stretch.
    curves: tuple[tuple[int, int], ...] = ()
    dashed: bool = False

    @cached_property
    def line(self) -> LineString:
        return shapely.linestrings(self.points)

    @cached_property
    def size(self) -> float:
        """The longer side of the rectangle around it."""
        return float(np.ptp(self.points, axis=0).max())

    @cached_property
    def is_closed(self) -> bool:
        return len(self.points) > 3 and math.dist(self.points[0], self.points[-1]) <= 1e-6 * self.size

    def moved(self, by: Transform, **changes: Any) -> "Stroke":
        fill = None if self.fill is None else shapely.transform(self.fill, by)
        width = self.width and self.width * by.scale
        return dataclasses.replace(self, points=by(self.points), fill=fill, width=width, **changes)


class Label(NamedTuple):
    text: str
    at: Point
    height: float
    layer: str
    inserts: tuple[Insert, ...]

    def moved(self, by: Transform) -> "Label":
        return self._replace(at=Point(by(self.at.coords[0])), height=self.height * by.scale)


class Omission(NamedTuple):
    """Something that gave no stroke. `what` is a noun that can be counted, such as "dimension"."""

    what: str
    layer: str
    inserts: tuple[Insert, ...]
