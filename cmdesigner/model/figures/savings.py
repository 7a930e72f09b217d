"""A layout set against today's: what it saves, what would have to move, and when that has paid."""

from dataclasses import dataclass

from cmdesigner.model.records.items import Handling, Units
from cmdesigner.model.records.layout import Layout, Placement
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import handling_cost, has_cost
from cmdesigner.model.rules.geometry import distance
from cmdesigner.model.rules.moves import is_move, move_cost, moved, moving_cost
from cmdesigner.model.text.formatting import format_cost, format_count, format_money, format_periods, format_share

RATES_WANTED = "The rates are left at 1. For a true payback, give the rates or a vehicle."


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
    cost: float = 0.0

    @property
    def distance(self) -> float | None:
        """Rectilinear, from centre to centre."""
        return distance((self.today.x, self.today.y), (self.proposed.x, self.proposed.y)) if self.today else None

    @property
    def turn(self) -> int | None:
        """Degrees anticlockwise."""
        return (self.proposed.angle - self.today.angle) % 360 if self.today else None


@dataclass(frozen=True)
class Payback:
    """What the moves to a layout cost, and what they bring. New machines are no moves."""

    saving: Saving | None
    moves: int
    cost: float

    @property
    def periods(self) -> float | None:
        """After how many periods the saving has paid for the moves. None if it never does, or is not known."""
        return self.cost / self.saving.amount if self.saving and round(self.saving.amount, 2) > 0 else None

    def text(self, units: Units) -> str:
        """Such as "7.5 months" or "never". Empty where there is nothing to pay back, or no saving is known."""
        if not self.cost or not self.saving:
            return ""
        return "never" if self.periods is None else format_periods(self.periods, units)


def lacks_rates(plant: Plant) -> bool:
    """Moves have a price, while the rates are left at 1, at which a saving is only trips × distance."""
    priced = (plant.moving and plant.moving.cost) or any(machine.move_cost for machine in plant.machines)
    return bool(priced) and plant.handling == Handling()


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
    return [
        Move(name, today.get(name), proposed[name], move_cost(plant, machine) if name in today else 0.0)
        for name, machine in plant.machine_by_name.items()
        if name in proposed and (name not in today or is_move(today[name], proposed[name]))
    ]


def payback(plant: Plant, cost: float | None = None) -> Payback | None:
    """Of the plant's layout, whose handling `cost` may be given. None unless there are two layouts to compare."""
    if not plant.baseline or not plant.layout:
        return None
    return Payback(saving(plant, cost), len(moved(plant, plant.layout)), moving_cost(plant, plant.layout))


def payback_figures(plant: Plant) -> list[tuple[str, str]]:
    """What a manager asks first, as labels and texts. What is not known is left out."""
    if not (found := payback(plant)):
        return []
    figures, units = [], plant.units
    if found.saving:
        label = "Saving" if round(found.saving.amount, 2) >= 0 else "Extra cost"
        figures.append((label, format_cost(abs(found.saving.amount), units)))
    if found.cost:
        figures.append((f"Cost of {format_count(found.moves, 'move')}", format_money(found.cost, units)))
    if time := found.text(units):
        figures.append(("Payback", time))
    return figures


def saving_text(plant: Plant, cost: float | None = None) -> str:
    """The saving as a line of text, or why there is none. Empty if no layout is marked as today's."""
    if found := saving(plant, cost):
        return found.text(plant.units)
    if plant.baseline and (missing := len(plant.machine_by_name.keys() - plant.baseline.machines.keys())):
        return f"No saving can be stated: today's layout leaves out {format_count(missing, 'machine')}"
    return ""


def moves_text(plant: Plant, cost: float | None = None) -> str:
    """Such as "7 of 10 machines would have to move, for 9,000.00 EUR: pays back in 2.5 years".

    Empty unless there are two layouts to compare.
    """
    if not (found := payback(plant, cost)):
        return ""
    new = len(moves(plant)) - found.moves
    text = f"{found.moves:,} of {format_count(len(plant.machines) - new, 'machine')} would have to move"
    text = text if found.moves else "No machine would have to move"
    if found.cost:
        text += f", for {format_money(found.cost, plant.units)}"
    if time := found.text(plant.units):
        text += (
            f": pays back in {time}{' at a rate of 1' * lacks_rates(plant)}" if found.periods else ": never pays back"
        )
    return text + (f"; {new:,} {'is' if new == 1 else 'are'} new" if new else "")


def nothing_pays_text(plant: Plant) -> str:
    """What to say of a search that has left today's floor alone. Empty if the plant's layout differs from it."""
    limits, today, layout = plant.moving, plant.baseline, plant.layout
    if not (limits and today and layout) or moves(plant) or layout.aisles != today.aisles:
        return ""
    if limits.most == 0:
        return "No machine may move. Today's floor stays as it is."
    gain = f"pays back within {format_periods(limits.horizon, plant.units)}" if limits.horizon else "saves anything"
    within = "" if limits.most is None and limits.budget is None else " within the limits"
    return f"Nothing pays: no move{within} was found that {gain}. Today's floor stays as it is."
