"""Each cell gets a *zone* of the floor, and its machines are packed inside it.

A cell that fails there asks for a larger zone, and when the zones do not fit, all make do with less. So the slack goes
to the cells that need it. Locks and named gaps are left to the LP.
"""

import numpy as np

from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.roads import Roads
from cmdesigner.solver.search.constructions.fitting.cell import Cell
from cmdesigner.solver.search.constructions.fitting.heaps import Parter
from cmdesigner.solver.search.settings import Fitting


def fitted(
    encoding: Encoding, start: Arrangement, moves: int, generator: np.random.Generator, halt: np.ndarray
) -> Arrangement | None:
    """What overlaps nothing stays where `start` has it. None if the moves run out first."""
    problem, found, gap = encoding.problem, encoding.on_its_pins(start), encoding.plant.clearances.cell
    gaps, floor, (walls, frontages) = np.array([gap.x, gap.y]), np.array(problem.floor), _walls(encoding, start.laid)
    boxes, parter = encoding.boxes(found, halos=False), Parter(moves, problem.tolerance, generator, halt)
    cells = [Cell(encoding, group, found, boxes) for group in encoding.groups[:-1]]
    needed = sum((cell.tightest + gaps).prod(axis=1).min() for cell in cells)
    free = (floor + gaps).prod() - (walls[:, 2:] - walls[:, :2]).prod(axis=1).sum()
    factor = min(max(Fitting.of_the_floor * free / needed, 1), Fitting.most_slack)
    while not parter.is_spent:
        for cell in cells:
            cell.ask_for(factor)
        stances = [cell.zones(frontages) for cell in cells]
        if not all(map(len, stances)):
            return None
        for own in stances:
            own["gap"] = np.tile(gaps, 2)
        zones = parter.parted(np.array([cell.zone for cell in cells]), stances, walls, np.zeros(len(cells), bool))
        for cell, zone in zip(cells, zones.boxes, strict=True):
            cell.carry(zone)
        factor = 1 if zones.is_done else Fitting.shrinkage
        if zones.is_done:
            waiting = generator.permutation([number for number, cell in enumerate(cells) if not cell.is_packed])
            rooms = _grown(zones.boxes, waiting, gaps, walls, floor, problem.tolerance)
            for number in waiting:
                cells[number].pack(rooms[number], parter)
            if all(cell.is_packed for cell in cells):
                return _read_off(encoding, found, cells)
    return None


def _walls(encoding: Encoding, laid: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """What zones keep off, and the frontages: inside-out boxes, each of whose edges a zone at an aisle reaches."""
    walls = encoding.problem.blocks[encoding.problem.machine_blocks :]
    if not encoding.plant.has_aisles:
        return walls, np.array([[np.inf, np.inf, -np.inf, -np.inf]])
    roads = Roads(encoding, laid)
    along = np.eye(2)[roads.axes] * roads.widths[:, None]
    frontages = np.hstack([roads.paving[:, 2:] - along, roads.paving[:, :2] + along])
    return np.vstack([walls, roads.paving, roads.driveways]), frontages


def _grown(
    zones: np.ndarray, growing: np.ndarray, gaps: np.ndarray, walls: np.ndarray, floor: np.ndarray, slip: float
) -> np.ndarray:
    """Some zones take half the free floor around them, and then the rest."""
    zones = zones.copy()
    for share in (0.5, 1):
        for number in growing:
            zone = zones[number]
            others = np.vstack([np.delete(zones, number, axis=0) + np.hstack([-gaps, gaps]), walls])
            for axis, across in ((0, 1), (1, 0)):
                shared = np.minimum(others[:, across + 2], zone[across + 2]) - np.maximum(
                    others[:, across], zone[across]
                )
                ahead = others[shared > 2 * slip]
                low = ahead[ahead[:, axis] < zone[axis], axis + 2].max(initial=0)
                high = ahead[ahead[:, axis + 2] > zone[axis + 2], axis].min(initial=floor[axis])
                zone[axis::2] += share * ((low, high) - zone[axis::2])
    return zones


def _read_off(encoding: Encoding, found: Arrangement, cells: list[Cell]) -> Arrangement:
    for group, cell in zip(encoding.groups, cells, strict=False):
        found.centre[:, group], found.turn[group] = (cell.boxes[:, :2] + cell.boxes[:, 2:]).T / 2, cell.turns
    return found._replace(order=encoding.order(encoding.boxes(found)))
