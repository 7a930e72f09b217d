"""Reads xlsx, xls and ods."""

import datetime
import io
import re
import zipfile
import zlib
from typing import Any

from python_calamine import CalamineWorkbook

from cmdesigner.files.tables.sheets.far_cells import compact_ods, compact_xlsx
from cmdesigner.files.tables.sheets.sheet import OWN_MARK, RESULT_SHEET_PREFIX, UNCALCULATED, Sheet, tidy_text
from cmdesigner.files.tables.sheets.shown_units import MARK, marked_ods, marked_xlsx, measured, units_of_styles
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit

MAX_UNPACKED_BYTES = 400_000_000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PROTECTED = "the workbook is protected by a password. Open it, remove the password, and save it again."
_DAMAGED = "the workbook is damaged or cut short. Open it in your spreadsheet program and save it again."
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c [^>]*?)t="e"')
_ODS_ERROR_CELL = re.compile(rb'office:value-type="string" office:string-value="" calcext:value-type="error">')
_NO_RESULT = re.compile(rb'<c (r="\w+")(?: s="\d+")?(?: t="n")?><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_workbook(file: str, content: bytes) -> list[Sheet]:
    try:
        if content.startswith(_ZIP):
            content = _vetted(content)
        elif "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(_PROTECTED)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets, is_own = [each for each in workbook.sheets_metadata if "WorkSheet" in str(each.typ)], _is_own(workbook)
        return [_sheet(file, workbook, about, is_own) for about in sheets]
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except (KeyboardInterrupt, SystemExit):
        raise
    # A panic in the reader, which is written in Rust, is no Exception.
    except BaseException as error:
        raise InputError(f"{file}: {_PROTECTED if 'password' in str(error).lower() else _DAMAGED}") from None


def _vetted(content: bytes) -> bytes:
    """Refuses what would exhaust the memory, and turns errors such as #N/A, which would read as empty, into text."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
                raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")
            if any(entry.flag_bits & 1 for entry in entries):
                raise InputError(_PROTECTED)
            parts = {entry.filename: archive.read(entry) for entry in entries}
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise InputError(_DAMAGED) from None
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise InputError(_PROTECTED)
    if not parts.keys() & {"[Content_Types].xml", "content.xml"}:
        raise InputError("this is an archive, and no workbook. Unpack it, and import the files in it.")
    units = units_of_styles(parts.get("xl/styles.xml", b""))
    changed = {name: new for name, part in parts.items() if (new := _vetted_part(name, part, units)) != part}
    if not changed:
        return content
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as archive:
        for name, part in (parts | changed).items():
            archive.writestr(name, part)
    return mended.getvalue()


def _vetted_part(name: str, part: bytes, units: dict[bytes, LengthUnit]) -> bytes:
    if name == "content.xml":
        return _ODS_ERROR_CELL.sub(rb'office:value-type="string">', marked_ods(compact_ods(part)))
    if not (name.startswith("xl/worksheets/") and name.endswith(".xml")):
        return part
    part = marked_xlsx(compact_xlsx(part), units)
    if b't="e"' in part:
        part = _ERROR_CELL.sub(rb'\1t="str"', part)
    if b"</f>" in part:
        part = _NO_RESULT.sub(rb'<c \1 t="str"><v>%b</v></c>' % UNCALCULATED.encode(), part)
    return part


def _is_own(workbook: CalamineWorkbook) -> bool:
    """The first release set no mark, but its sheets of results tell."""
    if "Settings" not in workbook.sheet_names:
        return False
    rows = [tuple(row[:2]) for row in workbook.get_sheet_by_name("Settings").to_python(nrows=100)]
    has_results = any(name.startswith(RESULT_SHEET_PREFIX) for name in workbook.sheet_names)
    return OWN_MARK in rows or (has_results and rows[:1] == [("Setting", "Value")])


def _sheet(file: str, workbook: CalamineWorkbook, about: Any, is_own: bool) -> Sheet:
    if not str(about.visible).endswith(".Visible"):
        return Sheet(file, about.name, [], assumed="The sheet is hidden, so it was left out.")
    if about.name.startswith(RESULT_SHEET_PREFIX):
        return Sheet(file, about.name, [], assumed="The sheet holds results, so it was left out.")
    sheet = workbook.get_sheet_by_name(about.name)
    tidied = _as_written if is_own else _tidied
    rows = [[tidied(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    # A merged cell holds its value in every row that it spans.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return Sheet(file, about.name, rows, is_own=is_own)


def _as_written(value: Any) -> Any:
    return value if isinstance(value, str) and value.strip() and value[0] != MARK else _tidied(value)


def _tidied(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip() if value.isascii() else measured(value) if value[0] == MARK else tidy_text(value).strip()
    if isinstance(value, datetime.timedelta):
        return value / datetime.timedelta(days=1)
    return float(value) if type(value) is int else value
