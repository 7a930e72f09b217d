"""What is selected."""

from dataclasses import astuple, dataclass

from cmdesigner.model.editing.aisles import aisles_of
from cmdesigner.model.records.layout import Kind
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box


@dataclass(frozen=True)
class Selection:
    """Names of what is selected, shared by the tables, the floor and the graphs."""

    machines: tuple[str, ...] = ()
    cells: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    docks: tuple[str, ...] = ()
    # Obstacles and aisles may share a name, so they go by their number.
    obstacles: tuple[int, ...] = ()
    aisles: tuple[int, ...] = ()
    # From one machine or dock to another.
    flows: tuple[tuple[str, str], ...] = ()
    # Places that are only pointed at, such as a busy stretch of an aisle.
    areas: tuple[Box, ...] = ()

    @classmethod
    def of(cls, kind: Kind, *names: str) -> "Selection":
        return cls(cells=names) if kind == "cell" else cls(machines=names)

    def __bool__(self) -> bool:
        return any(astuple(self))

    @property
    def pair(self) -> tuple[Kind, str, str] | None:
        """The two machines or the two cells, if that is what it holds."""
        if len(self.machines) == 2 and not self.cells:
            return "machine", self.machines[0], self.machines[1]
        return ("cell", self.cells[0], self.cells[1]) if len(self.cells) == 2 and not self.machines else None

    def holds(self, other: "Selection") -> bool:
        return all(set(theirs) <= set(own) for own, theirs in zip(astuple(self), astuple(other), strict=True))

    def toggled(self, other: "Selection") -> "Selection":
        both = zip(astuple(self), astuple(other), strict=True)
        return Selection(*(tuple(x for x in own + theirs if (x in own) != (x in theirs)) for own, theirs in both))

    def cells_in(self, plant: Plant) -> list[str]:
        """The selected cells, and those of the selected machines."""
        return list(dict.fromkeys([*self.cells, *(plant.machine_by_name[name].cell for name in self.machines)]))

    def within_one_cell(self, plant: Plant) -> str | None:
        """The cell of the selected machines, if they share one and no cell is selected."""
        cells = self.cells_in(plant)
        return cells[0] if len(cells) == 1 and not self.cells else None

    def within(self, plant: Plant) -> "Selection":
        """What remains of it in `plant`."""
        parts = {part.name for part in plant.parts} if self.parts else set()
        return Selection(
            tuple(name for name in self.machines if name in plant.machine_by_name),
            tuple(name for name in self.cells if name in plant.cells),
            tuple(name for name in self.parts if name in parts),
            tuple(name for name in self.docks if name in plant.dock_by_name),
            tuple(row for row in self.obstacles if row < len(plant.obstacles)),
            tuple(number for number in self.aisles if number < len(aisles_of(plant))),
            tuple(step for step in self.flows if step in plant.trips),
        )
