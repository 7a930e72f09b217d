import pytest

from cmdesigner.model.rules.moves import moved
from tests.solver.relocating.halls import changed, in_a_row

# Moving A beside B saves 8, and moving C beside D saves 3 × 8.
TWO_PAIRS = in_a_row(
    {"A": 1, "B": 11, "C": 21, "D": 31},
    {"AB": 1, "CD": 3},
    moving={"cost": 12, "most": 1},
    units={"length": "m", "currency": "EUR", "period": "week"},
)


def opened(user, plant, page):
    user.window.files.show(plant.with_layout(plant.baseline))
    user.window.optimiser.settings.effort = "quick"
    user.open_tab(page, user.window.moves.tabs)
    return user.window.moves


def tiles(panel):
    return [figure.text() for _, figure in panel.tiles]


def enter(user, box, text):
    user.click(box)
    user.press("Ctrl+A")
    user.type(f"{text}\n")


def test_the_panel_takes_the_place_of_the_tables_in_a_narrow_window(user):
    window = user.window
    opened(user, TWO_PAIRS, "Costs")
    assert (window.moves.isVisible(), window.tabs.isVisible()) == (True, False)
    user.press("Ctrl+M")
    assert (window.moves.isVisible(), window.tabs.isVisible()) == (False, True)


def test_a_click_on_the_curve_shows_that_layout_with_its_cost_and_payback(user):
    panel = opened(user, TWO_PAIRS, "Curve")
    user.click(panel.curve.start)
    user.wait_until(lambda: panel.curve.layouts)
    assert [row[:3] for row in panel.curve.table.table.rows] == [(0, 0, 0), (1, 24, 12), (2, 32, 24)]
    plot, dots = panel.curve.chart.plot(), panel.curve.chart.dots
    user.qtbot.wait(50)
    user.click(plot.viewport(), plot.mapFromScene(dots.mapToScene(dots.points()[1].pos())))
    assert tiles(panel) == ["24.00", "12.00", "0.5 weeks"]
    user.click_cell(panel.curve.table, 2, 0)
    assert (tiles(panel)[:2], user.plant.moving.most) == (["32.00", "24.00"], 2)
    user.open_tab("Move list", panel.tabs)
    assert sorted(row[1] for row in panel.steps.table.rows) == moved(user.plant, user.plant.layout)


def test_a_drag_is_counted_while_it_lasts_and_moves_nothing_else(user):
    panel = opened(user, TWO_PAIRS, "Move list")
    user.drag("A", (9, 1), release=False)
    assert (panel.tiles[1][0].text(), tiles(panel)[1]) == ("1 move, EUR", "12.00")
    user.press("Esc")
    user.drag("A", (9, 1))
    assert {name: at.x for name, at in user.plant.layout.machines.items()} == {"A": 9, "B": 11, "C": 21, "D": 31}
    assert tiles(panel) == ["8.00", "12.00", "1.5 weeks"]


def test_rates_come_from_the_vehicle_that_is_typed(user):
    form = opened(user, TWO_PAIRS, "Costs").form
    form.driven.click()
    for key, text in {"speed": "4", "cost_per_hour": "48", "empty_share": "40"}.items():
        enter(user, form.boxes[key], text)
    assert user.plant.handling.inter_cell == pytest.approx(48 / 4000 / 0.6)


@pytest.mark.parametrize(("key", "text"), [("most", "1.5"), ("budget", "-1"), ("horizon", "0"), ("cost", "much")])
def test_a_limit_that_makes_no_sense_is_refused_by_its_name(user, key, text):
    form = opened(user, TWO_PAIRS, "Costs").form
    enter(user, form.boxes[key], text)
    assert form.refusal.text().startswith(form.boxes[key].accessibleName())
    assert user.plant.moving == TWO_PAIRS.moving


def test_a_click_on_a_ranked_place_puts_the_new_machine_there(user):
    plant = changed(in_a_row({"A": 1, "B": 3, "N": None}, {"AN": 1}), "A", pinned={"x": 1, "y": 1})
    places = opened(user, plant, "New machine").places
    user.click(places.start)
    user.wait_until(lambda: places.layouts)
    user.click_cell(places.table, 3, 0)
    assert (user.plant.layout.machines["N"].x, moved(user.plant, user.plant.layout)) == (3, ["B"])


def test_rates_are_asked_for_until_they_are_given(user):
    panel = opened(user, TWO_PAIRS, "Costs")
    assert "rates are left at 1" in panel.note.text()
    panel.form.driven.click()
    enter(user, panel.form.boxes["speed"], "4")
    assert not panel.note.text()
