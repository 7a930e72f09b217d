"""Reads a table of aisles, each by the ends of its centre line."""

from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted

# What stands under "Belongs to", and the list of the draft that the aisle joins.
OWNERS = {"plant": "aisles", "layout": "layout aisles", "today": "baseline aisles"}


def read_aisles(reader: Reader) -> None:
    for number, _ in enumerate(reader, 1):
        name, lengths = reader.text("aisle") or f"Aisle {number}", []
        for role in ("from x", "from y", "to x", "to y", "width"):
            if (length := reader.length(role)) is None:
                raise reader.error(role, f"is missing for the aisle {quoted(name)}.")
            lengths.append(length)
        if (owner := name_key(reader.text("belongs to")) or "plant") not in OWNERS:
            raise reader.error("belongs to", f"must be one of {', '.join(OWNERS)}.")
        x, y, to_x, to_y, width = lengths
        one_way = bool(reader.truth("one way"))
        try:
            aisle = Aisle.between(name, (x, y), (to_x, to_y), width, one_way)
        except InputError as error:
            raise InputError(f"{reader.place}: {error}") from None
        reader.draft.lists.setdefault(OWNERS[owner], []).append(aisle)
