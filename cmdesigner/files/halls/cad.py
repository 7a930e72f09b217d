"""Opens a DXF drawing."""

import codecs
import contextlib
import io
import logging
import re
from dataclasses import dataclass
from typing import Any

from cmdesigner.files.halls.entities import Flattener
from cmdesigner.files.halls.strokes import Label, Omission, Stroke
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit

UNIT_CODES: dict[LengthUnit | None, int] = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
_UNITS_READ: dict[int, tuple[LengthUnit | None, float]] = {code: (unit, 1) for unit, code in UNIT_CODES.items()}
_UNITS_READ |= {7: ("m", 1000), 10: ("ft", 3), 14: ("cm", 10), 21: ("ft", 1)}
_BINARY = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC10\d\d\0")
_DISCARDED = re.compile(r"(Deleted|Removed) .*\b(INSERT|\w*LINE|HATCH|MESH|CIRCLE|ARC|ELLIPSE)\(#")

# Python prints a library's warnings unless it has a handler. What they mean for the hall goes in the report.
for _library in ("ezdxf", "fontTools"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


@dataclass(frozen=True, eq=False)
class CadDrawing:
    file: str
    strokes: list[Stroke]
    labels: list[Label]
    omissions: list[Omission]
    # Each block that lies in another file, with its layer.
    external_references: dict[str, str]
    damaged_shapes: int
    # Those that hold anything, in order.
    layers: list[str]
    switched_off: frozenset[str]
    frozen: frozenset[str]
    unit: LengthUnit | None
    # How many of `unit` a drawing unit is: a decimetre is 10 cm.
    multiple: float


def is_drawing(file: str, content: bytes) -> bool:
    return file.lower().endswith((".dxf", ".dwg")) or bool(_DWG.match(content)) or content.startswith(_BINARY)


def read_drawing(file: str, content: bytes) -> CadDrawing:
    if _DWG.match(content) or file.lower().endswith(".dwg"):
        raise InputError(f"{file}: this is a DWG drawing. In your CAD program choose Save As, and then the type DXF.")
    try:
        document, damaged = _document(content := _tidied(content))
        found = Flattener(document)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    # A damaged drawing fails in ezdxf with errors of every sort.
    except Exception:
        raise InputError(f"{file}: the drawing is damaged, or is not DXF. Save it again as DXF.") from None
    if not found.strokes:
        advice = f" {unbound(list(found.external_references))}" if found.external_references else ""
        raise InputError(f"{file}: there are no lines in the drawing's model space.{advice}")
    drawn: list[Stroke | Omission] = [*found.strokes, *found.omissions]
    layers = {each.layer for each in drawn} | {insert.layer for each in drawn for insert in each.inserts}
    # R12 has no units, whatever the reader fills in.
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in content else 0
    return CadDrawing(
        file,
        found.strokes,
        found.labels,
        found.omissions,
        found.external_references,
        damaged,
        sorted(layers | set(found.external_references.values()), key=str.casefold),
        frozenset(layer.dxf.name for layer in document.layers if layer.is_off()),
        frozenset(layer.dxf.name for layer in document.layers if layer.is_frozen()),
        *_UNITS_READ.get(code, (None, 1)),
    )


def unbound(references: list[str]) -> str:
    return (
        f"It refers to {', '.join(references[:20])}, which the file does not hold. "
        "Bind the external references in your CAD program, and save it again."
    )


def _tidied(content: bytes) -> bytes:
    """As a CAD program writes it, should a text editor have saved it since."""
    if content.startswith(_BINARY):
        return content
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16").encode()
    return b"\n".join(line.rstrip() for line in content.removeprefix(codecs.BOM_UTF8).splitlines()) + b"\n"


def _document(content: bytes) -> tuple[Any, int]:
    """With the number of shapes that were too damaged to keep."""
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if content.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(content)), 0
    if b"EOF" not in content[-200:]:
        raise InputError("the drawing is cut short, or is not DXF. Save it again as DXF.")
    # Recovering discards what can well be read, such as a wall that shares its handle, so it is the last resort.
    with contextlib.suppress(Exception):
        return Drawing.from_tags(recover.safe_tag_loader(io.BytesIO(content))), 0
    document, auditor = recover.read(io.BytesIO(content))
    return document, sum(bool(_DISCARDED.match(fix.message)) for fix in auditor.fixes)
