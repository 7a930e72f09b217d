"""The last LP of an arrangement, which settles what its cost leaves open."""

import itertools
import math

import numpy as np

from cmdesigner.model.records.layout import Layout
from cmdesigner.solver.kernels.arrays import CENTRE, TERM, Arrangement
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placers import placer_for

# In the LP's whole weights, of which the flows hold 2**36: too light to cost anything that shows.
_ADJACENCY, _ADJACENCY_OF_A_CELL, _ANCHOR = 1024, 2**18, 2
# A cell with more pairs than this, over 200 machines, is drawn together by an even sample of them.
_PAIRS = 20_000


def finished(encoding: Encoding, arrangement: Arrangement) -> Layout:
    """Of the cheapest placements, the one with the best adjacency; of those, the nearest to where it stands."""
    together = np.array([term for group in encoding.groups[:-1] for term in _adjacency_terms(group)], TERM)
    extra = [np.concatenate([together, anchors], dtype=TERM) for anchors in encoding.anchors(arrangement, _ANCHOR)]
    return encoding.layout(placer_for(encoding, faithful=True, extra=extra).place([arrangement])[0].arrangement)


def _adjacency_terms(group: slice) -> list[tuple]:
    count = group.stop - group.start
    weight = max(min(_ADJACENCY, _ADJACENCY_OF_A_CELL // count**2), 4 * _ANCHOR)
    stride = 1 + math.comb(count, 2) // _PAIRS
    pairs = itertools.islice(itertools.combinations(range(group.start, group.stop), 2), 0, None, stride)
    return [(a, b, CENTRE, CENTRE, 0, -weight, weight) for a, b in pairs]
