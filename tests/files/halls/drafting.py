"""Draws halls, and imports them."""

import itertools

import ezdxf

from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.model.rules.geometry import obstacle_box

WALLS, COLUMNS = {"layer": "Walls"}, {"layer": "Columns"}
L_SHAPE = [(0, 0), (30, 0), (30, 12), (22, 12), (22, 18), (0, 18)]
L_WALLS = list(itertools.pairwise([*L_SHAPE, L_SHAPE[0]]))


def saved(tmp_path, draw, units=6):
    drawing = ezdxf.new(units=units)
    draw(drawing.modelspace())
    drawing.saveas(tmp_path / "hall.dxf")
    return tmp_path / "hall.dxf"


def imported(tmp_path, draw, units=6, *, table=None, into=None, source_unit=None, answers=None, **options):
    files = [saved(tmp_path, draw, units)]
    if table:
        files.append(tmp_path / "table.csv")
        files[1].write_text(table, encoding="utf-8")
    how = Options(into, unit="m", source_unit=source_unit, hall=HallOptions(**options), answers=answers or {})
    return build(read_files(files), how)


def hall(tmp_path, draw, units=6, **options):
    return imported(tmp_path, draw, units, **options).plant


def report(result):
    return "\n".join(map(str, result.remarks))


def corners(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def outline(*points):
    return lambda space: space.add_lwpolyline(points, close=True, dxfattribs=WALLS)


def shapes(*loops, looks=WALLS):
    return lambda space: [space.add_lwpolyline(loop, close=True, dxfattribs=looks) for loop in loops]


def strokes(*lines, looks=WALLS):
    return lambda space: [space.add_line(*line, dxfattribs=looks) for line in lines]


def both(*drawers):
    return lambda space: [draw(space) for draw in drawers]


def boxes_of(plant):
    return sorted(tuple(round(side, 3) for side in obstacle_box(obstacle)) for obstacle in plant.obstacles)


def block(draw, at, **looks):
    def insert(space):
        draw(space.doc.blocks.new(name := f"Block {len(space.doc.blocks)}"))
        return space.add_blockref(name, at, dxfattribs=looks)

    return insert


def path(*points, looks=WALLS, **more):
    return lambda space: space.add_lwpolyline(points, dxfattribs=looks | more)


def text(words, at, looks, height=0.25):
    return lambda space: space.add_text(words, height=height, dxfattribs=looks | {"insert": at})


def elsewhere(draw):
    """For a drawing in millimetres: all of it in one block, turned and far from the origin."""
    return block(draw, (4e6, -7e5), xscale=1000, yscale=1000, rotation=-17.35)
