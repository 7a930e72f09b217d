"""Reads charts with names along the top and down the side: from-to and closeness."""

import math
import re
from collections.abc import Iterator, Sequence

from cmdesigner.files.tables.finding.chart_shapes import NUMBERED_NAME
from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.lists import add_closeness, add_flow
from cmdesigner.files.tables.reading.notation import scale_of
from cmdesigner.files.tables.sheets.sheet import count_filled, is_blank, is_number, text_of
from cmdesigner.files.tables.words.headings import is_total, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted

_AXES_AND_ENDS = re.compile(
    r"(?i)\b(?:(?P<R>rows?|zeilen?)|(?P<C>columns?|spalten?)|(?P<t>to|nach)"
    r"|(?P<F>from|von|send\w*|origins?|sources?|quellen?)|(?P<T>receiv\w*|destinations?|ziele?|senken?))\b"
)
_NOTE_ROWS = 4
_CLOSENESS = re.compile(r"closeness|relationship|\brel\b|adjacency", re.IGNORECASE)
_MARGINS = frozenset(["in", "out", "inflow", "outflow", "inbound", "outbound", "sent", "received"])


def chart_entries(reader: Reader) -> Iterator[tuple[str, str, int]]:
    """The row's name, the column's name and the column, for each cell that is not blank."""
    headings, columns = reader.table.headings, reader.table.columns("entries")
    for _ in reader:
        filled = [column for column in columns if reader.row[column] != "" and not is_blank(reader.text(column))]
        side = reader.text("names")
        if filled and (not side or (is_total(side) and name_key(side) not in reader.draft.stations)):
            reader.skip([reader.number_of_row], "the row is taken for a total")
        else:
            yield from ((side, headings[column], column) for column in filled)


def _sums(reader: Reader, tops: list[str], sides: list[str]) -> set[str]:
    """The last row and column may be totals under any name, which their figures give away."""
    doubtful = [name for name in (tops[-1], sides[-1]) if name_key(name) not in reader.draft.stations]
    if not doubtful:
        return set()
    columns = reader.table.columns("entries")
    grid = [[(reader.number(i) or 0) if is_number(reader.text(i)) else 0 for i in columns] for _ in reader]

    def ends_in_sums(lines: Sequence[Sequence[float]]) -> bool:
        adds_up = all(math.isclose(sum(line[:-1]), line[-1], rel_tol=0.01) for line in lines)
        return adds_up and sum(sum(map(bool, line[:-1])) > 1 for line in lines) > 1

    summed = zip((tops[-1], sides[-1]), (ends_in_sums(grid), ends_in_sums(list(zip(*grid, strict=True)))), strict=True)
    margins = {name for name in set(tops) ^ set(sides) if name_key(name) in _MARGINS - reader.draft.stations.keys()}
    return margins | {name for name, is_sum in summed if is_sum and name in doubtful}


def _further_columns(reader: Reader, tops: list[str], sides: list[str]) -> set[str]:
    """A column that is full, and has no row of its own, may describe the rows, as their area would."""
    table, named = reader.table, {*map(name_key, sides), *reader.draft.stations}
    full = [
        table.headings[column]
        for column in table.columns("entries")
        if table.headings[column] in tops and name_key(table.headings[column]) not in named
        if not any(is_blank(text_of(row[column])) for _, row in table.rows)
    ]
    if not full or len(sides) < 3 or table.is_chosen or 2 * len(full) > len(tops):
        return set()
    question = f"{table.place}: there is a column for {' and '.join(map(quoted, full))}, filled throughout, and no row."
    choices = {"skip": "It describes the rows: leave it out", "machines": "It is a machine that only receives"}
    return set(full) if reader.draft.ask(question, "further-columns", choices, of_table=True) == "skip" else set()


def _pairs(reader: Reader) -> Iterator[tuple[str, str, int]]:
    """The entries off the diagonal of a chart of machines against machines."""
    table, sides = reader.table, [reader.text("names") for _ in reader]
    tops = [table.headings[column] for column in table.columns("entries")]
    # The top may only number what the side also names.
    numbered = [found for side in sides if (found := NUMBERED_NAME.fullmatch(side)) and found[1] in tops]
    full_names = {name_key(short): found[2] for found in numbered for short in (found[0], found[1])}
    full_names |= {name_key(reader.text("names")): name for _ in reader if (name := reader.text("other name"))}

    def station(name: str) -> str:
        known = name_key(name) in reader.draft.stations
        return reader.station(name if known else full_names.get(name_key(name), name))

    left_out = _sums(reader, tops, sides) if table.kind != "rel" else set()
    left_out |= _further_columns(reader, [top for top in tops if top not in left_out], [*sides, *full_names])
    for name in sorted(left_out):
        reader.draft.say("skipped", table.place, f"{quoted(name)} is no machine.")
    # A machine that has no trips is a machine all the same.
    for name in (side for side in sides if side in tops and side not in left_out):
        station(name)
    for side, top, column in chart_entries(reader):
        if side not in left_out and top not in left_out and (a := station(side)) != (b := station(top)):
            yield a, b, column


def rows_are(reader: Reader, one: str, other: str) -> str | None:
    """Which of two ideas the corner, or a word to the left of the names, gives for the rows."""
    table, names = reader.table, reader.table.columns("names")[0]
    corner = " ".join(table.headings[: names + 1])
    beside = [text for _, row in table.rows if names and role_of(text := text_of(row[0])) in (one, other)][:1]
    for words, of_rows in (
        *((words, True) for words in re.findall(r"(\w+)\s*(?:[↓▼⬇]|\(rows?\))|[↓▼⬇]\s*(\w+)$", corner)[:1]),
        *((words, False) for words in re.findall(r"(\w+)\s*(?:[→►➡>]|\(col\w*\))(?!\s*\w+$)", corner)[:1]),
        *((word, True) for word in beside),
        # In "Machine to machine" and "Load point to drop point", the "to" heads nothing.
        *((word, True) for word in re.findall(r"\w+", re.sub(r"(?i)(?<=\w)[ -]to[ -](?=\w)", " ", corner))),
    ):
        if said := ideas_of("".join(words)) & {one, other}:
            return one if (one in said) == of_rows else other
    return None


def _columns_send(reader: Reader) -> bool:
    """By a note above or beneath the chart, or else by its corner."""
    table = reader.table
    beneath = [] if table.sheet.turned else table.sheet.rows[table.rows[-1][0] - 1 :][:_NOTE_ROWS]
    notes = " ".join([table.title, *(text_of(value) for row in beneath if count_filled(row) == 1 for value in row)])
    notes = re.sub(r"(?i)(from|von)[ /_-]?(to|nach)\b", "", notes)
    # Such as "FCtR" for "from the column to the row".
    said = "".join(str(found.lastgroup) for found in _AXES_AND_ENDS.finditer(notes))
    if re.fullmatch("FR([tT]C)?|RF(C[tT])?|RF?tC|[tT]CFR|C[tT]RF", said):
        return False
    if re.fullmatch("FC([tT]R)?|CF(R[tT])?|CF?tR|[tT]RFC|R[tT]CF", said):
        return True
    if corner := rows_are(reader, "from", "to"):
        return corner == "to"
    choices = {"rows": "From the row to the column", "columns": "From the column to the row"}
    question = f"{table.place}: by its notes, the trips could go either way."
    is_open = re.search("[RC].*[FTt]|[FTt].*[RC]|^tF$", said)
    return bool(is_open) and reader.draft.ask(question, "senders", choices, of_table=True) == "columns"


def read_from_to(reader: Reader) -> None:
    table, draft = reader.table, reader.draft
    if _CLOSENESS.search(table.about) and not re.search(r"(?i)from|trips|flow", table.about) and not table.is_chosen:
        for a, b, column in _rated_pairs(reader):
            add_closeness(reader, a, b, "", reader.number(column))
        draft.say("assumed", table.place, "Each figure is a weight of closeness, as the title says.")
        return
    backwards, scale = _columns_send(reader), scale_of(table.about)
    for a, b, column in _pairs(reader):
        if not reader.text(column).casefold().strip("x"):
            raise reader.error(column, "a mark stands where the number of trips should be.")
        add_flow(reader, *((b, a) if backwards else (a, b)), (reader.number(column) or 0) * scale)
    direction = "column to the row" if backwards else "row to the column"
    draft.say(
        "assumed", table.place, f"Each figure{f' × {scale}' * (scale > 1)} is a number of trips from the {direction}."
    )


def _rating(reader: Reader, column: int) -> str:
    """A reason code may follow the letter, as in "A/1"."""
    return re.sub(r"[\d\s/,()-]+$", "", reader.text(column)).upper() or reader.text(column)


def _rated_pairs(reader: Reader) -> Iterator[tuple[str, str, int]]:
    """Each pair once, though the chart may be filled on both sides of its diagonal."""
    ratings: dict[frozenset[str], str] = {}
    for a, b, column in _pairs(reader):
        rating = _rating(reader, column)
        if reader.table.kind == "rel" and (rating[0].isdigit() or rating == "U"):
            continue  # a reason code, or a filler, across the diagonal from the letter
        if frozenset((a, b)) not in ratings:
            ratings[frozenset((a, b))] = rating
            yield a, b, column
        elif ratings[frozenset((a, b))] != rating:
            raise InputError(f"{reader.place}: {a} and {b} are rated both {ratings[frozenset((a, b))]} and {rating}.")


def read_rel(reader: Reader) -> None:
    for a, b, column in _rated_pairs(reader):
        add_closeness(reader, a, b, _rating(reader, column))
