"""Files in and out of the window, and that nothing is lost."""

import sys

from PySide6.QtWidgets import QMessageBox

from cmdesigner import load, save
from cmdesigner.gui.app import report_fault
from cmdesigner.gui.saving.plant_files import recent_paths


def edit(user):
    user.select("Saw")
    user.press("L")


def test_unsaved_work_is_asked_about(user, path):
    edit(user)
    edited = user.plant
    with user.answering("Cancel"):
        user.press("Ctrl+N")
    assert user.plant is edited
    with user.answering("Save"):
        user.press("Ctrl+N")
    assert (load(path), user.plant.machines, recent_paths()) == (edited, (), [path])
    user.drop_file(path)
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


def test_a_name_with_a_dot_gets_its_ending_and_replaces_nothing_unasked(user, tmp_path):
    (tmp_path / "Hall 2.1.json").write_text("older work")
    with user.answering(tmp_path / "Hall 2.1", "Cancel"):
        user.press("Ctrl+S")
    assert (tmp_path / "Hall 2.1.json").read_text() == "older work"
    with user.answering(tmp_path / "Hall 2.2"):
        user.press("Ctrl+S")
    with user.answering(tmp_path / "Hall 2.2"):
        user.press("Ctrl+E")
    user.wait_until(lambda: "Exported" in user.window.message.text())
    assert {path.name for path in tmp_path.iterdir()} == {"Hall 2.1.json", "Hall 2.2.json", "Hall 2.2.png"}


def test_a_new_plant_takes_the_name_of_its_file(user, tmp_path):
    user.press("Ctrl+N")
    with user.answering(tmp_path / "my plant"):
        user.press("Ctrl+S")
    assert user.plant.name == load(tmp_path / "my plant.json").name == "my plant"
    assert not user.window.files.unsaved
