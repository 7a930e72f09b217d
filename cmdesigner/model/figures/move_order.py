"""The moves in an order that can be carried out: nothing is set down where another machine still stands."""

import heapq
from typing import Literal, NamedTuple

import numpy as np

from cmdesigner.model.figures.savings import Move, moves
from cmdesigner.model.records.items import Gap
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import machine_box, nearer_than

Action = Literal["move", "park", "return", "install"]

# A drawing can show this many from where to where. More would be a tangle.
FEW_MOVES = 20

_TEXTS: dict[Action, str] = {"move": "Move", "park": "Park", "return": "Set down from parking", "install": "Install"}


class Step(NamedTuple):
    """Moves are numbered in the order in which they begin. One that is parked has two steps, with the same number."""

    number: int
    move: Move
    action: Action

    @property
    def text(self) -> str:
        return "Turn" if self.action == "move" and not self.move.distance else _TEXTS[self.action]


def worth_tracing(plant: Plant) -> bool:
    """Whether an export shows each move from where to where. A floor that is planned afresh shows its flows instead."""
    count = len(moves(plant))
    return 0 < count <= FEW_MOVES and (bool(plant.moving) or count <= len(plant.machines) / 2)


def steps(plant: Plant) -> list[Step]:
    """New machines come last, and a parked one is set down as soon as its place is free."""
    everything = moves(plant)
    todo = [move for move in everything if move.today]
    machines = [plant.machine_by_name[move.machine] for move in todo]
    before = [machine_box(machine, move.today) for machine, move in zip(machines, todo, strict=True) if move.today]
    after = [machine_box(machine, move.proposed) for machine, move in zip(machines, todo, strict=True)]
    # [a move, a machine that still stands in its way]
    waits = nearer_than(Gap(), after, before)
    np.fill_diagonal(waits, False)
    in_the_way = waits.sum(axis=1)
    ready = [(True, index) for index in np.flatnonzero(in_the_way == 0).tolist()]
    numbers: dict[int, int] = {}
    found = []
    while ready or len(numbers) < len(todo):
        action: Action
        if ready:
            index = heapq.heappop(ready)[1]
            action = "return" if index in numbers else "move"
        else:
            ring = _ring(waits, next(index for index in range(len(todo)) if index not in numbers))
            index = min(ring, key=lambda i: (-waits[ring, i].sum(), todo[i].cost, _area(plant, todo[i])))
            action = "park"
        found.append(Step(numbers.setdefault(index, len(numbers) + 1), todo[index], action))
        for waiting in np.flatnonzero(waits[:, index]).tolist():
            in_the_way[waiting] -= 1
            if not in_the_way[waiting]:
                heapq.heappush(ready, (waiting not in numbers, waiting))
        waits[:, index] = False
    new = (move for move in everything if not move.today)
    return found + [Step(number, move, "install") for number, move in enumerate(new, len(todo) + 1)]


def move_numbers(plant: Plant) -> dict[str, int]:
    return {step.move.machine: step.number for step in steps(plant)}


def _ring(waits: np.ndarray, start: int) -> list[int]:
    """Moves that each wait for the next. While no move is ready, every chain of waiting runs into one."""
    chain = {start: 0}
    while (start := int(waits[start].argmax())) not in chain:
        chain[start] = len(chain)
    return list(chain)[chain[start] :]


def _area(plant: Plant, move: Move) -> float:
    machine = plant.machine_by_name[move.machine]
    return machine.length * machine.width
