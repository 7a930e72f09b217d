"""A block of cells on a sheet, and what it is taken for."""

import dataclasses
import itertools
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from cmdesigner.files.tables.sheets.sheet import Sheet, Value, column_letters, text_of
from cmdesigner.files.tables.words.headings import Role


class Reading(NamedTuple):
    """One way to take a table."""

    kind: str
    roles: list[Role | None]
    points: float
    # Such a reading is offered to the user, and never taken unasked.
    is_guess: bool = False

    @property
    def used(self) -> int:
        return sum(map(bool, self.roles))


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_row: int
    headings: list[str]
    # The sheet's name, and the lines above the headings.
    title: str = ""
    # Each with its number on the sheet, and as long as the headings.
    rows: list[tuple[int, list[Value]]] = field(default_factory=list)
    # Rows that were passed over, and why.
    skipped: list[tuple[int, str]] = field(default_factory=list)
    first_column: int = 0
    is_headless: bool = False
    # What the command line calls it.
    name: str = ""
    # None for a table that is left out.
    kind: str | None = None
    roles: list[Role | None] = field(default_factory=list)
    # Readings that come close to the one taken, and those that have too little to go on.
    rivals: list[Reading] = field(default_factory=list)
    guesses: list[Reading] = field(default_factory=list)
    # Whether the user gave it its kind, or left it out.
    is_chosen: bool = False
    # The columns that the user does not want read.
    refused: Collection[int] = ()
    # For one that was understood.
    why_left_out: str = ""
    # The cell that the title names, for machines that have none.
    cell: str = ""

    @property
    def place(self) -> str:
        return f"{self.sheet.place}, row {self.header_row}"

    @property
    def about(self) -> str:
        """What the title and the corner say of a chart."""
        return f"{self.title} {self.headings[0]}"

    def is_named_in(self, message: str) -> bool:
        """Whether the message starts by naming one of its rows."""
        found = re.match(rf"{re.escape(self.sheet.place)}, rows? (\d+)", message)
        return bool(found and self.header_row <= int(found[1]) <= (self.rows[-1][0] if self.rows else self.header_row))

    def columns(self, *roles: Role | None) -> list[int]:
        return [column for column, own in enumerate(self.roles) if own in roles]

    def letters(self, column: int) -> str:
        return column_letters(self.first_column + column)

    def label(self, column: int) -> str:
        """The heading or, where that does not tell the column from the others, its letters."""
        heading = self.headings[column]
        is_telling = heading and not self.is_headless and self.headings.count(heading) == 1
        return heading if is_telling else self.letters(column)

    def replace(self, **changes: Value) -> Self:
        return dataclasses.replace(self, **changes)

    def headless(self) -> Self:
        """With the headings as its first row."""
        headings = [f"({self.letters(column)})" for column in range(len(self.headings))]
        return self.replace(headings=headings, rows=[(self.header_row, self.headings), *self.rows], is_headless=True)

    def turned(self) -> Self:
        """With its columns as rows, for headings that run down the side."""
        top, *columns = map(list, itertools.zip_longest(self.headings, *(row for _, row in self.rows), fillvalue=""))
        return self.replace(
            sheet=dataclasses.replace(self.sheet, turned=True),
            header_row=self.first_column + 1,
            headings=list(map(text_of, top)),
            rows=list(enumerate(columns, self.first_column + 2)),
            first_column=0,
            skipped=[],
        )
