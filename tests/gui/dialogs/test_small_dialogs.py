from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QTextBrowser

from cmdesigner.gui.dialogs.column_grid import ColumnGridDialog
from cmdesigner.gui.dialogs.tuning import TuningDialog
from cmdesigner.model.figures.taguchi import Tuning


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


def test_the_guide_has_its_pictures(user):
    user.press("F1")
    page = user.dialog(QTextBrowser)
    names = [part.split('"')[0] for part in page.toHtml().split('<img src="')[1:]]
    assert len(names) > 2
    assert all(page.loadResource(2, QUrl(name)) for name in names)


def test_one_action_lays_a_grid_of_columns(user):
    user.choose("columns")
    user.click_button("OK", user.dialog(ColumnGridDialog))
    assert [(o.x, o.y) for o in user.plant.obstacles[3:]] == [(x, y) for y in (8, 16) for x in (8, 16, 24)]
