"""The search and re-solving on floors with aisles and clear space."""

import itertools
import json
import random

import pytest

from cmdesigner import GeometryError, InputError, check, load, resolve, solve
from cmdesigner.model.editing.hand_moves import dropped, shifted, swapped
from cmdesigner.model.rules.aisle_network import network_of
from cmdesigner.model.rules.geometry import cell_boxes
from cmdesigner.model.rules.paving import all_aisles, centre_line
from cmdesigner.solver import solving
from cmdesigner.solver.tweaks import resolving
from tests.examples import PLANTS, example
from tests.solver.random_plants import flows, plant_of, random_plant, with_clear_space, with_ladder

LEAST = {
    name: expected["least"]
    for name, expected in json.loads((PLANTS / "worked" / "expected.json").read_bytes()).items()
    if "least" in expected and not example(f"worked/{name}").moving
}
BRIEFLY = {"generations": 2, "effort": "quick"}


@pytest.mark.parametrize("name", LEAST)
def test_floors_worked_by_hand(name):
    assert solve(example(f"worked/{name}"), generations=3).cost == pytest.approx(LEAST[name])


@pytest.mark.parametrize("method", ["paper", "exact"])
@pytest.mark.parametrize("name", ["room-on-every-side", "off-the-column"])
def test_the_other_methods_take_clear_space_and_the_obstacle_gap(method, name):
    result = solve(example(f"worked/{name}"), method=method)
    assert (result.cost, result.proven) == (pytest.approx(LEAST[name]), method == "exact")


@pytest.mark.parametrize("method", ["paper", "exact"])
def test_a_method_that_cannot_take_aisles_names_the_one_that_can(method):
    with pytest.raises(InputError, match=r'cannot take aisles\. Use "lpega"'):
        solve(example("spine-30"), method=method)


def test_two_pinned_machines_may_keep_their_clear_space_corner_to_corner():
    sizes = [
        (2, 2, {"keep_clear": {"right": 3}, "pinned": {"x": 2, "y": 2}}),
        (2, 2, {"keep_clear": {"front": 2}, "pinned": {"x": 5, "y": 5}}),
        (2, 2),
    ]
    # C stands to the left of B, or above it.
    assert solve(plant_of((12, 12), sizes, flows=flows(BC=1)), **BRIEFLY).cost == pytest.approx(2)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_and_the_proof_agree_with_clear_space(seed):
    plant = with_clear_space(random_plant(seed, 3), random.Random(seed)).replace(floor={"length": 22, "width": 18})
    try:
        proof = solve(plant, method="exact")
    except GeometryError:
        with pytest.raises(GeometryError):
            solve(plant, **BRIEFLY)
        return
    found = solve(plant, generations=4)
    assert proof.proven
    assert found.cost + found.closeness == pytest.approx(proof.cost + proof.closeness, rel=0.02, abs=1e-6)


@pytest.mark.parametrize("seed", range(16))
def test_a_roomy_hall_gets_a_valid_floor_that_a_re_solve_keeps(seed):
    draw = random.Random(seed)
    plant = with_ladder(with_clear_space(random_plant(seed, 8), draw), draw).replace(locks=())
    if seed % 2:
        plant = plant.replace(aisles=plant.aisles[: seed % 4 // 2], new_aisles={"width": 2, "most": 3})
    result = solve(plant, **BRIEFLY)
    assert not check(result.plant).violations
    assert network_of(all_aisles(plant, result.plant.layout)).is_connected()
    again = resolve(result.plant)
    assert again.cost + again.closeness <= (result.cost + result.closeness) * (1 + 1e-6)


def test_laid_aisles_have_no_stubs():
    plant = solve(
        example("open-30").replace(docks=(), parts=(), flows=[{"from": "M1", "to": "M2", "trips": 1}]), **BRIEFLY
    ).plant
    cells = cell_boxes(plant, plant.layout).values()
    for aisle in plant.layout.aisles:
        line, reach = centre_line(aisle), aisle.width
        assert min(box[aisle.axis] for box in cells) - reach <= line[aisle.axis]
        assert line[aisle.axis + 2] <= max(box[aisle.axis + 2] for box in cells) + reach


def test_a_seed_lays_the_same_aisles_at_any_number_of_workers():
    one, two = (solve(example("open-30"), workers=workers, **BRIEFLY).plant.layout for workers in (1, 2))
    assert one == two


def test_a_cell_that_is_dropped_across_the_aisle_stays_there():
    plant = solve(example("worked/face-to-face-over-the-aisle"), **BRIEFLY).plant
    a, b = (plant.layout.machines[name] for name in "AB")
    change = dropped(plant, shifted(plant.layout, ["A"], (6 if b.x < 20 else -6, b.y - a.y)), ["A"])
    # Side by side: 2.5 to the centre line, 4 along it, and 2.5 back.
    assert resolving.resolve(change.plant, pairs=change.pairs, moved=["A"]).cost == pytest.approx(9)


def test_a_relation_of_cells_holds_along_aisles():
    plant = solve(example("worked/face-to-face-over-the-aisle"), **BRIEFLY).plant
    places = resolve(plant, [("A", "left-of", "B")]).plant.layout.machines
    assert places["B"].x - places["A"].x == pytest.approx(4)


def test_one_cell_can_be_optimised_among_laid_aisles():
    plant = solve(example("open-30"), **BRIEFLY).plant
    result = solving.solve(plant, only_cells=["C1"], **BRIEFLY)
    assert result.cost <= check(plant).cost + 1e-6
    assert all(
        result.plant.layout.machines[m.name] == plant.layout.machines[m.name] for m in plant.machines if m.cell != "C1"
    )


def test_no_aisle_and_none_to_lay_is_explained():
    with pytest.raises(GeometryError, match="has none and may lay none"):
        solve(example("open-30").replace(new_aisles={"width": 3, "most": 0}))


def test_machines_along_one_aisle_find_the_best_double_row():
    lengths, trips = (2, 4, 6, 3, 5), {"AB": 5, "AC": 1, "AE": 4, "BD": 6, "CD": 2, "CE": 7, "DE": 1}
    sizes = [(length, 1, {"cell": f"C{number}"}) for number, length in enumerate(lengths)]
    aisle = {"name": "Main", "from": {"x": 0, "y": 1.5}, "to": {"x": 20, "y": 1.5}, "width": 1}
    plant = plant_of((20, 3), sizes, flows=flows(**trips), aisles=[aisle])

    def closed_up(order, split):
        at = {
            "ABCDE"[machine]: sum(lengths[other] for other in row[:place]) + lengths[machine] / 2
            for row in (order[:split], order[split:])
            for place, machine in enumerate(row)
        }
        return sum(count * (abs(at[a] - at[b]) + 2) for (a, b), count in trips.items())

    # Rows with spaces in them can only be better than the best without.
    bound = min(closed_up(order, split) for order in itertools.permutations(range(5)) for split in range(3))
    assert solve(plant, **BRIEFLY).cost <= bound + 1e-6


def test_cells_that_are_swapped_between_aisles_take_the_shape_of_their_new_place():
    plant = load("gearbox-factory")
    was = cell_boxes(plant, plant.layout)
    change = swapped(plant, "cell", "Housings", "Gears")
    moved = [*plant.cells["Housings"], *plant.cells["Gears"]]
    now = cell_boxes(plant, resolving.resolve(change.plant, pairs=change.pairs, moved=moved).plant.layout)
    main = plant.aisles[0].start.y
    assert was["Housings"].top < main < now["Housings"].bottom
    assert now["Gears"].top < main < was["Gears"].bottom
