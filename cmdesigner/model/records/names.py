"""Names match whatever their letter case and surrounding spaces."""

import itertools
import re
from collections.abc import Iterable

from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError


def name_key(name: str) -> str:
    return name.strip().casefold()


class Names:
    """A set of names of one sort, which gives back each one's first spelling."""

    def __init__(self, sort: str, names: Iterable[str]) -> None:
        self._sort = sort
        self._spellings: dict[str, str] = {}
        for name in names:
            self._spellings.setdefault(name_key(name), name)
        self.exact = frozenset(self._spellings.values())

    def find(self, name: str) -> str | None:
        return name if name in self.exact else self._spellings.get(name_key(name))

    def spell(self, name: str, place: str) -> str:
        """The name as its table spells it, or an `InputError` about `place`."""
        found = self.find(name)
        if found is None:
            raise InputError(f'{place}: "{name}" is not a {self._sort}.{suggestion(name, sorted(self.exact))}')
        return found


def refuse_doubles(names: Iterable[str], place: str) -> None:
    seen: set[str] = set()
    for name in names:
        if name_key(name) in seen:
            raise InputError(f'{place}: the name "{name}" is used twice.')
        seen.add(name_key(name))


def unused_name(stem: str, names: Iterable[str], *, numbered: bool = False) -> str:
    """`stem`, or `stem` with the first number that makes it differ from all of `names`."""
    taken = set(map(name_key, names))
    candidates = (f"{stem} {number}" if numbered or number > 1 else stem for number in itertools.count(1))
    return next(name for name in candidates if name_key(name) not in taken)


def natural_key(name: str) -> str:
    """Sorts M2 before M10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name_key(name))
