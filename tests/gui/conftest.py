import pytest

from cmdesigner.gui.background import end_all_jobs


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
