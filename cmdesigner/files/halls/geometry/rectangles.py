"""Rectangles that cover an area."""

import itertools

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.geometry.areas import SLOPPINESS, box_of, polygons
from cmdesigner.files.halls.geometry.levelling import segments_of
from cmdesigner.model.rules.geometry import Box

_DIGITS = 6


def edges_of(area: BaseGeometry) -> np.ndarray:
    return segments_of(map(shapely.get_coordinates, shapely.get_rings(np.array(polygons(area), dtype=object))))


def is_rectilinear(area: BaseGeometry) -> bool:
    return bool((np.ptp(edges_of(area), axis=1).min(axis=1) <= SLOPPINESS).all())


def covering(area: BaseGeometry, step: float) -> list[Box]:
    """Upright strips, each as wide as it can be. Along a slant they reach beyond the area by about `step`."""
    found = [box for part in polygons(area) for box in _strips(part, step)]
    return sorted(box for box in found if min(box.length, box.width) > SLOPPINESS)


def _strips(area: BaseGeometry, step: float) -> list[Box]:
    whole, cuts = box_of(area), _cuts(area, step)
    found: list[Box] = []
    started: dict[tuple[float, float], float] = {}
    for left, right in itertools.pairwise(cuts):
        # A little within the cuts, which are rounded.
        strip = shapely.box(left + 10**-_DIGITS, whole.bottom - 1, right - 10**-_DIGITS, whole.top + 1)
        parts = map(box_of, polygons(area.intersection(strip)))
        spans = {(round(part.bottom, _DIGITS + 2), round(part.top, _DIGITS + 2)) for part in parts}
        found += [Box(started.pop(span), span[0], left, span[1]) for span in started.keys() - spans]
        started |= dict.fromkeys(spans - started.keys(), left)
    return found + [Box(left, span[0], cuts[-1], span[1]) for span, left in started.items()]


def _cuts(area: BaseGeometry, step: float) -> list[float]:
    """At each upright edge, and wherever the slanting ones have gone another step."""
    whole, edges = box_of(area), edges_of(area)
    spans = np.ptp(edges, axis=1)
    upright, slanting = spans[:, 0] < 10**-_DIGITS, spans.min(axis=1) >= 10**-_DIGITS
    cuts = np.unique(np.round([whole.left, whole.right, *edges[upright, 0, 0]], _DIGITS + 2)).tolist()
    for (start, end), span in zip(edges[slanting, :, 0], spans[slanting], strict=True):
        for x in np.linspace(start, end, 2 + int(span.min() / step)).tolist():
            if min(abs(x - cut) for cut in cuts) >= step / 2:
                cuts.append(x)
    return sorted(cuts)
