"""Reads a production log. An order makes one trip for each change of machine."""

import itertools
from collections import Counter, defaultdict
from typing import Any, NamedTuple

from cmdesigner.files.draft import Origin
from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.operations import in_order, sequence
from cmdesigner.files.tables.sheets.timestamps import on_day, readings
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.formatting import format_count
from cmdesigner.model.text.quantities import quoted

_NO_TIME = frozenset(["", "-", "null", "n/a", "00.00.0000", "00000000", "0000-00-00"])


class _Booking(NamedTuple):
    # The time with the day first, and with the month first.
    times: tuple[Any, Any]
    step: float
    stop: str
    row: int


def read_log(reader: Reader) -> None:
    """An order may go on in the next table, so `count_orders` follows the last one."""
    orders, labels = _bookings(reader)
    way = _date_order(reader, orders)
    for order, bookings in orders.items():
        label, steps, _ = reader.draft.orders.get(order, ("", [], None))
        origin = reader.origin([booking.row for booking in bookings])
        reader.draft.orders[order] = label or labels[order], steps + _ranked(bookings, way), origin


def count_orders(reader: Reader) -> None:
    draft, place = reader.draft, reader.table.place
    if draft.parts and not draft.origins:
        draft.say("assumed", place, "A part's trips are counted from the log, and not from its demand.")
    routes: Counter[tuple[str, tuple[str, ...]]] = Counter()
    firsts: dict[tuple[str, tuple[str, ...]], Origin] = {}
    for order, (label, steps, origin) in draft.orders.items():
        routes[key := (label, tuple(in_order(reader, order, steps)))] += 1
        firsts.setdefault(key, origin)
    numbers: Counter[str] = Counter()
    for (label, route), count in routes.most_common():
        stem = f"{label} route" if label else "Route"
        name = label
        while not name or "route" in draft.parts.get(name_key(name), {}):
            numbers[stem] += 1
            name = f"{stem} {numbers[stem]}"
        draft.part(name).update(route=list(route), demand=float(count), batch_size=1.0)
        draft.origins[name_key(name)] = firsts[label, route]
    orders = f"{format_count(len(draft.orders), 'order')} in {quoted(reader.heading('order'))}"
    draft.say("assumed", place, f"Each order moves as one batch: {orders}.")


def _bookings(reader: Reader) -> tuple[dict[str, list[_Booking]], dict[str, str]]:
    """Each order's bookings, and its part."""
    orders: defaultdict[str, list[_Booking]] = defaultdict(list)
    labels: dict[str, str] = {}
    times: dict[str, tuple[Any, Any]] = {} if reader.has("time") else {"": (0, 0)}
    passed: defaultdict[str, list[int]] = defaultdict(list)
    named_once, order = reader.is_named_once("order"), ""
    for _ in reader:
        order = name_key(reader.text("order")) or (order if named_once else "")
        stamp, machine = reader.text("time"), reader.text("machine")
        if stamp.lower() in _NO_TIME:
            stamp = reader.text("end time")
        if order and not labels.get(order):
            labels[order] = reader.text("part")
        if not order or not machine or (reader.has("time") and stamp.lower() in _NO_TIME):
            passed["order" if not order else "time" if machine else "machine"].append(reader.number_of_row)
            continue
        if reader.has("time of day"):
            stamp = on_day(stamp, reader.text("time of day"))
        if stamp not in times:
            times[stamp] = readings(stamp)
            if times[stamp] == (None, None):
                raise reader.error("time", f"{quoted(stamp)} is not a date or time.")
        step = sequence(reader) if reader.text("sequence") else 0 if stamp else reader.number_of_row
        orders[order].append(_Booking(times[stamp], step, reader.station(machine), reader.number_of_row))
    for what, rows in passed.items():
        reader.skip(rows, f"no {what} is given")
    return orders, labels


def _ranked(bookings: list[_Booking], way: int) -> list[tuple[Any, str, int]]:
    """An order may leave one machine and reach the next in the same minute. It leaves first."""
    stops_at = defaultdict(set)
    for booking in bookings:
        stops_at[booking.times[way], booking.step].add(booking.stop)
    leaning: Counter[tuple[Any, str]] = Counter()
    for before, after in itertools.pairwise(sorted(stops_at)) if len(stops_at) < len(bookings) else ():
        for stop in stops_at[before] & stops_at[after]:
            leaning[before, stop] += 1
            leaning[after, stop] -= 1
    return [((at := (times[way], step), leaning.get((at, stop), 0)), stop, row) for times, step, stop, row in bookings]


def _date_order(reader: Reader, orders: dict[str, list[_Booking]]) -> int:
    """0 for day first, 1 for month first. It is asked only where the two give different routes."""
    times = {booking.times for bookings in orders.values() for booking in bookings}
    possible = [way for way in range(2) if all(time[way] is not None for time in times)]
    if not possible:
        raise reader.error("time", "some dates put the day first and others the month.")
    if len(possible) == 1 or all(day_first == month_first for day_first, month_first in times):
        return possible[0]
    for bookings in orders.values():
        if sorted(bookings, key=lambda each: each.times[0]) != sorted(bookings, key=lambda each: each.times[1]):
            place = f"{reader.table.sheet.place}, row {bookings[0].row}"
            choices = {"day": "Day first: 31/12", "month": "Month first: 12/31"}
            answer = reader.draft.ask(f"{place}: the dates could put the day or the month first.", "dates", choices)
            return int(answer == "month")
    return 0
