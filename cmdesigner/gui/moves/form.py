"""The form for the period of demand, the cost of moves and their limits, and the vehicle."""

from collections.abc import Callable
from typing import Any, get_args

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QLineEdit, QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.fields import Field
from cmdesigner.gui.widgets.controls import Text, combo
from cmdesigner.gui.widgets.rows import column, row
from cmdesigner.model.figures.fleet import rate_text, with_vehicle, working_hours
from cmdesigner.model.no_fit.impossible_moves import refuse_moves_without_today
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Moving, Period
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.records.vehicle import Vehicle
from cmdesigner.model.text.formatting import format_count, format_number

# Each field with the words after its box. The keys are those of `Moving` and of `Vehicle`.
_MOVING = {
    Field("cost", "A move costs", "number", "Unless the machine has a move cost of its own"): "{currency}",
    Field("most", "Move at most", "number", optional=True): "machines",
    Field("budget", "Spend at most", "number", optional=True): "{currency}",
    Field("horizon", "Pay back within", "number", "Moves that take longer are not made", optional=True): "{period}s",
}
_VEHICLE = {
    Field("name", "Vehicle"): "",
    Field("speed", "Speed", "number", "The average, with corners and waiting"): "km/h",
    Field("cost_per_hour", "Cost with driver", "number"): "{currency} an hour",
    Field("loading_seconds", "Load and unload", "number", "Shown apart, as no layout shortens it"): "s a trip",
    Field("empty_share", "Empty runs", "number", "The share of its driving that it does empty"): "%",
    Field("hours", "It works", "number", "Left empty, one shift a day", optional=True): "h a {period}",
}
_NO_PERIOD = "not named"
_MOST_EMPTY = 95


class MoneyForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.refusal, self.rate = document, Text("", "broken"), Text("", "faint")
        self.own_costs = Text("", "faint")
        self.boxes: dict[str, QLineEdit] = {}
        self._suffixes: dict[str, QLabel] = {}
        self.period = combo([_NO_PERIOD, *get_args(Period)])
        self.period.setToolTip("The time that demands and trips are given for. Changing it changes no number.")
        self.period.activated.connect(lambda: self._edit("the period", self._with_period))
        self.limited = self._switch("Start from today's floor, and count moves", "moves", self._with_moving)
        self.driven = self._switch("Work the rates out from a vehicle", "the vehicle", self._with_vehicle)
        self.within_cells = self._switch("It also makes the trips within cells", "the vehicle", self._with_reach)
        form = QFormLayout(verticalSpacing=4)
        form.addRow("Demand is for one", self.period)
        for switch, fields in ((self.limited, _MOVING), (self.driven, _VEHICLE)):
            form.addRow(switch)
            for field in fields:
                form.addRow(field.title, line := row((self._box(field), 3), (self._suffixes[field.key], 2)))
                line.setSpacing(6)
                if field.key == "cost":
                    form.addRow(self.own_costs)
        form.addRow(self.within_cells)
        self.setLayout(column(self.refusal, form, self.rate, None, margin=6))
        document.plant_changed.connect(self._refill)
        self._refill()

    def _switch(self, text: str, what: str, change: Callable[[Plant], Plant]) -> QCheckBox:
        switch = QCheckBox(text)
        switch.clicked.connect(lambda: self._edit(what, change))
        return switch

    def _box(self, field: Field) -> QLineEdit:
        box = self.boxes[field.key] = QLineEdit(placeholderText="no limit" if field.optional else "")
        box.setToolTip(field.tip)
        box.setAccessibleName(field.title)
        box.editingFinished.connect(lambda: self._enter(field))
        self._suffixes[field.key] = suffix = Text(" ", "faint")
        suffix.setWordWrap(False)
        return box

    def _with_period(self, plant: Plant) -> Plant:
        period = self.period.currentText() if self.period.currentIndex() else None
        return plant.replace(units=plant.units.replace(period=period))

    def _with_moving(self, plant: Plant) -> Plant:
        plant = plant.replace(moving=Moving() if self.limited.isChecked() else None)
        refuse_moves_without_today(plant)
        return plant

    def _with_vehicle(self, plant: Plant) -> Plant:
        return with_vehicle(plant, Vehicle() if self.driven.isChecked() else None)

    def _with_reach(self, plant: Plant) -> Plant:
        return with_vehicle(plant, (plant.vehicle or Vehicle()).replace(within_cells=self.within_cells.isChecked()))

    def _edit(self, what: str, change: Callable[[Plant], Plant]) -> None:
        try:
            self._document.edit(f"Edit {what}", change(self._document.plant))
            self._refill()
        except InputError as error:
            self._refill()
            self.refusal.say(str(error))

    def _enter(self, field: Field) -> None:
        plant, box = self._document.plant, self.boxes[field.key]
        if not box.isModified():
            return
        try:
            change = {field.key: _stored(field, field.value(box.text().removesuffix("%"), plant))}
            if field in _MOVING:
                self._document.edit("Edit moves", plant.replace(moving=(plant.moving or Moving()).replace(**change)))
            else:
                self._document.edit(
                    "Edit the vehicle", with_vehicle(plant, (plant.vehicle or Vehicle()).replace(**change))
                )
            self._refill()
        except InputError as error:
            self.refusal.say(f"{field.title}: {str(error).removeprefix(field.key).lstrip(': ')}")

    def _refill(self) -> None:
        plant, units = self._document.plant, self._document.plant.units
        self.refusal.say("")
        self.period.setCurrentText(units.period or _NO_PERIOD)
        for switch, fields, record in ((self.limited, _MOVING, plant.moving), (self.driven, _VEHICLE, plant.vehicle)):
            switch.setChecked(record is not None)
            for field, suffix in fields.items():
                value = getattr(record, field.key, None)
                self.boxes[field.key].setText(
                    field.text(100 * value if value and field.key == "empty_share" else value, 8)
                )
                self.boxes[field.key].setEnabled(record is not None)
                words = suffix.format(currency=units.currency or "", period=units.period or "period")
                self._suffixes[field.key].setText(words.strip())
        hours = working_hours(plant, Vehicle())
        self.boxes["hours"].setPlaceholderText(format_number(round(hours)) if hours else "")
        self.within_cells.setChecked(bool(plant.vehicle and plant.vehicle.within_cells))
        self.within_cells.setEnabled(plant.vehicle is not None)
        self.rate.say(f"Rates: {rate_text(plant)}")
        own = sum(machine.move_cost is not None for machine in plant.machines)
        self.own_costs.say(
            f"Not for the {format_count(own, 'machine')} with a cost under Machines (F9)." if own else ""
        )


def _stored(field: Field, typed: Any) -> Any:
    if field.key == "empty_share":
        if not 0 <= typed <= _MOST_EMPTY:
            raise InputError(f"it must be from 0 to {_MOST_EMPTY}%.")
        return typed / 100
    if field.key == "most" and typed is not None:
        if typed != int(typed):
            raise InputError("it must be a whole number.")
        return int(typed)
    return typed
