"""The product as a process of its own in a real window, worked from outside."""

import contextlib
import shutil
import subprocess
import sys
import time

import pytest

from cmdesigner import check, load, save
from tests.examples import example

pytestmark = pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def screen(monkeypatch):
    # By default the server resets when the killed window was its last client, and turns others away meanwhile.
    with running(
        "Xvfb", "-noreset", "-displayfd", "1", "-screen", "0", "1366x768x24", stdout=subprocess.PIPE
    ) as server:
        monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
        monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
        yield
        server.terminate()
        server.wait()


def press_in(title, key):
    """Waits for a window with that title."""
    found = ["xdotool", "search", "--sync", "--onlyvisible", "--name", title]
    subprocess.run([*found, "windowfocus", "--sync", "sleep", "0.5"], check=True, timeout=120)
    subprocess.run(["xdotool", "key", key], check=True)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_the_work_of_a_killed_process_is_recovered(screen, state_folder, tmp_path):
    save(example("small-1"), path := tmp_path / "plant.json")
    with running(sys.executable, "-m", "cmdesigner", path):
        press_in("small-1", "F5")
        wait_for(lambda: list(state_folder.glob("unsaved/*.json")))
    assert load(path).layout is None

    with running(sys.executable, "-m", "cmdesigner") as process:
        press_in("Unsaved work", "Return")
        press_in("small-1", "ctrl+s")
        press_in("The file has changed", "alt+o")
        wait_for(lambda: load(path).layout)
        press_in("small-1", "ctrl+q")
        assert process.wait(120) == 0
    assert check(load(path)).cost == pytest.approx(248_384.34, abs=0.006)
    assert not list(state_folder.glob("unsaved/*"))
