"""Writes a file whole or not at all."""

import contextlib
import os
import secrets
import shutil
import time
from pathlib import Path

from cmdesigner.model.records.input_error import InputError

_PAUSES = (0.05, 0.15, 0.3, 0)


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content`. On failure the old file is untouched, and `InputError` says why."""
    refuse_unwritable(path)
    if not content:
        raise InputError(f"{path}: cannot be written: there is nothing to put in it.")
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
        _replace(draft, target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Windows refuses while another program holds either file, which a virus scanner does only briefly."""
    for pause in _PAUSES:
        try:
            draft.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    raise OSError("access is denied. If it is open in another program, close it there")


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
