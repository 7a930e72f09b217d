"""Scale a picture by two clicks and a known length, and say where the hall lies in it."""

import cmath
import dataclasses
import math
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLabel, QLineEdit, QSpinBox, QWidget

from cmdesigner.drawing.floor.picture import paint_picture
from cmdesigner.drawing.strokes import DASHED, colour, pen, rectangle
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.picture.calibration import Calibration
from cmdesigner.gui.picture.loading import Page, read_page
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.gui.widgets.controls import Switch, Text, button
from cmdesigner.gui.widgets.form_dialog import closing_dialog, resize_within_screen
from cmdesigner.gui.widgets.rows import column, holding, row
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.gui.widgets.zooming import ZoomingView
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Floor
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.text.formatting import format_size
from cmdesigner.model.text.quantities import parse_length

_LENGTH, _ORIGIN, _FAR = range(3)
_STEPS = {
    "1  A known length": "Click both ends of a length that you know, the longer the better, and type it.",
    "2  Lower left corner": "Click the lower left corner of the hall, inside the walls.",
    "3  Upper right corner": "Click the upper right corner to take the floor's size from the picture, or leave it.",
}
# A click is no more exact than that.
_DIGITS_OF_A_FLOOR = 4


class _View(ZoomingView):
    def __init__(self, calibration: Calibration) -> None:
        super().__init__()
        self.calibration = calibration
        # The corners of the floor as it would lie.
        self.outline: list[complex] = []

    def fit_picture(self) -> None:
        picture = self.calibration.picture
        cos, sin = (abs(each(math.radians(picture.turn))) for each in (math.cos, math.sin))
        sizes = picture.length * cos + picture.width * sin, picture.length * sin + picture.width * cos
        self.fit(Box.around(picture.x, picture.y, *sizes))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, marks, area = scheme(), self.calibration, QRectF(self.rect())
        ends = [*marks.ends, complex(*self.pointer)] if len(marks.ends) == 1 and self.pointer else marks.ends
        with QPainter(self) as painter:
            rectangle(painter, area.adjusted(0, 0, -1, -1), colours.grid, pen(colours.faint, opacity=0.5))
            paint_picture(painter, marks.picture, self.viewport, area.adjusted(1, 1, -1, -1), colours)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(colours.good, 2, DASHED))
            painter.setBrush(colour(colours.good, 0.1))
            painter.drawPolygon([self.viewport.point(each.real, each.imag) for each in self.outline])
            painter.setPen(pen(colours.accent, 2))
            painter.drawPolyline([self.viewport.point(each.real, each.imag) for each in ends])
            for ink, points in ((colours.good, (marks.origin, marks.far_corner)), (colours.accent, marks.ends)):
                painter.setPen(pen(ink, 2))
                painter.setBrush(colour(ink, 0.2))
                for point in (each for each in points if each is not None):
                    painter.drawEllipse(self.viewport.point(point.real, point.imag), 6, 6)


class PictureDialog(QDialog):
    """For a new picture from `path`, or without one for the picture that the plant has."""

    def __init__(self, document: Document, page: Page, path: Path | None, parent: QWidget) -> None:
        super().__init__(parent)
        closing_dialog(self, "Picture beneath the floor")
        self._document, self._path = document, path
        self._plant: Plant | None = None
        self.view = _View(Calibration(page.picture, origin=None if path else 0))
        self.steps, self.hint, self.outcome = Switch(_STEPS), Text(tone="faint"), Text(bold=True)
        self.page = QSpinBox(minimum=1, maximum=page.page_count, suffix=f" of {page.page_count}")
        self.length = QLineEdit(placeholderText=f"such as 24 {document.plant.units.length or ''}")
        self.length.setMaximumWidth(130)
        self.level = QCheckBox("Straighten the picture along it")
        self.level.setChecked(True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok_button = self.buttons.addButton("Lay it under the floor", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(page.page_count > 1)
        self.view.clicked.connect(self._click)
        self.page.setKeyboardTracking(False)
        self.page.valueChanged.connect(self._turn_page)
        for changed in (self.steps.currentChanged, self.length.textChanged, self.level.toggled):
            changed.connect(self._refresh)
        self.buttons.accepted.connect(self._apply)
        self.buttons.rejected.connect(self.reject)
        self._show_anew(self.view.calibration)

    def _lay_out(self, has_pages: bool) -> None:
        pages = holding(row(QLabel("Page"), self.page))
        turn = button("Turn", lambda: self._show_anew(self.view.calibration.turned()), "A quarter turn to the left")
        tools = row(self.steps, None, pages, turn, button("Fit", self.view.fit, "The wheel zooms, and a drag pans"))
        known = row(QLabel("The known length is"), self.length, self.level, None)
        last = row((self.outcome, 1), self.buttons)
        self.setLayout(column(tools, self.hint, (self.view, 1), known, last, margin=12))
        pages.setVisible(has_pages)
        resize_within_screen(self, 1100, 720)

    def _show_anew(self, calibration: Calibration) -> None:
        self.view.calibration = calibration
        self.view.fit_picture()
        self.steps.setCurrentIndex(_ORIGIN if len(calibration.ends) == 2 else _LENGTH)
        self._refresh()

    def _turn_page(self, number: int) -> None:
        def show(page: Page) -> None:
            if number == self.page.value():
                self._show_anew(Calibration(page.picture))

        if path := self._path:
            job = run_with_progress(self, "Reading", lambda *_: read_page(path, number), show)
            self.finished.connect(job.abandon)

    def _click(self, x: float, y: float) -> None:
        marks, point, step = self.view.calibration, complex(x, y), self.steps.currentIndex()
        if step == _LENGTH:
            marks = dataclasses.replace(marks, ends=(*marks.ends, point) if len(marks.ends) == 1 else (point,))
            marks = marks if len(set(marks.ends)) == len(marks.ends) else self.view.calibration
            self.length.setFocus()
        elif step == _ORIGIN:
            marks = dataclasses.replace(marks, origin=point)
        else:
            marks = dataclasses.replace(marks, far_corner=point)
        self.view.calibration = marks
        if step != _LENGTH or len(marks.ends) == 2:
            self.steps.setCurrentIndex(min(step + 1, _FAR))
        self._refresh()

    def _refresh(self) -> None:
        self.hint.say(f"{list(_STEPS.values())[self.steps.currentIndex()]} The wheel zooms, and a drag pans.")
        self.level.setVisible(bool(self.view.calibration.skew))
        self._plant, self.view.outline = None, []
        try:
            self._work_out()
        except InputError as error:
            self.outcome.say(str(error), "broken")
        self.ok_button.setEnabled(bool(self._plant))
        self.view.update()

    def _work_out(self) -> None:
        marks, plant, typed = self.view.calibration, self._document.plant, self.length.text().strip()
        if (self._path or typed or marks.ends) and not (typed and len(marks.ends) == 2):
            lacking = "Type the known length." if len(marks.ends) == 2 else "Click both ends of the known length."
            self.outcome.say(lacking, "ink")
            return
        length = parse_length(typed, plant.units.length) if typed else None
        if length is not None and length <= 0:
            raise InputError("The known length must be more than 0.")
        placed = marks.on_floor(length, self.level.isChecked(), plant.floor)
        floor = plant.floor
        if placed.origin is not None and (far := placed.far_corner) is not None:
            if min(far.real, far.imag) <= 0:
                raise InputError("The upper right corner must lie above the lower left one, and to its right.")
            digits = _DIGITS_OF_A_FLOOR - 1 - math.floor(math.log10(max(far.real, far.imag)))
            floor = Floor.parse({"length": round(far.real, digits), "width": round(far.imag, digits)})
        self._plant = plant.replace(picture=placed.picture, floor=floor)
        before, after = marks.picture, placed.picture
        back = cmath.rect(before.length / after.length, math.radians(before.turn - after.turn))
        corners = (0, floor.length, complex(floor.length, floor.width), floor.width * 1j)
        self.view.outline = [
            (each - complex(after.x, after.y)) * back + complex(before.x, before.y) for each in corners
        ]
        verb = "stays" if floor == plant.floor else "becomes"
        self.outcome.say(f"The floor, in green, {verb} {format_size(floor.length, floor.width, plant.units)}.", "good")

    def _apply(self) -> None:
        if self._plant:
            self._document.edit("Lay a picture under the floor", self._plant)
            self.accept()
