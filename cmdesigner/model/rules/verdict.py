"""The verdict on a plant's layout."""

from dataclasses import dataclass

from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.cost import closeness_cost, handling_cost, has_cost
from cmdesigner.model.rules.geometry import Box, cell_boxes
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.rules.violations import violations_and_warnings
from cmdesigner.model.text.formatting import format_count


@dataclass(frozen=True)
class Report:
    """`cost` is the handling cost. It and `closeness` are None while a machine is not placed or a flow has no way."""

    cost: float | None
    closeness: float | None
    violations: tuple[Violation, ...]
    cells: dict[str, Box]
    # Rules that today's floor breaks too, and that may stay broken.
    warnings: tuple[Violation, ...] = ()

    @property
    def warning(self) -> str:
        """What an export says of a layout that breaks rules. Empty for a valid one."""
        return f"Not a valid layout: it breaks {format_count(len(self.violations), 'rule')}." if self.violations else ""


def check(plant: Plant) -> Report:
    """Cost the plant's layout and list the rules that it breaks."""
    layout = layout_of(plant)
    complete = has_cost(plant, layout)
    broken, warnings = violations_and_warnings(plant, layout)
    return Report(
        cost=handling_cost(plant, layout) if complete else None,
        closeness=closeness_cost(plant, layout) if complete else None,
        violations=tuple(broken),
        warnings=tuple(warnings),
        cells=cell_boxes(plant, layout),
    )
