"""Every rule that a layout breaks, and which of them may stay broken."""

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Gap
from cmdesigner.model.records.layout import Kind, Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.aisle_rules import aisle_violations
from cmdesigner.model.rules.fixture_rules import fixtures, in_clear_space, on_fixtures
from cmdesigner.model.rules.geometry import Box, cell_boxes, machine_boxes
from cmdesigner.model.rules.moves import beyond_limits, moved
from cmdesigner.model.rules.paving import all_aisles
from cmdesigner.model.rules.spacing_rules import broken_locks, misplaced, off_the_floor, oversized, too_close
from cmdesigner.model.rules.violation import Rule, Violation

# What the user has asked for, or trips need, is not excused by today's floor.
_NEVER_EXCUSED: frozenset[Rule] = frozenset(["not-placed", "pin", "lock", "no-way", "aisle"])


def violations(plant: Plant, layout: Layout | None) -> list[Violation]:
    """What makes the layout no solution. Machines that are placed are judged even if others are not."""
    return violations_and_warnings(plant, layout)[0]


def violations_and_warnings(plant: Plant, layout: Layout | None) -> tuple[list[Violation], list[Violation]]:
    """With `moving`, a rule that today's floor breaks is only a warning, so long as it gets no worse."""
    layout = layout or Layout(machines={})
    broken = broken_rules(plant, layout)
    if not plant.moving or not plant.baseline:
        return broken, []
    limits = list(beyond_limits(plant, layout))
    if not broken:
        return limits, []
    today, gone = broken_rules(plant, plant.baseline), set(moved(plant, layout))
    wrong_today = set(map(_identity, today + _hidden_by_cells(plant, plant.baseline, today)))
    before, after = cell_boxes(plant, plant.baseline), cell_boxes(plant, layout)

    def excused(violation: Violation) -> bool:
        if violation.rule in _NEVER_EXCUSED or _identity(violation) not in wrong_today:
            return False
        if violation.kind == "machine":
            return gone.isdisjoint(violation.names)
        return all(_within(after[cell], before[cell]) for cell in violation.names)

    warnings = list(filter(excused, broken))
    found = [violation for violation in broken + _hidden_by_cells(plant, layout, broken) if not excused(violation)]
    return list(dict.fromkeys(found)) + limits, warnings


def broken_rules(plant: Plant, layout: Layout) -> list[Violation]:
    """The rules of the floor, with no regard to today's."""
    machines, cells = machine_boxes(plant, layout), cell_boxes(plant, layout)
    found = [*misplaced(plant, layout), *off_the_floor(plant, "cell", cells)]
    if found:
        # No layout can mend these, so they come before what follows from them.
        found = [*oversized(plant), *found]
    fixed, gap = fixtures(plant, all_aisles(plant, layout)), plant.clearances.obstacle
    # Without a gap, a cell that keeps off an office keeps its machines off it too.
    near_machines = [each for each in fixed if each.solid and (gap != Gap() or not each.blocks_cells)]
    boxes: dict[Kind, dict[str, Box]] = {"machine": machines, "cell": cells}
    return [
        *found,
        *too_close(plant, "machine", machines),
        *on_fixtures(plant, "machine", machines, near_machines, gap),
        *too_close(plant, "cell", cells),
        *on_fixtures(plant, "cell", cells, [each for each in fixed if each.blocks_cells], Gap()),
        *in_clear_space(plant, layout, fixed),
        *broken_locks(plant, boxes),
        *aisle_violations(plant, layout),
    ]


def _hidden_by_cells(plant: Plant, layout: Layout, broken: list[Violation]) -> list[Violation]:
    """Rules of machines that go without saying while their cells keep theirs."""
    if not any(violation.kind == "cell" for violation in broken):
        return []
    machines = machine_boxes(plant, layout)
    crowded = {frozenset(each.names) for each in broken if each.kind == "cell" and each.rule == "gap"}
    fixed = [each for each in fixtures(plant, all_aisles(plant, layout)) if each.blocks_cells]
    return [
        *off_the_floor(plant, "machine", machines),
        *on_fixtures(plant, "machine", machines, fixed, Gap()),
        *too_close(plant, "machine", machines, crowded),
    ]


def _identity(violation: Violation) -> tuple[object, ...]:
    return violation.rule, violation.kind, violation.names, violation.against


def _within(inner: Box, outer: Box) -> bool:
    return (
        max(outer.left - inner.left, outer.bottom - inner.bottom, inner.right - outer.right, inner.top - outer.top)
        <= TOLERANCE
    )
