"""One column of an editable table, or one box of a form: how its value is shown, and how typing is read."""

from decimal import Decimal
from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QLocale

from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import Names
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.quantities import DecimalMark, parse_length, parse_number, parse_truth, quoted
from cmdesigner.model.text.routes import format_route, parse_route

Sort = Literal["text", "length", "number", "count", "truth", "choice", "route", "station", "machine or cell", "cell"]


class Field(NamedTuple):
    key: str
    title: str
    sort: Sort = "text"
    tip: str = ""
    choices: tuple[str, ...] = ()
    # An empty entry then means "unset".
    optional: bool = False

    @property
    def numeric(self) -> bool:
        return self.sort in ("length", "number", "count")

    def text(self, value: Any, digits: int = 12) -> str:
        if value is None:
            return ""
        if self.sort == "truth":
            return "yes" if value else "no"
        if self.numeric:
            rounded = Decimal(f"{value + 0.0:.{max(digits, len(str(int(value))))}g}")
            return f"{rounded:f}".replace(".", _decimal_mark())
        return format_route(value) if self.sort == "route" else str(value)

    def value(self, text: str, plant: Plant) -> Any:
        """Raises `InputError`."""
        text = text.strip()
        if self.sort == "truth":
            return parse_truth(text)
        if self.sort == "route":
            return parse_route(text, self.completions(plant)) if text else ()
        if not text:
            if self.optional:
                return None
            raise InputError("it cannot be empty.")
        if self.sort == "count":
            if (count := parse_number(text, _decimal_mark())) % 1:
                raise InputError("it must be a whole number.")
            return int(count)
        if self.numeric:
            return (
                parse_length(text, plant.units.length, _decimal_mark())
                if self.sort == "length"
                else parse_number(text, _decimal_mark())
            )
        if self.sort in ("text", "cell"):
            return text
        known = self.completions(plant)
        if found := Names("", known).find(text):
            return found
        what = (
            f"one of {', '.join(known)}"
            if self.choices
            else "a machine or dock"
            if self.sort == "station"
            else "a machine or cell"
        )
        raise InputError(f"{quoted(text)} is not {what}.{suggestion(text, known)}")

    def completions(self, plant: Plant) -> list[str]:
        if self.sort in ("route", "station"):
            return [*plant.machine_by_name, *plant.dock_by_name]
        if self.sort == "machine or cell":
            return [*plant.machine_by_name, *plant.cells]
        return list(plant.cells if self.sort == "cell" else self.choices)


def _decimal_mark() -> DecimalMark:
    """The one that Excel uses on this machine."""
    return "," if QLocale().decimalPoint() == "," else "."
