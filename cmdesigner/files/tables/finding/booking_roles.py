"""The roles of the columns in operations and logs, which have a row for each visit to a machine."""

import re

from cmdesigner.files.tables.finding.open_roles import Columns, vagueness
from cmdesigner.files.tables.finding.route_roles import adapt_demand
from cmdesigner.files.tables.sheets.timestamps import has_clock, is_full_date, is_time_of_day
from cmdesigner.files.tables.words.vocabulary import UNKNOWN, ideas_of

_SEQUENCE = re.compile(r"(?i)(op|step)?[ .-]*\d[\d.,]*[a-z]?")


def adapt_bookings(columns: Columns) -> None:
    """What operations and logs have in common."""
    columns.rename("route", "sequence", lambda i: "step" in ideas_of(columns.headings[i]) and columns.numeric(i))
    columns.rename("sequence", "operation name", lambda i: not columns.mostly(i, _SEQUENCE.fullmatch))
    if columns.of("sequence", "time", "end"):
        columns.rename("group", "machine", lambda i: "machine" in ideas_of(columns.headings[i]))
        columns.stand_in("machine", "department", "tool")
        if columns.of("plan"):
            columns.stand_in("machine", "id")
        columns.stand_in("machine", "operation name")


def adapt_operations(columns: Columns) -> None:
    def numbers_steps(column: int) -> bool:
        """Whole numbers that run 1, 2, 3 or in fives, and that no part has twice."""
        texts = columns.texts(column)
        if not columns.of("part") or not texts or not all(map(str.isdecimal, texts)):
            return False
        numbers = {int(text[:15]) for text in texts}
        return columns.once_a_part(column) and (
            all(n % 5 == 0 for n in numbers) or numbers == set(range(1, len(numbers) + 1))
        )

    adapt_bookings(columns)
    if columns.of("length") and columns.of("width") and not columns.of("sequence"):
        columns.rename("machine", None)
    columns.stand_in("sequence", "order", when=columns.numeric)
    strange = [i for i, heading in enumerate(columns.headings) if ideas_of(heading) & {UNKNOWN, "id"}]
    columns.stand_in("sequence", None, "zone", "id", when=lambda i: i in strange and numbers_steps(i))
    if columns.of("sequence"):
        columns.stand_in("part", "plan", "route", "order")
    columns.rename("plan", "alternative")
    # Each plant of a company has its own routing.
    columns.rename("floor size", "alternative")
    if columns.of("part"):
        adapt_demand(columns)


def adapt_log(columns: Columns) -> None:
    def is_date(column: int) -> bool:
        texts = columns.texts(column)
        if columns.numeric(column) and not columns.mostly(column, is_full_date):
            # Small numbers are minutes of work, unless they alone can give the order.
            return all(len(text.partition(".")[0]) > 4 for text in texts) or not columns.of("sequence", "part")
        return not columns.mostly(column, is_time_of_day)

    def rank(column: int) -> tuple[int, ...]:
        starts = "start" in ideas_of(columns.headings[column])
        return not columns.mostly(column, has_clock), not columns.mostly(column, is_full_date), not starts

    adapt_bookings(columns)
    columns.rename("time", None, lambda i: bool(columns.texts(i)) and not columns.mostly(i, re.compile(r"\d").search))
    stamps = next(filter(None, (columns.of(role) for role in ("time", "end", "planned time"))), [])
    stamps = stamps or [i for i in columns.of(None) if columns.mostly(i, is_full_date)][:1]
    columns.rename("time", None)
    dates = sorted(filter(is_date, stamps), key=rank)[:1]
    clocks = [i for i in stamps if i not in dates and columns.mostly(i, is_time_of_day)]
    clocks = (
        clocks or [i for i in columns.of("from", "end") if i not in dates and columns.mostly(i, is_time_of_day)][:1]
    )
    columns.assign("time", dates or [i for i in clocks if columns.worded(i)][:1])
    if dates and not columns.mostly(dates[0], has_clock):
        columns.assign("time of day", sorted(clocks, key=lambda i: (i < dates[0], abs(i - dates[0])))[:1])
    if dates or columns.of("time"):
        lots = [i for i, heading in enumerate(columns.headings) if ideas_of(heading) == {"batch"}]
        columns.stand_in(
            "order", "batch size", when=lambda i: i in lots and (columns.worded(i) or not columns.of("sequence"))
        )
        if not columns.of("sequence"):
            columns.stand_in("order", "part", when=lambda _: columns.mostly(columns.of("time")[0], is_full_date))
    elif not _reorders_parts(columns):
        columns.rename("order", None)
    columns.keep_best("order", lambda i: (vagueness(columns.headings[i]), -len(set(columns.texts(i)))))


def _reorders_parts(columns: Columns) -> bool:
    if not columns.of("part") or not columns.of("order"):
        return False
    pairs = {(row[columns.of("part")[0]], row[columns.of("order")[0]]) for row in columns.body}
    return len({part for part, _ in pairs}) < len(pairs) == len({order for _, order in pairs})
