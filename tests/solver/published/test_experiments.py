"""Generated plants and the Taguchi design."""

import itertools

import pytest

from cmdesigner.model.figures.taguchi import L9, TRIALS, Tuning, signal_to_noise
from cmdesigner.solver.published.random_plants import generate
from cmdesigner.solver.tuning import tune


def test_a_generated_plant_repeats_and_keeps_to_the_published_ranges():
    plant = generate(40, seed=3)
    assert plant == generate(40, seed=3) != generate(40, seed=4)
    assert all(8 <= machine.length <= 13 and 6 <= machine.width <= 11 for machine in plant.machines)
    assert all(250 <= part.demand <= 300 and 10 <= part.batch_size <= 15 for part in plant.parts)


def test_the_array_is_orthogonal():
    for a, b in itertools.combinations(range(3), 2):
        assert sorted((row[a], row[b]) for row in L9) == list(itertools.product(range(3), repeat=2))


def test_the_level_with_the_lowest_costs_is_the_best():
    assert signal_to_noise([10, 10]) == pytest.approx(-20)
    costs = [[1 + (trial["population"] != 160) + (trial["mutation_rate"] != 0.1)] for trial in TRIALS]
    assert Tuning(costs).best.items() >= {"population": 160, "mutation_rate": 0.1}.items()


def test_every_trial_runs_on_every_plant():
    costs = tune([generate(4), generate(5)], runs=1).costs
    assert [len(of_trial) for of_trial in costs] == [2] * 9
    assert min(map(min, costs)) == 1
