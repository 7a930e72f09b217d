"""How quickly the window answers with 300 machines, and with 60 among aisles. Needs a display.

Each time is also given as a multiple of one repaint with ten machines.
"""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks import PLANTS, seconds_of
from cmdesigner import Plant, load, resolve
from cmdesigner.gui.window.main_window import MainWindow
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.rules.paving import paving

_AFTERMATH_MS = 600
# The product as it starts, ended as soon as its floor has been painted.
START = """
import os
from cmdesigner.cli import main
from cmdesigner.gui.floor.view import FloorView
paint = FloorView.paintEvent
FloorView.paintEvent = lambda *event: (paint(*event), os._exit(0))
main()
"""


def painted(act: Callable[[], object]) -> float:
    def work() -> None:
        act()
        QApplication.processEvents()

    return seconds_of(work)


def drag(window: MainWindow, x: float, y: float) -> tuple[list[float], float]:
    """The seconds of each frame, and of the release."""
    floor = window.floor
    start = floor.viewport.point(x, y).toPoint()
    QTest.mousePress(floor, Qt.MouseButton.LeftButton, pos=start)
    frames = [painted(lambda n=n: QTest.mouseMove(floor, start + QPoint(5 + n // 2, n % 7))) for n in range(40)]  # type: ignore[misc]
    return frames, painted(lambda: QTest.mouseRelease(floor, Qt.MouseButton.LeftButton))


def by_hand(window: MainWindow, plant: Plant) -> dict[str, float]:
    """Five machines are dragged and dropped, each from the same layout, and then an aisle if there is one."""
    places, frames, releases = list(layout_of(plant).machines.values()), [], []
    for place in places[:: len(places) // 5]:
        window.files.show(plant)
        own, release = drag(window, place.x, place.y)
        frames += own
        releases.append(release)
    times = {
        "Frame of a drag": statistics.median(frames),
        "Frame of a drag, the slowest of twenty": statistics.quantiles(frames, n=20)[-1],
        "Drop, re-solve and repaint": statistics.median(releases),
        "Re-solve alone": seconds_of(lambda: resolve(plant), 3),
    }
    window.files.show(plant)
    if plant.aisles:
        times["Frame of a drag of an aisle"] = statistics.median(drag(window, *paving(plant.aisles[-1]).centre)[0])
        window.files.show(plant)
    return times


def solved(name: str, folder: Path) -> Path:
    path = folder / f"{name}.json"
    solving = ["solve", str(PLANTS / path.name), "-o", str(path), "--seconds", "5"]
    subprocess.run([sys.executable, "-m", "cmdesigner", *solving], check=True, capture_output=True)
    return path


def run(window: MainWindow, seconds: float) -> tuple[float, float]:
    """The longest stall from F5 until the result is on view, and the time that Stop takes."""
    # Painting a plant that has just been opened is no part of the run.
    QTest.qWait(_AFTERMATH_MS)
    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [time.perf_counter()]
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    window.optimiser.ended.connect(loop.quit)
    window.optimiser.start(fresh=True)
    limit = QTimer(singleShot=True)
    limit.timeout.connect(loop.quit)
    limit.start(round(1000 * seconds))
    loop.exec()
    limit.stop()
    stopping = 0.0
    if window.optimiser.running:
        window.optimiser.stop()
        stopping = seconds_of(loop.exec)
    # The result is still to be painted.
    QTimer.singleShot(_AFTERMATH_MS, loop.quit)
    loop.exec()
    return max(b - a for a, b in itertools.pairwise(ticks)), stopping


def main(folder: Path) -> None:
    path, ladder = solved("factory-300", folder), solved("ladder-60", folder)
    times = {"Start": seconds_of(lambda: subprocess.check_call([sys.executable, "-c", START, path]), 3)}
    window = MainWindow()
    window.files.show(load("paper-example"))
    window.showNormal()
    window.resize(1366, 768)
    QTest.qWait(500)
    baseline = seconds_of(window.repaint, 20)
    times["Longest stall in the first run, of ten machines"] = run(window, 10)[0]
    times["Open"] = painted(lambda: window.files.show(load(path)))
    times |= by_hand(window, load(path))
    times["Longest stall in a run"], times["Stop"] = run(window, 8)
    times |= {f"Among aisles: {title.lower()}": seconds for title, seconds in by_hand(window, load(ladder)).items()}
    times["Among aisles: longest stall in a run"] = run(window, 4)[0]
    for title, seconds in times.items():
        print(f"{title}: {1000 * seconds:,.0f} ms, {seconds / baseline:.1f} repaints")
    window.hide()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["CMDESIGNER_STATE_DIR"] = scratch
        application = QApplication()
        main(Path(scratch))
