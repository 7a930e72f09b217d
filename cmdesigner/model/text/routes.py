"""A route written on one line, such as "Saw > Lathe > Mill". Names may hold the separator."""

import functools
import re
from collections.abc import Iterable, Sequence

from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted

_ARROW = r"[-–—=]{0,3}>+|[→⇒⟶➔➜➝➞➡⇨►▶▸»›]\ufe0f?"
# The surest first: the later ones often stand inside a name.
_PLAIN = (_ARROW, r"[\r\n]+", r"[;；|\t]", "[,，、]", r"(?<=\s)[-–—]+(?=\s)", r"(?<=\s)(?:[/+]|to|then)(?=\s)")
_DOUBTFUL = (r"[-–—]+", r"[/\\]")
_SEPARATORS = tuple(re.compile(pattern) for pattern in (*_PLAIN, *_DOUBTFUL))
_SPACE = re.compile(r"\s+")
_ANY = re.compile("|".join((*_PLAIN, *_DOUBTFUL)))
_LAST_RESORTS = (_ANY, _SPACE, re.compile(r"\."))
# As a script or a database writes a list: ['Saw', 'Mill'] or {Saw,Mill}.
_SCRIPT_LIST = re.compile(r"[\[({][^\[\]{}()]*[\])}]")
_CODES = re.compile(r"[^\W\d]{0,3}\d+(\s+[^\W\d]{0,3}\d+)+")


def format_route(route: Sequence[str]) -> str:
    return " > ".join(route)


def parse_route(text: str, names: Iterable[str]) -> tuple[str, ...]:
    """The stops in `text`, spelt as in `names`, or `InputError`. For many routes, keep a `RouteParser`."""
    return RouteParser(names).parse(text)


class RouteParser:
    """Splits routes so that the known names stay whole.

    `samples` are the routes that stand beside these, whose separator helps where a name is unknown.
    """

    def __init__(self, names: Iterable[str], samples: Iterable[str] = ()) -> None:
        self._spellings = {name_key(name): name for name in names}
        self._longest = max(map(len, self._spellings), default=0)
        self._is_within_names: dict[re.Pattern[str], bool] = {}
        # The same few stops recur in thousands of routes.
        self._stops_in = functools.cache(self._split_again)
        self._usual = self._separator_of([text for text in samples if name_key(text) not in self._spellings])

    def parse(self, text: str) -> tuple[str, ...]:
        """Like `split`, but an unknown name is an `InputError`."""
        stops = self.split(text)
        for stop in stops:
            if name_key(stop) not in self._spellings:
                hint = suggestion(stop, self._spellings.values())
                raise InputError(f"{quoted(stop)} is not a machine or dock.{hint}")
        return stops

    def split(self, text: str) -> tuple[str, ...]:
        """The stops, known or not. Raises `InputError` if the known names fit in two ways."""
        if known := self._known_stops(text):
            return known
        if _SCRIPT_LIST.fullmatch(text):
            stops = (
                stop for piece in re.findall(r"""'([^']*)'|"([^"]*)"|([^\s,'"][^,]*)""", text[1:-1]) for stop in piece
            )
            return tuple(stop for piece in filter(None, stops) for stop in self.split(piece))
        separator = self._usual or self._separator_of([text])
        pieces = self._cut(text, separator)[0] if separator else [text.strip()]
        return tuple(stop for piece in pieces for stop in self._stops_in(piece))

    def _known_stops(self, text: str) -> tuple[str, ...] | None:
        if whole := self._spellings.get(name_key(text)):
            return (whole,)
        for separator in (*_SEPARATORS, *_LAST_RESORTS) if self._spellings else ():
            if separator.search(text):
                if plain := self._plain_stops(text, separator):
                    return plain
                stops, ways = self._cut(text, separator)
                if all(name_key(stop) in self._spellings for stop in stops):
                    if ways > 1:
                        raise InputError(f'{quoted(text)} can be split in two ways. Put ">" between its stops.')
                    return tuple(stops)
        return None

    def _plain_stops(self, text: str, separator: re.Pattern[str]) -> tuple[str, ...]:
        """The quick way, for known stops where no name holds the separator."""
        if separator not in self._is_within_names:
            self._is_within_names[separator] = any(map(separator.search, self._spellings))
        if self._is_within_names[separator]:
            return ()
        stops = tuple(self._spellings.get(name_key(piece), "") for piece in separator.split(text))
        return stops if all(stops) else ()

    def _split_again(self, piece: str) -> Sequence[str]:
        """One route may mix separators."""
        if known := self._known_stops(piece):
            return known
        for separator in _SEPARATORS[: len(_PLAIN)]:
            if separator.search(piece):
                stops = self._cut(piece, separator)[0]
                if any(name_key(stop) in self._spellings for stop in stops):
                    return stops
        return [piece] if piece else []

    def _cut(self, text: str, separator: re.Pattern[str]) -> tuple[list[str], int]:
        """The split that leaves the fewest pieces outside known names, and how many splits do as well."""
        marks = list(separator.finditer(text))
        starts, ends = [0, *(mark.end() for mark in marks)], [*(mark.start() for mark in marks), len(text)]
        count = len(starts)
        # From each piece onward: the unknown pieces, the ways to get so few, and where the next stop starts.
        best = [(0, 1, count)] * (count + 1)
        for first in reversed(range(count)):
            own = name_key(text[starts[first] : ends[first]])
            unknown, ways, _ = best[first + 1]
            best[first] = (unknown + (bool(own) and own not in self._spellings), ways, first + 1)
            for last in range(first + 1, count):
                joined = name_key(text[starts[first] : ends[last]])
                if len(joined) > self._longest:
                    break
                unknown, ways, _ = best[last + 1]
                if joined in self._spellings and unknown <= best[first][0]:
                    best[first] = (unknown, ways + best[first][1] * (unknown == best[first][0]), last + 1)
        spans, first = [], 0
        while first < count:
            spans.append((starts[first], ends[best[first][2] - 1]))
            first = best[first][2]
        if separator.pattern in _DOUBTFUL:
            spans = self._with_numbers_joined(text, spans)
        pieces = (text[start:end].strip() for start, end in spans)
        return [self._spellings.get(name_key(piece), piece) for piece in pieces if piece], best[0][1]

    def _with_numbers_joined(self, text: str, spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """In "CNC-3-Saw" the 3 is part of a name, though no table lists it."""
        joined = spans[:1]
        for start, end in spans[1:]:
            piece, before = text[start:end], text[slice(*joined[-1])].strip()
            if piece.strip().isdigit() and piece.strip() not in self._spellings and before[-1:].isalpha():
                joined[-1] = (joined[-1][0], end)
            else:
                joined.append((start, end))
        return joined

    @staticmethod
    def _separator_of(texts: Sequence[str]) -> re.Pattern[str] | None:
        """The surest separator that at least half as many texts hold as hold the commonest."""
        counts = [sum(1 for text in texts if separator.search(text.strip())) for separator in _SEPARATORS]
        if any(counts):
            return next(mark for mark, count in zip(_SEPARATORS, counts, strict=True) if 2 * count >= max(counts))
        return _SPACE if any(_CODES.fullmatch(text.strip()) for text in texts) else None
