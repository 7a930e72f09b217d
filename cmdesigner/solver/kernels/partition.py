"""Annealing that divides the nodes of a graph among cells. Nodes are blocks of machines and, for efficacy, parts."""

from typing import NamedTuple

from cmdesigner.solver.kernels import move_mix
from cmdesigner.solver.kernels.chance import allowance, between, uniform
from cmdesigner.solver.kernels.compiler import Array, inlined, jit, step

# What the tallies of a division hold.
INSIDE, AREA, FAULTS = range(3)


class Graph(NamedTuple):
    """Each edge is listed from both ends. A weight below nought marks two blocks that must stay apart."""

    edge_start: Array
    other: Array
    weight: Array
    size: Array  # [node] -> its machines; nought for a part
    total: float
    # The first nodes are the kept cells, each alone among machines in the cell of its own number.
    kept: int
    min_size: int
    max_size: int
    has_parts: bool


class Division(NamedTuple):
    cell: Array  # [node]
    pull: Array  # [node, cell] -> the weight of its edges into that cell
    foes: Array  # [node, cell]
    machines: Array  # [cell]
    parts: Array
    tallies: Array
    # The first this many cells may not be empty.
    required: int


@jit
def divide(graph: Graph, now: Division, best: Array, moves: int, heats: Array, dice: Array, halt: Array) -> float:
    """Anneal from the cells in `best`, and leave the best there. Its score is negative if it breaks a limit."""
    nodes, cells = len(best), len(now.machines)
    for cell in range(cells):
        now.tallies[FAULTS] += _faults(graph, now, cell)
    for node in range(nodes):
        _join(graph, now, node, best[node], 1)
    score = record = _score(graph, now)
    heat, fall = heats[0], (heats[1] / heats[0]) ** (1 / moves)
    for move in range(moves):
        if halt[0]:
            break
        heat *= fall
        a = between(dice, graph.kept, nodes)
        b = between(dice, graph.kept, nodes)
        source, target = now.cell[a], between(dice, 0, cells)
        if graph.edge_start[a] < graph.edge_start[a + 1] and uniform(dice) < move_mix.TOWARDS_A_NEIGHBOUR:
            target = now.cell[graph.other[between(dice, graph.edge_start[a], graph.edge_start[a + 1])]]
        if target == source or (graph.size[a] > 0 and target < graph.kept):
            continue
        # Where it cannot simply go, it changes places with one of its own sort.
        swaps = now.machines[target] + graph.size[a] > graph.max_size or uniform(dice) < move_mix.SWAP_ANYWAY
        for _ in range(4 * cells if swaps else 0):
            if now.cell[b] == target and (graph.size[b] > 0) == (graph.size[a] > 0):
                break
            b = between(dice, graph.kept, nodes)
        swaps = swaps and now.cell[b] == target and (graph.size[b] > 0) == (graph.size[a] > 0)
        _shift(graph, now, a, target)
        if swaps:
            _shift(graph, now, b, source)
        found = _score(graph, now)
        if found < score - allowance(dice, heat):
            _shift(graph, now, a, source)
            if swaps:
                _shift(graph, now, b, target)
            continue
        score = found
        if score > record + 1e-12 and (nodes < 500 or move > moves * 0.99):
            record = score
            for node in range(nodes):
                best[node] = now.cell[node]
    return record


@inlined
def _score(graph: Graph, now: Division) -> float:
    inside = now.tallies[INSIDE]
    return inside / (graph.total + (now.tallies[AREA] - inside if graph.has_parts else 0)) - 2 * now.tallies[FAULTS]


@inlined
def _faults(graph: Graph, now: Division, cell: int) -> int:
    count, faults = now.machines[cell], int(graph.has_parts and now.parts[cell] == 0)
    if cell >= graph.kept and (count > 0 or cell < now.required):
        short = max(graph.min_size - count, 0)
        faults += max(count - graph.max_size, 0) + (short if cell < now.required else min(short, count))
    return faults


@step
def _shift(graph: Graph, now: Division, node: Array, cell: Array) -> None:
    _join(graph, now, node, now.cell[node], -1)
    _join(graph, now, node, cell, 1)


@inlined
def _join(graph: Graph, now: Division, node: int, cell: int, sign: int) -> None:
    """Put a node in a cell or, with a sign of -1, take it out."""
    now.cell[node] = cell
    now.tallies[INSIDE] += sign * now.pull[node, cell]
    now.tallies[FAULTS] += sign * now.foes[node, cell] - _faults(graph, now, cell)
    now.tallies[AREA] -= now.machines[cell] * now.parts[cell]
    now.machines[cell] += sign * graph.size[node]
    now.parts[cell] += sign * (graph.size[node] == 0)
    now.tallies[AREA] += now.machines[cell] * now.parts[cell]
    now.tallies[FAULTS] += _faults(graph, now, cell)
    for edge in range(graph.edge_start[node], graph.edge_start[node + 1]):
        if graph.weight[edge] < 0:
            now.foes[graph.other[edge], cell] += sign
        else:
            now.pull[graph.other[edge], cell] += sign * graph.weight[edge]
