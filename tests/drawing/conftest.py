import pytest

from cmdesigner import save
from tests.cli.running import run


@pytest.fixture
def export(tmp_path, qapp):
    """Runs the command on a plant, and returns the file."""

    def export(plant, name, *flags):
        save(plant, tmp_path / "plant.json")
        finished = run("export", tmp_path / "plant.json", tmp_path / name, *flags)
        assert finished.code == 0, finished.err
        return tmp_path / name

    return export
