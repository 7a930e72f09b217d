"""Reads xlsx, xls and ods."""

import datetime
import io
import re
import zipfile
import zlib
from typing import Any

from python_calamine import CalamineWorkbook

from cmdesigner.files.tables.sheets.sheet import MAX_CELLS, UNCALCULATED, Sheet, tidy_text
from cmdesigner.model.records.input_error import InputError

MAX_UNPACKED_BYTES = 400_000_000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PROTECTED = "the workbook is protected by a password. Open it, remove the password, and save it again."
_DAMAGED = "the workbook is damaged or cut short. Open it in your spreadsheet program and save it again."
_ERROR_CELL = re.compile(rb'<c ([^>]*?)t="e"([^>]*)>(?:<f[^>]*/>|<f.*?</f>)?<v>([^<]*)</v>', re.DOTALL)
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
        return [_sheet(file, workbook, about) for about in workbook.sheets_metadata if "WorkSheet" in str(about.typ)]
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
    changed = {name: new for name, part in parts.items() if (new := _vetted_part(name, part)) != part}
    if not changed:
        return content
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as archive:
        for name, part in (parts | changed).items():
            archive.writestr(name, part)
    return mended.getvalue()


def _vetted_part(name: str, part: bytes) -> bytes:
    if name == "content.xml":
        _refuse_repeated(part)
        return _ODS_ERROR_CELL.sub(rb'office:value-type="string">', part)
    if not (name.startswith("xl/worksheets/") and name.endswith(".xml")):
        return part
    _refuse_vast(part)
    if b't="e"' in part:
        part = _ERROR_CELL.sub(rb'<c \1t="str"\2><v>\3</v>', part)
    if b"</f>" in part:
        part = _NO_RESULT.sub(rb'<c \1 t="str"><v>%b</v></c>' % UNCALCULATED.encode(), part)
    return part


def _refuse_repeated(content: bytes) -> None:
    """In an ods file, a few bytes can repeat a cell millions of times."""
    for sheet in content.split(b"<table:table ")[1:]:
        height = width = rows_so_far = 0
        for row in sheet.split(b"<table:table-row")[1:]:
            rows_so_far += int(found[1]) if (found := re.match(rb'[^>]*rows-repeated="(\d+)', row)) else 1
            if (last := row.rfind(b"office:value-type")) >= 0:
                cells = row[: row.find(b">", last)]
                repeats = re.findall(rb'columns-repeated="(\d+)', cells)
                count = cells.count(b"<table:table-cell") + sum(int(repeat) - 1 for repeat in repeats)
                height, width = rows_so_far, max(width, count)
        if height * width > MAX_CELLS:
            raise InputError(f"a sheet has {height * width:,} cells, which is more than the limit of {MAX_CELLS:,}.")


def _refuse_vast(sheet: bytes) -> None:
    """The reader makes room for every cell up to the farthest one that is filled."""
    wide = set(re.findall(rb'<c r="([A-Z]{2,3})\d+"[^>]*(?<!/)>', sheet))
    last_row = re.match(rb'<c r="[A-Z]+(\d+)', sheet[sheet.rfind(b'<c r="', 0, sheet.rfind(b"</c>")) :][:30])
    if wide and last_row:
        letters = max(wide, key=lambda letters: int(letters, 36))
        count = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
        if count * int(last_row[1]) > MAX_CELLS:
            reach = f"{letters.decode()}{last_row[1].decode()}"
            raise InputError(f"a sheet reaches to {reach}, which is more than the limit of {MAX_CELLS:,} cells.")


def _sheet(file: str, workbook: CalamineWorkbook, about: Any) -> Sheet:
    if not str(about.visible).endswith(".Visible"):
        return Sheet(file, about.name, [], assumed="The sheet is hidden, so it was left out.")
    sheet = workbook.get_sheet_by_name(about.name)
    rows = [[_tidied(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    # A merged cell holds its value in every row that it spans.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return Sheet(file, about.name, rows)


def _tidied(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip() if value.isascii() else tidy_text(value).strip()
    if isinstance(value, datetime.timedelta):
        return value / datetime.timedelta(days=1)
    return float(value) if type(value) is int else value
