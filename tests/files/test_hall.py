"""The hall from a CAD drawing."""

import ezdxf
import pytest

from cmdesigner import InputError
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.model.geometry import obstacle_box


def hall(tmp_path, draw, units=6, **options):
    drawing = ezdxf.new(units=units)
    draw(drawing.modelspace())
    drawing.saveas(tmp_path / "hall.dxf")
    return build(read_files([tmp_path / "hall.dxf"]), Options(unit="m", **options)).plant


def outline(*corners):
    return lambda space: space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "Walls"})


def test_walls_drawn_as_loose_lines_still_make_an_outline(tmp_path):
    corners = [(0, 0), (30, 0), (30, 20), (20, 20), (20, 12), (10, 12), (10, 20), (0, 20)]

    def draw(space):
        for index in (3, 0, 6, 1, 7, 4, 2, 5):
            space.add_line(corners[index], corners[index - 1], dxfattribs={"layer": "Walls"})

    plant = hall(tmp_path, draw)
    assert [(obstacle_box(o), o.blocks) for o in plant.obstacles] == [((10, 12, 20, 20), "cells")]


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
