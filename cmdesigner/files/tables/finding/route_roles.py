"""The roles of the columns in routes and tables of demand."""

import re

from cmdesigner.files.tables.finding.open_roles import Columns
from cmdesigner.files.tables.sheets.sheet import is_number, text_of
from cmdesigner.files.tables.words.vocabulary import UNKNOWN, ideas_of

_ARROW = re.compile(r"\w.*(>|[→⇒⟶➔➜]).*\w")
_NUMBERED_STOPS = re.compile(r"\d+([, ]+\d+){2,}|\d+, \d+")


def says_demand(heading: str) -> bool:
    """As "Annual demand" does, and a mere "Qty" does not."""
    return bool(ideas_of(heading) & {"demand", "period"})


def adapt_demand(columns: Columns) -> None:
    columns.stand_in("part", "name", "id", "plan", "order", "description")
    if not columns.of("demand", "period"):
        dated = [i for i in columns.of(None) if re.match(r"20\d\d[-/]\d\d?\b|\d\d?[./]20\d\d$", columns.headings[i])]
        columns.assign("period", dated)
    if columns.of("demand") or len(columns.of("period")) < 2:
        columns.rename("period", None)
    if plain := [i for i in columns.of("demand") if says_demand(columns.headings[i])]:
        columns.rename("demand", None, lambda i: i not in plain)
    if plain := [i for i in columns.of("batch size") if UNKNOWN not in ideas_of(columns.headings[i])]:
        columns.rename("batch size", None, lambda i: i not in plain)


def adapt_routes(columns: Columns) -> None:
    headings = columns.headings
    columns.rename("step", None, lambda _: columns.roles.count("step") == 1)
    numbered = columns.of("sequence") or any(map(columns.numeric, columns.of("route")))
    if columns.of("machine", "department", "group") and numbered and not columns.of("step"):
        # An operations table, in which "Routing" numbers the plan.
        columns.rename("route", None, lambda i: not columns.mostly(i, _ARROW.search))
    if not columns.of("route", "step") and columns.body:
        arrows = [i for i, value in enumerate(columns.body[0]) if _ARROW.search(text_of(value))]
        headed = not any(_ARROW.search(heading) or is_number(heading) for heading in headings)
        columns.assign("route", [i for i in arrows if headed and columns.mostly(i, _ARROW.search)][:1])
    if columns.of("part", "order") and not columns.of("route", "step"):
        _find_stops(columns)
    # "Op 1" says what is done, and "Machine 1" where.
    if len(machines := [i for i in columns.of("step") if "machine" in ideas_of(headings[i])]) > 1:
        columns.rename("step", None, lambda i: i not in machines)
    if len(columns.of("route")) > 1:
        columns.rename("route", None, columns.numeric)
    for first in columns.of("route"):
        # The stops may go on in the columns to the right, under one heading.
        onward = next((i for i in range(first + 1, len(headings)) if headings[i]), len(headings))
        columns.assign("step", list(range(first + 1, onward)))
    adapt_demand(columns)
    if columns.of("route"):
        columns.stand_in("part", None, when=lambda i: i == 0)


def _find_stops(columns: Columns) -> None:
    headings = columns.headings
    numbered = [i for i, heading in enumerate(headings) if heading.isdigit()]
    stops = columns.of("machine", "sequence")
    repeated = [i for i in stops if headings.count(headings[i]) > 1]
    repeated = [i for i in repeated if columns.roles[i] == "machine"] or repeated
    if repeated or (len(numbered) > 1 and (columns.worded(numbered[0]) or headings[numbered[0]] == "1")):
        columns.assign("step", repeated or numbered)
    elif len(stops) < 2 and not columns.of("time", "end"):
        listing = [i for i in stops if ideas_of(headings[i]) & {"many", "sequence"} or headings[i + 1 : i + 2] == [""]]
        flows = [i for i in columns.of("trips") if "flow" in ideas_of(headings[i])]
        columns.assign("route", [i for i in listing + flows if _lists_stops(columns, i)][:1])


def _lists_stops(columns: Columns, column: int) -> bool:
    texts = columns.texts(column)
    return bool(texts) and (columns.worded(column) or any(map(_NUMBERED_STOPS.fullmatch, texts)))
