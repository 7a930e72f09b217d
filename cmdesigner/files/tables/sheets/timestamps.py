"""Dates and times as logs write them."""

import datetime
import functools
import re

from cmdesigner.files.tables.sheets.sheet import is_number
from cmdesigner.model.text.quantities import unaccented

# Seconds since Excel's epoch with the day first, and with the month first. None where that cannot be.
Readings = tuple[float | None, float | None]

_MONTHS = (
    *("jan|ene|gen", "feb|fev", "mar|mrz|mrt|maa", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu"),
    *("jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|dic"),
)
_MONTH_NAMES = [re.compile(rf"(?<![a-z])(?:{names})") for names in _MONTHS]
_CLOCK = re.compile(
    r"(?<!\d)(?P<hour>\d\d?)[:h](?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?\s*(?:(?P<half>[ap])\.? ?m\b\.?)?"
    r"(?:\s*(?:utc|gmt)?(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)$)?"
)
_DOTTED_CLOCK = re.compile(r"(?<=\d\s)(\d\d?)\.(?=\d\d(\.\d\d)?([.,]\d{3,})?\s*([ap]m)?$)")
_TIME_OF_DAY = re.compile(r"(?i)\d\d?[:h]\d\d(:[\d.]+)? ?([ap]m)?|([012]?\d[0-5]|[012])\d[0-5]\d|[012]\d\.[0-5]\d|0")
_EXCEL_EPOCH = datetime.datetime(1899, 12, 30)
_DAY = 86_400
_YEAR_1975 = 75 * 365 * _DAY


def is_time_of_day(text: str) -> bool:
    """Such as 8:15 or 0815, or 81500 as SAP writes it."""
    return _TIME_OF_DAY.fullmatch(text) is not None


@functools.lru_cache(maxsize=10_000)
def has_passed(date: str) -> bool:
    """However it is read. ERP systems write "never" as a date long ago."""
    today = (datetime.datetime.now() - _EXCEL_EPOCH).days * _DAY
    possible = [reading for reading in readings(date) if reading is not None]
    return bool(possible) and all(_YEAR_1975 < reading < today for reading in possible)


def is_full_date(text: str) -> bool:
    return len(text) > 7 and (text.count(".") == 2 or not is_number(text)) and readings(text) != (None, None)


def has_clock(text: str) -> bool:
    return ":" in text and not text.endswith("00:00:00")


def on_day(date: str, time_of_day: str) -> str:
    if time_of_day.isdigit():
        time_of_day = ":".join(re.findall("..", time_of_day.zfill(6)))
    return f"{date.removesuffix(' 00:00:00')} {time_of_day}".strip()


def readings(stamp: str) -> Readings:
    text = _DOTTED_CLOCK.sub(r"\1:", unaccented(stamp))
    if text.isdecimal() and len(text) > 8:
        return _day(text)  # some Unix times would pass for ISO dates
    try:
        moment = datetime.datetime.fromisoformat(text.upper())
        since = moment.replace(tzinfo=None) - _EXCEL_EPOCH - (moment.utcoffset() or datetime.timedelta())
        return since.total_seconds(), since.total_seconds()
    except ValueError:
        pass
    if not (clock := _CLOCK.search(text)):
        return _day(text)
    of_day, date = _seconds_of(clock), text.replace(clock[0], " ").strip()
    day_first, month_first = _day(date) if date else (0, 0)
    return None if day_first is None else day_first + of_day, None if month_first is None else month_first + of_day


@functools.lru_cache(maxsize=10_000)
def _day(text: str) -> Readings:
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        # Excel's days, Unix seconds, or digits from the year down: each sorts as it is.
        return (seconds := float(text.replace(",", ".")) * _DAY), seconds
    numbers = re.findall(r"\d{1,9}", text)
    # A weekday such as "mardi" comes before the month.
    named = [(found.start(), n) for n, name in enumerate(_MONTH_NAMES, 1) for found in name.finditer(text)]
    month = max(named)[1] if named and len(numbers) == 2 else None
    if len(numbers) != (2 if month else 3):
        return None, None
    if len(numbers[0]) == 4:
        dates = [(numbers[0], month or numbers[1], numbers[-1])] * 2
    else:
        dates = [(numbers[-1], month or numbers[way], numbers[0 if month else 1 - way]) for way in (1, 0)]
    day_first, month_first = (_midnight(*map(int, date)) for date in dates)
    # Only the day comes first in a date with points.
    return day_first, None if day_first and re.match(r"\d\d?\.\d+\.", text) else month_first


def _seconds_of(clock: re.Match[str]) -> float:
    hour = int(clock["hour"]) % 12 + 12 * (clock["half"] == "p") if clock["half"] else int(clock["hour"])
    minutes = 60 * hour + int(clock["minute"])
    if zone := clock["zone"]:
        minutes -= 60 * int(zone) + int(zone[0] + clock["zone_minutes"])
    return 60 * minutes + float((clock["second"] or "0").replace(",", "."))


def _midnight(year: int, month: int, day: int) -> float | None:
    try:
        return (datetime.datetime(year + 2000 * (year < 100), month, day) - _EXCEL_EPOCH).total_seconds()
    except (ValueError, OverflowError):
        return None
