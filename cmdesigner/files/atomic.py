"""Writes a file whole or not at all."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path

from cmdesigner.model.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content`. On failure the old file is untouched, and `InputError` says why."""
    refuse_unwritable(path)
    target = path.resolve()  # through a link, so that the link stays one
    draft = target.with_name(f".cmdesigner-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            # Some network drives refuse this, and the content matters more than the mode.
            with contextlib.suppress(OSError):
                shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def refuse_unwritable(path: Path) -> None:
    """Raise `InputError` for what is plain beforehand, so that no long run ends in it."""
    try:
        cause = _why_unwritable(path)
    except OSError as error:
        cause = error.strerror or str(error)
    if cause:
        raise InputError(f"{path}: cannot be written: {cause}.")


def _why_unwritable(path: Path) -> str | None:
    if not path.parent.is_dir():
        return f"the folder {path.parent} does not exist"
    if path.exists() and not path.is_file():
        return "it is a folder" if path.is_dir() else "it is not an ordinary file"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only"
    if not os.access(path.parent, os.W_OK):
        return "its folder is read-only"
    return None
