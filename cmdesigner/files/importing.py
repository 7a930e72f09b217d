"""Files in, a plant out: first find what the files hold, which the user may remap, and then build from it."""

import contextlib
import gc
import statistics
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from cmdesigner.files.draft import Draft, Remark
from cmdesigner.files.halls.cad import CadDrawing, is_drawing, read_drawing
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.reading import HallRead, read_hall
from cmdesigner.files.tables.finding.across_tables import compare, machines_among_operations
from cmdesigner.files.tables.finding.scanning import find_tables
from cmdesigner.files.tables.finding.table import CHARTS, KINDS, Table
from cmdesigner.files.tables.merging.assembling import LIKELY_MACHINE_METRES, assembled
from cmdesigner.files.tables.reading import (
    charts,
    demand,
    lists,
    logs,
    machines,
    matrices,
    operations,
    routes,
)
from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.notation import decimal_evidence, stated_unit
from cmdesigner.files.tables.reading.unknown_tables import leave_out, not_understood
from cmdesigner.files.tables.sheets.sheet import MAX_FILE_BYTES, Sheet, text_of
from cmdesigner.files.tables.sheets.text_files import read_text_file, sheet_of_text
from cmdesigner.files.tables.sheets.workbooks import is_workbook, read_workbook
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.names import name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_count
from cmdesigner.model.text.quantities import convert_length, length_unit, parse_length, quoted, split_size

# In this order, so that names are known before anything refers to them.
_READERS: dict[str, Callable[[Reader], None]] = {
    "settings": machines.read_settings,
    "docks": lists.read_docks,
    "machines": machines.read_machines,
    "obstacles": lists.read_obstacles,
    "routes": routes.read_routes,
    "operations": operations.read_operations,
    "routing": operations.read_operations,
    "matrix": matrices.read_matrix,
    "demand": demand.read_demand,
    "log": logs.read_log,
    "flows": lists.read_flows,
    "from-to": charts.read_from_to,
    "closeness": lists.read_closeness,
    "rel": charts.read_rel,
    "gaps": lists.read_gaps,
    "locks": lists.read_locks,
}


@dataclass
class Sources:
    sheets: list[Sheet] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    drawing: CadDrawing | None = None

    def add(self, sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            self.sheets.append(sheet)
            for table in find_tables(sheet):
                self.tables += [table, *machines_among_operations(table)]


@dataclass(frozen=True)
class Options:
    into: Plant | None = None
    # As typed, such as "30x18".
    floor: str | None = None
    unit: LengthUnit | None = None
    source_unit: LengthUnit | None = None
    hall: HallOptions = field(default_factory=HallOptions)
    # To each `Question`, by its key.
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Imported:
    plant: Plant
    remarks: list[Remark]
    hall: HallRead | None = None


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Rows form no cycles, and looking for some among them would take longer than reading them."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_collecting()
def read_files(paths: Iterable[Path], encoding: str | None = None) -> Sources:
    sources = Sources()
    for path in dict.fromkeys(paths):
        content = _content(path)
        if is_drawing(path.name, content):
            if sources.drawing:
                raise InputError(f"{path.name}: only one drawing can be imported at a time.")
            sources.drawing = read_drawing(path.name, content)
        elif is_workbook(content) or path.suffix.lower() in (".xlsx", ".ods"):
            sources.add(read_workbook(path.name, content))
        else:
            sources.add([read_text_file(path.name, content, encoding)])
    compare(sources.tables)
    return sources


def read_clipboard(text: str) -> Sources:
    sources = Sources()
    sources.add([sheet_of_text("Clipboard", text)])
    compare(sources.tables)
    return sources


def refuse_unread_files(sources: Sources) -> None:
    """Raise `InputError` for a file in which no table was understood."""
    understood = {table.sheet.file for table in sources.tables if table.kind and table.rows}
    for file in dict.fromkeys(sheet.file for sheet in sources.sheets if sheet.file not in understood):
        tables = [table for table in sources.tables if table.sheet.file == file]
        if not tables:
            raise InputError(f"{file}: there is no table in it.")
        if empty := next((table for table in tables if table.kind), None):
            raise InputError(f"{empty.place}: there are no rows beneath the headings.")
        raise InputError(not_understood(max(tables, key=lambda table: len(table.rows))))


@_without_collecting()
def build(sources: Sources, options: Options) -> Imported:
    """Raises `Question` for what is ambiguous, and `InputError` for what is wrong."""
    tables = [table for table in sources.tables if table.kind and table.rows]
    if not tables and not sources.drawing:
        files = ", ".join(dict.fromkeys(sheet.file for sheet in sources.sheets))
        raise InputError(f"{files}: no table with any rows was recognised.")
    declared = _declared_unit(tables)
    base, roles = options.into, {role for table in tables for role in table.roles}
    has_sizes = bool("size" in roles or roles >= {"length", "width"} or (base and base.machines))
    stated = declared or next(filter(None, map(stated_unit, tables)), None)
    drawn = sources.drawing.unit if sources.drawing else None
    if drawn and has_sizes:
        # A hall drawn in millimetres does not make a machine's bare 2.5 a millimetre figure.
        drawn = "ft" if drawn in ("ft", "in") else "m"
    unit = options.unit or (base and base.units.length) or options.source_unit or stated or drawn
    draft = Draft(unit, options.source_unit, options.answers, decimal_evidence(tables), declared)
    draft.demand_is_given = bool(roles & {"demand", "trips", "period"} or (base and base.parts))
    draft.batches_are_given = bool(roles & {"batch size", "trips"} or (base and base.parts))
    draft.sizes_are_given = has_sizes
    if base and base.machines and unit and not base.units.length:
        _adopt_unit(base, unit, draft, chosen=bool(options.unit))
    base = in_unit(base, unit) if base and unit else base
    draft.stations = {name_key(name): name for name in (*base.machine_by_name, *base.dock_by_name)} if base else {}
    _read_tables(sources, draft)
    hall = read_hall(sources.drawing, draft, options.hall, base) if sources.drawing else None
    if options.floor:
        draft.settings |= _floor(options.floor, unit)
    first_file = sources.sheets[0].file if sources.sheets else sources.drawing.file if sources.drawing else ""
    plant = assembled(draft, base, Path(first_file).stem or "Imported plant")
    if declared and unit and declared != unit:
        # Rates are for each length unit, so they change with it.
        rates = in_unit(plant.replace(units=plant.units.replace(length=declared)), unit).handling
        plant = plant.replace(handling=rates) if "rate within cells" in draft.settings else plant
    return Imported(plant.replace(underlay=hall.underlay) if hall and hall.underlay else plant, draft.remarks, hall)


def _adopt_unit(base: Plant, unit: LengthUnit, draft: Draft, chosen: bool) -> None:
    usual = statistics.median_low(machine.length for machine in base.machines)
    if not chosen and not LIKELY_MACHINE_METRES[0] <= convert_length(usual, unit, "m") <= LIKELY_MACHINE_METRES[1]:
        raise InputError(
            f'The files are in {unit}, and the plant has no unit. Name its unit, under "Plant is in" or with --unit.'
        )
    draft.say("assumed", "", f"The plant had no length unit. Its figures are taken as {unit}.")


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = b"" if path.stat().st_size > MAX_FILE_BYTES else stream.read(MAX_FILE_BYTES + 1)
        if max(len(content), path.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(f"{path}: the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from None
    if not content:
        raise InputError(f"{path}: the file is empty.")
    return content


def _declared_unit(tables: list[Table]) -> LengthUnit | None:
    """The unit that a row of settings gives for all lengths."""
    for table in tables:
        for column in table.columns("length unit"):
            for number, row in table.rows[:1]:
                if not (unit := length_unit(text := text_of(row[column]))):
                    raise InputError(f"{table.sheet.place}, row {number}: {quoted(text)} is not m, cm, mm, ft or in.")
                return unit
    return None


def _floor(text: str, unit: LengthUnit | None) -> dict[str, float]:
    try:
        sizes = [parse_length(size, unit) for size in split_size(text)]
        if min(sizes) <= 0:
            raise InputError("both sizes must be more than 0.")
        if unit and convert_length(max(sizes), unit, "m") < 1:
            raise InputError(f"{quoted(text)} would be in {unit}, the plant's unit. Write it like 30x18m.")
    except InputError as error:
        raise InputError(f"The floor: {error}") from None
    return {"floor length": sizes[0], "floor width": sizes[1]}


def _read_tables(sources: Sources, draft: Draft) -> None:
    for sheet in sources.sheets:
        if sheet.turned:
            draft.say("assumed", sheet.place, "The headings run down the side, so each column counts as a row.")
        if sheet.assumed:
            draft.say("assumed" if sheet.separator else "skipped", sheet.place, sheet.assumed)
    for kind in _READERS:
        tables = [table for table in sources.tables if table.kind == kind and table.rows]
        # Sizes first, as the table that has them spells the machines' names.
        tables.sort(key=lambda table: not {"length", "size"} & set(table.roles))
        readers = [_read_table(table, kind, draft) for table in tables]
        if kind == "log" and readers:
            logs.count_orders(readers[-1])
    for table in sources.tables:
        if not table.kind and table.headings[:2] != ["Setting", "Value"]:
            leave_out(table, draft)


def _read_table(table: Table, kind: str, draft: Draft) -> Reader:
    title = KINDS[kind].title
    if lacking := KINDS[kind].lacks(table.roles):
        raise InputError(f'{table.place}: a table of the kind "{title}" needs a column for the {lacking[0]}.')
    what = table.roles[0] if len(table.roles) == 1 else format_count(len(table.rows), "row")
    draft.say("read", table.place, f"{title}: {what}.")
    _READERS[kind](reader := Reader(table, draft))
    if reader.rows_skipped == len(table.rows) > 1:
        question = f"{table.place}: none of the table's rows can be used. {draft.remarks[-1].text}"
        draft.ask(question, "empty-tables", {"skip": "Leave it out"})
    if reader.lacked_unit:
        draft.say("assumed", table.place, f"Lengths without a unit are taken as {draft.unit}.")
    for why in dict.fromkeys(why for _, why in table.skipped):
        reader.skip([number for number, own in table.skipped if own == why], why)
    if kind not in CHARTS and (unused := reader.unused_headings()):
        draft.say("skipped", table.place, f"Columns not used: {', '.join(map(quoted, unused[:20]))}.")
    return reader
