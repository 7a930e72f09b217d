"""The problem for OR-Tools CP-SAT, on the coarsest grid that holds every length of the plant."""

import itertools
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from cmdesigner import InputError, Plant
from cmdesigner.model.records.items import Gap, Machine, Offset
from cmdesigner.model.records.layout import Layout, Placement
from cmdesigner.model.rules.geometry import footprint, obstacle_box

# The low and the high edge along x, and along y.
Edges = list[tuple[Any, Any]]


class _Model:
    def __init__(self, plant: Plant) -> None:
        gaps = plant.clearances
        ported = any(not machine.input == machine.output == Offset() for machine in plant.machines)
        if ported or plant.locks or plant.closeness or gaps.cell_pairs:
            raise InputError("Ports, locks, closeness and gaps of named cells are not modelled.")
        self.plant, self.model, self.steps = plant, cp_model.CpModel(), _steps_per_unit(plant)
        self.floor = self.whole(plant.floor.length), self.whole(plant.floor.width)
        self.centres = {m.name: [self.variable(axis) for axis in range(2)] for m in plant.machines}
        self.turned = {m.name: self.model.new_bool_var("") for m in plant.machines}
        self.edges = {m.name: self._machine(m) for m in plant.machines}
        cells = [self._cell(names) for names in plant.cells.values()]
        self._no_overlap(cells, gaps.cell)
        for names in plant.cells.values():
            self._no_overlap([self.edges[name] for name in names], gaps.machine)
        for pair in gaps.machine_pairs:
            self._no_overlap([self.edges[name] for name in pair.between], Gap(x=pair.x, y=pair.y))
        for blocks, boxes in (("machines", list(self.edges.values())), ("cells", cells)):
            for obstacle in (o for o in plant.obstacles if o.blocks == blocks):
                left, bottom, right, top = map(self.whole, obstacle_box(obstacle))
                self._no_overlap([*boxes, [(left, right), (bottom, top)]], Gap())
        self._minimise()

    def whole(self, length: float) -> int:
        return round(length * self.steps)

    def variable(self, axis: int) -> Any:
        return self.model.new_int_var(0, self.floor[axis], "")

    def _machine(self, machine: Machine) -> Edges:
        centre, turned, edges = self.centres[machine.name], self.turned[machine.name], []
        if len(machine.angles) == 1:
            self.model.add(turned == machine.angles[0] // 90 % 2)
        for axis in range(2):
            flat, upright = (self.whole(footprint(machine, angle)[axis] / 2) for angle in (0, 90))
            edges.append((self.variable(axis), self.variable(axis)))
            for edge, sign in zip(edges[-1], (-1, 1), strict=True):
                self.model.add(edge == centre[axis] + sign * (flat + (upright - flat) * turned))
            if pin := machine.pinned:
                self.model.add(centre[axis] == self.whole((pin.x, pin.y)[axis]))
        return edges

    def _cell(self, names: tuple[str, ...]) -> Edges:
        edges = [(self.variable(axis), self.variable(axis)) for axis in range(2)]
        margin = self.whole(self.plant.clearances.margin)
        for axis, (low, high) in enumerate(edges):
            self.model.add_min_equality(low, [self.edges[name][axis][0] - margin for name in names])
            self.model.add_max_equality(high, [self.edges[name][axis][1] + margin for name in names])
        return edges

    def _no_overlap(self, boxes: list[Edges], gap: Gap) -> None:
        def interval(box: Edges, axis: int) -> Any:
            space = self.whole((gap.x, gap.y)[axis])
            size = self.model.new_int_var(0, 2 * self.floor[axis] + space, "")
            return self.model.new_interval_var(box[axis][0], size, box[axis][1] + space, "")

        self.model.add_no_overlap_2d(*([interval(box, axis) for box in boxes] for axis in range(2)))

    def _minimise(self) -> None:
        points = self.centres | {dock.name: [self.whole(dock.x), self.whole(dock.y)] for dock in self.plant.docks}
        weights: defaultdict[tuple[str, ...], float] = defaultdict(float)
        for move, weight in self.plant.weights.items():
            weights[tuple(sorted(move))] += weight
        terms = []
        for ((a, b), weight), axis in itertools.product(weights.items(), range(2)):
            self.model.add_abs_equality(distance := self.variable(axis), points[a][axis] - points[b][axis])
            terms.append(weight / self.steps * distance)
        self.model.minimize(sum(terms))


def _steps_per_unit(plant: Plant) -> int:
    gaps = plant.clearances
    lengths = [size / 2 for each in (*plant.machines, *plant.obstacles) for size in (each.length, each.width)]  # type: ignore[attr-defined]
    lengths += [gaps.margin, gaps.machine.x, gaps.machine.y, gaps.cell.x, gaps.cell.y]
    fitting = (n for n in (1, 2, 4, 10, 20, 100) if all(abs(n * x - round(n * x)) < 1e-9 for x in lengths))
    return next(fitting, 2000)


def solve_with_cp_sat(plant: Plant, seconds: float, seed: int, found: Callable[[float], None]) -> Layout | None:
    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found(self.objective_value)

    built, solver = _Model(plant), cp_model.CpSolver()
    # With fewer than eight workers it leaves out some of its neighbourhood searches, whatever the cores.
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds, solver.parameters.random_seed = seconds, seed
    if solver.solve(built.model, Listener()) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    places = {}
    for machine in plant.machines:
        x, y = (solver.value(centre) / built.steps for centre in built.centres[machine.name])
        places[machine.name] = machine.pinned or Placement(
            x=x, y=y, angle=90 if solver.value(built.turned[machine.name]) else 0
        )
    return Layout(machines=places)
