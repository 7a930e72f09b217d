"""What the user asks of new cells."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QListWidget, QListWidgetItem, QPlainTextEdit, QSpinBox, QWidget

from cmdesigner.gui.widgets.controls import combo
from cmdesigner.gui.widgets.rows import row
from cmdesigner.model.records.contents import MAX_MACHINES
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.routes import RouteParser
from cmdesigner.solver.partition.limits import Limits, Measure

_MEASURES: dict[Measure, str] = {"flow": "Fewest trips between cells", "efficacy": "Grouping efficacy"}


def _count_box() -> QSpinBox:
    box = QSpinBox(maximum=MAX_MACHINES)
    box.setSpecialValueText("auto")
    return box


class LimitsForm(QWidget):
    changed = Signal()

    def __init__(self, plant: Plant) -> None:
        super().__init__()
        self._parser = RouteParser(plant.machine_by_name)
        self.by = combo(_MEASURES.values(), 20)
        self.min_size, self.max_size, self.min_cells, self.max_cells = (_count_box() for _ in range(4))
        example = ", ".join(list(plant.machine_by_name)[:2])
        self.together, self.apart = (
            QPlainTextEdit(placeholderText=f"One set on each line, such as: {example}", tabChangesFocus=True)
            for _ in range(2)
        )
        self.keep = QListWidget()
        for cell in plant.cells:
            QListWidgetItem(cell, self.keep).setCheckState(Qt.CheckState.Unchecked)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        form.addRow("Group by", self.by)
        form.addRow("Machines in a cell", row((self.min_size, 1), QLabel("to"), (self.max_size, 1)))
        form.addRow("Number of cells", row((self.min_cells, 1), QLabel("to"), (self.max_cells, 1)))
        for title, box in (
            ("Keep together", self.together),
            ("Keep apart", self.apart),
            ("Keep these cells as they are", self.keep),
        ):
            box.setMinimumHeight(44)
            form.addRow(title, box)
        self.setFixedWidth(250)
        self._counts = counts = (self.min_size, self.max_size, self.min_cells, self.max_cells)
        texts = (self.together.textChanged, self.apart.textChanged)
        for edited in (self.by.activated, self.keep.itemChanged, *texts, *(box.valueChanged for box in counts)):
            edited.connect(self.changed)

    def entries(self) -> dict[str, Any]:
        """As they were typed, whether they make sense or not."""
        return {
            "by": self.by.currentIndex(),
            "counts": [box.value() for box in self._counts],
            "sets": [box.toPlainText() for box in (self.together, self.apart)],
            "keep": self._kept(),
        }

    def restore(self, entries: Mapping[str, Any]) -> None:
        self.by.setCurrentIndex(entries["by"])
        for box, count in zip(self._counts, entries["counts"], strict=True):
            box.setValue(count)
        for lines, text in zip((self.together, self.apart), entries["sets"], strict=True):
            lines.setPlainText(text)
        for item in map(self.keep.item, range(self.keep.count())):
            item.setCheckState(Qt.CheckState.Checked if item.text() in entries["keep"] else Qt.CheckState.Unchecked)

    @property
    def measure(self) -> Measure:
        return list(_MEASURES)[self.by.currentIndex()]

    def limits(self) -> Limits:
        """Raises `InputError` for an unknown machine."""
        together, apart = (
            tuple(self._parser.parse(line) for line in box.toPlainText().splitlines() if line.strip())
            for box in (self.together, self.apart)
        )
        sizes = self.max_size.value() or None, self.min_size.value() or 1
        return Limits(
            *sizes, self.min_cells.value() or 1, self.max_cells.value() or None, together, apart, self._kept()
        )

    def _kept(self) -> tuple[str, ...]:
        items = map(self.keep.item, range(self.keep.count()))
        return tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
