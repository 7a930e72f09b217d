"""What commands print. Results go to standard output, everything else to standard error, all as plain text."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import click

_LOOK_ALIKES = {"×": "x", "…": "...", "–": "-", "—": "-", "−": "-", "·": "-", "→": "->", "°": " deg", "€": "EUR"}


def say(text: str = "") -> None:
    click.echo(text)


def note(text: str) -> None:
    click.echo(text, err=True)


def say_json(fields: dict[str, Any]) -> None:
    # Escapes keep the object exact in any encoding.
    say(json.dumps(fields, ensure_ascii=True))


def say_table(rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns: the first to the left, the others, which hold figures, to the right."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *others in rows:
        say("  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]).rstrip())


def tolerate_any_encoding() -> None:
    """A character that the console's code page lacks is approximated, and ends no command."""
    codecs.register_error("approximate", _approximate)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="approximate")


def _approximate(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _LOOK_ALIKES.get(character) or unaccented or ascii(character)[1:-1], error.start + 1
