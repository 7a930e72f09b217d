import pytest

from cmdesigner.solver.solving import solve
from tests.examples import example


def test_a_proof_for_some_cells_is_no_proof_for_the_plant():
    plant = example("only-one-cell")
    some, whole = solve(plant, method="exact", only_cells=["A"]), solve(plant, method="exact")
    assert (some.cost, some.proven, some.bound) == (pytest.approx(84), False, None)
    assert "with the rest held still" in some.text
    assert (whole.cost, whole.proven) == (pytest.approx(12), True)


# Two machines 2 wide, one above the other; and an output that meets the next input.
@pytest.mark.parametrize(("name", "least"), [("wall-outside", 3 * 2), ("offset-cancels-gap", 0)])
def test_a_coefficient_that_rounding_leaves_is_no_fault(name, least):
    result = solve(example(name), method="exact")
    assert (result.cost, result.proven) == (pytest.approx(least, abs=1e-6), True)
