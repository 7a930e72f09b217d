"""Length units, and figures written with the plant's unit and currency."""

from collections.abc import Sequence

from cmdesigner.model.records.items import LengthUnit, Units

METRES: dict[LengthUnit, float] = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


def format_number(value: float) -> str:
    """Up to three decimals, and more only where the value would read as nought."""
    if 1e-9 < abs(value) < 0.0005:
        return f"{value:.9f}".rstrip("0")
    return f"{round(value, 3) + 0.0:,.3f}".rstrip("0").rstrip(".")


def format_length(value: float, units: Units) -> str:
    return f"{format_number(value)} {units.length or ''}".rstrip()


def format_size(length: float, width: float, units: Units) -> str:
    return f"{format_number(length)} × {format_length(width, units)}"


def format_money(value: float, units: Units) -> str:
    """A sum that is paid once."""
    return f"{round(value, 2) + 0.0:,.2f} {units.currency or ''}".rstrip()


def cost_unit(units: Units) -> str:
    """Such as "EUR/year"."""
    if not units.period:
        return units.currency or ""
    return f"{units.currency}/{units.period}" if units.currency else f"per {units.period}"


def format_cost(value: float, units: Units) -> str:
    """A cost or a saving that comes again in every period of demand."""
    return f"{round(value, 2) + 0.0:,.2f} {cost_unit(units)}".rstrip()


def format_periods(periods: float, units: Units) -> str:
    """Such as "2.5 years". Less than two years is told in months."""
    name: str = units.period or "period"
    if name == "year" and periods < 2:
        name, periods = "month", 12 * periods
    count = format_number(round(periods, 1)) if periods >= 0.05 else "under 0.1"
    return f"{count} {name}{'' if count == '1' else 's'}"


def format_area(value: float, units: Units) -> str:
    return f"{format_number(round(value, 1) or value)} {f'{units.length}²' if units.length else ''}".rstrip()


def format_share(share: float) -> str:
    """A percentage to one decimal. A share that is not nought never reads as nought."""
    if 0 < abs(share) < 0.0005:
        return "<0.1%" if share > 0 else ">-0.1%"
    return f"{share * 100 + 0.0:,.1f}".removesuffix(".0") + "%"


def format_count(count: int, noun: str) -> str:
    """Such as "1 machine" or "2,000 machines"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def format_names(names: Sequence[str], most: int = 8) -> str:
    """Such as "Saw, Mill and 12 more"."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
