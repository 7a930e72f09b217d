"""What an import is told, what it gathers, and what it says of its work."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.formatting import format_names
from cmdesigner.model.text.loose_names import LooseNames, without_duration
from cmdesigner.model.text.quantities import DecimalMark, quoted

Sort = Literal["read", "skipped", "assumed", "changed"]

_MATCHES_REPORTED = 10
NAME_THE_UNIT = 'Name the unit of the files, under "Files are in" or with --source-unit.'


class Question(InputError):
    """Something that the files leave open. `choices` maps each answer to its wording; none asks for a length."""

    def __init__(self, message: str, key: str, choices: Mapping[str, str]) -> None:
        super().__init__(message)
        self.key, self.choices = key, choices


class Remark(NamedTuple):
    sort: Sort
    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.sort.capitalize()}: {f'{self.place}: ' if self.place else ''}{self.text}"


class Origin(NamedTuple):
    """Where something was read: the name of the table, the place of its sheet, and the rows."""

    table: str
    sheet: str
    rows: Sequence[int]

    @property
    def place(self) -> str:
        return f"{self.sheet}, row{'s' * (len(self.rows) > 1)} {format_names(list(map(str, self.rows)), 12)}"

    @property
    def briefly(self) -> str:
        first, last = min(self.rows), max(self.rows)
        return f"{self.table}, row {first}" if first == last else f"{self.table}, rows {first} to {last}"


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
    cells_are_given: bool = False
    remarks: list[Remark] = field(default_factory=list)
    # Each name and other name of a machine or dock, by its key, with the spelling to use.
    stations: dict[str, str] = field(default_factory=dict)
    # Machines that no table lists, and where each was first met.
    strangers: dict[str, str] = field(default_factory=dict)
    machines: dict[str, dict[str, Any]] = field(default_factory=dict)
    # Machines that may not move, and where that is said. A drawing may yet give their places.
    fixed: dict[str, str] = field(default_factory=dict)
    # The cells that a table of operations gives for its machines.
    cells: dict[str, str] = field(default_factory=dict)
    parts: dict[str, dict[str, Any]] = field(default_factory=dict)
    # Of the logs: each order's part, its steps and their rows.
    orders: dict[str, tuple[str, list[Any], Origin]] = field(default_factory=dict)
    # "baseline" or "layout" -> machine -> place.
    places: dict[str, dict[str, Any]] = field(default_factory=dict)
    # The plant's other lists, such as flows, each only if some table gave it.
    lists: dict[str, list[Any]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    colours: dict[str, int] = field(default_factory=dict)
    # "baseline" or "layout" -> machine -> the cell that it has there.
    groupings: dict[str, dict[str, str]] = field(default_factory=dict)
    # Of each part's route by its key, and of each flow in turn.
    origins: dict[str, Origin] = field(default_factory=dict)
    flow_origins: list[Origin] = field(default_factory=list)
    # The stations that each table stops at, in order, and names that stand for listed ones.
    visited: dict[str, dict[str, None]] = field(default_factory=dict)
    slips: dict[str, str] = field(default_factory=dict)
    # The name of the table that is being read, and by such a name the answers that were used.
    table: str = ""
    answered: dict[str, dict[str, str]] = field(default_factory=dict)
    _listed: LooseNames = field(default_factory=LooseNames)
    _unlisted: LooseNames = field(default_factory=LooseNames)
    _indexed: int = 0
    _loose_matches: int = 0

    def say(self, sort: Sort, place: str, text: str) -> None:
        self.remarks.append(Remark(sort, place, text))

    def answer(self, key: str) -> str | None:
        """One for the table in hand, as in "log.csv:dates", goes before one for all."""
        if (answer := self.answers.get(f"{self.table}:{key}", self.answers.get(key))) is not None:
            self.answered.setdefault(self.table, {})[key] = answer
        return answer

    def ask(self, message: str, key: str, choices: Mapping[str, str], of_table: bool = False) -> str:
        """With `of_table`, the answer that is asked for holds for the table in hand alone."""
        answer = self.answer(key)
        if answer is None or (choices and answer not in choices):
            raise Question(message, f"{self.table}:{key}" if of_table else key, choices)
        return answer

    def station(self, name: str, place: str) -> str:
        """The name as its table spells it. An unknown one becomes a machine."""
        key = name_key(name)
        if key not in self.stations:
            if name.startswith("#") and name.endswith(("!", "?", "N/A")):
                raise InputError(f"{place}: a formula gives the error {name} where a machine should be.")
            meant = self.slips.get(without_duration(name), name)
            if known := self._meant_by(meant):
                self._loose_matches += 1
                if self._loose_matches <= _MATCHES_REPORTED:
                    self.say("assumed", place, f"{quoted(name)} is taken for the machine {quoted(known)}.")
            elif len(self.strangers) >= MAX_MACHINES:
                raise InputError(f"{place}: there are more machines than the limit of {MAX_MACHINES:,}.")
            elif re.search(r"[\x00-\x08\x0e-\x1f]", name):
                raise InputError(f"{place}: the name of a machine holds a control character.")
            else:
                known = without_duration(meant)
                self.strangers[known] = place
                self._unlisted.add(known, known)
            self.stations[key] = known
        self.visited.setdefault(self.table, {})[self.stations[key]] = None
        return self.stations[key]

    def _meant_by(self, name: str) -> str | None:
        for written, meant in itertools.islice(self.stations.items(), self._indexed, None):
            if meant not in self.strangers:
                self._listed.add(written, meant)
        self._indexed = len(self.stations)
        return self._listed.find(name) or self._unlisted.find_alike(without_duration(name))

    def part(self, name: str) -> dict[str, Any]:
        return self.parts.get(key := name_key(name)) or self.parts.setdefault(key, {"name": name})
