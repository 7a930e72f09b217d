"""The hall from a CAD drawing."""

import itertools

import pytest
from ezdxf.math import Vec2

from cmdesigner import InputError
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.model.rules.geometry import obstacle_box
from tests.files.halls.drafting import (
    COLUMNS,
    L_SHAPE,
    L_WALLS,
    WALLS,
    block,
    both,
    boxes_of,
    corners,
    hall,
    outline,
    shapes,
    strokes,
)


def overshot(a, b):
    step = (Vec2(b) - Vec2(a)).normalize(0.1)
    return Vec2(a) - step, Vec2(b) + step


L_HALLS = {
    "loose lines": strokes(*L_WALLS[::2], *(wall[::-1] for wall in L_WALLS[1::2])),
    "each line twice": strokes(*L_WALLS, *L_WALLS),
    "lines that miss": strokes(*((Vec2(a) + Vec2(0.003, -0.002), b) for a, b in L_WALLS)),
    "lines that cross": strokes(*itertools.starmap(overshot, L_WALLS)),
    "two doorways": strokes(*L_WALLS[1:-1], ((0, 18), (0, 10)), ((0, 6), (0, 0)), ((0, 0), (9, 0)), ((10, 0), (30, 0))),
    "a partition": strokes(*L_WALLS, ((22, 0), (22, 12))),
    "an office": shapes(L_SHAPE, corners(0, 0, 5, 4)),
    "left open": lambda space: space.add_lwpolyline(L_SHAPE, dxfattribs=WALLS),
    "double lines": shapes(L_SHAPE, [(x + (0.3 if x else -0.3), y + (0.3 if y else -0.3)) for x, y in L_SHAPE]),
    "two rectangles": shapes(corners(0, 0, 22, 18), corners(22, 0, 30, 12)),
    "beside a shed": shapes(L_SHAPE, corners(40, 0, 50, 12)),
    "on a map's grid": shapes([(x + 4e6, y + 5e6) for x, y in L_SHAPE]),
    "turned to north": shapes([Vec2(point).rotate(0.3) for point in L_SHAPE]),
}


@pytest.mark.parametrize("draw", L_HALLS.values(), ids=L_HALLS)
def test_the_missing_corner_is_an_obstacle_however_the_walls_are_drawn(draw, tmp_path):
    plant = hall(tmp_path, draw)
    assert plant.floor.fields() == pytest.approx({"length": 30, "width": 18}, abs=0.004)
    assert boxes_of(plant) == [pytest.approx((22, 12, 30, 18), abs=0.004)]
    assert plant.obstacles[0].blocks == "cells"


def test_a_recess_is_no_doorway(tmp_path):
    points = [(0, 0), (30, 0), (30, 20), (20, 20), (20, 12), (10, 12), (10, 20), (0, 20), (0, 0)]
    assert boxes_of(hall(tmp_path, strokes(*itertools.pairwise(points)))) == [(10, 12, 20, 20)]


POST = corners(5, 5, 5.4, 5.6)
POSTS = {
    "a crossed box": strokes(*itertools.combinations(POST, 2), looks=COLUMNS),
    "a steel section": strokes(POST[:2], POST[2:], ((5.2, 5), (5.2, 5.6)), looks=COLUMNS),
    "centre marks": both(
        shapes(POST, looks=COLUMNS), strokes(((4.8, 5.3), (5.6, 5.3)), ((5.2, 4.8), (5.2, 5.8)), looks=COLUMNS)
    ),
    "on an axis": both(shapes(POST, looks=COLUMNS), strokes(((5.2, -1), (5.2, 19)), looks=COLUMNS)),
    "a thick line": lambda space: space.add_lwpolyline(
        [(5, 5.3), (5.4, 5.3)], dxfattribs=COLUMNS | {"const_width": 0.6}
    ),
    "a hatch": lambda space: space.add_hatch(dxfattribs=COLUMNS).paths.add_polyline_path(POST),
    "seen from below": shapes([(-x, y) for x, y in POST], looks=COLUMNS | {"extrusion": (0, 0, -1)}),
    "a block of another layer": block(shapes(corners(0, 0, 0.4, 0.6), looks={"layer": "Steel"}), (5, 5), **COLUMNS),
    "a stretched circle in a mirrored block": block(
        block(lambda space: space.add_circle((0, 0), 0.1), (2, 0), xscale=3, yscale=2),
        (5.2, 7.3),
        xscale=-1,
        rotation=90,
        **COLUMNS,
    ),
}


@pytest.mark.parametrize("draw", POSTS.values(), ids=POSTS)
def test_a_column_is_one_obstacle_however_it_is_drawn(draw, tmp_path):
    plant = hall(tmp_path, both(outline(*corners(0, 0, 30, 18)), draw), obstacle_layers=("COLUMNS",))
    assert (boxes_of(plant), plant.obstacles[0].blocks) == ([(5, 5, 5.4, 5.6)], "machines")


def test_an_aisle_around_a_corner_leaves_the_rest_free(tmp_path):
    aisle = shapes([(0, 0), (30, 0), (30, 2), (2, 2), (2, 18), (0, 18)], looks={"layer": "Aisle"})
    plant = hall(tmp_path, both(outline(*corners(0, 0, 30, 18)), aisle), obstacle_layers=("Aisle",))
    assert boxes_of(plant) == [(0, 0, 2, 18), (2, 0, 30, 2)]


@pytest.mark.parametrize(("units", "metres"), [(1, 2.54), (2, 30.48), (21, 30.48), (14, 10), (6, 100)])
def test_the_drawings_own_unit_is_used(units, metres, tmp_path):
    assert hall(tmp_path, outline(*corners(0, 0, 200, 100)), units).floor.width == pytest.approx(metres)


@pytest.mark.parametrize(
    ("units", "size", "said"), [(6, 30_000, "30,000 m"), (0, 30_000, "no unit"), (4, 30, "0.03 m")]
)
def test_a_hall_of_an_absurd_size_is_refused(units, size, said, tmp_path):
    with pytest.raises(InputError, match=f"{said}.*--source-unit"):
        hall(tmp_path, outline(*corners(0, 0, size, size)), units)


def test_a_slanting_wall_leaves_no_floor_outside_it(tmp_path):
    boxes = [obstacle_box(o) for o in hall(tmp_path, outline((0, 0), (30, 0), (30, 10), (20, 20), (0, 20))).obstacles]
    for x in range(21, 30):
        assert any(box.left <= x <= box.right and box.bottom <= 40 - x and box.top > 19.999 for box in boxes)


def test_the_unit_can_be_corrected(tmp_path):
    draw = outline((0, 0), (30_000, 0), (30_000, 18_000), (0, 18_000))
    assert hall(tmp_path, draw, source_unit="mm").floor.fields() == {"length": 30, "width": 18}


def test_the_drawing_can_stay_as_an_underlay(tmp_path):
    plant = hall(tmp_path, outline((5, 5), (35, 5), (35, 25), (5, 25)), keep_underlay=True)
    assert plant.underlay.lines == (((0, 0), (30, 0), (30, 20), (0, 20), (0, 0)),)


def test_an_unknown_layer_is_refused_with_the_known_ones(tmp_path):
    with pytest.raises(InputError, match=r'"Posts"\. Its layers are Walls'):
        hall(tmp_path, outline((0, 0), (30, 0), (30, 20), (0, 20)), obstacle_layers=("Posts",))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [("hall.dwg", b"AC1032\0\0", "choose Save As, and then the type DXF"), ("hall.dxf", b"0\nSECTION\n", "cut short")],
)
def test_what_is_no_dxf_says_what_to_do(name, content, cause, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_files([tmp_path / name])


@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", "\r\n"), ("utf-8-sig", "  \n"), ("cp1252", "\r")])
def test_a_drawing_saved_by_a_text_editor_is_the_same(encoding, ending, tmp_path):
    before, path = hall(tmp_path, outline(*L_SHAPE)), tmp_path / "hall.dxf"
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", ending).encode(encoding))
    assert build(read_files([path]), Options(unit="m")).plant == before


def test_bare_sizes_beside_a_hall_in_millimetres_are_metres(tmp_path):
    hall(tmp_path, outline(*corners(0, 0, 30_000, 18_000)), units=4)
    (tmp_path / "machines.csv").write_text("Machine,Length,Width\nSaw,2.5,1\n", encoding="utf-8")
    plant = build(read_files(tmp_path.iterdir()), Options()).plant
    assert (plant.units.length, plant.floor.length, plant.machines[0].length) == ("m", 30, 2.5)
