"""Names as people and exports write them: "CNC 1" for "CNC-1", 10 for "0010", "20 Lathe (3 min)" for "Lathe"."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Iterator

from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import unaccented

_DURATION = re.compile(r"(?i)(?:[ :]+|\s*[(\[])\d+(?:[.,]\d+)? ?(?:min(?:ute)?s?|h(?:ou)?rs?|h|s|secs?)\.?[)\]]?$")
# What may stand around a name: "10.0", "20 Lathe", "Lathe (3)", "Lathe:3", "L1 - Lathe", "L1 (Lathe)".
_TRIMMINGS = [
    re.compile(pattern)
    for pattern in (
        r"(?<=\d)\.0$",
        r"^(?:op)? ?\d+ ?(?:[.):-]? |[:)])",
        r" ?[(\[]\d[^()]*[)\]]$|:\d[\d.,]*$",
        r" [-–:] .*|: .*",
        r".* [-–:] |.*: ",
        r" ?\([^()]*\)$",
        r".*\(|\)$",
    )
]


def part_key(name: str) -> str:
    """Excel drops the noughts that an ERP system puts before a number, and a data frame adds ".0"."""
    key = name_key(name)
    return key.removesuffix(".0").lstrip("0") if key.removesuffix(".0").isdigit() else key


def without_duration(name: str) -> str:
    return _DURATION.sub("", name) or name


@functools.lru_cache(maxsize=20_000)
def plain(name: str) -> str:
    """Without what people leave out or add at will: case, accents, spaces, dashes, points and leading noughts."""
    key = unicodedata.normalize("NFKC", name_key(name))
    # Capitals lose their accents in French, and the dot of an i in Turkish.
    key = unaccented(key).replace("ı", "i") if re.search("[a-z]", key) else key
    key = re.sub(r"(?<!\d)0+(?=\d)", "", key)
    return re.sub(r"(?<!\d)[\s._–-]+|[\s._–-]+(?!\d)", "", key) or key


class LooseNames:
    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, str] = {}
        # None where two names are alike.
        self._by_plain: dict[str, str | None] = {}
        for name in names:
            self.add(name, name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_key)

    def __len__(self) -> int:
        return len(self._by_key)

    def add(self, written: str, meant: str) -> None:
        self._by_key.setdefault(name_key(written), meant)
        if self._by_plain.setdefault(plain(written), meant) != meant:
            self._by_plain[plain(written)] = None

    def find_alike(self, name: str) -> str | None:
        """The one that differs by punctuation at most."""
        return self._by_key.get(name_key(name)) or self._by_plain.get(plain(name))

    def find(self, name: str) -> str | None:
        """Also one that stands within the name, if there is just one."""
        if not self._by_key or len(name) > 500:
            return None
        if found := self.find_alike(name):
            return found
        key = without_duration(name_key(name))
        within = {self.find_alike(trimming.sub("", key)) for trimming in _TRIMMINGS} - {None}
        return within.pop() if len(within) == 1 else None
