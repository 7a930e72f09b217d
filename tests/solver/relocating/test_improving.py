import threading

import numpy as np
import pytest

from cmdesigner import load
from cmdesigner.model.figures.savings import nothing_pays_text
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import Placement, Relation
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.moves import moved
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.relocating.encoding import HallEncoding
from cmdesigner.solver.relocating.rigger import Rigger
from cmdesigner.solver.relocation_studies import best_places, saving_curve, terms
from cmdesigner.solver.searching_on import resolve_or_search
from cmdesigner.solver.solving import solve
from cmdesigner.solver.startup import compiling
from cmdesigner.solver.tweaks.resolving import resolve
from tests.examples import example
from tests.solver.relocating.halls import changed, full_grid, in_a_row, random_hall

# Moving A beside B saves 8, and moving C beside D saves 3 × 8.
TWO_PAIRS = in_a_row({"A": 1, "B": 11, "C": 21, "D": 31}, {"AB": 1, "CD": 3})


def improved(plant, **moving):
    return solve(plant.replace(moving=moving) if moving else plant, generations=2).plant


def xs(plant):
    return {name: at.x for name, at in plant.layout.machines.items()}


@pytest.mark.parametrize(("name", "least"), [("does-not-pay", 30), ("the-cheaper-one-moves", 12), ("wrong-today", 2)])
def test_floors_worked_by_hand(name, least):
    plant = improved(example(f"worked/{name}"))
    assert objective(plant, plant.layout) == pytest.approx(least)


@pytest.mark.parametrize(
    ("moving", "cost", "moves"),
    [
        ({"most": 0}, 40, 0),
        ({"most": 1}, 16, 1),
        ({"most": 3}, 8, 2),
        ({"cost": 10, "budget": 19}, 16, 1),
        ({"cost": 10, "horizon": 1}, 16, 1),
        ({"cost": 10, "horizon": 2}, 8, 2),
        ({"cost": 25, "horizon": 1}, 40, 0),
    ],
)
def test_it_keeps_to_the_limits_and_moves_nothing_for_nothing(moving, cost, moves):
    result = solve(TWO_PAIRS.replace(moving=moving), generations=2)
    assert (result.cost, len(moved(result.plant, result.plant.layout))) == (pytest.approx(cost), moves)


def test_if_nothing_pays_it_says_so_and_leaves_the_floor_alone():
    plant = improved(TWO_PAIRS.replace(units={"period": "month"}), cost=100, horizon=3)
    assert plant.layout.machines == plant.baseline.machines
    assert "no move was found that pays back within 3 months" in nothing_pays_text(plant)


@pytest.mark.parametrize("most", [2, 3, 4])
def test_a_full_grid_reaches_the_optimum_by_enumeration(most):
    plant, least = full_grid(3, 3, most, most)
    assert solve(plant, generations=3).cost == pytest.approx(least)


def test_the_kernel_keeps_every_rule_and_costs_a_floor_as_the_rules_do():
    compiling.prepare()
    judged = 0
    for seed in range(150):
        plant = random_hall(seed)
        rigger = Rigger(HallEncoding(plant, ()))
        limits, generator = rigger.limits(None, None), np.random.default_rng(seed)
        plan = rigger.anneal(rigger.adopt(plant.baseline), limits, 300, 0.5, generator)
        layout = rigger.encoding.layout(plan.spots)
        broken = {each.rule for each in violations(plant, layout)} - {"moves"}
        assert broken <= {"no-way", *(["not-placed", "frontage", "size"] if plan.faults else [])}, seed
        assert bool(plan.faults) == bool(broken - {"no-way"}), seed
        if not broken:
            assert plan.objective == pytest.approx(objective(plant, layout), rel=1e-5, abs=0.01), seed
            judged += bool(plan.moves)
    assert judged > 50


def test_a_seed_repeats_at_any_number_of_workers():
    plant = example("scattered-40")
    one, three = (solve(plant, generations=1, seed=4, workers=workers) for workers in (1, 3))
    assert one.plant.layout == three.plant.layout


def test_stop_keeps_the_best_that_progress_has_shown():
    stop, shown = threading.Event(), []

    def watch(progress):
        shown.append(progress.objective)
        if progress.generation:
            stop.set()

    result = solve(example("scattered-40"), seconds=500, stop=stop, on_progress=watch)
    assert result.cost == pytest.approx(shown[-1], rel=1e-6)
    assert result.cost < 187_633


def test_a_lock_or_a_pin_that_today_breaks_forces_a_move():
    locked = TWO_PAIRS.replace(locks=[{"a": "B", "side": "left-of", "b": "A"}])
    found = xs(improved(locked, most=1))
    assert found["B"] + 2 == found["A"]
    with pytest.raises(GeometryError, match=r"1 machine would move, and at most 0 may.*B left of A"):
        improved(locked, most=0)
    pinned = changed(TWO_PAIRS, "A", pinned={"x": 11, "y": 1})
    assert xs(improved(pinned, most=2))["A"] == 11
    with pytest.raises(GeometryError, match="2 machines would move, and at most 1 may"):
        improved(pinned, most=1)


def test_a_new_machine_is_no_move_but_may_need_one():
    plant = in_a_row({"A": 1, "B": 4, "N": None}, {"AN": 1}, length=6)
    assert xs(improved(plant, most=1)) == {"A": 1, "N": 3, "B": 5}
    with pytest.raises(GeometryError, match="Those that move are B"):
        improved(plant, most=0)
    with pytest.raises(GeometryError, match="no room for"):
        improved(plant.replace(floor={"length": 5.5, "width": 2}), most=1)


def test_moves_need_todays_floor_and_the_default_method():
    with pytest.raises(InputError, match='"moving" needs a "baseline"'):
        solve(TWO_PAIRS.replace(baseline=None))
    for method in ("paper", "exact"):
        with pytest.raises(InputError, match=r'cannot take moves\. Use "lpega"'):
            solve(TWO_PAIRS, method=method)


def test_a_new_aisle_is_laid_where_it_shortens_the_way_without_a_move():
    def aisle(name, x0, y0, x1, y1):
        return {"name": name, "from": {"x": x0, "y": y0}, "to": {"x": x1, "y": y1}, "width": 2}

    today = {"machines": {"A": {"x": 30, "y": 3}, "B": {"x": 30, "y": 17}}}
    aisles = [aisle("South", 1, 1, 39, 1), aisle("North", 1, 19, 39, 19), aisle("West", 1, 1, 1, 19)]
    plant = in_a_row({"A": 0, "B": 0}, {"AB": 1}, floor={"length": 40, "width": 20}, aisles=aisles, baseline=today)
    assert solve(plant.replace(moving={"most": 0}), generations=1).cost == 2 + 29 + 18 + 29 + 2
    laying = plant.replace(moving={"most": 0}, new_aisles={"width": 2, "most": 2})
    result = solve(laying, generations=1)
    assert (result.cost, len(result.plant.layout.aisles)) == (2 + 14 + 2, 1)


def test_the_curve_has_the_best_for_each_number_of_moves_whatever_the_limits():
    plant = TWO_PAIRS.replace(moving={"cost": 100, "horizon": 1, "most": 1})
    free = plant.replace(moving={})
    points = saving_curve(plant, terms(generations=2))
    assert [(point.most, objective(free, point.layout)) for point in points] == list(enumerate([40, 16, 8, 8, 8]))


def test_places_for_a_new_machine_are_ranked_without_moves_and_then_with():
    # A is hemmed in by the wall and by B, so the place beside it takes a move.
    plant = changed(in_a_row({"A": 1, "B": 3, "N": None}, {"AN": 1}), "A", pinned={"x": 1, "y": 1})
    layouts = best_places(plant, "n", terms(generations=1))
    assert [(each.machines["N"].x, moved(plant, each)) for each in layouts] == [(5, []), (7, []), (9, []), (3, ["B"])]
    with pytest.raises(InputError, match="A stands on today's floor already"):
        best_places(plant, "A", terms())


@pytest.mark.parametrize(("dropped", "lands"), [(6, 9), (11.5, 13)])
def test_a_drag_leaves_the_others_exactly_where_they_are(dropped, lands):
    plant = TWO_PAIRS.with_layout(TWO_PAIRS.baseline.moved({"A": Placement(x=dropped, y=1)}))
    assert xs(resolve(plant, moved=["A"]).plant) == {"A": lands, "B": 11, "C": 21, "D": 31}


def test_a_drag_in_a_hall_that_breaks_rules_lands_on_free_floor():
    plant = example("scattered-40")
    plant = plant.with_layout(plant.baseline.moved({"M1": plant.baseline.machines["M7"]}))
    result = resolve(plant, moved=["M1"]).plant
    assert (moved(result, result.layout), violations(result, result.layout)) == (["M1"], [])


def test_a_relation_moves_one_machine_unless_that_is_one_too_many():
    plant, relation = TWO_PAIRS.with_layout(TWO_PAIRS.baseline), Relation(a="D", side="left-of", b="C")
    found = resolve(plant, [relation]).plant
    assert (len(moved(found, found.layout)), xs(found)["C"] - xs(found)["D"]) == (1, 2)
    with pytest.raises(GeometryError, match="at most 0 may"):
        resolve(plant.replace(moving={"most": 0}), [relation])


def test_a_relation_with_no_room_beside_the_one_moves_the_other_and_no_more():
    plant = load("pump-works")
    found = resolve_or_search(plant, [Relation(a="Washer", side="right-of", b="Mill 2")]).plant
    assert found.layout.machines["Washer"].x > found.layout.machines["Mill 2"].x
    assert set(moved(found, found.layout)) <= {"Washer", "Mill 2"}


def test_a_resolve_keeps_laid_aisles_and_tidies_only_what_has_moved():
    lane = {"name": "Lane", "from": {"x": 0, "y": 3}, "to": {"x": 40, "y": 3}, "width": 2}
    today = {"machines": {"A": {"x": 1, "y": 1}, "B": {"x": 21, "y": 1}}, "aisles": [lane]}
    keys = {"floor": {"length": 40, "width": 4}, "new_aisles": {"width": 2, "most": 1}, "baseline": today}
    plant = in_a_row({"A": 1, "B": 21}, {"AB": 1}, **keys)
    found = resolve(plant.with_layout(plant.baseline.moved({"A": Placement(x=8, y=1)}))).plant
    assert (xs(found), found.layout.aisles) == ({"A": 19, "B": 21}, plant.baseline.aisles)
