"""Files in, a plant out: first find what the files hold, which the user may remap, and then build from it."""

import contextlib
import gc
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from cmdesigner.files.access import cause_of
from cmdesigner.files.draft import Draft, Remark
from cmdesigner.files.halls.cad import CadDrawing, is_drawing, read_drawing
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.halls.reading import HallRead, read_hall
from cmdesigner.files.tables.finding.choices import name_tables
from cmdesigner.files.tables.finding.cutting import cut
from cmdesigner.files.tables.finding.own_workbook import own_tables
from cmdesigner.files.tables.finding.recognising import recognise
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.merging.assembling import assembled
from cmdesigner.files.tables.merging.gathering import gathered
from cmdesigner.files.tables.merging.left_out import refuse_nothing
from cmdesigner.files.tables.merging.lengths import (
    adopt_gaps,
    adopt_unit,
    declared_unit,
    typed_floor,
    with_rates_converted,
)
from cmdesigner.files.tables.merging.memory import Said, recalled, remembered, to_remember
from cmdesigner.files.tables.merging.outcome import Sample, samples, say_changes
from cmdesigner.files.tables.reading.notation import decimal_evidence, stated_unit
from cmdesigner.files.tables.sheets.sheet import MAX_FILE_BYTES, Sheet
from cmdesigner.files.tables.sheets.text_files import TOP_BYTES, read_text_file, sheet_of_text
from cmdesigner.files.tables.sheets.workbooks import is_workbook, read_workbook
from cmdesigner.model.editing.groupings import keeping_groupings
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.names import name_key
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.records.table_choice import TableChoice
from cmdesigner.model.text.formatting import format_names


@dataclass
class Sources:
    sheets: list[Sheet] = field(default_factory=list)
    # As they were cut from the sheets. `understood` says what they hold.
    tables: list[Table] = field(default_factory=list)
    drawing: CadDrawing | None = None

    def add(self, sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            self.sheets.append(sheet)
            own = own_tables(sheet)
            self.tables += cut(sheet) if own is None else own
        name_tables(self.tables)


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
    # A new plant takes the gaps of this one, unless the tables give any.
    gaps_of: Plant | None = None
    # By the name of a table.
    choices: Mapping[str, TableChoice] = field(default_factory=dict)


@dataclass(frozen=True)
class Imported:
    plant: Plant
    remarks: list[Remark]
    samples: list[Sample]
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
    contents = {path: _content(path) for path in dict.fromkeys(paths)}
    tops = b"\n".join(content[:TOP_BYTES] for content in contents.values() if not is_workbook(content))
    for path, content in contents.items():
        if is_drawing(path.name, content):
            if sources.drawing:
                raise InputError(f"{path.name}: only one drawing can be imported at a time.")
            sources.drawing = read_drawing(path.name, content)
        elif is_workbook(content) or (path.suffix.lower() in (".xlsx", ".ods") and b"<table" not in content[:5000]):
            sources.add(read_workbook(path.name, content))
        else:
            sources.add(read_text_file(path.name, content, encoding, tops))
    return sources


def read_clipboard(text: str) -> Sources:
    sources = Sources()
    sources.add([sheet_of_text("Clipboard", text)])
    return sources


def _said(sources: Sources, options: Options) -> Said:
    kept = options.into.import_choices if options.into else ()
    return recalled(kept, sources.tables, Said(options.choices, options.answers, options.source_unit))


@_without_collecting()
def understood(sources: Sources, options: Options) -> list[Table]:
    """The tables with their kinds and roles. `build` may yet change these, as its questions are answered."""
    return recognise(sources.tables, _said(sources, options).choices, options.into)


@_without_collecting()
def build(sources: Sources, options: Options, tables: list[Table] | None = None) -> Imported:
    """Raises `Question` for what is ambiguous, and `InputError` for what is wrong. `tables` are from `understood`."""
    tables, said = understood(sources, options) if tables is None else tables, _said(sources, options)
    draft, base = _empty_draft(sources, [table for table in tables if table.kind and table.rows], options, said)
    draft = gathered(tables, draft)
    read = [table for table in tables if table.kind and table.rows]
    if not sources.drawing and not (read and (draft.stations or draft.lists or draft.settings)):
        refuse_nothing(tables, list(dict.fromkeys(sheet.file for sheet in sources.sheets)))
    kept = to_remember(base.import_choices if base else (), sources.tables, said, draft)
    hall = read_hall(sources.drawing, draft, options.hall, base) if sources.drawing else None
    if options.gaps_of and not base:
        adopt_gaps(options.gaps_of, draft)
    if options.floor:
        draft.settings |= typed_floor(options.floor, draft.unit)
    first_file = sources.sheets[0].file if sources.sheets else sources.drawing.file if sources.drawing else ""
    exact = bool(read) and all(table.sheet.is_own for table in read)
    plant = with_rates_converted(assembled(draft, base, Path(first_file).stem or "Imported plant", exact), draft, exact)
    plant = plant.model_copy(update={"import_choices": kept})
    plant = plant.replace(underlay=hall.underlay) if hall and hall.underlay else plant
    if base and len(base.cells) > 1 and "baseline" not in draft.places:
        plant = keeping_groupings(base, plant)
    if base and base.machines and read:
        say_changes(base, plant, draft)
    return Imported(plant, draft.remarks, samples(plant, draft), hall)


def _empty_draft(sources: Sources, tables: list[Table], options: Options, said: Said) -> tuple[Draft, Plant | None]:
    """What is known before any row is read, and the plant to update, in the draft's unit."""
    declared = declared_unit(tables)
    base, roles = options.into, {role for table in tables for role in table.roles}
    has_sizes = bool("size" in roles or roles >= {"length", "width"} or (base and base.machines))
    stated = declared or next(filter(None, map(stated_unit, tables)), None)
    drawn = sources.drawing.unit if sources.drawing else None
    if drawn and has_sizes:
        # A hall drawn in millimetres does not make a machine's bare 2.5 a millimetre figure.
        drawn = "ft" if drawn in ("ft", "in") else "m"
    unit = options.unit or (base and base.units.length) or said.source_unit or stated or drawn
    draft = Draft(unit, said.source_unit, said.answers, decimal_evidence(tables), declared)
    draft.demand_is_given = bool(roles & {"demand", "trips", "period"} or (base and base.parts))
    draft.batches_are_given = bool(roles & {"batch size", "trips"} or (base and base.parts))
    draft.sizes_are_given = has_sizes
    draft.cells_are_given = bool("cell" in roles or (base and len(base.cells) > 1))
    if base and base.machines and unit and not base.units.length:
        adopt_unit(base, unit, draft, chosen=bool(options.unit))
    base = in_unit(base, unit) if base and unit else base
    draft.stations = {name_key(name): name for name in (*base.machine_by_name, *base.dock_by_name)} if base else {}
    for sheet in (sheet for sheet in sources.sheets if sheet.assumed):
        draft.say("assumed" if sheet.rows else "skipped", sheet.place, sheet.assumed)
    if again := remembered(base.import_choices if base else (), sources.tables):
        draft.say("assumed", "", f"What was chosen at an earlier import holds for {format_names(list(again))}.")
    return draft, base


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = b"" if path.stat().st_size > MAX_FILE_BYTES else stream.read(MAX_FILE_BYTES + 1)
        if max(len(content), path.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(f"{path}: the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {cause_of(error)}.") from None
    if not content:
        raise InputError(f"{path}: the file is empty.")
    return content
