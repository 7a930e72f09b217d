"""Reads machines, and the plant's settings."""

import re
from typing import Any

from cmdesigner.files.tables.table import SETTINGS
from cmdesigner.files.tables.values import Reader
from cmdesigner.model.errors import InputError
from cmdesigner.model.items import Machine, Offset
from cmdesigner.model.layout import Placement
from cmdesigner.model.names import name_key
from cmdesigner.model.plant import MAX_MACHINES
from cmdesigner.model.quantities import quoted

_THE_FLOOR = re.compile(r"(shop ?|factory )?floor( size)?|hall|halle|building", re.IGNORECASE)


def read_machines(reader: Reader) -> None:
    draft, seen, remarks = reader.draft, dict[str, tuple[int, dict[str, Any]]](), []
    for _ in reader:
        if sum(value != "" for value in reader.row) == 1 and sum(map(bool, reader.table.roles)) > 2:
            remarks.append(reader.number_of_row)
            continue
        read_settings_of_row(reader)
        name, fields = reader.name("machine"), _machine_fields(reader)
        if _THE_FLOOR.fullmatch(name) and "cell" not in fields and {"length", "width"} <= fields.keys():
            draft.settings |= {"floor length": fields["length"], "floor width": fields["width"]}
            draft.say("assumed", reader.place, f"{quoted(name)} gives the size of the floor.")
            continue
        first_row, first_fields = seen.setdefault(name_key(name), (reader.number_of_row, fields))
        if first_fields != fields:
            raise InputError(f"{reader.place}: {quoted(name)} is also in row {first_row}, with other figures.")
        if len(seen) > MAX_MACHINES:
            raise InputError(f"{reader.place}: there are more machines than the limit of {MAX_MACHINES:,}.")
        if first_row != reader.number_of_row:
            reader.skip([reader.number_of_row], f"it repeats row {first_row}")
        name = draft.stations.setdefault(name_key(name), name)
        draft.machines.setdefault(name, {}).update(fields)
        for key, prefix in (("baseline", ""), ("layout", "layout ")):
            if place := _placement(reader, prefix):
                draft.places.setdefault(key, {})[name] = place
        if (colour := reader.number("cell colour")) is not None and "cell" in fields:
            draft.colours[fields["cell"]] = max(int(colour), 0)
    reader.skip(remarks, "only one cell is filled")
    _learn_other_names(reader)


def _machine_fields(reader: Reader) -> dict[str, Any]:
    length, width = reader.size("size") or (reader.length("length"), reader.length("width"))
    if reader.has("length") and (length is None) != (width is None):
        raise reader.error("length" if length is None else "width", "is missing.")
    pin = _placement(reader, "pin ")
    if reader.truth("fixed") and not (pin := pin or _placement(reader, "")):
        raise reader.error("fixed", "a machine can be pinned only where its x and y are given.")
    fields: dict[str, Any] = {
        "length": length,
        "width": width,
        "cell": reader.text("cell") or None,
        "rotatable": reader.truth("rotatable"),
        "size_assumed": reader.truth("size assumed") or (False if length is not None else None),
        "pinned": pin,
    }
    for port in ("input", "output"):
        x, y = reader.length(f"{port} x"), reader.length(f"{port} y")
        fields[port] = None if x is None and y is None else reader.record(Offset, x=x, y=y)
    given = {key: value for key, value in fields.items() if value is not None}
    reader.record(Machine, **{"name": reader.text("machine"), "length": 1.0, "width": 1.0, "cell": "Cell"} | given)
    return given


def _placement(reader: Reader, prefix: str) -> Placement | None:
    x, y = reader.length(f"{prefix}x"), reader.length(f"{prefix}y")
    if x is None and y is None:
        return None
    angle = (reader.number(f"{prefix}angle") or 0) % 360
    return reader.record(Placement, x=x, y=y, angle=int(angle) if angle == int(angle) else angle)


def _learn_other_names(reader: Reader) -> None:
    """Routes may call a machine by its number or by its name. One that several machines share is no use."""
    stations = reader.draft.stations
    for column in reader.table.columns("other name"):
        owners: dict[str, set[str]] = {}
        for _ in reader:
            if name := stations.get(name_key(reader.text("machine"))):
                owners.setdefault(name_key(reader.text(column)), set()).add(name)
        for other, names in owners.items():
            if other and len(names) == 1:
                stations.setdefault(other, names.pop())


def read_settings(reader: Reader) -> None:
    for _ in reader:
        read_settings_of_row(reader)


def read_settings_of_row(reader: Reader) -> None:
    found: dict[str, Any] = {}
    for role in filter(reader.has, SETTINGS):
        if role == "floor size":
            found |= zip(("floor length", "floor width"), reader.size(role) or (), strict=False)
        elif role in ("plant name", "currency"):
            found[role] = reader.text(role) or None
        elif role != "length unit":
            found[role] = reader.number(role) if role.startswith("rate") else reader.length(role)
    for role, value in found.items():
        if value is not None and reader.draft.settings.setdefault(role, value) != value:
            raise InputError(f"{reader.place}: the {role} is given twice, and differently.")
