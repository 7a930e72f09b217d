"""Keeps a copy of unsaved work on disk, and offers it after a crash or a kill."""

import contextlib
import secrets
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from cmdesigner.files.plant_file import load, save
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.saving.plant_files import Files
from cmdesigner.gui.user_state.folder import state_folder
from cmdesigner.gui.widgets.messages import ask
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant

_DELAY_MS = 400


def _lock_of(copy: Path) -> QLockFile:
    """Held for as long as the window that writes the copy lives."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin")):
        with contextlib.suppress(OSError):
            path.unlink()


class Recovery(QObject):
    def __init__(self, document: Document, files: Files, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._files, self._window = document, files, window
        self._copy = state_folder() / "unsaved" / f"{secrets.token_hex(8)}.json"
        with contextlib.suppress(OSError):
            self._copy.parent.mkdir(parents=True, exist_ok=True)
        self._lock = _lock_of(self._copy)
        self._lock.tryLock(0)
        # One thread, so that writes stay in order and a large plant does not stall the window.
        self._writer = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._update)
        document.plant_changed.connect(self._soon)
        files.changed.connect(self._soon)

    def offer(self) -> None:
        """Ask about what a window that is no longer running left behind, the newest first."""
        for copy in sorted(self._copy.parent.glob("*.json"), key=lambda path: -path.stat().st_mtime):
            lock = _lock_of(copy)
            if lock.tryLock(0):
                recovered = self._offer(copy)
                lock.unlock()
                if recovered:
                    return

    def close(self) -> None:
        self._timer.blockSignals(True)
        self._writer.shutdown()
        _remove(self._copy)
        self._lock.unlock()

    def _offer(self, copy: Path) -> bool:
        try:
            plant, origin = load(copy), copy.with_suffix(".origin").read_text(encoding="utf-8")
        except (InputError, OSError):
            return False
        question = f"cmdesigner ended with unsaved changes to {plant.name}. Recover them?"
        answer = ask(self._window, "Unsaved work", question, ["Recover", "Discard"], "Later")
        if answer == "Recover":
            self._files.show(plant, Path(origin) if origin else None, unsaved=True)
            self._write(plant, self._files.path)
        if answer:
            _remove(copy)
        return answer == "Recover"

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        if self._files.unsaved:
            self._writer.submit(self._write, self._document.plant, self._files.path)
        else:
            self._writer.submit(_remove, self._copy)

    def _write(self, plant: Plant, origin: Path | None) -> None:
        # With nowhere to keep a copy, work goes on without one.
        with contextlib.suppress(InputError, OSError):
            self._copy.with_suffix(".origin").write_text(str(origin or ""), encoding="utf-8")
            save(plant, self._copy)
