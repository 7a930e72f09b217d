"""Aisles from a layer of a drawing."""

import pytest

from cmdesigner import InputError, Plant
from cmdesigner.files.exports.dxf import dxf_bytes
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.importing import Options, build, read_files
from tests.files.halls.drafting import (
    both,
    corners,
    elsewhere,
    hall,
    imported,
    outline,
    path,
    report,
    shapes,
    strokes,
    text,
)

ON = {"layer": "Lanes"}
BOX = outline(*corners(0, 0, 40, 30))
OPTIONS = {"floor_layers": ("Walls",), "aisle_layers": ("Lanes",)}


def runs(plant):
    return sorted(tuple(round(n, 3) for n in (a.start.x, a.start.y, a.end.x, a.end.y, a.width)) for a in plant.aisles)


def edges(width):
    """Of a T: along y = 10 from wall to wall, and from there up x = 20."""
    left, right = [(0, 11.5), (18.5, 11.5), (18.5, 30)], [(40, 11.5), (21.5, 11.5), (21.5, 30)]
    return both(*(path(*line, looks=ON, const_width=width) for line in ([(0, 8.5), (40, 8.5)], left, right)))


TEES = {
    "centre lines": strokes(((0, 10), (40, 10)), ((20, 30), (20, 10)), looks=ON),
    "one that stops short": strokes(((0, 10), (40, 10)), ((20, 30), (20, 11.5)), looks=ON),
    "one that overshoots": strokes(((0, 10), (40, 10)), ((20, 30), (20, 9.6)), looks=ON),
    "in pieces": strokes(
        ((0, 10), (20, 10)), ((20, 10), (40, 10.004)), ((20, 30), (20, 21)), ((20, 20), (20, 10)), looks=ON
    ),
    "wide polylines": both(
        path((0, 10), (40, 10), looks=ON, const_width=3), path((20, 11.5), (20, 30), looks=ON, const_width=3)
    ),
    "strips that abut": shapes(corners(0, 8.5, 40, 11.5), corners(18.5, 11.5, 21.5, 30), looks=ON),
    "strips that overlap": shapes(corners(0, 8.5, 40, 11.5), corners(18.5, 8.5, 21.5, 30), looks=ON),
    "one outline": shapes(
        [(0, 8.5), (40, 8.5), (40, 11.5), (21.5, 11.5), (21.5, 30), (18.5, 30), (18.5, 11.5), (0, 11.5)], looks=ON
    ),
    "edge lines": edges(0),
    "edges in paint": edges(0.1),
    "edges and centre lines": both(edges(0), strokes(((0, 10), (40, 10)), ((20, 30), (20, 10)), looks=ON)),
}


@pytest.mark.parametrize("moved", [False, True], ids=["in place", "elsewhere"])
@pytest.mark.parametrize("draw", TEES.values(), ids=TEES)
def test_aisles_join_however_they_are_drawn(draw, moved, tmp_path):
    draw = both(BOX, draw)
    plant = hall(tmp_path, elsewhere(draw) if moved else draw, 4 if moved else 6, **OPTIONS)
    assert runs(plant) == [(0, 10, 40, 10, 3), (20, 10, 20, 30, 3)]
    assert plant.aisles[0].start.y == plant.aisles[0].end.y == plant.aisles[1].start.y


@pytest.mark.parametrize(
    "loops",
    [[corners(5, 5, 35, 25)], [corners(3.5, 3.5, 36.5, 26.5), corners(6.5, 6.5, 33.5, 23.5)]],
    ids=["line", "edges"],
)
def test_a_ring_is_four_aisles(loops, tmp_path):
    plant = hall(tmp_path, both(BOX, shapes(*loops, looks=ON)), **OPTIONS)
    assert runs(plant) == [(5, 5, 5, 25, 3), (5, 5, 35, 5, 3), (5, 25, 35, 25, 3), (35, 5, 35, 25, 3)]


def test_a_dead_end_is_paved_as_far_as_it_is_painted(tmp_path):
    plant = hall(tmp_path, both(BOX, shapes(corners(0, 9, 20, 11), looks=ON), text("Main", (5, 10), ON)), **OPTIONS)
    assert (runs(plant), plant.aisles[0].name) == ([(0, 10, 19, 10, 2)], "Main")


def test_a_strip_that_narrows_stays_joined(tmp_path):
    result = imported(tmp_path, both(BOX, shapes(corners(0, 8, 20, 12), corners(20, 8, 40, 10), looks=ON)), **OPTIONS)
    assert runs(result.plant) == [(0, 10, 18, 10, 4), (18, 9, 18, 10, 2), (18, 9, 40, 9, 2)]
    assert "do not join" not in report(result)


def test_bare_lines_take_the_width_that_is_given_and_strays_are_named(tmp_path):
    draw = both(BOX, strokes(((0, 10), (40, 10)), ((0, 20), (40, 20)), looks=ON))
    result = imported(tmp_path, draw, aisle_width="250cm", **OPTIONS)
    assert runs(result.plant) == [(0, 10, 40, 10, 2.5), (0, 20, 40, 20, 2.5)]
    assert "do not join the others: Aisle 1" in report(result)


FAULTS = {
    "is slanted": strokes(((5, 20), (15, 26)), looks=ON),
    "is slanted:": shapes([(5, 19), (15, 25), (14, 27), (4, 21)], looks=ON),
    "has no length": strokes(((10, 23), (10, 23)), looks=ON),
    "has no width": shapes(corners(5, 23, 15, 23.05), looks=ON),
}


@pytest.mark.parametrize(("fault", "draw"), FAULTS.items(), ids=FAULTS)
def test_what_can_be_no_aisle_is_named(fault, draw, tmp_path):
    draw = both(BOX, draw, text("Ramp", (10, 23), ON))
    with pytest.raises(InputError, match=f'"Ramp" at .* {fault}'):
        hall(tmp_path, draw, **OPTIONS)
    result = imported(tmp_path, both(draw, strokes(((0, 10), (40, 10)), looks=ON)), **OPTIONS)
    assert (len(result.plant.aisles), fault in report(result)) == (1, True)


@pytest.mark.parametrize("layers", [("AISLES",), ("AISLE_CENTRE_LINES",), ("AISLES", "AISLE_CENTRE_LINES")])
def test_an_exported_drawing_gives_its_aisles_back_by_name(layers, tmp_path):
    # The name of Main is written where West crosses it.
    ends = {"Main": ((0, 15), (40, 15)), "West": ((10, 0), (10, 30)), "East": ((30, 15), (30, 30))}
    aisles = [
        {"name": name, "from": {"x": a[0], "y": a[1]}, "to": {"x": b[0], "y": b[1]}, "width": 3}
        for name, (a, b) in ends.items()
    ]
    plant = Plant.parse(
        {"units": {"length": "m"}, "floor": {"length": 40, "width": 30}, "machines": [], "aisles": aisles}
    )
    (tmp_path / "out.dxf").write_bytes(dxf_bytes(plant, {}))
    after = build(read_files([tmp_path / "out.dxf"]), Options(hall=HallOptions(("FLOOR",), aisle_layers=layers))).plant
    assert {a.name: ((a.start.x, a.start.y), (a.end.x, a.end.y)) for a in after.aisles} == ends
