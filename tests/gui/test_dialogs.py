"""The dialogs that suggest cells, tune the published method and list the shortcuts."""

from PySide6.QtWidgets import QTextBrowser

from cmdesigner.gui.dialogs.cells import CellsDialog
from cmdesigner.gui.dialogs.tuning import TuningDialog
from cmdesigner.model.figures.taguchi import Tuning


def test_enter_suggests_again_after_a_limit_changes_and_only_then_applies(user):
    before = user.plant
    user.press("Ctrl+G")
    dialog = user.dialog(CellsDialog)
    user.wait_until(dialog.apply.isEnabled)
    user.look_at(dialog)
    user.click(dialog.form.max_size)
    user.press("Ctrl+A")
    user.type("2\n")
    user.wait_until(dialog.apply.isEnabled)
    assert user.plant is before
    user.click(dialog.apply_only)
    assert max(map(len, user.plant.cells.values())) == 2


def test_tuning_offers_its_best_levels_to_the_published_method(user, monkeypatch):
    # The first trial, of the lowest levels, is the only one that costs less.
    monkeypatch.setattr("cmdesigner.solver.tuning.tune", lambda **_: Tuning([[1.0], *[[1.1]] * 8]))
    user.choose("tune")
    user.click(user.dialog(TuningDialog).use)
    chosen = user.window.optimiser.settings.paper_settings
    assert (chosen.population, chosen.crossover_rate, chosen.mutation_rate) == (140, 0.7, 0.1)


def test_the_shortcuts_are_listed_under_their_menus(user):
    user.choose("shortcuts")
    words = user.dialog(QTextBrowser).toPlainText().split()
    assert words.index("File") < words.index("Ctrl+S") < words.index("Layout") < words.index("F5")
