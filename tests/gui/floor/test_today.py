"""Today's floor: by itself, under the hand, and untouched by what is done to the proposal."""

import pytest
from PySide6.QtTest import QTest

from cmdesigner.gui.cells.suggesting import CellsDialog
from cmdesigner.model.editing.hand_moves import without_places
from cmdesigner.model.figures.savings import cost_of
from tests.gui.user import LEFT, PLAIN

# Of the solved machine shop.
COST = 7531.5


@pytest.fixture
def user(user):
    user.window.files.show(user.plant.replace(baseline=user.plant.layout))
    return user


def test_it_is_edited_by_itself_and_says_which_rules_it_breaks(user):
    proposal, headline = user.plant.layout, user.window.cost
    user.press("T")
    user.drag("Saw", "Lathe 1")
    assert user.plant.layout == proposal
    assert user.plant.baseline.machines["Saw"].x == pytest.approx(proposal.machines["Lathe 1"].x, abs=0.2)
    assert headline.verdict.text().startswith("Today breaks")
    assert "Saw and Lathe 1 overlap" in headline.rules.item(0).text()
    user.open_tab("Proposal", user.window.floor_corner.which)
    assert headline.verdict.text() == "No rule is broken"
    assert not user.window.commands["today's floor"].isChecked()


def test_a_machine_is_taken_off_it_and_put_back_from_the_tray(user):
    user.press("T")
    user.select("Saw")
    user.press("Del")
    assert user.plant.baseline == without_places(user.plant.layout, ["Saw"])
    waiting = user.window.tray.list
    at = waiting.visualItemRect(waiting.item(0)).center()
    user.click(waiting.viewport(), at)
    QTest.mouseDClick(waiting.viewport(), LEFT, PLAIN, at)
    assert "Saw" in user.plant.baseline.machines
    assert user.plant.cells["Turning"][0] == "Saw"


def test_a_pin_in_the_proposal_breaks_no_rule_of_todays(user):
    user.select("Saw")
    user.press("Right", "L", "T")
    assert user.window.cost.verdict.text() == "No rule is broken"


def test_new_cells_leave_its_cost_alone_and_an_alternative_brings_its_cells_back(user):
    cells = user.plant.cells
    user.press("Ctrl+G")
    dialog = user.dialog(CellsDialog)
    user.wait_until(dialog.apply.isEnabled)
    dialog.form.max_size.setValue(2)
    user.click(dialog.apply_only)
    user.wait_until(lambda: user.plant.cells != cells)
    assert cost_of(user.plant, user.plant.baseline) == pytest.approx(COST)
    user.press("F7")
    user.open_tab("Alternatives", user.window.analysis.tabs)
    user.click_button("Use", user.window.analysis.alternatives.widget())
    assert user.plant.cells == cells
    assert user.window.cost.verdict.text() == "No rule is broken"
    assert user.plant.baseline.cells is None


def test_it_is_not_replaced_unasked(user):
    old = user.plant.baseline
    user.select("Saw")
    user.press("Right")
    with user.answering("Cancel"):
        user.choose("mark today")
    assert user.plant.baseline == old
    with user.answering("Keep the old one as an alternative"):
        user.choose("mark today")
    assert (user.plant.baseline, user.plant.alternatives[0].layout) == (user.plant.layout, old)


def test_a_machine_becomes_a_dock_where_it_stands_and_keeps_its_trips(user):
    place, trips = user.plant.baseline.machines["Saw"], user.plant.trips
    user.select("Saw")
    user.choose("make dock")
    assert (user.plant.docks[-1].name, user.plant.docks[-1].x, user.plant.docks[-1].y) == ("Saw", place.x, place.y)
    assert ("Saw" in user.plant.machine_by_name, user.plant.trips) == (False, trips)
