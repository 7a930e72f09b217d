"""Which of a drawing is floor, obstacle or outside, and what the report says of the rest."""

import itertools
import subprocess
import sys

import pytest
from ezdxf.render import forms
from ezdxf.xclip import XClip

from cmdesigner.files.draft import Question
from cmdesigner.files.halls.options import Mark
from tests.files.halls.drafting import (
    COLUMNS,
    L_SHAPE,
    L_WALLS,
    WALLS,
    block,
    both,
    boxes_of,
    corners,
    elsewhere,
    hall,
    imported,
    outline,
    path,
    report,
    saved,
    shapes,
    strokes,
    text,
)

BOX = outline(*corners(0, 0, 30, 18))
POSTS = [(9.8, 8.8, 10.2, 9.2), (19.8, 8.8, 20.2, 9.2)]
TWO_POSTS = shapes(*(corners(*post) for post in POSTS), looks=COLUMNS)


def lines(*points, looks=WALLS):
    return strokes(*itertools.pairwise(points), looks=looks)


def walls(*boxes):
    return shapes(*(corners(*box) for box in boxes))


def swing(hinge, width, start, end):
    return lambda space: space.add_arc(hinge, width, start, end, dxfattribs=WALLS)


def hatched(loop, looks=WALLS):
    return lambda space: space.add_hatch(dxfattribs=looks).paths.add_polyline_path(loop)


def bubble(at):
    return lambda space: space.add_circle(at, 0.4, dxfattribs=WALLS)


def gated(left, right):
    return lines((left, 0), (0, 0), (0, 18), (30, 18), (30, 0), (right, 0))


DOUBLE_GATED = both(
    gated(10, 14), lines((10, -0.3), (-0.3, -0.3), (-0.3, 18.3), (30.3, 18.3), (30.3, -0.3), (14, -0.3))
)
ROWS_OF_SHOPS = [
    both(
        strokes(((0, y), (30, y)), ((0, y), (0, inner)), ((30, y), (30, inner)), ((15, y), (15, inner))),
        strokes(((0, inner), (5, inner)), ((6, inner), (20, inner)), ((21, inner), (30, inner))),
    )
    for y, inner in ((0, 7), (18, 11))
]
ALL_FLOOR = {
    "a door that opens outwards from a gap": both(gated(8, 9), lines((8, 0), (8, -1)), swing((8, 0), 1, 270, 360)),
    "a door in one polyline": both(
        gated(8, 10),
        lambda space: space.add_lwpolyline([(8, 0, 0), (8, -2, 0.41421356), (10, 0, 0)], "xyb", dxfattribs=WALLS),
    ),
    "a double door in a double wall": both(
        DOUBLE_GATED,
        walls((10, -2.3, 10.05, -0.3), (13.95, -2.3, 14, -0.3)),
        swing((10, -0.3), 2, 270, 360),
        swing((14, -0.3), 2, 180, 270),
    ),
    "a door in a corner": both(BOX, lines((0, 0), (0, 1)), swing((0, 0), 1, 0, 90)),
    "double lines left open at a gate": DOUBLE_GATED,
    "a gate of half the wall": gated(5, 22),
    "a gate between two closed rooms": both(gated(10, 14), walls((4, 0, 10, 5), (14, 0, 20, 5))),
    "a corner that is missing": lines((3, 0), (30, 0), (30, 18), (0, 18), (0, 4)),
    "a corridor with an open end": both(*ROWS_OF_SHOPS, lines((30, 7), (30, 11))),
    "a corridor with two open ends": both(*ROWS_OF_SHOPS),
    "piers between windows": walls(
        (-0.3, -0.3, 0, 18.3),
        (30, -0.3, 30.3, 18.3),
        (0, 18, 30, 18.3),
        *((x, -0.3, x + 1, 0) for x in range(0, 30, 4)),
    ),
    "walls that miss by a hand": walls((-0.3, 0.1, 0, 18), (30, 0, 30.3, 18), (0, 18, 29.9, 18.3), (0, -0.3, 30, 0)),
    "grid lines with bubbles": both(
        BOX,
        strokes(*(((x, -4), (x, 22)) for x in (-2, 10, 20, 32)), *(((-4, y), (34, y)) for y in (-2, 9, 20))),
        *(bubble((x, 22.4)) for x in (-2, 10, 20, 32)),
    ),
    "dashed lines of the roof": both(
        BOX, lines((-2, -2), (32, -2), (32, 20), (-2, 20), (-2, -2), looks=WALLS | {"linetype": "DASHED"})
    ),
    "a hatched apron": both(BOX, hatched(corners(30, 2, 38, 12))),
    "a hatched floor alone": hatched(corners(0, 0, 30, 18)),
    "hatching in loose lines": both(
        BOX,
        strokes(*(((max(n / 2 - 18, 0), min(n / 2, 18)), (min(n / 2, 30), max(n / 2 - 30, 0))) for n in range(1, 96))),
    ),
    "double inner walls": both(BOX, walls((12, 0, 12.2, 18), (12.2, 6, 30, 6.2), (0, 5, 4, 5.2))),
    "a site boundary": both(BOX, walls((-10, -10, 45, 30))),
    "a fence beside it": both(BOX, lines((30, 0), (45, 0))),
}


@pytest.mark.parametrize("moved", [False, True], ids=["in place", "elsewhere"])
@pytest.mark.parametrize("draw", ALL_FLOOR.values(), ids=ALL_FLOOR)
def test_the_floor_is_all_that_the_outer_walls_go_around(draw, moved, tmp_path):
    draw = both(draw, TWO_POSTS)
    plant = hall(tmp_path, elsewhere(draw) if moved else draw, 4 if moved else 6, obstacle_layers=("Columns",))
    assert (plant.floor.fields(), boxes_of(plant)) == (pytest.approx({"length": 30, "width": 18}), POSTS)


def test_a_yard_with_doors_on_to_it_stays_outside(tmp_path):
    yard = lines((10, 12), (10, 18), (0, 18), (0, 0), (30, 0), (30, 18), (20, 18), (20, 6), (16, 6))
    assert boxes_of(hall(tmp_path, both(yard, lines((15, 6), (10, 6), (10, 11))))) == [(10, 6, 20, 18)]


def test_piers_in_the_outer_wall_are_solid(tmp_path):
    draw = both(BOX, walls((10, 0, 10.4, 0.3), (16, 0, 16.4, 0.3)))
    assert boxes_of(hall(tmp_path, draw)) == [(10, 0, 10.4, 0.3), (16, 0, 16.4, 0.3)]


def test_a_wide_polyline_ends_the_floor_at_its_inner_face(tmp_path):
    plant = hall(
        tmp_path, path((9, -0.2), (-0.2, -0.2), (-0.2, 18.2), (30.2, 18.2), (30.2, -0.2), (12, -0.2), const_width=0.4)
    )
    assert (plant.floor.fields(), plant.obstacles) == ({"length": 30, "width": 18}, ())


def test_the_walls_may_lie_on_several_layers(tmp_path):
    draw = both(strokes(*L_WALLS[3:], L_WALLS[0]), strokes(*L_WALLS[1:3], looks={"layer": "Glass"}))
    assert boxes_of(hall(tmp_path, draw, floor_layers=("walls", "glass"))) == [(22, 12, 30, 18)]


INNER = {
    "an office of single lines with a door": (
        both(lines((0, 4), (3, 4)), lines((4, 4), (6, 4), (6, 0))),
        [(0, 0, 6, 4)],
    ),
    "a double wall across": (walls((12, 0, 12.2, 18)), [(12, 0, 12.2, 18)]),
    "a single line across": (lines((12, 0), (12, 18)), [(11.95, 0, 12.05, 18)]),
    "a bent wall out of square": (
        shapes([(3, 3), (26, 3.001), (26, 3.2), (3.2, 3.2), (3.2, 15), (3, 15)]),
        [(3, 3, 3.2, 15), (3.2, 3, 26, 3.2)],
    ),
}


@pytest.mark.parametrize(("draw", "boxes"), INNER.values(), ids=INNER)
def test_inner_walls_are_obstacles_just_when_the_report_says_so(draw, boxes, tmp_path):
    result = imported(tmp_path, both(BOX, draw))
    assert (boxes_of(result.plant), "choose the layer for obstacles too" in report(result)) == ([], True)
    result = imported(tmp_path, both(BOX, draw), obstacle_layers=("Walls",))
    assert (boxes_of(result.plant), "choose the layer" in report(result)) == (boxes, False)
    assert {each.blocks for each in result.plant.obstacles} == {"cells"}


def mesh(render):
    def draw(space):
        for x in (10, 20):
            getattr(forms.cube().scale(0.4, 0.4, 6).translate(x, 9, 3), render)(space, dxfattribs=COLUMNS)

    return draw


def posts(draw, **looks):
    return both(*(block(draw, (x, 9), **COLUMNS, **looks) for x in (10, 20)))


def frozen(layer):
    return lambda space: space.doc.layers.add(layer).freeze()


def clipped(space):
    third = shapes(corners(24, 8, 25, 9), looks=COLUMNS)
    XClip(block(both(TWO_POSTS, third), (0, 0))(space)).set_block_clipping_path([(0, 0), (22, 18)])


SQUARE, FOOTING = corners(-0.2, -0.2, 0.2, 0.2), corners(-1, -1, 1, 1)
COLUMN_FORMS = {
    "meshes": (mesh("render_mesh"), ""),
    "polyfaces": (mesh("render_polyface"), ""),
    "an array of no rows": (block(shapes(SQUARE, looks={}), (10, 9), column_count=2, column_spacing=10, **COLUMNS), ""),
    "a cross on layer 0": (
        posts(
            both(
                shapes(SQUARE, looks={"layer": "Steel"}),
                strokes(((-0.4, 0), (0.4, 0)), ((0, -0.4), (0, 0.4)), looks={}),
            )
        ),
        "",
    ),
    "a footing on a layer of its own": (
        posts(both(shapes(SQUARE, looks={}), shapes(FOOTING, looks={"layer": "Base"}))),
        "2 lines that its blocks have on other layers",
    ),
    "a frozen footing": (
        both(
            frozen("Base"),
            posts(both(shapes(SQUARE, looks={"layer": "Steel"}), shapes(FOOTING, looks={"layer": "Base"}))),
        ),
        "2 hidden lines",
    ),
    "a dynamic block": (
        posts(both(shapes(SQUARE, looks={}), shapes(FOOTING, looks={"invisible": 1}))),
        "2 invisible shapes",
    ),
    "a clipped block": (clipped, "1 clipped-off shape"),
    "an axis from face to face": (both(TWO_POSTS, lines((10.2, 9), (19.8, 9), looks=COLUMNS)), "1 grid line"),
    "a 3D solid besides": (
        both(TWO_POSTS, lambda space: space.add_3dsolid(dxfattribs=COLUMNS).__setattr__("sab", b"x")),
        "1 3D solid",
    ),
    "a missing block": (
        both(TWO_POSTS, lambda space: space.add_blockref("Gone", (0, 0), dxfattribs=COLUMNS)),
        "It refers to Gone",
    ),
    "an external reference": (
        both(
            TWO_POSTS,
            lambda space: space.doc.add_xref_def("s.dwg", "Steelwork"),
            lambda space: space.add_blockref("Steelwork", (0, 0)),
        ),
        "It refers to Steelwork",
    ),
}


@pytest.mark.parametrize(("draw", "said"), COLUMN_FORMS.values(), ids=COLUMN_FORMS)
def test_all_on_a_layer_of_columns_is_used_or_reported(draw, said, tmp_path):
    result = imported(tmp_path, both(BOX, draw), obstacle_layers=("Columns",))
    assert boxes_of(result.plant) == POSTS
    assert said in report(result) if said else "Skipped" not in report(result)


def test_axes_from_column_to_column_enclose_no_room(tmp_path):
    centres = corners(6, 5, 15, 13)
    columns = shapes(*(corners(x - 0.2, y - 0.2, x + 0.2, y + 0.2) for x, y in centres), looks=COLUMNS)
    plant = hall(tmp_path, both(BOX, columns, lines(*centres, centres[0], looks=COLUMNS)), obstacle_layers=("Columns",))
    assert sorted((each.x, each.y) for each in plant.obstacles) == sorted(centres)


def test_the_larger_plan_is_the_hall_until_another_is_picked(tmp_path):
    draw = both(gated(10, 13), walls((0, 22, 24, 34)))
    result = imported(tmp_path, draw)
    assert (result.plant.floor.width, "1 is 30 × 18 m, 2 is 24 × 12 m" in report(result)) == (18, True)
    assert hall(tmp_path, draw, plan=2).floor.fields() == {"length": 24, "width": 12}


def test_plans_of_nearly_one_size_are_a_question(tmp_path):
    draw = both(BOX, walls((40, 0, 67, 19.5)))
    with pytest.raises(Question, match="Which is the hall"):
        hall(tmp_path, draw)
    assert hall(tmp_path, draw, answers={"plan": "2"}).floor.length == 27
    assert hall(tmp_path, both(draw, TWO_POSTS), obstacle_layers=("Columns",)).floor.length == 30


def test_a_plan_that_lies_askew_on_its_sheet_is_levelled_by_itself(tmp_path):
    draw = both(block(BOX, (100, 0), rotation=20), walls((0, 0, 20, 12), (0, 20, 20, 32), (0, 40, 20, 52)))
    assert hall(tmp_path, draw).floor.fields() == {"length": 30, "width": 18}


@pytest.mark.parametrize(
    ("marks", "length", "boxes"),
    [
        ([(2, 2, "obstacle")], 30, [(0, 0, 5, 4), *POSTS, (22, 12, 30, 18)]),
        ([(2, 2, "obstacle"), (1, 1, "floor")], 30, [*POSTS, (22, 12, 30, 18)]),
        ([(25, 15, "floor")], 30, POSTS),
        ([(25, 5, "outside")], 22, POSTS),
        ([(10, 9, "floor")], 30, [POSTS[1], (22, 12, 30, 18)]),
    ],
)
def test_a_region_takes_the_role_that_it_is_given(marks, length, boxes, tmp_path):
    draw = both(outline(*L_SHAPE), lines((22, 0), (22, 12)), lines((0, 4), (5, 4), (5, 0)), TWO_POSTS)
    plant = hall(tmp_path, draw, obstacle_layers=("Columns",), marks=tuple(itertools.starmap(Mark, marks)))
    assert (plant.floor.length, boxes_of(plant)) == (length, boxes)


def test_a_shape_can_be_ignored_and_a_miss_is_reported(tmp_path):
    draw = both(BOX, walls((30, 0, 40, 10)), TWO_POSTS)
    result = imported(tmp_path, draw, obstacle_layers=("Columns",), ignored=((40, 5), (20, 9), (99, 99)))
    assert (result.plant.floor.length, boxes_of(result.plant)) == (30, POSTS[:1])
    assert "nothing to change at 99,99" in report(result)


def test_millimetres_that_are_stated_as_inches_are_a_question(tmp_path):
    draw = outline(*corners(0, 0, 12_000, 9_000))
    with pytest.raises(Question, match="gives its unit as in"):
        hall(tmp_path, draw, units=1)
    assert hall(tmp_path, draw, units=1, answers={"drawing-unit": "mm"}).floor.length == 12
    assert hall(tmp_path, draw, units=1, answers={"drawing-unit": "in"}).floor.length == 304.8


def test_a_large_hall_in_inches_is_believed_for_its_columns(tmp_path):
    draw = both(outline(*corners(0, 0, 12_000, 9_000)), shapes(corners(500, 500, 516, 516), looks=COLUMNS))
    assert hall(tmp_path, draw, units=1, obstacle_layers=("Columns",)).floor.length == 304.8


def test_the_command_line_says_the_same_and_prints_no_log_line(tmp_path):
    file = saved(tmp_path, both(outline(*L_SHAPE), TWO_POSTS))
    # Two entities with one handle make ezdxf warn.
    content = file.read_text(encoding="utf-8")
    first, second = (part.split("\n")[1] for part in content.split("\nLWPOLYLINE\n")[1:3])
    file.write_text(content.replace(f"LWPOLYLINE\n  5\n{second}\n", f"LWPOLYLINE\n  5\n{first}\n"), encoding="utf-8")
    flags = ["--obstacle-layer", "Columns", "--region", "25,15=floor", "--ignore", "20,9", "--plan", "1"]
    command = [sys.executable, "-m", "cmdesigner", "import", file, "-o", tmp_path / "out.json", *flags]
    done = subprocess.run(command, capture_output=True, check=True, text=True)
    assert (done.stderr, done.stdout.splitlines()[-1]) == ("", "The plant has 0 machines, 1 obstacle.")


def test_a_text_inside_an_obstacle_names_it_and_others_are_reported(tmp_path):
    rooms = {"layer": "Rooms"}
    draw = both(
        outline(*corners(0, 0, 30, 18)),
        shapes(corners(2, 2, 8, 6), corners(12, 2, 18, 6), looks=rooms),
        text("24 m²", (3, 5), rooms, 0.5),
        text("Office", (3, 4), rooms),
    )
    result = imported(tmp_path, draw, obstacle_layers=("Rooms",))
    assert [each.name for each in result.plant.obstacles] == ["Office", "Rooms 2"]
    assert 'Not read on "Rooms": 1 text.' in report(result)
