"""Re-solving in a hall that stands: a machine that has not moved stays exactly where it is."""

from collections.abc import Callable, Collection, Sequence

import numpy as np

from cmdesigner.model.no_fit.impossible_moves import why_not_within_limits
from cmdesigner.model.records.layout import Layout, Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.moves import moved, new_machines
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.relocating import settings
from cmdesigner.solver.relocating.encoding import HallEncoding
from cmdesigner.solver.relocating.rigger import Rigger
from cmdesigner.solver.runs.outcome import Result


def resolved_among_stayers(
    plant: Plant, relations: Sequence[Relation], dragged: Collection[str], resolve: Callable[[Plant], Result]
) -> Layout:
    """Each machine that is `dragged`, or breaks a rule or a relation, takes the nearest free spot.

    If a relation leaves it none, as few others as can be give way.
    Then `resolve` places those that have moved, with the rest held still. Raises `GeometryError` if rules stay broken.
    """
    assert plant.layout and plant.baseline and plant.moving
    bound = plant.replace(locks=[*plant.locks, *relations], moving=plant.moving.replace(most=None, budget=None))
    layout = plant.layout.moved(plant.baseline.machines | plant.layout.machines)
    if violations(bound, layout):
        rigger = Rigger(HallEncoding(bound, layout.aisles))
        away = {*moved(plant, layout), *new_machines(plant)}
        spots = rigger.adopt(layout, [name for name in plant.machine_by_name if name in dragged and name in away]).spots
        found = layout.moved(rigger.encoding.layout(spots).machines)
        if relations and violations(bound, found):
            found = _with_fewest_giving_way(bound, layout)
        layout = found.model_copy(update={"graph_pairs": None})
    placed = _with_movers_placed(bound, layout, resolve)
    if not violations(bound, placed) and (
        violations(bound, layout) or objective(bound, placed) <= objective(bound, layout)
    ):
        layout = placed
    if violations(limited := bound.replace(moving=plant.moving), layout):
        raise GeometryError(why_not_within_limits(limited, layout, "This change breaks a rule."), layout)
    return layout


def _with_fewest_giving_way(plant: Plant, layout: Layout) -> Layout:
    """A short search from this layout, in which each move costs more than it could save."""
    encoding = HallEncoding(plant.replace(baseline=layout), layout.aisles)
    encoding.hall.machines["toll"] = settings.GIVING_WAY_TOLL * encoding.stride
    rigger, generator = Rigger(encoding), np.random.default_rng(0)
    start, limits = rigger.adopt(layout), rigger.limits(None, None)
    tries = (
        rigger.anneal(start, limits, settings.GIVING_WAY_CHANGES, max(settings.FRESH_HEATS), generator)
        for _ in range(settings.BROOD)
    )
    return layout.moved(encoding.layout(min(tries, key=lambda plan: plan.rank(limits)).spots).machines)


def _with_movers_placed(plant: Plant, layout: Layout, resolve: Callable[[Plant], Result]) -> Layout:
    """The LP knows no excuse for what is wrong today, so even its nearest miss may be a valid layout."""
    movers = {*moved(plant, layout), *new_machines(plant)}
    if not movers:
        return layout
    machines = [m if m.name in movers else m.replace(pinned=layout.machines.get(m.name)) for m in plant.machines]
    held = {"machines": machines, "aisles": all_aisles(plant, layout), "new_aisles": None, "moving": None}
    try:
        found = resolve(plant.replace(**held, layout=layout.replace(aisles=()))).plant.layout
    except GeometryError as error:
        found = error.nearest_miss
    return layout.moved({name: at for name, at in found.machines.items() if name in movers}) if found else layout
