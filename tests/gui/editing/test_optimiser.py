"""Optimise in the background, and what the panels make of the result."""

import pytest
from PySide6.QtWidgets import QLabel

from cmdesigner import check, load
from cmdesigner.gui.dialogs.search_settings import SettingsDialog
from tests.examples import example
from tests.solver.random_plants import flows, plant_of


def start_long_run(user):
    user.window.files.show(example("factory-30"))
    user.window.optimiser.settings.seconds = 600
    user.press("F5")
    user.wait_until(lambda: user.document.shown.layout)


def test_a_run_reaches_the_optimum_live_and_is_one_undo(user):
    user.window.files.show(before := example("example"))
    user.window.optimiser.settings.seed = 0
    user.press("F5")
    user.finish_run()
    assert user.window.cost.cost.text() == "1,309,249.92"
    assert user.window.curve.points["cost"][-1][1] == pytest.approx(1_309_249.92)
    user.press("Ctrl+Z")
    assert user.plant is before


def test_esc_stops_and_keeps_the_best(user):
    start_long_run(user)
    assert user.plant.layout is None
    assert not user.window.tray.isVisible()
    user.press("Esc")
    user.finish_run()
    assert not check(user.plant).violations


def test_a_result_never_overwrites_an_edit(user):
    start_long_run(user)
    user.click_cell(user.window.tabs.machines.view, 0, 1)
    user.type("2.25\n")
    user.finish_run()
    assert (user.plant.machines[0].length, user.plant.layout) == (2.25, None)
    assert [each.name for each in user.plant.alternatives] == ["Interrupted run"]
    assert "Analysis, Alternatives" in user.window.banner.text.text()


def test_closing_mid_run_offers_to_save_the_best(user, tmp_path):
    start_long_run(user)
    with user.answering("Save", tmp_path / "best"):
        user.press("Ctrl+Q")
    assert not user.window.isVisible()
    assert not check(load(tmp_path / "best.json")).violations


@pytest.mark.parametrize("keys", ["Ctrl+Q", "Ctrl+N", "Ctrl+O"])
def test_leaving_mid_run_can_be_cancelled_with_the_best_kept(user, keys):
    start_long_run(user)
    with user.answering("Cancel"):
        user.press(keys)
    assert (user.window.isVisible(), user.window.optimiser.running) == (True, False)
    assert not check(user.plant).violations


@pytest.mark.parametrize("keys", ["F5", "Ctrl+F5"])
def test_closing_mid_run_asks_nothing_if_nothing_is_better(user, keys):
    # The sample is at its proven optimum.
    user.window.optimiser.settings.seconds = 600
    user.press(keys)
    user.wait_until(lambda: user.document.shown is not user.plant)
    user.press("Ctrl+Q")
    assert not user.window.isVisible()


def test_no_fit_is_shown_as_a_miss_and_never_kept(user):
    user.window.files.show(plant_of((5, 5), [(3, 3), (2, 2), (2, 2), (2, 2), (1.5, 1.5)]))
    user.press("F5")
    user.finish_run()
    assert "short in" in user.window.banner.text.text()
    assert user.document.shown.layout
    assert user.plant.layout is None


def test_the_exact_method_shows_its_proof(user):
    user.window.files.show(example("small-1"))
    user.choose("advanced")
    dialog = user.dialog(SettingsDialog)
    user.pick(dialog.method, dialog.method.itemText(2))
    user.click_button("OK", dialog)
    user.press("F5")
    user.finish_run()
    assert user.window.run_status.text().startswith("Proven optimal")


def test_the_chart_ends_at_the_cost_of_the_headline_when_there_is_closeness(user):
    user.window.files.show(user.plant.replace(closeness=[{"between": ["Saw", "CMM"], "weight": 500}]))
    pairs = []
    user.window.optimiser.progressed.connect(lambda at: pairs.append((at.cost, user.window.cost.cost.text())))
    user.window.optimiser.settings.seconds = 0.3
    user.press("F5")
    user.finish_run()
    assert all(f"{cost:,.2f}" in headline for cost, headline in pairs[:-1] if cost)
    assert f"{user.window.curve.points['cost'][-1][1]:,.2f}" in user.window.cost.cost.text()


def test_an_empty_plant_does_not_ask_to_be_optimised(user):
    user.press("Ctrl+N")
    assert not any("Press Optimise" in label.text() for label in user.window.findChildren(QLabel))


def test_a_run_hands_the_keys_to_the_floor_and_its_figures_go_with_the_next_edit(user):
    window = user.window
    window.files.show(plant_of((9, 9), [(2, 2), (2, 2)], flows=flows(AB=1)))
    user.click_cell(window.tabs.machines.view, 0, 0)
    user.press("F5")
    user.finish_run()
    assert (window.floor.hasFocus(), bool(window.curve.points), bool(window.run_status.text())) == (True, True, True)
    user.press("Ctrl+Z")
    assert (window.curve.points, window.run_status.text()) == ({}, "")
