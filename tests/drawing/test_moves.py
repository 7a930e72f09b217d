"""Moves, money and drawings to scale."""

import datetime
import re
from xml.etree import ElementTree

import ezdxf
import pypdfium2
import pytest

from cmdesigner import Plant, load, save
from cmdesigner.model.figures.setting_out import setting_out_table
from tests.cli.running import run
from tests.drawing.reading import pdf_texts, sheet_rows, svg_texts

MM_PER_POINT = 25.4 / 72


def hall(unit="m", per_metre=1, length=40, width=20):
    """The saw comes 20 m nearer to the mill, which saves 100 trips × 20 m = 2,000 a year, for 3,000."""

    def lengths(**metres):
        return {key: value * per_metre for key, value in metres.items()}

    return Plant.parse(
        {
            "name": "Hall",
            "units": {"length": unit, "currency": "EUR", "period": "year"},
            "floor": lengths(length=length, width=width),
            "machines": [{"name": name, "cell": name, **lengths(length=4, width=2)} for name in ("Saw", "Mill")],
            "obstacles": [{"name": "Post", **lengths(x=15, y=3, length=0.5, width=0.5)}],
            "flows": [{"from": "Saw", "to": "Mill", "trips": 100}],
            "baseline": {"machines": {"Saw": lengths(x=31, y=3), "Mill": lengths(x=4, y=3)}},
            "layout": {"machines": {"Saw": lengths(x=11, y=3), "Mill": lengths(x=4, y=3)}},
            "moving": {"cost": 3000},
        }
    )


@pytest.mark.parametrize(
    ("plant", "flags", "paper", "floor"),
    [
        (hall(), ["--scale", "1:200", "--paper", "A3"], (420, 297), (200, 100)),
        (hall("mm", 1000), ["--scale", "100"], (594, 420), (400, 200)),
        (hall("ft", 1 / 0.3048), ["--paper", "letter"], (279.4, 215.9), (200, 100)),
        (hall(length=35, width=46), ["--scale", "1:200", "--paper", "A4"], (210, 297), (175, 230)),
    ],
)
def test_a_ruler_laid_on_the_pdf_finds_the_stated_scale(plant, flags, paper, floor, export):
    page = pypdfium2.PdfDocument(export(plant, "a.pdf", *flags).read_bytes())[0]
    assert [side * MM_PER_POINT for side in page.get_size()] == pytest.approx(paper, abs=0.3)
    # The first shape is the floor.
    left, bottom, right, top = next(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])).get_bounds()
    assert ((right - left) * MM_PER_POINT, (top - bottom) * MM_PER_POINT) == pytest.approx(floor, abs=0.01)


def test_the_sheet_has_its_size_a_title_block_and_the_dimensions(export):
    path = export(hall(), "a.svg", "--scale", "1:200")
    assert [ElementTree.parse(path).getroot().get(side) for side in ("width", "height")] == ["297mm", "210mm"]
    texts = svg_texts(path)
    assert set(texts) >= {"Hall", "1:200 on A4", datetime.date.today().isoformat(), "1.75"}
    # At both ends of the move, and in the legend.
    assert texts.count("1") == 3


@pytest.mark.parametrize(
    ("x", "y", "measured"),
    [
        (3, 17.5, (1, "Left wall to left edge", 1.5, "Upper wall to upper edge")),
        (19, 3, (1.75, "Post at (15; 3), right face, to left edge", 2, "Lower wall to lower edge")),
        # Straight above the post, which serves both ways.
        (16, 6, (0.75, "Post at (15; 3), left face, to left edge", 1.75, "Post at (15; 3), upper face, to lower edge")),
    ],
)
def test_a_machine_is_measured_from_what_is_nearest(x, y, measured):
    plant = hall()
    plant = plant.replace(layout={"machines": plant.layout.machines | {"Saw": {"x": x, "y": y}}})
    assert setting_out_table(plant).rows == [(1, "Saw", 0, *measured)]


def test_each_of_many_moves_is_enlarged_once(export):
    plant = load("gearbox-factory")
    places = plant.layout.machines
    today = {name: at.replace(x=at.x + 1) if number < 23 else at for number, (name, at) in enumerate(places.items())}
    pages = pdf_texts(export(plant.replace(baseline={"machines": today}), "a.pdf", "--paper", "A2"))
    assert "23 machines to set out: see the next pages" in pages[0]
    assert re.findall(r"Move (\d+):", " ".join(pages)) == [str(number) for number in range(1, 24)]


def test_an_enlarged_place_has_its_scale_its_dimensions_and_its_front(export):
    path = export(hall(), "a.pdf", "--paper", "A4")
    wanted = ["Move 1: Saw 1:100", "x: 1.75 m. Post at (15; 3), left face", "y: 2.00 m. Lower wall", "front faces down"]
    assert [text for text in wanted if text not in pdf_texts(path)[-1]] == []
    shapes = pypdfium2.PdfDocument(path.read_bytes())[2].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])
    sizes = [(right - left, top - bottom) for left, bottom, right, top in (shape.get_bounds() for shape in shapes)]
    # The saw, of 4 × 2 m.
    assert pytest.approx((40 / MM_PER_POINT, 20 / MM_PER_POINT), abs=0.05) in sizes


def test_a_place_far_from_every_wall_is_still_enlarged_and_keeps_its_true_dimensions(export):
    plant = hall(length=200, width=200)
    plant = plant.replace(layout={"machines": plant.layout.machines | {"Saw": {"x": 150, "y": 140}}})
    card = pdf_texts(export(plant, "a.pdf", "--paper", "A4"))[-1]
    assert ("Move 1: Saw 1:250" in card, card.count("48.00"), card.count("59.00")) == (True, 2, 2)


@pytest.mark.parametrize(
    ("plant", "name", "flags", "message"),
    [
        (hall(), "a.pdf", ["--scale", "1:50", "--paper", "A4"], "It fits at 1:50 on A1 or 1:200 on A4."),
        (hall(), "a.pdf", ["--scale", "2:1"], "is not a scale"),
        (hall(), "a.pdf", ["--scale", "1:0"], "is not a scale"),
        (hall(), "a.dxf", ["--scale", "1:200"], "as .pdf, .svg or .png"),
        (hall(None), "a.pdf", ["--scale", "1:200"], "needs the plant's length unit"),
    ],
)
def test_a_scale_that_cannot_be_kept_is_refused(plant, name, flags, message, tmp_path):
    save(plant, tmp_path / "plant.json")
    finished = run("export", tmp_path / "plant.json", tmp_path / name, *flags)
    assert (finished.code, (tmp_path / name).exists()) == (2, False)
    assert message in finished.err


def test_the_report_leads_with_saving_cost_and_payback_and_says_what_it_assumes(export):
    first, _, lists = pdf_texts(export(hall(), "a.pdf", "--report"))
    places = [first.index(text) for text in ("2,000.00 EUR/year", "3,000.00 EUR", "18 months", "Handling cost")]
    assert places == sorted(places)
    assert datetime.date.today().isoformat() in first
    assert all(text in lists for text in ("3,000.00 EUR a machine", "lower left corner", "anticlockwise"))


def test_so_does_the_workbook(export):
    path = export(hall(), "a.xlsx")
    rows = [row[:2] for row in sheet_rows(path, "Result - Summary")]
    assert rows[3:6] == [["Saving", "2,000.00 EUR/year"], ["Cost of 1 move", "3,000.00 EUR"], ["Payback", "18 months"]]
    assert datetime.date.today().isoformat() in rows[1][0]
    assert "anticlockwise" in dict(rows)["Coordinates"]
    move = dict(zip(*sheet_rows(path, "Result - Moves"), strict=True))
    assert (move["Machine"], move["To x (m)"], move["Along x (m)"]) == ("Saw", 11, 1.75)


def test_the_dxf_has_the_moves_and_dimensions_that_cad_can_measure(export):
    space = ezdxf.readfile(export(hall(), "a.dxf")).modelspace()
    assert [each.get_measurement() for each in space.query("DIMENSION")] == pytest.approx([1.75, 2])
    assert [each.dxf.text for each in space.query('TEXT[layer=="MOVES"]')] == ["1"]


@pytest.mark.parametrize(("moving", "traced"), [(None, False), ({"cost": 1}, True)])
def test_a_floor_that_is_planned_afresh_shows_no_ways_of_moves(moving, traced, export):
    plant = load("machine-shop").replace(moving=moving)
    assert ("Today's place" in svg_texts(export(plant, "a.svg"))) == traced
    assert ezdxf.readfile(export(plant, "a.dxf")).layers.get("MOVES").is_on() == traced


def test_the_workbook_names_what_it_cannot_give_back(export):
    plain = hall()
    more = plain.replace(alternatives=[{"name": "Other", "layout": plain.layout}])
    for plant, named in ((plain, False), (more, True)):
        firsts = [row[0] for row in sheet_rows(export(plant, "a.xlsx"), "Result - Summary") if row]
        assert ("Only in the plant file" in firsts, "The alternatives" in firsts) == (named, named)
