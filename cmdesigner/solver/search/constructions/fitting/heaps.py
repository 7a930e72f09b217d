"""Sets boxes up to be parted, and counts the moves that this takes."""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.separation import HURDLE, STANCE, Heap, separate
from cmdesigner.solver.search.settings import Fitting


class Parted(NamedTuple):
    is_done: bool
    boxes: np.ndarray
    # For each box, its row among the stances of all.
    stances: np.ndarray


class Parter:
    def __init__(self, moves: int, tolerance: float, generator: np.random.Generator, halt: np.ndarray) -> None:
        self._moves, self._tolerance, self._generator, self._halt = moves, tolerance, generator, halt

    @property
    def is_spent(self) -> bool:
        return self._moves <= 0 or bool(self._halt[0])

    def parted(self, boxes: np.ndarray, stances: list[np.ndarray], blocks: np.ndarray, pinned: np.ndarray) -> Parted:
        """Each box starts in the stance and the place that change it least."""
        count, table = len(boxes), np.concatenate(stances, dtype=STANCE)
        starts = np.cumsum([0, *map(len, stances)])
        owners = np.repeat(np.arange(count), np.diff(starts))
        own, halves = boxes[owners], table["half"]
        centres = np.clip((own[:, :2] + own[:, 2:]) / 2, table["least"], table["most"])
        options = np.where(pinned[owners, None], own, np.hstack([centres - halves, centres + halves]))
        changes = np.maximum(np.abs(options - own).sum(axis=1), self._tolerance)
        chosen = np.lexsort((changes, owners))[starts[:-1]]
        sides = np.sqrt((2 * halves[chosen] + table["gap"][chosen, :2]).prod(axis=1))
        heap = Heap(
            stances=table,
            choices=np.stack([starts[:-1], np.where(pinned, starts[:-1], starts[1:])], axis=1),
            stance=chosen,
            boxes=np.vstack([options[chosen], blocks]),
            weights=np.ones((count, count + len(blocks)), np.float32),
            hefts=np.pad(sides / sides.mean(), (0, len(blocks)), constant_values=1),
            hurdles=np.zeros(count + len(blocks), HURDLE),
            toll=Fitting.toll * float(sides.mean()),
            reluctance=Fitting.reluctance,
            tolerance=self._tolerance,
            dice=new_dice(self._generator),
        )
        moves = min(Fitting.moves_of_a_pair * count**2, Fitting.most_moves, max(self._moves, 1))
        is_done, left = separate(heap, moves, self._halt)
        self._moves -= moves - left + Fitting.moves_to_set_up
        return Parted(is_done, heap.boxes[:count], heap.stance)
