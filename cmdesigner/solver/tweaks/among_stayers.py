"""Re-solving in a hall that stands: a machine that has not moved stays exactly where it is."""

from collections.abc import Callable, Collection, Sequence

from cmdesigner.model.no_fit.impossible_moves import why_not_within_limits
from cmdesigner.model.records.layout import Layout, Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.moves import moved, new_machines
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.moves.encoding import HallEncoding
from cmdesigner.solver.moves.rigger import Rigger
from cmdesigner.solver.runs.outcome import Result


def resolved_among_stayers(
    plant: Plant, relations: Sequence[Relation], dragged: Collection[str], resolve: Callable[[Plant], Result]
) -> Layout:
    """Each machine that is `dragged`, or breaks a rule or a relation, takes the nearest free spot.

    Then `resolve` places those that have moved, with the rest held still. Raises `GeometryError` if rules stay broken.
    """
    assert plant.layout and plant.baseline and plant.moving
    bound = plant.replace(locks=[*plant.locks, *relations], moving=plant.moving.replace(most=None, budget=None))
    layout = plant.layout.moved(plant.baseline.machines | plant.layout.machines)
    if violations(bound, layout):
        rigger = Rigger(HallEncoding(bound, layout.aisles))
        away = {*moved(plant, layout), *new_machines(plant)}
        spots = rigger.adopt(layout, [name for name in plant.machine_by_name if name in dragged and name in away]).spots
        layout = layout.moved(rigger.encoding.layout(spots).machines).model_copy(update={"graph_pairs": None})
    placed = _with_movers_placed(bound, layout, resolve)
    if not violations(bound, placed) and (
        violations(bound, layout) or objective(bound, placed) <= objective(bound, layout)
    ):
        layout = placed
    if violations(limited := bound.replace(moving=plant.moving), layout):
        raise GeometryError(why_not_within_limits(limited, layout, "This change breaks a rule."), layout)
    return layout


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
