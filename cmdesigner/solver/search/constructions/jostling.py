"""Builds arrangements by jostling: sets the crowd up, and reads graph pairs off what it settles into."""

import numpy as np

from cmdesigner.solver.kernels.arrays import CLEAR_HIGH, CLEAR_LOW, HIGH, SPACING, Arrangement
from cmdesigner.solver.kernels.chance import new_dice
from cmdesigner.solver.kernels.crowd import LINK, Crowd, Sketch
from cmdesigner.solver.kernels.jostling import Jostle, jostle
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.roads import Roads
from cmdesigner.solver.search.constructions.streets import StreetMaker
from cmdesigner.solver.search.settings import Jostling


class Sketcher:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        plant, problem = encoding.plant, encoding.problem
        self._count, self._ordered = problem.machines, problem.machines + problem.cells
        self._cell_of = problem.bodies["group"][: self._count]
        gaps = plant.clearances
        halo = np.array([(gaps.machine.x, gaps.machine.y), (gaps.cell.x, gaps.cell.y)], np.float32) / 2
        links, link_start, pulls = self._links()
        self._streets = StreetMaker(encoding) if plant.has_aisles else None
        if self._streets:
            pulls = pulls + np.outer(self._streets.pulls, (0, 1))
        # Clear space may be shared, so each side claims only a part of it. A sketch does not tell front from back.
        offset = problem.offset[: self._count]
        depths = np.abs(offset[:, (CLEAR_LOW, CLEAR_HIGH)]) - offset[:, HIGH, None]
        self._halves = offset[:, HIGH] + np.maximum(Jostling.of_clear_space * depths, halo[0]).mean(axis=1)
        areas = (2 * self._halves[:, 0]).prod(axis=1)
        self._areas = np.concatenate([areas, np.bincount(self._cell_of, areas)])
        machine_energy = float(np.mean(pulls.sum(axis=1) * np.sqrt(areas))) or 1.0
        cell_energy = float(np.mean(np.bincount(self._cell_of, pulls[:, 1]) * np.sqrt(self._areas[self._count :])))
        rules, rule_start = self._rules(halo)
        inset = problem.margin - halo[0]
        self._crowd = Crowd(
            machines=problem.machines,
            cells=problem.cells,
            machine_blocks=problem.machine_blocks,
            blocks=len(problem.blocks),
            bodies=problem.bodies,
            group_start=problem.group_start,
            links=links,
            link_start=link_start,
            has_ports=bool(links["point"].any()),
            offset=offset.astype(np.float32),
            rules=rules,
            rule_start=rule_start,
            anchored=None,
            wall=np.array([inset, problem.floor - inset], np.float32),
            rim=(problem.margin + halo[1] - halo[0]).astype(np.float32),
            halo=halo,
            machine_energy=machine_energy,
            cell_energy=max(cell_energy, machine_energy),
        )

    def sketch(
        self,
        start: Arrangement,
        bodies: np.ndarray,
        plan: Jostle,
        generator: np.random.Generator,
        halt: np.ndarray,
    ) -> Arrangement:
        """Jostle the `bodies` that are not pinned, from the coordinates of `start`."""
        blocks, streets, roads = self._encoding.problem.blocks, None, None
        if self._streets:
            roads = Roads(self._encoding, start.laid)
            blocks = np.vstack([blocks, roads.paving, roads.driveways])
            streets = self._streets.streets(roads, start, self._ordered + len(blocks))
        sketch = self._sketch_of(start, blocks, plan, generator)
        anchored = np.bincount(self._cell_of, bodies["pinned"][: self._count]) > 0
        links = self._crowd.links.copy()
        offset = np.pad(self._crowd.offset, ((0, len(sketch.x) // 2 - self._count), (0, 0), (0, 0), (0, 0)))
        # Docks are numbered after the blocks.
        links["other"][links["other"] >= self._ordered] += len(blocks) - self._crowd.blocks
        crowd = self._crowd._replace(bodies=bodies, anchored=anchored, blocks=len(blocks), links=links, offset=offset)
        jostle(crowd, sketch, streets, plan, halt)
        centres = np.stack([sketch.x, sketch.y], axis=1)[: self._ordered].astype(float)
        halves = np.stack([sketch.half_x, sketch.half_y], axis=1)[: self._ordered]
        boxes = np.concatenate([centres - halves, centres + halves], axis=1)
        turn = start.turn.copy()
        turn[: self._count] = sketch.turn[: self._count]
        order = self._encoding.order(boxes, self._ranks(centres, roads) if roads else None)
        return Arrangement(order, turn, centres[: self._count].T.copy(), start.laid)

    def _ranks(self, centres: np.ndarray, roads: Roads) -> np.ndarray:
        """Cells on two sides of an aisle are best related across it, since they can then slide past each other."""
        stretched = centres.copy()
        for line, axis, aisle in zip(roads.lines, roads.axes, roads.aisles, strict=True):
            stretched[self._count :, 1 - axis] += aisle.length * (centres[self._count :, 1 - axis] > line[1 - axis])
        x, y = stretched.T
        return np.array([x - y, x + y])

    def _sketch_of(
        self, start: Arrangement, blocks: np.ndarray, plan: Jostle, generator: np.random.Generator
    ) -> Sketch:
        crowd, problem, count = self._crowd, self._encoding.problem, self._count
        lows, highs = blocks[:, :2], blocks[:, 2:]
        docks = self._encoding.docks
        cells = np.zeros((problem.cells, 2))
        centres = np.concatenate([start.centre.T, cells, (lows + highs) / 2, docks])
        # No gap is kept from a block, so it gives up the halo that its neighbours carry.
        shrunk = (highs - lows) / 2 - crowd.halo[(np.arange(len(lows)) >= problem.machine_blocks).astype(int)]
        grown = self._halves[np.arange(count), start.turn[:count]]
        still = slice(problem.still_blocks)
        shrunk[still] = np.maximum(shrunk, (highs - lows) / 2 * Jostling.least_block)[still]
        halves = np.concatenate([grown, cells, shrunk, 0 * docks])
        # The less overlap is allowed from the start, the stiffer the bodies begin.
        firmness = [
            crowd.machine_energy * Jostling.machine_firmness / plan.machine_overlap[0],
            crowd.cell_energy * Jostling.cell_firmness / plan.cell_overlap[0],
        ]
        energies = np.repeat(np.array(firmness), [count, problem.cells])

        def with_spare(values: np.ndarray, kind: type = np.float32) -> np.ndarray:
            return np.pad(values, (0, 2 * len(centres) - len(values))).astype(kind)

        x, y, half_x, half_y = map(with_spare, (*centres.T, *halves.T))
        turn = with_spare(start.turn[:count], np.int32)
        return Sketch(x, y, half_x, half_y, with_spare(energies / self._areas), turn, new_dice(generator))

    def _links(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each machine's links, where they start, and their weight within its cell and beyond it."""
        count, (a, points, b, other_points, weight) = self._count, self._encoding.links
        leaves = (b >= count) | (self._cell_of[a] != self._cell_of[np.minimum(b, count - 1)])
        run = 2 * a + leaves
        by_run = np.argsort(run, kind="stable")
        first_dock = self._ordered + len(self._encoding.problem.blocks)
        links = np.zeros(len(a), LINK)
        links["other"], links["weight"] = np.where(b < count, b, b - count + first_dock)[by_run], weight[by_run]
        links["point"], links["other_point"] = points[by_run], other_points[by_run]
        starts = np.searchsorted(run[by_run], 2 * np.arange(count)[:, None] + np.arange(3))
        return links, starts.astype(np.int64), np.bincount(run, weight, 2 * count).reshape(count, 2)

    def _rules(self, halo: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The spacings, net of halos, listed under each cell that they touch."""
        rules = self._encoding.problem.spacings.copy()
        rules["gap"] -= 2 * halo[(rules["a"] >= self._count).astype(int)]
        cell_of = np.concatenate([self._cell_of, np.arange(self._ordered - self._count)])
        touching = [
            rules[(cell_of[rules["a"]] == cell) | (cell_of[rules["b"]] == cell)] for cell in cell_of[self._count :]
        ]
        return np.concatenate(touching).astype(SPACING), np.cumsum([0, *map(len, touching)]).astype(np.int64)
