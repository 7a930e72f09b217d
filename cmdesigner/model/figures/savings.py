"""A layout set against today's: what it saves, and what would have to move."""

from dataclasses import dataclass

from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.layout import Layout, Placement
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import handling_cost, has_cost
from cmdesigner.model.rules.geometry import distance
from cmdesigner.model.text.formatting import format_cost, format_count, format_share


@dataclass(frozen=True)
class Saving:
    """A handling cost beside what the same trips cost today."""

    today: float
    cost: float

    @property
    def amount(self) -> float:
        """Negative if today's is the cheaper."""
        return self.today - self.cost

    @property
    def share(self) -> float | None:
        """Of today's cost; None if that is nought."""
        return self.amount / self.today if self.today else None

    def text(self, units: Units) -> str:
        """Such as "31% below today's (saves 3,400.00 EUR)"."""
        if round(self.amount, 2) == 0:
            return "Same cost as today's"
        side, verb = ("below", "saves") if self.amount > 0 else ("above", "adds")
        amount = format_cost(abs(self.amount), units)
        if self.share is None:
            return f"{amount} {side} today's"
        return f"{format_share(abs(self.share))} {side} today's ({verb} {amount})"


@dataclass(frozen=True)
class Move:
    """A machine that does not stand as it does today. `today` is None for one that is new to the floor."""

    machine: str
    today: Placement | None
    proposed: Placement

    @property
    def distance(self) -> float | None:
        """Rectilinear, from centre to centre."""
        return distance((self.today.x, self.today.y), (self.proposed.x, self.proposed.y)) if self.today else None

    @property
    def turn(self) -> int | None:
        """Degrees anticlockwise."""
        return (self.proposed.angle - self.today.angle) % 360 if self.today else None


def cost_of(plant: Plant, layout: Layout | None) -> float | None:
    """The handling cost, in the layout's own cells. None unless every machine is placed and every flow has a way."""
    shown = plant.showing(layout) if layout and layout.cells else plant
    return handling_cost(shown, layout) if layout and has_cost(shown, layout) else None


def saving(plant: Plant, cost: float | None = None) -> Saving | None:
    """`cost`, or that of the plant's layout, against today's. None unless both place every machine."""
    today = cost_of(plant, plant.baseline)
    if today is not None and cost is None:
        cost = cost_of(plant, plant.layout)
    return None if today is None or cost is None else Saving(today, cost)


def moves(plant: Plant) -> list[Move]:
    """The machines to move, turn or install to get from today's layout to the plant's, in table order."""
    if not plant.baseline or not plant.layout:
        return []
    today, proposed = plant.baseline.machines, plant.layout.machines
    candidates = (Move(name, today.get(name), proposed[name]) for name in plant.machine_by_name if name in proposed)
    return [move for move in candidates if move.distance is None or move.distance > TOLERANCE or move.turn]


def saving_text(plant: Plant, cost: float | None = None) -> str:
    """The saving as a line of text, or why there is none. Empty if no layout is marked as today's."""
    if found := saving(plant, cost):
        return found.text(plant.units)
    if plant.baseline and (missing := len(plant.machine_by_name.keys() - plant.baseline.machines.keys())):
        return f"No saving can be stated: today's layout leaves out {format_count(missing, 'machine')}"
    return ""


def moves_text(plant: Plant) -> str:
    """Such as "7 of 10 machines would have to move". Empty unless there are two layouts to compare."""
    if not plant.baseline or not plant.layout:
        return ""
    count = len(moves(plant))
    if not count:
        return "No machine would have to move"
    return f"{count:,} of {format_count(len(plant.machines), 'machine')} would have to move"
