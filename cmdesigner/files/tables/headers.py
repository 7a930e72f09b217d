"""What a column heading means, in English, German, French, Spanish, Italian and Dutch."""
# ruff: noqa: E501 (a vocabulary reads best a meaning to a line)

import functools
import re

from cmdesigner.model.items import LengthUnit
from cmdesigner.model.quantities import length_unit, unaccented

Role = str

_MACHINE = (
    r"machines?|mach|m c|work ?cent(er|re)s?|work ctr|wrk ?ctr|wc|(work ?)?stations?|resources?|equipment|assets?"
    r"|departments?|dept|facility|maschinen?|arbeitsplatz|arbpl|anlage|poste( de (travail|charge))?|maquinas?"
    r"|centro de trabajo|macchin[ae]|centro di lavoro|werkplek"
)
_PART = r"parts?|products?|items?|materials?|articles?|sku|components?|teile?|artikel|produkt|pieces?|produit|piezas?|producto|articolo|pezzo|p n|pn"
_ORDER = r"((work|production|shop|manufacturing|prod) ?)?orders?|wo|mo|jobs?|case|(fertigungs)?auftrags?|ordre|of|orden|ordine"
_ID = r"( ?(id|no|nr|num|number|nummer|code|name|ref|key|tag|nom|nombre|nome|description|desc|bezeichnung))?"
_FLOOR = r"(floor|hall|hallen|plant|building|shop|shop floor|site|factory|workshop|atelier|nave) ?"
_LENGTH, _WIDTH = (
    r"(length|len|l|lange|laenge|longueur|largo|longitud|lunghezza|lengte)",
    r"(width|w|b|breadth|breite|largeur|ancho|anchura|larghezza|breedte)",
)
_OF_MACHINE = r"((machine|footprint|overall|size) )?"
_TODAY = r"((today s|today|current|existing|present|cent(re|er)|pos|position|location) )*"
_STEP = r"(steps?|ops?|operations?|oper|stops?|stages?|process|seq|sequence|schritt|vorgang|arbeitsgang|ag|avo|etape|paso|operacion|fase|operazione)"
_AFTER_AXIS = r"( (pos|position|coord|coordinate|cent(re|er)|today))?"

# The first pattern that fits the whole heading wins.
_PATTERNS: dict[Role, str] = {
    "floor length": rf"{_FLOOR}{_LENGTH}",
    "floor width": rf"{_FLOOR}{_WIDTH}",
    "floor size": rf"{_FLOOR}(size|dimensions?)|floor|hall",
    **{
        role: role
        for role in (
            *("plant name", "length unit", "currency", "cell margin", "rate within cells", "rate between cells"),
            *(f"{what} {axis}" for what in ("machine gap", "cell gap", "gap", "input", "output") for axis in "xy"),
            *(f"{what} {axis}" for what in ("pin", "layout") for axis in ("x", "y", "angle")),
            *("size assumed", "blocks", "side", "between", "and", "kind", "cell colour"),
        )
    },
    "dock": rf"(docks?|doors?){_ID}",
    "obstacle": rf"(obstacles?|pillars?){_ID}",
    "from": rf"(from|source|origin|von|de|desde|da|van)( ({_MACHINE}))?",
    "to": rf"(to|target|destination|dest|nach|vers|hasta|naar)( ({_MACHINE}))?",
    "step": rf"({_STEP}|{_MACHINE}) ?\d+|\d+(st|nd|rd|th) ({_STEP}|{_MACHINE})",
    "route": r"((part|process|machine|production) )?(routes?|routings?|path)|(process|machine|operations?) (sequence|flow)"
    r"|sequence of \w+|arbeitsplan|ablauf|arbeitsfolge|reihenfolge|gamme|ruta|ciclo|percorso",
    "cell": rf"((machine|manufacturing|work|production) ?)?(cells?|groups?|zelle|gruppe|cellule|ilot|celda|celula|cella|cel){_ID}",
    "zone": r"zone|section|bereich|line|area",
    "machine": rf"({_MACHINE}){_ID}",
    "part": rf"({_PART}){_ID}",
    "order": rf"({_ORDER}){_ID}",
    "sequence": rf"({_STEP}|activity|pos|position|folge|vrg|vornr)( (seq|sequence|order))?( ?(id|no|nr|num|number|nummer))?",
    "length": rf"{_OF_MACHINE}{_LENGTH}( x)?|size x|x size|dx",
    "width": rf"{_OF_MACHINE}{_WIDTH}( [xy])?|size y|y size|dy",
    "depth": rf"{_OF_MACHINE}(depth|d|tiefe|profondeur|fondo|profundidad|profondita|diepte)( y)?",
    "height": rf"{_OF_MACHINE}(height|h|hohe|hoehe|hauteur|alto|altura|altezza|hoogte)( y)?",
    "size": r"(machine )?(size|dimensions?|footprint|abmessungen|masse)( l ?x? ?w)?|l ?x? ?w",
    "x": rf"{_TODAY}x{_AFTER_AXIS}",
    "y": rf"{_TODAY}y{_AFTER_AXIS}",
    "angle": rf"{_TODAY}(angle|rotation|orientation|winkel|drehung)( deg(rees)?)?",
    "rotatable": r"rotatable|(can|may) (rotate|turn|be rotated)|rotate|drehbar",
    "fixed": r"pinned|fixed|immovable|monument|fest",
    "batch size": r"((transfer|transport|move) )?(batch|lot)( ?(size|qty|quantity))?|(units|pieces|pcs|parts|qty) per (trip|pallet|container|load|batch|bin)"
    r"|unit load|(container|pallet) (size|qty|quantity)|losgrosse|losgroesse|taille d[eu] lot|(tamano de )?lote|lotto",
    "cost factor": r"((cost|handling) )?factor|faktor",
    "trips": r"((annual|yearly|daily|weekly|monthly|number of) )?(trips|moves|flow|loads|frequency|transports?|transporte|fahrten|pallets)( .*)?",
    "demand": r"((annual|yearly|daily|weekly|monthly|total|production|order|planned|part|sales) )*(jahres)?(demand|volume|quantity|qty|forecast|usage|units|pcs"
    r"|bedarf|menge|stuckzahl|nachfrage|demande|quantite|demanda|cantidad|domanda|quantita|vraag|aantal)( .*)?|eau",
    "weight": r"(closeness )?weight",
    "rating": r"rating|closeness( rating)?|rel|relationship",
    "end": r"((actual|op|operation) )?(end|ended|finish|finished|stop|completed?|completion|ende|fin)( ?(date|time|timestamp|at|on|zeit))*",
    "time": r"((actual|op|operation|posting|booking|scan|event|confirmation) )?(start|started|begin|beginn|time ?stamp|date|time|datum|zeit|uhrzeit"
    r"|zeitstempel|booked|scanned|when|debut|fecha|hora|inicio|data|heure)( ?(date|time|timestamp|at|on|zeit|datum))*",
    "deleted": r"(deletion|deleted?|del|losch\w*|geloscht|obsolete|inactive|cancell?ed|loekz)( (flag|indicator|ind|mark))?",
    "active": r"active|aktiv",
    "status": r"status",
    "alternative": r"(alt|alternative|alternate)( (routing|route|seq|sequence|no))?|group counter|routing (no|id|number|version)",
    "unit": r"unit|uom|einheit",
    "name": r"name|id|code|no|nr|description|designation|bezeichnung|label|nom|nombre|nome|naam",
}
_COMPILED = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_BRACKETS = re.compile(r"[(\[{].*?[)\]}]")
_TOTAL = re.compile(
    r"((grand|sub|row|column) ?)?(totals?|sums?|summe|gesamt(summe)?|totaal|totale|σ|∑)( .*)?:?|.* total"
)


@functools.lru_cache(maxsize=10_000)
def role_of(heading: str) -> Role | None:
    if len(heading) > 80:
        return None
    words = _words(_BRACKETS.sub(" ", heading))
    without_unit = words[:-2] if words[-2:-1] == ["in"] else words[:-1]
    for reading in (words, without_unit if words and length_unit(words[-1]) else []):
        phrase = " ".join(reading)
        if phrase and (role := next((role for role, fits in _COMPILED.items() if fits.fullmatch(phrase)), None)):
            return role
    return None


def unit_of(heading: str) -> LengthUnit | None:
    """The unit in "Length [mm]", "Length in mm" or "length_mm"."""
    for bracket in _BRACKETS.findall(heading):
        words = bracket[1:-1].split()
        if words and (unit := length_unit(words[-1])):
            return unit
    words = _words(heading)
    return length_unit(words[-1]) if len(words) > 1 else None


def is_total(text: str) -> bool:
    return len(text) < 40 and _TOTAL.fullmatch(text.casefold()) is not None


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading.replace("#", " no "))
    return re.findall(r"[^\W_]+", unaccented(spaced))
