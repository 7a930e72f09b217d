"""Finds locked relations that form a cycle, or a chain too long for the pins and walls at its ends."""

import graphlib
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import footprint
from cmdesigner.model.text.formatting import format_length

# A machine's "centre", a cell's "low" or "high" edge, or a "wall", with its name.
_Node = tuple[str, str]
_WALLS = ("left", "right"), ("bottom", "top")
_LOCKS_NAMED = 6


class _Step(NamedTuple):
    """The least distance from one node on to another, and the lock that asks for it, if one does."""

    length: float
    lock: Relation | None = None


class _Chain(NamedTuple):
    """The steps that push a node furthest from a pin or a wall."""

    reach: float
    origin: _Node
    previous: "_Chain | None" = None
    lock: Relation | None = None

    def locks(self) -> list[Relation | None]:
        found, link = [], self
        while link.previous:
            found.append(link.lock)
            link = link.previous
        return found[::-1]


def impossible_locks(plant: Plant) -> Iterator[str]:
    if cycle := lock_cycle(plant):
        yield cycle
        return
    for axis in range(2 if plant.locks else 0):
        steps_to = _steps(plant, axis)
        yield from _overlong_chains(plant, axis, steps_to, list(graphlib.TopologicalSorter(steps_to).static_order()))


def lock_cycle(plant: Plant) -> str | None:
    for axis in range(2 if plant.locks else 0):
        steps_to = _steps(plant, axis)
        try:
            graphlib.TopologicalSorter(steps_to).prepare()
        except graphlib.CycleError as error:
            locks = [steps_to[b][a].lock for a, b in itertools.pairwise(error.args[1])]
            return f"The relations {_listed(locks)} form a cycle, so they cannot all hold."
    return None


def _steps(plant: Plant, axis: int) -> dict[_Node, dict[_Node, _Step]]:
    """For each node, the steps that lead to it."""
    near_wall, far_wall = (("wall", name) for name in _WALLS[axis])
    half = {m.name: min(footprint(m, angle)[axis] for angle in m.angles) / 2 for m in plant.machines}
    steps_to: defaultdict[_Node, dict[_Node, _Step]] = defaultdict(dict)
    for machine in plant.machines:
        low, centre, high = ("low", machine.cell), ("centre", machine.name), ("high", machine.cell)
        steps_to[centre][low] = steps_to[high][centre] = _Step(half[machine.name] + plant.clearances.margin)
        steps_to[low][near_wall] = steps_to[far_wall][high] = _Step(0)
    for lock in plant.locks:
        if lock.axis != axis:
            continue
        a, b = lock.forwards().a, lock.forwards().b
        gap = plant.gap(lock.kind, a, b)
        space = (gap.x, gap.y)[axis]
        if lock.kind == "cell":
            steps_to["low", b]["high", a] = _Step(space, lock)
        else:
            steps_to["centre", b]["centre", a] = _Step(half[a] + space + half[b], lock)
    return steps_to


def _overlong_chains(
    plant: Plant, axis: int, steps_to: dict[_Node, dict[_Node, _Step]], order: list[_Node]
) -> Iterator[str]:
    near_wall, far_wall = (("wall", name) for name in _WALLS[axis])
    fixed = {near_wall: 0.0, far_wall: (plant.floor.length, plant.floor.width)[axis]}
    fixed |= {("centre", m.name): (m.pinned.x, m.pinned.y)[axis] for m in plant.machines if m.pinned}
    chains = {near_wall: _Chain(0, near_wall)}
    for node in order:
        if node == near_wall:
            continue
        longest = (
            _Chain(chains[a].reach + s.length, chains[a].origin, chains[a], s.lock) for a, s in steps_to[node].items()
        )
        chains[node] = chain = max(longest, key=lambda chain: chain.reach)
        if node not in fixed:
            continue
        chains[node] = _Chain(fixed[node], node)
        excess = chain.reach - fixed[node]
        # Each step, and the pin at either end, may use the rules' tolerance.
        if excess > 0 and any(locks := chain.locks()) and excess > (len(locks) + 2) * TOLERANCE:
            yield (
                f"Keeping {_listed(locks)} takes {format_length(excess, plant.units)} more than there is "
                f"between {_described(chain.origin)} and {_described(node)}."
            )


def _described(node: _Node) -> str:
    sort, name = node
    return f"the {name} wall" if sort == "wall" else f"the pin of {name}"


def _listed(locks: Iterable[Relation | None]) -> str:
    names = [f'"{lock}"' for lock in locks if lock]
    if len(names) > _LOCKS_NAMED:
        names[_LOCKS_NAMED - 1 :] = [f"{len(names) - _LOCKS_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
