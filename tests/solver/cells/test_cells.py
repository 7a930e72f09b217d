"""Forming cells, against brute force and against cells that are known to be good."""

import itertools
import random

import pytest

from cmdesigner import InputError, check, load
from cmdesigner.model.figures.grouping import Grouping
from cmdesigner.solver.cells.forming import form_cells, ranked_groupings
from cmdesigner.solver.cells.transfers import best_transfers
from cmdesigner.solver.partition.limits import Limits
from cmdesigner.solver.solving import solve
from tests.examples import example
from tests.solver.random_plants import flows, plant_of


def groups(plant):
    return sorted("".join(sorted(names)) for names in plant.cells.values())


def best_efficacy(routes, machines):
    """Every division of the machines, with every choice of family for each part."""
    best, total = 0, sum(map(len, routes))
    for cell_of in itertools.product(*(range(index + 1) for index in range(len(machines)))):
        cells = [{m for m, own in zip(machines, cell_of, strict=True) if own == cell} for cell in set(cell_of)]
        for families in itertools.product(cells, repeat=len(routes)):
            if all(cell in families for cell in cells):
                inside = sum(len(cell & route) for cell, route in zip(families, routes, strict=True))
                best = max(best, inside / (total + sum(map(len, families)) - inside))
    return best


@pytest.mark.parametrize("seed", range(15))
def test_efficacy_equals_brute_force(seed):
    draw = random.Random(seed)
    routes = [set(draw.sample("ABCDE", draw.randint(1, 3))) for _ in range(draw.randint(3, 5))]
    parts = [{"name": f"P{index}", "route": sorted(route), "demand": 1} for index, route in enumerate(routes)]
    formed = form_cells(plant_of((50, 50), [(1, 1)] * 5, parts=parts), "efficacy")
    assert Grouping(formed).efficacy == pytest.approx(best_efficacy(routes, "ABCDE"))


@pytest.mark.parametrize("name", ["factory-60", "factory-300"])
def test_shuffled_machines_find_cells_as_good_as_the_original(name):
    plant = example(name)
    machines = [machine.replace(cell="All") for machine in plant.machines]
    random.Random(1).shuffle(machines)
    largest = max(map(len, plant.cells.values()))
    formed = form_cells(plant.replace(machines=machines), limits=Limits(max_size=largest))
    assert max(map(len, formed.cells.values())) <= largest
    assert Grouping(formed).trips_between <= Grouping(plant).trips_between + 1e-6


CHAIN = plant_of((50, 50), [(1, 1)] * 6, flows=flows(AB=9, BC=8, CD=1, DE=8, EF=9))


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        (Limits(), ["ABC", "DEF"]),
        (Limits(max_size=2), ["AB", "CD", "EF"]),
        (Limits(max_size=4, together=(("C", "D"),), apart=(("D", "E"),)), ["ABCD", "EF"]),
        (Limits(min_cells=3, min_size=2), ["AB", "CD", "EF"]),
        (Limits(max_cells=1), ["ABCDEF"]),
    ],
)
def test_limits_hold(limits, expected):
    assert groups(form_cells(CHAIN, limits=limits)) == expected


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (Limits(max_size=2, max_cells=2), "6 machines cannot be divided among 2 cells of at most 2"),
        (
            Limits(together=(("A", "B"),), apart=(("A", "B"),)),
            "A and B are to be kept apart, but A, B must stay together",
        ),
        (Limits(max_size=2, together=(("A", "B"), ("B", "C"))), "A, B, C must stay together"),
        (Limits(min_size=4, max_size=3), "at least 4 and at most 3"),
    ],
)
def test_limits_that_contradict_each_other_are_named(limits, message):
    with pytest.raises(InputError, match=message):
        form_cells(CHAIN, limits=limits)


def test_pins_that_contradict_the_limits_are_named():
    def pinned(x):
        sizes = [(1, 1, {"pinned": {"x": 1, "y": 1}}), (1, 1, {"pinned": {"x": x, "y": x}})]
        parts = [{"name": "P", "route": ["A", "B"], "demand": 1}]
        return plant_of((20, 20), sizes, parts=parts, clearances={"cell": {"x": 3, "y": 3}})

    with pytest.raises(InputError, match=r"pinned too close for two cells.*at most 1 machine\."):
        form_cells(pinned(3), limits=Limits(max_size=1))
    with pytest.raises(InputError, match=r"A and B are pinned too far apart.*needs a part"):
        form_cells(pinned(19), "efficacy")


def test_a_kept_cell_stays_and_a_surviving_one_keeps_its_name_and_colour():
    plant = load("gearbox-factory")
    formed = form_cells(plant, limits=Limits(max_size=8, keep=("cutting",)))
    assert formed.cells["Cutting"] == plant.cells["Cutting"]
    assert "Paint line" in formed.cells["Finishing"]
    assert formed.colour_numbers["Finishing"] == plant.colour_numbers["Finishing"]
    assert not formed.share_cell("Press", "Furnace")


def test_groupings_are_ranked_by_the_cost_of_a_valid_layout():
    ranked = ranked_groupings(example("example"), Limits())
    costs = [check(each.plant).cost for each in ranked if each.cost is not None]
    assert len(costs) > 1
    assert costs == sorted(costs) == pytest.approx([each.cost for each in ranked[: len(costs)]])


def with_stray_machine():
    """C is in another cell than B, 5 further away than it need be, for ten trips."""
    sizes = [(2, 2), (2, 2), (2, 2, {"cell": "Other"}), (2, 2, {"cell": "Other"})]
    return solve(plant_of((30, 30), sizes, flows=flows(AB=20, BC=10), clearances={"cell": {"x": 5, "y": 5}})).plant


def test_the_best_transfer_brings_a_stray_machine_home():
    best = best_transfers(with_stray_machine())[0]
    assert (best.machine, best.cell, best.saving) == ("C", "Cell", pytest.approx(50))
    assert not check(best.plant).violations
