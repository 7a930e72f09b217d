"""What the menu can do with the plant's picture."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.picture.dialog import PictureDialog
from cmdesigner.gui.picture.loading import ENDINGS, Page, read_page
from cmdesigner.gui.saving.choosing import last_folder
from cmdesigner.gui.widgets.background import run_with_progress

_FILES = f"Pictures and PDFs ({' '.join(f'*{ending}' for ending in ENDINGS)});;All files (*)"


def lay_picture(document: Document, window: QWidget, laid: Callable[[], object], path: Path | None = None) -> None:
    def read(page: Page) -> None:
        if not job.stopped:
            dialog = PictureDialog(document, page, Path(name), window)
            dialog.accepted.connect(laid)
            dialog.open()

    if name := path or QFileDialog.getOpenFileName(window, "Picture", str(last_folder()), _FILES)[0]:
        job = run_with_progress(window, "Reading", lambda *_: read_page(Path(name)), read)


def adjust_picture(document: Document, window: QWidget) -> None:
    if picture := document.plant.picture:
        PictureDialog(document, Page(picture, 1), None, window).open()


def remove_picture(document: Document) -> None:
    document.edit("Remove the picture", document.plant.replace(picture=None))
