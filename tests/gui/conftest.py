import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QDialog

from cmdesigner import load
from cmdesigner.gui.widgets.background import end_all_jobs
from cmdesigner.gui.window.main_window import MainWindow
from cmdesigner.solver.startup import compiling
from tests.gui.user import User


@pytest.fixture(autouse=True)
def state_folder(tmp_path_factory, monkeypatch):
    """Settings, unsaved work and logs go to a fresh folder, never the user's."""
    folder = tmp_path_factory.mktemp("state")
    monkeypatch.setenv("CMDESIGNER_STATE_DIR", str(folder))
    return folder


@pytest.fixture(autouse=True)
def _no_job_outlives_its_test(qapp):
    yield
    assert end_all_jobs()
    qapp.processEvents()


@pytest.fixture
def user(qtbot, state_folder):
    """Someone at a window that shows the solved machine shop."""
    compiling.prepare()
    window = MainWindow()
    window.files.show(load("machine-shop"))
    window.showNormal()
    window.resize(1366, 768)
    window.docks.graphs.show()
    user = User(qtbot, window)
    user.look_at(window)
    yield user
    for dialog in window.findChildren(QDialog):
        dialog.close()
    window.hide()
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def path(user, tmp_path):
    """Of the file to which the user has saved the plant."""
    with user.answering(tmp_path / "shop"):
        user.press("Ctrl+S")
    return tmp_path / "shop.json"
