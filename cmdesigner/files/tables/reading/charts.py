"""Reads charts with names along the top and down the side: from-to and closeness."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence

from cmdesigner.files.tables.finding.chart_shapes import (
    Axes,
    is_blank,
    is_margin,
    may_hold_distances,
    square_axes,
)
from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.lists import add_closeness
from cmdesigner.files.tables.sheets.sheet import is_number, text_of
from cmdesigner.files.tables.words.headings import is_total, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Flow
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted

_COLUMNS_SEND = re.compile(r"(?i)\bfrom[ :=(]+(the |each )?columns?\b|\bcolumns?[ :=(]+(are )?from\b(?![ :=(]+rows?)")
_CLOSENESS = re.compile(r"closeness|relationship|\brel\b|adjacency", re.IGNORECASE)


def chart_entries(reader: Reader, labels: int, columns: list[int]) -> Iterator[tuple[str, str, int]]:
    """The row's name, the column's name and the column, for each cell that is not blank."""
    headings = reader.table.headings
    top = set(map(name_key, headings))
    for _ in reader:
        filled = [column for column in columns if reader.row[column] != "" and not is_blank(reader.text(column))]
        side = reader.text(labels)
        if filled and (not side or is_margin(side, top if labels or side not in headings[-1:] else set())):
            reader.skip([reader.number_of_row], "the row is taken for a total")
        else:
            yield from ((side, headings[column], column) for column in filled)


def _names_of_sums(reader: Reader, axes: Axes) -> list[str]:
    """The last row and column may be totals under any name, which their figures give away."""
    table = reader.table
    lasts = [table.headings[max(axes.columns, default=0)], text_of(table.rows[-1][1][axes.labels])]
    doubtful = [name for name in lasts if name and not is_total(name) and name_key(name) not in reader.draft.stations]
    if not doubtful or not axes.columns:
        return []
    grid = [[(reader.number(i) or 0) if is_number(reader.text(i)) else 0 for i in axes.columns] for _ in reader]

    def ends_in_sums(lines: Sequence[Sequence[float]]) -> bool:
        adds_up = all(math.isclose(sum(line[:-1]), line[-1], rel_tol=0.01) for line in lines)
        return adds_up and sum(sum(map(bool, line[:-1])) > 1 for line in lines) > 1

    summed = zip(lasts, (ends_in_sums(grid), ends_in_sums(list(zip(*grid, strict=True)))), strict=True)
    return list(dict.fromkeys(name for name, is_sum in summed if is_sum and name in doubtful))


def _pairs(reader: Reader) -> Iterator[tuple[str, str, int]]:
    """The entries off the diagonal of a chart of machines against machines."""
    table = reader.table
    axes = square_axes(table.headings, [row for _, row in table.rows])

    def station(name: str) -> str:
        if name_key(name) not in reader.draft.stations and axes.full_names:
            short = re.split(r"[.):\s-]", name)[0]
            name = axes.full_names.get(name_key(name)) or axes.full_names.get(name_key(short), name)
        return reader.station(name)

    sums = _names_of_sums(reader, axes) if table.kind != "rel" else []
    for name in sums:
        reader.draft.say("skipped", table.place, f"{quoted(name)} is the sum of the others.")
    for side, top, column in chart_entries(reader, axes.labels, axes.columns):
        if side not in sums and top not in sums and (a := station(side)) != (b := station(top)):
            yield a, b, column


def rows_are(reader: Reader, one: str, other: str) -> str | None:
    """Which of two ideas the corner, or a word to the left of the names, gives for the rows."""
    table = reader.table
    corner = " ".join(table.headings[:2] if not table.headings[0] else table.headings[:1])
    beside = [text for _, row in table.rows if role_of(text := text_of(row[0])) in (one, other)][:1]
    for words, of_rows in (
        *((words, True) for words in re.findall(r"(\w+)\s*(?:[↓▼⬇]|\(rows?\))|[↓▼⬇]\s*(\w+)$", corner)[:1]),
        *((words, False) for words in re.findall(r"(\w+)\s*(?:[→►➡>]|\(col\w*\))(?!\s*\w+$)", corner)[:1]),
        *((word, True) for word in (*beside, *re.findall(r"\w+", corner))),
    ):
        if said := ideas_of("".join(words)) & {one, other}:
            return one if (one in said) == of_rows else other
    return None


def read_from_to(reader: Reader) -> None:
    table, draft = reader.table, reader.draft
    about = table.about
    if _CLOSENESS.search(about) and not re.search(r"(?i)from|trips|flow", about):
        for a, b, column in _rated_pairs(reader):
            add_closeness(reader, a, b, "", reader.number(column))
        draft.say("assumed", table.place, "Each figure is a weight of closeness, as the title says.")
        return
    if may_hold_distances(about):
        choices = {"skip": "Leave it out", "trips": "They are trips"}
        question = f"{table.place}: by its title, this chart may hold distances, costs or times, and not trips."
        if draft.ask(question, "distance-chart", choices) == "skip":
            return
    flows, backwards = list[Flow](), rows_are(reader, "from", "to") == "to"
    backwards = backwards or _COLUMNS_SEND.search(table.title) is not None
    for a, b, column in _pairs(reader):
        if reader.text(column).casefold().strip("x"):
            ends = {"source": b, "target": a} if backwards else {"source": a, "target": b}
            flows.append(reader.record(Flow, **ends, trips=reader.number(column)))
        else:
            raise reader.error(column, "a mark stands where the number of trips should be.")
    if _repeats_the_routes(reader, flows):
        draft.say("skipped", table.place, "The chart repeats the routes.")
        return
    draft.lists.setdefault("flows", []).extend(flows)
    direction = "column to the row" if backwards else "row to the column"
    draft.say("assumed", table.place, f"Each figure is a number of trips from the {direction}.")


def _repeats_the_routes(reader: Reader, flows: list[Flow]) -> bool:
    legs = {leg for part in reader.draft.parts.values() for leg in itertools.pairwise(part.get("route", ()))}
    if sum((flow.source, flow.target) in legs for flow in flows) <= 0.8 * len(flows):
        return False
    question = f"{reader.table.place}: the chart may have been made from the routes, and would count them twice."
    choices = {"skip": "Leave the chart out", "add": "Its trips come on top of the routes"}
    return reader.draft.ask(question, "chart-and-routes", choices) == "skip"


def _rating(reader: Reader, column: int) -> str:
    """A reason code may follow the letter, as in "A/1"."""
    return re.sub(r"[\d\s/,()-]+$", "", reader.text(column)).upper() or reader.text(column)


def _rated_pairs(reader: Reader) -> Iterator[tuple[str, str, int]]:
    """Each pair once, though the chart may be filled on both sides of its diagonal."""
    ratings: dict[frozenset[str], str] = {}
    for a, b, column in _pairs(reader):
        rating = _rating(reader, column)
        if reader.table.kind == "rel" and rating[0].isdigit():
            continue  # a reason code, across the diagonal from its letter
        if frozenset((a, b)) not in ratings:
            ratings[frozenset((a, b))] = rating
            yield a, b, column
        elif ratings[frozenset((a, b))] != rating:
            raise InputError(f"{reader.place}: {a} and {b} are rated both {ratings[frozenset((a, b))]} and {rating}.")


def read_rel(reader: Reader) -> None:
    for a, b, column in _rated_pairs(reader):
        if (rating := _rating(reader, column)) != "U":
            add_closeness(reader, a, b, rating)
