"""Layouts to choose between, as tables: the curve of saving against moves, and the places for a new machine."""

from collections.abc import Sequence
from typing import NamedTuple

from cmdesigner.model.figures.result_tables import Column, Entry, Table
from cmdesigner.model.figures.savings import Payback, Saving, cost_of
from cmdesigner.model.records.base import TOLERANCE
from cmdesigner.model.records.items import Moving
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.cost import handling_cost
from cmdesigner.model.rules.moves import moved, moving_cost

_MONEY = Column("Cost of moves", "money"), Column("Payback")


class CurvePoint(NamedTuple):
    """The best layout found with at most so many moves."""

    most: int
    layout: Layout


def paybacks(plant: Plant, layouts: Sequence[Layout]) -> list[Payback]:
    """Against today's floor or, where that lacks a machine, against the first layout."""
    costs, today = [handling_cost(plant, layout) for layout in layouts], cost_of(plant, plant.baseline)
    return [
        Payback(Saving(costs[0] if today is None else today, cost), len(moved(plant, at)), moving_cost(plant, at))
        for at, cost in zip(layouts, costs, strict=True)
    ]


def payback_text(plant: Plant, found: Payback, first: Payback) -> str:
    """Empty where savings are against a `first` layout that takes moves itself."""
    return "" if first.moves and cost_of(plant, plant.baseline) is None else found.text(plant.units)


def no_saving_text(points: Sequence[Payback]) -> str:
    return "" if any(each.moves for each in points) else "Nothing pays: no move was found that saves anything."


def yardstick_text(plant: Plant) -> str:
    """What `paybacks` measures against, unless that is today's floor."""
    known = cost_of(plant, plant.baseline) is not None
    return "" if known else "Today's floor has no cost to compare with, so savings are against the first row."


def curve_table(plant: Plant, points: Sequence[CurvePoint]) -> Table:
    rows: list[Sequence[Entry]] = []
    all_found = paybacks(plant, [point.layout for point in points])
    for point, found in zip(points, all_found, strict=True):
        assert found.saving
        saved, remark = found.saving, ", ".join(limits_passed(plant, found))
        money = found.cost, payback_text(plant, found, all_found[0])
        rows.append((point.most, found.moves, saved.cost, saved.amount, saved.share, *money, remark))
    counts = Column("At most", "number"), Column("Moves", "number")
    savings = Column("Handling cost", "cost"), Column("Saving", "cost"), Column("Share", "share")
    return Table([*counts, *savings, *_MONEY, Column("Beyond")], rows)


def places_table(plant: Plant, machine: str, layouts: Sequence[Layout]) -> Table:
    """Those without moves are ranked among themselves, and so are those with."""
    rows: list[Sequence[Entry]] = []
    ranks, all_found = {False: 0, True: 0}, paybacks(plant, layouts)
    for layout, found in zip(layouts, all_found, strict=True):
        assert found.saving
        at, others = layout.machines[machine], ", ".join(moved(plant, layout))
        ranks[bool(others)] += 1
        place = f"{ranks[bool(others)]} {'with' if others else 'without'} moves"
        figures = found.saving.cost, found.saving.amount, found.cost, payback_text(plant, found, all_found[0])
        rows.append((place, at.x, at.y, at.angle, found.moves, *figures, others))
    where = Column("x", "length"), Column("y", "length"), Column("Angle (°)", "number")
    savings = Column("Handling cost", "cost"), Column("Saving", "cost")
    return Table(
        [Column("Place"), *where, Column("Moves", "number"), *savings, *_MONEY, Column("Machines to move")], rows
    )


def limits_passed(plant: Plant, found: Payback) -> list[str]:
    """The keys of the plant's `moving` that these moves do not keep to."""
    limits = plant.moving or Moving()
    passed = {
        "most": limits.most is not None and found.moves > limits.most,
        "budget": limits.budget is not None and found.cost > limits.budget + TOLERANCE,
        "horizon": limits.horizon and found.cost and (found.periods is None or found.periods > limits.horizon),
    }
    return [key for key, beyond in passed.items() if beyond]
