"""The ways out of the window: files, the clipboard and the printer."""

from pathlib import Path

from PySide6.QtGui import QPageLayout
from PySide6.QtWidgets import QApplication, QWidget

from cmdesigner.drawing.exporting import FORMATS, PNG_WIDTH, TO_SCALE, Subject, export, pages_of, refuse_without_layout
from cmdesigner.drawing.pages.pictures import image_of, print_page
from cmdesigner.drawing.paper import Plot
from cmdesigner.files.atomic import write_atomically
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.saving.choosing import choose_file_to_write
from cmdesigner.gui.saving.scale_dialog import ScaleDialog
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.gui.widgets.messages import show_problem
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.geometry_error import GeometryError

_WORDING = {
    "png": "Picture",
    "svg": "Scalable picture",
    "pdf": "PDF",
    "dxf": "CAD drawing",
    "xlsx": "Excel workbook",
    "csv": "Positions as text",
}


def _filters(endings: tuple[str, ...]) -> dict[str, str]:
    return {ending: f"{_WORDING[ending]} (*.{ending})" for ending in endings}


class Exports:
    """What is exported is the proposal, which comes into view for it, and never a nearest miss."""

    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window

    def to_file(self, subject: Subject) -> None:
        # The layout's workbook holds the tables too, and so is of use before there is a layout.
        if subject != "layout" and not self._has_layout():
            return
        self._export(subject, "" if subject == "layout" else subject, FORMATS[subject])

    def to_scale(self) -> None:
        if self._has_layout():
            dialog = ScaleDialog(self._document.plant, self._window)
            dialog.chosen.connect(lambda plot: self._export("layout", f"1-{plot.scale} {plot.paper}", TO_SCALE, plot))
            dialog.open()

    def template(self) -> None:
        from cmdesigner.files.exports.workbook import template_bytes

        if path := choose_file_to_write(self._window, "Save a template", "My plant", _filters(("xlsx",))):
            done = f"Saved {path.name}. Fill it in, and choose File, Import."
            run_with_progress(
                self._window,
                "Saving",
                lambda *_: write_atomically(path, template_bytes()),
                lambda _: self._document.announce(done),
            )

    def to_clipboard(self) -> None:
        if not self._has_layout():
            return
        try:
            QApplication.clipboard().setImage(image_of(pages_of(self._document.plant, "layout")[0], PNG_WIDTH))
        except InputError as error:
            show_problem(self._window, "Nothing was copied", str(error))
        else:
            self._document.announce("The picture is on the clipboard.")

    def to_printer(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        if not self._has_layout():
            return
        plant, printer = self._document.plant, QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(plant.name)
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        dialog = QPrintDialog(printer, self._window)
        chosen = dialog.exec()
        dialog.deleteLater()
        if not chosen:
            return
        try:
            print_page(printer, pages_of(plant, "layout")[0])
        except InputError as error:
            show_problem(self._window, "Nothing was printed", str(error))
        else:
            self._document.announce(f"Printed to {Path(printer.outputFileName()).name or printer.printerName()}.")

    def _export(self, subject: Subject, what: str, endings: tuple[str, ...], plot: Plot | None = None) -> None:
        self._document.show_today(False)
        plant = self._document.plant
        if path := choose_file_to_write(self._window, "Export", f"{plant.name} {what}".strip(), _filters(endings)):
            done = f"Exported {path.name}."
            run_with_progress(
                self._window,
                "Exporting",
                lambda *_: export(plant, path, subject, plot=plot),
                lambda _: self._document.announce(done),
            )

    def _has_layout(self) -> bool:
        self._document.show_today(False)
        try:
            refuse_without_layout(self._document.plant)
        except GeometryError as error:
            self._document.announce(str(error), problem=True)
            return False
        return True
