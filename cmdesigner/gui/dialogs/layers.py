"""Choose which layers of a drawing are the hall's outline and its obstacles."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QListWidget, QListWidgetItem, QWidget

from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.reading import likely_floor_layers, likely_obstacle_layers
from cmdesigner.gui.widgets import combo


class LayerChoice(QWidget):
    changed = Signal()

    def __init__(self, drawing: CadDrawing) -> None:
        super().__init__()
        self.outline, self.obstacles = combo(drawing.layers), QListWidget()
        self.underlay = QCheckBox("Keep the drawing, to show beneath the floor")
        self.underlay.setChecked(True)
        self.outline.setCurrentText(likely_floor_layers(drawing)[0])
        likely = likely_obstacle_layers(drawing)
        for layer in drawing.layers:
            state = Qt.CheckState.Checked if layer in likely else Qt.CheckState.Unchecked
            QListWidgetItem(layer, self.obstacles).setCheckState(state)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Layer of the outline", self.outline)
        form.addRow("Layers of obstacles", self.obstacles)
        form.addRow("", self.underlay)
        for changed in (self.outline.activated, self.obstacles.itemChanged, self.underlay.toggled):
            changed.connect(self.changed)

    @property
    def obstacle_layers(self) -> tuple[str, ...]:
        items = map(self.obstacles.item, range(self.obstacles.count()))
        return tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
