"""Numbers and lengths as people write them: 1.234,5 or 1,234.5, 250 mm, 8' 6 1/2"."""

import math
import re
import unicodedata
from typing import Literal, NamedTuple

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.formatting import METRES

DecimalMark = Literal[".", ","]

_UNIT_WORDS: dict[LengthUnit, str] = {
    "mm": "mm millimetre millimetres millimeter millimeters millimetro millimetri milimetro milimetros мм 毫米",
    "cm": "cm centimetre centimetres centimeter centimeters zentimeter centimetro centimetri centimetros см 厘米",
    "m": "m metre metres meter meters metro metros metri mt mts mtr м 米",
    "ft": "ft feet foot fuss pied pieds pie pies piede piedi '",
    "in": 'in inch inches zoll pouce pouces pulgada pulgadas pulg pollice pollici "',
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
# The unit of a bare number after a larger one, as in 8' 6 and 2 m 50.
_SMALLER: dict[LengthUnit, LengthUnit] = {"ft": "in", "m": "cm"}

_LOOKALIKES = str.maketrans(
    dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("−–", "-")
    | {"⁄": "/"}
    | dict(zip("０１２３４５６７８９．，", "0123456789.,", strict=True))
)
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_NUMBER: dict[DecimalMark, re.Pattern[str]] = {
    # The second choice is India's grouping, 12,34,567.
    ".": re.compile(r"[+-]?([1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|\d*)(\.\d*)?(e[+-]?\d+)?"),
    ",": re.compile(r"[+-]?([1-9]\d{0,2}([. ']\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?"),
}
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)")
_DIGITS = re.compile(r"\d(?:[\d.,]|[ '](?=\d{3}))*(?:e[+-]?\d+)?")
# A quote before three digits is a Swiss thousands mark, and an e before a digit is an exponent.
_UNIT = re.compile(r"""('(?!\d{3})|"|(?!e[+-]?\d)[^\W\d_]+\.?)""")
_LONGEST = 80
_YES = frozenset(["yes", "y", "true", "t", "1", "x", "✓", "ja", "j", "wahr", "oui", "vrai", "si", "verdadero", "vero"])
_NO = frozenset(["", "no", "n", "false", "f", "0", "-", "nein", "falsch", "non", "faux", "falso", "nee"])


class Length(NamedTuple):
    value: float
    unit: LengthUnit | None


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """The number in `text`, or `InputError`.

    `decimal` only settles what can be read both ways. Without it, 1.500 is 1.5 and 1,500 is refused.
    """
    if len(text) < 16 and text.isascii() and text.isdigit():
        return float(text)
    readings = _readings(_tidy(text))
    if not readings:
        raise InputError(f"{quoted(text)} is not a number." if text.strip() else "a number is missing.")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal is None and "," in text:
        raise InputError(f"{quoted(text)} could be {readings['.']:g} or {readings[',']:g}. Write it as one of these.")
    return readings[decimal or "."]


def parse_length(text: str, unit: LengthUnit | None, decimal: DecimalMark | None = None) -> float:
    """The length in `unit`, which is also the unit of a bare number, or `InputError`."""
    value, written = read_length(text, decimal)
    if written is None:
        return value
    if unit is None:
        raise InputError(f"{quoted(text)} has a unit, and the plant has none. Choose the plant's length unit first.")
    return convert_length(value, written, unit)


def read_length(text: str, decimal: DecimalMark | None = None) -> Length:
    """The length in `text`, with its unit if it states one. Feet and inches together come back as feet."""
    pieces = [piece.strip() for piece in _UNIT.split(_tidy(text))]
    if len(pieces) == 1:
        return Length(parse_number(text, decimal), None)
    amounts, units = pieces[::2], [length_unit(word) for word in pieces[1::2]]
    if amounts[-1]:
        units.append(_SMALLER.get(units[-1]) if units[-1] else None)
    else:
        amounts.pop()
    amounts[1:] = [amount.lstrip("-, ") for amount in amounts[1:]]
    large, small = units[0], units[-1]
    paired = len(units) == 1 or (len(units) == 2 and large is not None and _SMALLER.get(large) == small)
    if large is None or small is None or not paired or not all(map(_readings, amounts)):
        raise InputError(f"{quoted(text)} is not a length. Write it like 2.5, 250 mm or 8' 6\".")
    value = parse_number(amounts[0], decimal)
    if len(units) == 2:
        rest = parse_number(amounts[1], decimal)
        if large == "m" and len(pieces[-1]) not in (0, 2):
            raise InputError(f"{quoted(text)} needs a unit after its last number.")
        value += math.copysign(rest * METRES[small] / METRES[large], value)
    return Length(value if len(units) == 1 else _without_noise(value), large)


def split_size(text: str) -> tuple[str, str]:
    """The length and the width in "30 x 18 m", each with its unit. A third size, the height, is dropped."""
    pieces = [piece.strip() for piece in re.split(r"[x×*]|\bby\b", text.lower())]
    if len(pieces) not in (2, 3) or not all(pieces):
        raise InputError(f"{quoted(text)} is not a size. Write it like 30 x 18.")
    unit = re.search(r"[a-z]+$", pieces[-1])
    length, width = (f"{piece} {unit[0]}" if unit and piece[-1].isdigit() else piece for piece in pieces[:2])
    return length, width


def parse_truth(text: str) -> bool:
    word = unaccented(text.strip())
    if word not in _YES and word not in _NO:
        raise InputError(f"{quoted(text)} is neither yes nor no.")
    return word in _YES


def convert_length(value: float, source: LengthUnit, target: LengthUnit) -> float:
    return value if source == target else _without_noise(value * METRES[source] / METRES[target])


def length_unit(word: str) -> LengthUnit | None:
    """The unit that a word or sign stands for, in any of the languages that headers come in."""
    return _UNITS.get(unaccented(_tidy(word)).rstrip("."))


def decimal_marks(text: str) -> set[DecimalMark]:
    """The decimal marks with which the first number in `text` makes sense; none if it needs no mark.

    One mark is evidence of how a table writes its numbers. Both mean that it can be read in two ways.
    """
    found = _DIGITS.search(_tidy(text))
    digits = found.group().rstrip(".,") if found else ""
    return set(_readings(digits)) if "." in digits or "," in digits else set()


def unaccented(text: str) -> str:
    """In lower case and without accents."""
    text = text.casefold()
    if text.isascii():
        return text
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def quoted(text: str) -> str:
    """The user's text as a message shows it."""
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:60]}…"'


def _tidy(text: str) -> str:
    if not text.isascii():
        text = _VULGAR_FRACTION.sub(lambda sign: " " + unicodedata.normalize("NFKD", sign.group()), text)
    return " ".join(text.translate(_LOOKALIKES).replace("''", '"').lower().split())


def _readings(text: str) -> dict[DecimalMark, float]:
    """The value of `text` under each decimal mark that fits it."""
    if len(text) > _LONGEST or not re.match(r"[+-]?[.,]?\d", text):
        return {}
    if fraction := _FRACTION.fullmatch(text):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        return {".": whole + above / below, ",": whole + above / below} if below else {}
    readings: dict[DecimalMark, float] = {}
    for mark, pattern in _NUMBER.items():
        if pattern.fullmatch(text) and not ("e" in text and re.search(rf"[^\de+\-{mark}]", text)):
            value = float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(",", "."))
            if math.isfinite(value):
                readings[mark] = value
    return readings


def _without_noise(value: float) -> float:
    """So that 3250 mm is 3.25 m exactly."""
    return float(f"{value:.14g}")
