"""Asks the user where to write."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from cmdesigner.gui.user_state.settings import settings
from cmdesigner.gui.widgets.messages import ask


def last_folder() -> Path:
    return Path(str(settings().value("folder", Path.home())))


def choose_file_to_write(parent: QWidget, title: str, name: str, filters: dict[str, str]) -> Path | None:
    """`filters` gives the wording of each ending. The path has one of them: as typed, or else the chosen filter's."""
    stem = "".join("_" if letter in '<>:"/\\|?*\n' else letter for letter in name)[:100]
    endings = {wording: ending for ending, wording in filters.items()}
    dialog = QFileDialog(parent, title, str(last_folder()))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(endings))
    dialog.setDefaultSuffix(next(iter(filters)))
    dialog.filterSelected.connect(lambda wording: dialog.setDefaultSuffix(endings[wording]))
    # With its ending, or a change of filter would take the "1" of "Hall 2.1" for one, and replace it.
    dialog.selectFile(f"{stem}.{dialog.defaultSuffix()}")
    chosen = dialog.exec()
    dialog.deleteLater()
    if not chosen:
        return None
    path = Path(dialog.selectedFiles()[0])
    settings().setValue("folder", str(path.parent))
    if path.suffix[1:].lower() in filters:
        return path
    # The dialog has asked about the name as it was typed, and not about this one.
    path = path.with_name(f"{path.name.rstrip('.')}.{endings.get(dialog.selectedNameFilter(), dialog.defaultSuffix())}")
    if path.exists() and not ask(parent, title, f"{path.name} already exists. Replace it?", ["Replace"]):
        return None
    return path
