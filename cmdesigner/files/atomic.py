"""Writes a file whole or not at all."""

import contextlib
import os
import shutil
from pathlib import Path

from cmdesigner.files.access import cause_of, draft_beside, patiently, why_unwritable
from cmdesigner.model.records.input_error import InputError


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content`. On failure the old file is untouched, and `InputError` says why."""
    refuse_unwritable(path)
    if not content:
        raise InputError(f"{path}: cannot be written: there is nothing to put in it.")
    target = path.resolve()  # through a link, so that the link stays one
    draft = draft_beside(target)
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            # Some network drives refuse this, and the content matters more than the mode.
            with contextlib.suppress(OSError):
                shutil.copymode(target, draft)
        patiently(lambda: draft.replace(target))
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {cause_of(error)}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def refuse_unwritable(path: Path) -> None:
    """Raise `InputError` for what is plain beforehand, so that no long run ends in it."""
    if cause := why_unwritable(path):
        raise InputError(f"{path}: cannot be written: {cause}.")
