"""What can be seen of a column: the meaning of its heading, and the sort of its values."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import is_blank, is_figure, text_of
from cmdesigner.files.tables.sheets.timestamps import is_full_date, is_time_of_day
from cmdesigner.files.tables.words.headings import Role, meanings_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.loose_names import LooseNames, part_key
from cmdesigner.model.text.routes import RouteParser

ROWS_SAMPLED = 300
YES_OR_NO = re.compile(r"y|n|yes|no|true|false|ja|nein|oui|non", re.IGNORECASE)
_ROUTES_SAMPLED = 20
# A figure such as "2,5", or a date.
_NO_ROUTE = re.compile(r"\d+([.,]\d+)?|(\D+ )?\d\d/\d\d/\d{2,4}")
# Any figure could pass for the number of a machine, so nearly all must fit.
_SHARE_OF_NUMBERS = 0.9
_MAY_BE_NUMBERED = {"?", "", "id", "machine", "part", "plan", "step", "from", "to"}


class Known(NamedTuple):
    """The names that the other tables give, and the plant that is updated."""

    machines: LooseNames
    parts: Collection[str] = ()


NO_NAMES = Known(LooseNames())


class Column:
    def __init__(self, table: Table, index: int, known: Known = NO_NAMES) -> None:
        self.index, self.heading, self._known = index, table.headings[index], known
        self.values = [text_of(row[index]) for _, row in table.rows[:ROWS_SAMPLED]]
        self.texts = [text for text in self.values if not is_blank(text)]
        self.distinct = Counter(self.texts)
        self.has_figures = self.mostly(is_figure)
        self.has_words = bool(self.texts) and not self.has_figures
        # Nearly every row has a value of its own.
        self.is_key = len(self.distinct) > 0.8 * len(self.values)
        self.is_varied = len(self.distinct) > 2
        # Letters in a run are names, and B is no breadth.
        lettered = len(self.heading) == 1 and {"A", "C"} <= set(table.headings)
        self.meanings = meanings_of("?" if lettered or table.is_headless else self.heading)
        self.ideas = ideas_of(self.heading)
        # What "Op 1" and "Op 2", or "1st" and "2nd", have in common.
        self.family = self.ideas - {"n", "ordinal"} if "step" in self.meanings else re.sub(r"\d+", "0", self.heading)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(count for text, count in self.distinct.items() if test(text)) > len(self.texts)

    @cached_property
    def has_dates(self) -> bool:
        return self.mostly(lambda text: is_full_date(text) and not is_time_of_day(text))

    @property
    def counts_rows(self) -> bool:
        return any(self.values[:9] == [str(first + n) for n in range(len(self.values[:9]))] for first in (0, 1))

    @cached_property
    def has_machines(self) -> bool:
        return self._are_known([self._known.machines.find(text) is not None for text in self.distinct])

    @property
    def names_machines(self) -> bool:
        """Not by figures, which could be anything."""
        return self.has_words and self.has_machines

    @cached_property
    def has_parts(self) -> bool:
        found = [part_key(text) in self._known.parts for text in self.distinct]
        return self._are_known(found) or (self.has_words and 2 * sum(found) > max(len(self._known.parts), 2))

    def _are_known(self, found: list[bool]) -> bool:
        if self.has_words:
            return 2 * sum(found) > len(found)
        may_name = self.meanings & _MAY_BE_NUMBERED or "position" in self.ideas
        return bool(may_name) and len(found) > 1 and sum(found) >= _SHARE_OF_NUMBERS * len(found)

    @cached_property
    def routes(self) -> list[tuple[str, ...]]:
        """The first values that list several stops."""
        texts, found = [] if self.mostly(_NO_ROUTE.fullmatch) else self.texts[:_ROUTES_SAMPLED], []
        parser = RouteParser(self._known.machines, texts)
        for text in texts:
            try:
                found.append(parser.split(text[:2000]))
            except InputError:
                found.append((text, text))
        found = [stops for stops in found if len(stops) > 1]
        return found if 3 * len(found) >= len(texts) else []

    @cached_property
    def has_routes(self) -> bool:
        """Whether it lists known machines."""
        found = [self._known.machines.find(stop) is not None for stops in self.routes for stop in stops]
        return not self.has_machines and sum(found) > 0.7 * len(found)

    def groups(self, other: "Column") -> list[list[str]]:
        """For each of its values, those of `other` beside it. An empty cell repeats the one above."""
        found, owner = defaultdict[str, list[str]](list), ""
        for own, value in zip(self.values, other.values, strict=True):
            owner = own or owner
            found[owner] += [value] * (value in other.distinct)
        return list(found.values())

    def changes_within(self, owner: "Column") -> bool:
        """Whether most values of `owner` have several of its own."""
        return 2 * sum(len(set(group)) > 1 for group in owner.groups(self)) > len(owner.distinct)


class Columns(list[Column]):
    """Those of a table, with the roles that they have got so far."""

    def __init__(self, table: Table, known: Known = NO_NAMES) -> None:
        super().__init__(Column(table, index, known) for index in range(len(table.headings)))
        self.table, self.known = table, known
        self.found: dict[Role, Column] = {}

    def headed(self, *meanings: str) -> list[Column]:
        return [column for column in self if not column.meanings.isdisjoint(meanings)]
