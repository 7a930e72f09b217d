"""A table of the plant for Qt. Its last row is empty, and typing there adds an entry."""

import functools
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from cmdesigner.drawing.palette import cell_colours
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.tables.specs import Spec, Values
from cmdesigner.gui.widgets.controls import as_tooltip
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import PairGap
from cmdesigner.model.records.names import natural_key
from cmdesigner.model.records.plant import Plant

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
_FAULTS_LISTED = 8


class PlantTable(QAbstractTableModel):
    # Why an entry was refused.
    refused = Signal(str)
    # Once an entry is done with: what still waits to be mended, or nothing.
    recalled = Signal(str)

    def __init__(self, document: Document, spec: Spec, ask_distance: Callable[[], float]) -> None:
        super().__init__(document)
        self.document, self.spec, self._ask_distance = document, spec, ask_distance
        self._items = spec.items(self.plant)
        self._hues = cell_colours(document.plant)
        # The entries on view, in the order in which they are shown.
        self.order = list(range(len(self._items)))
        self._filter, self._sorting = "", (-1, Qt.SortOrder.AscendingOrder)
        self._draft: Values = {}
        # Typing that was refused, and why, by entry and column. It stays on view until it is mended or given up.
        self._unmended: dict[tuple[int, int], tuple[str, str]] = {}
        document.opened.connect(self._unmended.clear)
        document.plant_changed.connect(self._follow)
        document.opened.connect(self._rearrange)

    @property
    def plant(self) -> Plant:
        return self.document.arranged if self.spec.of_the_floor else self.document.plant

    def selection_keys(self) -> list[Any]:
        """What the selection calls each row on view."""
        return [self.spec.selection_key(number, self._items[number]) for number in self.order]

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.order) + 1

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.spec.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        field, unit = self.spec.fields[section], self.plant.units.length
        if role == Role.ToolTipRole:
            return field.tip or None
        return (
            (f"{field.title}\n({unit})" if unit and field.sort == "length" else field.title)
            if role == Role.DisplayRole
            else None
        )

    def flags(self, index: Index) -> Qt.ItemFlag:
        ticks = self.spec.fields[index.column()].sort == "truth"
        return super().flags(index) | (Qt.ItemFlag.ItemIsUserCheckable if ticks else Qt.ItemFlag.ItemIsEditable)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        field, is_new = self.spec.fields[index.column()], index.row() >= len(self.order)
        if role == Role.TextAlignmentRole:
            return (
                Qt.AlignmentFlag.AlignRight if field.numeric else Qt.AlignmentFlag.AlignLeft
            ) | Qt.AlignmentFlag.AlignVCenter
        if unmended := self._unmended.get(self._place(index)):
            text, why = unmended
            shown = {Role.ForegroundRole: QColor(scheme().broken), Role.ToolTipRole: as_tooltip(f"Not entered. {why}")}
            return (shown | {Role.DisplayRole: text, Role.EditRole: text}).get(Role(role))
        values = self._values(index.row())
        value, inviting = values.get(field.key), is_new and not index.column() and field.key not in values
        assumed = field.key in ("length", "width") and values.get("size_assumed")
        if field.sort == "truth":
            state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
            return state if role == Role.CheckStateRole and not is_new else None
        if role in (Role.DisplayRole, Role.EditRole):
            return (
                f"New {self.spec.noun}…"
                if inviting and role == Role.DisplayRole
                else field.text(value, 12 if role == Role.EditRole else 5)
            )
        if role == Role.ToolTipRole and value and not field.numeric:
            return as_tooltip(textwrap.fill(field.text(value)[:2000], 90))
        if role == Role.DecorationRole and field.sort == "cell" and value in self._hues:
            return QColor(self._hues[value])
        if inviting or assumed:
            font = QFont()
            font.setItalic(True)
            looks = {Role.ForegroundRole: QColor(scheme().faint), Role.FontRole: font}
            return (looks | ({Role.ToolTipRole: "This size is assumed. Type the real one."} if assumed else {})).get(
                Role(role)
            )
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        elif not value.strip() and index.row() >= len(self.order) and not self._draft:
            self.give_up(index)
            return True
        return self.enter({(index.row(), index.column()): value}, f"Edit {self.spec.key}")

    def is_unmended(self, index: Index) -> bool:
        return self._place(index) in self._unmended

    def keep_for_mending(self, index: Index, text: str, why: str) -> None:
        self._unmended[self._place(index)] = text, why
        self._announce_change()
        self._recall_unmended()

    def give_up(self, index: Index) -> None:
        self._unmended.pop(self._place(index), None)
        self._announce_change()
        self._recall_unmended()

    def text(self, row: int, column: int) -> str:
        field = self.spec.fields[column]
        return field.text(self._values(row).get(field.key)) if row < len(self.order) else ""

    def enter(self, texts: Mapping[tuple[int, int], str], label: str, outcome: str = "") -> bool:
        """Enter cells by row and column, all or none. Rows beyond the last are added. `outcome` heads a refusal."""
        places = [self._place(self.index(*at)) for at in texts if at[0] <= len(self.order)] if self._unmended else []
        try:
            self._store(self._edited(texts), label)
        except InputError as error:
            self.refused.emit(f"{outcome}\n{error}".strip())
            return False
        for place in places:
            self._unmended.pop(place, None)
        self._recall_unmended()
        return True

    def remove(self, rows: Iterable[int]) -> None:
        gone, self._draft = {self.order[row] for row in rows if row < len(self.order)}, {}
        self._store(
            [(item, None if index in gone else item) for index, item in enumerate(self._items)],
            f"Delete {self.spec.key}",
        )
        self._announce_change()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self._rearrange()

    def filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self._rearrange()

    def _values(self, row: int) -> Values:
        return self.spec.values(self._items[self.order[row]]) if row < len(self.order) else self._draft

    def _place(self, index: Index) -> tuple[int, int]:
        """Its entry, whatever the sorting, and its column."""
        return self.order[index.row()] if 0 <= index.row() < len(self.order) else len(self._items), index.column()

    def _recall_unmended(self) -> None:
        lines = [
            f"The red text is not entered yet. {why} Double-click it to mend it." for _, why in self._unmended.values()
        ]
        self.recalled.emit(lines[-1] if lines else "")

    def _edited(self, texts: Mapping[tuple[int, int], str]) -> list[tuple[Any, Any]]:
        """Raises `InputError` with the faults of all rows."""
        lines: dict[int, dict[int, str]] = {}
        for (row, column), text in sorted(texts.items()):
            if text.strip() or row < len(self.order):
                lines.setdefault(row, {})[column] = text
        ask_distance, several = functools.cache(self._ask_distance), len({row for row, _ in texts}) > 1
        rows: list[tuple[Any, Any]] = [(item, item) for item in self._items]
        faults: list[str] = []
        for row, cells in lines.items():
            typed, wrong = self._read(cells)
            try:
                if not wrong and (item := self._item(row, typed, ask_distance, may_wait=not several)):
                    if row < len(self.order):
                        rows[self.order[row]] = self._items[self.order[row]], item
                    else:
                        rows.append((None, item))
            except InputError as error:
                wrong.append(str(error))
            # The table shows no row numbers, so a row goes by its line in the block, and by its name.
            name = cells.get(0, "").strip() or self.text(row, 0)
            place = f"Line {row - min(lines) + 1}{f' ({name[:40]})' if name else ''}, " if several and wrong else ""
            faults += [place + fault for fault in wrong]
        if faults:
            more = [f"And {len(faults) - _FAULTS_LISTED:,} more."] if len(faults) > _FAULTS_LISTED else []
            raise InputError("\n".join(faults[:_FAULTS_LISTED] + more))
        return rows

    def _read(self, cells: Mapping[int, str]) -> tuple[Values, list[str]]:
        """The values of one row's texts, and what is wrong with the others."""
        typed, wrong = {}, []
        for column, text in cells.items():
            field = self.spec.fields[column]
            try:
                typed[field.key] = field.value(text, self.plant)
            except InputError as error:
                wrong.append(f"{field.title}: {error}")
        return typed, wrong

    def _item(self, row: int, typed: Values, ask_distance: Callable[[], float], may_wait: bool) -> Any:
        """None for a new row that waits, as a draft, for the rest of what it needs."""
        plant, spec, is_new = self.plant, self.spec, row >= len(self.order)
        distance = {"distance": ask_distance()} if typed.get("rating") == "X" else {}
        typed = (self._draft if row == len(self.order) else {}) | typed | distance
        if is_new and (missing := [f.title for f in spec.fields if f.key in spec.needs and f.key not in typed]):
            if not may_wait:
                raise InputError(f"{missing[0]}: it cannot be empty.")
            self._draft = typed
            return None
        return spec.item((spec.defaults(plant) if is_new else self._values(row)) | typed, typed, plant)

    def _store(self, rows: list[tuple[Any, Any]], label: str) -> None:
        plant = self.spec.stored(self.plant, rows)
        if len(rows) > len(self._items):
            self._draft = {}
        (self.document.rearrange if self.spec.of_the_floor else self.document.edit_telling_losses)(label, plant)
        if any(isinstance(new, PairGap) for _, new in rows):
            self.document.announce("An X is a gap to keep, so it is now listed under Rules, Gaps.")
        self._announce_change()

    def _follow(self) -> None:
        """Rows keep their places, so that an edit does not move the table from under the hand."""
        items, known = self.spec.items(self.plant), len(self._items)
        if items and items is self._items:
            return
        self._hues = cell_colours(self.plant)
        if len(items) < known:
            self._follow_unmended(items)
            self._rearrange()
            return
        self._items = items
        if len(items) > known:
            # The empty row becomes the first new entry, and keeps the cursor.
            self.beginInsertRows(TOP, len(self.order) + 1, len(self.order) + len(items) - known)
            self.order += range(known, len(items))
            self.endInsertRows()
        self._announce_change()

    def _follow_unmended(self, items: Sequence[Any]) -> None:
        """Entries have gone, so those that remain have other numbers."""
        if self._unmended:
            numbers = {self.spec.identity(item): number for number, item in enumerate(items)}
            moved = {old: numbers.get(self.spec.identity(item)) for old, item in enumerate(self._items)}
            kept = {(new, at[1]): each for at, each in self._unmended.items() if (new := moved.get(at[0])) is not None}
            self._unmended.clear()
            self._unmended.update(kept)
            self._recall_unmended()

    def _announce_change(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.order), self.columnCount() - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)

    def _rearrange(self) -> None:
        self.beginResetModel()
        spec, (column, direction), self._draft = self.spec, self._sorting, {}
        self._items = items = spec.items(self.plant)
        self.order = list(range(len(items)))
        if self._filter:
            named = [field for field in spec.fields if not field.numeric and field.sort != "truth"]
            texts = (" ".join(field.text(values[field.key]) for field in named) for values in map(spec.values, items))
            self.order = [index for index, text in enumerate(texts) if self._filter in text.casefold()]
        if column >= 0:
            field = spec.fields[column]
            values = {index: spec.values(items[index])[field.key] for index in self.order}
            keys = {i: (v or 0) if field.numeric else natural_key(field.text(v)) for i, v in values.items()}
            self.order.sort(key=keys.__getitem__, reverse=direction == Qt.SortOrder.DescendingOrder)
        self.endResetModel()
