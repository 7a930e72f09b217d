"""Choose which layers of a drawing are the hall's outline and its obstacles."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QListWidget, QListWidgetItem, QWidget

from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.finding.layers import likely_floor_layers, likely_options
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.importing import Imported
from cmdesigner.gui.widgets.controls import combo
from cmdesigner.gui.widgets.layouts import holding, row
from cmdesigner.gui.widgets.thumbnail import Thumbnail


class LayerChoice(QWidget):
    changed = Signal()

    def __init__(self, drawing: CadDrawing) -> None:
        super().__init__()
        self.outline, self.obstacles = combo(drawing.layers), QListWidget()
        self.underlay = QCheckBox("Keep the drawing, to show beneath the floor")
        self.underlay.setChecked(True)
        self.outline.setCurrentText(likely_floor_layers(drawing)[0])
        likely = likely_options(drawing).obstacle_layers
        for layer in drawing.layers:
            state = Qt.CheckState.Checked if layer in likely else Qt.CheckState.Unchecked
            QListWidgetItem(layer, self.obstacles).setCheckState(state)
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Layer of the outline", self.outline)
        form.addRow("Layers of obstacles", self.obstacles)
        form.addRow("", self.underlay)
        self.picture = Thumbnail()
        self.setLayout(row((holding(form), 1), (self.picture, 1)))
        for changed in (self.outline.activated, self.obstacles.itemChanged, self.underlay.toggled):
            changed.connect(self.changed)

    @property
    def options(self) -> HallOptions:
        items = map(self.obstacles.item, range(self.obstacles.count()))
        ticked = tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
        return HallOptions((self.outline.currentText(),), ticked, keep_underlay=self.underlay.isChecked())

    def show_result(self, imported: Imported | None) -> None:
        """None while the files give no plant."""
        self.picture.show_plant(imported.plant if imported else None)
