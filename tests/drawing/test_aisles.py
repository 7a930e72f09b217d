"""Aisles, their traffic and clear space, in every export."""

import ezdxf
import pytest
from PySide6.QtGui import QColor, QImage

from cmdesigner.drawing.palette import LIGHT
from cmdesigner.model.records.aisle import Aisle
from tests.drawing.reading import boxes_on, pdf_texts, sheet_rows, svg_texts
from tests.examples import example


@pytest.fixture
def plant():
    """Main runs along y = 10, and A stands above it. The dock In, at (20, 30), is nearest to Main."""
    plant = example("worked/dock")
    spur = Aisle.between("Spur <b>", (2, 10), (2, 0), 3, one_way=True)
    return plant.replace(
        flows=[{"from": "In", "to": "A", "trips": 1200}, {"from": "A", "to": "In", "trips": 300}],
        machines=[plant.machines[0].replace(keep_clear={"front": 2}, rotatable=True)],
        new_aisles={"width": 3, "most": 1},
        layout={"machines": {"A": {"x": 9, "y": 14, "angle": 90}}, "aisles": [spur]},
    )


def test_the_drawing_names_the_aisles_and_counts_the_trips_each_way(plant, export):
    texts = set(svg_texts(export(plant, "a.svg")))
    assert texts >= {"Main", "Spur <b>", "← 1,200", "300 →", "New aisle", "One way", "Driveway", "Clear space"}


def test_paving_is_painted_where_it_lies(plant, export):
    image = QImage(export(plant, "a.png"))
    column = [image.pixelColor(1600, y) for y in range(image.height() - 250)]
    paved, floor = ([y for y, at in enumerate(column) if at == QColor(ink)] for ink in (LIGHT.paving, LIGHT.floor))
    metre = (floor[-1] - floor[0]) / 30
    assert [(floor[-1] - y) / metre for y in (paved[-1], paved[0])] == pytest.approx([8.5, 11.5], abs=0.1)


def test_the_dxf_has_them_on_layers_of_their_own(plant, export):
    drawing = ezdxf.readfile(export(plant, "a.dxf"))
    assert not drawing.audit().has_errors
    assert {layer: boxes_on(drawing, layer) for layer in ("AISLES", "NEW_AISLES", "DRIVEWAYS", "CLEAR_SPACE")} == {
        "AISLES": [(0, 8.5, 40, 11.5)],
        "NEW_AISLES": [(0.5, 0, 3.5, 11.5)],
        "DRIVEWAYS": [(18.5, 10, 21.5, 30)],
        # Turned by 90°, its front is to the right.
        "CLEAR_SPACE": [(7.5, 12, 12.5, 16)],
    }
    assert len(drawing.modelspace().query('LINE[layer=="AISLE_CENTRE_LINES"]')) == 2
    assert [line.dxf.end.y < line.dxf.start.y for line in drawing.query('LINE[layer=="ONE_WAY"]')] == [True, True]


def test_the_workbook_and_the_report_list_the_busiest_stretches(plant, export):
    rows = [row[:8] for row in sheet_rows(export(plant, "a.xlsx"), "Result - Summary")]
    assert ["Main", 1500, 1200, 300, 20, 10, 9, 10] in rows
    assert "Main 1,500 1,200 300" in " ".join(pdf_texts(export(plant, "a.pdf", "--report")))


@pytest.mark.parametrize("name", ["no-way", "on-the-aisle", "behind-another", "dead-end", "wrong-today", "made-worse"])
def test_a_floor_that_breaks_their_rules_can_still_be_exported(name, export):
    plant = example(f"worked/{name}")
    assert plant.name in svg_texts(export(plant, "a.svg"))
    assert not ezdxf.readfile(export(plant, "a.dxf")).audit().has_errors
