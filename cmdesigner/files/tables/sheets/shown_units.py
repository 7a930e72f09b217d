"""Units that only a cell's number format shows, as in `0.0" mm"`.

The library that reads workbooks knows no formats. So such a figure is rewritten as marked text before it reads them.
"""

import html
import re

from cmdesigner.files.tables.sheets.sheet import Measured
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.text.quantities import length_unit

# A character for private use, which no user types.
MARK = "\uf8f0"
_NUMBER_CELL = re.compile(
    rb'<((?:\w+:)?c) ([^>]*\bs="(\d+)"[^>]*)(?<!/)>(?:<(?:\w+:)?f\b[^>]*/>|<(?:\w+:)?f\b[^>]*>[^<]*</[\w:]+>)?'
    rb"<((?:\w+:)?v)>([-+.\dEe]+)<"
)
_ODS_NUMBER = re.compile(
    rb'office:value-type="float" office:value="([-+.\dEe]+)"([^>]*>)'
    rb"<text:p>[-\d., ]+(?:<text:s/>)?([^\d<]{1,12})</text:p>"
)


def units_of_styles(styles: bytes) -> dict[bytes, LengthUnit]:
    """By the number that a cell gives for its style."""
    formats = {}
    for tag in re.findall(rb"<(?:\w+:)?numFmt [^>]*>", styles):
        attributes = dict(re.findall(rb'(\w+)="([^"]*)"', tag))
        code = html.unescape(attributes.get(b"formatCode", b"").decode(errors="replace")).split(";")[0]
        # A comma after the last digit shows thousands, and the "m" after it is then for millions.
        if found := re.fullmatch(r'(?:\[[^\]]*\])*(?:General|[#0?,. /]*[#0?])((?:"[^"]*"|\\.|[ \'])+)(?:_.)?', code):
            formats[attributes.get(b"numFmtId")] = length_unit(re.sub(r'"([^"]*)"|\\(.)', r"\1\2", found[1]))
    listed = re.search(rb"<(?:\w+:)?cellXfs.*?cellXfs>", styles, re.DOTALL)
    numbers = [
        re.search(rb'numFmtId="(\d+)', tag)
        for tag in re.findall(rb"<(?:\w+:)?xf\b[^>]*>", listed[0] if listed else b"")
    ]
    return {b"%d" % n: unit for n, number in enumerate(numbers) if number and (unit := formats.get(number[1]))}


def marked_xlsx(sheet: bytes, units: dict[bytes, LengthUnit]) -> bytes:
    def marked(cell: re.Match[bytes]) -> bytes:
        attributes = cell[2].replace(b't="n"', b"")
        if cell[3] not in units or re.search(rb'\bt="', attributes):
            return cell[0]
        return b'<%b %b t="str"><%b>%b<' % (cell[1], attributes, cell[4], _text(cell[5], units[cell[3]]))

    return _NUMBER_CELL.sub(marked, sheet) if units else sheet


def marked_ods(content: bytes) -> bytes:
    def marked(cell: re.Match[bytes]) -> bytes:
        unit = length_unit(html.unescape(cell[3].decode(errors="replace")))
        return b'office:value-type="string"%b<text:p>%b</text:p>' % (cell[2], _text(cell[1], unit)) if unit else cell[0]

    return _ODS_NUMBER.sub(marked, content)


def _text(figure: bytes, unit: LengthUnit) -> bytes:
    return f"{MARK}{figure.decode()} {unit}".encode()


def measured(text: str) -> Measured | str:
    figure, _, word = text.removeprefix(MARK).partition(" ")
    unit = length_unit(word)
    return Measured(float(figure), unit) if unit and re.fullmatch(r"[-+]?[\d.]+([Ee][-+]?\d+)?", figure) else text
