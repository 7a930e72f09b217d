"""What an import is told, what it gathers, and what it says of its work."""

import functools
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import DecimalMark, quoted, unaccented

# What may stand around a machine's name: "0010", "10.0", "20 Lathe", "Lathe (3 min)", "L1 - Lathe", "L1 (Lathe)".
_TRIMMINGS = (
    r"^0+(?=\d+$)",
    r"(?<=\d)\.0$",
    r"^(?:op)? ?\d+ ?[.):-]? ",
    r" ?\(\d[^()]*\)$",
    r" [-–:] .*",
    r".* [-–:] ",
    r"(?<=\d) ?\([^()]*\)$",
    r".*\(|\)$",
)
_MATCHES_REPORTED = 10
NAME_THE_UNIT = 'Name the unit of the files, under "Files are in" or with --source-unit.'


@functools.lru_cache(maxsize=10_000)
def _plain(name: str) -> str:
    return unaccented(name).replace("ı", "i") if re.search("[a-z]", name) else name


class Question(InputError):
    """Something that the files leave open. `choices` maps each answer to its wording; none asks for a length."""

    def __init__(self, message: str, key: str, choices: Mapping[str, str]) -> None:
        super().__init__(message)
        self.key, self.choices = key, choices


class Remark(NamedTuple):
    sort: Literal["read", "skipped", "assumed"]
    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.sort.capitalize()}: {f'{self.place}: ' if self.place else ''}{self.text}"


@dataclass
class Draft:
    """Lengths are in `unit`. Machines and parts hold only the fields that the tables gave."""

    unit: LengthUnit | None
    source_unit: LengthUnit | None
    answers: Mapping[str, str]
    decimal: DecimalMark | None = None
    # The unit that a row of settings gives, for lengths that state none of their own.
    declared_unit: LengthUnit | None = None
    # By a table, or by the plant that is updated.
    demand_is_given: bool = False
    batches_are_given: bool = False
    sizes_are_given: bool = False
    remarks: list[Remark] = field(default_factory=list)
    # Each name and other name of a machine or dock, by its key, with the spelling to use.
    stations: dict[str, str] = field(default_factory=dict)
    # Machines that no table lists, and where each was first met.
    strangers: dict[str, str] = field(default_factory=dict)
    machines: dict[str, dict[str, Any]] = field(default_factory=dict)
    # The cells that a table of operations gives for its machines.
    cells: dict[str, str] = field(default_factory=dict)
    parts: dict[str, dict[str, Any]] = field(default_factory=dict)
    # Of the logs: each order's part and its steps.
    orders: dict[str, tuple[str, list[Any]]] = field(default_factory=dict)
    # "baseline" or "layout" -> machine -> place.
    places: dict[str, dict[str, Any]] = field(default_factory=dict)
    # The plant's other lists, such as flows, each only if some table gave it.
    lists: dict[str, list[Any]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    colours: dict[str, int] = field(default_factory=dict)
    _loose_matches: int = 0

    def say(self, sort: Literal["read", "skipped", "assumed"], place: str, text: str) -> None:
        self.remarks.append(Remark(sort, place, text))

    def ask(self, message: str, key: str, choices: Mapping[str, str]) -> str:
        answer = self.answers.get(key)
        if answer is None or (choices and answer not in choices):
            raise Question(message, key, choices)
        return answer

    def station(self, name: str, place: str) -> str:
        """The name as its table spells it. An unknown one becomes a machine."""
        key = name_key(name)
        if key not in self.stations:
            if name.startswith("#") and name.endswith(("!", "?", "N/A")):
                raise InputError(f"{place}: a formula gives the error {name} where a machine should be.")
            if known := self._listed_within(key):
                self._loose_matches += 1
                if self._loose_matches <= _MATCHES_REPORTED:
                    self.say("assumed", place, f"{quoted(name)} is taken for the machine {quoted(known)}.")
            elif len(self.strangers) >= MAX_MACHINES:
                raise InputError(f"{place}: there are more machines than the limit of {MAX_MACHINES:,}.")
            elif re.search(r"[\x00-\x08\x0e-\x1f]", name):
                raise InputError(f"{place}: the name of a machine holds a control character.")
            else:
                self.strangers[name] = place
            self.stations[key] = known or name
        return self.stations[key]

    def _listed_within(self, key: str) -> str | None:
        cores = [
            unicodedata.normalize("NFKC", " ".join(key.split())).rstrip("."),
            *(re.sub(trimming, "", key) for trimming in _TRIMMINGS),
        ]
        cores += [key.zfill(width) for width in range(len(key) + 1, 19) if key.isdigit()]
        # "CNC 1" and "CNC1" for "CNC-1".
        cores += [between.join(re.findall(r"\d+|[^\W\d_]+", key)) for between in ("", " ", "-", "_")]
        # Capitals lose their accents in French, and the dot of an i in Turkish.
        cores += [listed for listed in self.stations if not listed.isascii() and _plain(listed) == _plain(key)]
        found = {self.stations[core] for core in cores if core in self.stations} - self.strangers.keys()
        return found.pop() if len(found) == 1 else None

    def part(self, name: str) -> dict[str, Any]:
        return self.parts.setdefault(name_key(name), {"name": name})
