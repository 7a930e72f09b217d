"""Reads machines, and the plant's settings."""

import re
from collections.abc import Iterator
from typing import Any

from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.sheets.sheet import count_filled, text_of
from cmdesigner.files.tables.words.settings import SETTINGS
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import KeepClear, Machine, Offset
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted
from cmdesigner.model.text.routes import RouteParser

_THE_FLOOR = re.compile(r"(shop ?|factory |plant )?floor( size)?|hall|halle|building", re.IGNORECASE)


def read_machines(reader: Reader) -> None:
    draft, seen = reader.draft, dict[str, tuple[int, dict[str, Any]]]()
    repeats = []
    for name, cell in _named_rows(reader):
        read_settings_of_row(reader)
        fields = _machine_fields(reader, cell)
        if _THE_FLOOR.fullmatch(name) and not reader.text("cell") and {"length", "width"} <= fields.keys():
            draft.settings |= {"floor length": fields["length"], "floor width": fields["width"]}
            draft.say("assumed", reader.place, f"{quoted(name)} gives the size of the floor.")
            continue
        first_row, first_fields = seen.setdefault(name_key(name), (reader.number_of_row, fields))
        if first_fields != fields:
            raise InputError(f"{reader.place}: {quoted(name)} is also in row {first_row}, with other figures.")
        if len(seen) > MAX_MACHINES:
            raise InputError(f"{reader.place}: there are more machines than the limit of {MAX_MACHINES:,}.")
        if first_row != reader.number_of_row:
            repeats.append(reader.number_of_row)
        _keep(reader, draft.stations.setdefault(name_key(name), name), fields)
    reader.skip(repeats, "the machine is listed above")
    _learn_other_names(reader)
    if "baseline" in draft.places and reader.table.columns("x", "position") and not reader.table.sheet.is_own:
        draft.say("assumed", reader.table.place, "X and Y are the machines' centres as they stand today.")


def ask_for_columns(reader: Reader) -> None:
    """Where no table gives the sizes or the cells, a column under an unknown heading may."""
    _ask_for_sizes(reader)
    reader.draft.sizes_are_given |= reader.has("length")
    if not (reader.draft.cells_are_given or reader.table.cell) or reader.draft.answer("cell-column"):
        reader.ask_for_column("cell")
        reader.draft.cells_are_given |= reader.has("cell")


def _ask_for_sizes(reader: Reader) -> None:
    """Where a table lacks a size and nothing else gives it, another of its columns may be meant."""
    draft, place = reader.draft, reader.table.place
    is_settled = draft.sizes_are_given and not (draft.answer("length-column") or draft.answer("x-and-y"))
    if reader.has("size") or (is_settled and reader.has("length") == reader.has("width")):
        return
    if reader.has("x") and reader.has("y") and not reader.has("length"):
        choices = {"sizes": "They are length and width", "positions": "They are where the machines stand today"}
        if draft.ask(f"{place}: X and Y could be sizes or positions.", "x-and-y", choices) == "sizes":
            reader.reassign({"x": "length", "y": "width"})
    for role in ("length", "width"):
        if not reader.has(role) and (role == "length" or reader.has("length")):
            reader.ask_for_column(role)
    if reader.has("length") != reader.has("width"):
        raise InputError(f"{place}: no column gives the {'width' if reader.has('length') else 'length'}.")


def _named_rows(reader: Reader) -> Iterator[tuple[str, str]]:
    """Moves the reader to each machine, and gives its name and its cell."""
    table, draft = reader.table, reader.draft
    wide = sum(map(bool, table.roles)) > 2
    lone = {number for number, row in table.rows if wide and count_filled(row) == 1}
    # A cell may be named once, on a line above its machines or beside the first of them.
    in_sections = bool(table.rows) and table.rows[0][0] in lone
    carried = in_sections or (reader.is_named_once("cell") and not lone)
    if carried:
        draft.say("assumed", table.place, "A machine without a cell is in the one named above it.")
    if table.cell:
        draft.say("assumed", table.place, f"By its title, these are the machines of {quoted(table.cell)}.")
    members, cell, passed = RouteParser(draft.stations.values()), "", []
    for _ in reader:
        if reader.number_of_row in lone and in_sections:
            cell = next(text_of(value) for value in reader.row if value != "").rstrip(":")
        elif reader.number_of_row in lone or (reader.is_bare_total("machine") and not reader.text("cell")):
            passed.append(reader.number_of_row)
        else:
            cell = reader.text("cell") or (cell if carried else table.cell)
            # A line break only wraps the name in its cell.
            name = reader.name("machine")
            name = name if table.sheet.is_own else re.sub(r"\s*[\r\n\t]\s*", " ", name)
            listing = not wide and reader.has("cell") and "many" in ideas_of(reader.heading("machine"))
            yield from ((member, cell) for member in (members.split(name) if listing else [name]))
    reader.skip(passed, "a remark or a total")


def _keep(reader: Reader, name: str, fields: dict[str, Any]) -> None:
    draft = reader.draft
    machine = draft.machines.setdefault(name, {})
    for key in ("length", "width", "cell"):
        if key in fields and machine.get(key, fields[key]) != fields[key]:
            raise InputError(f"{reader.place}: another table gives {quoted(name)} another {key}.")
    machine.update(fields)
    if (reader.truth("fixed") or reader.truth("movable") is False) and "pinned" not in fields:
        draft.fixed[name] = reader.place
    for key, prefix in (("baseline", ""), ("layout", "layout ")):
        if place := _placement(reader, prefix):
            draft.places.setdefault(key, {})[name] = place
    for key, role in (("baseline", "today s cell"), ("layout", "layout cell")):
        if cell := reader.text(role):
            draft.groupings.setdefault(key, {})[name] = cell
    if corner := _placement(reader, "corner "):
        if "length" not in machine:
            raise reader.error("corner x", "a corner places a machine only where its size is given.")
        along, across = (machine["length"], machine["width"])[:: -1 if corner.angle % 180 else 1]
        centre = corner.replace(x=corner.x + along / 2, y=corner.y + across / 2)
        draft.places.setdefault("baseline", {})[name] = centre
    if (colour := reader.number("cell colour")) is not None and "cell" in fields:
        draft.colours[fields["cell"]] = max(int(colour), 0)


def _machine_fields(reader: Reader, cell: str) -> dict[str, Any]:
    length, width = reader.size("size") or (reader.length("length"), reader.length("width"))
    if reader.has("length") and (length is None) != (width is None):
        raise reader.error("length" if length is None else "width", "is missing.")
    fields: dict[str, Any] = {
        "length": length,
        "width": width,
        "cell": cell or None,
        "rotatable": reader.truth("rotatable"),
        "size_assumed": reader.truth("size assumed") or (False if length is not None else None),
        "pinned": _placement(reader, "pin "),
        "keep_clear": _clear_space(reader),
        "move_cost": reader.number("move cost"),
    }
    for port in ("input", "output"):
        x, y = reader.length(f"{port} x"), reader.length(f"{port} y")
        fields[port] = None if x is None and y is None else reader.record(Offset, x=x, y=y)
    given = {key: value for key, value in fields.items() if value is not None}
    reader.record(Machine, **{"name": reader.text("machine"), "length": 1.0, "width": 1.0, "cell": "Cell"} | given)
    return given


def _clear_space(reader: Reader) -> KeepClear | None:
    """A side's own column goes before that for all sides."""
    all_round = reader.length("clear all round")
    sides = {side: reader.length(f"clear {side}") for side in KeepClear.model_fields}
    depths = {side: all_round if depth is None else depth for side, depth in sides.items()}
    return None if set(depths.values()) == {None} else reader.record(KeepClear, **depths)


def _placement(reader: Reader, prefix: str) -> Placement | None:
    x, y = reader.point(f"{prefix}position") or (reader.length(f"{prefix}x"), reader.length(f"{prefix}y"))
    if x is None and y is None:
        return None
    angle = (reader.number(f"{prefix.removeprefix('corner ')}angle") or 0) % 360
    return reader.record(Placement, x=x, y=y, angle=int(angle) if angle == int(angle) else angle)


def _learn_other_names(reader: Reader) -> None:
    """Routes may call a machine by its number or by its name. One that several machines share is no use."""
    stations = reader.draft.stations
    for column in reader.table.columns("other name"):
        owners: dict[str, set[str]] = {}
        for _, row in reader.table.rows:
            reader.row = row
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
        elif role != "length unit":
            read = {"text": reader.text, "length": reader.length, "truth": reader.truth}
            found[role] = value = read.get(SETTINGS[role].sort, reader.number)(role)
            if SETTINGS[role].sort == "count" and isinstance(value, float) and value.is_integer():
                found[role] = int(value)
    for role, value in found.items():
        if value not in (None, "") and reader.draft.settings.setdefault(role, value) != value:
            raise InputError(f"{reader.place}: the {role} is given twice, and differently.")
