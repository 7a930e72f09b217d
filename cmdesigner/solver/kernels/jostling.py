"""Construction by jostling: annealing on bare coordinates, where bodies may overlap at a price.

A move costs a thousandth of an LP, which is what finding the broad arrangement of a large plant takes.
Each body has its own stiffness, tuned so that the share of it that is overlapped follows a falling target:
the middle of a plant, where the pull is strongest, is then squeezed no more than its rim.
The result is only a sketch. Graph pairs are read off it, and the LP places those.
"""

import math
from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.cell_moves import misfit_energy, move_cell, move_fronting_cell, seat
from cmdesigner.solver.kernels.chance import allowance, another, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step
from cmdesigner.solver.kernels.crowd import (
    ZERO,
    Crowd,
    Sketch,
    box_of,
    broken_rules,
    cell_squeeze,
    enclose,
    on_blocks,
    pull,
    set_box,
    squeezed,
    stride,
    turn,
    turn_about,
)
from cmdesigner.solver.kernels.frontage import (
    Streets,
    at_stake,
    join_aisle,
    on_its_side,
    outline,
    rejoin,
    reroute,
)


class Stiffening(NamedTuple):
    # Stiffness changes by a rate that adds up to a total over the sweeps, and is no faster than this.
    in_all: float
    fastest: float
    # A body that overlaps too much stiffens by up to this many times the rate.
    steepest: float
    # In this last share of the sweeps all stiffen by at least this much of the rate, lest one end deep in another.
    hardening: float
    hardening_rate: float


class Jostle(NamedTuple):
    sweeps: int
    # Each pair is a first and a last value. Heats are shares of the crowd's energies.
    machine_heat: tuple[float, float]
    cell_heat: tuple[float, float]
    machine_overlap: tuple[float, float]
    cell_overlap: tuple[float, float]
    cell_moves: int
    stiffening: Stiffening


@jit
def jostle(crowd: Crowd, sketch: Sketch, streets: Streets | None, plan: Jostle, halt: Array) -> None:
    """It is compiled twice, so that a plant without `streets` pays nothing for them."""
    for cell in range(crowd.cells):
        enclose(crowd, sketch, cell)
    if streets is not None:
        _find_aisles(crowd, sketch, streets)
    for sweep in range(plan.sweeps):
        if halt[0]:
            return
        progress = sweep / plan.sweeps
        machine_heat = crowd.machine_energy * _fading(plan.machine_heat, progress)
        cell_heat = crowd.cell_energy * _fading(plan.cell_heat, progress)
        for cell in range(crowd.cells):
            if crowd.bodies[crowd.machines + cell].pinned:
                continue
            _stir_cell(crowd, sketch, streets, cell, machine_heat)
            for _ in range(0 if crowd.anchored[cell] else plan.cell_moves):
                if streets is None:
                    move_cell(crowd, sketch, cell, cell_heat)
                else:
                    move_fronting_cell(crowd, sketch, streets, cell, cell_heat)
        if sweep % move_mix.SWEEPS_OF_A_STIFFENING == 0:
            _stiffen(crowd, sketch, streets, plan, progress)


@step
def _find_aisles(crowd: Crowd, sketch: Sketch, streets: Streets) -> None:
    for dock in range(crowd.machines + crowd.cells + crowd.blocks, len(streets.joins)):
        join_aisle(streets, streets.joins[dock, 0], sketch.x[dock], sketch.y[dock])
    for cell in range(crowd.cells):
        frontage, body = streets.frontages[cell], crowd.machines + cell
        if frontage.misfit > 0 and not crowd.anchored[cell]:
            seat(
                crowd,
                sketch,
                streets,
                cell,
                np.float64(sketch.x[body] if frontage.side % 2 else sketch.y[body]),
                0.0,
                np.int64(0),
            )
        outline(crowd, sketch, streets, cell)
        rejoin(crowd, sketch, streets, crowd.group_start[cell], crowd.group_start[cell + 1])


@inlined
def _fading(ends: tuple[float, float], progress: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** progress


@inlined
def _machine_energy(crowd: Crowd, sketch: Sketch, machine: int, first: int, end: int) -> float:
    overlap = squeezed(sketch, machine, first, end, sketch.stiffness[machine], np.float32(1))
    return pull(crowd, sketch, machine, 0) + overlap + on_blocks(crowd, sketch, machine)


@inlined
def _put(crowd: Crowd, sketch: Sketch, streets: Streets | None, machine: int, x: float, y: float) -> None:
    """Move a machine, as far as the walls and its aisle allow."""
    if streets is not None:
        x, y = on_its_side(crowd, sketch, streets, machine, x, y)
    half_x, half_y = sketch.half_x[machine], sketch.half_y[machine]
    sketch.x[machine] = min(max(x, crowd.wall[0, 0] + half_x), crowd.wall[1, 0] - half_x)
    sketch.y[machine] = min(max(y, crowd.wall[0, 1] + half_y), crowd.wall[1, 1] - half_y)


@step
def _stir_cell(crowd: Crowd, sketch: Sketch, streets: Streets | None, cell: int, heat: float) -> None:
    """Try a few moves of each machine of a cell: steps, turns, and a swap."""
    first, end, dice = crowd.group_start[cell], crowd.group_start[cell + 1], sketch.dice
    body, alone = (
        crowd.machines + cell,
        crowd.cells == 1 and crowd.blocks == crowd.machine_blocks and len(crowd.rules) == 0,
    )
    squeeze, rules = 0.0 if alone else cell_squeeze(crowd, sketch, cell), broken_rules(crowd, sketch, cell)
    if streets is not None:
        squeeze += misfit_energy(crowd, sketch, streets, cell)
    for a in range(first, end):
        if crowd.bodies[a].pinned:
            continue
        energy = _machine_energy(crowd, sketch, a, first, end)
        for attempt in range(move_mix.TRIES_OF_A_MACHINE):
            b = another(dice, first, end, a) if attempt == move_mix.TRIES_OF_A_MACHINE - 1 and end - first > 1 else a
            if crowd.bodies[b].pinned:
                continue
            box_a, box_b, box_cell = box_of(sketch, a), box_of(sketch, b), box_of(sketch, body)
            turn_a, turn_b = sketch.turn[a], sketch.turn[b]
            if b == a:
                change = -energy
                if crowd.bodies[a].turns > 1 and uniform(dice) < move_mix.TURN_WITH_STEP:
                    turn(crowd, sketch, a)
                    turn_about(crowd, sketch, a)
                elif crowd.has_ports and uniform(dice) < move_mix.TURN_WITH_STEP:
                    turn_about(crowd, sketch, a)
                along_x, along_y = stride(sketch, a)
                _put(crowd, sketch, streets, a, box_a[0] + along_x, box_a[1] + along_y)
            else:
                change = -energy - _machine_energy(crowd, sketch, b, first, end)
                # Each lies the way that the other lay, mostly.
                if (box_a[2] > box_a[3]) != (box_b[2] > box_b[3]) and uniform(dice) < move_mix.TURN_WITH_SWAP:
                    for machine in (a, b):
                        if crowd.bodies[machine].turns > 1:
                            turn(crowd, sketch, machine)
                turn_about(crowd, sketch, a)
                turn_about(crowd, sketch, b)
                _put(crowd, sketch, streets, a, np.float64(box_b[0]), np.float64(box_b[1]))
                _put(crowd, sketch, streets, b, np.float64(box_a[0]), np.float64(box_a[1]))
                change += _machine_energy(crowd, sketch, b, first, end)
            found = _machine_energy(crowd, sketch, a, first, end)
            found_squeeze, other_fronts, is_rerouted = squeeze, False, False
            if streets is not None:
                streets.frontages[crowd.cells + cell] = streets.frontages[cell]
                other_fronts = outline(crowd, sketch, streets, cell)
                if (
                    box_of(sketch, body) != box_cell
                    or streets.frontages[cell].misfit + streets.frontages[crowd.cells + cell].misfit
                ):
                    found_squeeze = cell_squeeze(crowd, sketch, cell) + misfit_energy(crowd, sketch, streets, cell)
            elif not alone and enclose(crowd, sketch, cell):
                found_squeeze = cell_squeeze(crowd, sketch, cell)
            found_rules = broken_rules(crowd, sketch, cell)
            change += found + found_squeeze - squeeze + found_rules - rules
            if streets is not None:
                stake = at_stake(sketch, streets, a, box_a) + (b != a) * at_stake(sketch, streets, b, box_b)
                is_rerouted = other_fronts or change - stake < move_mix.UNPROMISING * heat
                change += _reroute(crowd, sketch, streets, a, b, other_fronts) if is_rerouted else np.inf
            if change <= 0 or (change < move_mix.HOPELESS * heat and change < allowance(dice, heat)):
                energy, squeeze, rules = found, found_squeeze, found_rules
                continue
            set_box(sketch, a, box_a)
            set_box(sketch, b, box_b)
            set_box(sketch, body, box_cell)
            sketch.turn[a], sketch.turn[b] = turn_a, turn_b
            if streets is not None:
                streets.frontages[cell] = streets.frontages[crowd.cells + cell]
                if other_fronts or (is_rerouted and b != a):
                    rejoin(crowd, sketch, streets, first, end)
                elif is_rerouted:
                    rejoin(crowd, sketch, streets, a, a + 1)
    if streets is None:
        enclose(crowd, sketch, cell)


@inlined
def _reroute(crowd: Crowd, sketch: Sketch, streets: Streets, a: int, b: int, whole_cell: bool) -> float:
    if whole_cell:
        cell = crowd.bodies[a].group
        return reroute(crowd, sketch, streets, crowd.group_start[cell], crowd.group_start[cell + 1])
    return reroute(crowd, sketch, streets, a, a + 1) + (reroute(crowd, sketch, streets, b, b + 1) if b != a else 0.0)


@step
def _stiffen(crowd: Crowd, sketch: Sketch, streets: Streets | None, plan: Jostle, progress: float) -> None:
    ordered, one = crowd.machines + crowd.cells, np.float32(1)
    machine_overlap, cell_overlap = _fading(plan.machine_overlap, progress), _fading(plan.cell_overlap, progress)
    pace = plan.stiffening
    rate = 1 + min(pace.fastest, pace.in_all / plan.sweeps)
    least = pace.hardening_rate if progress > 1 - pace.hardening else -1.0
    for body in range(ordered):
        if crowd.bodies[body].pinned:
            continue
        group = crowd.bodies[body].group
        overlap = squeezed(sketch, body, crowd.group_start[group], crowd.group_start[group + 1], one, ZERO)
        first, end = (0, crowd.machine_blocks) if body < crowd.machines else (crowd.machine_blocks, crowd.blocks)
        overlap += squeezed(sketch, body, ordered + first, ordered + end, one, ZERO)
        if streets is not None and body >= crowd.machines:
            overlap += move_mix.MISFIT * streets.frontages[body - crowd.machines].misfit
        area = 4 * sketch.half_x[body] * sketch.half_y[body]
        excess = overlap / (area * (machine_overlap if body < crowd.machines else cell_overlap)) - 1
        energy = crowd.machine_energy if body < crowd.machines else crowd.cell_energy
        stiffness = sketch.stiffness[body] * math.pow(rate, max(min(excess, pace.steepest), least))
        sketch.stiffness[body] = min(
            max(stiffness, 1 / move_mix.STIFFNESS_RANGE * energy / area), move_mix.STIFFNESS_RANGE * energy / area
        )
