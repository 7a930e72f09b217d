"""What is said, or asked, of a table that was not understood."""

import re

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.column_roles import roles_for
from cmdesigner.files.tables.finding.table import KINDS, Table
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.files.tables.words.headings import role_of
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.formatting import format_count
from cmdesigner.model.text.quantities import quoted


def leave_out(table: Table, draft: Draft) -> None:
    _ask_before_leaving_out(table, draft)
    headings, size = quoted(", ".join(filter(None, table.headings))), format_count(len(table.rows) + 1, "row")
    draft.say(
        "skipped", table.place, f"{headings} {'is left out' if table.left_out else 'starts no known table'} ({size})."
    )


def _ask_before_leaving_out(table: Table, draft: Draft) -> None:
    """A table that was not understood may be the very one that holds the flows, the demand or the sizes."""
    if table.left_out or not table.rows:
        return
    texts = {name_key(text_of(value)) for _, row in table.rows[:100] for value in row}
    words = {word.strip() for text in (*texts, *map(name_key, table.headings)) for word in re.split("[>,;→]| - ", text)}
    names_machines = len((texts | words) & draft.stations.keys()) > 1
    routed = {key for key, part in draft.parts.items() if "route" in part}
    has_flows = bool(routed or draft.lists.get("flows") or draft.lists.get("closeness"))
    lacks_demand = {key for key in routed if "demand" not in draft.parts[key]} if not draft.demand_is_given else set()
    if not draft.sizes_are_given and {"length", "width"} <= set(map(role_of, table.headings)) and draft.strangers:
        draft.ask(not_understood(table), "unknown-tables", {"skip": "Leave it out"})
    has_flows = has_flows and (texts | words).isdisjoint(draft.parts.keys() - routed)
    is_missed = not (has_flows and draft.sizes_are_given) or _is_rest_of_a_table(table, draft)
    if (names_machines and is_missed) or len(texts & lacks_demand) > 1:
        question = f"{not_understood(table)} Yet it names the plant's {'machines' if names_machines else 'parts'}."
        draft.ask(question, "unknown-tables", {"skip": "Leave it out"})


def _is_rest_of_a_table(table: Table, draft: Draft) -> bool:
    """Whether a column is all machines, even where its heading should be."""
    columns = zip(table.headings, *(row for _, row in table.rows[:100]), strict=True)
    return any(all(name_key(text_of(value)) in draft.stations for value in column) for column in columns)


def not_understood(table: Table) -> str:
    headings = quoted(", ".join(table.headings))
    needs = 'Machines need "Machine", "Length" and "Width"; routes "Part" and "Route"; demand "Part" and "Demand".'
    body, nearly = [row for _, row in table.rows[:60]], []
    for name in ("machines", "operations", "log", "flows", "demand"):
        roles = roles_for(name, table.headings, body, table.title)
        if len(lacking := KINDS[name].lacks(roles)) == 1 and (known := len(set(roles) - {None})) > 1:
            nearly.append((known, f'As a table of the kind "{KINDS[name].title}", it lacks the {lacking[0]}.'))
    return (
        f"{table.place}: the headings {headings} are not those of a known table. {max(nearly)[1] if nearly else needs}"
    )
