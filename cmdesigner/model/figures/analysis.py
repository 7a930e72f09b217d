"""Where a layout's handling cost comes from, and how it uses the floor."""

import itertools
import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import cell_boxes, distance
from cmdesigner.model.rules.trips import Trips, trips_of


class PairCost(NamedTuple):
    """The traffic between two machines or docks, both ways. More of it runs from `a` to `b` than back."""

    a: str
    b: str
    trips: float
    # Of the average trip: input and output points can make the two ways differ.
    distance: float
    cost: float


class PartCost(NamedTuple):
    name: str
    trips: float
    route_length: float
    cost: float


class CellCost(NamedTuple):
    """`between` takes half of each trip to or from another cell, and all of one to or from a dock."""

    name: str
    within: float
    between: float

    @property
    def cost(self) -> float:
        return self.within + self.between


class Analysis:
    """The figures of one layout, each worked out when first asked for. The layout must have a cost."""

    def __init__(self, plant: Plant, layout: Layout) -> None:
        self.plant, self.layout = plant, layout
        self._lengths = dict(zip(plant.trips, trips_of(plant, layout).lengths.tolist(), strict=True))
        self._costs = {move: plant.weights[move] * length for move, length in self._lengths.items()}
        self.cost = math.fsum(self._costs.values())

    @cached_property
    def travel(self) -> float:
        """The distance of all trips together."""
        return math.fsum(self.plant.trips[move] * length for move, length in self._lengths.items())

    @cached_property
    def within_cells(self) -> float:
        return math.fsum(cell.within for cell in self.cells.values())

    @cached_property
    def between_cells(self) -> float:
        """The cost of the trips from a machine to one in another cell."""
        return math.fsum(self._costs[move] for move in self._moves_between_cells)

    @cached_property
    def at_docks(self) -> float:
        """The cost of the trips that start or end at a dock."""
        docks = self.plant.dock_by_name
        return math.fsum(cost for (a, b), cost in self._costs.items() if a in docks or b in docks)

    @cached_property
    def between_cell_centres(self) -> float:
        """What `between_cells` would be if each of its trips ran from cell centre to cell centre."""
        boxes = cell_boxes(self.plant, self.layout)
        centre = {machine.name: boxes[machine.cell].centre for machine in self.plant.machines}
        weights = self.plant.weights
        return math.fsum(weights[a, b] * distance(centre[a], centre[b]) for a, b in self._moves_between_cells)

    @cached_property
    def cell_areas(self) -> dict[str, float]:
        return {name: box.length * box.width for name, box in cell_boxes(self.plant, self.layout).items()}

    @cached_property
    def pairs(self) -> dict[frozenset[str], PairCost]:
        """Each two machines or docks with traffic between them, the dearest first."""
        trips, found = self.plant.trips, []
        for (a, b), there in trips.items():
            back = trips.get((b, a), 0)
            if there > back or (there == back and a < b):
                travel = there * self._lengths[a, b] + back * self._lengths.get((b, a), 0)
                found.append(PairCost(a, b, there + back, travel / (there + back), travel * self.plant.rate(a, b)))
        return {frozenset((pair.a, pair.b)): pair for pair in sorted(found, key=lambda pair: -pair.cost)}

    @cached_property
    def parts(self) -> dict[str, PartCost]:
        """Each part, the dearest first. With `direct_flows` they add up to the handling cost."""
        steps = self._steps()
        found = []
        for part in self.plant.parts:
            route_length = cost_per_trip = 0.0
            for step in itertools.pairwise(part.route):
                length, cost = steps[step]
                route_length += length
                cost_per_trip += cost
            trips = part.trips
            found.append(PartCost(part.name, trips, route_length, trips * cost_per_trip))
        return {part.name: part for part in sorted(found, key=lambda part: -part.cost)}

    @cached_property
    def direct_flows(self) -> float:
        """The cost of the trips that belong to no part."""
        plant = self.plant
        moves = ((flow.trips, (flow.source, flow.target)) for flow in plant.flows)
        return math.fsum(trips * plant.rate(*move) * self._lengths.get(move, 0) for trips, move in moves)

    @cached_property
    def cells(self) -> dict[str, CellCost]:
        """Each cell's share, the dearest first. Only a trip from dock to dock is charged to none."""
        cell_of = {machine.name: machine.cell for machine in self.plant.machines}
        within: defaultdict[str, float] = defaultdict(float)
        between: defaultdict[str, float] = defaultdict(float)
        for move, cost in self._costs.items():
            ends = [cell_of[name] for name in move if name in cell_of]
            charged = within if len(ends) == 2 and ends[0] == ends[1] else between
            for cell in ends:
                charged[cell] += cost / len(ends)
        found = (CellCost(name, within[name], between[name]) for name in self.plant.cells)
        return {cell.name: cell for cell in sorted(found, key=lambda cell: -cell.cost)}

    @cached_property
    def _moves_between_cells(self) -> list[tuple[str, str]]:
        machines = self.plant.machine_by_name
        return [(a, b) for a, b in self._costs if a in machines and b in machines and not self.plant.share_cell(a, b)]

    def _steps(self) -> dict[tuple[str, str], tuple[float, float]]:
        """The length, and the cost of one trip, of each step of a route, even of a part with no demand."""
        steps = list({step for part in self.plant.parts for step in itertools.pairwise(part.route)})
        lengths = dict(zip(steps, Trips(self.plant, self.layout, steps).lengths.tolist(), strict=True))
        return {step: (length, length * self.plant.rate(*step)) for step, length in lengths.items()}


def stations_by_cell(plant: Plant) -> list[str]:
    """Machines cell by cell and then the docks, so that a from-to chart shows each cell as a block."""
    return [name for names in plant.cells.values() for name in names] + list(plant.dock_by_name)
