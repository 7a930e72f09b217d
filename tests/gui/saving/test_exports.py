"""The clipboard and the printer."""

import re

import pytest
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QMessageBox

from cmdesigner.gui.saving.scale_dialog import ScaleDialog
from tests.drawing.reading import pdf_texts


def print_to(user, path, monkeypatch):
    """The dialog is the system's own on Windows and macOS, where no test can work it."""
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: dialog.printer().setOutputFileName(str(path)) or 1)
    user.press("Ctrl+P")


def test_printing_gives_one_landscape_page(user, tmp_path, monkeypatch):
    print_to(user, tmp_path / "floor.pdf", monkeypatch)
    content = (tmp_path / "floor.pdf").read_bytes()
    [(width, height)] = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", content)
    assert float(width) > float(height)
    assert b"/FontDescriptor" in content
    assert user.window.message.text() == "Printed to floor.pdf."


def test_a_print_that_fails_says_so(user, tmp_path, monkeypatch):
    print_to(user, tmp_path / "missing" / "floor.pdf", monkeypatch)
    assert "cannot be reached" in user.dialog(QMessageBox).text()


@pytest.mark.parametrize("command", ["print", "copy picture", "report", "export graphs"])
def test_with_no_layout_there_is_no_picture(user, command):
    user.window.files.show(user.plant.with_layout(None))
    user.choose(command)
    assert "no layout" in user.window.banner.text.text()


def test_the_picture_goes_to_the_clipboard(user):
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().image().width() == 2000


def test_a_drawing_to_scale_says_whether_it_fits_before_it_is_exported(user, tmp_path):
    user.choose("export to scale")
    dialog = user.dialog(ScaleDialog)
    user.pick(dialog.scale, "1:20")
    assert "does not fit at 1:20 on A3" in dialog.verdict.text()
    assert not dialog.export.isEnabled()
    user.pick(dialog.scale, "1:200")
    with user.answering(tmp_path / "Hall 2.1"):
        user.click(dialog.export)
    user.wait_until(lambda: "Exported" in user.window.message.text())
    assert "1:200 on A3" in pdf_texts(tmp_path / "Hall 2.1.pdf")[0]


def test_the_proposal_comes_into_view_as_it_is_what_gets_exported(user):
    user.press("T")
    assert user.document.on_today
    user.choose("copy picture")
    assert not user.document.on_today
