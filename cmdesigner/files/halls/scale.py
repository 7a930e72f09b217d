"""Takes figures of the understood hall to the plant's floor, and back to the drawing."""

import math
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.hall import Hall
from cmdesigner.model.records.items import Units
from cmdesigner.model.rules.geometry import Point
from cmdesigner.model.text.formatting import format_length, format_size


class Scale(NamedTuple):
    hall: Hall
    units: Units
    # The plant's length unit.
    metres: float

    def length(self, metres: float) -> float:
        """To about a thousandth of a millimetre, which hides the noise of turning and scaling."""
        return round(float(metres) / self.metres, 6 + math.floor(math.log10(self.metres))) + 0.0

    def point(self, x: float, y: float) -> Point:
        left, bottom, _, _ = self.hall.floor.bounds
        return self.length(x - left), self.length(y - bottom)

    def length_text(self, metres: float) -> str:
        return format_length(self.length(metres), self.units)

    def size_text(self, shape: BaseGeometry) -> str:
        left, bottom, right, top = shape.bounds
        return format_size(self.length(right - left), self.length(top - bottom), self.units)

    def place_text(self, shape: BaseGeometry) -> str:
        """A point of the shape in the drawing's own coordinates, as `--region` and `--ignore` take it."""
        is_line = not shape.area and shape.length and shape.geom_type != "GeometryCollection"
        point = shape.interpolate(0.5, normalized=True) if is_line else shape.representative_point()
        digits = 2 + math.ceil(math.log10(self.hall.transform.scale) - 1e-9)
        return ",".join(
            f"{round(value, digits) + 0.0:.12g}" for value in self.hall.transform.inverse()(point.coords[0])
        )
