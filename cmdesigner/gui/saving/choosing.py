"""Asks the user where to write."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from cmdesigner.gui.user_state.settings import settings


def last_folder() -> Path:
    return Path(str(settings().value("folder", Path.home())))


def choose_file_to_write(parent: QWidget, title: str, name: str, filters: dict[str, str]) -> Path | None:
    """`filters` gives the wording of each ending. A name typed without one gets that of the chosen filter."""
    stem = "".join("_" if letter in '<>:"/\\|?*\n' else letter for letter in name)[:100]
    dialog = QFileDialog(parent, title, str(last_folder()))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(filters.values()))
    dialog.setDefaultSuffix(next(iter(filters)))
    dialog.filterSelected.connect(
        lambda chosen: dialog.setDefaultSuffix(next(e for e, f in filters.items() if f == chosen))
    )
    dialog.selectFile(stem)
    chosen = dialog.exec()
    dialog.deleteLater()
    if not chosen:
        return None
    path = Path(dialog.selectedFiles()[0])
    settings().setValue("folder", str(path.parent))
    return path
