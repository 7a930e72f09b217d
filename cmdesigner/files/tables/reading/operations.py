"""Reads routes that have a row for each operation, as ERP systems export them."""

import itertools
import operator
import re
from collections import defaultdict
from typing import Any

from cmdesigner.files.tables.reading.cells import NOTHING, Reader
from cmdesigner.files.tables.reading.demand import AMOUNT_ROLES, amounts, settle
from cmdesigner.files.tables.reading.routes import keep_route
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.model.records.names import name_key, natural_key
from cmdesigner.model.text.quantities import quoted

# A rank, a machine and a row.
Step = tuple[Any, str, int]

_ABBREVIATION = re.compile(r"[\w.]{0,5}")
_DITTO = frozenset(["", '"', "''", "〃", "„", "”"])


def read_operations(reader: Reader) -> None:
    draft = reader.draft
    if _is_no_routing(reader):
        return
    given = reader.remembering(lambda: amounts(reader), *AMOUNT_ROLES)
    order_of = _outline_number if _is_numbered_as_an_outline(reader) else sequence
    rank = reader.remembering(lambda: order_of(reader), "sequence") if reader.has("sequence") else None
    versions: list[int | str] = [*reader.table.columns("alternative"), "revision"]
    versioned = len(versions) > 1 or reader.has("revision")
    plans: defaultdict[str, defaultdict[tuple[str, ...], list[Step]]] = defaultdict(lambda: defaultdict(list))
    name, version, no_machine = "" if reader.has("part") else _part_in_title(reader), tuple[str, ...](), []
    struck_out = _rows_with_strange_marks(reader)
    for _ in reader:
        # Exports often name a part only on its first row.
        if named := (text := reader.text("part")) not in _DITTO:
            name = text
        if reader.number_of_row in struck_out:
            continue
        part = draft.part(name or reader.name("part"))
        if versioned and (any(own := tuple(map(reader.text, versions))) or named or not version):
            version = own
        settle(reader, part, given())
        if (machine := reader.text("machine")) in NOTHING:
            no_machine.append(reader.number_of_row)
            continue
        stop = reader.station(machine)
        plans[part["name"]][version].append((rank() if rank else reader.number_of_row, stop, reader.number_of_row))
        if cell := reader.text("cell"):
            draft.cells.setdefault(stop, cell)
    reader.skip(no_machine, "no machine is given")
    if not reader.has("sequence"):
        draft.say("assumed", reader.table.place, "There are no sequence numbers, so operations follow the rows.")
    _keep_main_plans(reader, plans)


def _is_no_routing(reader: Reader) -> bool:
    """Beside real routes, a list of machines and products may be about something else, such as their hours."""
    draft, place = reader.draft, reader.table.place
    routed = any("route" in part and "steps" not in part for part in draft.parts.values())
    if reader.has("sequence") or reader.table.is_chosen or not routed:
        return False
    choices = {"skip": "Leave it out", "routes": "They are routes, in the order of the rows"}
    question = f"{place}: this lists parts and machines without sequence numbers, and other tables give routes."
    if left_out := draft.ask(question, "unordered", choices) == "skip":
        draft.say("skipped", place, "The table holds no routes.")
    return left_out


def _rows_with_strange_marks(reader: Reader) -> set[int]:
    """A few rows with an X or a D, under a status or an abbreviation, may be deleted ones."""
    table, struck_out = reader.table, set[int]()
    for column, (heading, role) in enumerate(zip(table.headings, table.roles, strict=True)):
        if role == "status" or (not role and not reader.has("deleted") and _ABBREVIATION.fullmatch(heading)):
            marks = {row[column] for _, row in table.rows}
            for mark in sorted(marks & {"X", "x", "D", "I", "L"}) if len(marks) in (2, 3) else ():
                rows = [number for number, row in table.rows if row[column] == mark]
                if 2 * len(rows) >= len(table.rows):
                    continue
                question = (
                    f"{table.sheet.place}, row {rows[0]}: {quoted(mark)} under {quoted(heading)} may mean deleted."
                )
                choices = {"deleted": "Leave such rows out", "keep": "They are operations like the others"}
                if reader.draft.ask(question, f"marked-{mark.lower()}", choices) == "deleted":
                    reader.skip(rows, "marked as deleted")
                    struck_out.update(rows)
    return struck_out


def _keep_main_plans(reader: Reader, plans: dict[str, Any]) -> None:
    others = []
    for name, versions in plans.items():
        part = reader.draft.part(name)
        steps = versions.pop(_main_version(list(versions)))
        others += [row for other in versions.values() for _, _, row in other]
        # A part's operations may go on in another table.
        every = part.get("steps", []) + steps
        keep_route(reader, name, in_order(reader, name, every), [row for _, _, row in steps])
        part["steps"] = every
    reader.skip(sorted(others), "another routing of a part. Its last revision and lowest alternative are used")


def _main_version(versions: list[tuple[str, ...]]) -> tuple[str, ...]:
    if len(versions) == 1:
        return versions[0]
    last = max((version[-1] for version in versions), key=natural_key)
    return min((version for version in versions if version[-1] == last), key=lambda each: [*map(natural_key, each)])


def _part_in_title(reader: Reader) -> str:
    """The P of "Part: P" above the table, or else the name of its sheet."""
    table = reader.table
    cells = [cell.strip() for cell in re.split(r"[:\t\n]", table.title) if cell.strip()]
    named = [value for label, value in itertools.pairwise(cells) if role_of(label) == "part"]
    if named:
        return named[0]
    name = cells[-1] if cells else table.sheet.place
    if name_key(name) in reader.draft.parts and "route" in reader.draft.part(name):
        name = f"{name} (row {table.header_row})"
    reader.draft.say("assumed", table.place, f"No column names a part, so this is the route of {quoted(name)} alone.")
    return name


def sequence(reader: Reader) -> float:
    text = reader.text("sequence")
    if text.isdecimal():
        return float(text)
    if re.fullmatch("[a-zA-Z]", text):
        return ord(text.lower())
    # "1,000" is a thousand among whole numbers.
    text = re.sub(r"^([1-9]\d?)[.,](\d\d0)$", r"\1\2", text)
    found = re.fullmatch(r"(?i)(?:op|step)?[ .-]*(\d{1,15}(?:[.,]\d+)?)\.?([a-z]?)", text)
    if not found:
        raise reader.error("sequence", f"{quoted(text)} is not a sequence number." if text else "is empty.")
    return float(found[1].replace(",", ".")) + (ord(found[2].lower()) / 1e6 if found[2] else 0)


def _is_numbered_as_an_outline(reader: Reader) -> bool:
    """Where 1.10 stands beside 1.9, it comes after it."""
    texts = {text_of(row[column]) for column in reader.table.columns("sequence") for _, row in reader.table.rows}
    return all(any(text.endswith(ending) for text in texts) for ending in (".10", ".9"))


def _outline_number(reader: Reader) -> float:
    found = re.fullmatch(r"\D*(\d{1,9})\.(\d\d?)", reader.text("sequence"))
    return int(found[1]) + int(found[2]) / 100 if found else sequence(reader)


def in_order(reader: Reader, owner: str, steps: list[Step]) -> list[str]:
    """The stops by rank. Two machines of one rank are asked about."""
    steps.sort(key=operator.itemgetter(0))
    route: list[str] = []
    first: Step = (None, "", 0)
    for rank, stop, row in steps:
        if rank != first[0]:
            first = (rank, stop, row)
        elif stop != first[1]:
            question = (
                f"{reader.table.sheet.place}, rows {first[2]} and {row}: "
                f"{quoted(owner)} is at both {first[1]} and {stop} in the same step."
            )
            choices = {"first": "They are alternatives: use the first", "both": "It visits both, as listed"}
            if reader.draft.ask(question, "same-step", choices) == "first":
                continue
        if not route or route[-1] != stop:
            route.append(stop)
    return route
