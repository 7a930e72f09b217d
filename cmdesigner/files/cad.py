"""Reads a DXF drawing as plain lines, layer by layer."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from cmdesigner.model.errors import InputError
from cmdesigner.model.geometry import Point
from cmdesigner.model.items import LengthUnit

Line = list[Point]

MAX_ENTITIES = 200_000
UNIT_CODES: dict[LengthUnit | None, int] = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
_DEEPEST_BLOCK = 20
_DRAWN = ("LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE")


@dataclass(frozen=True)
class CadDrawing:
    file: str
    # A closed shape ends on its first point.
    layers: dict[str, list[Line]]
    unit: LengthUnit | None


def is_drawing(file: str, content: bytes) -> bool:
    return file.lower().endswith((".dxf", ".dwg")) or content.startswith((b"AC10", b"AutoCAD Binary DXF"))


def read_drawing(file: str, content: bytes) -> CadDrawing:
    if content.startswith(b"AC10") or file.lower().endswith(".dwg"):
        raise InputError(f"{file}: this is a DWG drawing. In your CAD program choose Save As, and then the type DXF.")
    layers: defaultdict[str, list[Line]] = defaultdict(list)
    try:
        document = _document(content)
        for count, (layer, entity) in enumerate(_flattened(document.modelspace(), "0", 0)):
            if count > MAX_ENTITIES:
                raise InputError(f"it has more than the limit of {MAX_ENTITIES:,} entities.")
            layers[layer] += _lines(entity)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    # A damaged drawing fails in ezdxf with errors of every sort.
    except Exception:
        raise InputError(f"{file}: the drawing is damaged, or is not DXF. Save it again as DXF.") from None
    if not any(layers.values()):
        raise InputError(f"{file}: there are no lines in the drawing's model space.")
    unit = next((unit for unit, code in UNIT_CODES.items() if code == document.header.get("$INSUNITS", 0)), None)
    # R12 has no units, whatever the reader fills in.
    stated = b"$INSUNITS" in content
    return CadDrawing(file, {name: lines for name, lines in sorted(layers.items()) if lines}, unit if stated else None)


def _document(content: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    if b"EOF" not in content[-200:]:
        raise InputError("the drawing is cut short, or is not DXF. Save it again as DXF.")
    return recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf")))[0]


def _flattened(entities: Iterable[Any], inherited: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Each entity with its layer, blocks opened. What is on layer 0 in a block takes the layer of the insert."""
    if depth > _DEEPEST_BLOCK:
        raise InputError("its blocks are nested without end.")
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = inherited if layer == "0" else layer
        yield layer, entity
        if entity.dxftype() == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield layer, insert
                yield from _flattened(insert.virtual_entities(), layer, depth + 1)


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
            lines.append([(point.x, point.y) for point in each.flattening(reach / 2000, segments=4)])
    return lines
