"""How a table writes its figures: the decimal mark, and the unit of its lengths."""

import functools
import itertools
import re
from collections.abc import Iterable

from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import Measured, text_of
from cmdesigner.files.tables.words.headings import Role, unit_of
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.quantities import DecimalMark, decimal_marks, length_unit

LENGTHS = (
    *("length", "width", "size", "x", "y", "position", "corner x", "corner y"),
    *("floor length", "floor width", "floor depth", "floor size", "cell margin", "from x", "from y", "to x", "to y"),
    *("clear left", "clear front", "clear right", "clear back", "clear all round"),
)
_NUMBERS = (*LENGTHS, "demand", "batch size", "cost factor", "trips", "weight", "period", "entries", "move cost")
_SCALES = {
    1000: r"[(\[](in |[x×] ?)?('?000s?|1[,.]?000s?|k)\b|\b(thousands?|tsd|tausend)\b",
    100: r"[(\[](in |[x×] ?)(100s?)\b|\bhundreds\b",
}


def decimal_evidence(tables: Iterable[Table]) -> DecimalMark | None:
    """The decimal mark, if the numbers that can be read in only one way agree on it."""
    texts = {
        row[column]
        for table in tables
        for column, role in enumerate(table.roles)
        if role in _NUMBERS and role != "position"
        for _, row in table.rows
    }
    found = {next(iter(marks)) for text in texts if isinstance(text, str) and len(marks := decimal_marks(text)) == 1}
    return found.pop() if len(found) == 1 else None


def mark_of_sizes(text: str, unit: LengthUnit | None) -> DecimalMark | None:
    """Nothing on a shop floor measures 2.500 mm or 2,500 m."""
    written = re.search(r"[a-z]+$", text)
    unit = length_unit(written[0]) if written else unit
    if unit not in ("mm", "cm", "m"):
        return None
    return "." if ("." in text) == (unit == "m") else ","


def mark_of_counts(texts: set[str], of_pieces: bool) -> DecimalMark | None:
    """The decimal mark of a column in which the other mark can only set off thousands.

    A format that writes 5.500 for five and a half would not write a bare 800, and pieces are not counted in halves.
    """
    marked = [text for text in texts if len(decimal_marks(text)) == 2]
    padded = any(text.endswith("0") for text in marked)
    fractions = not all(text.endswith("000") for text in marked)
    if len({"." in text for text in marked}) != 1:
        return None
    if (padded and any(re.fullmatch(r"[1-9]\d{0,2}", text) for text in texts)) or (
        of_pieces and fractions and len(marked) > 2
    ):
        return "," if "." in marked[0] else "."
    return None


@functools.lru_cache(maxsize=100)
def scale_of(text: str) -> int:
    """What a figure stands for under a heading such as "Demand (000s)" or a title such as "Trips in hundreds"."""
    return next((scale for scale, words in _SCALES.items() if re.search(words, text, re.IGNORECASE)), 1)


def stated_unit(table: Table) -> LengthUnit | None:
    """The first unit that a table's headings, title or first rows give for its lengths."""
    columns = [column for column, role in enumerate(table.roles) if role in LENGTHS]
    if not columns:
        return None
    units = [unit_of(table.headings[column]) for column in columns] + [unit_of_title(table)]
    for _, row in table.rows[:20]:
        units += [value.unit for column in columns if isinstance(value := row[column], Measured)]
        units += [length_unit(text_of(row[column])) for column in table.columns("unit")]
        units += [length_unit(word) for c in columns for word in re.findall(r"""['′]|["″]$|[a-z]+$""", text_of(row[c]))]
    return next(filter(None, units), None)


def unit_of_title(table: Table) -> LengthUnit | None:
    words = re.findall(r"(?m)(?:\bin |[(\[])(\w+)(?:[)\]]|$|[,.\t])", table.title)
    return next(filter(None, map(length_unit, reversed(words))), table.sheet.unit)


def columns_of_inches(table: Table) -> dict[Role, int]:
    """Those that add their inches to the feet on their left."""
    found = {}
    for column, (feet, inches) in enumerate(itertools.pairwise(table.headings), 1):
        if (role := table.roles[column - 1]) in LENGTHS and role and unit_of(feet) == "ft":
            paired = length_unit(inches.strip(" ()")) == "in" or (
                table.roles[column] == role and unit_of(inches) == "in"
            )
            if paired and all(re.match(r"$|(1[01]|\d)(?!\d)", text_of(row[column])) for _, row in table.rows):
                found[role] = column
    return found
