"""Reads exports back, with other libraries than those that wrote them."""

from xml.etree import ElementTree

import pypdfium2
from python_calamine import CalamineWorkbook


def svg_texts(path):
    return ["".join(node.itertext()).strip() for node in ElementTree.parse(path).iterfind(".//{*}text")]


def pdf_texts(path):
    """The words of each page."""
    return [
        " ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(path.read_bytes())
    ]


def sheet_rows(path, name):
    return CalamineWorkbook.from_path(path).get_sheet_by_name(name).to_python()


def boxes_on(drawing, layer):
    """Left, bottom, right and top of each outline on a layer of a DXF."""
    outlines = (each.get_points("xy") for each in drawing.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]'))
    return [(*min(corners), *max(corners)) for corners in outlines]
