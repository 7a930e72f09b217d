"""One axis of the LP, solved as a circulation by the network simplex.

An arc asks for `position[head] - position[tail] == length`. Each unit short costs `most`, and each unit
over costs `-least`: a rule is (0, infinity) and a material flow is (-w, w). The dual maximises the sum of
length × flow over circulations within those bounds.

Invariant: the flows are a circulation, arcs outside the spanning tree sit at a bound, and tree arcs
have exactly their length, which fixes the positions. So the sum is a lower bound that every pivot raises,
and it stays one when lengths change, which is what makes a warm start and an early cut-off possible.
Flows are whole numbers held in floats, so ties are exact and the leaving rule prevents cycling.
"""

from typing import NamedTuple

import numpy as np

from cmdesigner.solver.kernels.compiler import Array, inlined, step

AT_LEAST, IN_TREE, AT_MOST = 1, 0, -1
NOBODY = -1
_CANDIDATES = 256

ARC = np.dtype(
    [
        ("tail", np.uint32),
        ("head", np.uint32),
        ("length", np.float64),
        ("flow", np.float64),
        ("least", np.float64),
        ("most", np.float64),
        ("state", np.int8),
        # For the caller: why the arc exists, and the two bodies that it keeps apart.
        ("purpose", np.int8),
        ("before", np.int16),
        ("after", np.int16),
    ],
    align=True,
)
NODE = np.dtype(
    [
        ("parent", np.int32),
        ("arc", np.uint32),
        ("depth", np.int32),
        ("first_child", np.int32),
        ("next_sibling", np.int32),
        ("previous_sibling", np.int32),
        ("from_parent", np.float64),
    ],
    align=True,
)


class Network(NamedTuple):
    arcs: Array
    nodes: Array  # the last is the root, at position 0
    position: Array
    arc_count: Array  # one element, since a tuple cannot change
    candidates: Array


def new_network(node_count: int, arc_capacity: int) -> Network:
    return Network(
        np.zeros(arc_capacity, ARC),
        np.zeros(node_count, NODE),
        np.zeros(node_count),
        np.zeros(1, np.int64),
        np.zeros(_CANDIDATES, np.uint32),
    )


@step
def copy_network(source: Network, target: Network) -> None:
    target.arc_count[0] = source.arc_count[0]
    for index in range(source.arc_count[0]):
        target.arcs[index] = source.arcs[index]
    for node in range(len(source.nodes)):
        target.nodes[node] = source.nodes[node]
        target.position[node] = source.position[node]


@inlined
def add_arc(network: Network, tail: int, head: int, length: float, most: float, purpose: int) -> Array:
    """A new arc that carries nothing, so the invariant holds."""
    arc = network.arcs[network.arc_count[0]]
    network.arc_count[0] += 1
    arc.tail, arc.head, arc.length = tail, head, length
    arc.flow, arc.least, arc.most = 0.0, 0.0, most
    arc.state, arc.purpose = AT_LEAST, purpose
    return arc


@inlined
def remove_arc(network: Network, index: int) -> None:
    """Drop an arc that is at rest outside the tree. The last arc takes its index."""
    network.arc_count[0] -= 1
    last = network.arc_count[0]
    arc = network.arcs[last]
    if arc.state == IN_TREE:
        lower_end = arc.tail if network.nodes[arc.tail].parent == arc.head else arc.head
        network.nodes[lower_end].arc = index
    network.arcs[index] = arc


@inlined
def slack(network: Network, arc: Array) -> float:
    return network.position[arc.head] - network.position[arc.tail] - arc.length


@step
def plant_tree(network: Network, far: float, purpose: int) -> None:
    """Balance the flows as they stand, by arcs to the root so loose that the optimum leaves them empty."""
    nodes, excess = network.nodes, network.position
    root = len(nodes) - 1
    for node in range(root + 1):
        excess[node] = 0.0
        nodes[node].first_child = NOBODY
    for index in range(network.arc_count[0]):
        arc = network.arcs[index]
        excess[arc.head] += arc.flow
        excess[arc.tail] -= arc.flow
    nodes[root].parent, nodes[root].depth = NOBODY, 0
    for node in range(root):
        nodes[node].arc = network.arc_count[0]
        tail, head = (node, root) if excess[node] >= 0 else (root, node)
        arc = add_arc(network, tail, head, -far, np.inf, purpose)
        arc.flow, arc.state = abs(excess[node]), IN_TREE
        _attach(nodes, node, root)
    excess[root] = 0.0


@step
def lower_bound(network: Network) -> float:
    total = 0.0
    for index in range(network.arc_count[0]):
        total += network.arcs[index].length * network.arcs[index].flow
    return total


@step
def optimise(network: Network, cutoff: float, tolerance: float) -> float:
    """Pivot to the optimum and return it, or return early with a lower bound above `cutoff`."""
    root = len(network.nodes) - 1
    for node in range(root):
        _measure_from_parent(network, node)
    child = network.nodes[root].first_child
    while child != NOBODY:
        _place_subtree(network, child)
        child = network.nodes[child].next_sibling
    bound = lower_bound(network)
    cursor = 0
    while bound <= cutoff:
        count, cursor = _list_candidates(network, cursor, tolerance)
        if count == 0:
            return lower_bound(network)
        while bound <= cutoff:
            entering, gain, count = _best_candidate(network, count, tolerance)
            if count == 0:
                break
            bound += gain * _pivot(network, entering)
    return bound


@inlined
def _list_candidates(network: Network, cursor: int, tolerance: float) -> tuple[int, int]:
    """Go round the arcs from `cursor` for those that could raise the bound: how many, and where to go on."""
    total, count = network.arc_count[0], 0
    for start, end in ((cursor, total), (0, cursor)):
        for index in range(np.uint64(start), np.uint64(end)):
            arc = network.arcs[index]
            network.candidates[np.uint64(count)] = index
            count += arc.state * slack(network, arc) < -tolerance
            if count == _CANDIDATES:
                return count, np.int64(index)  # type: ignore[return-value]
    return count, cursor


@inlined
def _best_candidate(network: Network, count: int, tolerance: float) -> tuple[int, float, int]:
    """The listed arc that gains most for each unit pushed, that gain, and how many stay listed."""
    best, best_gain, kept = 0, 0.0, 0
    for slot in range(count):
        index = network.candidates[slot]
        arc = network.arcs[index]
        gain = -arc.state * slack(network, arc)
        network.candidates[np.uint64(kept)] = index
        kept += gain > tolerance
        best = index if gain > best_gain else best
        best_gain = max(gain, best_gain)
    return best, best_gain, kept


@inlined
def _pivot(network: Network, entering: int) -> float:
    """Push as much as fits around the cycle that the arc closes, and return the amount."""
    arcs, nodes = network.arcs, network.nodes
    arc = arcs[entering]
    source, sink = np.int64(arc.tail), np.int64(arc.head)
    if arc.state == AT_MOST:
        source, sink = sink, source
    amount, blocked, on_sink_side, join = _find_bottleneck(network, source, sink, arc.most - arc.least)
    if amount > 0:
        arc.flow += arc.state * amount
        _push_towards_root(network, source, join, -amount)
        _push_towards_root(network, sink, join, amount)
    if blocked == NOBODY:
        arc.state = -arc.state
        return amount
    leaving = arcs[nodes[blocked].arc]
    leaving.state = AT_LEAST if leaving.flow == leaving.least else AT_MOST
    arc.state = IN_TREE
    top, parent = (sink, source) if on_sink_side else (source, sink)
    _rehang(network, top, parent, entering, blocked)
    _place_subtree(network, top)
    return amount


@inlined
def _find_bottleneck(network: Network, source: Array, sink: Array, room: float) -> tuple[float, int, bool, int]:
    """The cycle's room, the node below its last blocking arc, that node's side, and the cycle's top."""
    arcs, nodes = network.arcs, network.nodes
    source_room, sink_room, source_block, sink_block = room, np.inf, NOBODY, NOBODY
    while source != sink:
        if nodes[np.uint64(source)].depth > nodes[np.uint64(sink)].depth:
            node = nodes[np.uint64(source)]
            arc = arcs[node.arc]
            here = arc.flow - arc.least if arc.tail == source else arc.most - arc.flow
            if here < source_room:
                source_room, source_block = here, source
            source = node.parent
        else:
            node = nodes[np.uint64(sink)]
            arc = arcs[node.arc]
            here = arc.most - arc.flow if arc.tail == sink else arc.flow - arc.least
            if here <= sink_room:
                sink_room, sink_block = here, sink
            sink = node.parent
    if sink_block != NOBODY and sink_room <= source_room:
        return sink_room, sink_block, True, source
    return source_room, source_block, False, source


@inlined
def _push_towards_root(network: Network, node: Array, join: int, amount: float) -> None:
    while node != join:
        arc = network.arcs[network.nodes[np.uint64(node)].arc]
        arc.flow += amount if arc.tail == node else -amount
        node = network.nodes[np.uint64(node)].parent


@inlined
def _rehang(network: Network, node: Array, parent: Array, arc: int, last: int) -> None:
    """Hang `node` from `parent`, turning round the path from it up to `last`."""
    nodes = network.nodes
    while True:
        old_parent, old_arc = nodes[node].parent, nodes[node].arc
        _detach(nodes, node)
        _attach(nodes, node, parent)
        nodes[node].arc = arc
        _measure_from_parent(network, node)
        if node == last:
            return
        node, parent, arc = old_parent, node, old_arc


@inlined
def _measure_from_parent(network: Network, node: Array) -> None:
    arc = network.arcs[network.nodes[node].arc]
    network.nodes[node].from_parent = arc.length if arc.head == node else -arc.length


@inlined
def _attach(nodes: Array, node: Array, parent: Array) -> None:
    sibling = nodes[parent].first_child
    nodes[node].parent, nodes[node].next_sibling, nodes[node].previous_sibling = parent, sibling, NOBODY
    nodes[parent].first_child = node
    if sibling != NOBODY:
        nodes[sibling].previous_sibling = node


@inlined
def _detach(nodes: Array, node: Array) -> None:
    previous, following = nodes[node].previous_sibling, nodes[node].next_sibling
    if previous == NOBODY:
        nodes[nodes[node].parent].first_child = following
    else:
        nodes[previous].next_sibling = following
    if following != NOBODY:
        nodes[following].previous_sibling = previous


@inlined
def _place_subtree(network: Network, top: Array) -> None:
    nodes, position = network.nodes, network.position
    index = np.uint32(top)
    while True:
        node = nodes[index]
        parent = np.uint32(node.parent)
        node.depth = nodes[parent].depth + 1
        position[index] = position[parent] + node.from_parent
        if node.first_child != NOBODY:
            index = np.uint32(node.first_child)
            continue
        while index != top and nodes[index].next_sibling == NOBODY:
            index = np.uint32(nodes[index].parent)
        if index == top:
            return
        index = np.uint32(nodes[index].next_sibling)
