"""Builds arrangements in rows: for one cell that is a single row or fills its floor, and for a line along an aisle."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.arrays import HIGH, Arrangement
from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.shelving import Shelves, shuffle_shelves
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.roads import Roads
from cmdesigner.solver.search.settings import Shelving

_SLIP = 1e-7


class Rows(NamedTuple):
    encoding: Encoding
    axis: int
    turn: np.ndarray
    # Of each machine along the rows, with its gaps.
    lengths: np.ndarray
    start: float
    capacity: float
    # [row, machine]: where its centre lies across the rows.
    across: np.ndarray
    # What a trip to the next row adds.
    pitch: float

    def arrangement(self, moves: int, generator: np.random.Generator, halt: np.ndarray) -> Arrangement:
        count, encoding = len(self.lengths), self.encoding
        rows = self.filled(generator.permutation(count)) or self.filled(np.argsort(-self.lengths)) or []
        shelves = self._shelves(rows, generator)
        # What it costs, on average, to move a machine by its own length.
        energy = float(shelves.weights.sum(axis=1) @ self.lengths) / count or 1.0
        hot, cold = Shelving.heat_of_rows if len(rows) > 1 and self.pitch else Shelving.heat_of_one_row
        shuffle_shelves(shelves, moves, hot * energy, cold * energy, halt)
        along, row, found = shelves.along[:count], shelves.row_of, encoding.scattered(generator)
        found.centre[self.axis], found.centre[1 - self.axis] = along + self.start, self.across[row, np.arange(count)]
        keys = [(along, -row), (along, row)] if self.axis == 0 else [(-along, row), (along, row)]
        group = encoding.groups[-1 if encoding.problem.cells > 1 else 0]
        found.order[:, group], found.turn[:count] = [np.lexsort(key) + group.start for key in keys], self.turn
        return found

    def filled(self, machines: np.ndarray) -> list[list[int]] | None:
        """Each machine in the first row that has room for it or, along an aisle, in the emptier one."""
        rows: list[list[int]] = [[] for _ in self.across]
        left = np.full(len(rows), self.capacity)
        for machine in machines.tolist():
            roomy = np.flatnonzero(left >= self.lengths[machine])
            if not len(roomy):
                return None
            row = roomy[0] if self.pitch else left.argmax()
            rows[row].append(machine)
            left[row] -= self.lengths[machine]
        return rows

    def _shelves(self, rows: list[list[int]], generator: np.random.Generator) -> Shelves:
        count, encoding = len(self.lengths), self.encoding
        links, trips, docks = encoding.links, encoding.routed_trips, encoding.docks
        weights = np.zeros((count + len(docks),) * 2, np.float32)
        np.add.at(weights, (trips.sources, trips.targets), trips.weights / encoding.scale / encoding.link_total)
        weights = (weights + weights.T)[:count]
        np.add.at(weights, (links.machines, links.others), links.weights)
        slots, row_of = np.zeros((len(rows), count + 1), np.int64), np.zeros(count, np.int64)
        for number, row in enumerate(rows):
            slots[number, : len(row)], row_of[row] = row, number
        of_docks = docks[:, self.axis] - self.start, docks[:, 1 - self.axis] - self.across[0, 0]
        along, across = (np.pad(each, (count, 0)).astype(np.float32) for each in of_docks)
        counts, dice = np.array([len(row) for row in rows], np.int64), new_dice(generator)
        return Shelves(weights, self.lengths, self.capacity, self.pitch, slots, counts, row_of, along, across, dice)


def suitable_rows(encoding: Encoding) -> list[Rows]:
    """The ways, if any, in which rows suit the plant. Machines that may turn all lie along them, or all across."""
    plant, problem = encoding.plant, encoding.problem
    if problem.machines < 3 or problem.bodies["pinned"].any() or len(problem.blocks) or problem.clear_reach:
        return []
    stances = (True, False) if problem.bodies["turns"].max() > 1 else (True,)
    found: list[Rows | None] = []
    if problem.cells == 1 and not plant.has_aisles:
        found = [_of_the_floor(encoding, axis, lengthwise) for axis in range(2) for lengthwise in stances]
    elif problem.cells == problem.machines and len(plant.aisles) == 1 and not encoding.most_laid:
        found = [_along_the_aisle(encoding, lengthwise) for lengthwise in stances]
    return [rows for rows in found if rows and rows.filled(np.argsort(-rows.lengths))]


def _of_the_floor(encoding: Encoding, axis: int, lengthwise: bool) -> Rows | None:
    problem, (turn, sizes) = encoding.problem, _lying(encoding, axis, lengthwise)
    halo = problem.bodies["halo"][: problem.machines].max(axis=0)
    sizes, corner = sizes + 2 * halo, problem.margin - halo
    room, pitch = problem.floor - 2 * corner + _SLIP, float(sizes[:, 1 - axis].max())
    count = min(int(room[1 - axis] // pitch), problem.machines)
    if count != 1 and sizes.prod(axis=1).sum() <= Shelving.crowded * room.prod():
        return None
    across = np.tile(corner[1 - axis] + pitch * (np.arange(count)[:, None] + 0.5), problem.machines)
    return Rows(encoding, axis, turn, sizes[:, axis].copy(), corner[axis], float(room[axis]), across, pitch)


def _along_the_aisle(encoding: Encoding, lengthwise: bool) -> Rows | None:
    """A row on each side that has room. A trip walks to the aisle and from it, whichever row it ends in."""
    problem, roads = encoding.problem, Roads(encoding, np.zeros((0, 4)))
    axis, (line,), (road,) = int(roads.axes[0]), roads.lines, roads.paving
    turn, sizes = _lying(encoding, axis, lengthwise)
    gap, depths = 2 * problem.bodies["halo"][problem.machines :, axis].max(), sizes[:, 1 - axis] + 2 * problem.margin
    across = np.array([road[1 - axis] - depths / 2, road[3 - axis] + depths / 2])
    roomy = np.array([road[1 - axis], problem.floor[1 - axis] - road[3 - axis]]) + _SLIP >= depths.max()
    if roads.aisles[0].one_way or not roomy.any():
        return None
    lengths, capacity = sizes[:, axis] + 2 * problem.margin + gap, line[axis + 2] - line[axis] + gap + _SLIP
    return Rows(encoding, axis, turn, lengths, line[axis] - gap / 2, float(capacity), across[roomy], 0.0)


def _lying(encoding: Encoding, axis: int, lengthwise: bool) -> tuple[np.ndarray, np.ndarray]:
    """Each machine's turn, and its size along x and y."""
    problem = encoding.problem
    sizes = 2 * problem.offset[: problem.machines, HIGH, :2]
    turns = (sizes[:, 1, axis] > sizes[:, 0, axis]) == lengthwise
    turn = (turns & (problem.bodies["turns"][: problem.machines] > 1)).astype(np.int32)
    return turn, sizes[np.arange(problem.machines), turn]
