"""Makes a plant of a draft, alone or on top of an existing plant. Every default is reported."""

import functools
import math
import re
import statistics
import unicodedata
from collections import Counter
from typing import Any

from cmdesigner.files.draft import NAME_THE_UNIT, Draft
from cmdesigner.files.tables.words.settings import SETTINGS
from cmdesigner.model.records.contents import MAX_MACHINES, MAX_PARTS
from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Floor
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.names import Names, name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_count, format_names, format_number
from cmdesigner.model.text.quantities import convert_length, quoted

DEFAULT_CELL = "Cell 1"
GAPS = ("machine gap x", "machine gap y", "cell gap x", "cell gap y", "cell margin")
LIKELY_MACHINE_METRES = (0.1, 100)
_UNSIZED_TOLD_SINGLY = 50
_DOCK_HINT = " If it is a door or a store, select it and choose Edit, Make it a dock."


def settings_of(plant: Plant) -> dict[str, Any]:
    """The plant's settings, by the roles that import them."""
    found: dict[str, Any] = {}
    for role, (path, _) in SETTINGS.items():
        if path:
            found[role] = functools.reduce(lambda holder, key: holder and getattr(holder, key), path.split("."), plant)
    return found


def assembled(draft: Draft, base: Plant | None, name: str, exact: bool = False) -> Plant:
    """With `exact`, the draft is of a workbook that cmdesigner exported, and no name in it is a slip."""
    fields: dict[str, Any] = base.fields() if base else {"name": name}
    for key in ("units", "floor", "clearances", "handling", "moving", "new_aisles", "vehicle"):
        if fields.get(key):
            fields[key] = fields[key].model_dump()
        else:
            fields.pop(key, None)
    fields = {"units": {}, "floor": {}, "clearances": {}} | fields
    fields["units"]["length"] = draft.unit
    # A floor of "width and depth" has its width along x. Beside a length, a height is that of the roof.
    if (depth := draft.settings.pop("floor depth", None)) and "floor length" not in draft.settings:
        draft.settings |= {"floor length": draft.settings.get("floor width", depth), "floor width": depth}
    for role, value in draft.settings.items():
        *groups, key = str(SETTINGS[role].path).split(".")
        target = fields
        for group in groups:
            target = target.setdefault(group, {})
        target[key] = value
    laid = {key: draft.lists.pop(f"{key} aisles", ()) for key in ("layout", "baseline")}
    for key, entries in draft.lists.items():
        holder = fields["clearances"] if key.endswith("_pairs") else fields
        if holder.get(key):
            draft.say("assumed", "", f"The imported {key.replace('_', ' ')} replace those that the plant had.")
        holder[key] = entries
    fields["machines"], fields["parts"] = _machines(draft, base, exact), _parts(draft, base)
    fields["cell_colours"] = fields.get("cell_colours", {}) | draft.colours
    for key, places in draft.places.items():
        if key == "baseline" or not fields.get(key):
            fields[key] = (fields.get(key) or Layout(machines={})).moved(places)
            kept = {"aisles": laid[key], "cells": draft.groupings.get(key)}
            fields[key] = fields[key].replace(**{name: value for name, value in kept.items() if value})
    _pin_where_they_stand(draft, fields["machines"], fields.get("baseline"))
    if len(fields["floor"]) < 2:
        fields["floor"] = _default_floor(draft, fields).model_dump() | fields["floor"]
        size = " × ".join(map(format_number, fields["floor"].values()))
        draft.say("assumed", "", f"The size of the floor is not given. It is set to {size}.")
    if fields["machines"] and not base and draft.settings.keys().isdisjoint(GAPS):
        draft.say(
            "assumed", "", "No gaps are given, so machines and cells may stand edge to edge. Set them in the plant."
        )
    return Plant.parse(fields)


def _machines(draft: Draft, base: Plant | None, exact: bool) -> list[dict[str, Any]]:
    machines = {machine.name: machine.fields() for machine in base.machines} if base else {}
    for name, given in draft.machines.items():
        machines.setdefault(name, {"name": name}).update(given)
    listed = list(machines)
    if len(listed) + len(draft.strangers) > MAX_MACHINES:
        place = list(draft.strangers.values())[-1] if draft.strangers else "The import"
        raise InputError(f"{place}: there are more machines than the limit of {MAX_MACHINES:,}.")
    machines |= {name: {"name": name} for name in draft.strangers}
    for name, cell in draft.cells.items():
        machines.get(name, {}).setdefault("cell", cell)
    if not exact:
        _unify_cells(draft, [machines[name] for name in draft.machines if "cell" in draft.machines[name]])
    _refuse_unlikely_sizes(draft)
    sized = [machine for machine in machines.values() if "length" in machine]
    usual = {
        key: statistics.median_low([m[key] for m in sized] or [round(convert_length(2, "m", draft.unit or "m"))])
        for key in ("length", "width")
    }
    size = " × ".join(map(format_number, usual.values()))
    unsized = [name for name, machine in machines.items() if "length" not in machine]
    for name in unsized:
        machines[name] |= usual | {"size_assumed": True}
    if sized and 0 < len(unsized) <= _UNSIZED_TOLD_SINGLY:
        ends = _only_at_ends_of_routes(draft)
        for name in unsized:
            hint = (suggestion(name, listed) or _DOCK_HINT * (name in ends)) if name in draft.strangers else ""
            remark = f"{quoted(name)} has no size. It is set to {size}.{hint}"
            draft.say("assumed", draft.strangers.get(name, ""), remark)
    elif unsized:
        draft.say("assumed", "", f"No size is given for {format_names(unsized)}. It is set to {size}.")
    if homeless := [name for name, machine in machines.items() if "cell" not in machine]:
        cell = DEFAULT_CELL if len(homeless) == len(machines) else "Unassigned"
        draft.say("assumed", "", f"No cell is given for {format_names(homeless)}. It is set to {quoted(cell)}.")
        for name in homeless:
            machines[name]["cell"] = cell
    return list(machines.values())


def _only_at_ends_of_routes(draft: Draft) -> set[str]:
    routes = [route for part in draft.parts.values() if (route := part.get("route"))]
    ends = {name for route in routes for name in (route[0], route[-1])}
    return ends - {name for route in routes for name in route[1:-1]}


def _pin_where_they_stand(draft: Draft, machines: list[dict[str, Any]], today: Layout | None) -> None:
    for machine in machines:
        if (name := machine["name"]) not in draft.fixed:
            continue
        if place := (today and today.machines.get(name)) or machine.get("pinned"):
            machine["pinned"] = place
        else:
            draft.say("skipped", draft.fixed[name], f"{quoted(name)} is not pinned, as nothing says where it stands.")


def _unify_cells(draft: Draft, machines: list[dict[str, Any]]) -> None:
    """A slip such as "Cutting." or "Cell  1" makes no cell of its own."""
    usual: dict[str, str] = {}
    spellings = {}
    for cell, _ in Counter(name_key(machine["cell"]) for machine in machines).most_common():
        spellings[cell] = usual.setdefault("".join(unicodedata.normalize("NFKC", cell).split()).rstrip("."), cell)
    cells = Names("cell", (machine["cell"] for machine in machines))
    for machine in machines:
        if (meant := spellings[name_key(written := machine["cell"])]) != name_key(written):
            machine["cell"] = cells.spell(meant, "")
            draft.say("assumed", "", f"{quoted(written)} is taken for the cell {quoted(machine['cell'])}.")


def _refuse_unlikely_sizes(draft: Draft) -> None:
    lengths = [machine["length"] for machine in draft.machines.values() if "length" in machine]
    if not lengths or not draft.unit:
        return
    usual = statistics.median_low(lengths)
    metres, (least, most) = convert_length(usual, draft.unit, "m"), LIKELY_MACHINE_METRES
    if metres < least or (metres > most and not draft.source_unit):
        size = f"{format_number(usual)} {draft.unit}"
        if not draft.declared_unit:
            advice = "Import files of different units one after the other." if draft.source_unit else NAME_THE_UNIT
            raise InputError(f"A typical machine would be {size} long. {advice}")
        draft.say("assumed", "", f'A typical machine is {size} long. If that is wrong, change the "Length unit".')


def _parts(draft: Draft, base: Plant | None) -> list[dict[str, Any]]:
    parts = {name_key(part.name): part.fields() for part in base.parts} if base else {}
    if draft.orders and (earlier := [key for key in parts if re.fullmatch(r"(.* )?route \d+", key)]):
        draft.say("assumed", "", f"The log replaces {format_count(len(earlier), 'route')} from an earlier one.")
        for key in earlier:
            del parts[key]
    no_route, no_demand = [], []
    for key, given in draft.parts.items():
        part = parts.get(key, {}) | {field: value for field, value in given.items() if field != "steps"}
        if "route" not in part:
            no_route.append(part["name"])
            continue
        if "demand" not in part:
            no_demand.append(part["name"])
        parts[key] = {"demand": 1.0} | part
    if no_route and no_demand and len(no_demand) == len(parts):
        raise InputError(
            f"The parts with a demand ({format_names(no_route)}) are not those with a route "
            f"({format_names(no_demand)}). Name them alike in both tables."
        )
    if no_route:
        draft.say("skipped", "", f"No route is given for {format_names(no_route)}.")
    if no_demand:
        draft.say("assumed", "", f"No demand is given for {format_names(no_demand)}. It is set to 1.")
    single = [part["name"] for part in parts.values() if "batch_size" not in part]
    if single and len(no_demand) < len(parts):
        draft.say("assumed", "", f"No batch size is given for {format_names(single)}. Each piece is a trip.")
    if len(parts) > MAX_PARTS:
        raise InputError(f"The import has {format_count(len(parts), 'part')}, and the limit is {MAX_PARTS:,}.")
    return list(parts.values())


def _default_floor(draft: Draft, fields: dict[str, Any]) -> Floor:
    """Five times the machines' area, and large enough for their gaps, for each of them and for today's places."""
    machines = fields["machines"]
    area = 5 * sum(machine["length"] * machine["width"] for machine in machines) or 600
    room = max(draft.settings.get(role, 0) for role in GAPS)
    area = max(area, 2 * sum((machine["length"] + room) * (machine["width"] + room) for machine in machines))
    longest = max((max(machine["length"], machine["width"]) for machine in machines), default=0)
    places = [place for of_layout in draft.places.values() for place in of_layout.values()]
    length = max([math.sqrt(1.5 * area), 2 * longest, *(place.x + longest for place in places)])
    width = max([math.sqrt(area / 1.5), 2 * longest, *(place.y + longest for place in places)])
    step = 10 ** max(int(math.log10(width)) - 1, 0)
    return Floor.parse({"length": math.ceil(length / step) * step, "width": math.ceil(width / step) * step})
