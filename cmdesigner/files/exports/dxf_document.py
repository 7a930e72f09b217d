"""A DXF document with our layers and styles, and the few kinds of entity that go into it."""

import io
from typing import Any

from cmdesigner.files.exports.dxf_text import literal
from cmdesigner.files.halls.cad import UNIT_CODES
from cmdesigner.model.figures.setting_out import Dimension, length_decimals
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box, Point

# Numbers in AutoCAD's colour index. `_INK` is black on a light background and white on a dark one.
BY_BLOCK = 0
_RED, _OCHRE, _GREEN, _BLUE, _VIOLET, _INK, _GREY, _PALE = 1, 42, 94, 150, 200, 7, 8, 9
_LAYERS = {
    "FLOOR": _INK,
    "UNDERLAY": _PALE,
    "OBSTACLES": _GREY,
    "OBSTACLE_NAMES": _GREY,
    "DOCKS": _GREEN,
    "AISLES": _OCHRE,
    "NEW_AISLES": _GREEN,
    "AISLE_CENTRE_LINES": _GREY,
    "AISLE_NAMES": _GREY,
    "ONE_WAY": _GREY,
    "DRIVEWAYS": _OCHRE,
    "CELLS": _BLUE,
    "CELL_NAMES": _BLUE,
    "MACHINES": _INK,
    "MACHINE_NAMES": _INK,
    "CLEAR_SPACE": _GREY,
    "TODAY": _GREY,
    "MOVES": _VIOLET,
    "DIMENSIONS": _INK,
    "BROKEN_RULES": _RED,
    "NOTES": _INK,
}
# Dashes and, negative, the gaps between them, in text heights.
_LINETYPES = {"CHAIN": (1.6, -0.3, 0.2, -0.3), "DASHES": (0.4, -0.2)}
_LINETYPE_OF = {"AISLE_CENTRE_LINES": "CHAIN", "CLEAR_SPACE": "DASHES", "DRIVEWAYS": "DASHES", "TODAY": "DASHES"}
TEXT_STYLE = "NAMES"
# A generous letter's width in that style, as a share of the text height.
LETTER_WIDTH = 0.95
# In text heights, so that short names do not shout down the long ones.
_LARGEST_NAME = 0.6
_DIMENSION_STYLE = "SETTING_OUT"


class Document:
    """One drawing unit is one length unit of the plant."""

    def __init__(self, plant: Plant) -> None:
        from ezdxf.filemanagement import new

        self.text_height = max(plant.floor.length, plant.floor.width) / 80
        self.dxf = new("R2010", units=UNIT_CODES[plant.units.length])
        self.dxf.styles.add(TEXT_STYLE, font="arial.ttf")
        for name, pattern in _LINETYPES.items():
            dashes = [share * self.text_height for share in pattern]
            self.dxf.linetypes.add(name, [sum(map(abs, dashes)), *dashes])
        for name, colour in _LAYERS.items():
            self.dxf.layers.add(name, color=colour, linetype=_LINETYPE_OF.get(name, "Continuous"))
        sizes = {"dimtxt": 0.4, "dimtsz": 0.12, "dimasz": 0.12, "dimgap": 0.1, "dimexe": 0.1, "dimexo": 0}
        style: dict[str, Any] = {key: share * self.text_height for key, share in sizes.items()}
        style |= {"dimtxsty": TEXT_STYLE, "dimtad": 1, "dimzin": 0, "dimdsep": ord("."), "dimlfac": 1}
        self.dxf.dimstyles.add(_DIMENSION_STYLE, dxfattribs=style | {"dimdec": length_decimals(plant.units)})
        self.space = self.dxf.modelspace()

    def to_bytes(self) -> bytes:
        text = io.StringIO()
        self.dxf.write(text)
        return self.dxf.encode(text.getvalue())

    def text(self, text: str, at: Point, align: str, height: float, **looks: Any) -> None:
        entity = self.space.add_text(literal(text), height=height, dxfattribs=looks | {"style": TEXT_STYLE})
        place_text(entity, at, align)

    def named_box(self, name: str, box: Box, layer: str, name_layer: str) -> None:
        rectangle(self.space, box, layer=layer)
        height, rotation = self.fitted(name, box)
        self.text(name, box.centre, "MIDDLE_CENTER", height, layer=name_layer, rotation=rotation)

    def fitted(self, text: str, box: Box) -> tuple[float, int]:
        """The height and rotation at which a name fits in a box. It stays level unless turning gains much."""
        level, upright = (
            min(_LARGEST_NAME * self.text_height, across / 2.5, along / ((len(text) + 1) * LETTER_WIDTH))
            for along, across in ((box.length, box.width), (box.width, box.length))
        )
        return (upright, 90) if upright > 1.3 * level else (level, 0)

    def arrow(self, tail: complex, tip: complex, head: float, layer: str) -> None:
        neck = tip - (tip - tail) * min(head / abs(tip - tail), 1)
        barb = (tip - neck) * 0.3j
        self.space.add_line((tail.real, tail.imag), (neck.real, neck.imag), dxfattribs={"layer": layer})
        self.space.add_solid(
            [(at.real, at.imag) for at in (neck + barb, neck - barb, tip)], dxfattribs={"layer": layer}
        )

    def dimension(self, measured: Dimension) -> None:
        """CAD's own kind, which states the length that it measures."""
        looks: dict[str, Any] = {"dimstyle": _DIMENSION_STYLE, "dxfattribs": {"layer": "DIMENSIONS"}}
        self.space.add_linear_dim(measured.end, measured.face, measured.end, angle=90 * measured.axis, **looks).render()


def place_text(text: Any, at: Point, align: str) -> None:
    from ezdxf.enums import TextEntityAlignment

    text.set_placement(at, align=TextEntityAlignment[align])


def rectangle(space: Any, box: Box, **looks: Any) -> None:
    corners = [(box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top)]
    space.add_lwpolyline(corners, close=True, dxfattribs=looks)
