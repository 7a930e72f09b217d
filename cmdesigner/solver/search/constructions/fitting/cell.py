"""One cell while it is fitted: the zone that it asks of the floor, and its machines packed inside."""

import math
from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.arrays import CLEAR_HIGH, CLEAR_LOW, HIGH, Arrangement
from cmdesigner.solver.kernels.separation import STANCE
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.search.constructions.fitting.heaps import Parter
from cmdesigner.solver.search.settings import Fitting


class _Packing(NamedTuple):
    """A way in which the machines have fitted, from the corner of their zone."""

    size: np.ndarray
    boxes: np.ndarray
    turns: np.ndarray


class Cell:
    def __init__(self, encoding: Encoding, group: slice, start: Arrangement, boxes: np.ndarray) -> None:
        problem, gap = encoding.problem, encoding.plant.clearances.machine
        self._problem, self._floor, self._slip = problem, np.array(problem.floor), problem.tolerance
        self.boxes, self.turns, self.is_packed = boxes[group].copy(), start.turn[group].copy(), False
        self._pinned, self._choices = problem.bodies["pinned"][group], problem.bodies["turns"][group]
        self.zone, self._pins = self._outline(self.boxes), self._outline(self.boxes[self._pinned])
        offset = problem.offset[group]
        halves = offset[:, HIGH]
        self._depths = np.concatenate([-offset[:, CLEAR_LOW] - halves, offset[:, CLEAR_HIGH] - halves], axis=2)
        # By machine and quarter turns.
        self._stances = np.zeros(halves.shape[:2], STANCE)
        self._stances["half"], self._stances["gap"] = halves, np.maximum(self._depths, (gap.x, gap.y) * 2)
        self._stances["block_gap"] = np.maximum(self._depths - problem.block_gap * 2, 0)
        self._packings: list[_Packing] = []
        self.tightest = self._shapes = self._tightest_shapes(np.array([gap.x, gap.y]))
        self._as_it_came = [self.zone[2:] - self.zone[:2]]

    def ask_for(self, factor: float) -> None:
        """Change the area of every zone that it has yet to try."""
        self._shapes = np.maximum(self._shapes * math.sqrt(factor), self.tightest)

    def zones(self, frontages: np.ndarray) -> np.ndarray:
        """The stances of its zone. Each takes in the pins and one of the frontages."""
        known = np.array([*self._as_it_came, *(each.size for each in self._packings)]).reshape(-1, 2)
        shapes = np.minimum(self._shapes, self._floor)
        shapes = np.vstack([known, shapes[~(known <= shapes[:, None]).all(axis=2).any(axis=1)]])
        halves, reached = np.repeat(shapes / 2, len(frontages), axis=0), np.tile(frontages, (len(shapes), 1))
        zones = np.zeros(len(halves), STANCE)
        zones["half"] = halves
        zones["least"] = np.maximum(np.maximum(self._pins[2:], reached[:, 2:]) - halves, halves)
        zones["most"] = np.minimum(np.minimum(self._pins[:2], reached[:, :2]) + halves, self._floor - halves)
        return zones[(zones["least"] <= zones["most"] + self._slip).all(axis=1)]

    def carry(self, zone: np.ndarray) -> None:
        """The machines keep their places within the zone."""
        old, free = self.zone, ~self._pinned
        if np.abs(zone - old).max() > self._slip:
            centres = (self.boxes[free, :2] + self.boxes[free, 2:]) / 2
            moved = zone[:2] + (centres - old[:2]) * (zone[2:] - zone[:2]) / (old[2:] - old[:2])
            self.boxes[free] += np.tile(moved - centres, 2)
            self.zone, self.is_packed = zone, False

    def pack(self, room: np.ndarray, parter: Parter) -> None:
        """If that fails, it asks for more than that room from now on."""
        size = room[2:] - room[:2]
        if known := [each for each in self._packings if (each.size <= size + self._slip).all()]:
            corner, free = np.clip(self.zone[:2], room[:2], room[2:] - known[-1].size), ~self._pinned
            self.boxes[free], self.turns = known[-1].boxes[free] + np.tile(corner, 2), known[-1].turns
        self.is_packed, self._as_it_came = self._parted(room, parter), []
        if self.is_packed:
            self.zone = self._outline(self.boxes)
            found = _Packing(self.zone[2:] - self.zone[:2], self.boxes - np.tile(self.zone[:2], 2), self.turns)
            self._packings = [each for each in self._packings if (each.size < found.size - self._slip).any()] + [found]
        else:
            within = (size / np.minimum(self._shapes, self._floor)).min(axis=1, keepdims=True)
            self._shapes = self._shapes * np.maximum(within * math.sqrt(Fitting.growth), 1)

    def _parted(self, room: np.ndarray, parter: Parter) -> bool:
        problem, table, depths, choices = self._problem, self._stances, self._depths, self._choices[:, None]
        table["least"] = np.maximum(room[:2] + problem.margin, depths[..., :2]) + table["half"]
        table["most"] = np.minimum(room[2:] - problem.margin, self._floor - depths[..., 2:]) - table["half"]
        # Each machine's present turn comes first.
        turns = np.where(choices > 1, (self.turns[:, None] + np.arange(4)) % choices, self.turns[:, None])
        table = np.take_along_axis(table, turns, axis=1)
        fits = (table["least"] <= table["most"] + self._slip).all(axis=2) | self._pinned[:, None]
        allowed = fits & (np.arange(4) < choices)
        if not allowed.any(axis=1).all():
            return False
        blocks, reach = problem.blocks[: problem.machine_blocks], problem.clear_reach
        near = blocks[((blocks[:, :2] < room[2:] + reach) & (blocks[:, 2:] > room[:2] - reach)).all(axis=1)]
        stances = [row[own] for row, own in zip(table, allowed, strict=True)]
        is_done, self.boxes, chosen = parter.parted(self.boxes, stances, near, self._pinned)
        self.turns = turns[allowed][chosen].astype(np.int32)
        return is_done

    def _tightest_shapes(self, gap: np.ndarray) -> np.ndarray:
        """Lengths and widths that have the area of the machines, and room for each of them and for the pins."""
        halves, rim = self._stances["half"], 2 * self._problem.margin - gap
        given = halves[np.arange(len(halves)), self.turns]
        sizes = 2 * np.where(self._choices[:, None, None] > 1, halves[:, :2], given[:, None]) + gap
        area, floor = sizes.prod(axis=2).min(axis=1).sum(), self._floor - rim
        ratios = np.geomspace(1 / Fitting.flattest, Fitting.flattest, Fitting.lengths)
        shortest = max(sizes[..., 0].min(axis=1).max(), area / floor[1])
        lengths = np.unique(np.maximum(np.minimum([*np.sqrt(area * ratios), sizes[..., 0].max()], floor[0]), shortest))
        widest = np.where(sizes[..., 0] <= lengths[:, None, None], sizes[..., 1], np.inf).min(axis=2).max(axis=1)
        shapes = np.stack([lengths, np.maximum(area / lengths, widest)], axis=1)
        roomy = shapes[:, 1] <= floor[1] + self._slip
        return np.maximum((shapes[roomy] if roomy.any() else shapes) + rim, self._pins[2:] - self._pins[:2])

    def _outline(self, boxes: np.ndarray) -> np.ndarray:
        """That of no boxes is inside out."""
        lows, highs = boxes[:, :2].min(axis=0, initial=np.inf), boxes[:, 2:].max(axis=0, initial=-np.inf)
        return np.hstack([lows - self._problem.margin, highs + self._problem.margin])
