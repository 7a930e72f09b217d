"""Reads charts with names along the top and down the side: from-to, closeness, and machines against parts."""

import re
from collections import defaultdict
from collections.abc import Iterator

from cmdesigner.files.tables.classifying import label_column
from cmdesigner.files.tables.headers import is_total, role_of
from cmdesigner.files.tables.list_tables import add_closeness
from cmdesigner.files.tables.route_tables import amounts
from cmdesigner.files.tables.sheet import text_of
from cmdesigner.files.tables.values import Reader
from cmdesigner.model.errors import InputError
from cmdesigner.model.items import Flow
from cmdesigner.model.names import name_key

_BLANKS = frozenset(["", "-", "–", "—", ".", "0", "\\"])


def _entries(reader: Reader, labels: int) -> Iterator[tuple[str, str, int]]:
    """The row's name, the column's name and the column, for each cell that is not blank."""
    table = reader.table
    columns = [
        i for i, top in enumerate(table.headings) if i > labels and top and not is_total(top) and not table.roles[i]
    ]
    for _ in reader:
        filled = [column for column in columns if reader.text(column).casefold() not in _BLANKS]
        side = reader.text(labels)
        if filled and not side:
            reader.skip([reader.number_of_row], "the row has no name, so it is taken for a total")
        elif not is_total(side):
            yield from ((side, table.headings[column], column) for column in filled)


def _pairs(reader: Reader) -> Iterator[tuple[str, str, int]]:
    """The entries off the diagonal of a chart of machines against machines."""
    table, station = reader.table, reader.draft.station
    labels = label_column(table.headings, [row for _, row in table.rows])
    for side, top, column in _entries(reader, labels):
        if name_key(side) != name_key(top):
            yield station(side, reader.place), station(top, table.place), column


def _corner(reader: Reader) -> str | None:
    """What the corner cell says that the rows are."""
    return role_of(re.split(r"[\\/|]", reader.table.headings[0])[0].strip())


def read_from_to(reader: Reader) -> None:
    table, draft = reader.table, reader.draft
    if re.search(r"distan|entfernung", f"{table.title} {table.headings[0]}", re.IGNORECASE):
        choices = {"skip": "Distances: leave it out", "trips": "Trips"}
        if draft.ask(f"{table.place}: this chart may hold distances, not trips.", "distance-chart", choices) == "skip":
            return
    flows, backwards = draft.lists.setdefault("flows", []), _corner(reader) == "to"
    for a, b, column in _pairs(reader):
        ends = {"source": b, "target": a} if backwards else {"source": a, "target": b}
        flows.append(reader.record(Flow, **ends, trips=reader.number(column)))
    direction = "column to the row" if backwards else "row to the column"
    draft.say("assumed", table.place, f"Each figure is a number of trips from the {direction}.")


def read_rel(reader: Reader) -> None:
    ratings: dict[frozenset[str], str] = {}
    for a, b, column in _pairs(reader):
        # A reason code may follow the letter, as in "A/1".
        rating = re.sub(r"[\d\s/,()]+$", "", reader.text(column)).upper() or reader.text(column)
        if frozenset((a, b)) not in ratings:
            ratings[frozenset((a, b))] = rating
            if rating != "U":
                add_closeness(reader, a, b, rating)
        elif ratings[frozenset((a, b))] != rating:
            raise InputError(f"{reader.place}: {a} and {b} are rated both {ratings[frozenset((a, b))]} and {rating}.")


def read_matrix(reader: Reader) -> None:
    table, draft = reader.table, reader.draft
    tops, sides = table.headings[1:], [text_of(row[0]) for _, row in table.rows]
    known = [sum(name_key(name) in draft.stations for name in names) / max(len(names), 1) for names in (sides, tops)]
    numbered = all(name.isdigit() for name in sides)
    if _corner(reader) in ("from", "to") or (min(known) > 0.5 and not numbered):
        read_from_to(reader)
        return
    machines_down = _machines_run_down(reader, known, sides, tops)
    visits: defaultdict[str, list[tuple[float, str]]] = defaultdict(list)
    for side, top, column in _entries(reader, 0):
        machine, name = (side, top) if machines_down else (top, side)
        text = reader.text(column)
        if machines_down and (role := role_of(side)) in ("demand", "batch size"):
            draft.part(name)[role.replace(" ", "_")] = reader.number(column)
            continue
        draft.part(name).update({} if machines_down else amounts(reader))
        # A part that comes back to a machine has several steps in one cell, as in "1,3".
        steps = re.findall(r"\d+", text) or ["1"]
        visits[name] += [(float(step), draft.station(machine, reader.place)) for step in steps]
    unordered = 0
    for name, steps_of_part in visits.items():
        ranks = sorted(rank for rank, _ in steps_of_part)
        ordered = len(set(ranks)) == len(ranks) and ranks[0] in (1, 10)
        if not ordered and len(ranks) > 1 and ranks[-1] != 1:
            raise InputError(f"{table.place}: the figures of part {name} are neither marks (1 or x) nor step numbers.")
        unordered += not ordered
        draft.part(name)["route"] = [stop for _, stop in sorted(steps_of_part, key=lambda step: step[0])]
    if unordered:
        draft.say("assumed", table.place, "Marks give no order, so parts visit their machines in the order listed.")


def _machines_run_down(reader: Reader, known: list[float], sides: list[str], tops: list[str]) -> bool:
    if corner := _corner(reader):
        return corner == "machine"
    if known[0] != known[1]:
        return known[0] > known[1]
    initials = ["".join({name[:1].upper() for name in names if name and not role_of(name)}) for names in (sides, tops)]
    if initials[0] != initials[1] and {"M", "P"} & set(initials):
        return initials[0] == "M" or initials[1] == "P"
    choices = {"machines": "The rows are machines", "parts": "The rows are parts"}
    return (
        reader.draft.ask(f"{reader.table.place}: the rows could be machines or parts.", "rows", choices) == "machines"
    )
