"""What a user said of an imported table. A plant keeps it for the next table with those headings."""

from typing import Annotated

from pydantic import Field

from cmdesigner.model.records.base import Record
from cmdesigner.model.records.items import LengthUnit


class TableChoice(Record):
    headings: tuple[str, ...] = ()
    # How many tables with the same headings came before it.
    repeat: Annotated[int, Field(strict=True, ge=0)] = 0
    kind: str | None = None
    # A role for a column, which is named by its heading or its letters.
    columns: dict[str, str] = Field(default_factory=dict)
    headless: bool | None = None
    turned: bool | None = None
    unit: LengthUnit | None = None
    answers: dict[str, str] = Field(default_factory=dict)
