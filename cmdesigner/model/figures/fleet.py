"""From a vehicle to money and hours: the handling rates, the time spent driving, and the vehicles that takes."""

import math
from typing import NamedTuple

import numpy as np

from cmdesigner.model.figures.result_tables import Column, Table
from cmdesigner.model.records.items import Handling, Period
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.records.vehicle import Vehicle
from cmdesigner.model.rules.cost import has_cost
from cmdesigner.model.rules.trips import trips_of
from cmdesigner.model.text.formatting import METRES, format_money, format_number, format_periods, format_share

# One shift of eight hours, on 220 days of the year.
WORKING_HOURS: dict[Period, float] = {"year": 1760, "month": 1760 / 12, "week": 40, "day": 8, "shift": 8}
# Rates are kept to this many significant digits, so that people can read them.
_RATE_DIGITS = 4


class Workload(NamedTuple):
    """Hours in one period. Driving includes the empty runs. `vehicles` is None while the period is not known."""

    driving: float
    loading: float
    vehicles: float | None


def hours_per_length(plant: Plant, vehicle: Vehicle) -> float:
    """For a loaded trip over one length unit, with its share of empty runs. A plant without a unit is in metres."""
    return METRES[plant.units.length or "m"] / (1000 * vehicle.speed * (1 - vehicle.empty_share))


def rates(plant: Plant, vehicle: Vehicle) -> Handling:
    """Loading is no part of them, since no layout shortens it. Raises `InputError` if they are out of range."""
    rate = float(f"{vehicle.cost_per_hour * hours_per_length(plant, vehicle):.{_RATE_DIGITS}g}")
    return plant.handling.replace(inter_cell=rate, **({"intra_cell": rate} if vehicle.within_cells else {}))


def with_vehicle(plant: Plant, vehicle: Vehicle | None) -> Plant:
    """The plant with that vehicle and its rates. Without one, the rates stay as they are."""
    return plant.replace(vehicle=vehicle, handling=rates(plant, vehicle) if vehicle else plant.handling)


def working_hours(plant: Plant, vehicle: Vehicle) -> float | None:
    return vehicle.hours or (WORKING_HOURS[plant.units.period] if plant.units.period else None)


def workload(plant: Plant, layout: Layout | None) -> Workload | None:
    """None without a vehicle, or while the layout has no cost."""
    if not (vehicle := plant.vehicle) or not layout:
        return None
    plant = plant.showing(layout) if layout.cells else plant
    if not has_cost(plant, layout):
        return None
    sources, targets = plant.cell_numbers[plant.trip_ends]
    trips = np.fromiter(plant.trips.values(), float) * ((sources != targets) | vehicle.within_cells)
    driving = float(trips @ trips_of(plant, layout).lengths) * hours_per_length(plant, vehicle)
    loading, hours = float(trips.sum()) * vehicle.loading_seconds / 3600, working_hours(plant, vehicle)
    return Workload(driving, loading, (driving + loading) / hours if hours else None)


def fleet_table(plant: Plant) -> Table | None:
    """Hours and vehicles, today and with the plant's layout. None if neither is known."""
    layouts = {"Today": plant.baseline, "This layout": plant.layout}
    loads = {title: load for title, layout in layouts.items() if (load := workload(plant, layout))}
    if not loads:
        return None
    each = f"a {plant.units.period or 'period'}"
    rows: list[tuple[str | float, ...]] = [
        (f"Hours driving {each}", *(round(load.driving, 1) for load in loads.values())),
        (f"Hours loading {each}", *(round(load.loading, 1) for load in loads.values())),
    ]
    if vehicles := [load.vehicles for load in loads.values() if load.vehicles is not None]:
        rows.append(("Vehicles kept busy", *(round(count, 2) for count in vehicles)))
        rows.append(("Vehicles needed", *(math.ceil(round(count, 9)) for count in vehicles)))
    assert plant.vehicle
    return Table([Column(plant.vehicle.name), *(Column(title, "number") for title in loads)], rows)


def rate_text(plant: Plant) -> str:
    units, handling = plant.units, plant.handling
    per = f"{units.currency or ''} per trip and {units.length or 'length unit'}".strip()
    within, between = (
        np.format_float_positional(rate, 8, trim="-") for rate in (handling.intra_cell, handling.inter_cell)
    )
    return f"{within} {per} within a cell, {between} between cells."


def assumptions(plant: Plant) -> list[tuple[str, str]]:
    """What the money rests on, as labels and texts."""
    units = plant.units
    found = [
        ("Demand", f"For one {units.period}, and steady." if units.period else "For one period, which is not named."),
        ("Rates", rate_text(plant)),
    ]
    if plant.vehicle:
        found += _vehicle_assumptions(plant, plant.vehicle)
    if plant.baseline and (plant.moving or any(machine.move_cost for machine in plant.machines)):
        found += _moving_assumptions(plant)
    return found


def _vehicle_assumptions(plant: Plant, vehicle: Vehicle) -> list[tuple[str, str]]:
    text = (
        f"{vehicle.name}, {format_number(vehicle.speed)} km/h, {format_money(vehicle.cost_per_hour, plant.units)} an "
        f"hour, {format_share(vehicle.empty_share)} of its driving empty."
    )
    if hours := working_hours(plant, vehicle):
        text += f" It works {format_number(round(hours, 1))} hours a {plant.units.period or 'period'}."
    if not vehicle.within_cells:
        text += " It makes no trips within cells."
    rate = vehicle.cost_per_hour * hours_per_length(plant, vehicle)
    if not math.isclose(plant.handling.inter_cell, rate, rel_tol=10 ** (1 - _RATE_DIGITS)):
        text += " The rates are not worked out from it."
    loading = f"{format_number(vehicle.loading_seconds)} s a trip. No layout shortens it, so no cost includes it."
    return [("Vehicle", text), ("Loading", loading)]


def _moving_assumptions(plant: Plant) -> list[tuple[str, str]]:
    units, limits = plant.units, plant.moving
    own = sum(machine.move_cost is not None for machine in plant.machines)
    usual = f"{format_money(limits.cost if limits else 0, units)} a machine"
    cost = "Each machine has its own cost" if own == len(plant.machines) else usual
    if 0 < own < len(plant.machines):
        cost += f", but for {own:,} with a cost of their own"
    found = [
        ("Moves", f"{cost}, whatever the distance, and no more if it is parked on the way."),
        ("Payback", "The cost of the moves ÷ the saving, without interest."),
    ]
    kept = []
    if limits and limits.most is not None:
        kept.append(f"at most {limits.most:,} to move")
    if limits and limits.budget is not None:
        kept.append(f"a budget of {format_money(limits.budget, units)}")
    if limits and limits.horizon:
        kept.append(f"payback within {format_periods(limits.horizon, units)}")
    text = "; ".join(kept)
    return [*found, ("Limits", f"{text[0].upper()}{text[1:]}.")] if kept else found
