"""What commands print. Results go to standard output, everything else to standard error, all as plain text."""

import codecs
import ctypes
import io
import json
import os
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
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


def note_in_a_box(text: str) -> None:
    """For a window that failed to open on Windows with no console. It must not rely on Qt, which may be the cause."""
    if sys.platform == "win32":
        warning_icon = 0x30
        ctypes.windll.user32.MessageBoxW(None, text, "cmdesigner", warning_icon)


def tolerate_any_console() -> None:
    """No command ends for want of a console, as under `pythonw`, or of a character in its code page."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    codecs.register_error("approximate", _approximate)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="approximate")


def _approximate(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _LOOK_ALIKES.get(character) or unaccented or ascii(character)[1:-1], error.start + 1
