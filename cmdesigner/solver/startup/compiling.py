"""Compiles the kernels once after install, in parts, so that a search waits only for those that it calls.

Compiling holds the interpreter for seconds at a time, so other processes do it and leave the result on disk.
Importing this does not import numba.
"""

import os
import subprocess
import sys
import threading
from pathlib import Path

from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.kernels.cache_folder import cache_folder, mark_complete
from cmdesigner.solver.startup.parts import is_compiled

Parts = tuple[str, ...]

COMPILING = "Compiling the solver. This happens after installing, and takes up to a minute."
PLAIN_PARTS = ("placing", "building")
ALL_PARTS = (*PLAIN_PARTS, "fronting", "moving")
_POLL_SECONDS = 0.05

_loading = threading.Lock()
_loaded: set[str] = set()


def parts_for(plant: Plant) -> Parts:
    return PLAIN_PARTS + (("fronting",) if plant.has_aisles else ()) + (("moving",) if plant.moving else ())


def is_prepared(parts: Parts = ALL_PARTS) -> bool:
    return _loaded.issuperset(parts)


def needs_compiling(parts: Parts = ALL_PARTS) -> bool:
    return bool(_uncompiled(parts))


def prepare(stop: threading.Event | None = None, parts: Parts = ALL_PARTS) -> None:
    """Make the kernels ready to call. Raises `GeometryError` if it is stopped first."""
    if is_prepared(parts):
        return
    stop = stop or threading.Event()
    if cache_folder():
        _compile_elsewhere(_uncompiled(parts), stop)
    for part in parts:
        _load(part, stop)
    if is_prepared():
        mark_complete()


def _uncompiled(parts: Parts) -> Parts:
    return tuple(part for part in parts if part not in _loaded and not is_compiled(part))


def _compile_elsewhere(parts: Parts, stop: threading.Event) -> None:
    """If a process fails, its part is compiled here instead, where the error can be seen."""
    package_parent = str(Path(__file__).resolve().parents[3])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([package_parent, *filter(None, sys.path)])}
    processes = [
        subprocess.Popen(
            [sys.executable, "-P", "-m", "cmdesigner.solver.startup.parts", part],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        for part in parts
    ]
    try:
        while any(process.poll() is None for process in processes):
            stop.wait(_POLL_SECONDS)
            _give_up_if(stop)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def _load(part: str, stop: threading.Event) -> None:
    while part not in _loaded:
        if not _loading.acquire(timeout=_POLL_SECONDS):
            _give_up_if(stop)
            continue
        try:
            from cmdesigner.solver.startup.warm_up import PARTS

            PARTS[part]()
            _loaded.add(part)
        finally:
            _loading.release()


def _give_up_if(stop: threading.Event) -> None:
    if stop.is_set():
        raise GeometryError("Stopped before the search began.")
