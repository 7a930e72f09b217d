"""A grid with a line through every corner of some walls, on which what they enclose is found by flooding."""

import itertools
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from cmdesigner.files.halls.lines import Line, box_of
from cmdesigner.model.rules.geometry import Box, Point

# One entry for each field of the grid, by x and then y.
Mask = np.ndarray[Any, np.dtype[np.bool_]]

_STEPS_OF_A_SLANT = 40
_MOST_GRID_LINES = 1000
# Of the drawing's extent: ends that miss each other by less than this meet.
_SLOPPINESS = 4e-4


class Grid:
    """Walls are kept at twice the resolution: odd indexes are the grid's lines, and even ones what lies between."""

    def __init__(self, lines: list[Line]) -> None:
        whole = box_of(point for line in lines for point in line)
        self._extent = max(whole.length, whole.width, 1e-9)
        points = [point for line in lines for step in self._steps(line) for point in step]
        (self.xs, self._x), (self.ys, self._y) = (self._snapped(values) for values in zip(*points, strict=True))
        self.slants: Mask = np.zeros((len(self.xs) - 1, len(self.ys) - 1), bool)
        self.areas = np.outer(np.diff(self.xs), np.diff(self.ys))

    def drawn(self, lines: list[Line]) -> Mask:
        """The walls of some of the lines. A slanting one becomes a chain of solid steps."""
        walls = np.zeros((2 * len(self.xs) + 1, 2 * len(self.ys) + 1), bool)
        for a, b in (step for line in lines for step in self._steps(line)):
            (left, right), (bottom, top) = (
                sorted((self._x[a[0]], self._x[b[0]])),
                sorted((self._y[a[1]], self._y[b[1]])),
            )
            walls[2 * left + 1 : 2 * right + 2, 2 * bottom + 1 : 2 * top + 2] = True
            self.slants[left:right, bottom:top] = True
        return walls

    def bridged(self, walls: Mask, share: float) -> Mask:
        """With the gaps closed that lie in the run of a wall, up to that share of the extent."""
        closed = walls.copy()
        for old, new, places in ((walls, closed, self.xs), (walls.T, closed.T, self.ys)):
            for line in range(1, old.shape[1], 2):
                stretches = np.flatnonzero(old[2:-1:2, line])
                for gap in np.flatnonzero(np.diff(stretches) > 1):
                    start, end = stretches[gap] + 1, stretches[gap + 1]
                    if places[end] - places[start] <= share * self._extent:
                        new[2 * start + 1 : 2 * end + 2, line] = True
        return closed

    def spaces(self, walls: Mask) -> np.ndarray[Any, Any]:
        """A number for each field: 1 in the open, 0 in a slanting wall, and another for each enclosed space."""
        from scipy import ndimage

        return ndimage.label(~walls)[0][2:-1:2, 2:-1:2]

    def box(self, mask: Mask) -> Box:
        across, up = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
        return Box(self.xs[across[0]], self.ys[up[0]], self.xs[across[-1] + 1], self.ys[up[-1] + 1])

    def within(self, box: Box) -> Mask:
        xs, ys = np.array(self.xs[:-1]), np.array(self.ys[:-1])
        return np.outer((box.left <= xs) & (xs < box.right), (box.bottom <= ys) & (ys < box.top))

    def rectangles(self, mask: Mask) -> Iterator[Box]:
        """Upright strips that cover the mask, each as wide as it can be."""
        started: dict[tuple[int, int], float] = {}
        for x, strip in zip(self.xs, np.pad(mask, ((0, 1), (1, 1))), strict=True):
            edges = np.flatnonzero(np.diff(strip)).tolist()
            spans = set(zip(edges[::2], edges[1::2], strict=True))
            for span in sorted(started.keys() - spans):
                yield Box(started.pop(span), self.ys[span[0]], x, self.ys[span[1]])
            started |= dict.fromkeys(spans - started.keys(), x)

    def _steps(self, line: Line) -> Iterator[tuple[Point, Point]]:
        for (x0, y0), (x1, y1) in itertools.pairwise(line):
            count = 1 + int(_STEPS_OF_A_SLANT * min(abs(x1 - x0), abs(y1 - y0)) / self._extent)
            between = [(x0 + (x1 - x0) * n / count, y0 + (y1 - y0) * n / count) for n in range(1, count)]
            yield from itertools.pairwise([(x0, y0), *between, (x1, y1)])

    def _snapped(self, values: tuple[float, ...]) -> tuple[list[float], dict[float, int]]:
        """The grid's lines along one axis, and the line of each value."""
        counts, tolerance = Counter(values), _SLOPPINESS * self._extent
        while True:
            groups: list[list[float]] = []
            for value in sorted(counts):
                if not groups or value - groups[-1][0] > tolerance:
                    groups.append([])
                groups[-1].append(value)
            if len(groups) <= _MOST_GRID_LINES:
                lines = [max(group, key=counts.__getitem__) for group in groups]
                return lines, {value: line for line, group in enumerate(groups) for value in group}
            tolerance *= 2
