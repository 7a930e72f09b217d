"""Graph pairs: read off coordinates, and unfolded into their two graphs."""

from collections.abc import Sequence

import numpy as np

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.layout import GraphPair, GraphPairs, Kind, Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, cell_boxes, machine_boxes

Edges = list[tuple[str, str]]


def of_layout(plant: Plant, layout: Layout) -> GraphPairs:
    """The pairs over what is placed: each as stored if the coordinates bear it out, else read off them."""
    stored = layout.graph_pairs
    machines = _with_halos(machine_boxes(plant, layout), halos(plant, "machine"))
    cells = _with_halos(cell_boxes(plant, layout), halos(plant, "cell"))
    return GraphPairs(
        floor=_pair_over(cells, stored.floor if stored else None),
        cells={
            cell: _pair_over(
                {name: machines[name] for name in plant.cells[cell] if name in machines},
                stored.cells.get(cell) if stored else None,
            )
            for cell in cells
        },
    )


def halos(plant: Plant, kind: Kind) -> dict[str, tuple[float, float]]:
    """Half of the gap that a graph pair keeps around each machine or cell.

    It is half the general gap, or less for one that has a smaller gap with a named neighbour. In any
    valid layout the boxes grown by their halos are disjoint, so some graph pair describes it.
    """
    general = plant.clearances.cell if kind == "cell" else plant.clearances.machine
    found = dict.fromkeys(plant.cells if kind == "cell" else plant.machine_by_name, (general.x / 2, general.y / 2))
    for pair, gap in plant.pair_gaps[kind].items():
        if kind == "cell" or plant.share_cell(*pair):
            for name in pair:
                found[name] = min(found[name][0], gap.x / 2), min(found[name][1], gap.y / 2)
    return found


def edges(pair: GraphPair, *, implied: bool = False) -> tuple[Edges, Edges]:
    """The left-of edges and the below edges; without `implied`, only those that no path implies."""
    names = pair.second
    graphs = matrices(pair, names)
    if not implied:
        graphs = graphs & (graphs.astype(np.float32) @ graphs.astype(np.float32) == 0)
    left_of, below = ([(names[a], names[b]) for a, b in np.argwhere(graph).tolist()] for graph in graphs)
    return left_of, below


def matrices(pair: GraphPair, names: Sequence[str]) -> np.ndarray:
    """The adjacency matrices of left-of and below, with rows and columns in the order of `names`."""
    first, second = ({name: rank for rank, name in enumerate(order)} for order in (pair.first, pair.second))
    return matrices_of_ranks(np.array([[ranks[name] for name in names] for ranks in (first, second)]))


def matrices_of_ranks(ranks: np.ndarray) -> np.ndarray:
    """The same, from [ordering, node] -> rank, or from a stack of those."""
    first, second = (ranks[..., :, None] < ranks[..., None, :]).swapaxes(0, -3)
    return np.stack([first & second, ~first & second], axis=-3)


def orderings(boxes: np.ndarray, ranks: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The two orderings of some boxes (rows of left, bottom, right, top), as row numbers.

    Disjoint boxes keep every relation that results. Two that overlap get the one that is nearest to holding.
    Where two relations hold, `ranks` ([ordering, box]) choose, or else the direction between the centres.
    """
    spaces = _spaces(boxes)
    widest = np.maximum(spaces, spaces.transpose(0, 2, 1)).max(axis=0)
    left_of, below = spaces >= np.minimum(widest, 0) - TOLERANCE
    x, y = (boxes[:, :2] + boxes[:, 2:]).T
    first, second = (x - y, x + y) if ranks is None else ranks
    return _ordering(left_of | below.T, first), _ordering(left_of | below, second)


def _spaces(boxes: np.ndarray) -> np.ndarray:
    """[axis, a, b]: the space from the far edge of a to the near edge of b."""
    return boxes.T[:2, None, :] - boxes.T[2:, :, None]


def _ordering(may_precede: np.ndarray, preference: np.ndarray) -> np.ndarray:
    """A topological order of the precedences that hold one way only. A cycle gives way at its weakest node."""
    by_preference = np.argsort(preference, kind="stable")
    must_precede = (may_precede & ~may_precede.T)[by_preference][:, by_preference]
    waiting_for = must_precede.sum(axis=0)
    order = np.empty_like(by_preference)
    for rank in range(len(order)):
        order[rank] = node = waiting_for.argmin()
        waiting_for -= must_precede[node]
        waiting_for[node] = 2 * len(order)
    return by_preference[order]


def _with_halos(boxes: dict[str, Box], halo: dict[str, tuple[float, float]]) -> dict[str, Box]:
    grown = {}
    for name, box in boxes.items():
        x, y = halo[name]
        grown[name] = Box(box.left - x, box.bottom - y, box.right + x, box.top + y)
    return grown


def _pair_over(boxes: dict[str, Box], stored: GraphPair | None) -> GraphPair:
    names = list(boxes)
    if not names:
        return GraphPair(first=(), second=())
    corners = np.array(list(boxes.values()))
    over_these = stored and sorted(stored.first) == sorted(stored.second) == sorted(names)
    if stored and over_these and (_spaces(corners)[matrices(stored, names)] >= -TOLERANCE).all():
        return stored
    first, second = (tuple(names[row] for row in order) for order in orderings(corners))
    return GraphPair(first=first, second=second)
