"""Compiles the kernels once after install. Importing this does not import numba.

Compiling holds the interpreter for seconds at a time, so other processes do it and leave the result on disk.
"""

import os
import subprocess
import sys
import threading
from pathlib import Path

from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.kernels.cache_folder import cache_folder, is_complete, mark_complete

_lock = threading.Lock()
_loaded = threading.Event()


def is_prepared() -> bool:
    return _loaded.is_set()


def needs_compiling() -> bool:
    return not is_prepared() and not is_complete()


def prepare(stop: threading.Event | None = None) -> None:
    """Make the kernels ready to call. Raises `GeometryError` if it is stopped first."""
    stop = stop or threading.Event()
    while not _lock.acquire(timeout=0.05):
        _give_up_if(stop)
    try:
        if is_prepared():
            return
        if cache_folder() and needs_compiling():
            _compile_elsewhere(stop)
        from cmdesigner.solver.startup.warm_up import PARTS

        for part in PARTS.values():
            part()
        mark_complete()
        _loaded.set()
    finally:
        _lock.release()


def _compile_elsewhere(stop: threading.Event) -> None:
    """If a process fails, its part is compiled here instead, where the error can be seen."""
    package_parent = str(Path(__file__).resolve().parents[3])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([package_parent, *filter(None, sys.path)])}
    processes = [
        subprocess.Popen(
            [sys.executable, "-P", "-m", "cmdesigner.solver.startup.warm_up", part],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        for part in ("placing", "building", "fronting", "moving")
    ]
    try:
        while any(process.poll() is None for process in processes):
            stop.wait(0.05)
            _give_up_if(stop)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def _give_up_if(stop: threading.Event) -> None:
    if stop.is_set():
        raise GeometryError("Stopped before the search began.")
