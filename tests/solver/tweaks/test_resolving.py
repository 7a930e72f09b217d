"""Re-solving around a change."""

import itertools

import pytest

from cmdesigner import GeometryError, InputError, check, load, resolve
from cmdesigner.model.editing.hand_moves import dropped, shifted
from cmdesigner.model.records.layout import SIDES
from cmdesigner.model.rules.geometry import cell_boxes, machine_boxes
from cmdesigner.solver.tweaks import resolving
from tests.solver.random_plants import flows, plant_of


def row_of_four(floor=(40, 40), **fields):
    places = {name: {"x": 1 + 2.5 * index, "y": 1} for index, name in enumerate("ABCD")}
    return plant_of(floor, [(2, 2)] * 4, flows=flows(AB=1, BC=1, CD=1), layout={"machines": places}, **fields)


def left_to_right(plant):
    return "".join(sorted(plant.layout.machines, key=lambda name: plant.layout.machines[name].x))


def test_it_closes_gaps_and_keeps_the_order():
    result = resolve(row_of_four())
    assert (result.cost, left_to_right(result.plant)) == (6, "ABCD")


def test_an_optimum_stays_where_it_is():
    plant = load("machine-shop")
    assert resolve(plant).plant.layout.machines == plant.layout.machines


def test_other_relations_give_way_only_where_they_must():
    assert left_to_right(resolve(row_of_four(), [("c", "left-of", "b")]).plant) == "ACBD"


def test_every_relation_holds_in_the_result():
    plant = load("paper-example")
    plant = plant.replace(floor={"length": 200, "width": 200})
    pairs = [*itertools.combinations(plant.cells["C2"], 2), *itertools.combinations(plant.cells, 2)]
    for (a, b), side in itertools.product(pairs, SIDES):
        solved = resolve(plant, [(a, side, b)]).plant
        boxes = machine_boxes(solved, solved.layout) | cell_boxes(solved, solved.layout)
        assert boxes[a].space_to(boxes[b], side) >= (1 if a in plant.cells else 2) - 1e-6
        assert not check(solved).violations
        assert not solved.locks


def test_a_lock_outlasts_a_change():
    plant = row_of_four(locks=[{"a": "A", "side": "left-of", "b": "B"}])
    order = left_to_right(resolve(plant, [("D", "left-of", "A")]).plant)
    assert order.index("D") < order.index("A") < order.index("B")


def test_an_overflow_says_where_and_by_how_much():
    with pytest.raises(
        GeometryError, match="takes 1 more than there is between the bottom wall and the top"
    ) as failure:
        resolve(row_of_four((40, 3)), [("A", "below", "B")])
    assert failure.value.nearest_miss


@pytest.mark.parametrize(
    ("relations", "message"),
    [
        ([("A", "left-of", "B"), ("B", "left-of", "C"), ("A", "right-of", "C")], "form a cycle"),
        ([("A", "beside", "B")], "must be one of left-of"),
        ([("A", "below", "Z")], '"Z" is neither a machine nor a cell'),
    ],
)
def test_bad_relations_are_refused(relations, message):
    with pytest.raises(InputError, match=message):
        resolve(row_of_four(), relations)


def full_floor():
    """A and B share a cell, and lie in a row with cells C and D that fills the floor's length."""
    sizes = [(2, 2), (2, 2), (4, 2, {"cell": "Second"}), (2, 2, {"cell": "Third"}), (6, 2, {"cell": "Top"})]
    centres = {"A": (1, 1), "B": (1, 3), "C": (4, 1), "D": (7, 1), "E": (5, 7)}
    layout = {"machines": {name: {"x": x, "y": y} for name, (x, y) in centres.items()}}
    return plant_of((8, 8), sizes, flows=flows(AB=1, BC=1, CD=1), layout=layout)


def test_neighbours_make_room_for_a_relation():
    solved = resolve(full_floor(), [("A", "left-of", "B")]).plant
    assert not check(solved).violations
    assert solved.layout.machines["B"].x - solved.layout.machines["A"].x >= 2 - 1e-6


def test_neighbours_make_room_for_a_drop_and_for_nothing_else():
    plant, pairs = dropped(full_floor(), shifted(full_floor().layout, ["B"], (2, -2)), ["B"])
    with pytest.raises(GeometryError, match="2 short in length"):
        resolving.resolve(plant, (), pairs)
    solved = resolving.resolve(plant, (), pairs, moved=["B"]).plant
    assert not check(solved).violations
    assert solved.layout.machines["B"].x - solved.layout.machines["A"].x >= 2 - 1e-6
