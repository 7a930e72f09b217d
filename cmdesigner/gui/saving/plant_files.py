"""New, Open and Save: which file the plant belongs to, and that no work is lost on the way."""

import contextlib
import hashlib
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from cmdesigner.files.plant_file import load, save
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.saving.choosing import choose_file_to_write, last_folder
from cmdesigner.gui.user_state.settings import settings
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.gui.widgets.controls import finish_typing
from cmdesigner.gui.widgets.messages import ask, show_problem
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant

_PLANT_FILES = "Plant files (*.json)"
_UNTITLED = Plant.model_fields["name"].default
_RECENT = 8
# A larger file is read behind a progress dialog.
_BYTES_AT_ONCE = 1_000_000


def empty_plant() -> Plant:
    clearances = {"machine": {"x": 1, "y": 1}, "cell": {"x": 2, "y": 2}, "margin": 0.5}
    return Plant.parse({"units": {"length": "m"}, "floor": {"length": 40, "width": 25}, "clearances": clearances})


def recent_paths() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).splitlines()]


def _named_after(plant: Plant, path: Path) -> Plant:
    """The name heads every export, so a plant that has none takes its file's."""
    with contextlib.suppress(InputError):
        return plant.replace(name=path.stem)
    return plant


def _fingerprint(path: Path) -> bytes | None:
    with contextlib.suppress(OSError):
        return hashlib.sha256(path.read_bytes()).digest()
    return None


class Files(QObject):
    changed = Signal()
    # The plant may be about to go, so work that is under way must now become part of it.
    leaving = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.path: Path | None = None
        # Of the file as it was last read or written here.
        self._fingerprint: bytes | None = None

    @property
    def unsaved(self) -> bool:
        return not self._document.undo_stack.isClean()

    def show(self, plant: Plant, path: Path | None = None, unsaved: bool = False) -> None:
        self._document.open(_named_after(plant, path) if path and plant.name == _UNTITLED else plant)
        self._belong_to(path)
        if unsaved:
            self._fingerprint = None
            self._document.undo_stack.resetClean()

    def may_discard(self) -> bool:
        """Asks about unsaved work. False if the user cancels, or the save fails."""
        finish_typing(self._window)
        self.leaving.emit()
        if not self.unsaved:
            return True
        name = self.path.name if self.path else self._document.plant.name
        answer = ask(self._window, "Unsaved work", f"Save the changes to {name}?", ["Save", "Don't save"])
        return answer == "Don't save" or (answer == "Save" and self.save())

    def new(self) -> None:
        if self.may_discard():
            self.show(empty_plant())

    def open_sample(self, path: Path) -> None:
        if self.may_discard():
            self.show(load(path))

    def open(self, path: Path | None = None) -> None:
        if not self.may_discard():
            return
        if not path:
            if not (
                name := QFileDialog.getOpenFileName(self._window, "Open a plant", str(last_folder()), _PLANT_FILES)[0]
            ):
                return
            path = Path(name)
        try:
            if path.is_file() and path.stat().st_size > _BYTES_AT_ONCE:
                run_with_progress(self._window, "Opening", lambda *_: load(path), lambda plant: self.show(plant, path))
            else:
                self.show(load(path), path)
        except InputError as error:
            show_problem(self._window, "The plant cannot be opened", str(error))

    def save(self) -> bool:
        if not self.path:
            return self.save_as()
        if self.path.exists() and _fingerprint(self.path) != self._fingerprint:
            question = f"{self.path.name} may have been changed by another program since it was opened here."
            answer = ask(self._window, "The file has changed", question, ["&Save as…", "&Overwrite it"])
            if answer != "&Overwrite it":
                return answer is not None and self.save_as()
        return self._write(self.path)

    def save_as(self) -> bool:
        name = self.path.stem if self.path else self._document.plant.name
        path = choose_file_to_write(self._window, "Save the plant", name, {"json": _PLANT_FILES})
        if path and self._document.plant.name in (_UNTITLED, self.path and self.path.stem):
            self._document.edit("Name the plant", _named_after(self._document.plant, path))
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            save(self._document.plant, path)
        except InputError as error:
            show_problem(
                self._window,
                "The plant was not saved",
                f"{error}\n\nThe file is as it was. Use Save as to save elsewhere.",
            )
            return False
        self._document.undo_stack.setClean()
        self._belong_to(path)
        self._document.announce(f"Saved {path.name}.")
        return True

    def _belong_to(self, path: Path | None) -> None:
        self.path = path = path and path.absolute()
        self._fingerprint = _fingerprint(path) if path else None
        if path:
            recent = [path, *(each for each in recent_paths() if each != path)][:_RECENT]
            settings().setValue("recent", "\n".join(map(str, recent)))
            settings().setValue("folder", str(path.parent))
        self.changed.emit()
