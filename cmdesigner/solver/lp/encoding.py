"""Translates between a plant with its layouts and the arrays that the kernels work on."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import ANGLES
from cmdesigner.model.records.layout import GraphPair, GraphPairs, Kind, Layout, Placement, Relation
from cmdesigner.model.records.names import name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules import graph_pairs
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.rules.paving import centre_line, on_line
from cmdesigner.solver.kernels.arrays import (
    BODY,
    CENTRE,
    CLEAR_HIGH,
    CLEAR_LOW,
    EITHER_SIDE,
    FRONT,
    HIGH,
    INPUT,
    LOW,
    OUTPUT,
    POINTS,
    SPACING,
    TERM,
    Arrangement,
    Problem,
)
from cmdesigner.solver.lp.blocks import blocks_of

# Weights are scaled to whole numbers with this sum, which keeps flows exact and costs right to 1e-9.
WEIGHT_SUM = 2.0**36
# The most by which a narrow floor raises a penalty. More would leave flows inexact.
_NARROWEST = 64
# What a step against a one-way aisle costs the LP, in steps along it.
WRONG_WAY = 16
# A trip along aisles may pull on one part of the plant this many times over.
_TURNS_OF_A_TRIP = 4
KINDS: tuple[Kind, ...] = ("machine", "cell")

# A node, a point of it, and a further offset along x and y.
_End = tuple[int, int, float, float]


class RoutedTrips(NamedTuple):
    """The trips that go along aisles. *Stations* are the machines and then the docks."""

    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    # For each station: its cell, or -1; its node; and which of its points trips leave from and arrive at.
    cells: np.ndarray
    nodes: np.ndarray
    outputs: np.ndarray
    inputs: np.ndarray


class Links(NamedTuple):
    """Each pull that does not run along aisles, listed from each machine at an end of it."""

    machines: np.ndarray
    points: np.ndarray
    # Stations, and their points.
    others: np.ndarray
    other_points: np.ndarray
    weights: np.ndarray


class Encoding:
    """A plant of at least one machine. An LP value is `scale` times the objective."""

    def __init__(self, plant: Plant, laid_like: Sequence[Aisle] = ()) -> None:
        """Laid aisles take their names, widths and directions from `laid_like`, or else as the plant orders."""
        self.plant, self._laid_like = plant, laid_like or _as_ordered(plant)
        self.machines = [plant.machine_by_name[name] for names in plant.cells.values() for name in names]
        self.names = [machine.name for machine in self.machines] + list(plant.cells)
        count, cells = len(self.machines), len(plant.cells)
        self.body: dict[Kind, dict[str, int]] = {
            "machine": {machine.name: index for index, machine in enumerate(self.machines)},
            "cell": {cell: count + index for index, cell in enumerate(plant.cells)},
        }
        # More aisles than two for each cell and one for each dock could serve nothing.
        self.most_laid = min(plant.new_aisles.most, 2 * cells + len(plant.docks)) if plant.new_aisles else 0
        self.first_aisle_node = count + 2 * cells
        self.root = self.first_aisle_node + len(self._laid_like)
        self._stations = self.body["machine"] | {dock.name: count + row for row, dock in enumerate(plant.docks)}
        self.docks = np.array([(dock.x, dock.y) for dock in plant.docks], float).reshape(-1, 2)
        self._routed = {
            step: weight
            for step, weight in plant.weights.items()
            if plant.has_aisles and weight and not plant.share_cell(*step)
        }
        starts = np.cumsum([0, *map(len, plant.cells.values()), cells])
        self.groups = [slice(*ends) for ends in zip(starts[:-1].tolist(), starts[1:].tolist(), strict=True)]
        pulls = self._pulls()
        strain = _TURNS_OF_A_TRIP + 2 * WRONG_WAY * any(aisle.one_way for aisle in (*plant.aisles, *laid_like))
        self.scale = WEIGHT_SUM / ((sum(pulls.values()) + strain * sum(self._routed.values())) or 1)
        blocks = blocks_of(plant)
        self.solids = blocks.solid
        still = len(blocks.for_machines) + len(blocks.for_cells)
        clear_reach = max((max(m.keep_clear.depths(0)) for m in plant.machines_with_clear_space), default=0.0)
        spacings = np.array(list(self._spacings()), SPACING)
        penalty = 1.25 * WEIGHT_SUM
        far = self._far(spacings)
        # Each axis has this many terms for flows, and then those for rules.
        self._flow_count = len(pulls)
        x, y = (
            np.concatenate([flows, np.array(list(self._rule_terms(spacings, penalty, axis)), TERM)], dtype=TERM)
            for axis, flows in enumerate(self._flow_terms(pulls))
        )
        self.problem = Problem(
            machines=count,
            cells=cells,
            machine_blocks=len(blocks.for_machines),
            still_blocks=still,
            bodies=self._bodies(),
            group_start=starts.astype(np.int64),
            offset=self._offsets(),
            terms=(x, y),
            spacings=spacings,
            blocks=np.concatenate([blocks.for_machines, blocks.for_cells]),
            block_nodes=np.full((still, 4), self.root, np.int32),
            block_gap=(float(plant.clearances.obstacle.x), float(plant.clearances.obstacle.y)),
            fronts=np.zeros(0, FRONT),
            clear_reach=float(clear_reach),
            faithful=False,
            has_sides=bool(still or len(spacings) or clear_reach or plant.has_aisles),
            floor=(float(plant.floor.length), float(plant.floor.width)),
            margin=float(plant.clearances.margin),
            penalty=penalty,
            far=far,
            tolerance=max(min(far * 1e-12, 1e-6), far * 4e-15),
        )

    @cached_property
    def links(self) -> Links:
        count, pulls = len(self.machines), self._pulls()
        dock_at = {(x, y): count + row for row, (x, y) in enumerate(self.docks.tolist())}
        ends = [(dock_at[end[2:]] if end[0] == self.root else end[0], end[1]) for pull in pulls for end in pull]
        own = np.array(ends, np.int64).reshape(-1, 2)
        other, weights = own[np.arange(len(own)) ^ 1], np.repeat(list(pulls.values()), 2) / self.link_total
        return Links(*(column[own[:, 0] < count] for column in (*own.T, *other.T, weights)))

    @cached_property
    def link_total(self) -> float:
        """The weight of all pulls, each counted from both of its ends."""
        return 2 * (sum(self.plant.weights.values()) + sum(wish.weight for wish in self.plant.closeness)) or 1

    @cached_property
    def routed_trips(self) -> RoutedTrips:
        count, docks = len(self.machines), len(self.docks)
        ends = np.array([(self._stations[a], self._stations[b]) for a, b in self._routed], int).reshape(-1, 2)
        weights = np.maximum(np.round(np.array(list(self._routed.values())) * self.scale), 1)
        has_offset = self.problem.offset[:count, (OUTPUT, INPUT), 0].any(axis=2)
        outputs, inputs = np.pad(has_offset * (OUTPUT, INPUT), ((0, docks), (0, 0))).T
        cells = np.pad(self.problem.bodies["group"][:count], (0, docks), constant_values=-1)
        nodes = np.pad(np.arange(count), (0, docks), constant_values=self.root)
        return RoutedTrips(ends[:, 0], ends[:, 1], weights, cells, nodes, outputs, inputs)

    def points(self, arrangement: Arrangement, which: np.ndarray) -> np.ndarray:
        """Where that point of each station lies."""
        count = len(self.machines)
        offsets = self.problem.offset[np.arange(count), which[:count], arrangement.turn[:count]]
        return np.vstack([arrangement.centre.T + offsets, self.docks])

    def straight_value(self, arrangement: Arrangement) -> float:
        """The objective of all that does not run along aisles, in the LP's units."""
        total, offset, turn = 0.0, self.problem.offset, arrangement.turn
        for axis, terms in enumerate(self.problem.terms):
            flows, at = terms[: self._flow_count], np.pad(arrangement.centre[axis], (0, len(turn) - len(self.machines)))
            tails, heads = (
                at[flows[end]] + offset[flows[end], flows[f"{end}_point"], turn[flows[end]], axis]
                for end in ("tail", "head")
            )
            total += float(flows["most"] @ np.abs(heads - tails - flows["gap"]))
        return total

    def laid_aisles(self, laid: np.ndarray) -> tuple[Aisle, ...]:
        lines = map(Box._make, (laid.round(9) + 0.0).tolist())
        return tuple(map(on_line, self._laid_like, lines))

    def scattered(self, generator: np.random.Generator) -> Arrangement:
        """Random orderings and turns, with each cell's machines strewn about a random spot."""
        problem, count = self.problem, len(self.machines)
        groups = problem.bodies["group"]
        order = np.argsort(groups + generator.random((2, len(groups))), axis=1).astype(np.int32)
        turn = np.zeros(self.root + 1, np.int32)
        turn[:count] = generator.integers(problem.bodies["turns"][:count])
        centre = (generator.uniform(0.2, 0.8, (problem.cells, 2)) * problem.floor)[groups[:count]]
        areas = (2 * (problem.offset[:count, HIGH, 0] + problem.bodies["halo"][:count])).prod(axis=1)
        reach = np.minimum(np.sqrt(np.bincount(groups[:count], areas))[groups[:count], None], problem.floor) / 2
        centre = np.clip(centre, reach, problem.floor - reach) + reach * generator.uniform(-1, 1, (count, 2))
        return self.on_its_pins(Arrangement(order, turn, centre.T))

    def on_its_pins(self, arrangement: Arrangement) -> Arrangement:
        """A copy, with each pinned machine in its place."""
        found = arrangement.copy()
        for index, machine in enumerate(self.machines):
            if pin := machine.pinned:
                found.turn[index], found.centre[:, index] = pin.angle // 90, (pin.x, pin.y)
        return found

    def arrangement(self, layout: Layout, pairs: GraphPairs | None = None) -> Arrangement:
        """A complete layout as genes. A machine at an angle that it may not take is turned back."""
        pairs = pairs or graph_pairs.of_layout(self.plant, layout)
        places = [layout.machines[machine.name] for machine in self.machines]
        turn = np.zeros(self.root + 1, np.int32)
        for index, (machine, place) in enumerate(zip(self.machines, places, strict=True)):
            turn[index] = (place.angle if place.angle in machine.angles else machine.angles[0]) // 90
        order = [
            [self.body["machine"][name] for cell in self.plant.cells for name in getattr(pairs.cells[cell], ordering)]
            + [self.body["cell"][cell] for cell in getattr(pairs.floor, ordering)]
            for ordering in ("first", "second")
        ]
        centre = np.array([[place.x for place in places], [place.y for place in places]], float)
        laid = np.array([*map(centre_line, layout.aisles[: len(self._laid_like)])], float).reshape(-1, 4)
        return Arrangement(np.array(order, np.int32), turn, centre, laid)

    def layout(self, arrangement: Arrangement) -> Layout:
        first, second = ([self.names[body] for body in ordering] for ordering in arrangement.order.tolist())
        *cells, floor = (GraphPair(first=tuple(first[group]), second=tuple(second[group])) for group in self.groups)
        # Rounding drops the last digits' noise, and adding zero drops a minus sign from it.
        xs, ys = (arrangement.centre.round(9) + 0.0).tolist()
        turns = arrangement.turn.tolist()
        places = {m.name: Placement(x=xs[i], y=ys[i], angle=ANGLES[turns[i]]) for i, m in enumerate(self.machines)}
        return Layout(
            machines={name: places[name] for name in self.plant.machine_by_name},
            graph_pairs=GraphPairs(floor=floor, cells=dict(zip(self.plant.cells, cells, strict=True))),
            aisles=self.laid_aisles(arrangement.laid),
        )

    def centred(self, arrangement: Arrangement) -> Arrangement:
        """Moved to the middle of the floor, if nothing ties the plant to any one place."""
        plant, problem = self.plant, self.problem
        if plant.docks or plant.has_aisles or len(problem.blocks) or problem.bodies["pinned"].any():
            return arrangement
        count = problem.machines
        lows, highs, clear_lows, clear_highs = (
            self.points(arrangement, np.full(count, point)) for point in (LOW, HIGH, CLEAR_LOW, CLEAR_HIGH)
        )
        low = np.minimum(lows, clear_lows + problem.margin).min(axis=0)
        high = np.maximum(highs, clear_highs - problem.margin).max(axis=0)
        return arrangement._replace(centre=arrangement.centre + ((problem.floor - low - high) / 2)[:, None])

    def boxes(self, arrangement: Arrangement, *, halos: bool = True) -> np.ndarray:
        """Left, bottom, right and top of each machine and then each cell."""
        problem, count = self.problem, len(self.machines)
        half, firsts = problem.offset[np.arange(count), HIGH, arrangement.turn[:count]], problem.group_start[:-2]
        lows, highs = arrangement.centre.T - half, arrangement.centre.T + half
        lows = np.vstack([lows, np.minimum.reduceat(lows, firsts) - problem.margin])
        highs = np.vstack([highs, np.maximum.reduceat(highs, firsts) + problem.margin])
        return np.hstack([lows - halos * problem.bodies["halo"], highs + halos * problem.bodies["halo"]])

    def order(self, boxes: np.ndarray, ranks: np.ndarray | None = None) -> np.ndarray:
        """Every group's orderings, read off the boxes of all bodies. Where two relations hold, `ranks` choose."""
        orders = [
            np.array(graph_pairs.orderings(boxes[group], None if ranks is None else ranks[:, group])) + group.start
            for group in self.groups
        ]
        return np.concatenate(orders, axis=1).astype(np.int32)

    def anchors(self, arrangement: Arrangement, weights: np.ndarray | float) -> np.ndarray:
        """For each axis, the terms that draw each machine to where it stands."""
        terms = np.zeros(arrangement.centre.shape, TERM)
        terms["tail"], terms["head"], terms["gap"] = self.root, np.arange(len(self.machines)), arrangement.centre
        terms["least"], terms["most"] = -weights, weights
        return terms

    def holding(self, held: np.ndarray) -> np.ndarray:
        """The table of bodies, in which a search is to leave these machines alone as well as the pinned ones."""
        bodies, count = self.problem.bodies.copy(), len(self.machines)
        bodies["pinned"][:count] |= held
        bodies["pinned"][count:] = np.bincount(bodies["group"][:count], ~bodies["pinned"][:count]) == 0
        return bodies

    def _bodies(self) -> np.ndarray:
        plant = self.plant
        bodies = np.zeros(len(self.names), BODY)
        for number, group in enumerate(self.groups):
            bodies["group"][group] = number
        pinned = [machine.pinned is not None for machine in self.machines]
        bodies["pinned"] = pinned + [all(pinned[group]) for group in self.groups[:-1]]
        bodies["fixed"] = pinned + [sum(pinned[group]) > 1 for group in self.groups[:-1]]
        bodies["turns"] = [*(machine.distinct_turns for machine in self.machines), *[1] * len(plant.cells)]
        for kind in KINDS:
            for name, halo in graph_pairs.halos(plant, kind).items():
                bodies["halo"][self.body[kind][name]] = halo
        return bodies

    def _offsets(self) -> np.ndarray:
        offset = np.zeros((self.root + 1, len(POINTS), 4, 2))
        count = len(self.machines)
        rows = np.array([(m.length, m.width, m.input.x, m.input.y, m.output.x, m.output.y) for m in self.machines])
        points = rows.reshape(count, 3, 2) * [[0.5], [1], [1]]
        for turns in range(4):
            offset[:count, (HIGH, INPUT, OUTPUT), turns] = points
            points = points[:, :, ::-1] * (-1, 1)
        offset[:, HIGH] = np.abs(offset[:, HIGH])
        offset[:, LOW] = -offset[:, HIGH]
        offset[:, CLEAR_LOW], offset[:, CLEAR_HIGH] = offset[:, LOW], offset[:, HIGH]
        for machine in self.plant.machines_with_clear_space:
            depths = np.array([machine.keep_clear.depths(angle) for angle in ANGLES])
            offset[self.body["machine"][machine.name], (CLEAR_LOW, CLEAR_HIGH)] += -depths[:, :2], depths[:, 2:]
        return offset

    def _pulls(self) -> dict[tuple[_End, _End], float]:
        """The weight between each two points, whichever way the material goes."""
        centres: dict[str, _End] = {dock.name: (self.root, CENTRE, dock.x, dock.y) for dock in self.plant.docks}
        centres |= {machine.name: (index, CENTRE, 0, 0) for index, machine in enumerate(self.machines)}
        inputs, outputs = dict(centres), dict(centres)
        for index, machine in enumerate(self.machines):
            if machine.input.x or machine.input.y:
                inputs[machine.name] = (index, INPUT, 0, 0)
            if machine.output.x or machine.output.y:
                outputs[machine.name] = (index, OUTPUT, 0, 0)
        straight = (each for each in self.plant.weights.items() if each[0] not in self._routed)
        links = [(outputs[a], inputs[b], weight) for (a, b), weight in straight]
        links += [(centres[wish.between[0]], centres[wish.between[1]], wish.weight) for wish in self.plant.closeness]
        pulls: defaultdict[tuple[_End, _End], float] = defaultdict(float)
        for a, b, weight in links:
            if a[0] != b[0] and weight > 0:
                pulls[(a, b) if a < b else (b, a)] += weight
        return pulls

    def _flow_terms(self, pulls: dict[tuple[_End, _End], float]) -> np.ndarray:
        ends = np.array([tail + head for tail, head in pulls], float).reshape(-1, 2, 4).T
        wholes = np.maximum(np.round(np.fromiter(pulls.values(), float) * self.scale), 1)
        terms = np.zeros((2, len(pulls)), TERM)
        (terms["tail"], terms["head"]), (terms["tail_point"], terms["head_point"]) = ends[:2]
        terms["gap"], terms["least"], terms["most"] = ends[2:, 0] - ends[2:, 1], -wholes, wholes
        return terms

    def _rule_terms(self, spacings: np.ndarray, penalty: float, axis: int) -> Iterator[tuple]:
        """Pins outrank locks, and locks the floor, so that a miss shows as an overflow where it can."""
        plant, count, cells = self.plant, len(self.machines), len(self.plant.cells)
        floor = plant.floor.length, plant.floor.width
        # The narrower a hall, the more a step past its long wall saves, so the more it has to cost.
        penalty *= min(max(floor[1 - axis] // floor[axis], 1), _NARROWEST)
        for index, machine in enumerate(self.machines):
            low_edge = self.body["cell"][machine.cell]
            yield low_edge, index, CENTRE, LOW, plant.clearances.margin, 0, np.inf
            yield index, low_edge + cells, HIGH, CENTRE, plant.clearances.margin, 0, np.inf
            if machine.keep_clear:
                yield self.root, index, CENTRE, CLEAR_LOW, 0, 0, penalty
                yield index, self.root, CLEAR_HIGH, CENTRE, -floor[axis], 0, penalty
            if pin := machine.pinned:
                yield self.root, index, CENTRE, CENTRE, (pin.x, pin.y)[axis], -8 * penalty, 8 * penalty
        for low_edge in self.body["cell"].values():
            yield self.root, low_edge, CENTRE, CENTRE, 0, 0, penalty
            yield low_edge + cells, self.root, CENTRE, CENTRE, -floor[axis], 0, penalty
        for a, b, _, gap in spacings[spacings["side"] == axis]:
            yield a if a < count else a + cells, b, HIGH, LOW, gap[axis], 0, 4 * penalty

    def _spacings(self) -> Iterator[tuple]:
        """Locks, and every pair whose gap the halos of the graph pairs do not keep."""
        plant = self.plant
        for lock in map(Relation.forwards, plant.locks):
            a, b = lock.a, lock.b
            gap, body = plant.gap(lock.kind, a, b), self.body[lock.kind]
            yield body[a], body[b], lock.axis, (gap.x, gap.y)
        for kind in KINDS:
            body = self.body[kind]
            general = plant.clearances.cell if kind == "cell" else plant.clearances.machine
            pairs = set(plant.pair_gaps[kind])
            for name, halo in graph_pairs.halos(plant, kind).items():
                if halo != (general.x / 2, general.y / 2):
                    others = plant.cells if kind == "cell" else plant.cells[plant.machine_by_name[name].cell]
                    pairs |= {frozenset((name, other)) for other in others if other != name}
            for a, b in sorted(map(sorted, pairs)):
                gap = plant.gap(kind, a, b)
                yield body[a], body[b], EITHER_SIDE, (gap.x, gap.y)

    def _far(self, spacings: np.ndarray) -> float:
        plant, gaps = self.plant, self.plant.clearances
        around = max(gaps.machine.x, gaps.machine.y, gaps.cell.x, gaps.cell.y) + 2 * gaps.margin
        in_a_row = sum(
            max(machine.length, machine.width) + around + sum(machine.keep_clear.depths(0)) for machine in self.machines
        )
        return 4 * float(max(plant.floor.length, plant.floor.width) + in_a_row + spacings["gap"].sum())


def _as_ordered(plant: Plant) -> list[Aisle]:
    """As many aisles as may be laid, with no place yet."""
    if not (order := plant.new_aisles):
        return []
    taken = {name_key(aisle.name) for aisle in plant.aisles}
    names = (name for number in itertools.count(1) if name_key(name := f"Aisle {number}") not in taken)
    return [Aisle.between(name, (0, 0), (1, 0), order.width) for name in itertools.islice(names, order.most)]
