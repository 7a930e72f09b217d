"""The whole problem as a mixed-integer program: four binaries for each two things that must stand apart."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import highspy
import numpy as np

from cmdesigner.model.records.base import Angle
from cmdesigner.model.records.items import Gap, Machine, Offset
from cmdesigner.model.records.layout import Kind, Layout, Placement, Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import footprint, turned
from cmdesigner.solver.lp.blocks import blocks_of

# A number, a variable, or a linear expression of variables.
Linear = Any


class _Extent(NamedTuple):
    """Edges along x and along y."""

    low: tuple[Linear, ...]
    high: tuple[Linear, ...]


def choice_count(plant: Plant) -> int:
    """How many pairs the program must choose a side for."""
    within = sum(len(names) * (len(names) - 1) // 2 for names in plant.cells.values())
    blocks = blocks_of(plant)
    around = len(blocks.for_machines) * len(plant.machines) + len(blocks.for_cells) * len(plant.cells)
    clear = len(plant.machines_with_clear_space) * (len(plant.machines) - 1 + len(blocks.solid))
    return within + around + clear + len(plant.cells) * (len(plant.cells) - 1) // 2


class Program:
    """Lengths are in units of `self.unit`, and the objective is `self.scale` times the plant's."""

    def __init__(self, plant: Plant, start: Layout | None) -> None:
        self._plant, self.highs = plant, highspy.Highs()
        self.highs.silent()
        self.unit = max(plant.floor.length, plant.floor.width) / 100
        self._floor = plant.floor.length / self.unit, plant.floor.width / self.unit
        self._centres = {m.name: self._point() for m in plant.machines}
        self._stances = {m.name: self._stances_of(m) for m in plant.machines}
        self._extents: dict[Kind, dict[str, _Extent]] = {"machine": {m.name: self._extent(m) for m in plant.machines}}
        self._extents["cell"] = {cell: self._cell(names) for cell, names in plant.cells.items()}
        # For each pair, along each axis, whether they stand apart along it.
        self._apart: dict[tuple[Kind, frozenset[str]], list[Linear]] = {}
        self._add_gaps()
        self._add_blocks()
        self._add_clear_space()
        self._add_locks()
        self.scale = self._add_costs()
        self._break_mirror_symmetry(start)
        if start:
            self._start_from(start)

    def layout(self, values: list[float]) -> Layout:
        places = {}
        for name, (x, y) in self._centres.items():
            stances = self._stances[name]
            angle = max(stances, key=lambda angle: values[stances[angle].index])
            places[name] = Placement(x=values[x.index] * self.unit, y=values[y.index] * self.unit, angle=angle)
        return Layout(machines=places)

    def _require(self, inequality: Linear) -> None:
        """`addConstr` would raise at HiGHS's mere warning that it drops a coefficient which rounding has left."""
        columns, values = inequality.unique_elements()
        self.highs.addRow(*inequality.bounds, len(columns), columns, values)

    def _point(self) -> tuple[Linear, ...]:
        return tuple(self.highs.addVariable(0, extent) for extent in self._floor)

    def _one_of(self, count: int) -> list[Linear]:
        choices = [self.highs.addBinary() for _ in range(count)]
        self._require(self.highs.qsum(choices) == 1)
        return choices

    def _stances_of(self, machine: Machine) -> dict[Angle, Linear]:
        angles = machine.angles[: machine.distinct_turns]
        return dict(zip(angles, self._one_of(len(angles)), strict=True))

    def _by_stance(self, name: str, lengths: dict[Angle, float]) -> Linear:
        return self.highs.qsum([lengths[angle] / self.unit * on for angle, on in self._stances[name].items()])

    def _extent(self, machine: Machine) -> _Extent:
        centre = self._centres[machine.name]
        if pin := machine.pinned:
            for variable, at in zip(centre, (pin.x, pin.y), strict=True):
                self._require(variable == at / self.unit)
        halves = [
            self._by_stance(machine.name, {angle: footprint(machine, angle)[axis] / 2 for angle in machine.angles})
            for axis in range(2)
        ]
        return _Extent(*(tuple(centre[axis] + sign * halves[axis] for axis in range(2)) for sign in (-1, 1)))

    def _cell(self, names: tuple[str, ...]) -> _Extent:
        cell, margin = _Extent(self._point(), self._point()), self._plant.clearances.margin / self.unit
        for name, axis in itertools.product(names, range(2)):
            inside = self._extents["machine"][name]
            self._require(inside.low[axis] - cell.low[axis] >= margin)
            self._require(cell.high[axis] - inside.high[axis] >= margin)
        return cell

    def _keep_apart(self, a: _Extent, b: _Extent, gap: Gap) -> list[Linear]:
        sides = self._one_of(4)
        for number, (axis, (before, after)) in enumerate(itertools.product(range(2), ((a, b), (b, a)))):
            space = (gap.x, gap.y)[axis] / self.unit
            overlap = before.high[axis] - after.low[axis]
            # A block's edge is a number, and may lie beyond the floor.
            most = before.high[axis] if isinstance(before.high[axis], float) else self._floor[axis]
            most += space - (after.low[axis] if isinstance(after.low[axis], float) else 0)
            self._require(overlap + max(most, 0) * sides[number] <= max(most, 0) - space)
        return [sides[0] + sides[1], sides[2] + sides[3]]

    def _add_gaps(self) -> None:
        plant = self._plant
        within = [pair for names in plant.cells.values() for pair in itertools.combinations(names, 2)]
        across = [pair.between for pair in plant.clearances.machine_pairs if not plant.share_cell(*pair.between)]
        pairs: dict[Kind, list] = {"machine": within + across, "cell": list(itertools.combinations(plant.cells, 2))}
        for kind, extents in self._extents.items():
            for a, b in pairs[kind]:
                self._apart[kind, frozenset((a, b))] = self._keep_apart(extents[a], extents[b], plant.gap(kind, a, b))

    def _fixed(self, boxes: np.ndarray) -> list[_Extent]:
        return [_Extent(tuple(box[:2]), tuple(box[2:])) for box in (boxes / self.unit).tolist()]

    def _add_blocks(self) -> None:
        blocks = blocks_of(self._plant)
        for boxes, extents in (
            (blocks.for_machines, self._extents["machine"]),
            (blocks.for_cells, self._extents["cell"]),
        ):
            for block, extent in itertools.product(self._fixed(boxes), extents.values()):
                self._keep_apart(extent, block, Gap())

    def _add_clear_space(self) -> None:
        solid = self._fixed(blocks_of(self._plant).solid)
        for machine in self._plant.machines_with_clear_space:
            own = self._extents["machine"][machine.name]
            depths = [
                self._by_stance(
                    machine.name, {angle: machine.keep_clear.depths(angle)[edge] for angle in machine.angles}
                )
                for edge in range(4)
            ]
            space = _Extent(
                (own.low[0] - depths[0], own.low[1] - depths[1]), (own.high[0] + depths[2], own.high[1] + depths[3])
            )
            for axis in range(2):
                self._require(space.low[axis] >= 0)
                self._require(space.high[axis] <= self._floor[axis])
            for other in (*self._extents["machine"].values(), *solid):
                if other is not own:
                    self._keep_apart(space, other, Gap())

    def _add_locks(self) -> None:
        for lock in map(Relation.forwards, self._plant.locks):
            a, b, axis, gap = lock.a, lock.b, lock.axis, self._plant.gap(lock.kind, lock.a, lock.b)
            extents = self._extents[lock.kind]
            self._require(extents[b].low[axis] - extents[a].high[axis] >= (gap.x, gap.y)[axis] / self.unit)

    def _pulls(self) -> dict[tuple[tuple[str, Offset], ...], float]:
        plant = self._plant

        def end(name: str, point: str) -> tuple[str, Offset]:
            return name, getattr(plant.machine_by_name.get(name), point, Offset())

        links = [((end(a, "output"), end(b, "input")), weight) for (a, b), weight in plant.weights.items()]
        links += [((end(w.between[0], "centre"), end(w.between[1], "centre")), w.weight) for w in plant.closeness]
        pulls: defaultdict[tuple[tuple[str, Offset], ...], float] = defaultdict(float)
        for ends, weight in links:
            pulls[tuple(sorted(ends, key=lambda end: end[0]))] += weight
        return {ends: weight for ends, weight in pulls.items() if weight > 0}

    def _position(self, name: str, offset: Offset, axis: int) -> Linear:
        if dock := self._plant.dock_by_name.get(name):
            return (dock.x, dock.y)[axis] / self.unit
        shift = {angle: turned(offset, angle)[axis] for angle in self._stances[name]}
        return self._centres[name][axis] + self._by_stance(name, shift)

    def _add_costs(self) -> float:
        pulls = self._pulls()
        scale = 1000 / (sum(pulls.values()) or 1)
        for (a, b), weight in pulls.items():
            for axis in range(2):
                distance = self.highs.addVariable(obj=weight * scale)
                difference = self._position(*a, axis) - self._position(*b, axis)
                self._require(distance - difference >= 0)
                self._require(distance + difference >= 0)
                for apart, least in self._least_distances(a, b, axis):
                    self._require(distance - least / self.unit * apart >= 0)
        return scale / self.unit

    def _least_distances(self, a: tuple[str, Offset], b: tuple[str, Offset], axis: int) -> Iterator[tuple]:
        """What standing apart along an axis implies for two points. Redundant, and it tightens the bound greatly."""
        plant = self._plant
        if a[0] in plant.dock_by_name or b[0] in plant.dock_by_name:
            return
        machines = [plant.machine_by_name[name] for name, _ in (a, b)]
        inset = sum(
            min(footprint(machine, angle)[axis] / 2 - abs(turned(offset, angle)[axis]) for angle in machine.angles)
            for machine, (_, offset) in zip(machines, (a, b), strict=True)
        )
        candidates: list[tuple[Kind, str, str, float]] = [
            ("machine", a[0], b[0], 0),
            ("cell", machines[0].cell, machines[1].cell, 2 * plant.clearances.margin),
        ]
        for kind, one, other, margins in candidates:
            if apart := self._apart.get((kind, frozenset((one, other)))):
                gap = plant.gap(kind, one, other)
                if (least := inset + margins + (gap.x, gap.y)[axis]) > 0:
                    yield apart[axis], least

    def _break_mirror_symmetry(self, start: Layout | None) -> None:
        """A bare floor gives each layout three mirror images. Only the one that lies like `start` is searched."""
        plant = self._plant
        tied = any(m.pinned or m.keep_clear or not m.input == m.output == Offset() for m in plant.machines)
        if tied or plant.docks or plant.obstacles or plant.locks or not plant.weights or not start:
            return
        a, b = max(plant.weights, key=lambda move: (not plant.share_cell(*move), plant.weights[move]))
        for axis, coordinate in enumerate("xy"):
            sign = 1 if getattr(start.machines[a], coordinate) <= getattr(start.machines[b], coordinate) else -1
            self._require(sign * (self._centres[b][axis] - self._centres[a][axis]) >= 0)

    def _start_from(self, start: Layout) -> None:
        """Fix the centres and turns, let HiGHS fill in the rest, and keep that as its first solution."""
        highs, known = self.highs, dict[int, float]()
        for name, place in start.machines.items():
            known |= {v.index: at / self.unit for v, at in zip(self._centres[name], (place.x, place.y), strict=True)}
            stances = self._stances[name]
            angle = next(a for a in (place.angle, place.angle % 180, next(iter(stances))) if a in stances)
            known |= {on.index: float(stance == angle) for stance, on in stances.items()}
        model = highs.getLp()
        lower, upper = list(model.col_lower_), list(model.col_upper_)
        for column, value in known.items():
            highs.changeColBounds(column, value, value)
        highs.run()
        solution = highs.getSolution()
        for column in known:
            highs.changeColBounds(column, lower[column], upper[column])
        if solution.value_valid:
            highs.setSolution(solution)
