"""What the window remembers from one start to the next."""

from PySide6.QtCore import QSettings

from cmdesigner.gui.user_state.folder import state_folder


def settings() -> QSettings:
    return QSettings(str(state_folder() / "settings.ini"), QSettings.Format.IniFormat)
