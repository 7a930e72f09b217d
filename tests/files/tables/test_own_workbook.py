"""A workbook that cmdesigner exported imports back whole, whatever things are called."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from cmdesigner import Plant, load
from cmdesigner.files.exports.workbook import plant_workbook_bytes
from cmdesigner.files.exports.xlsx import workbook_bytes
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.files.tables.merging.input_sheets import input_sheets
from cmdesigner.model.records.names import name_key
from tests.cli.running import run

SAVED = Path(__file__).parents[1] / "saved"
MISLEADING = [
    *("Hall 1 -> Hall 2", "Total", "Sum", "Floor", "Part", "Length", "n/a", "-", "---", "007", "7", "0", "x", "none"),
    *(
        "#N/A",
        "=1+1",
        "Page 1",
        "Cell A",
        "Cell A.",
        "CNC 1",
        "CNC-1",
        " Saw ",
        "a\nb",
        "Floor 3 x 4",
        "All sizes in mm",
    ),
]
PRINTABLE = st.characters(exclude_categories=["Cc", "Cs", "Cn", "Co"])
NAMES = st.sampled_from(MISLEADING) | st.text(PRINTABLE, min_size=1, max_size=8).filter(str.strip)


def whole_plant(name, a, b, c, dock, cell, other_cell, part):
    def places(*names):
        return {each: {"x": 3 + 5 * n, "y": 4, "angle": 90 * n} for n, each in enumerate(names)}

    def aisle(y):
        return {"name": name, "from": {"x": 0, "y": y}, "to": {"x": 30, "y": y}, "width": 2, "one_way": y > 9}

    return Plant.parse(
        {
            "name": name,
            "units": {"length": "ft", "currency": part, "period": "week"},
            "floor": {"length": 30, "width": 18},
            "clearances": {
                "machine": {"x": 1, "y": 0.5},
                "cell": {"x": 2, "y": 1.5},
                "margin": 0.2,
                "obstacle": {"x": 0.25, "y": 0.75},
                "machine_pairs": [{"between": [a, b], "x": 3}],
                "cell_pairs": [{"between": [cell, other_cell], "y": 2}],
            },
            "handling": {"intra_cell": 0.5, "inter_cell": 3},
            "vehicle": {"name": dock, "speed": 7, "empty_share": 0.2, "hours": 35, "within_cells": False}
            | {"cost_per_hour": 41, "loading_seconds": 17},
            "cell_colours": {cell: 3, other_cell: 1},
            "docks": [{"name": dock, "x": 0, "y": 9}],
            "obstacles": [{"name": a, "x": 20, "y": 3, "length": 1, "width": 1, "blocks": "cells"}],
            "aisles": [aisle(9)],
            "new_aisles": {"width": 2.5, "most": 2},
            "moving": {"cost": 100, "horizon": 3, "most": 0, "budget": 900},
            "machines": [
                {"name": a, "length": 2, "width": 1, "cell": cell, "keep_clear": {"front": 1, "left": 0.5}},
                {"name": b, "length": 3, "width": 2, "cell": other_cell, "move_cost": 0, "rotatable": True},
                {"name": c, "length": 1, "width": 1, "cell": other_cell, "move_cost": 250, "input": {"x": 0.5}}
                | {"output": {"y": -0.5}, "pinned": {"x": 13, "y": 4, "angle": 180}, "size_assumed": True},
            ],
            "parts": [
                {"name": part, "route": [dock, a, b, b, c], "demand": 60, "batch_size": 10, "cost_factor": 1.5},
                {"name": a, "route": [], "demand": 0},
            ],
            "flows": [{"from": a, "to": b, "trips": 6}, {"from": c, "to": dock, "trips": 0}],
            "closeness": [{"between": [a, dock], "weight": 2}],
            "locks": [{"a": b, "side": "left-of", "b": c}],
            "layout": {"machines": places(a, b, c), "aisles": [aisle(14)]},
            "baseline": {"machines": places(c, a), "aisles": [aisle(16)], "cells": {a: part, c: cell}},
        }
    )


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(NAMES, min_size=8, max_size=8, unique_by=name_key))
def test_any_names_come_back(tmp_path, names):
    plant = whole_plant(*names)
    (path := tmp_path / "plant.xlsx").write_bytes(workbook_bytes(input_sheets(plant)))
    assert build(read_files([path]), Options()).plant.model_dump() == plant.model_dump()


def test_the_plant_of_these_tests_uses_every_key():
    plant = whole_plant(*"nabcdefg")

    def unset(*records):
        fields = type(records[0]).model_fields.items()
        return {key for key, field in fields if all(getattr(each, key) == field.default for each in records)}

    assert unset(plant) == {"alternatives", "underlay", "picture", "import_choices"}
    for records in (plant.machines, plant.parts, [plant.units], [plant.clearances], [plant.moving], [plant.vehicle]):
        assert not unset(*records)


def test_the_sheets_of_results_change_nothing(tmp_path):
    plant = whole_plant(*MISLEADING[:8])
    (path := tmp_path / "plant.xlsx").write_bytes(plant_workbook_bytes(plant))
    assert build(read_files([path]), Options()).plant == plant


def test_a_workbook_of_the_first_release_comes_back():
    plant = load(SAVED / "release-1-workbook.json")
    assert build(read_files([SAVED / "release-1-workbook.xlsx"]), Options()).plant == plant


def test_a_sheet_that_the_user_adds_is_read_like_any_other(tmp_path):
    plant = load("paper-example")
    sheets = input_sheets(plant) | {"More": [["Our new part"], ["Item", "Routing", "Qty"], ["New", "M1 > M2", 5]]}
    (path := tmp_path / "plant.xlsx").write_bytes(workbook_bytes(sheets))
    assert build(read_files([path]), Options()).plant.parts[-1].route == ("M1", "M2")


@pytest.mark.parametrize("unit", ["m", "mm"])
def test_another_unit_keeps_the_cost(unit, tmp_path):
    (path := tmp_path / "plant.xlsx").write_bytes(workbook_bytes(input_sheets(whole_plant(*"nabcdefg"))))
    assert run("import", path, "-o", tmp_path / "back.json", "--unit", unit).code == 0
    back = load(tmp_path / "back.json")
    assert back.floor.length * back.handling.inter_cell == pytest.approx(30 * 3)
    assert back.floor.length * back.closeness[0].weight == pytest.approx(30 * 2)
