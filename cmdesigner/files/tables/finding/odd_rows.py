"""Rows that are no data: settings, the second line of a heading, and what a printed list has between its pages."""

import itertools
import re
from collections.abc import Sequence

from cmdesigner.files.tables.sheets.sheet import Rows, Value, count_filled, is_figure, text_of
from cmdesigner.files.tables.words.headings import Role, is_total, names_the_floor, role_of, unit_of_remark
from cmdesigner.files.tables.words.settings import SETTINGS
from cmdesigner.files.tables.words.vocabulary import UNKNOWN, ideas_of
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.quantities import length_unit

_SIDE = r"""\d[\d.,]*(?: ?(?:[mc]?m\b|ft\b|['′](?:[ -]?\d+["″])?))?"""
_FLOOR_IN_TITLE = re.compile(
    rf"(?i)\b(?:(?:shop)?floor|halle?|building)\b(?!.*(?:column|grid|bay|door)).{{0,25}}?[ (]"
    rf"(?P<size>{_SIDE} ?[x×] ?{_SIDE})"
)
_RULE = re.compile(r":?[-=_+*]{3,}")
_PAGE_MARK = re.compile(
    r"# .*|\*+ ?\D.*|(notes?|source):.*|(page|seite) \d+( ?(of|von|/) ?\d+)?|\(?\d+ (rows?|records?)\b.*|end of .*",
    re.IGNORECASE,
)
_OTHER_UNITS = re.compile(r"pcs?|units?|stk|(pcs|units?)/\w+|-|deg|°|kw|kg|min|h|m²|m2", re.IGNORECASE)


def is_line(row: Sequence[Value]) -> bool:
    """A title, a remark or the name of a section: one cell, or a label with a colon and its value."""
    filled = [text_of(value) for value in row if value != ""]
    is_label = [text.endswith(":") for text in filled]
    return len(filled) == 1 or is_label in ([True, False], [True, False, True, False])


def why_no_data(row: list[Value], above: list[Value], below: Rows) -> str:
    first = text_of(next((value for value in row if value != ""), ""))
    if is_total(first) and _sums_up(row, first, above, below):
        return "a total"
    is_rule = _RULE.match(first) and not any(map(is_figure, row))
    return "a rule or a remark" if is_rule or (_PAGE_MARK.fullmatch(first) and count_filled(row) == 1) else ""


def _sums_up(row: list[Value], first: str, above: list[Value], below: Rows) -> bool:
    """Whether a row that starts like a total is one, and no machine called "Total Clean"."""
    if UNKNOWN not in ideas_of(first):
        return not any(">" in text_of(value) for value in row)
    words = [value for value in row if value not in ("", first) and not is_figure(value)]
    return not words and not (count_filled(row) == count_filled(above) and any(map(count_filled, below)))


def remarked_unit(rows: Rows) -> LengthUnit | None:
    """The unit that a line such as "All dimensions in mm" gives for its sheet."""
    lines = [[text_of(value) for value in row if value != ""] for row in rows if not any(map(is_figure, row))]
    remarks = [*itertools.chain(*lines), *(" ".join(line) for line in lines if len(line) == 2)]
    units = {unit_of_remark(text) for text in remarks if role_of(text) not in ("length", "width", "size", "floor size")}
    return next(filter(None, units)) if len(units - {None}) == 1 else None


def with_units(headings: list[str], row: list[Value]) -> list[str] | None:
    """The headings with the units beneath them, if the row holds nothing else."""
    units = [text_of(value).strip("[]()") for value in row]
    if all(not unit or length_unit(unit) or _OTHER_UNITS.fullmatch(unit) for unit in units):
        return [f"{heading} ({unit})" if unit else heading for heading, unit in zip(headings, units, strict=True)]
    return None


def joined_headings(upper: list[str], lower: list[str]) -> list[str] | None:
    """One heading of two rows, in which a word such as "Size" spans "Length" and "Width"."""
    pairs = list(itertools.zip_longest(upper, lower, fillvalue=""))
    spanned = [below for (_, left), (above, below) in itertools.pairwise(pairs) if left and below and not above]
    above, below = next(pair for pair in pairs if pair[0])
    is_worded = below in ("", above) or all(map(role_of, [below, *spanned]))
    if not (spanned and is_worded and all(text.isdigit() or role_of(text) for text in spanned)):
        return None
    joined, span = [], ""
    for above, below in pairs:
        span = above or span
        both = f"{span} {below}" if below and below != above else above
        joined.append(both if role_of(both) or not role_of(below) else below)
    return joined


def setting_in(row: list[Value], title: str) -> tuple[str, Role, Value] | None:
    """The heading, role and value of a row such as "Floor length | 30 | m" or "Floor: 30 x 18"."""
    label, *values = (value for value in row if value != "")
    heading, *rest = re.split(r"\s*[:=]\s*| (?=[\d.,]+ ?\w* ?[x×] ?\d)", text_of(label), maxsplit=1)
    if not values and not role_of(heading) and (found := _FLOOR_IN_TITLE.search(text_of(label)[:200])):
        return "Floor", "floor size", found["size"]
    values = [*filter(None, rest), *values]
    role = role_of(heading)
    if role in ("length", "width", "depth", "height", "size") and names_the_floor(title):
        heading, role = f"Floor {heading}", "floor depth" if role == "height" else f"floor {role}"
    if role is None or role not in SETTINGS or not values:
        return None
    if SETTINGS[role].sort in ("text", "truth"):
        return (heading, role, values[0]) if len(values) == 1 and role_of(text_of(values[0])) not in SETTINGS else None
    if not text_of(values[0])[0].isdigit():
        return None
    if len(values) > 1 and isinstance(values[-1], str) and length_unit(values[-1]):
        heading = f"{heading} ({values.pop()})"
    if role != "floor size":
        return heading, role, values[0]
    size = " x ".join(text for text in map(text_of, values) if text[0].isdigit())
    # "Plant: 1000" and "Hall: 2" name the place.
    return (heading, role, size) if re.search(r"\d.*([x×*]|by) *\d", size, re.IGNORECASE) else None
