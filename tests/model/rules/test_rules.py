"""Cost and rules, against figures worked by hand."""

import pytest

from cmdesigner import check, load
from cmdesigner.model.editing.entries import remove_stations, with_stations
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.figures.analysis import Analysis
from cmdesigner.model.figures.savings import moves, saving
from cmdesigner.model.rules.graph_pairs import of_layout
from tests.examples import example
from tests.solver.random_plants import flows, plant_of


def placed(b=(6, 2), angle=0, a=None, b_keys=None, **fields):
    """A of 2 × 2 at (2, 2), and B of 4 × 2."""
    places = {"A": {"x": 2, "y": 2}, "B": {"x": b[0], "y": b[1], "angle": angle}}
    return plant_of((20, 10), [(2, 2, a or {}), (4, 2, b_keys or {})], layout={"machines": places}, **fields)


def test_cost_is_trips_times_rate_times_distance():
    part = {"name": "P", "route": ["Z", "A", "A", "B"], "demand": 10, "batch_size": 4, "cost_factor": 2}
    docks, rates = [{"name": "Z", "x": 0, "y": 0}], {"intra_cell": 3, "inter_cell": 7}
    plant = placed((6, 5), parts=[part], flows=flows(BA=1), docks=docks, handling=rates)
    assert check(plant).cost == 5 * 7 * 4 + 6 * 3 * 7


def test_ports_turn_with_the_machine_and_closeness_is_counted_apart():
    keys, wish = {"rotatable": True, "input": {"x": -2}}, {"between": ["A", "B"], "weight": 2}
    report = check(placed((6, 5), 90, b_keys=keys, flows=flows(AB=1), closeness=[wish]))
    assert (report.cost, report.closeness) == (4 + 1, 2 * 7)


POST = {"name": "Post", "x": 3.5, "y": 2, "length": 0.5, "width": 0.5}


@pytest.mark.parametrize(
    ("plant", "broken"),
    [
        (placed(clearances={"machine": {"x": 1, "y": 9}}), []),
        (placed((6 - 9e-6, 2), clearances={"machine": {"x": 1, "y": 9}}), []),
        (placed(clearances={"machine": {"x": 1.5, "y": 9}}), [("gap", 1.5, 1)]),
        (placed(clearances={"machine": {"x": 3}, "machine_pairs": [{"between": ["B", "A"], "x": 1}]}), []),
        (placed(b_keys={"cell": "Other"}, clearances={"margin": 0.25, "cell": {"x": 1}}), [("gap", 1, 0.5)]),
        (placed((19, 2)), [("floor", 0, -1)]),
        (placed(angle=90), [("angle", 0, 90)]),
        (placed(a={"pinned": {"x": 2, "y": 3}}), [("pin", 0, 1)]),
        (placed(obstacles=[POST]), []),
        (placed(obstacles=[POST | {"blocks": "cells"}]), [("obstacle", 0, -1.25)]),
        (placed(locks=[{"a": "A", "side": "below", "b": "B"}]), [("lock", 0, -2)]),
    ],
)
def test_a_broken_rule_has_the_required_and_the_actual_distance(plant, broken):
    assert [(rule.rule, rule.required, rule.actual) for rule in check(plant).violations] == broken


def test_graph_pairs_are_read_off_coordinates():
    for at, side in (((6, 2), "left-of"), ((2, 6), "below")):
        assert of_layout(plant := placed(at), plant.layout).cells["Cell"].side("A", "B") == side


@pytest.mark.parametrize("unit", ["mm", "ft"])
def test_another_unit_keeps_cost_and_rules(unit):
    plant = load("gearbox-factory")
    before, after = check(plant), check(in_unit(plant, unit))
    assert (after.cost, after.closeness) == pytest.approx((before.cost, before.closeness))
    assert not after.violations
    assert in_unit(plant, unit).floor.length == pytest.approx({"mm": 72_000, "ft": 236.2205}[unit])


def test_a_rename_reaches_everything_and_a_removal_leaves_no_trace():
    plant = load("machine-shop")
    renamed = with_stations(plant, plant.machines, {"Press": "Stamper"})
    assert "Press" not in renamed.model_dump_json()
    assert check(renamed).cost == check(plant).cost
    assert "Press" not in remove_stations(plant, ["Press"]).model_dump_json()


def test_every_breakdown_adds_up_to_the_cost():
    plant = load("machine-shop")
    analysis = Analysis(plant, plant.layout)
    for breakdown in (analysis.parts, analysis.pairs, analysis.cells):
        assert sum(each.cost for each in breakdown.values()) == pytest.approx(7531.5)
    assert analysis.within_cells + analysis.between_cells + analysis.at_docks == pytest.approx(7531.5)


def test_a_saving_is_stated_against_today_with_what_moves():
    plant = placed(flows=flows(AB=5), baseline=placed((12, 2)).layout)
    assert (saving(plant).amount, saving(plant).share) == (30, 0.6)
    assert [(move.machine, move.distance) for move in moves(plant)] == [("B", 6)]


@pytest.mark.parametrize(
    ("name", "cost", "broken"),
    [
        ("example-as-printed", 1_376_275.77, [("C1", "C2")]),
        ("example-lpega-layout", 1_727_593.38, []),
        ("example-mip-layout", 1_373_545.77, []),
    ],
)
def test_the_printed_layouts_cost_what_an_independent_checker_finds(name, cost, broken):
    report = check(example(name))
    assert report.cost == pytest.approx(cost, abs=0.006)
    assert [rule.names for rule in report.violations] == broken


def test_a_machine_larger_than_the_floor_is_named_before_what_follows_from_it():
    plant = placed(a={"width": 12})
    for each in (plant, plant.with_layout(None)):
        first = check(each).violations[0]
        assert (first.rule, first.names, first.required, first.actual) == ("size", ("A",), 12, 10)
        assert "would fit if it were allowed to turn" in first.message
