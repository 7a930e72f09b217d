"""Reads the cells of a table as names, numbers and lengths. A refusal names the row and the column."""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from cmdesigner.files.draft import Draft, Origin
from cmdesigner.files.tables.finding.kinds import MAY_REPEAT
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.reading.notation import (
    LENGTHS,
    columns_of_inches,
    decimal_evidence,
    mark_of_counts,
    mark_of_sizes,
    unit_of_title,
)
from cmdesigner.files.tables.reading.rival_columns import chosen_column, strange_column
from cmdesigner.files.tables.sheets.sheet import UNCALCULATED, Measured, Value, text_of
from cmdesigner.files.tables.sheets.timestamps import has_passed
from cmdesigner.files.tables.words.headings import Role, is_in_feet_and_inches, meanings_of, unit_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.base import Record
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.quantities import (
    DecimalMark,
    convert_length,
    decimal_marks,
    length_unit,
    parse_number,
    parse_truth,
    quoted,
    read_length,
    split_size,
)

AnyResult = TypeVar("AnyResult")
AnyRecord = TypeVar("AnyRecord", bound=Record)

NOTHING = frozenset(["", "-", "--", "–", "—", "n/a", "N/A", "n.a.", "NULL", "null"])
_COUNTED = re.compile(r"\s*(pcs?|pieces?|units?|ea|stk|stück|trips|°|deg)\.?(\s*(/|per)\s*\w+)?$", re.IGNORECASE)
_MONEY = re.compile(r"[$€£¥]|\b[A-Z]{3}\b")
STRUCK_OUT = frozenset(["del", "dlfl", "dlt", "scrapped", "aborted", "abgebrochen"])
# A part that fails a test has still come to the machine, but a transport that fails was not made.
FAILED = ("failed", "rejected")
_DELETION_MARK = re.compile(r"[xld*]|-1", re.IGNORECASE)


def _says_deleted(word: str) -> bool:
    return word.casefold() in STRUCK_OUT or ideas_of(word) == {"deleted"}


class Reader:
    """Goes through a table's rows. The methods read the row that it has come to."""

    def __init__(self, table: Table, draft: Draft) -> None:
        self.table, self.draft = table, draft
        self._inches = columns_of_inches(table)
        self._column = {role: chosen_column(table, role, draft) for role in dict.fromkeys(table.roles) if role}
        self._own_decimal = decimal_evidence([table])
        self._decimal = self._own_decimal or draft.decimal or ("." if table.sheet.separator == "," else None)
        headed = (
            unit_of(heading) for heading, role in zip(table.headings, table.roles, strict=True) if role in LENGTHS
        )
        self._unit = next(filter(None, headed), None) or unit_of_title(table) or draft.declared_unit
        self._per: dict[Role | int, tuple[str, str]] = {}
        self._numbers: dict[tuple[Role | int, Value], float | None] = {}
        self._marks: dict[int, DecimalMark | None] = {}
        self._stations: dict[str, str] = {}
        self.number_of_row = table.header_row
        self.row: list[Value] = []
        self.rows_skipped = 0
        self.lacked_unit = False

    def __iter__(self) -> Iterator["Reader"]:
        """Rows that are marked as deleted are passed over."""
        marks, struck = ("deleted", "active", "status", "valid to"), []
        is_struck_out = self.remembering(self._is_struck_out, *marks) if any(map(self.has, marks)) else bool
        for number, row in self.table.rows:
            self.number_of_row, self.row = number, row
            if is_struck_out():
                struck.append(number)
            else:
                yield self
        self.skip(struck, "marked as deleted, or no longer valid")

    def remembering(self, read: Callable[[], AnyResult], *roles: Role) -> Callable[[], AnyResult]:
        """`read`, run once for all the rows that are alike in those roles. Long exports repeat themselves."""
        columns = [i for i, role in enumerate(self.table.roles) if role in roles]
        columns += [self._column[role] for role in roles if role in self._column]
        key_of = operator.itemgetter(*columns) if columns else len
        results: dict[object, AnyResult] = {}

        def remembered() -> AnyResult:
            if (key := key_of(self.row)) not in results:
                results[key] = read()
            return results[key]

        return remembered

    @property
    def place(self) -> str:
        return f"{self.table.sheet.place}, row {self.number_of_row}"

    def skip(self, numbers: list[int], why: str) -> None:
        if numbers:
            self.rows_skipped += len(numbers)
            self.draft.say("skipped", self.origin(numbers).place, f"{why.capitalize()}.")

    def origin(self, rows: Sequence[int]) -> Origin:
        return Origin(self.table.name, self.table.sheet.place, rows)

    def has(self, role: Role) -> bool:
        return role in self._column

    def value(self, role: Role | int) -> Value:
        column = role if isinstance(role, int) else self._column.get(role)
        return "" if column is None else self.row[column]

    def text(self, role: Role | int) -> str:
        # Not through `value`, as this is the busiest line of a long import.
        column = role if isinstance(role, int) else self._column.get(role)
        value = "" if column is None else self.row[column]
        return value if isinstance(value, str) else text_of(value)

    def name(self, role: Role) -> str:
        if not (text := self.text(role)):
            raise self.error(role, "is empty.")
        return text

    def heading(self, role: Role | int) -> str:
        column = role if isinstance(role, int) else self._column.get(role)
        return str(role) if column is None else self.table.headings[column]

    def station(self, name: str) -> str:
        if name not in self._stations:
            self._stations[name] = self.draft.station(name, self.place)
        return self._stations[name]

    def is_named_once(self, role: Role) -> bool:
        """Whether each name stands only on the first of its rows, as merged cells leave it."""
        names = [row[self._column[role]] for _, row in self.table.rows] if self.has(role) else [""]
        given = [name for name in names if name != ""]
        return bool(names) and names[0] != "" and len(set(given)) == len(given) < len(names)

    def is_bare_total(self, role: Role) -> bool:
        """Whether this is the last row, and has figures but no name."""
        return not self.text(role) and len(self.table.rows) > 2 and self.row is self.table.rows[-1][1]

    def ask_for_column(self, role: Role) -> None:
        for column, given in ({} if self.has(role) else strange_column(self.table, role, self.draft)).items():
            self._column[given], self.table.roles[column] = column, given

    def reassign(self, roles: dict[Role, Role]) -> None:
        self._column = {roles.get(role, role): column for role, column in self._column.items()}

    def roles_by_content(self) -> list[str]:
        """Such as '"Done at" is the machine', for the columns whose headings do not say so."""
        unknown = [
            (role, i) for role, i in self._column.items() if meanings_of(self.table.headings[i]) & {"?", "other"}
        ]
        asked = self.draft.answered.get(self.table.name, {}).values()
        return [
            f"{quoted(self.table.label(i))} is the {role}"
            for role, i in unknown
            if role not in ("names", "entries") and self.table.label(i) not in asked
        ]

    def unused_headings(self) -> list[str]:
        table, used = self.table, {*self._column.values(), *self._inches.values()}
        return [
            heading
            for column, (heading, role) in enumerate(zip(table.headings, table.roles, strict=True))
            if heading and column not in used and role not in MAY_REPEAT
        ]

    def truth(self, role: Role) -> bool | None:
        try:
            return parse_truth(text) if (text := self.text(role)) else None
        except InputError as error:
            raise self.error(role, str(error)) from None

    def number(self, role: Role | int) -> float | None:
        value = self.value(role)
        if isinstance(value, float):
            return float(value)
        if (role, value) not in self._numbers:
            self._numbers[role, value] = self._number_of(self._numeric_text(role), role)
        return self._numbers[role, value]

    def length(self, role: Role) -> float | None:
        if (inches := self._inches.get(role)) and self.text(role) + self.text(inches):
            return self._length_of(f"{self.text(role) or 0} ft {self.text(inches) or 0} in", role)
        value = self.value(role)
        if isinstance(value, float):
            shown = value.unit if isinstance(value, Measured) and not self.draft.source_unit else None
            return self._converted(float(value), shown, role)
        text = self._numeric_text(role)
        return None if text in NOTHING else self._length_of(text, role)

    def size(self, role: Role) -> tuple[float, float] | None:
        """Two lengths in one cell, such as "2 x 1.5 m"."""
        if (text := self.text(role)) in NOTHING:
            return None
        try:
            length, width = split_size(text)
        except InputError as error:
            raise self.error(role, str(error)) from None
        return self._length_of(length, role), self._length_of(width, role)

    def point(self, role: Role) -> tuple[float, float] | None:
        """X and y in one cell, such as "(3.5, 4)"."""
        if (text := self.text(role)) in NOTHING:
            return None
        pairs = (re.split(separator, text.strip("()[] ")) for separator in ("[;/|]", ", ", ",", " "))
        if not (pair := next((pair for pair in pairs if len(pair) == 2), None)):
            raise self.error(role, f"{quoted(text)} is not a position. Write it like 3.5; 4.")
        return self._length_of(pair[0], role), self._length_of(pair[1], role)

    def record(self, sort: type[AnyRecord], **fields: Any) -> AnyRecord:
        """A record of the fields that are set, checked here so that a refusal names the row."""
        try:
            return sort.parse({key: value for key, value in fields.items() if value is not None})
        except InputError as error:
            raise InputError(f"{self.place}: {error}") from None

    def error(self, role: Role | int, cause: str) -> InputError:
        return InputError(f"{self.place}, {quoted(self.heading(role))}: {cause}")

    def _numeric_text(self, role: Role | int) -> str:
        if not isinstance(value := self.value(role), str):
            raise self.error(role, f"{quoted(text_of(value))} is not a number. Has the spreadsheet made a date of it?")
        if value == UNCALCULATED:
            raise self.error(role, "a formula has no result. Open the workbook in Excel and save it again.")
        return value

    def _number_of(self, text: str, role: Role | int) -> float | None:
        if text in NOTHING:
            return None
        mark = self._mark_for(text, role)
        if per := re.search(r"(?:/|per)\s*([a-z])[a-z]*$", text.lower()):
            first = self._per.setdefault(role, (per[1], text))
            if first[0] != per[1]:
                raise self.error(role, f"{quoted(text)} and {quoted(first[1])} are not for the same period.")
        try:
            return parse_number(_MONEY.sub("", text) if role == "move cost" else _COUNTED.sub("", text), mark)
        except InputError as error:
            raise self.error(role, str(error)) from None

    def _length_of(self, text: str, role: Role) -> float:
        if is_in_feet_and_inches(self.heading(role)):
            text = re.sub(r"^(\d+) ?[- ] ?(?=\d+( |$))", r"\1 ft ", text)
        mark = self._mark_for(text, role)
        try:
            value, unit = read_length(text, mark)
        except InputError as error:
            raise self.error(role, str(error)) from None
        return self._converted(value, unit, role)

    def _converted(self, value: float, written: LengthUnit | None, role: Role) -> float:
        draft, unit = self.draft, written or self._unit_for(role)
        self.lacked_unit |= bool(draft.unit and not unit)
        return convert_length(value, unit, draft.unit) if unit and draft.unit else value

    def _unit_for(self, role: Role) -> LengthUnit | None:
        return self.draft.source_unit or length_unit(self.text("unit")) or unit_of(self.heading(role)) or self._unit

    def _mark_for(self, text: str, role: Role | int) -> DecimalMark | None:
        if text.isdigit() or len(decimal_marks(text)) < 2:
            return None
        # Parts are counted, so only its own table can show that a demand of 5.500 is five and a half.
        doubtful = role in ("demand", "batch size") and not self._own_decimal and str(self._decimal) in text
        if not self.draft.answer("decimal") and (
            mark := (None if doubtful else self._decimal) or self._likely_mark(text, role)
        ):
            return mark
        choices = {"point": "A point marks decimals: 1,234.5", "comma": "A comma marks decimals: 1.234,5"}
        question = str(self.error(role, f"in {quoted(text)} the mark could set off decimals or thousands."))
        return "." if self.draft.ask(question, "decimal", choices) == "point" else ","

    def _likely_mark(self, text: str, role: Role | int) -> DecimalMark | None:
        if role in LENGTHS:
            return mark_of_sizes(text, self._unit_for(str(role)))
        column = role if isinstance(role, int) else self._column[role]
        if column not in self._marks:
            columns = self.table.columns("entries") or [column]
            texts = {text_of(row[i]) for _, row in self.table.rows for i in columns}
            of_pieces = role == "demand" and (self.has("batch size") or not self._decimal)
            self._marks[column] = mark_of_counts(texts, of_pieces)
        return self._marks[column]

    def _is_struck_out(self) -> bool:
        if self.has("valid to") and has_passed(self.text("valid to")):
            return True
        deleted = self.text("deleted")
        failed = self.table.kind == "flows" and self.text("status").lower() in FAILED
        if failed or any(_says_deleted(text) for text in (deleted, *self.text("status").split())):
            return True
        if re.search(r"\d{4}|\d\W\w+\W\d", deleted):
            gone = has_passed(deleted)
        else:
            gone = deleted not in NOTHING and bool(_DELETION_MARK.fullmatch(deleted) or self.truth("deleted"))
        return gone or self.truth("active") is False
