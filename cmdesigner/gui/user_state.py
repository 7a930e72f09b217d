"""Where the window keeps what it remembers: settings, unsaved work and the log."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings


def state_folder() -> Path:
    """The user's own folder for cmdesigner, or the one that CMDESIGNER_STATE_DIR names. It may not exist yet."""
    return Path(os.environ.get("CMDESIGNER_STATE_DIR") or platformdirs.user_state_dir("cmdesigner", appauthor=False))


def settings() -> QSettings:
    return QSettings(str(state_folder() / "settings.ini"), QSettings.Format.IniFormat)
