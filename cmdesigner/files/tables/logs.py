"""Reads a production log. An order makes one trip for each change of machine."""

import datetime
import re
from collections import Counter, defaultdict
from typing import Any

from cmdesigner.files.tables.route_tables import in_order, sequence
from cmdesigner.files.tables.sheet import Value, text_of
from cmdesigner.files.tables.values import Reader
from cmdesigner.model.names import name_key
from cmdesigner.model.quantities import quoted, unaccented

_MONTHS = "jan|ene|gen feb|fev mar|mrz apr|avr|abr may|mai|mag jun|juin|giu jul|juil|lug aug|aou|ago sep|set oct|okt|ott nov dec|dez|dic"  # noqa: E501
_MONTH_NAMES = [re.compile(rf"\b(?:{names})[a-z]*") for names in _MONTHS.split()]
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\b\.?)?(?:\s*(?:z|utc|[+-]\d\d:?\d\d)$)?")
_EXCEL_EPOCH = datetime.datetime(1899, 12, 30)
_DAY = 86_400


def read_log(reader: Reader) -> None:
    draft = reader.draft
    orders: defaultdict[str, list[tuple[Any, ...]]] = defaultdict(list)
    labels: dict[str, str] = {}
    moments: dict[Value, tuple[float | None, float | None]] = {}
    order, no_machine = "", []
    for _ in reader:
        order = name_key(reader.text("order")) or order or reader.name("order")
        if not (machine := reader.text("machine")):
            no_machine.append(reader.number_of_row)
            continue
        labels.setdefault(order, reader.text("part"))
        stamp = reader.value("time")
        if reader.has("time of day"):
            stamp = f"{text_of(stamp).removesuffix(' 00:00:00')} {reader.text('time of day')}"
        if stamp not in moments:
            moments[stamp] = _readings(stamp) if reader.has("time") else (0, 0)
            if moments[stamp] == (None, None):
                raise reader.error("time", f"{quoted(text_of(stamp))} is not a date or time." if stamp else "is empty.")
        stop = draft.stations.get(name_key(machine)) or draft.station(machine, reader.place)
        step = sequence(reader) if reader.has("sequence") else 0
        orders[order].append((moments[stamp], step, stop, reader.number_of_row))
    reader.skip(no_machine, "no machine is given")

    way = _date_order(reader, orders, list(moments.values()))
    routes = Counter(
        (labels[order], tuple(in_order(reader, order, [((at[way], step), *rest) for at, step, *rest in visits])))  # type: ignore[misc]
        for order, visits in orders.items()
    )
    numbers: Counter[str] = Counter()
    for (label, route), count in routes.most_common():
        stem = f"{label} route" if label else "Route"
        name = label
        while not name or "route" in draft.parts.get(name_key(name), {}):
            numbers[stem] += 1
            name = f"{stem} {numbers[stem]}"
        draft.part(name).update(route=list(route), demand=float(count), batch_size=1.0)
    draft.say("assumed", reader.table.place, f"Each of the {len(orders):,} orders moves as one batch.")


def _date_order(reader: Reader, orders: dict[str, list[tuple[Any, ...]]], moments: list[tuple[Any, Any]]) -> int:
    """0 for day first, 1 for month first. It is asked only where the two give different routes."""
    possible = [way for way in range(2) if all(moment[way] is not None for moment in moments)]
    if not possible:
        raise reader.error("time", "some dates put the day first and others the month.")
    if len(possible) == 1 or all(day_first == month_first for day_first, month_first in moments):
        return possible[0]
    for visits in orders.values():
        if sorted(visits, key=lambda visit: visit[0][0]) != sorted(visits, key=lambda visit: visit[0][1]):
            question = (
                f"{reader.table.sheet.place}, row {visits[0][-1]}: the dates could put the day or the month first."
            )
            choices = {"day": "Day first: 31/12", "month": "Month first: 12/31"}
            return int(reader.draft.ask(question, "dates", choices) == "month")
    return 0


def _readings(stamp: Value) -> tuple[float | None, float | None]:
    """Seconds since Excel's epoch with the day first, and with the month first. None where that cannot be."""
    text = unaccented(text_of(stamp))
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        # Excel's days, Unix seconds, or digits from the year down: each sorts as it is.
        return (seconds := float(text.replace(",", ".")) * _DAY), seconds
    try:
        moment = datetime.datetime.fromisoformat(text.upper())
        seconds = (
            moment.replace(tzinfo=None) - _EXCEL_EPOCH - (moment.utcoffset() or datetime.timedelta())
        ).total_seconds()
        return seconds, seconds
    except ValueError:
        pass
    clock = _CLOCK.search(text)
    of_day = 0.0
    if clock:
        hour = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
        of_day = 3600 * hour + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))
        text = text.replace(clock[0], " ")
    numbers = re.findall(r"\d+", text)
    month = next((number for number, name in enumerate(_MONTH_NAMES, 1) if name.search(text)), None)
    if clock and not numbers:
        return of_day, of_day
    if len(numbers) != (2 if month else 3):
        return None, None
    if len(numbers[0]) == 4:
        dates = [(numbers[0], month or numbers[1], numbers[-1])] * 2
    else:
        dates = [(numbers[-1], month or numbers[way], numbers[0 if month else 1 - way]) for way in (1, 0)]
    day_first, month_first = (_seconds(*map(int, date), of_day=of_day) for date in dates)
    return day_first, month_first


def _seconds(*date: int, of_day: float) -> float | None:
    year, month, day = date
    try:
        return (datetime.datetime(year + 2000 * (year < 100), month, day) - _EXCEL_EPOCH).total_seconds() + of_day
    except (ValueError, OverflowError):
        return None
