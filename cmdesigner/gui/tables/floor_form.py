"""The form for the floor, the clearances, the rates and the units."""

import functools
import itertools
from typing import Any, get_args

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QLineEdit, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.widgets.controls import Text, combo
from cmdesigner.gui.widgets.rows import column, row
from cmdesigner.model.editing.aisles import usual_order, with_order
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit

_TO_OBSTACLES = "Every machine keeps the x gap or the y gap to each column, inner wall and office"
# Each row has a title and its fields, whose keys are paths into the plant.
_ROWS: dict[str, tuple[Field, ...]] = {
    "Name": (Field("name", "Name"),),
    "Currency": (Field("units.currency", "Currency", optional=True),),
    "Floor, x × y": (Field("floor.length", "Floor length", "length"), Field("floor.width", "Floor width", "length")),
    "Aisles, at most": (Field("new_aisles.most", "Number of aisles", "count", "Beside those that you draw"),),
    "Aisle width": (Field("new_aisles.width", "Aisle width", "length", "Of the aisles that Optimise lays"),),
    **{
        f"{kind.capitalize()} gap, x or y": tuple(
            Field(
                f"clearances.{kind}.{axis}",
                f"{kind.capitalize()} gap {axis}",
                "length",
                f"Two {kind}s keep the x gap or the y gap",
            )
            for axis in "xy"
        )
        for kind in ("machine", "cell")
    },
    "Gap to columns, x or y": tuple(
        Field(f"clearances.obstacle.{axis}", f"Gap to columns {axis}", "length", _TO_OBSTACLES) for axis in "xy"
    ),
    "Cell margin": (Field("clearances.margin", "Cell margin", "length", "From a cell's machines to its edge"),),
    "Rate within a cell": (
        Field("handling.intra_cell", "Rate", "number", "The cost of one trip over one length unit"),
    ),
    "Rate between cells": (Field("handling.inter_cell", "Rate", "number", "Also to and from docks"),),
}


def _with(record: Any, path: list[str], value: Any) -> Any:
    return record.replace(**{path[0]: _with(getattr(record, path[0]), path[1:], value) if path[1:] else value})


class FloorForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.refusal = document, Text("", "broken")
        self.boxes: dict[str, QLineEdit] = {}
        self._suffixes: dict[str, QLabel] = {}
        self.unit = combo(["none", *get_args(LengthUnit)])
        self.unit.setToolTip("Changing it converts every length and rate, so the cost stays the same")
        self.unit.activated.connect(self._change_unit)
        form = QFormLayout()
        for title, fields in _ROWS.items():
            self._suffixes[title] = Text("", "faint")
            self._suffixes[title].setWordWrap(False)
            form.addRow(title, row(*map(self._box, fields), self._suffixes[title]))
        self.lays_aisles = QCheckBox("Optimise lays aisles")
        self.lays_aisles.setToolTip("Every cell then fronts an aisle, and trips between cells go along the aisles")
        self.lays_aisles.clicked.connect(self._order_aisles)
        form.insertRow(list(_ROWS).index("Aisles, at most"), "", self.lays_aisles)
        form.insertRow(1, "Length unit", self.unit)
        self.setLayout(column(form, self.refusal, None, margin=10))
        controls: list[QWidget] = [*self.boxes.values()]
        controls.insert(list(self.boxes).index("new_aisles.most"), self.lays_aisles)
        controls.insert(1, self.unit)
        for before, after in itertools.pairwise(controls):
            self.setTabOrder(before, after)
        document.plant_changed.connect(self._refill)
        self._refill()

    def _box(self, field: Field) -> QLineEdit:
        box = self.boxes[field.key] = QLineEdit()
        box.setToolTip(field.tip)
        box.setAccessibleName(field.title)
        box.editingFinished.connect(lambda: self._enter(field))
        return box

    def _enter(self, field: Field) -> None:
        plant, box = self._document.plant, self.boxes[field.key]
        if not box.isModified():
            return
        try:
            self._document.edit(
                f"Edit the {field.title.lower()}", _with(plant, field.key.split("."), field.value(box.text(), plant))
            )
            self._refill()
        except InputError as error:
            self.refusal.say(f"{field.title}: {error}")

    def _order_aisles(self, wanted: bool) -> None:
        plant = self._document.plant
        label = "Ask for aisles" if wanted else "Do without laid aisles"
        self._document.edit(label, with_order(plant, usual_order(plant) if wanted else None))

    def _change_unit(self) -> None:
        unit: Any = self.unit.currentText() if self.unit.currentIndex() else None
        try:
            self._document.edit("Change the unit", in_unit(self._document.plant, unit))
        except InputError as error:
            self._refill()
            self.refusal.say(str(error))

    def _refill(self) -> None:
        plant, units = self._document.plant, self._document.plant.units
        self.refusal.say("")
        self.lays_aisles.setChecked(plant.new_aisles is not None)
        for key in ("new_aisles.most", "new_aisles.width"):
            self.boxes[key].setEnabled(plant.new_aisles is not None)
        # The boxes that are switched off show what the tick would ask for.
        plant = plant.model_copy(update={"new_aisles": plant.new_aisles or usual_order(plant)})
        self.unit.setCurrentText(units.length or "none")
        rate = f"{units.currency or ''} per {units.length or 'unit'}".strip()
        for title, fields in _ROWS.items():
            suffix = {"length": units.length or "", "number": rate}.get(fields[0].sort, "")
            self._suffixes[title].setText(suffix)
            self._suffixes[title].setVisible(bool(suffix))
            for field in fields:
                self.boxes[field.key].setText(field.text(functools.reduce(getattr, field.key.split("."), plant), 8))
