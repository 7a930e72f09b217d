"""Asks for the scale and the paper of a drawing, and says at once whether the floor fits."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from cmdesigner.drawing.exporting import plot_for
from cmdesigner.drawing.paper import PAPERS, USUAL_SCALES, Plot, parse_scale
from cmdesigner.gui.widgets.controls import Text, combo
from cmdesigner.gui.widgets.form_dialog import closing_dialog
from cmdesigner.gui.widgets.rows import column
from cmdesigner.model.figures.savings import moves
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_count

_LARGEST = "As large as fits"


class ScaleDialog(QDialog):
    chosen = Signal(object)

    def __init__(self, plant: Plant, parent: QWidget) -> None:
        super().__init__(parent)
        closing_dialog(self, "Export a drawing to scale")
        self._plant = plant
        self._plot: Plot | None = None
        self.paper, self.scale = combo(PAPERS), combo([_LARGEST, *(f"1:{scale}" for scale in USUAL_SCALES)])
        self.paper.setCurrentText("Tabloid" if plant.units.length in ("ft", "in") else "A3")
        self.scale.setEditable(True)
        self.verdict, buttons = Text(), QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.verdict.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.export = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._choose)
        buttons.rejected.connect(self.reject)
        form = QFormLayout()
        for title, box in (("&Paper", self.paper), ("&Scale", self.scale)):
            form.addRow(title, box)
            box.currentTextChanged.connect(self._judge)
        count = len(moves(plant))
        measured = f", and {format_count(count, 'machine')} dimensioned from walls and columns" if count else ""
        about = Text(f"The floor with a title block{measured}.", "faint")
        self.setLayout(column(about, form, self.verdict, None, buttons, margin=14))
        self.setMinimumWidth(420)
        self._judge()

    def _judge(self) -> None:
        try:
            text = self.scale.currentText()
            self._plot = plot_for(
                self._plant, None if text == _LARGEST else parse_scale(text), self.paper.currentText()
            )
            self.verdict.say(f"It fits at {self._plot}. Print it at actual size.", "ink")
        except InputError as error:
            self._plot = None
            self.verdict.say(str(error), "broken")
        self.export.setEnabled(self._plot is not None)

    def _choose(self) -> None:
        plot = self._plot
        self.accept()
        self.chosen.emit(plot)
