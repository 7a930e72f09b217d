"""Builds arrangements in rows: for one cell that is a single row or fills its floor, and for a narrow hall."""

import numpy as np

from cmdesigner.solver.kernels.arrays import HIGH, Arrangement
from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.shelving import Shelves, shuffle_shelves
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.search.settings import Shelving


class Rows:
    """Rows along one axis, with every machine that may turn lying along it, or else all across it."""

    def __init__(self, encoding: Encoding, axis: int, lengthwise: bool) -> None:
        problem = encoding.problem
        self._encoding, self._axis, self._count = encoding, axis, problem.machines
        halo = problem.bodies["halo"][: self._count].max(axis=0)
        sizes = 2 * (problem.offset[: self._count, HIGH, :2] + halo)
        turns = (sizes[:, 1, axis] > sizes[:, 0, axis]) == lengthwise
        self._turn = (turns & (problem.bodies["turns"][: self._count] > 1)).astype(np.int32)
        sizes = sizes[np.arange(self._count), self._turn]
        room = np.array(problem.floor) - 2 * problem.margin + 2 * halo + 1e-7
        self._lengths, self._capacity = sizes[:, axis].copy(), float(room[axis])
        self._pitch = float(sizes[:, 1 - axis].max())
        self._corner = problem.margin - halo + np.roll([0, self._pitch / 2], axis)
        self._row_count = min(int(room[1 - axis] // self._pitch), self._count)
        crowded = sizes.prod(axis=1).sum() > Shelving.crowded * room.prod()
        self.suits = (self._row_count == 1 or crowded) and self._filled(np.argsort(-self._lengths)) is not None

    def arrangement(self, moves: int, generator: np.random.Generator, halt: np.ndarray) -> Arrangement:
        count, axis = self._count, self._axis
        rows = self._filled(generator.permutation(count)) or self._filled(np.argsort(-self._lengths)) or []
        shelves = self._shelves(rows, generator)
        # What it costs, on average, to move a machine by its own length.
        energy = float(shelves.weights.sum(axis=1) @ self._lengths) / count or 1.0
        hot, cold = Shelving.heat_of_one_row if len(rows) == 1 else Shelving.heat_of_rows
        shuffle_shelves(shelves, moves, hot * energy, cold * energy, halt)
        centre = np.roll(np.stack([shelves.along[:count], shelves.across[:count]]), axis, axis=0).astype(float)
        along, row = shelves.along[:count], shelves.row_of
        keys = [(along, -row), (along, row)] if axis == 0 else [(-along, row), (along, row)]
        order = np.array([[*np.lexsort(key), count] for key in keys], np.int32)
        return Arrangement(order, np.pad(self._turn, (0, 3)), np.ascontiguousarray(centre + self._corner[:, None]))

    def _filled(self, machines: np.ndarray) -> list[list[int]] | None:
        """Each machine in the first row that has room for it."""
        rows: list[list[int]] = [[] for _ in range(self._row_count)]
        left = np.full(self._row_count, self._capacity)
        for machine in machines.tolist():
            roomy = np.flatnonzero(left >= self._lengths[machine])
            if not len(roomy):
                return None
            rows[roomy[0]].append(machine)
            left[roomy[0]] -= self._lengths[machine]
        return rows

    def _shelves(self, rows: list[list[int]], generator: np.random.Generator) -> Shelves:
        count = self._count
        docks = self._encoding.docks - self._corner
        a, b, weight = self._encoding.links
        weights = np.zeros((count, count + len(docks)), np.float32)
        weights[a[a < count], b[a < count]] = weight[a < count]
        slots, row_of = np.zeros((len(rows), count + 1), np.int64), np.zeros(count, np.int64)
        for number, row in enumerate(rows):
            slots[number, : len(row)], row_of[row] = row, number
        along, across = (np.pad(docks[:, i], (count, 0)).astype(np.float32) for i in (self._axis, 1 - self._axis))
        counts, dice = np.array([len(row) for row in rows], np.int64), new_dice(generator)
        return Shelves(weights, self._lengths, self._capacity, self._pitch, slots, counts, row_of, along, across, dice)


def suitable_rows(encoding: Encoding) -> list[Rows]:
    """The ways, if any, in which rows suit the plant."""
    problem = encoding.problem
    if problem.cells > 1 or problem.machines < 3 or problem.bodies["pinned"].any() or len(problem.blocks):
        return []
    if problem.clear_reach or encoding.plant.has_aisles:
        return []
    stances = (True, False) if problem.bodies["turns"].max() > 1 else (True,)
    return [rows for axis in range(2) for stance in stances if (rows := Rows(encoding, axis, stance)).suits]


def single_file(encoding: Encoding, generator: np.random.Generator) -> Arrangement:
    """All machines lengthwise in one line, in random order, along the longer side of the floor."""
    problem, start = encoding.problem, encoding.scattered(generator)
    axis, bodies = int(np.argmax(problem.floor)), problem.bodies[: problem.machines]
    start.order[0] = start.order[1]
    for group in encoding.groups if axis else ():
        start.order[0, group] = start.order[1, group][::-1]
    across = problem.offset[: problem.machines, HIGH, :2, 1 - axis]
    free = np.flatnonzero(bodies["turns"] > 1)
    start.turn[free] = across[free].argmin(axis=1)
    return start
