"""Puts the machines of a drawing in the draft, as today's floor. They merge by name with those of the tables."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from cmdesigner.files.draft import Draft
from cmdesigner.files.halls.finding.machines import DrawnMachine
from cmdesigner.files.halls.scale import Scale
from cmdesigner.model.records.base import ANGLES, MAX_NAME_CHARACTERS
from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.layout import Placement
from cmdesigner.model.records.names import name_key, unused_name
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_count, format_size
from cmdesigner.model.text.quantities import quoted, unaccented

# Sizes that differ by less than this share are the same, measured twice.
_SAME_SIZE = 0.05
# In degrees.
_SQUARE_ENOUGH = 1
_MOST_LISTED = 30


def add_machines(file: str, scale: Scale, draft: Draft, base: Plant | None) -> list[str]:
    """Returns the name of each machine of the hall."""
    known = _known(draft, base)
    docks = [name for name in draft.stations.values() if name not in known]
    drawn = scale.hall.machines
    names, matched = _names(drawn, list(known), [*draft.stations.values(), *known])
    notes: defaultdict[str, list[str]] = defaultdict(list)
    places = draft.places.setdefault("baseline", {}) if drawn else {}
    for machine, name in zip(drawn, names, strict=True):
        quarters = round(machine.angle / 90)
        if abs(machine.angle - 90 * quarters) > _SQUARE_ENOUGH:
            notes["These stand at a slant, and are set to the nearest right angle"].append(name)
        size, listed = (scale.length(machine.length), scale.length(machine.width)), known.get(name, {})
        fields = draft.machines.setdefault(name, {})
        if "length" not in listed or listed.get("size_assumed"):
            fields |= {"length": size[0], "width": size[1], "size_assumed": False}
        else:
            own = listed["length"], listed["width"]
            # Whichever way round it was drawn, it stands with its long side where the drawing has it.
            if not _alike(own, size) and (own[0] - own[1]) * (size[0] - size[1]) < 0:
                quarters, size = quarters + (1 if quarters % 2 == 0 else -1), size[::-1]
            if not _alike(own, size):
                sizes = f"{format_size(*own, scale.units)}, drawn {format_size(*size, scale.units)}"
                notes["These are drawn in another size, and keep that of the table"].append(f"{name} ({sizes})")
        if machine.cell and "cell" not in listed:
            fields["cell"] = machine.cell
        if quarters % 4 and "rotatable" not in listed:
            fields["rotatable"] = True
        x, y = scale.point(*machine.area.centroid.coords[0])
        places[name] = Placement(x=x, y=y, angle=ANGLES[quarters % 4])
        draft.strangers.pop(name, None)
        draft.stations.setdefault(name_key(name), name)
        if not machine.names:
            notes["These have no name in the drawing"].append(f"{name} at {scale.place_text(machine.area)}")
        elif name not in matched and name != as_name(machine.names[0]):
            why = "a dock" if as_name(machine.names[0]) in docks else "another"
            notes[f"These have the name of {why}, and are numbered"].append(name)
    layers = ", ".join(map(quoted, dict.fromkeys(machine.layer for machine in drawn)))
    draft.say(
        "read", file, f"{format_count(len(drawn), 'machine')} of today's floor{f', from {layers}' if drawn else ''}."
    )
    missing = [name for name in known if name not in matched]
    if known and (added := [name for name in names if name not in matched]):
        hints = (f"{name} ({hint.strip()})" if (hint := suggestion(name, missing)) else name for name in added)
        notes["These are drawn but in no table, and are added"] = list(hints)
    if missing:
        notes["These are not in the drawing, and get no place from it"] = missing
    for text, listed_names in notes.items():
        more = f" and {len(listed_names) - _MOST_LISTED:,} more" if len(listed_names) > _MOST_LISTED else ""
        draft.say("assumed", file, f"{text}: {', '.join(listed_names[:_MOST_LISTED])}{more}.")
    return names


def _known(draft: Draft, base: Plant | None) -> dict[str, dict[str, Any]]:
    """What the plant and the tables say of each machine."""
    known = {machine.name: machine.fields() for machine in base.machines} if base else {}
    for name, given in draft.machines.items():
        known[name] = known.get(name, {}) | given | ({"size_assumed": False} if "length" in given else {})
    return {name: {} for name in draft.strangers} | known


def _names(drawn: list[DrawnMachine], known: list[str], taken: list[str]) -> tuple[list[str], set[str]]:
    """A name for each, and those of them that are known. A known one goes to the machine that fits it best."""
    exact, loose = {name_key(name): name for name in known}, defaultdict(list)
    for name in known:
        loose[_core(name)].append(name)
    offers = []
    for index, machine in enumerate(drawn):
        for rank, text in enumerate(machine.names):
            if same := exact.get(name_key(text)):
                offers.append((0, rank, index, same))
            elif len(like := loose.get(_core(text), [])) == 1 and _core(text):
                offers.append((1, rank, index, like[0]))
    names: dict[int, str] = {}
    for *_, index, name in sorted(offers):
        if index not in names and name not in names.values():
            names[index] = name
    matched = set(names.values())
    wanted = {
        index: as_name(each.names[0]) if each.names else "" for index, each in enumerate(drawn) if index not in names
    }
    uses = Counter(map(name_key, wanted.values()))
    # A name that is used once has the first claim to itself.
    for index, name in sorted(wanted.items(), key=lambda each: not each[1] or uses[name_key(each[1])] > 1):
        numbered = not name or uses[name_key(name)] > 1
        names[index] = unused_name(name or "Machine", [*taken, *names.values()], numbered=numbered)
    return [names[index] for index in range(len(drawn))], matched


def _core(name: str) -> str:
    """The same for "CNC-01" and "cnc 1"."""
    return " ".join(word.lstrip("0") or "0" for word in re.findall(r"\d+|[^\W\d_]+", unaccented(name.casefold())))


def as_name(text: str) -> str:
    """With room for a number after it."""
    return "".join(filter(str.isprintable, text))[: MAX_NAME_CHARACTERS - 10].strip()


def _alike(these: Iterable[float], those: Iterable[float]) -> bool:
    return all(math.isclose(a, b, rel_tol=_SAME_SIZE) for a, b in zip(these, those, strict=True))
