"""Reads csv, tsv and txt, whatever their encoding and separator."""

import codecs
import csv
import io
import json
import re
from collections import Counter

from cmdesigner.files.tables.sheets.markup import is_markup, sheets_of_markup
from cmdesigner.files.tables.sheets.sheet import MAX_CELLS, Sheet, tidy_text
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.model.records.input_error import InputError

_SEPARATORS = "\t;,|"
_CODE_PAGES = ("cp1252", "cp1250", "cp850", "mac_roman")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5", "cp1255", "cp1256", "cp874", "cp866"]
_SAMPLE_CHARACTERS = 30_000
TOP_BYTES = 2000
_FORCED_TEXT = re.compile(r"""^(?:="(.*)"|'([=+\-@].*))$""", re.DOTALL)


def read_text_file(file: str, content: bytes, encoding: str | None = None, tops: bytes = b"") -> list[Sheet]:
    """`tops` are the starts of the files that came with it, whose headings may tell its code page."""
    text, assumed = _decoded(file, content, encoding, tops)
    sheets = sheets_of_markup(file, text) if is_markup(text) else [sheet_of_text(file, text)]
    for sheet in sheets:
        sheet.assumed = assumed
    return sheets


def sheet_of_text(file: str, text: str) -> Sheet:
    text = tidy_text(text).rstrip("\0")
    if "\0" in text:
        raise InputError(f"{file}: this is not a table. Import reads csv, tsv, txt, xlsx, xls, ods and dxf.")
    if text.lstrip()[:200].lower().startswith(("<html", "<!doctype", "<?xml", "<table", "mime-version", "%pdf")):
        raise InputError(f"{file}: this is a web page or a document, not a table. Save it as xlsx or csv.")
    if re.match(r'\s*\{\s*"version"', text):
        raise InputError(f"{file}: this is a plant file. Open it, or name it after --into.")
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text[:_SAMPLE_CHARACTERS])
    if separator is None:
        # Columns lined up with spaces.
        text, separator = (
            re.sub(" {2,}" if re.search(r"\S {2,}\S", text[:_SAMPLE_CHARACTERS]) else " ", "\t", text),
            "\t",
        )
    if text.count(separator) > MAX_CELLS:
        raise InputError(f"{file}: it has more than the limit of {MAX_CELLS:,} cells.")
    rows = _rows(file, text, separator)
    if declared:
        rows[0] = []
    return Sheet(file, "", rows, separator)


def _rows(file: str, text: str, separator: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text + "\n", newline=""), delimiter=separator, skipinitialspace=separator != "\t")
    rows: list[list[str]] = []
    lines = text.count("\n")
    try:
        for row in reader:
            if row and row[-1].endswith("\n") and reader.line_num >= lines and row[-1].count("\n") > 1:
                raise InputError(f"{file}, row {len(rows) + 1}: a quotation mark is opened and never closed.")
            rows.append(list(map(str.strip, row)))
    except csv.Error:
        raise InputError(f"{file}, row {len(rows) + 1}: a cell is too long. Is a quotation mark left open?") from None
    if '="' in text or "'" in text:
        rows = [[_FORCED_TEXT.sub(lambda found: found[1] or found[2] or "", cell) for cell in row] for row in rows]
    return rows


def _separator(sample: str) -> str | None:
    """The one that gives the most headings, and then the most rows of equal length."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = list(csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True))[:60]
        except csv.Error:
            return 0, 0
        rows = [row for row in rows if len(row) > 1]
        headings = max((len({role_of(cell.strip()) for cell in row} - {None}) for row in rows), default=0)
        return headings if headings > 1 and len(rows) > 1 else 0, max(Counter(map(len, rows)).values(), default=0)

    best = max(_SEPARATORS, key=merit)
    lined_up = len(re.findall(r"[^\s,] {2,}[^\s,]", sample)) > sample.count("\n")
    return None if merit(best) == (0, 0) or (lined_up and not merit(best)[0] and best == ",") else best


def _decoded(file: str, content: bytes, encoding: str | None, tops: bytes) -> tuple[str, str]:
    """The text, and what was assumed of its encoding."""
    marked = json.detect_encoding(content)
    try:
        return content.decode(marked), ""
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(marked, errors="replace").count("\n") + 1
        mixed = re.search(rb"[\xc3\xc5][\x80-\xbf]|\xe2[\x80-\x86][\x80-\xbf]", content[:_SAMPLE_CHARACTERS])
        if marked != "utf-8" or (mixed and not encoding and not re.search(rb"[\x80-\xff]{4}", content)):
            raise InputError(
                f"{file}, row {line}: a character is not valid {marked}. Save the file as UTF-8."
            ) from None
    by_headings = None if encoding else _code_page_of_headings(content[:TOP_BYTES]) or _code_page_of_headings(tops)
    chosen = encoding or by_headings or _code_page(content)
    try:
        assumed = f"The file does not name its encoding. It was read as {codecs.lookup(chosen).name}."
        return content.decode(chosen), "" if encoding else assumed
    except (LookupError, UnicodeDecodeError):
        raise InputError(f'{file}: it cannot be read in the encoding "{chosen}". Save it as UTF-8.') from None


def _code_page_of_headings(top: bytes) -> str | None:
    """One in which more headings make sense than in Western Europe's."""

    def known(code_page: str) -> int:
        cells = re.split(r'[\t;,|"\r\n]', top.decode(code_page, errors="replace"))
        return sum(not cell.isascii() and bool(re.fullmatch(r"[\w ()\[\]]+", cell) and role_of(cell)) for cell in cells)

    best = max(("cp1252", "cp1250", "cp1254", *_OTHER_SCRIPTS), key=known)
    return best if known(best) > known("cp1252") else None


def _code_page(content: bytes) -> str:
    sample = b"\n".join(re.findall(rb"[A-Za-z]*(?:[\x80-\xff]+[A-Za-z]*)+", content[:2_000_000])[:2000])
    high = sum(byte > 127 for byte in sample)
    if re.search(rb"[\x80-\xff]{4}", sample) or high > 0.6 * len(sample) > 6:
        from charset_normalizer import from_bytes

        if best := from_bytes(content[:200_000], cp_isolation=_OTHER_SCRIPTS).best():
            return best.encoding

    def oddities(code_page: str) -> int:
        """Signs within words, and capitals after small letters."""
        text = sample.decode(code_page, errors="replace")
        inside = re.findall(r"(?<=[a-z])[^\x00-\x7f]|(?<=[A-Z])[^\x00-\x7f](?=[a-z])", text)
        odd = sum(not sign.islower() and sign not in "’–—\xa0°»×" for sign in inside)
        return odd + 100 * text.count("\ufffd")

    # Only Excel for Mac ends its lines with a bare carriage return.
    return min(_CODE_PAGES if b"\n" in content else ("mac_roman", *_CODE_PAGES), key=oddities)
