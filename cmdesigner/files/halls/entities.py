"""Turns the entities of a DXF document into strokes, as they are seen from above."""

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cmdesigner.files.halls.strokes import Insert, Label, Omission, Stroke, Transform
from cmdesigner.model.records.input_error import InputError

MAX_ENTITIES = 200_000
_DEEPEST_BLOCK = 20
# A curve is followed to this share of its size.
_CURVE_ERROR = 1 / 2000
_LINES = frozenset(["LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE"])
_NOUNS = {
    "3DSOLID": "3D solid",
    "ACAD_PROXY_ENTITY": "add-on object",
    "ACAD_TABLE": "table",
    "ARC_DIMENSION": "dimension",
    "MULTILEADER": "leader",
    "PDFUNDERLAY": "PDF underlay",
    "REGION": "ACIS region",
    "XLINE": "construction line",
}
_DASHED = re.compile(r"dash|dot|cent(er|re)|hidden|phantom|divide|axis|achs|strich|mitte|verdeckt|iso0", re.IGNORECASE)
_HALF_A_LETTER = 0.4


class Flattener:
    """Opens every block. What is on layer 0 in a block takes the layer of its insert."""

    def __init__(self, document: Any) -> None:
        self.strokes: list[Stroke] = []
        self.labels: list[Label] = []
        self.omissions: list[Omission] = []
        self.external_references: dict[str, str] = {}
        self._spellings = {layer.dxf.name.casefold(): layer.dxf.name for layer in document.layers}
        self._linetypes = {layer.dxf.name: layer.dxf.linetype for layer in document.layers}
        self._seen = itertools.count(1)
        self._read: dict[Any, list[Stroke]] = {}
        self._add(document.modelspace(), Transform.turning(), (), None)

    def _add(self, entities: Iterable[Any], to: Transform, inserts: tuple[Insert, ...], clip: Any) -> None:
        if len(inserts) > _DEEPEST_BLOCK:
            raise InputError("its blocks are nested without end.")
        for entity in entities:
            self._count()
            kind, layer = entity.dxftype(), self._layer(entity, inserts)
            if kind == "ATTDEF":
                continue
            if _attribute(entity, "invisible", 0):
                self.omissions.append(Omission("invisible shape", layer, inserts))
            elif kind == "INSERT":
                self._add_block(entity, to, inserts, clip)
            elif kind in ("TEXT", "MTEXT"):
                label = _label(entity, layer, inserts).moved(to)
                self.labels += [label] if label.text and (clip is None or clip.covers(label.at)) else []
            else:
                self._add_strokes(entity, layer, to, inserts, clip)

    def _count(self) -> None:
        if next(self._seen) > MAX_ENTITIES:
            raise InputError(f"it has more than the limit of {MAX_ENTITIES:,} entities.")

    def _layer(self, entity: Any, inserts: tuple[Insert, ...]) -> str:
        layer = _attribute(entity, "layer", "0")
        return inserts[-1].layer if inserts and layer == "0" else self._spellings.setdefault(layer.casefold(), layer)

    def _add_strokes(self, entity: Any, layer: str, to: Transform, inserts: tuple[Insert, ...], clip: Any) -> None:
        if entity not in self._read:
            try:
                self._read[entity] = [stroke for stroke in _strokes(entity) if np.isfinite(stroke.points).all()]
            # One damaged entity fails in ezdxf with errors of every sort, and must not cost the whole drawing.
            except Exception:
                self._read[entity] = []
        if not self._read[entity]:
            kind = entity.dxftype()
            unreadable = "empty or damaged shape" if kind in _LINES or kind in ("LINE", "HATCH") else kind.lower()
            self.omissions.append(Omission(_NOUNS.get(kind, unreadable), layer, inserts))
        linetype = _attribute(entity, "linetype", "BYLAYER")
        dashed = bool(_DASHED.search(self._linetypes.get(layer, "") if linetype.upper() == "BYLAYER" else linetype))
        for stroke in self._read[entity]:
            placed = stroke.moved(to, layer=layer, inserts=inserts, dashed=dashed)
            if clip is None or clip.covers(placed.line):
                self.strokes.append(placed)
            else:
                self.strokes += _clipped(placed, clip)
                self.omissions.append(Omission("clipped-off shape", layer, inserts))

    def _add_block(self, entity: Any, to: Transform, inserts: tuple[Insert, ...], clip: Any) -> None:
        layer, block = self._layer(entity, inserts), entity.block()
        if block is None or (not len(block) and (block.block.is_xref or block.block.is_xref_overlay)):
            self.external_references[entity.dxf.name] = layer
            return
        if not len(block):
            self.omissions.append(Omission("empty block", layer, inserts))
        attributes = {each.dxf.tag: text for each in entity.attribs if (text := " ".join(each.plain_text().split()))}
        for own in _places(entity):
            self._count()
            placed = own.then(to)
            insert = Insert(_block_name(block), layer, attributes, placed.angle)
            self._add(block, placed, (*inserts, insert), _clip(entity, placed, clip))


def _attribute(entity: Any, name: str, default: Any) -> Any:
    return entity.dxf.get(name, default) if entity.dxf.is_supported(name) else default


def _places(insert: Any) -> Iterator[Transform]:
    """One, or those of an array, in which a count of 0 means 1."""
    from ezdxf.math import Vec3

    dxf, rows = insert.dxf, np.array(list(insert.matrix44().rows()))
    for row in range(max(dxf.row_count, 1) if dxf.row_spacing else 1):
        for column in range(max(dxf.column_count, 1) if dxf.column_spacing else 1):
            step = insert.ocs().to_wcs(
                Vec3(column * dxf.column_spacing, row * dxf.row_spacing).rotate_deg(dxf.rotation)
            )
            yield Transform(rows[:2, :2], rows[3, :2] + (step.x, step.y))


def _block_name(block: Any) -> str:
    """A dynamic block that was changed is stored under a name such as *U12, and points to its original."""
    record = block.block_record
    for code, handle in record.get_xdata("AcDbBlockRepBTag") if record.has_xdata("AcDbBlockRepBTag") else ():
        if code == 1005 and (original := record.doc.entitydb.get(handle)):
            return original.dxf.name
    return block.name


def _clip(insert: Any, placed: Transform, outer: BaseGeometry | None) -> BaseGeometry | None:
    """What can be seen of a block, or None for all of it."""
    from ezdxf.xclip import XClip

    if not insert.has_extension_dict or not (clipping := XClip(insert)).is_clipping_enabled:
        return outer
    corners = [(corner.x, corner.y) for corner in clipping.get_block_clipping_path().vertices]
    if len(corners) < 3:
        return outer
    seen = shapely.make_valid(shapely.Polygon(placed(corners)), method="structure")
    # A wall that the boundary runs along is still seen.
    seen = seen.buffer(1e-9 * seen.length, join_style="mitre")
    return seen if outer is None else seen.intersection(outer)


def _clipped(stroke: Stroke, clip: BaseGeometry) -> list[Stroke]:
    if stroke.fill is not None:
        parts = _filled(stroke.fill.intersection(clip))
    else:
        seen = shapely.get_parts(shapely.line_merge(stroke.line.intersection(clip)))
        parts = [Stroke(shapely.get_coordinates(part)) for part in seen if part.length]
    return [Stroke(part.points, stroke.layer, stroke.inserts, part.fill, dashed=stroke.dashed) for part in parts]


def _label(entity: Any, layer: str, inserts: tuple[Insert, ...]) -> Label:
    """Placed within its first letter, as a text often begins right on the outline that it names."""
    from ezdxf.math import Vec3

    if entity.dxftype() == "MTEXT":
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        height, inwards = entity.dxf.char_height, Vec3(1 - column, row - 1).rotate_deg(entity.get_rotation())
        at = entity.dxf.insert + inwards * _HALF_A_LETTER * height
    else:
        alignment, start, _ = entity.get_placement()
        height, inwards = entity.dxf.height, Vec3(1, 1).rotate_deg(entity.dxf.rotation)
        at = entity.ocs().to_wcs(start + inwards * _HALF_A_LETTER * height * (alignment.name == "LEFT"))
    return Label(" ".join(entity.plain_text().split()), shapely.Point(at.x, at.y), height, layer, inserts)


def _strokes(entity: Any) -> list[Stroke]:
    from ezdxf import path
    from ezdxf.render import MeshBuilder

    kind = entity.dxftype()
    if kind == "LINE":
        return [Stroke(_flat([entity.dxf.start, entity.dxf.end]))]
    if kind == "MLINE":
        return [stroke for part in entity.virtual_entities() for stroke in _strokes(part)]
    if kind in ("HATCH", "MPOLYGON"):
        loops = [_followed(each).points for whole in path.from_hatch(entity) for each in whole.sub_paths() if len(each)]
        area: BaseGeometry = shapely.Polygon()
        for loop in loops:
            area = area.symmetric_difference(_area([loop]))
        return _filled(area)
    if kind == "MESH" or (kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh)):
        mesh = MeshBuilder.from_mesh(entity) if kind == "MESH" else MeshBuilder.from_polyface(entity)
        faces = [_flat(face) for face in mesh.faces_as_vertices()]
        # Upright faces alone cover nothing from above.
        return _filled(_area(faces)) or [Stroke(face) for face in faces if len(face) > 1]
    # A path is in world coordinates, which a mirrored entity's own are not.
    if kind not in _LINES or not len(outline := path.make_path(entity)):
        return []
    stroke = _followed(outline)
    if kind in ("SOLID", "TRACE"):
        return _filled(_area([stroke.points])) or [stroke]
    if width := _width(entity):
        fill = stroke.line.buffer(width / 2, cap_style="flat", join_style="mitre")
        return [Stroke(stroke.points, fill=fill if fill.area else None, width=width, curves=stroke.curves)]
    return [stroke]


def _width(entity: Any) -> float:
    if entity.dxftype() == "LWPOLYLINE":
        return max([entity.dxf.const_width, *(max(widths) for widths in entity.get_points("se"))])
    if entity.dxftype() == "POLYLINE" and entity.is_2d_polyline:
        own = (max(vertex.dxf.start_width, vertex.dxf.end_width) for vertex in entity.vertices)
        return max([entity.dxf.default_start_width, entity.dxf.default_end_width, *own])
    return 0


def _flat(vertices: Iterable[Any]) -> Any:
    return np.array([(vertex.x, vertex.y) for vertex in vertices])


def _followed(outline: Any) -> Stroke:
    from ezdxf import path

    if not outline.has_curves:
        return Stroke(_flat(outline.control_vertices()))
    error = _CURVE_ERROR * (path.bbox([outline], fast=True).size.magnitude or 1)
    points, curves = [outline.start], []
    for straight, commands in itertools.groupby(outline, key=lambda command: command.type == path.Command.LINE_TO):
        stretch = path.Path(points[-1])
        for command in commands:
            stretch.append_path_element(command)
        first = len(points) - 1
        points += list(stretch.flattening(error, segments=4))[1:]
        curves += [] if straight else [(first, len(points) - 1)]
    return Stroke(_flat(points), curves=tuple(curves))


def _area(loops: list[Any]) -> BaseGeometry:
    polygons = [shapely.Polygon(loop) for loop in loops if len(loop) > 2]
    return shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))


def _filled(area: BaseGeometry) -> list[Stroke]:
    return [Stroke(shapely.get_coordinates(part.exterior), fill=part) for part in shapely.get_parts(area) if part.area]
