"""Measurements of speed and layout quality. Run each as `python -m benchmarks.NAME`."""

import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PLANTS = ROOT / "tests" / "plants"


def seconds_of(work: Callable[[], object], repeats: int = 1) -> float:
    """The least of some tries."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)
