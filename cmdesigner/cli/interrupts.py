"""Ctrl+C ends a command with one line, however early it comes. Importing this loads nothing slow."""

import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from types import FrameType

INTERRUPTED = 130


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    previous = signal.getsignal(signal.SIGINT)
    if previous is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    except KeyboardInterrupt:
        _say_so()
        sys.exit(INTERRUPTED)
    finally:
        if signal.getsignal(signal.SIGINT) is _interrupt:
            signal.signal(signal.SIGINT, previous)


def _interrupt(_: int, frame: FrameType | None) -> None:
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    if frame is None:
        raise KeyboardInterrupt
    # Raised within an import, it would be swallowed, or come out as some library's failure to load.
    _say_so()
    os._exit(INTERRUPTED)


def _say_so() -> None:
    print("Interrupted. Nothing was written.", file=sys.stderr, flush=True)
