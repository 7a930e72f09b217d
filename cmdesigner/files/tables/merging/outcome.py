"""What an import comes to: its heaviest flows and routes with their rows, and what it changes in a plant."""

import heapq
import itertools
from collections import defaultdict
from typing import NamedTuple

from cmdesigner.files.draft import Draft, Origin
from cmdesigner.model.records.items import Part
from cmdesigner.model.records.names import name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_count, format_names, format_number
from cmdesigner.model.text.routes import format_route

_FLOWS_SHOWN, _ROUTES_SHOWN = 4, 2


class Sample(NamedTuple):
    text: str
    trips: float
    # The rows that give it, or the most of it.
    origin: Origin


def samples(plant: Plant, draft: Draft) -> list[Sample]:
    """The heaviest flows and then the busiest routes, of those that the tables gave."""
    parts = [(part, origin) for part in plant.parts if (origin := draft.origins.get(name_key(part.name)))]
    heaviest = heapq.nlargest(_FLOWS_SHOWN, plant.trips, key=plant.trips.__getitem__)
    shares: defaultdict[tuple[str, str], list[tuple[float, str, Origin]]] = defaultdict(list)
    wanted = set(heaviest)
    for part, origin in parts:
        for leg in wanted.intersection(itertools.pairwise(part.route)):
            shares[leg].append((part.trips, part.name, origin))
    for flow, origin in zip(draft.lists.get("flows", ()), draft.flow_origins, strict=True):
        shares[flow.source, flow.target].append((flow.trips, "", origin))
    found = []
    for leg in filter(shares.__contains__, heaviest):
        _, name, origin = max(shares[leg], key=lambda share: share[0])
        most = f" ({'most of all ' * (len(shares[leg]) > 1)}{name})" if name else ""
        found.append(Sample(format_route(leg) + most, plant.trips[leg], origin))
    busiest = heapq.nlargest(_ROUTES_SHOWN, parts, key=lambda each: each[0].trips * (len(each[0].route) > 1))
    return found + [Sample(f"{part.name}: {format_route(part.route)}", part.trips, origin) for part, origin in busiest]


def say_changes(old: Plant, new: Plant, draft: Draft) -> None:
    machines = [(m, old.machine_by_name.get(m.name)) for m in new.machines]
    earlier = {name_key(part.name): part for part in old.parts}
    parts = [(part, earlier.pop(name_key(part.name), None)) for part in new.parts]
    changes = {
        "New machines": [m.name for m, was in machines if not was],
        "Other sizes": [m.name for m, was in machines if was and (m.length, m.width) != (was.length, was.width)],
        "Other cells": [m.name for m, was in machines if was and m.cell != was.cell],
        "New parts": [part.name for part, was in parts if not was],
        "Parts that are gone": [part.name for part in earlier.values()],
        "Other routes": [part.name for part, was in parts if was and part.route != was.route],
        "Other trips of a part": [_retold(part, was) for part, was in parts if was and part.trips != was.trips],
    }
    for what, names in changes.items():
        if names:
            draft.say("changed", "", f"{what} ({len(names):,}): {format_names(names)}.")
    if old.trips != new.trips:
        before, after = (format_number(round(sum(plant.trips.values()), 1)) for plant in (old, new))
        draft.say("changed", "", f"The trips come to {after}, and were {before}.")
    elif new.replace(import_choices=old.import_choices) == old:
        draft.say("changed", "", "Nothing. The plant already holds what the files do.")
    if draft.parts and (absent := [part.name for part, _ in parts if name_key(part.name) not in draft.parts]):
        text = (
            f"The files lack {format_count(len(absent), 'part')} of the plant, kept as before: {format_names(absent)}."
        )
        draft.say("assumed", "", text)
    routed = {leg for part in new.parts for leg in itertools.pairwise(part.route)}
    one_is_new = bool(draft.origins) != ("flows" in draft.lists)
    if one_is_new and any((flow.source, flow.target) in routed for flow in new.flows):
        draft.say("assumed", "", "Routes and direct flows both give trips between the same machines. They add up.")


def _retold(part: Part, was: Part) -> str:
    return f"{part.name} {format_number(round(was.trips, 1))} → {format_number(round(part.trips, 1))}"
