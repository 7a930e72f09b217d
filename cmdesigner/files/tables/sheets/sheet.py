"""A grid of values as it came out of a file, before anything is understood of it."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cmdesigner.model.records.items import LengthUnit

# Text is stripped and "" where empty. Workbooks also give numbers, truth values and times.
Value = Any
Rows = Sequence[Sequence[Value]]

MAX_FILE_BYTES = 100_000_000
MAX_CELLS = 20_000_000
# Stands for a formula that was saved without its result.
UNCALCULATED = "#UNCALCULATED!"
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")
_NUMBER = re.compile(r"[+-]?[\d.,'’ \xa0\u202f]*\d")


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

    @property
    def place(self) -> str:
        place = f'{self.file}, sheet "{self.name}"' if self.name else self.file
        return f"{place} (columns as rows)" if self.turned else place


def tidy_text(text: str) -> str:
    """So that names which look alike are alike."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).replace("\xa0", " "))


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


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


def fitted(row: list[Value], width: int) -> list[Value]:
    return row[:width] + [""] * (width - len(row))
