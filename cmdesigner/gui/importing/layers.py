"""The page for a drawing: say what each layer holds, and correct the hall by clicking on it."""

import dataclasses

import shapely
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHeaderView, QLabel, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget
from shapely import Point
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.finding.layers import likely_options
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.options import HallOptions, Mark, Role
from cmdesigner.files.halls.picking import Shapes, region_at
from cmdesigner.files.importing import Imported
from cmdesigner.gui.importing.hall_view import HallView
from cmdesigner.gui.widgets.controls import Switch, as_tooltip, button
from cmdesigner.gui.widgets.rows import column, holding, row

_USES = {
    "Walls": "floor_layers",
    "Obstacles": "obstacle_layers",
    "Machines": "machine_layers",
    "Aisles": "aisle_layers",
}
_ROLES: dict[str, Role] = {"Floor": "floor", "Obstacle": "obstacle", "Outside": "outside"}
_AIM_PIXELS = 4
_IGNORE, _PICK = "Ignored", "The hall"
_TOOLS = {
    "Floor": "Machines may stand in the region",
    "Obstacle": "Nothing may stand in the region",
    "Outside": "The region is no part of the hall",
    _IGNORE: "The line or shape is read as if it were not drawn",
    _PICK: "Of several plans on the sheet, this one is imported",
}


class LayerChoice(QWidget):
    changed = Signal()

    def __init__(self, drawing: CadDrawing) -> None:
        super().__init__()
        # What the clicks have said, after each of them.
        self._clicks = [HallOptions()]
        self._shapes: Shapes | None = None
        self.table = _layer_table(drawing)
        self.aisle_width = QLineEdit(placeholderText="3 m")
        self.aisle_width.setToolTip("For aisles that are drawn as bare centre lines")
        self._aisle_row = holding(row(QLabel("Aisle width"), self.aisle_width))
        self.underlay = QCheckBox("Keep the drawing, to show beneath the floor")
        self.underlay.setChecked(True)
        self.tools, self.view = Switch(_TOOLS), HallView(drawing, self._under_pointer)
        for index, tip in enumerate(_TOOLS.values()):
            self.tools.setTabToolTip(index, tip)
        self.undo_button = button("Undo", self._undo, "Take back the last click")
        fit = button("Fit", self.view.fit, "The wheel zooms, and a drag pans")
        choices = holding(column((self.table, 1), self._aisle_row, self.underlay))
        choices.setFixedWidth(self.fontMetrics().horizontalAdvance("  ".join(["A rather long name", *_USES])) + 60)
        tools = row(QLabel("A click makes it"), self.tools, None, self.undo_button, fit)
        self.setLayout(row(choices, (column(tools, (self.view, 1)), 1)))
        self.view.clicked.connect(self._click)
        self.changed.connect(self._show_what_applies)
        for changed in (self.table.itemChanged, self.aisle_width.editingFinished, self.underlay.toggled):
            changed.connect(self.changed)
        self._show_what_applies()

    @property
    def options(self) -> HallOptions:
        items = [item for index in range(self.table.topLevelItemCount()) if (item := self.table.topLevelItem(index))]
        walls, obstacles, machines, aisles = (
            tuple(item.text(0) for item in items if item.checkState(use) == Qt.CheckState.Checked)
            for use in range(1, len(_USES) + 1)
        )
        return dataclasses.replace(
            self._clicks[-1],
            floor_layers=walls,
            obstacle_layers=obstacles,
            machine_layers=machines,
            aisle_layers=aisles,
            aisle_width=(self.aisle_width.text().strip() or None) if aisles else None,
            keep_underlay=self.underlay.isChecked(),
        )

    def show_result(self, imported: Imported | None) -> None:
        """None while the files give no plant."""
        read, self._shapes = imported.hall if imported else None, None
        self.view.show_hall(read.scale.hall if read else None, read.machine_names if read else [])
        self.tools.setEnabled(bool(read))

    def _show_what_applies(self) -> None:
        self._aisle_row.setVisible(bool(self.options.aisle_layers))
        self.undo_button.setEnabled(len(self._clicks) > 1)

    @property
    def _tool(self) -> str:
        return self.tools.tabText(self.tools.currentIndex())

    def _under_pointer(self, hall: Hall, point: Point) -> list[BaseGeometry]:
        if self._tool == _IGNORE:
            self._shapes = self._shapes or Shapes(hall)
            return [stroke.line for stroke in self._shapes.at(point)]
        if self._tool == _PICK:
            return [plan for plan in hall.plans if plan.covers(point)][:1]
        return [region] if (region := region_at(hall, self._aimed(hall, point))) else []

    def _aimed(self, hall: Hall, point: Point) -> Point:
        """A column is only a few pixels wide, so a click beside it counts."""
        areas = [solid.area for solid in hall.solids]
        if self._tool not in _ROLES or not areas:
            return point
        distances = shapely.distance(point, areas)
        is_beside = 0 < distances.min() * self.view.viewport.scale <= _AIM_PIXELS
        return areas[distances.argmin()].representative_point() if is_beside else point

    def _click(self, x: float, y: float) -> None:
        if not (hall := self.view.hall) or not (shapes := self._under_pointer(hall, Point(x, y))):
            return
        said, (x, y) = self._clicks[-1], hall.transform.inverse()(self._aimed(hall, Point(x, y)).coords[0]).tolist()
        if self._tool == _IGNORE:
            said = dataclasses.replace(said, ignored=(*said.ignored, (x, y)))
        elif self._tool == _PICK:
            said = dataclasses.replace(said, plan=hall.plans.index(shapes[0]) + 1, marks=())
        else:
            said = dataclasses.replace(said, marks=(*said.marks, Mark(x, y, _ROLES[self._tool])))
        self._clicks.append(said)
        self.changed.emit()

    def _undo(self) -> None:
        self._clicks.pop()
        self.changed.emit()


def _layer_table(drawing: CadDrawing) -> QTreeWidget:
    table, likely = QTreeWidget(), likely_options(drawing)
    table.setRootIsDecorated(False)
    table.setHeaderLabels(["Layer", *_USES])
    table.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
    table.setAlternatingRowColors(True)
    for layer in sorted(drawing.layers, key=lambda layer: layer not in likely.layers):
        item = QTreeWidgetItem(table, [layer])
        item.setToolTip(0, as_tooltip(layer))
        for use, field in enumerate(_USES.values(), 1):
            item.setCheckState(
                use, Qt.CheckState.Checked if layer in getattr(likely, field) else Qt.CheckState.Unchecked
            )
    table.header().setStretchLastSection(False)
    table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    return table
