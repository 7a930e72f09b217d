"""A grid of values as it came out of a file, before anything is understood of it."""

import datetime
from dataclasses import dataclass
from typing import Any

# Text is stripped and "" where empty. Workbooks also give numbers, truth values and times.
Value = Any

MAX_FILE_BYTES = 100_000_000
MAX_CELLS = 20_000_000


@dataclass
class Sheet:
    file: str
    name: str
    rows: list[list[Value]]
    separator: str | None = None
    # What had to be assumed to read it, if anything.
    assumed: str = ""

    @property
    def place(self) -> str:
        return f'{self.file}, sheet "{self.name}"' if self.name else self.file


def text_of(value: Value) -> str:
    """As a spreadsheet shows it, so that machine 1010 is not 1010.0."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    return str(value)
