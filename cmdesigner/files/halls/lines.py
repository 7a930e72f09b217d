"""Plain geometry on the lines of a drawing."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from cmdesigner.model.rules.geometry import Box, Point

# A closed shape ends on its first point.
Line = list[Point]


def box_of(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def overlaps(a: Box, b: Box) -> bool:
    return a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top


def holds(a: Box, b: Box) -> bool:
    return a.left <= b.left and a.bottom <= b.bottom and a.right >= b.right and a.top >= b.top


def is_closed(line: Line) -> bool:
    return len(line) > 3 and line[0] == line[-1]


def area_of(loop: Line) -> float:
    x0, y0 = loop[0]
    return abs(sum((a - x0) * (d - y0) - (c - x0) * (b - y0) for (a, b), (c, d) in itertools.pairwise(loop))) / 2


def length_of(line: Line) -> float:
    return sum(itertools.starmap(math.dist, itertools.pairwise(line)))


def joined(lines: list[Line], tolerance: float) -> list[Line]:
    """Lines that meet end to end, as one."""

    def key(point: Point) -> tuple[int, int]:
        return round(point[0] / tolerance), round(point[1] / tolerance)

    found = [[*line[:-1], line[0]] for line in lines if key(line[0]) == key(line[-1])]
    loose = {number: line for number, line in enumerate(lines) if key(line[0]) != key(line[-1])}
    ending_at = defaultdict(list)
    for number, line in loose.items():
        for end in (line[0], line[-1]):
            ending_at[key(end)].append(number)
    while loose:
        chain = list(loose.popitem()[1])
        for _ in range(2):
            while key(chain[0]) != key(chain[-1]) and (onward := [n for n in ending_at[key(chain[-1])] if n in loose]):
                line = loose.pop(onward[0])
                chain += (line if key(line[0]) == key(chain[-1]) else line[::-1])[1:]
            chain.reverse()
        found.append([*chain[:-1], chain[0]] if key(chain[0]) == key(chain[-1]) else chain)
    return found


def tilt_of(lines: list[Line]) -> float:
    """In radians, how far from the axes most of the lines run. 0 unless they agree, and hardly any is level."""
    segments = [
        (math.atan2(b[1] - a[1], b[0] - a[0]), math.dist(a, b)) for line in lines for a, b in itertools.pairwise(line)
    ]
    lengths: Counter[int] = Counter()
    longest: dict[int, float] = {}
    for angle, length in sorted(segments, key=lambda segment: segment[1]):
        lengths[tenths := round(10 * math.degrees(angle)) % 900] += length  # type: ignore[assignment]
        longest[tenths] = (angle + math.pi / 4) % (math.pi / 2) - math.pi / 4
    if lengths and lengths[0] < 0.1 * lengths.total():
        tenths, length = lengths.most_common(1)[0]
        return longest[tenths] if length > 0.6 * lengths.total() else 0
    return 0


def turned(line: Line, angle: float) -> Line:
    cos, sin = math.cos(angle), math.sin(angle)
    return [(x * cos - y * sin, x * sin + y * cos) for x, y in line]
