"""Reads routes that have a row for each part: in one column, or a column to a step."""

import re

from cmdesigner.files.tables.reading.cells import NOTHING, Reader
from cmdesigner.files.tables.reading.demand import amounts
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.quantities import quoted
from cmdesigner.model.text.routes import RouteParser

_FILLER = re.compile(r"0|none|nil|[^\w?#]+", re.IGNORECASE)


def read_routes(reader: Reader) -> None:
    draft, table = reader.draft, reader.table
    steps = _step_columns(reader)
    _ask_which_way(reader, steps)
    samples = [text_of(row[column]) for column in table.columns("route") for _, row in table.rows[:500]]
    parser = RouteParser([*draft.stations.values(), *draft.stations], samples)
    routes: dict[str, tuple[str, ...]] = {}
    without_route = []
    for _ in reader:
        text = reader.text("route")
        if text not in routes:
            try:
                routes[text] = parser.split(text) if text not in NOTHING else ()
            except InputError as error:
                raise reader.error("route", str(error)) from None
            if re.search(r"[>→]", text) and text.count("/") > "".join(routes[text]).count("/"):
                raise reader.error("route", f'in {quoted(text)}, "/" may part alternatives. Keep one, or write ">".')
            if re.search(r"<(?!\d)|[←↔⇄]", text) and not any("<" in name for name in draft.stations):
                raise reader.error("route", f'in {quoted(text)} an arrow points back. Write each move with ">".')
        stops = [*routes[text], *(stop for stop in map(reader.text, steps) if not _is_no_stop(reader, stop))]
        given = amounts(reader)
        if not stops and not table.sheet.is_own:
            without_route.append(reader.number_of_row)
            if not (given and reader.text("part")):
                continue
        name = reader.text("part") or f"Part of row {reader.number_of_row}"
        if "route" in draft.parts.get(name_key(name), {}):
            name = _listed_again(reader, name)
        if name:
            draft.part(name).update(given, route=list(map(reader.station, stops)))
            draft.origins[name_key(name)] = reader.origin((reader.number_of_row,))
    reader.skip(without_route, "no route is given, so no trips follow")


def keep_route(reader: Reader, name: str, stops: list[str], rows: list[int], ordered: bool = True) -> None:
    """For a part that another kind of table may have given a route already."""
    draft, key = reader.draft, name_key(name)
    if (earlier := draft.part(name).get("route")) and "steps" not in draft.part(name):
        if earlier == stops or (not ordered and set(earlier) == set(stops)):
            return
        question = f"{reader.origin(rows).place}: {quoted(name)} has another route in {draft.origins[key].place}."
        choices = {
            "first": f"Use the routes of {draft.origins[key].table}",
            "last": f"Use those of {reader.table.name}",
        }
        if draft.ask(question, "other-route", choices, of_table=True) == "first":
            return
    draft.part(name)["route"], draft.origins[key] = stops, reader.origin(rows)


def _step_columns(reader: Reader) -> list[int]:
    """In the order of their numbers, if each has one."""
    columns = reader.table.columns("step")
    numbers = {column: int(found[0]) for column in columns if (found := re.search(r"\d{1,9}", reader.heading(column)))}
    return sorted(columns, key=numbers.__getitem__) if len(numbers) == len(columns) else columns


def _ask_which_way(reader: Reader, steps: list[int]) -> None:
    """Where no column names the parts, the headings may."""
    table = reader.table
    is_strange = not reader.has("part") and not table.is_headless and not any(role_of(table.headings[i]) for i in steps)
    is_doubtful = table.is_headless if table.sheet.turned else is_strange and all(table.headings[i] for i in steps)
    if steps and is_doubtful and not table.is_chosen:
        choices = {"across": "Each row is a route", "down": "Each column is a route"}
        reader.draft.ask(f"{table.place}: routes could run across or down.", "kind", choices, of_table=True)


def _is_no_stop(reader: Reader, text: str) -> bool:
    return (text in NOTHING or _FILLER.fullmatch(text) is not None) and name_key(text) not in reader.draft.stations


def _listed_again(reader: Reader, name: str) -> str:
    """The name under which to keep this row too, or none."""
    choices = {"both": "Keep each row as a part of its own", "first": "Use the first row alone"}
    if reader.draft.ask(f"{reader.place}: the part {quoted(name)} is listed again.", "twice", choices) == "first":
        reader.skip([reader.number_of_row], "the part is listed above")
        return ""
    return f"{name} (row {reader.number_of_row})"
