"""Nothing is clipped, covered or out of reach on a small screen."""

import itertools

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QApplication, QTableView, QToolBar

from cmdesigner import load
from cmdesigner.drawing.diagrams.graph_pairs import PairDrawing
from cmdesigner.drawing.labels import Lettering, fitted
from cmdesigner.drawing.viewport import floor_box
from cmdesigner.gui.widgets.controls import Switch
from cmdesigner.gui.window.main_window import MainWindow
from cmdesigner.model.rules.graph_pairs import of_layout

pytestmark = pytest.mark.usefixtures("qapp")


def show_factory(user, width=1366, height=740):
    user.window.files.show(load("gearbox-factory"))
    user.window.resize(width, height)
    QApplication.processEvents()


def test_the_floor_takes_most_of_the_window(user):
    show_factory(user)
    drawn = user.window.floor.viewport.rect(floor_box(user.plant))
    assert drawn.width() > 0.55 * 1366
    assert drawn.height() > 0.65 * 740


def test_no_table_hides_a_column(user):
    show_factory(user)
    tabs = user.window.tabs
    for title in ("Machines", "Parts", "Flows", "Hall", "Rules", "Result"):
        user.open_tab(title)
        switch = tabs.currentWidget().findChild(Switch)
        for index in range(switch.count()):
            switch.setCurrentIndex(index)
            QApplication.processEvents()
            (view,) = (each for each in tabs.findChildren(QTableView) if each.isVisible())
            assert view.horizontalHeader().length() <= view.viewport().width(), switch.tabText(index)


def test_all_is_in_reach_on_a_full_hd_screen_at_twice_the_size(user):
    show_factory(user, 960, 510)
    toolbar = user.window.findChild(QToolBar)
    assert user.window.size().toTuple() == (960, 510)
    assert toolbar.widgetForAction(user.window.commands["export"]).isVisible()
    assert user.window.tabs.tabBar().sizeHint().width() <= user.window.tabs.width()


def test_the_floor_holds_still_while_a_drag_breaks_rules(user):
    area = user.window.floor.geometry()
    user.drag("Saw", "Lathe 1", release=False)
    assert user.window.cost.rules.isVisible()
    assert user.window.floor.geometry() == area
    user.press("Esc")


def test_every_cell_is_named_and_no_name_covers_another(user):
    show_factory(user)
    user.window.floor.grab()
    tags = user.window.floor.tags
    assert tags.keys() == user.plant.cells.keys()
    assert not any(a.intersects(b) for a, b in itertools.combinations(tags.values(), 2))


def test_closed_panels_stay_closed_at_the_next_start(user):
    user.press("F8", "F7", "Ctrl+Q")
    again = MainWindow()
    assert (again.docks.graphs.isHidden(), again.docks.analysis.isHidden()) == (True, False)
    again.close()
    again.deleteLater()


def test_a_name_reaches_into_the_gap_before_it_is_cut_and_keeps_its_number():
    box = QRectF(0, 0, 22, 12)
    assert fitted("Deburrer", box, Lettering(spill=12)).lines == ("Deburrer",)
    (short,) = fitted("Horizontal mill 12", box, Lettering(spill=12)).lines
    assert short.startswith("Hor")
    assert short.endswith("…12")
    assert fitted("M1234", QRectF(0, 0, 10, 10), Lettering()) is None


@pytest.mark.parametrize("size", [(400, 240), (660, 256)])
def test_the_nodes_of_a_graph_do_not_cover_each_other(size):
    plant = load("gearbox-factory")
    for cell in [None, *plant.cells]:
        nodes = PairDrawing(plant, of_layout(plant, plant.layout), cell, QRectF(0, 0, *size)).nodes
        assert not any(a.intersects(b) for (_, a), (_, b) in itertools.combinations(nodes, 2)), cell
