"""What a column heading means, and the unit that it or a remark gives."""

import functools
import re

from cmdesigner.files.tables.words.settings import SETTINGS
from cmdesigner.files.tables.words.vocabulary import UNKNOWN, ideas_of, words_of
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.quantities import length_unit, unaccented

Role = str

# The headings of our own workbook, which are their roles.
_LITERAL = frozenset(
    [
        *SETTINGS,
        *(f"{what} {axis}" for what in ("gap", "input", "output") for axis in "xy"),
        *(f"{what} {axis}" for what in ("pin", "layout") for axis in ("x", "y", "angle")),
        *("size assumed", "cell colour", "layout cell", "today s cell"),
        *("blocks", "belongs to", "between", "side", "and", "kind"),
    ]
)
_SIDES = ("left", "front", "right", "back")
_NAMED = "id name description type many"
# A role, the ideas that its heading needs, and those that it may have too. The first rule that fits wins.
_RULES: tuple[tuple[Role, str, str], ...] = (
    ("floor length", "floor length", "x size total"),
    ("floor width", "floor width", "y size total"),
    ("floor depth", "floor depth|height", "y size total"),
    ("floor length", "floor x", "size"),
    ("floor width", "floor y", "size"),
    ("floor size", "floor", "size length width x many"),
    *((f"clear {side}", f"{side} clear", "size depth width machine side") for side in _SIDES),
    *((f"clear {side}", side, "side") for side in _SIDES),
    ("clear all round", "clear", "size machine side many"),
    ("move cost", "trip|relocation cost", "machine trip relocation to"),
    *((f"from {axis}", f"from|start {axis}", "aisle position") for axis in "xy"),
    *((f"to {axis}", f"to|end {axis}", "aisle position") for axis in "xy"),
    ("one way", "oneway", ""),
    ("aisle", "aisle", _NAMED),
    ("dock", "dock", _NAMED),
    ("obstacle", "obstacle", _NAMED),
    ("from", "from", f"machine department step position {_NAMED}"),
    ("to", "to", f"machine department step position {_NAMED}"),
    ("step", "step|machine|sequence|route n", "step machine route id name ordinal many"),
    ("step", "ordinal", "step machine n"),
    ("plan", "route id", "name"),
    ("route", "route", "part step machine production sequence order many name description"),
    ("route", "machine|department sequence|flow|order", "many"),
    ("route", "step many", "sequence production order"),
    ("route", "step|production flow", "many"),
    ("cell", "cell", f"machine production group zone department proposed {_NAMED}"),
    ("group", "group", f"machine production {_NAMED}"),
    ("machine", "machine", f"step production department {_NAMED}"),
    ("department", "department", f"zone {_NAMED}"),
    ("zone", "zone|family", f"machine production {_NAMED}"),
    ("tool", "tool", _NAMED),
    ("part", "part", f"family {_NAMED}"),
    ("order", "order", f"production {_NAMED}"),
    ("order", "batch|container id", "production"),
    ("operation name", "step name|description|type", ""),
    ("sequence", "step|sequence", "step sequence route order id"),
    ("sequence", "position", "id"),
    ("size", "length width", "size x height machine many"),
    ("length", "size|length|width x", "machine size"),
    ("width", "size|length|width|depth|height y", "machine size"),
    *((side, side, "machine size total aisle many") for side in ("length", "width", "depth", "height")),
    ("size", "size", "machine many"),
    ("position", "x y", "machine position"),
    *((axis, axis, "machine position") for axis in "xy"),
    *((f"corner {axis}", f"corner {axis}", "machine position") for axis in "xy"),
    ("angle", "angle", "machine many"),
    ("rotatable", "rotatable", ""),
    ("fixed", "fixed", "position"),
    ("movable", "movable", "machine"),
    ("trips back", "return|back trip|flow", "count period many"),
    ("trips back", "return", "period many"),
    ("trips", "trip|container period", "count id total many n"),
    ("trips", "batch period many", "count"),
    ("batch size", "batch", "size quantity trip production part container order many"),
    ("batch size", "trip|container quantity|size|part|capacity", "trip container quantity size part count many"),
    ("batch size", "batch size|quantity", "trip production fixed ?"),
    ("trips", "trip|flow", "count id total many container part period quantity demand"),
    ("trips", "container many|count", "count many total"),
    ("batch size", "container", ""),
    ("cost factor", "factor", "cost other trip"),
    ("demand", "demand", "quantity period production planned part order total many n id ?"),
    ("demand", "quantity|count", "period production planned part order total many n"),
    ("demand", "part|production period", "part production planned total many n"),
    ("period", "month|weekday", "n demand quantity trip"),
    ("period", "period|quarter n", ""),
    ("weight", "weight", "rating"),
    ("rating", "rating", "id"),
    ("planned time", "planned time|start|end", "time start end step"),
    ("end", "end", "time step production"),
    ("time", "time|start", "time start step production y"),
    ("deleted", "deleted", "step part machine route status time x y"),
    ("valid to", "valid to|expiry|end", "time"),
    ("valid to", "expiry", "time"),
    ("active", "active|valid", ""),
    ("status", "status", "step order route"),
    ("alternative", "alternative", "route sequence step id"),
    ("revision", "revision", "route part id"),
    ("unit", "unit", "size length"),
    ("name", "name", "id"),
    ("description", "description", ""),
    ("id", "id", ""),
)
_FITS = [
    (role, [set(choice.split("|")) for choice in needs.split()], {*re.split("[ |]", needs), *others.split()})
    for role, needs, others in _RULES
]
# Figures under these are known to be of no use to a layout.
_OF_NO_USE = frozenset(["other", "cost", "duration", "capacity", "time", "weight"])
_CALENDAR_MONTH = re.compile(r"20\d\d[-/]\d\d?\b|\d\d?[./]20\d\d$")
_FEET_AND_INCHES = re.compile(r"(?i)(ft|feet)(\W+|\W*and\W*|_)in(ch(es)?)?\b")
_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")
# Query tools put the table's name first, as in "JobOper_OprSeq" and "routing.item".
_TABLE_NAME = re.compile(r"^(?:[A-Z][a-z]+[A-Z][A-Za-z]+_|Part_(?=Part)|\w{4,}\.(?=\w{3}))")
_TOTAL_WORD = r"((grand|sub|row|column)[ -]?)?(totals?|sums?|(zwischen|gesamt)?summe|gesamt(ergebnis)?|totaal|totale)"
_TOTAL = re.compile(
    rf"\W*({_TOTAL_WORD}([ :].*)?|.* (total|subtotal|ergebnis)|σ|∑|suma|somme|razem|итого|合计|合計"
    r"|average|mean|mittelwert|(count|anzahl)(:? \d+)?)\W*"
)
_UNIT_REMARK = re.compile(
    r"\b(?:all|alle|dimensions?|sizes?|lengths|measure\w*|units?|masse|angaben|einheit|cotes|medidas|misure|maten)\b"
    r"[^\d]*?\b(mm|cm|m|ft|feet|inch|inches|(?:milli|centi)?met(?:er|re)s?)\b[ .)\]]*$"
)


@functools.lru_cache(maxsize=10_000)
def role_of(heading: str) -> Role | None:
    if len(heading) > 80:
        return None
    heading = _TABLE_NAME.sub("", heading)
    bare = _BRACKETS.sub(" ", heading)
    if (phrase := " ".join(words_of(bare))) in _LITERAL:
        return phrase
    if ends := re.fullmatch(r"([xy]) ([12])", phrase):
        return f"{'from' if ends[2] == '1' else 'to'} {ends[1]}"
    way = re.fullmatch(r"(\w+ )?(a( to)? b|(?P<back>b( to)? a))", phrase)
    if way and (not way[1] or role_of(way[1]) == "trips"):
        return "trips back" if way["back"] else "trips"
    if _CALENDAR_MONTH.match(heading):
        return "period"
    ideas = ideas_of(heading)
    if "duration" in ideas and "time" in ideas:
        return None
    readings = (heading, bare, _BRACKETS.split(heading)[0])
    return next(filter(None, (_role_of_ideas(ideas_of(reading)) for reading in readings)), None)


@functools.lru_cache(maxsize=10_000)
def meanings_of(heading: str) -> frozenset[str]:
    """Its role, or "other" if it is known to have none. Or else "?", and "~" with the role of its known words."""
    if not heading or (role := role_of(heading)):
        return frozenset([role if heading and role else ""])
    if (ideas := ideas_of(heading)) & _OF_NO_USE or is_total(heading):
        return frozenset(["other"])
    return frozenset(["?", f"~{_role_of_ideas(ideas - {UNKNOWN})}"])


def names_the_floor(title: str) -> bool:
    return re.search(r"(?<![a-z])(floor|hall|halle|building)(?![a-z])", title, re.IGNORECASE) is not None


def _role_of_ideas(ideas: frozenset[str]) -> Role | None:
    fitting = (role for role, needs, allowed in _FITS if ideas <= allowed and all(ideas & choice for choice in needs))
    return next(fitting, None)


def is_in_feet_and_inches(heading: str) -> bool:
    return _FEET_AND_INCHES.search(heading) is not None


def unit_of(heading: str) -> LengthUnit | None:
    """The unit in "Length [mm]", "Length in mm" or "length_mm"."""
    if is_in_feet_and_inches(heading):
        return "ft"
    for bracket in _BRACKETS.findall(heading):
        words = bracket[1:-1].split()
        if words and (unit := length_unit(words[-1])):
            return unit
    words = words_of(_BRACKETS.sub(" ", heading))
    units = [unit for word in reversed(words) if (unit := length_unit(word))] if len(words) > 1 else []
    # "in" is a unit only at the end.
    return units[0] if units and (units[0] != "in" or length_unit(words[-1])) else None


def unit_of_remark(text: str) -> LengthUnit | None:
    """The unit in "All dimensions in mm"."""
    found = _UNIT_REMARK.search(unaccented(text)) if len(text) < 200 else None
    return length_unit(found[1]) if found else None


def is_total(text: str) -> bool:
    return len(text) < 40 and _TOTAL.fullmatch(text.casefold()) is not None
