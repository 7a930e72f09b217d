"""The method and its parameters, which most users never need."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.optimiser import RunSettings
from cmdesigner.gui.widgets.controls import Text, combo
from cmdesigner.gui.widgets.form_dialog import FormDialog
from cmdesigner.model.figures.taguchi import title_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.quantities import parse_number
from cmdesigner.solver.runs.outcome import Method, PaperSettings

_METHODS: dict[Method, str] = {
    "lpega": "Default: genetic algorithm with local search",
    "paper": "The genetic algorithm as published",
    "exact": "Exact: proves the optimum of a small plant",
}
# Each with its setting, and what leaving it empty means.
_LIMITS = {
    "Time limit (s)": ("seconds", "by the effort"),
    "Seed": ("seed", "a new one each run"),
    "Cores": ("workers", "all"),
}


class SettingsDialog(FormDialog):
    def __init__(self, settings: RunSettings, parent: QWidget) -> None:
        super().__init__("Advanced settings", parent)
        self._settings, self.method = settings, combo(_METHODS.values(), 36)
        self.method.setCurrentText(_METHODS[settings.method])
        self.form.addRow("Method", self.method)
        for title, (key, otherwise) in _LIMITS.items():
            value = getattr(settings, key)
            self.add(title, "" if value is None else f"{value:.10g}", otherwise)
        self.form.addRow(Text("The published method", bold=True))
        for key, value in settings.paper_settings.fields().items():
            self.add(title_of(key), f"{value:g}")

    def read(self, title: str, text: str) -> float | None:
        if title in _LIMITS and not text.strip():
            return None
        value = parse_number(text)
        if title in _LIMITS and not (
            0 <= value < 2**32 if title == "Seed" else 0 < value <= (256 if title == "Cores" else 1e7)
        ):
            raise InputError("it is out of range.")
        if title in ("Seed", "Cores") and value % 1:
            raise InputError("it must be a whole number.")
        return value if value % 1 else int(value)

    def apply(self, values: Mapping[str, Any]) -> None:
        self._settings.paper_settings = PaperSettings.parse(
            {key: values[title_of(key)] for key in PaperSettings.model_fields}
        )
        self._settings.method = list(_METHODS)[self.method.currentIndex()]
        for title, (key, _) in _LIMITS.items():
            setattr(self._settings, key, values[title])
