"""Reads a DXF drawing as plain lines, layer by layer."""

import codecs
import io
import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from cmdesigner.files.halls.lines import Line, box_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit

MAX_ENTITIES = 200_000
UNIT_CODES: dict[LengthUnit | None, int] = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
_UNITS_READ: dict[int, tuple[LengthUnit | None, float]] = {code: (unit, 1) for unit, code in UNIT_CODES.items()}
_UNITS_READ |= {7: ("m", 1000), 10: ("ft", 3), 14: ("cm", 10), 21: ("ft", 1)}
_BINARY = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC10\d\d\0")
_DEEPEST_BLOCK = 20
_DRAWN = ("LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE")


@dataclass(frozen=True)
class CadDrawing:
    file: str
    layers: dict[str, list[Line]]
    unit: LengthUnit | None
    # How many of `unit` a drawing unit is: a decimetre is 10 cm.
    multiple: float


def is_drawing(file: str, content: bytes) -> bool:
    return file.lower().endswith((".dxf", ".dwg")) or bool(_DWG.match(content)) or content.startswith(_BINARY)


def read_drawing(file: str, content: bytes) -> CadDrawing:
    if _DWG.match(content) or file.lower().endswith(".dwg"):
        raise InputError(f"{file}: this is a DWG drawing. In your CAD program choose Save As, and then the type DXF.")
    layers: defaultdict[str, list[Line]] = defaultdict(list)
    try:
        document = _document(content := _tidied(content))
        spellings: dict[str, str] = {}
        for layer, line in _flattened(document.modelspace(), "0", 0, itertools.count()):
            layers[spellings.setdefault(layer.casefold(), layer)].append(line)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    # A damaged drawing fails in ezdxf with errors of every sort.
    except Exception:
        raise InputError(f"{file}: the drawing is damaged, or is not DXF. Save it again as DXF.") from None
    if not any(layers.values()):
        raise InputError(f"{file}: there are no lines in the drawing's model space.")
    # R12 has no units, whatever the reader fills in.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in content else 0
    return CadDrawing(file, dict(sorted(layers.items())), *_UNITS_READ.get(code, (None, 1)))


def _tidied(content: bytes) -> bytes:
    """As a CAD program writes it, should a text editor have saved it since."""
    if content.startswith(_BINARY):
        return content
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16").encode()
    return b"\n".join(line.rstrip() for line in content.removeprefix(codecs.BOM_UTF8).splitlines()) + b"\n"


def _document(content: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if content.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(content))
    if b"EOF" not in content[-200:]:
        raise InputError("the drawing is cut short, or is not DXF. Save it again as DXF.")
    return recover.read(io.BytesIO(content))[0]


def _flattened(entities: Iterable[Any], inherited: str, depth: int, seen: Iterator[int]) -> Iterator[tuple[str, Line]]:
    """Each line with its layer, blocks opened. What is on layer 0 in a block takes the layer of the insert."""
    if depth > _DEEPEST_BLOCK:
        raise InputError("its blocks are nested without end.")
    for entity in entities:
        if next(seen) > MAX_ENTITIES:
            raise InputError(f"it has more than the limit of {MAX_ENTITIES:,} entities.")
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = inherited if layer == "0" else layer
        if entity.dxftype() == "INSERT" and entity.mcount > 1:
            yield from _flattened(entity.multi_insert(), layer, depth + 1, seen)
        elif entity.dxftype() in ("INSERT", "MLINE"):
            within = list(_flattened(entity.virtual_entities(), layer, depth + 1, seen))
            yield from within
            # Whoever chooses the layer of a column means the column, though its block is drawn on other layers.
            if layer != inherited and all(own != layer for own, _ in within):
                yield from ((layer, line) for _, line in within)
        else:
            yield from ((layer, line) for line in _lines(entity))


def _lines(entity: Any) -> list[Line]:
    from ezdxf import path

    if entity.dxftype() == "HATCH":
        paths = list(path.from_hatch(entity))
    elif entity.dxftype() in _DRAWN and not getattr(entity, "is_poly_face_mesh", False):
        # Paths are in world coordinates, which a mirrored entity's own are not.
        paths = [path.make_path(entity)]
    else:
        return []
    lines = []
    for each in paths:
        if len(each):
            reach = path.bbox([each], fast=True).size.magnitude or 1
            line = [(point.x, point.y) for point in each.flattening(reach / 2000, segments=4)]
            lines.append(_with_thickness(entity, reach) or line)
    return lines


def _with_thickness(entity: Any, reach: float) -> Line | None:
    """A filled column is often one short, thick polyline."""
    from ezdxf.render.trace import TraceBuilder

    if entity.dxftype() != "LWPOLYLINE" or not entity.has_width:
        return None
    if max(entity.dxf.const_width, *(max(widths) for widths in entity.get_points("se"))) < reach / 10:
        return None
    corners = entity.ocs().points_to_wcs(c.vec3 for face in TraceBuilder.from_polyline(entity).faces() for c in face)
    left, bottom, right, top = box_of((corner.x, corner.y) for corner in corners)
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
