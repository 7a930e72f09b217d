"""Why a file cannot be read or written. It is found by trying, since `os.access` ignores Windows' access lists."""

import contextlib
import os
import secrets
import time
from collections.abc import Callable
from pathlib import Path

# Windows gives the same error for a file that Excel holds open as for one that the user has no right to.
_DENIED = "access is denied. If it is open in another program, such as Excel, close it there"
_PAUSES = (0.05, 0.15, 0.3)


def cause_of(error: OSError) -> str:
    """The end of a sentence such as "It cannot be read: ..."."""
    return _DENIED if isinstance(error, PermissionError) else error.strerror or str(error)


def patiently(action: Callable[[], object]) -> None:
    """Windows refuses while another program holds the file, which a virus scanner does only briefly."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    action()


def draft_beside(path: Path) -> Path:
    """An unused name in the same folder. `tempfile` would try names for ever where an access list forbids them all."""
    return path.with_name(f".cmdesigner-{secrets.token_hex(6)}.tmp")


def why_unwritable(path: Path) -> str | None:
    """None if the file can be made or replaced. Nothing is changed."""
    try:
        if not path.parent.is_dir():
            return f"the folder {path.parent} does not exist"
        if path.exists():
            if not path.is_file():
                return "it is a folder" if path.is_dir() else "it is not an ordinary file"
            if not os.access(path, os.W_OK):
                return "it is read-only"
            patiently(lambda: path.open("r+b").close())
        return _why_no_draft(draft_beside(path.resolve()))
    except OSError as error:
        return cause_of(error)


def _why_no_draft(draft: Path) -> str | None:
    try:
        draft.open("xb").close()
    except PermissionError:
        return "its folder is read-only"
    with contextlib.suppress(OSError):
        draft.unlink()
    return None
