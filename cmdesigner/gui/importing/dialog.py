"""Import: a preview of what was understood, the questions that are open, and a report."""

import dataclasses
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import get_args

from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QWidget,
)

from cmdesigner.files.draft import Question
from cmdesigner.files.importing import Imported, Options, Sources, build, read_clipboard, read_files, understood
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.merging.memory import remembered
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.importing.layers import LayerChoice
from cmdesigner.gui.importing.mapping import TableMapping
from cmdesigner.gui.importing.preview import Preview
from cmdesigner.gui.saving.choosing import last_folder
from cmdesigner.gui.saving.plant_files import Files, empty_plant
from cmdesigner.gui.widgets.background import Job, run_with_progress
from cmdesigner.gui.widgets.controls import Tabs, Text, button, combo, refill
from cmdesigner.gui.widgets.form_dialog import closing_dialog, resize_within_screen
from cmdesigner.gui.widgets.messages import ask
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.model.figures.summary import contents_text
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.formatting import format_number, format_size

_FILES = "Tables and drawings (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.dxf *.dwg);;All files (*)"
_SAY_WHAT = 'Choose what the table holds, and then under "Read as" what each column is.'
_OR_SAY = "The result shows here once that is settled. You can also say below what a table or a column holds."
_COPY_CELLS = "A table has two columns or more, and a row of headings such as Machine, Length and Width."
_UNITS = get_args(LengthUnit)


def import_files(
    parent: QWidget, document: Document, files: Files, suggest_cells: Callable[[], object], paths: Sequence[Path]
) -> None:
    paths = paths or [
        Path(name) for name in QFileDialog.getOpenFileNames(parent, "Import", str(last_folder()), _FILES)[0]
    ]
    if paths:
        _read(
            parent,
            lambda: read_files(paths),
            lambda sources: ImportDialog(sources, document, files, suggest_cells, parent),
        )


def import_clipboard(parent: QWidget, document: Document, files: Files, suggest_cells: Callable[[], object]) -> None:
    if text := QApplication.clipboard().text():
        _read(
            parent,
            lambda: read_clipboard(text),
            lambda sources: ImportDialog(sources, document, files, suggest_cells, parent),
        )
    else:
        document.announce("The clipboard holds no table. Copy one in Excel first, with its headings.", problem=True)


def _read(parent: QWidget, read: Callable[[], Sources], dialog_of: Callable[[Sources], QDialog]) -> None:
    def show(sources: Sources) -> None:
        if not job.stopped:
            dialog_of(sources).open()

    job = run_with_progress(parent, "Reading", lambda *_: read(), show)


class ImportDialog(QDialog):
    def __init__(
        self, sources: Sources, document: Document, files: Files, suggest_cells: Callable[[], object], parent: QWidget
    ) -> None:
        super().__init__(parent)
        closing_dialog(self, "Import")
        self._sources, self._document, self._files, self._suggest_cells = sources, document, files, suggest_cells
        self._answers: dict[str, str] = {}
        self._job: Job | None = None
        self._imported: Imported | None = None
        self.mapping, self.layers = TableMapping(), sources.drawing and LayerChoice(sources.drawing)
        self.target = combo(["As a new plant", "Into the open plant"], 16)
        # A sample that is merely on view is not what anyone wants their own tables added to.
        has_sizes = any(role_of(top) in ("length", "size") for table in sources.tables for top in table.headings)
        is_update = not has_sizes or remembered(document.plant.import_choices, sources.tables)
        self.target.setCurrentIndex(
            int(not document.plant.machines or bool((files.path or files.unsaved) and is_update))
        )
        self.source_unit, self.unit = combo(["as stated", *_UNITS], 8), combo(["automatic", *_UNITS], 8)
        self.floor = QLineEdit(placeholderText="such as 30 x 18")
        self.outcome, self.preview, self.pages = Text("Reading…", bold=True), Preview(), Tabs()
        self.preview.traced.connect(self._trace)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self.buttons.accepted.connect(self._import)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self._abandon)
        for changed in (
            self.mapping.changed,
            self.target.activated,
            self.unit.activated,
            self.source_unit.activated,
            self.floor.textEdited,
        ):
            changed.connect(self._rebuild)
        if self.layers:
            self.layers.changed.connect(self._rebuild)
        self._rebuild()

    def _lay_out(self) -> None:
        self.choices, self.typed = combo(letters=30), QLineEdit(placeholderText="Distance")
        self.answer_button = button("Answer", self._answer)
        self.typed.returnPressed.connect(self._answer)
        self.ask_again = button("Change my answers", self._forget_answers)
        self.asking = holding(row((self.choices, 1), (self.typed, 1), self.answer_button, None))
        options = row(
            self.target,
            None,
            QLabel("Files are in"),
            self.source_unit,
            QLabel("Plant is in"),
            self.unit,
            QLabel("Floor"),
            self.floor,
        )
        if self.layers:
            self.pages.addTab(self.layers, "Hall")
        if self._sources.tables or not self.layers:
            self.pages.addTab(self.mapping, "Tables")
        self.pages.tabBar().setVisible(self.pages.count() > 1)
        result = (self.outcome, self.asking, (self.preview, 1))
        self.setLayout(
            column(
                *result,
                (self.pages, 3 if self.layers else 2),
                options,
                row(self.ask_again, (self.buttons, 1)),
                margin=12,
            )
        )
        resize_within_screen(self, 1100, 690)

    def _options(self) -> Options:
        unit, source_unit = ([None, *_UNITS][box.currentIndex()] for box in (self.unit, self.source_unit))
        into = self._document.plant if self.target.currentIndex() else None
        if into and not into.machines and not into.obstacles:
            into = into.replace(name=self._default_name(into.name))
        options = Options(
            into,
            self.floor.text().strip() or None,
            unit,
            source_unit,
            answers=dict(self._answers),
            gaps_of=empty_plant(),
            choices=dict(self.mapping.choices),
        )
        return dataclasses.replace(options, hall=self.layers.options) if self.layers else options

    def _default_name(self, name: str) -> str:
        return Path(self._sources.sheets[0].file).stem if name == "Untitled plant" and self._sources.sheets else name

    def _abandon(self) -> None:
        if self._job:
            self._job.abandon()

    def _rebuild(self) -> None:
        self._abandon()
        self._imported = None
        self.import_button.setEnabled(False)
        self.asking.hide()
        self.ask_again.setVisible(bool(self._answers))
        sources, options, found = self._sources, self._options(), list[Table]()
        self._found = found

        def work(*_: object) -> Imported:
            found.extend(understood(sources, options))
            return build(sources, options, found)

        self._job = Job(work)
        self._job.succeeded.connect(self._show)
        self._job.failed.connect(self._explain)
        self._job.start()

    def _show(self, imported: Imported) -> None:
        self._imported, plant = imported, imported.plant
        floor = format_size(plant.floor.length, plant.floor.width, plant.units)
        trips = f" and {format_number(round(sum(plant.trips.values())))} trips" if plant.trips else ""
        self.outcome.say(f"The plant will have {contents_text(plant)}{trips}, on a floor of {floor}.", "good")
        self.preview.show_result(imported)
        self.mapping.show_tables(self._found)
        self.mapping.point_out("")
        if self.layers:
            self.layers.show_result(imported)
        self.import_button.setEnabled(True)

    def _explain(self, error: Exception) -> None:
        self.outcome.say(str(error), "ink" if isinstance(error, Question) else "broken")
        if self.layers:
            self.layers.show_result(None)
        self.mapping.show_tables(self._found)
        self.mapping.point_out(str(error))
        if any(table.is_named_in(str(error)) for table in self._found):
            self.pages.setCurrentWidget(self.mapping)
        is_understood = self._sources.drawing or any(table.kind for table in self._found)
        self.preview.show_hint(_OR_SAY if is_understood else _SAY_WHAT if self._found else _COPY_CELLS)
        if isinstance(error, Question):
            self._question = error
            refill(self.choices, error.choices.values())
            self.choices.setVisible(bool(error.choices))
            self.typed.setVisible(not error.choices)
            self.asking.show()
        else:
            # A typed answer may be what is wrong, so it is asked for again.
            self._answers.pop("keep-apart", None)

    def _trace(self, place: str) -> None:
        if any(table.is_named_in(place) for table in self._found):
            self.pages.setCurrentWidget(self.mapping)
            self.mapping.point_out(place, again=True)

    def _answer(self) -> None:
        choices = list(self._question.choices)
        self._answers[self._question.key] = choices[self.choices.currentIndex()] if choices else self.typed.text()
        self._rebuild()

    def _forget_answers(self) -> None:
        self._answers.clear()
        self._rebuild()

    def _import(self) -> None:
        if not self._imported:
            return
        plant, parent, suggest_cells = self._imported.plant, self.parentWidget(), self._suggest_cells
        if self.target.currentIndex():
            self._document.edit("Import", plant)
        elif self._files.may_discard():
            self._files.show(plant, unsaved=True)
        else:
            return
        if plant.baseline and not plant.layout:
            self._document.show_today(True)
        self._document.announce(f"Imported. The plant has {contents_text(plant)}.")
        self.accept()
        if len(plant.cells) == 1 and len(plant.machines) > 3 and plant.parts and self._sources.tables:
            question = "All machines are in one cell. Shall cmdesigner group them into cells by their routes?"
            if ask(parent, "No cells yet", question, ["Suggest cells"], "Not now"):
                suggest_cells()
