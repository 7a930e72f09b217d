"""A grid of values as it came out of a file, before anything is understood of it."""

import datetime
import functools
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from cmdesigner.model.records.items import LengthUnit

# Text is stripped and "" where empty. Workbooks also give numbers, truth values and times.
Value = Any
Rows = Sequence[Sequence[Value]]

MAX_FILE_BYTES = 100_000_000
MAX_CELLS = 20_000_000
# Stands for a formula that was saved without its result.
UNCALCULATED = "#UNCALCULATED!"
# How a workbook that cmdesigner exported is known: by this row of its sheet of settings.
OWN_MARK = ("Exported by", "cmdesigner")
RESULT_SHEET_PREFIX = "Result - "
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")
_NUMBER = re.compile(r"[+-]?[\d.,'’ \xa0\u202f]*\d")
_FIGURE = re.compile(r"[-+$€£]?\d[^a-zA-Z>→]*([a-zA-Z]{1,3}\b[^a-zA-Z>→]*)*|\d[\d.]*[eE][-+]?\d+|\d{4}-\d\d-\d\dT.*")
_BLANK = re.compile(r"[-–—_.·\\/ ]*|0([.,]0+)?|n/?a|no|null|nan", re.IGNORECASE)


class Measured(float):
    """A figure whose number format shows a unit."""

    unit: LengthUnit

    def __new__(cls, value: float, unit: LengthUnit) -> Self:
        figure = super().__new__(cls, value)
        figure.unit = unit
        return figure


@dataclass
class Sheet:
    file: str
    name: str
    rows: list[list[Value]]
    separator: str | None = None
    # What had to be assumed to read it, if anything.
    assumed: str = ""
    # As a remark on the sheet gives it.
    unit: LengthUnit | None = None
    # Its headings ran down the side, so its columns have become the rows.
    turned: bool = False
    # It is of a workbook that cmdesigner exported, and every value means just what it says.
    is_own: bool = False

    @property
    def place(self) -> str:
        place = f'{self.file}, sheet "{self.name}"' if self.name else self.file
        return f"{place} (columns as rows)" if self.turned else place


def tidy_text(text: str) -> str:
    """So that names which look alike are alike."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).replace("\xa0", " "))


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_figure(value: Value) -> bool:
    """A number, a length or a date."""
    return value != "" and (not isinstance(value, str) or value.isdigit() or _FIGURE.fullmatch(value[:40]) is not None)


@functools.lru_cache(maxsize=10_000)
def is_blank(text: str) -> bool:
    """Whether it says no more than an empty cell of a chart."""
    return _BLANK.fullmatch(text) is not None


def column_letters(column: int) -> str:
    """A for 0."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def text_of(value: Value) -> str:
    """As a spreadsheet shows it, so that machine 1010 is not 1010.0."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return str(value)


def count_filled(row: Sequence[Value]) -> int:
    return len(row) - row.count("")


def cell_of(row: Sequence[Value], column: int) -> Value:
    return row[column] if column < len(row) else ""


def fitted(row: list[Value], width: int) -> list[Value]:
    return row[:width] + [""] * (width - len(row))
