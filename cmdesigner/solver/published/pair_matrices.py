"""Graph pairs as published, many at a time: [individual, left-of or below, from node, to node]."""

import numpy as np


def construct(count: int, nodes: int, generator: np.random.Generator) -> np.ndarray:
    """Join each two nodes in a random graph and direction, avoid cycles, and add the edges that are implied."""
    graphs, itself = np.zeros((count, 2, nodes, nodes), bool), np.eye(nodes, dtype=bool)
    for low, high in generator.permutation(np.transpose(np.triu_indices(nodes, 1))):
        rows = np.flatnonzero(~(graphs[:, :, low, high] | graphs[:, :, high, low]).any(axis=1))
        graph, forwards = generator.integers(2, size=(2, len(rows)))
        # Every path has its edge by now, so two nodes that are not joined can close no cycle.
        tail, head = np.where(forwards, low, high), np.where(forwards, high, low)
        before, after = graphs[rows, graph, :, tail] | itself[tail], graphs[rows, graph, head] | itself[head]
        graphs[rows, graph] |= before[:, :, None] & after[:, None, :]
    return graphs


def repair(graphs: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """The two orderings of a sound pair near each one given: [individual, ordering, rank] -> node.

    Nodes rank by how many they are left of or above, then left of or below, which keeps a sound pair as it is.
    """
    left_of, below = graphs[:, 0], graphs[:, 1]
    precedes = np.stack([left_of | below.swapaxes(1, 2), left_of | below], axis=1)
    lead = precedes.sum(axis=3) - precedes.sum(axis=2)
    return np.argsort(generator.random(lead.shape) - lead, axis=2)
