"""The verdict on a plant's layout."""

from dataclasses import dataclass

from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.cost import closeness_cost, handling_cost, is_complete
from cmdesigner.model.rules.geometry import Box, cell_boxes
from cmdesigner.model.rules.violations import Violation, violations
from cmdesigner.model.text.formatting import format_count


@dataclass(frozen=True)
class Report:
    """`cost` is the handling cost. It and `closeness` are None while a machine is not placed."""

    cost: float | None
    closeness: float | None
    violations: tuple[Violation, ...]
    cells: dict[str, Box]

    @property
    def warning(self) -> str:
        """What an export says of a layout that breaks rules. Empty for a valid one."""
        return f"Not a valid layout: it breaks {format_count(len(self.violations), 'rule')}." if self.violations else ""


def check(plant: Plant) -> Report:
    """Cost the plant's layout and list the rules that it breaks."""
    layout = layout_of(plant)
    complete = is_complete(plant, layout)
    return Report(
        cost=handling_cost(plant, layout) if complete else None,
        closeness=closeness_cost(plant, layout) if complete else None,
        violations=tuple(violations(plant, layout)),
        cells=cell_boxes(plant, layout),
    )
