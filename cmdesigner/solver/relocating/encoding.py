"""Translates between a plant with today's floor and the arrays that the kernels for moves work on."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import ANGLES
from cmdesigner.model.records.items import Gap, Machine, Offset
from cmdesigner.model.records.layout import Kind, Layout, Placement, Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.aisle_network import network_of
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.fixture_rules import fixtures
from cmdesigner.model.rules.geometry import Box, cell_boxes, clear_box, footprint, turned
from cmdesigner.model.rules.moves import is_move, move_cost
from cmdesigner.model.rules.paving import centre_line, nearest_aisle
from cmdesigner.model.rules.violations import broken_rules
from cmdesigner.solver.kernels.relocating import arrays
from cmdesigner.solver.kernels.relocating.arrays import CENTRE, INPUT, OUTPUT, Floor, Hall, Roads
from cmdesigner.solver.relocating import settings

_INSIDE_OUT = np.inf, np.inf, -np.inf, -np.inf
# A trip with no way counts as this many times round the floor.
_NO_WAY = 1000
_AT_THE_ORIGIN: dict[int, Placement] = {angle: Placement(x=0, y=0, angle=angle) for angle in ANGLES}

# A station, and a point of it.
_End = tuple[int, int]
# Machines, each with a box that its centre is to keep out of.
Barred = Sequence[tuple[str, Box]]


class HallEncoding:
    """A plant with a baseline and a machine. The `laid` aisles are today's, or keep off today's cells."""

    def __init__(self, plant: Plant, laid: tuple[Aisle, ...], barred: Barred = ()) -> None:
        assert plant.baseline
        self.plant, self.today, self.laid = plant, plant.baseline, laid
        self._aisles = plant.aisles + laid
        self.machines = [plant.machine_by_name[name] for names in plant.cells.values() for name in names]
        self.number = {
            name: index for index, name in enumerate([*(m.name for m in self.machines), *plant.dock_by_name])
        }
        self._cell_number = {cell: index for index, cell in enumerate(plant.cells)}
        self._wrong_cells = [each for each in broken_rules(plant, self.today) if each.kind == "cell"]
        cell_of = np.array([self._cell_number[machine.cell] for machine in self.machines], np.int64)
        links = self._links()
        pulls = np.array([sum(link[0] for link in own) for own in links])
        sizes = np.array([machine.length + machine.width for machine in self.machines]) / 2
        # What it costs to put a usual machine off by its own size.
        self.stride = float(np.mean(pulls * sizes)) or 1.0
        gaps, machine_gap, cell_gap, mingle = self._gaps(cell_of)
        self.hall = Hall(
            machines=self._machine_table(links, np.maximum(pulls, 1e-3 * self.stride / sizes)),
            poses=np.array([[_pose(m, angle) for angle in ANGLES] for m in self.machines], arrays.POSE),
            points=self._points(),
            station_cell=np.append(cell_of, len(plant.cells) + np.arange(len(plant.docks))),
            links=np.array([link for own in links for link in own], arrays.LINK),
            cells=self._cell_table(),
            fixtures=np.array(
                [(*f.box, f.solid, f.blocks_cells) for f in fixtures(plant, self._aisles)], arrays.FIXTURE
            ),
            locks=np.array([self._lock(lock.forwards()) for lock in plant.locks], arrays.LOCK),
            gaps=gaps,
            machine_gap=machine_gap,
            cell_gap=cell_gap,
            mingle=mingle,
            barred=np.array([(self.number[name], *box) for name, box in barred], float).reshape(-1, 5),
            floor=(float(plant.floor.length), float(plant.floor.width)),
            grid=10.0 ** math.floor(math.log10(settings.GRID_SHARE * float(np.median(sizes)))),
            margin=float(plant.clearances.margin),
            obstacle_gap=(float(plant.clearances.obstacle.x), float(plant.clearances.obstacle.y)),
        )
        self.roads = self._roads()
        # The trips from dock to dock, which the kernels leave out.
        self.fixed_cost = float(np.nan_to_num(objective(plant, Layout(machines={}, aisles=laid)), posinf=0))
        self._empty = self._empty_floor()

    def floor(self, spots: np.ndarray) -> Floor:
        return Floor(spots.copy(), self._empty.outlines.copy(), self._empty.fronts.copy())

    def spots(self, layout: Layout) -> np.ndarray:
        """A machine that the layout leaves out is not placed."""
        spots, floor = self._empty.spots.copy(), self.plant.floor
        for index, machine in enumerate(self.machines):
            place, today = layout.machines.get(machine.name), self.today.machines.get(machine.name)
            placed = bool(place)
            place = place or today or Placement(x=floor.length / 2, y=floor.width / 2)
            spots[index] = place.x, place.y, place.angle // 90, placed, bool(placed and today and is_move(today, place))
        return spots

    def layout(self, spots: np.ndarray) -> Layout:
        """A machine that stays has today's very figures. One without a place is left out."""
        places = {}
        for machine, (x, y, turn, placed, moved) in zip(self.machines, spots.tolist(), strict=False):
            if placed:
                stays = None if moved else self.today.machines.get(machine.name)
                # Rounding drops the last digits' noise, and adding zero drops a minus sign from it.
                places[machine.name] = stays or Placement(x=round(x, 9) + 0.0, y=round(y, 9) + 0.0, angle=ANGLES[turn])
        in_order = {name: places[name] for name in self.plant.machine_by_name if name in places}
        return Layout(machines=in_order, aisles=self.laid)

    def _links(self) -> list[list[tuple]]:
        """Each machine's links. Trips there and back are one link, unless ports or one-way aisles tell them apart."""
        plant, count = self.plant, len(self.machines)
        one_way = any(aisle.one_way for aisle in self._aisles)
        weights: defaultdict[tuple[_End, _End, bool], float] = defaultdict(float)

        def end(name: str, point: int) -> _End:
            machine = plant.machine_by_name.get(name)
            offset = (machine.input if point == INPUT else machine.output) if machine else Offset()
            return self.number[name], point if offset.x or offset.y else CENTRE

        for (a, b), weight in plant.weights.items():
            start, to, routed = end(a, OUTPUT), end(b, INPUT), bool(self._aisles) and not plant.share_cell(a, b)
            weights[(start, to, routed) if start < to or (routed and one_way) else (to, start, routed)] += weight
        for wish in plant.closeness:
            first, second = sorted((self.number[name], CENTRE) for name in wish.between)
            weights[first, second, False] += wish.weight
        links: list[list[tuple]] = [[] for _ in range(count)]
        for (start, to, routed), weight in weights.items():
            for (own, point), (other, other_point), outward in ((start, to, True), (to, start, False)):
                if own < count and own != other and weight > 0:
                    links[own].append((weight, other, point, other_point, outward, routed))
        return links

    def _machine_table(self, links: list[list[tuple]], pulls: np.ndarray) -> np.ndarray:
        plant, table = self.plant, np.zeros(len(self.machines), arrays.MACHINE)
        table["end_link"] = np.cumsum([len(own) for own in links])
        table["first_link"][1:], table["pull"] = table["end_link"][:-1], pulls
        horizon = plant.moving.horizon if plant.moving else None
        for row, machine in zip(table, self.machines, strict=True):
            home, pin = self.today.machines.get(machine.name), machine.pinned
            row["cell"], row["turns"], row["is_new"] = self._cell_number[machine.cell], _turns(machine), not home
            # Of two turns that are alike, it takes today's.
            row["first_turn"] = (home.angle if home and home.angle in machine.angles else machine.angles[0]) // 90
            if pin:
                row["pinned"], row["pin_x"], row["pin_y"] = True, pin.x, pin.y
            if home:
                row["home_x"], row["home_y"], row["home_turn"] = home.x, home.y, home.angle // 90
                row["may_stay"], row["move_cost"] = not (pin and is_move(home, pin)), move_cost(plant, machine)
                row["toll"] = (row["move_cost"] / horizon if horizon else 0) + settings.LEAST_TOLL * self.stride
        return table

    def _cell_table(self) -> np.ndarray:
        outlines, rows, first = cell_boxes(self.plant, self.today), [], 0
        excused = {name for each in self._wrong_cells for name in each.names}
        cut_off = {name for each in self._wrong_cells if each.rule == "frontage" for name in each.names}
        for cell, names in self.plant.cells.items():
            rows.append((*outlines.get(cell, _INSIDE_OUT), first, first + len(names), cell in excused, cell in cut_off))
            first += len(names)
        return np.array(rows, arrays.CELL)

    def _points(self) -> np.ndarray:
        points = np.zeros((len(self.number), len(ANGLES), 3, 2))
        for index, machine in enumerate(self.machines):
            for point, offset in ((INPUT, machine.input), (OUTPUT, machine.output)):
                points[index, :, point] = [turned(offset, angle) for angle in ANGLES]
        return points

    def _gaps(self, cell_of: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        plant, cells = self.plant, len(self.plant.cells)
        gaps = [Gap(), plant.clearances.machine, plant.clearances.cell]
        mingle = np.eye(cells, dtype=bool)
        for each in self._wrong_cells:
            if each.rule == "gap":
                a, b = map(self._cell_number.__getitem__, each.names)
                mingle[a, b] = mingle[b, a] = True
        tables: dict[Kind, np.ndarray] = {
            "machine": mingle[np.ix_(cell_of, cell_of)].astype(np.int32, order="C"),
            "cell": np.full((cells, cells), 2, np.int32),
        }
        for kind, table in tables.items():
            for pair, gap in plant.pair_gaps[kind].items():
                a, b = (self._index(kind, name) for name in pair)
                table[a, b] = table[b, a] = len(gaps)
                gaps.append(gap)
                if kind == "machine":
                    mingle[cell_of[a], cell_of[b]] = mingle[cell_of[b], cell_of[a]] = True
        for machine in plant.machines_with_clear_space:
            mingle[self._cell_number[machine.cell]] = mingle[:, self._cell_number[machine.cell]] = True
        return np.array([(gap.x, gap.y) for gap in gaps], float), tables["machine"], tables["cell"], mingle

    def _index(self, kind: Kind, name: str) -> int:
        return self.number[name] if kind == "machine" else self._cell_number[name]

    def _lock(self, lock: Relation) -> tuple:
        gap, (a, b) = self.plant.gap(lock.kind, lock.a, lock.b), (self._index(lock.kind, n) for n in (lock.a, lock.b))
        return (gap.x, gap.y)[lock.axis], a, b, lock.axis, lock.kind == "cell"

    def _roads(self) -> Roads:
        rows, stops, nodes, lengths = [], list[float](), list[int](), np.zeros((0, 0))
        for number, aisle in enumerate(self._aisles):
            network = network_of(self._aisles)
            own, heading = network.stops(number), round(network.headings[number, aisle.axis])
            first = len(stops)
            stops += (network.starts[number, aisle.axis] + heading * own.marks)[::heading].tolist()
            nodes += own.nodes[::heading].tolist()
            rows.append((*centre_line(aisle), aisle.width, aisle.axis, heading * aisle.one_way, first, len(stops)))
        if nodes:
            sources, row_of = np.unique(nodes, return_inverse=True)
            lengths = np.ascontiguousarray(network.distances(sources)[0][np.ix_(row_of, np.array(nodes))])
        no_way = _NO_WAY * 2.0 * sum(self.hall.floor)
        return Roads(np.array(rows, arrays.AISLE), np.array(stops, float), lengths, self.plant.has_aisles, no_way)

    def _empty_floor(self) -> Floor:
        """The docks alone, each with the one place where it joins the aisles."""
        cells, docks = len(self.plant.cells), self.plant.docks
        spots, outlines = np.zeros(len(self.number), arrays.SPOT), np.zeros(cells + len(docks), arrays.OUTLINE)
        fronts = np.zeros((len(outlines), arrays.MOST_FRONTS), arrays.FRONT)
        for cell, dock in enumerate(docks, cells):
            spots[self.number[dock.name]] = dock.x, dock.y, 0, True, False
            if self._aisles:
                number, join = nearest_aisle(self._aisles, (dock.x, dock.y))
                along = join[self._aisles[number].axis]
                outlines[cell], fronts[cell, 0] = (*_INSIDE_OUT, 1), (along, along, number)
        return Floor(spots, outlines, fronts)


def _pose(machine: Machine, angle: int) -> tuple[float, ...]:
    length, width = footprint(machine, angle)
    return length / 2, width / 2, *clear_box(machine, _AT_THE_ORIGIN[angle])


def _turns(machine: Machine) -> int:
    """How many of its turns differ."""
    if len(machine.angles) == 1:
        return 1
    if machine.keep_clear or machine.input != Offset() or machine.output != Offset():
        return 4
    return 1 if machine.length == machine.width else 2
