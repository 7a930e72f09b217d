"""Exports, read back by libraries other than those that wrote them."""

import csv
import zipfile

import ezdxf
import pytest
from PySide6.QtGui import QImage
from python_calamine import CalamineWorkbook

from cmdesigner import load
from cmdesigner.model.editing.entries import with_stations
from tests.cli.running import run
from tests.drawing.reading import pdf_texts, svg_texts
from tests.files.test_plant_file import VERSION_1

AWKWARD = {"Saw": "=1+1", "Broach": "<b>R&D"}


def renamed_shop(new_names):
    plant = load("machine-shop")
    return with_stations(plant, plant.machines, new_names)


@pytest.fixture
def exported(export):
    return lambda name, *flags, plant=None: export(plant or renamed_shop(AWKWARD), name, *flags)


def test_a_png_is_2000_pixels_wide_unless_told_otherwise(exported):
    assert QImage(exported("a.png")).width() == 2000
    assert QImage(exported("b.png", "--graphs", "--width", 900)).width() == 900


def test_a_drawing_has_its_title_cost_scale_and_names_as_text(exported):
    texts = set(svg_texts(exported("a.svg")))
    assert texts >= {"Machine shop", "Handling cost 7,531.50 EUR", "5 m", "Turning", "Receiving", *AWKWARD.values()}


def test_a_layout_that_breaks_a_rule_says_so(exported):
    plant = load("machine-shop")
    broken = plant.with_layout(plant.layout.moved({"Saw": plant.layout.machines["Broach"]}))
    assert any(text.startswith("Not a valid layout") for text in svg_texts(exported("a.svg", plant=broken)))


def test_a_pdf_is_the_drawing_and_a_report_by_a_flag(exported):
    assert len(pdf_texts(exported("a.pdf"))) == 1
    first, drawing, *lists = pdf_texts(exported("b.pdf", "--report"))
    assert ("layout proposal" in first, "Handling cost 7,531.50 EUR" in drawing) == (True, True)
    assert "The flows that cost the most" in " ".join(lists)


def test_a_dxf_is_sound_in_true_units_with_a_block_for_each_machine(exported):
    drawing, plant = ezdxf.readfile(exported("a.dxf")), renamed_shop(AWKWARD)
    audit = drawing.audit()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.M)
    inserts = {each.get_attrib_text("NAME"): each.dxf for each in drawing.modelspace().query("INSERT")}
    assert {name: (*at.insert.vec2, at.rotation) for name, at in inserts.items()} == {
        name: (at.x, at.y, at.angle) for name, at in plant.layout.machines.items()
    }
    assert inserts["Press"].name == "Press"


def test_positions_as_csv_hold_no_formula(exported):
    with exported("a.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = {row["Machine"]: row for row in csv.DictReader(stream)}
    assert (rows["Press"]["X (m)"], rows["Press"]["Y (m)"]) == ("9", "15")
    assert "'=1+1" in rows


def test_a_workbook_holds_the_results_and_names_as_text(exported):
    book = CalamineWorkbook.from_path(exported("a.xlsx"))
    assert ["Handling cost (EUR)", pytest.approx(7531.5)] in [
        row[:2] for row in book.get_sheet_by_name("Result - Summary").to_python()
    ]
    assert book.get_sheet_by_name("Result - Positions").to_python()[1][0] == "=1+1"
    assert {"Result - Moves", "Result - From-to"} <= set(book.sheet_names)
    assert {"Cells", "Turning", "Finishing"} <= {row[0] for row in book.get_sheet_by_index(0).to_python()}


def test_a_workbook_opens_on_a_summary_with_the_drawing_and_each_table_has_filters(exported):
    path = exported("a.xlsx")
    book = CalamineWorkbook.from_path(path)
    assert book.sheet_names[0] == "Result - Summary"
    with zipfile.ZipFile(path) as parts:
        assert QImage.fromData(parts.read("xl/media/image1.png")).width() == 2000
        summary, *tables = (parts.read(f"xl/worksheets/sheet{n + 1}.xml") for n in range(len(book.sheet_names)))
    assert b"<drawing " in summary
    assert all(b"<autoFilter " in table and b'state="frozen"' in table for table in tables)


@pytest.mark.parametrize("change", [{"layout": None}, {"parts": (), "flows": ()}, {"baseline": None}])
def test_a_workbook_has_no_empty_sheet(change, exported):
    book = CalamineWorkbook.from_path(exported("a.xlsx", plant=load("machine-shop").replace(**change)))
    assert all(len(book.get_sheet_by_name(name).to_python()) > 1 for name in book.sheet_names)


@pytest.mark.parametrize("source", ["paper-example", "gearbox-factory", VERSION_1])
def test_a_workbook_imports_back_to_the_same_plant(source, exported, tmp_path):
    plant = load(source)
    assert run("import", exported("a.xlsx", plant=plant), "-o", tmp_path / "back.json").code == 0
    same = plant.replace(alternatives=(), underlay=None, layout=plant.layout.replace(graph_pairs=None))
    assert load(tmp_path / "back.json").model_dump() == same.model_dump()


def test_the_template_imports_with_nothing_assumed(tmp_path):
    assert run("template", tmp_path / "template.xlsx").code == 0
    finished = run("import", tmp_path / "template.xlsx", "-o", tmp_path / "plant.json")
    assert (finished.code, "Assumed" in finished.out, "Skipped" in finished.out) == (0, False, False)
    plant = load(tmp_path / "plant.json")
    assert (plant.trips["Saw", "Lathe"], plant.floor.length, plant.clearances.cell.y) == (280, 30, 2)


@pytest.mark.parametrize("name", ["Total", "Sum", "Floor", "Part", "Length", "n/a", "---", "007", "x", "A > B", "#N/A"])
@pytest.mark.parametrize("station", ["Press", "Shipping"])
def test_a_name_that_looks_like_something_else_imports_back(name, station, exported, tmp_path):
    plant = renamed_shop({station: name})
    assert run("import", exported("a.xlsx", plant=plant), "-o", tmp_path / "back.json").code == 0
    back = load(tmp_path / "back.json")
    assert (back.machines, back.docks, back.parts, back.clearances) == (
        plant.machines,
        plant.docks,
        plant.parts,
        plant.clearances,
    )
