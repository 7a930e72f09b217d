"""Reads a matrix of machines against parts."""

import itertools
import re
from collections import defaultdict

from cmdesigner.files.tables.reading.cells import Reader
from cmdesigner.files.tables.reading.charts import chart_entries, rows_are
from cmdesigner.files.tables.reading.demand import amounts
from cmdesigner.files.tables.reading.routes import keep_route
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.model.records.names import name_key


def read_matrix(reader: Reader) -> None:
    table, draft = reader.table, reader.draft
    tops, sides = (
        [table.headings[column] for column in table.columns("entries")],
        [reader.text("names") for _ in reader],
    )
    known = [sum(name_key(name) in draft.stations for name in names) / max(len(names), 1) for names in (sides, tops)]
    machines_down = _machines_run_down(reader, known, sides, tops)
    visits: defaultdict[str, list[tuple[float, str]]] = defaultdict(list)
    rows: defaultdict[str, dict[int, None]] = defaultdict(dict)
    for side, top, column in chart_entries(reader):
        machine, name = (side, top) if machines_down else (top, side)
        if machines_down and (role := role_of(side)) in ("demand", "batch size"):
            draft.part(name)[role.replace(" ", "_")] = reader.number(column)
            continue
        draft.part(name).update({} if machines_down else amounts(reader))
        rows[name][reader.number_of_row] = None
        # A part that comes back to a machine has several steps in one cell, as in "1,3".
        steps = re.findall(r"\d+(?:\.\d+)?", reader.text(column)) or ["1"]
        visits[name] += [(float(step), reader.station(machine)) for step in steps]
    unordered = 0
    for name, steps_of_part in visits.items():
        ranks = sorted(rank for rank, _ in steps_of_part)
        ordered = ranks == list(range(1, len(ranks) + 1)) or (
            len(set(ranks)) == len(ranks) and ranks[0] == 10 and all(rank % 5 == 0 for rank in ranks)
        )
        if not ordered and len(ranks) > 1 and ranks[-1] != 1:
            question = f"{table.place}: the figures of part {name} are neither marks (1 or x) nor steps 1, 2, 3."
            choices = {"marks": "A figure only marks a machine that the part visits", "steps": "They give the order"}
            ordered = draft.ask(question, "matrix-figures", choices) == "steps"
        unordered += not ordered
        stops = [stop for _, stop in (sorted(steps_of_part, key=lambda step: step[0]) if ordered else steps_of_part)]
        keep_route(reader, name, [stop for stop, _ in itertools.groupby(stops)], list(rows[name]), ordered)
    if unordered:
        draft.say("assumed", table.place, "Marks give no order, so parts visit their machines in the order listed.")


def _machines_run_down(reader: Reader, known: list[float], sides: list[str], tops: list[str]) -> bool:
    if min(known) == 0 < max(known):
        return known[0] > known[1]
    parts = [any(name_key(name) in reader.draft.parts for name in names) for names in (sides, tops)]
    if parts[0] != parts[1]:
        return parts[1]
    if corner := rows_are(reader, "machine", "part"):
        return corner == "machine"
    initials = ["".join({name[:1].upper() for name in names if not role_of(name)}) for names in (sides, tops)]
    if initials[0] != initials[1] and {"M", "P"} & set(initials):
        return initials[0] == "M" or initials[1] == "P"
    choices = {"machines": "The rows are machines", "parts": "The rows are parts"}
    question = f"{reader.table.place}: the rows could be machines or parts."
    return reader.draft.ask(question, "rows", choices) == "machines"
