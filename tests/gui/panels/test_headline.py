"""What is said of the cost, above the floor and below it."""

import pytest

from cmdesigner import load
from cmdesigner.gui.editing.tweaks import change_in_cost


@pytest.mark.parametrize("width", [1180, 1366])
def test_no_line_is_clipped_while_a_change_is_previewed(user, width):
    plant, headline = load("pump-works"), user.window.cost
    user.window.resize(width, 700)
    user.window.files.show(plant)
    places = plant.layout.machines
    moved = {"Washer": places["Washer"].replace(y=places["Washer"].y - 2.5)}
    user.document.preview(plant.replace(layout={"machines": places | moved}))
    user.look_at(user.window)
    assert "with this change" in headline.detail.text()
    assert headline.detail.heightForWidth(headline.detail.width()) <= headline.detail.height()


def test_re_solving_is_not_advised_while_aisles_are_still_to_be_laid(user):
    user.document.edit("Order aisles", user.plant.replace(new_aisles={"width": 3, "most": 2}))
    assert "Not valid" in user.window.cost.verdict.text()
    assert "Re-solve" not in user.window.cost.detail.text()


def test_a_rise_in_cost_is_explained_if_it_mends_the_rules():
    plant = load("machine-shop")
    heap = plant.replace(layout={"machines": {name: {"x": 16, "y": 9} for name in plant.machine_by_name}})
    dear = plant.replace(handling={"intra_cell": 1000, "inter_cell": 1000})
    assert change_in_cost(heap, dear).endswith("The layout before broke rules that this one keeps.")
    assert change_in_cost(plant, dear).endswith("%).")


def test_a_dock_that_is_left_outside_the_floor_is_named(user):
    assert "Outside" not in user.window.cost.detail.text()
    user.document.edit("Add", user.plant.replace(docks=[*user.plant.docks, {"name": "Gate", "x": 900, "y": 1}]))
    assert "Outside the floor: Gate" in user.window.cost.detail.text()


def test_rules_that_stay_broken_as_today_are_counted(user):
    places = user.plant.layout.machines
    today = user.plant.layout.moved({"Saw": places["Saw"].replace(x=900)})
    user.window.files.show(user.plant.replace(baseline=today, layout=today, moving={"most": 1}))
    assert user.window.cost.verdict.text().endswith("broken, as today")
