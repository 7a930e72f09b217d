"""The page for a drawing, worked with the mouse."""

import pytest
from PySide6.QtCore import QPoint

from cmdesigner.gui.importing.dialog import ImportDialog
from tests.files.halls.drafting import (
    COLUMNS,
    L_SHAPE,
    block,
    both,
    boxes_of,
    corners,
    outline,
    path,
    saved,
    shapes,
    strokes,
    text,
)

SHEET = both(
    outline(*L_SHAPE),
    path((0, 4), (5, 4), (5, 0)),
    shapes(corners(9.8, 8.8, 10.2, 9.2), corners(19.8, 8.8, 20.2, 9.2), looks=COLUMNS),
    outline(*corners(40, 0, 60, 10)),
)


def opened(user, file):
    with user.answering(file):
        user.press("Ctrl+I")
    return user.dialog(ImportDialog)


def ready(user, dialog):
    user.wait_until(dialog.import_button.isEnabled)
    return dialog.layers


def click_on(user, dialog, tool, *at):
    page = ready(user, dialog)
    user.open_tab(tool, page.tools)
    user.click(page.view, page.view.viewport.point(*page.view.hall.transform(at)).toPoint())


def tick(user, table, layer, use):
    row = next(n for n in range(table.topLevelItemCount()) if table.topLevelItem(n).text(0) == layer)
    column = [table.headerItem().text(n) for n in range(table.columnCount())].index(use)
    cell = table.visualRect(table.model().index(row, column))
    user.click(table.viewport(), QPoint(cell.left() + 10, cell.center().y()))


def finish(user, dialog):
    ready(user, dialog)
    user.click(dialog.import_button)
    return user.plant


def test_a_click_gives_a_region_its_role_or_ignores_a_shape(user, tmp_path):
    dialog = opened(user, saved(tmp_path, SHEET))
    click_on(user, dialog, "Obstacle", 2, 2)
    click_on(user, dialog, "Floor", 26, 15)
    click_on(user, dialog, "Ignored", 20, 9)
    click_on(user, dialog, "Outside", 15, 14)
    user.click(dialog.layers.undo_button)
    assert boxes_of(finish(user, dialog)) == [(0, 0, 5, 4), (9.8, 8.8, 10.2, 9.2)]


def test_a_click_picks_one_plan_of_several(user, tmp_path):
    dialog = opened(user, saved(tmp_path, SHEET))
    click_on(user, dialog, "The hall", 50, 5)
    assert finish(user, dialog).floor.fields() == {"length": 20, "width": 10}


def test_layers_are_ticked_for_machines_and_aisles(user, tmp_path):
    saw = both(shapes(corners(12, 2, 15, 4), looks={"layer": "A"}), text("Saw", (13, 3), {"layer": "A"}))
    dialog = opened(user, saved(tmp_path, both(SHEET, saw, strokes(((0, 6), (30, 6)), looks={"layer": "B"}))))
    tick(user, dialog.layers.table, "A", "Machines")
    tick(user, dialog.layers.table, "B", "Aisles")
    user.click(dialog.layers.aisle_width)
    user.type("2 m\t")
    plant = finish(user, dialog)
    assert (plant.baseline.machines["Saw"].x, [aisle.width for aisle in plant.aisles]) == (13.5, [2])
    assert user.document.on_today


@pytest.mark.parametrize("underlay", [True, False])
def test_the_unit_of_a_drawing_is_corrected(user, tmp_path, underlay):
    pipe = block(lambda space: space.add_circle((0, 0), 12), (600, 600), layer="Pipes")
    dialog = opened(user, saved(tmp_path, both(outline(*corners(0, 0, 2400, 1200)), pipe), units=4))
    user.wait_until(lambda: "the hall would be 2,400 × 1,200 mm" in dialog.outcome.text())
    user.pick(dialog.source_unit, "in")
    user.pick(dialog.unit, "ft")
    tick(user, dialog.layers.table, "Pipes", "Obstacles")
    if not underlay:
        user.click(box := dialog.layers.underlay, QPoint(8, box.height() // 2))
    plant = finish(user, dialog)
    assert plant.floor.fields() == pytest.approx({"length": 200, "width": 100})
    assert [(each.x, each.y, each.length) for each in plant.obstacles] == [(50, 50, 2)]
    assert bool(plant.underlay) == underlay
