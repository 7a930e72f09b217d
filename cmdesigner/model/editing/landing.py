"""Why re-solving left a dropped machine or cell somewhere else than where it was let go."""

from collections import defaultdict
from collections.abc import Sequence

from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry import Box, distance, machine_boxes
from cmdesigner.model.rules.violations import Violation, violations
from cmdesigner.model.text.formatting import format_count, format_length

# Of the shorter side of what was dropped. A smaller shift is mere tidying, and needs no reason.
_NOTICED_SHARE = 0.5


def name_for(plant: Plant, machines: Sequence[str]) -> str:
    """Such as "Saw", "Turning" for a whole cell, or "3 machines"."""
    whole_cells = (cell for cell, members in plant.cells.items() if set(members) == set(machines))
    return machines[0] if len(machines) == 1 else next(whole_cells, format_count(len(machines), "machine"))


def why_elsewhere(dropped: Plant, solved: Plant, names: Sequence[str]) -> str:
    """`dropped` has the machines in `names` where they were let go. Empty if they stand about there in `solved`."""
    wanted, got = (
        Box.enclosing(box for name, box in machine_boxes(plant, layout_of(plant)).items() if name in names)
        for plant in (dropped, solved)
    )
    away = distance(wanted.centre, got.centre)
    if away <= _NOTICED_SHARE * min(wanted.length, wanted.width):
        return ""
    cause = _rule_in_the_way(dropped, names) or _pull(dropped, names)
    how_far = format_length(round(away, 1) or away, dropped.units)
    return f"{name_for(dropped, names)} landed {how_far} from where you let go. {cause}"


def _rule_in_the_way(plant: Plant, names: Sequence[str]) -> str:
    """What cannot give way comes first: a lock, a pin, the building. A free neighbour could have stepped aside."""
    own = {"machine": set(names), "cell": {plant.machine_by_name[name].cell for name in names}}
    broken = [rule for rule in violations(plant, plant.layout) if not own[rule.kind].isdisjoint(rule.names)]
    if lock := next((rule for rule in broken if rule.rule == "lock"), None):
        return f"A lock held it. There: {lock.message}"
    for rule in broken:
        if pin := _pin_among(plant, rule, own[rule.kind]):
            return f"The pin of {pin} held it. There: {rule.message}"
    if wall := next((rule for rule in broken if rule.rule == "floor"), None):
        return f"The wall held it. There: {wall.message}"
    return f"It could not stay there: {min(broken, key=lambda rule: rule.rule == 'gap').message}" if broken else ""


def _pin_among(plant: Plant, rule: Violation, own: set[str]) -> str | None:
    others = [name for name in rule.names if name not in own]
    machines = [name for cell in others for name in plant.cells[cell]] if rule.kind == "cell" else others
    return next(
        (name for name in machines if name in plant.machine_by_name and plant.machine_by_name[name].pinned), None
    )


def _pull(plant: Plant, names: Sequence[str]) -> str:
    pulls: defaultdict[str, float] = defaultdict(float)
    for (a, b), weight in plant.weights.items():
        if (a in names) != (b in names):
            pulls[b if a in names else a] += weight
    advice = "In Free mode, things stay exactly where you put them."
    if not pulls:
        return f"Re-solving closed the layout up. {advice}"
    partner = max(pulls, key=pulls.__getitem__)
    held = ", which is pinned" if partner in plant.machine_by_name and plant.machine_by_name[partner].pinned else ""
    return f"Its trips drew it there, most of all those with {partner}{held}. {advice}"
