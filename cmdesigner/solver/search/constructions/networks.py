"""Draws networks of aisles for the search to try: main aisles side by side, and cross aisles between them.

A network is the boxes of its centre lines. Each line runs as far as walls, blocks and pinned cells let it, unless it
ends on another. What no trip needs of it is trimmed when the search is over.
"""

import math

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.rules.paving import centre_line
from cmdesigner.solver.kernels.arrays import HIGH
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.roads import Roads
from cmdesigner.solver.search.settings import Laying

Generator = np.random.Generator


class Networks:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding, plant, problem = encoding, encoding.plant, encoding.problem
        assert plant.new_aisles
        self._width, self._most, self._floor = plant.new_aisles.width, encoding.most_laid, problem.floor
        self._given = np.array([centre_line(aisle) for aisle in plant.aisles], float).reshape(-1, 4)
        bodies = problem.bodies[: problem.machines]
        halves = problem.offset[: problem.machines, HIGH, 0]
        sides = np.sqrt(np.bincount(bodies["group"], (2 * (halves + bodies["halo"])).prod(axis=1)))
        sides += 2 * (problem.margin + problem.bodies["halo"][problem.machines :].mean(axis=1))
        self._side, self._area = float(sides.mean()), float(np.square(sides).sum())
        self._least_depth = 2 * (float(halves.min(axis=1).max()) + problem.margin)
        self._pinned = self._pinned_cells()
        self._solids = np.vstack([encoding.solids, self._pinned])
        trips = encoding.routed_trips
        at_docks = np.bincount(
            np.concatenate([trips.sources, trips.targets]), np.tile(trips.weights, 2), len(trips.cells)
        )
        weights = at_docks[problem.machines :]
        self._middle = weights @ encoding.docks / weights.sum() if weights.any() else np.array(self._floor) / 2

    def drawn(self, generator: Generator) -> np.ndarray:
        best = self._given[:0]
        for _ in range(Laying.tries):
            laid = self._ladder(generator)
            if self._hangs_together(laid):
                return laid
            best = laid if len(laid) else best
        # The search needs something to route along, even if the result will be a miss.
        return best if len(best) + len(self._given) else np.array([_line(0, self._floor[1] / 2, 0, self._floor[0])])

    def changed(self, laid: np.ndarray, generator: Generator) -> np.ndarray:
        """With one aisle taken away, added or put elsewhere."""
        for _ in range(Laying.tries):
            draw, kept, axis = generator.random(), laid, int(generator.integers(2))
            if len(laid) and not (Laying.drop <= draw < Laying.add and len(laid) < self._most):
                row = generator.integers(len(laid))
                kept, axis = np.delete(laid, row, axis=0), _axis(laid[row])
            found = (
                kept if draw < Laying.drop else self._with_cross(kept, axis, self._anywhere(axis, generator), generator)
            )
            if (len(found) > len(kept) or draw < Laying.drop) and self._hangs_together(found):
                return found
        return laid

    def _ladder(self, generator: Generator) -> np.ndarray:
        chances = np.array(self._floor) ** Laying.along_the_longer_side
        axis, laid = int(generator.random() * chances.sum() > chances[0]), self._given[:0]
        mains, pitch = self._mains(axis, generator)
        for at in mains:
            docks = self._encoding.docks[:, 1 - axis]
            near = docks[np.abs(docks - at) < Laying.near_a_dock * pitch]
            laid = self._with_line(
                laid, axis, generator.choice(near) if len(near) and generator.random() < Laying.lined_up else at
            )
        for cell in generator.permutation(self._pinned):
            if len(laid) < self._most and not self._passes(laid, cell):
                edge = int(generator.integers(4))
                laid = self._with_line(
                    laid, 1 - edge % 2, cell[edge] + self._width / 2 * (1 if edge >= 2 else -1), cell
                )
        if len(laid) + len(self._given) > 1 and (spare := self._most - len(laid)):
            count = int(max(generator.integers(1, spare + 1, 2)))
            for rung in generator.permutation(count):
                at = (rung + generator.uniform(0, 1)) / count * self._floor[axis]
                by_a_dock = generator.random() < Laying.by_a_dock
                laid = self._with_cross(
                    laid, 1 - axis, self._by_a_dock(axis, generator, at) if by_a_dock else at, generator
                )
        return laid

    def _mains(self, axis: int, generator: Generator) -> tuple[np.ndarray, float]:
        """Where they lie across the floor, and their pitch."""
        depth = max(self._side * generator.uniform(*Laying.depth), self._least_depth)
        bay, breadth = depth * (1 if generator.random() < Laying.single_rows else 2), self._floor[1 - axis]
        rows = self._area * generator.uniform(*Laying.room) / self._floor[axis]
        count = min(max(math.ceil((rows - 2 * depth) / bay) + 1, 1), max(self._most - 1, 1))
        if len(self._given):
            count = int(generator.integers(count + 1))
        # A floor that is too narrow for rows of that depth gets shallower ones.
        share = min(1, max(breadth - count * self._width, 0) / (2 * depth + max(count - 1, 0) * bay))
        pitch = self._width + share * bay
        reach = (count - 1) * pitch / 2 + self._width / 2 + share * depth
        if generator.random() < Laying.single_rows:
            reach -= share * depth
        middle = np.clip(self._middle[1 - axis] + generator.normal(0, Laying.stray * depth), reach, breadth - reach)
        docks = self._encoding.docks[:, 1 - axis]
        if len(docks) > 1 and generator.random() < Laying.from_dock_to_dock:
            low, high = np.sort(generator.choice(docks, 2, replace=False))
            steps = max(round((high - low) / pitch), 1)
            if (high - low) / steps >= Laying.least_pitch * self._width and steps + 2 <= self._most:
                pitch, count = (high - low) / steps, max(count, steps + 1)
                middle = low + pitch * ((count - 1) / 2 - generator.integers(count - steps))
        return middle + pitch * (np.arange(count) - (count - 1) / 2), pitch

    def _anywhere(self, axis: int, generator: Generator) -> float:
        at = generator.uniform(0, self._floor[1 - axis])
        return self._by_a_dock(1 - axis, generator, at) if generator.random() < Laying.by_a_dock else at

    def _by_a_dock(self, axis: int, generator: Generator, otherwise: float) -> float:
        docks = self._encoding.docks
        return float(generator.choice(docks[:, axis])) if len(docks) else otherwise

    def _with_cross(self, laid: np.ndarray, axis: int, at: float, generator: Generator) -> np.ndarray:
        """Each of its ends is, mostly, at the outermost aisle that it meets."""
        found, others = self._with_line(laid, axis, at), np.vstack([self._given, laid])
        if len(found) > len(laid):
            line = found[-1]
            meets = ((others[:, :2] <= line[2:] + TOLERANCE) & (others[:, 2:] >= line[:2] - TOLERANCE)).all(axis=1)
            met = others[meets & (others[:, axis] == others[:, axis + 2]), axis]
            for edge, outermost in ((axis, met.min), (axis + 2, met.max)) if len(met) else ():
                stops = generator.random() > (Laying.to_the_walls if len(met) > 1 else 0.5)
                if stops and abs(line[edge ^ 2] - outermost()) > self._width:
                    line[edge] = outermost()
        return found

    def _with_line(self, laid: np.ndarray, axis: int, at: float, past: np.ndarray | None = None) -> np.ndarray:
        """The longest free run near `at`, or the one that leads `past` a box. Not one hard by another aisle."""
        half, across = self._width / 2, 1 - axis
        beside = np.concatenate([self._solids[:, across] - half, self._solids[:, across + 2] + half])
        nearby = np.unique(beside[np.abs(beside - at) < (self._side / 2 if past is None else 0)])
        places = np.clip([at, *nearby], half, self._floor[across] - half)
        lines = [self._free_run(axis, place, past) for place in places]
        line = max(lines, key=lambda line: line[axis + 2] - line[axis] - abs(line[across] - at))
        others = np.vstack([self._given, laid])
        shared = np.minimum(others[:, axis + 2], line[axis + 2]) - np.maximum(others[:, axis], line[axis])
        crowded = (shared > self._width) & (np.abs(others[:, across] - line[across]) < Laying.least_pitch * self._width)
        return laid if crowded.any() or line[axis + 2] - line[axis] < self._width else np.vstack([laid, line])

    def _free_run(self, axis: int, at: float, past: np.ndarray | None) -> np.ndarray:
        half, solids = self._width / 2, self._solids
        met = solids[(solids[:, 1 - axis] < at + half - TOLERANCE) & (solids[:, 3 - axis] > at - half + TOLERANCE)]
        met = met[np.argsort(met[:, axis])]
        starts = np.maximum.accumulate(np.append(0, met[:, axis + 2] + half))
        ends = np.minimum(np.append(met[:, axis] - half, np.inf), self._floor[axis])
        lengths = ends - starts if past is None else np.minimum(ends, past[axis + 2]) - np.maximum(starts, past[axis])
        return _line(axis, at, starts[lengths.argmax()], ends[lengths.argmax()])

    def _passes(self, laid: np.ndarray, cell: np.ndarray) -> bool:
        lines = np.vstack([self._given, laid])
        spaces = np.maximum(lines[:, :2] - cell[2:], cell[:2] - lines[:, 2:])
        return bool(((spaces.min(axis=1) < 0) & (spaces.max(axis=1) <= 1.5 * self._width)).any())

    def _hangs_together(self, laid: np.ndarray) -> bool:
        return len(laid) + len(self._given) > 0 and Roads(self._encoding, laid).network.is_connected()

    def _pinned_cells(self) -> np.ndarray:
        """The outline of the pinned machines of each cell that has any."""
        encoding, problem = self._encoding, self._encoding.problem
        boxes = encoding.boxes(encoding.scattered(np.random.default_rng(0)), halos=False)
        held = [boxes[group][problem.bodies["pinned"][group]] for group in encoding.groups[:-1]]
        outlines = [
            (*own[:, :2].min(axis=0) - problem.margin, *own[:, 2:].max(axis=0) + problem.margin)
            for own in held
            if len(own)
        ]
        return np.array(outlines).reshape(-1, 4)


def _line(axis: int, at: float, start: float, end: float) -> np.ndarray:
    return np.array((at, start, at, end) if axis else (start, at, end, at), float)


def _axis(line: np.ndarray) -> int:
    return int(line[3] - line[1] > line[2] - line[0])
