"""When nothing fits, the message says what would."""

import pytest

from cmdesigner import GeometryError, check, solve
from tests.solver.random_plants import flows, plant_of


def failure_of(plant):
    with pytest.raises(GeometryError) as failure:
        solve(plant, effort="quick", generations=1)
    return failure.value


def test_it_names_the_least_floor_and_the_widest_gap():
    # Two cells of 4 × 4 that are 3 apart need 11 in one direction.
    plant = plant_of(
        (10, 5),
        [(4, 4, {"cell": "One"}), (4, 4, {"cell": "Two"})],
        clearances={"cell": {"x": 3, "y": 3}},
        units={"length": "m"},
        flows=flows(AB=1),
    )
    failure = failure_of(plant)
    assert "It fits if the floor is 1 m longer, or the cell gap is 2 m." in str(failure)
    assert {violation.rule for violation in check(plant.with_layout(failure.nearest_miss)).violations} == {"floor"}


def test_a_search_that_misses_gets_remedies_too():
    # The area is there, but beside the largest machine a floor of 5 × 5 has room for only three of the others.
    failure = failure_of(plant_of((5, 5), [(3, 3), (2, 2), (2, 2), (2, 2), (1.5, 1.5)]))
    assert "It fits if the floor is 0.5 longer, or the floor is 0.5 wider." in str(failure)


def test_what_no_floor_can_mend_gets_no_remedy():
    pin = {"pinned": {"x": 2, "y": 2}}
    assert "It fits if" not in str(failure_of(plant_of((9, 9), [(2, 2, pin), (2, 2, pin)])))


@pytest.mark.parametrize(("unit", "side", "lacking"), [("mm", 1000, "1 m²"), ("m", 1, "1 m²"), ("in", 12, "1 ft²")])
def test_a_lack_of_area_is_told_in_square_metres_or_feet(unit, side, lacking):
    plant = plant_of((3 * side, 3 * side), [(side, side)] * 10, units={"length": unit})
    assert f"need at least {lacking} more" in str(failure_of(plant))
