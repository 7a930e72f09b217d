"""The folder for settings, unsaved work and the log of faults. Importing this does not load Qt."""

import contextlib
import datetime
import os
from pathlib import Path

import platformdirs


def state_folder() -> Path:
    """The user's own folder for cmdesigner, or the one that CMDESIGNER_STATE_DIR names. It may not exist yet."""
    return Path(os.environ.get("CMDESIGNER_STATE_DIR") or platformdirs.user_state_dir("cmdesigner", appauthor=False))


def log_fault(details: str) -> Path:
    """Add an unexpected error to the log, whose path is returned."""
    log = state_folder() / "errors.log"
    with contextlib.suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="backslashreplace") as stream:
            stream.write(f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
    return log
