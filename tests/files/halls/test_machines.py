"""Today's machines from a layer of a drawing."""

import itertools

import pytest

from cmdesigner.drawing.palette import cell_colours
from cmdesigner.files.exports.dxf import dxf_bytes
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.files.plant_file import load
from tests.files.halls.drafting import (
    block,
    both,
    corners,
    elsewhere,
    hall,
    imported,
    outline,
    report,
    shapes,
    strokes,
    text,
)

ON = {"layer": "Plant"}
BOX = outline(*corners(0, 0, 30, 18))
BODY = shapes(corners(0, 0, 4, 2), looks={})
OPTIONS = {"floor_layers": ("Walls",), "machine_layers": ("Plant",)}


def standing(plant):
    places = plant.baseline.machines
    sizes = {m.name: (m.length, m.width, *places[m.name].fields().values()) for m in plant.machines if m.name in places}
    return {name: tuple(round(figure, 3) for figure in figures) for name, figures in sizes.items()}


def machine(name, at, attributes=None, draw=BODY, **looks):
    def insert(space):
        if name not in space.doc.blocks:
            draw(space.doc.blocks.new(name))
        made = space.add_blockref(name, at, dxfattribs=ON | looks)
        for tag, value in (attributes or {}).items():
            made.add_attrib(tag, value, at)

    return insert


RING = corners(6, 5, 10, 7)
LATHES = {
    "an attribute": machine("T7", (6, 5), {"POWER": "11 kW", "NAME": "Lathe"}),
    "a block": machine("Lathe", (6, 5)),
    "a text over a nameless block": both(machine("A$C0F3", (6, 5)), text("Lathe", (7, 6), {"layer": "Text"})),
    "a mirrored block": machine("Lathe", (10, 5), xscale=-1),
    "a stretched block": machine("Lathe", (6, 5), draw=shapes(corners(0, 0, 1, 1), looks={}), xscale=4, yscale=2),
    "a block with its clear space": machine(
        "Lathe", (6, 5), draw=both(BODY, shapes(corners(-1, -1, 5, 3), looks={"layer": "Service area"}))
    ),
    "an outline with details": both(shapes(RING, corners(6.2, 5.2, 7, 6), looks=ON), text("Lathe", (8, 6), ON)),
    "loose lines": both(strokes(*itertools.combinations(RING, 2), looks=ON), text("Lathe", (6.2, 5.9), ON)),
    "a text beside it": both(shapes(RING, looks=ON), text("Lathe", (6, 7.2), ON)),
    "a formatted text": both(
        shapes(RING, looks=ON),
        lambda space: space.add_mtext(r"{\fArial|b1;Lathe}", ON | {"insert": (6, 7), "char_height": 0.3}),
    ),
}


@pytest.mark.parametrize("moved", [False, True], ids=["in place", "elsewhere"])
@pytest.mark.parametrize("draw", LATHES.values(), ids=LATHES)
def test_a_machine_has_its_name_size_and_place(draw, moved, tmp_path):
    draw = both(BOX, draw)
    plant = hall(tmp_path, elsewhere(draw) if moved else draw, 4 if moved else 6, **OPTIONS)
    assert standing(plant) == {"Lathe": (4, 2, 8, 6, 0)}


def test_a_turned_block_keeps_its_own_size(tmp_path):
    result = imported(
        tmp_path, both(BOX, machine("Saw", (10, 5), rotation=90), machine("Mill", (20, 5), rotation=170)), **OPTIONS
    )
    assert standing(result.plant)["Saw"] == (4, 2, 9, 7, 90)
    assert standing(result.plant)["Mill"][::4] == (4, 180)
    assert "nearest right angle: Mill." in report(result)


def test_outlines_side_by_side_and_blocks_in_a_group_stay_apart(tmp_path):
    row = both(
        shapes(corners(1, 1, 3, 2), corners(3, 1, 6, 2), looks=ON), text("A", (2, 1.4), ON), text("B", (4, 1.4), ON)
    )
    group = block(both(machine("Saw", (0, 0)), machine("Saw", (6, 0))), (10, 10), **ON)
    result = imported(tmp_path, both(BOX, row, group, machine("Spare", (50, 0))), **OPTIONS)
    assert standing(result.plant) == {
        "A": (2, 1, 2, 1.5, 0),
        "B": (3, 1, 4.5, 1.5, 0),
        "Saw 1": (4, 2, 12, 11, 0),
        "Saw 2": (4, 2, 18, 11, 0),
    }
    assert "1 machine outside the hall" in report(result)


def test_they_merge_by_name_with_the_table_and_the_rest_is_listed(tmp_path):
    table = "Machine,Length,Width,Cell\nCNC-01,2,4,A\nPress,3,3,A\nGrinder,1,1,B\n"
    draw = both(
        BOX,
        machine("T1", (0, 0), {"NAME": "Okuma", "NO": "cnc 1"}),
        machine("PRESS", (10, 0)),
        machine("Grindr", (20, 0)),
    )
    result = imported(tmp_path, draw, table=table, **OPTIONS)
    assert standing(result.plant) == {"CNC-01": (2, 4, 2, 1, 90), "Press": (3, 3, 12, 1, 0), "Grindr": (4, 2, 22, 1, 0)}
    for said in ("Press (3 × 3 m, drawn 4 × 2 m)", 'added: Grindr (Did you mean "Grinder"?)', "from it: Grinder."):
        assert said in report(result)


def test_a_machine_that_only_a_route_names_gets_the_drawn_size(tmp_path):
    table, draw = "Part,Route\nShaft,Saw > Lathe\n", both(BOX, machine("saw", (0, 0)))
    plant = hall(tmp_path, draw, table=table, **OPTIONS)
    assert [(m.name, m.size_assumed) for m in plant.machines] == [("Saw", False), ("Lathe", True)]
    plant = hall(tmp_path, both(BOX, machine("Lathe", (9, 0), xscale=2)), into=plant, **OPTIONS)
    assert standing(plant) == {"Saw": (4, 2, 2, 1, 0), "Lathe": (8, 2, 13, 1, 0)}


def test_an_exported_drawing_comes_back_as_todays_floor(tmp_path):
    before = load("gearbox-factory")
    (tmp_path / "out.dxf").write_bytes(dxf_bytes(before, cell_colours(before)))
    options = Options(hall=HallOptions(("FLOOR",), machine_layers=("MACHINES",)))
    after = build(read_files([tmp_path / "out.dxf"]), options).plant
    assert standing(after) == standing(before.replace(baseline=before.layout))
    assert {m.name: m.cell for m in after.machines} == {m.name: m.cell for m in before.machines}


@pytest.mark.parametrize(("heading", "stays", "goes"), [("Fixed", "yes", "no"), ("Movable", "no", "yes")])
def test_a_machine_that_may_not_move_is_pinned_where_it_is_drawn(tmp_path, heading, stays, goes):
    table = f"Machine,Length,Width,{heading}\nSaw,4,2,{stays}\nLathe,4,2,{goes}\nOven,4,2,{stays}\n"
    result = imported(tmp_path, both(BOX, machine("Saw", (6, 5)), machine("Lathe", (16, 5))), table=table, **OPTIONS)
    assert {m.name: (m.pinned.x, m.pinned.y) for m in result.plant.machines if m.pinned} == {"Saw": (8, 6)}
    assert '"Oven" is not pinned' in report(result)
