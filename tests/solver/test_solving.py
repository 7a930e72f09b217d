"""The three methods. Runs are limited by generations, so that no result hangs on the machine's speed."""

import math
import threading

import pytest

from cmdesigner import GeometryError, InputError, check
from cmdesigner.solver.published.random_plants import generate
from cmdesigner.solver.runs.outcome import PaperSettings
from cmdesigner.solver.solving import solve
from tests.examples import example
from tests.solver.random_plants import SPECIAL_CASES, flows, plant_of, random_plant

PROVEN = {"example": 1_309_249.92, "small-1": 248_384.34, "small-3": 814_474.68, "machine-shop": 7_531.50}


def least(plant, **options):
    """Handling cost plus closeness of a layout that is checked here, or infinity if nothing fits."""
    try:
        result = solve(plant, **options)
    except GeometryError:
        return math.inf
    assert not check(result.plant).violations
    assert result.proven == (options.get("method") == "exact")
    return result.cost + result.closeness


@pytest.mark.parametrize("name", PROVEN)
def test_the_default_method_reaches_proven_optima(name):
    assert least(example(name)) == pytest.approx(PROVEN[name], abs=0.006)


@pytest.mark.parametrize("seed", range(6))
def test_a_plant_of_a_few_machines_reaches_its_optimum_from_any_seed(seed):
    assert least(example("small-1"), seed=seed, generations=2) == pytest.approx(PROVEN["small-1"], abs=0.006)


def test_exact_proves_an_optimum():
    assert least(example("small-1"), method="exact") == pytest.approx(PROVEN["small-1"], abs=0.006)


def test_exact_gives_a_true_bound_when_its_time_is_up():
    result = solve(example("large-5"), method="exact", seconds=1.5)
    assert not result.proven
    assert 0 <= result.bound < 4_495_708.87
    assert "gap" in result.text


def test_the_published_method_comes_near():
    costs = [least(example("small-3"), method="paper", seed=seed) for seed in range(3)]
    assert PROVEN["small-3"] - 0.01 <= min(costs) <= max(costs) < 1.1 * PROVEN["small-3"]


@pytest.mark.parametrize(("settings", "generations"), [({"generation_limit": 3}, {3}), ({"patience": 1}, range(1, 30))])
def test_either_published_rule_stops_it(settings, generations):
    result = solve(example("example"), method="paper", paper_settings=PaperSettings(**{"patience": 99} | settings))
    assert result.generations in generations


@pytest.mark.parametrize("seed", range(60))
def test_the_default_method_equals_exact_on_mixed_plants(seed):
    plant = random_plant(seed)
    assert least(plant, seed=seed + 1) == pytest.approx(least(plant, method="exact"), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("method", ["lpega", "exact", "paper"])
@pytest.mark.parametrize("case", SPECIAL_CASES)
def test_special_cases_reach_their_worked_optimum(case, method):
    plant, cost = SPECIAL_CASES[case]
    assert least(plant, method=method) == pytest.approx(cost, abs=1e-6)


@pytest.mark.parametrize("name", ["large-1", "factory-30"])
def test_a_seed_repeats_at_any_number_of_workers(name):
    one, three, other = (
        solve(example(name), generations=2, effort="quick", seed=seed, workers=workers).plant.layout
        for seed, workers in ((5, 1), (5, 3), (6, 1))
    )
    assert one == three != other


@pytest.mark.parametrize("name", ["columns-60", "tight-40", "factory-300"])
def test_large_and_crowded_plants_get_a_valid_layout(name):
    assert least(example(name), generations=2, effort="quick") < math.inf


@pytest.mark.parametrize("method", ["lpega", "paper"])
def test_a_stored_layout_is_never_made_worse(method):
    stored = solve(example("factory-30"), generations=3, effort="quick")
    assert solve(stored.plant, method=method, generations=1, effort="quick", seed=9).cost <= stored.cost * (1 + 1e-9)


@pytest.mark.parametrize("method", ["lpega", "paper", "exact"])
def test_stop_keeps_the_best_so_far(method):
    stop, seen = threading.Event(), []

    def watch(progress):
        if progress.layout:
            seen.append(progress.objective)
            stop.set()

    result = solve(example("large-1"), method=method, seconds=600, on_progress=watch, stop=stop)
    assert result.cost <= seen[0] * (1 + 1e-6)
    assert not result.proven


def test_cells_that_are_not_chosen_stand_still():
    start = solve(example("factory-30"), generations=1, effort="quick").plant
    result = solve(start, only_cells=["C1"], generations=2, effort="quick").plant
    assert result.machines == start.machines
    for machine in start.machines:
        if machine.cell != "C1":
            assert result.layout.machines[machine.name].fields() == pytest.approx(
                start.layout.machines[machine.name].fields()
            )


def test_of_equally_cheap_layouts_the_compact_one_wins():
    places = solve(plant_of((50, 50), [(2, 2)] * 3, flows=flows(AB=1))).plant.layout.machines
    assert min(abs(places["C"].x - places[n].x) + abs(places["C"].y - places[n].y) for n in "AB") == pytest.approx(2)


PIN = {"pinned": {"x": 5, "y": 5}}
COLUMN = {"name": "Post", "x": 5, "y": 6, "length": 1, "width": 1}


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (plant_of((9, 9), [(10, 1)]), "Machine A needs 10 × 1, and the floor is 9 × 9"),
        (plant_of((20, 20), [(2, 2, PIN), (2, 2, {"pinned": {"x": 6.5, "y": 5}})]), "A and B overlap by 0.5"),
        (plant_of((20, 20), [(4, 2, PIN)], obstacles=[COLUMN]), "A overlaps Post by 0.5"),
        (plant_of((20, 20), [(2, 2, PIN)], clearances={"margin": 5}), "With A pinned, cell Cell overflows .* by 1"),
        (plant_of((5, 5), [(3, 3)] * 2), "needs a floor length of at least 6"),
    ],
)
def test_rules_that_contradict_each_other_are_named(plant, message):
    with pytest.raises(GeometryError, match=message):
        solve(plant)


def test_no_fit_comes_with_a_miss_that_is_no_solution():
    plant = plant_of((5, 5), [(3, 3), (2, 2), (2, 2), (2, 2), (1.5, 1.5)])
    with pytest.raises(GeometryError, match="short in") as failure:
        solve(plant, effort="quick")
    assert check(plant.with_layout(failure.value.nearest_miss)).violations


def test_exact_refuses_what_it_cannot_hold():
    with pytest.raises(InputError, match="at most 5,000 pairs"):
        solve(generate(200, cells=1), method="exact")


@pytest.mark.parametrize("seed", range(4))
def test_cells_fit_a_hall_that_is_one_machine_wide(seed):
    lengths = [3 + 7 * number % 11 for number in range(20)]
    names = [chr(ord("A") + number) for number in range(20)]
    plant = plant_of(
        (sum(lengths), 1),
        [(length, 1, {"cell": f"C{number % 4}"}) for number, length in enumerate(lengths)],
        flows=flows(**{a + b: 1 for a in names for b in names if a < b}),
    )
    assert least(plant, generations=2, effort="quick", seed=seed) < math.inf


def test_the_published_method_does_not_give_up_before_a_fit():
    seen, plant = [], plant_of((5, 5), [(3, 3), (2, 2), (2, 2), (2, 2), (1.5, 1.5)])
    with pytest.raises(GeometryError):
        solve(
            plant,
            method="paper",
            paper_settings=PaperSettings(patience=1, generation_limit=25),
            on_progress=seen.append,
        )
    assert seen[-1].generation == 25


@pytest.mark.parametrize("argument", [{"seconds": "1"}, {"seconds": 0}, {"seed": 1.5}, {"seed": -1}, {"workers": 0}])
def test_a_bad_argument_is_named(argument):
    with pytest.raises(InputError, match=f"{next(iter(argument))} must be"):
        solve(example("small-1"), **argument)
