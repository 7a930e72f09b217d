"""The library that reads workbooks makes room for every cell up to the farthest one that is filled.

So a stray cell in a far corner is moved close to the rest, and a sheet that is vast all the same is refused.
"""

import itertools
import re

from cmdesigner.files.tables.sheets.sheet import MAX_CELLS, column_letters
from cmdesigner.model.records.input_error import InputError

_FILLED = re.compile(rb'(<(?:\w+:)?c (?:[^>]*? )?r=")([A-Z]{1,3})(\d{1,7})("[^>]*(?<!/)>)')
_FILLED_COLUMNS = re.compile(rb' r="([A-Z]{1,3})\d+"[^>]*(?<!/)>')
_ROWS = re.compile(rb'row (?:[^>]*? )?r="(\d{1,7})"')
_ROOMY_CELLS = 1_000_000
# A sheet is sparse if it has room for this many cells for each that it holds.
_SPARSE = 20
# Longer runs of empty rows or columns are cut down to this.
_LONGEST_GAP = 100


def compact_xlsx(sheet: bytes) -> bytes:
    width = max(map(_column_number, set(_FILLED_COLUMNS.findall(sheet))), default=0)
    height = max(map(int, _ROWS.findall(sheet)), default=0)
    if width * height > max(_ROOMY_CELLS, _SPARSE * sheet.count(b"c>")) or width * height > MAX_CELLS:
        cells = _FILLED.findall(sheet)
        columns, rows = _closed_up({_column_number(c[1]) for c in cells}), _closed_up({int(c[2]) for c in cells})
        width, height = max(columns.values(), default=0), max(rows.values(), default=0)
        _refuse_vast(width * height)

        def moved(cell: re.Match[bytes]) -> bytes:
            letters = column_letters(columns[_column_number(cell[2])] - 1).encode()
            return b"%b%b%d%b" % (cell[1], letters, rows[int(cell[3])], cell[4])

        return _FILLED.sub(moved, sheet)
    return sheet


def compact_ods(content: bytes) -> bytes:
    """Here a few bytes can repeat a cell millions of times."""
    pieces = content.split(b"<table:table-row")
    for number, row in enumerate(pieces[1:], 1):
        if b"office:value-type" not in row:
            pieces[number] = re.sub(rb'rows-repeated="\d{4,}', b'rows-repeated="%d' % _LONGEST_GAP, row)
    content = b"<table:table-row".join(pieces)
    for sheet in content.split(b"<table:table ")[1:]:
        height = width = rows_so_far = 0
        for row in sheet.split(b"<table:table-row")[1:]:
            rows_so_far += int(found[1]) if (found := re.match(rb'[^>]*rows-repeated="(\d+)', row)) else 1
            if (last := row.rfind(b"office:value-type")) >= 0:
                cells = row[: row.find(b">", last)]
                repeats = re.findall(rb'columns-repeated="(\d+)', cells)
                count = cells.count(b"<table:table-cell") + sum(int(repeat) - 1 for repeat in repeats)
                height, width = rows_so_far, max(width, count)
        _refuse_vast(height * width)
    return content


def _refuse_vast(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"a sheet has {cells:,} cells, which is more than the limit of {MAX_CELLS:,} cells.")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _closed_up(numbers: set[int]) -> dict[int, int]:
    ordered = sorted(numbers)
    steps = (min(after - before, _LONGEST_GAP) for before, after in itertools.pairwise([0, *ordered]))
    return dict(zip(ordered, itertools.accumulate(steps), strict=True))
