"""Stops that no list of machines has: further machines, other names for listed ones, or no places at all."""

import difflib
import re
from itertools import compress

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.columns import Columns, Known
from cmdesigner.files.tables.finding.kinds import SKIP
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.sheets.sheet import is_number
from cmdesigner.files.tables.words.vocabulary import words_of
from cmdesigner.model.records.names import name_key
from cmdesigner.model.text.formatting import format_names
from cmdesigner.model.text.loose_names import LooseNames, plain
from cmdesigner.model.text.quantities import quoted

# How alike two names are, from 0 to 1, if one is a slip for the other.
_SLIP = 0.8
_MOST_SLIPS = 50
_FIGURE_BESIDE = re.compile(r"(?i)^(op ?)?\d+ ?([.):-]? |[:)])| ?[(\[]\d[^()]*[)\]]$|:\d[\d.,]*$")
_MOST_OFFERED = 3
_NO_PLACE = re.compile(
    r"(?i)^(start|begin|end|ende|stop|done|finished|none|tbd|tba|unknown|\?+)$"
    r"|\b(ext|extern\w*|outside|outsourc\w*|sub-?con\w*|osp|fremd\w*|vendor|supplier|dummy|phantom)\b"
)


def check_strangers(tables: list[Table], draft: Draft) -> bool:
    """Asks about names that no list of machines has. True if all must be read again."""
    listed = {plain(name): name for name in draft.stations.values() if name not in draft.strangers}
    draft.table = ""
    if not draft.strangers:
        return False
    if slips := _explained(tables, draft):
        draft.slips |= slips
        return True
    slips = _numbered_twins(draft)
    if listed and _leave_out_unlisted(tables, draft):
        return True
    for name, place in list(draft.strangers.items())[:_MOST_SLIPS]:
        near = _near(name, listed)
        question = f"{place}: {quoted(name)} is not a listed machine."
        choices = {meant: f"It is {quoted(meant)}" for meant in near}
        choices |= {"new": "It is a further machine", "none": "It is no place on the floor: pass it over"}
        is_figure_among_names = is_number(name) and not any(map(is_number, listed))
        if near or (listed and (is_figure_among_names or _NO_PLACE.search(name))):
            answer = draft.ask(question, f"machine-{plain(name)}", choices)
            if answer in near:
                slips[name] = answer
            elif answer == "none":
                _pass_over(name, draft)
    is_new = not slips.keys() <= draft.slips.keys()
    draft.slips |= slips
    return is_new


def _leave_out_unlisted(tables: list[Table], draft: Draft) -> bool:
    """A table that stops at no listed machine may be about people or another site."""
    for table in tables:
        stops = draft.visited.get(table.name, {})
        if table.kind and len(stops) > 1 and stops.keys() <= draft.strangers.keys():
            names, draft.table = list(stops), table.name
            question = f"none of the stops ({format_names(names)}) is a listed machine. Is it the right column?"
            choices = {"add": "Yes: they are further machines", SKIP: "Leave the table out"}
            if draft.ask(f"{draft.strangers[names[0]]}: {question}", "unlisted", choices, of_table=True) == SKIP:
                table.kind, table.why_left_out = None, "None of its stops is a listed machine"
                return True
    draft.table = ""
    return False


def _numbered_twins(draft: Draft) -> dict[str, str]:
    """In "20 Lathe" and "Lathe (4)" the figure may be a step or a time, if the name also stands with another."""
    cores, first = {name: _FIGURE_BESIDE.sub("", name) or name for name in draft.strangers}, dict[str, str]()
    for name, core in cores.items():
        if (twin := first.setdefault(plain(core), name)) != name:
            question = f"{draft.strangers[name]}: {quoted(twin)} and {quoted(name)} may be one machine."
            choices = {"one": "The figures are no part of the names", "several": "They are different machines"}
            is_one = draft.ask(question, "machine-figures", choices) == "one"
            return {name: core for name, core in cores.items() if core != name} if is_one else {}
    return {}


def _explained(tables: list[Table], draft: Draft) -> dict[str, str]:
    """A column that was not used may list the unknown names, each beside the machine that it stands for."""
    known = Known(LooseNames(name for name in draft.stations.values() if name not in draft.strangers))
    strangers = {name_key(name): name for name in draft.strangers if name not in draft.slips}
    for table in (table for table in tables if table.kind in (None, "machines") and not table.is_chosen):
        columns = Columns(table, known)
        machines = next((each for each in columns if each.has_machines), None)
        for column in (each for each in columns if machines and not table.roles[each.index] and each is not machines):
            pairs = zip(column.values, machines.values if machines else (), strict=True)
            meant = {name_key(name): known.machines.find(machine) for name, machine in pairs if name}
            found = {name: machine for key, name in strangers.items() if (machine := meant.get(key))}
            if len(meant) == len(column.texts) and len(found) > max(1, len(strangers) / 2):
                return found
    return {}


def _near(name: str, listed: dict[str, str]) -> list[str]:
    """The listed names that it may be a slip for, or a shorter or a longer form of."""

    def marks(text: str) -> list[str]:
        return re.findall(r"\d+|\b[a-z]\b|\b[ivx]+\b", text.lower())

    words = set(words_of(name))
    within = [each for each in listed.values() if (own := set(words_of(each))) and (own <= words or words <= own)]
    alike = [listed[key] for key in difflib.get_close_matches(plain(name), listed, _MOST_OFFERED, _SLIP)]
    # "Lathe 3" and "Lathe C" are further machines beside "Lathe 2" and "Lathe".
    is_further = re.fullmatch(r"[\w .-]+", name) and marks(name)
    near = [each for each in alike if marks(each) == marks(name)] + ([] if is_further or not words else within)
    return list(dict.fromkeys(near))[:_MOST_OFFERED]


def _pass_over(name: str, draft: Draft) -> None:
    draft.say("skipped", draft.strangers.pop(name), f"{quoted(name)} is no place on the floor.")
    for part in draft.parts.values():
        if name in part.get("route", ()):
            part["route"] = [stop for stop in part["route"] if stop != name]
    if flows := draft.lists.get("flows"):
        is_kept = [name not in (flow.source, flow.target) for flow in flows]
        flows[:], draft.flow_origins[:] = compress(flows, is_kept), compress(draft.flow_origins, is_kept)
