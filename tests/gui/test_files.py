"""Files in and out of the window, and that nothing is lost."""

import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QApplication, QMessageBox, QTextBrowser
from tests.solver.test_cells import with_stray_machine

from cmdesigner import check, load, save
from cmdesigner.gui.app import report_fault
from cmdesigner.gui.dialogs.cells import CellsDialog
from cmdesigner.gui.dialogs.importing import ImportDialog
from cmdesigner.gui.dialogs.transfers import TransfersDialog
from cmdesigner.gui.files import recent_paths
from tests.files.test_importing import CASES
from tests.gui.user import LEFT, PLAIN


def edit(user):
    user.select("Saw")
    user.press("L")


@pytest.fixture
def path(user, tmp_path):
    with user.answering(tmp_path / "shop"):
        user.press("Ctrl+S")
    return tmp_path / "shop.json"


def drop(user, path):
    data, rest = QMimeData(), (LEFT, PLAIN)
    data.setUrls([QUrl.fromLocalFile(path)])
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(5, 5), Qt.DropAction.CopyAction, data, *rest))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(5, 5), Qt.DropAction.CopyAction, data, *rest))


def test_unsaved_work_is_asked_about(user, path):
    edit(user)
    edited = user.plant
    with user.answering("Cancel"):
        user.press("Ctrl+N")
    assert user.plant is edited
    with user.answering("Save"):
        user.press("Ctrl+N")
    assert (load(path), user.plant.machines, recent_paths()) == (edited, (), [path])
    drop(user, path)
    assert user.plant == edited
    assert "Machine shop" in user.window.windowTitle()


def test_a_file_changed_elsewhere_is_not_overwritten_unasked(user, path):
    save(load("paper-example"), path)
    edit(user)
    with user.answering("Cancel"):
        user.press("Ctrl+S")
    assert load(path) == load("paper-example")
    with user.answering("Overwrite it"):
        user.press("Ctrl+S")
    assert load(path) == user.plant


def test_a_failed_save_says_so_and_the_work_stays_unsaved(user, path):
    path.unlink()
    path.parent.rmdir()
    edit(user)
    user.press("Ctrl+S")
    assert "does not exist" in user.dialog(QMessageBox).text()
    assert user.window.files.unsaved


def test_a_bad_file_leaves_the_plant_as_it_is(user, tmp_path):
    (tmp_path / "bad.json").write_text("{", encoding="utf-8")
    before = user.plant
    with user.answering(tmp_path / "bad.json"):
        user.press("Ctrl+O")
    assert "cut short" in user.dialog(QMessageBox).text()
    assert user.plant is before


def test_an_unexpected_error_is_shown_and_logged_and_the_plant_can_be_saved(user, path, state_folder, monkeypatch):
    edit(user)
    monkeypatch.setattr(sys, "excepthook", lambda *error: report_fault(user.window, *error))
    monkeypatch.setattr("cmdesigner.solver.solving.solve", lambda *_, **__: 1 / 0)
    user.press("F5")
    user.click_button("OK", user.dialog(QMessageBox))
    assert "ZeroDivisionError" in (state_folder / "errors.log").read_text(encoding="utf-8")
    user.press("Ctrl+S")
    assert load(path).machine_by_name["Saw"].pinned


def test_from_a_routing_table_to_an_exported_drawing(user, tmp_path):
    rows = [f"P{n},{' > '.join(route)},{10 * n}" for n, route in enumerate(["ABC", "BCA", "DEF", "FED", "CD"][::-1], 1)]
    (tmp_path / "routes.csv").write_text("\n".join(["Part,Routing,Qty", *rows]), encoding="utf-8")
    with user.answering(tmp_path / "routes.csv"):
        user.press("Ctrl+I")
    dialog = user.dialog(ImportDialog)
    user.wait_until(dialog.import_button.isEnabled)
    assert "size" in dialog.report.toPlainText()
    with user.answering("Suggest cells"):
        user.click(dialog.import_button)
    cells = user.dialog(CellsDialog)
    user.wait_until(cells.apply.isEnabled)
    assert len(user.plant.cells) == 1
    user.click(cells.apply)
    user.finish_run()
    assert sorted(map(sorted, user.plant.cells.values())) == [list("ABC"), list("DEF")]
    assert not check(user.plant).violations
    with user.answering(tmp_path / "floor"):
        user.press("Ctrl+E")
    user.wait_until(lambda: "Exported" in user.window.message.text())
    assert QImage(tmp_path / "floor.png").width() == 2000
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.plant == load("machine-shop")


def test_the_preview_asks_what_is_ambiguous_and_can_be_remapped(user):
    QApplication.clipboard().setText("Part\tRoute\tAmount needed\nP\tSaw > Press\t1.500\n")
    user.press("Ctrl+Shift+V")
    dialog = user.dialog(ImportDialog)
    user.pick(dialog.mapping.grid.cellWidget(0, 2), "demand")
    user.wait_until(dialog.asking.isVisible)
    user.pick(dialog.choices, dialog.choices.itemText(1))
    user.click(dialog.answer_button)
    user.wait_until(dialog.import_button.isEnabled)
    user.click(dialog.import_button)
    assert user.plant.parts[-1].demand == 1500


def test_a_dropped_drawing_gives_the_hall_of_the_open_plant(user, path):
    drop(user, CASES / "hall-drawing" / "hall.dxf")
    dialog = user.dialog(ImportDialog)
    user.pick(dialog.layers.outline, "WALLS")
    user.wait_until(dialog.import_button.isEnabled)
    assert "30 × 18 m" in dialog.outcome.text()
    user.click(dialog.import_button)
    assert (len(user.plant.machines), len(user.plant.obstacles), bool(user.plant.underlay)) == (10, 5, True)


def test_the_best_transfer_saves_what_it_says(user):
    user.window.files.show(with_stray_machine())
    user.choose("transfers")
    dialog = user.dialog(TransfersDialog)
    assert dialog.view.table.rows[0] == ("C", "Other", "Cell", pytest.approx(50))
    user.click(dialog.make)
    assert check(user.plant).cost == pytest.approx(60)


def test_the_guide_has_its_pictures(user):
    user.press("F1")
    page = user.dialog(QTextBrowser)
    names = [part.split('"')[0] for part in page.toHtml().split('<img src="')[1:]]
    assert len(names) > 2
    assert all(page.loadResource(2, QUrl(name)) for name in names)
