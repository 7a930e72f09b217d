"""Re-solves the LP around a change, and keeps every relative position that the change allows."""

import itertools
from collections.abc import Collection, Iterable, Iterator

import networkx as nx
import numpy as np

from cmdesigner.model.editing.relations import completed_layout
from cmdesigner.model.no_fit.impossible_locks import lock_cycle
from cmdesigner.model.no_fit.impossible_moves import refuse_moves_without_today
from cmdesigner.model.no_fit.reasons import contradictions, shortfall
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import GraphPairs, Layout, Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import closeness_cost, handling_cost
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.graph_pairs import matrices_of_ranks
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Individual
from cmdesigner.solver.lp.placers import placer_for
from cmdesigner.solver.lp.tie_breaking import finished
from cmdesigner.solver.lp.trimming import extended, trimmed
from cmdesigner.solver.runs.outcome import Result
from cmdesigner.solver.startup import compiling
from cmdesigner.solver.tweaks.among_stayers import resolved_among_stayers
from cmdesigner.solver.tweaks.giving_way import made_room, refitted

# Where two bodies may meet in each ordering, and how many of the gentlest edits the LP tries.
_MEETING_POINTS, _EDITS_TRIED = 7, 24
# Further draws of the sides of blocks and pair gaps, where the old ones no longer serve.
_SIDE_DRAWS = 6


def resolve(
    plant: Plant, relations: Iterable[Relation] = (), pairs: GraphPairs | None = None, moved: Collection[str] = ()
) -> Result:
    """The cheapest placement of the plant's arrangement, once each of `relations` is made to hold.

    `pairs` replace those of the layout, which must then be complete.
    If it would overflow, neighbours make room for the relations, and for the machines that were `moved` by hand.
    Raises `InputError` if they form a cycle, and `GeometryError`, with the nearest miss, if it does not fit.
    """
    if not plant.machines:
        return Result(plant.with_layout(Layout(machines={})), 0.0, 0.0)
    relations = tuple(relations)
    bound = plant.replace(locks=plant.locks + relations) if relations else plant
    if relations and (cycle := lock_cycle(bound)):
        raise InputError(cycle)
    if not plant.layout or not plant.layout.machines:
        raise GeometryError("There is no layout to re-solve yet. Optimise first.")
    refuse_moves_without_today(plant)
    compiling.prepare(parts=compiling.parts_for(plant))
    if plant.moving:
        layout = resolved_among_stayers(plant, relations, moved, resolve)
        return Result(plant.with_layout(layout), handling_cost(plant, layout), closeness_cost(plant, layout))
    start = completed_layout(plant)
    if not plant.new_aisles:
        start = start.replace(aisles=())
    if plant.has_aisles and not all_aisles(plant, start):
        raise GeometryError("No aisle is laid yet, so trips have no way. Optimise, or draw an aisle.", start)
    encoding = Encoding(bound, start.aisles)
    broken = {frozenset(v.names) for v in violations(bound, start) if v.rule == "lock"} if bound.locks else set()
    editor = _Editor(encoding)
    given = encoding.arrangement(start, pairs)
    individual = editor.placed(given)
    if start.aisles and (moved or relations):
        # What has moved may need more of an aisle than the last layout did.
        longer = given._replace(laid=encoding.arrangement(extended(bound, start), pairs).laid)
        individual = min(individual, editor.placed(longer), key=lambda each: each.rank)
    for lock in bound.locks:
        if lock in bound.locks[len(plant.locks) :] or frozenset((lock.a, lock.b)) in broken:
            individual = editor.with_relation(individual, lock)
    if individual.shortfall and (relations or moved):
        body = encoding.body["machine"]
        named = {*moved, *(name for each in relations if each.kind == "machine" for name in (each.a, each.b))}
        where = individual.arrangement._replace(centre=given.centre)
        roomy = made_room(encoding, where, [body[name] for name in named], [body[name] for name in moved])
        individual = min(individual, editor.placed(roomy.arrangement), key=lambda each: each.shortfall)
        if individual.shortfall and moved and (reshaped := refitted(encoding, given, [body[name] for name in moved])):
            individual = min(individual, editor.placed(reshaped), key=lambda each: each.shortfall)
    layout = finished(encoding, individual.arrangement)
    if violations(bound, layout):
        reasons = contradictions(bound) or shortfall(bound.with_layout(layout))
        raise GeometryError("This arrangement does not fit. " + " ".join(reasons), layout)
    layout = trimmed(bound, layout)
    return Result(plant.with_layout(layout), handling_cost(plant, layout), closeness_cost(plant, layout))


class _Editor:
    """Edits orderings. The LP enforces every lock anyway, so this only clears the way for it."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._placer = encoding, placer_for(encoding, faithful=True)
        self._generator = np.random.default_rng(0)
        # For each ordering, the precedences that the locks ask of it, less any that would close a cycle.
        self._wanted = [nx.DiGraph(), nx.DiGraph()]
        for lock in reversed(encoding.plant.locks):
            for wanted, (a, b) in zip(self._wanted, self._precedences(lock), strict=True):
                wanted.add_nodes_from((a, b))
                if not nx.has_path(wanted, b, a):
                    wanted.add_edge(a, b)

    def placed(self, arrangement: Arrangement) -> Individual:
        """The genes scored, with the coordinates that they came with unless other sides had to be drawn."""
        kept = self._placer.place([arrangement])[0]._replace(arrangement=arrangement)
        if kept.shortfall and self._encoding.problem.has_sides:
            drawn = self._placer.place([arrangement] * _SIDE_DRAWS, self._generator)
            return min([kept, *(each for each in drawn if not each.shortfall)], key=lambda each: each.rank)
        return kept

    def with_relation(self, individual: Individual, relation: Relation) -> Individual:
        """Of the edits that make it hold, the one that fits and changes the fewest other relations."""
        arrangement, precedences = individual.arrangement, self._precedences(relation)
        group = self._encoding.groups[self._encoding.problem.bodies["group"][precedences[0][0]]]
        old = arrangement.order[:, group]
        options = [self._edits(old[i].tolist(), *precedences[i], self._wanted[i]) for i in range(2)]
        before = matrices_of_ranks(np.argsort(old))
        edits = []
        for orders in itertools.product(*options):
            changed = (matrices_of_ranks(np.argsort(orders)) & ~before).sum()
            edits.append((int(changed), orders))
        scored: list[tuple[int, Individual]] = []
        for changed, orders in sorted(edits)[:_EDITS_TRIED]:
            if any(not each.shortfall and fewer < changed for fewer, each in scored):
                break
            edited = arrangement.copy()
            edited.order[:, group] = orders
            scored.append((changed, self.placed(edited)))
        return min((each for _, each in scored), key=lambda each: each.rank)

    def _precedences(self, relation: Relation) -> list[tuple[int, int]]:
        """Which comes first in each ordering. Machines of two cells stand as their cells do."""
        plant, kind, names = self._encoding.plant, relation.kind, (relation.a, relation.b)
        if kind == "machine" and not plant.share_cell(*names):
            kind, names = "cell", (plant.machine_by_name[names[0]].cell, plant.machine_by_name[names[1]].cell)
        a, b = (self._encoding.body[kind][name] for name in names)
        return [(a, b) if relation.side in sides else (b, a) for sides in (("left-of", "above"), ("left-of", "below"))]

    @staticmethod
    def _edits(order: list[int], a: int, b: int, wanted: nx.DiGraph) -> Iterator[list[int]]:
        """Orderings with `a` before `b`: the two meet somewhere between their places, or swap them."""
        rank = {body: float(place) for place, body in enumerate(order)}
        if rank[a] < rank[b]:
            yield order
            return
        graph = nx.DiGraph(wanted.subgraph(order))
        graph.add_nodes_from(order)
        meetings = np.unique(np.linspace(rank[b], rank[a] - 1, _MEETING_POINTS).round()) + 0.5
        for moved in [*({a: at, b: at + 0.1} for at in meetings), {a: rank[b], b: rank[a]}]:
            yield list(nx.lexicographical_topological_sort(graph, key=(rank | moved).get))
