"""Which parts of the solver lie compiled on disk. As a program, it compiles the part that is named."""

import contextlib
import sqlite3
import sys
from collections.abc import Iterator
from pathlib import Path

from cmdesigner.solver.kernels.cache_folder import cache_folder, fetch, is_complete, store

_KERNEL_FILES = "*.*-*"
# A process that takes longer over a part has probably been suspended.
_PATIENCE_SECONDS = 300


def is_compiled(part: str) -> bool:
    """A finished part leaves a list of the kernels that were there, among them its own."""
    folder = cache_folder()
    names = fetch(folder, part)
    return bool(names and all(fetch(folder, name) for name in names.decode().split())) or is_complete()


def compile_once(part: str) -> None:
    """If another process is at the same part, this waits for its result."""
    folder = cache_folder()
    assert folder
    with _alone(folder / f"{part}.lock"):
        if not is_compiled(part):
            from cmdesigner.solver.startup.warm_up import PARTS

            PARTS[part]()
            whole = [path.name for path in folder.glob(_KERNEL_FILES) if fetch(folder, path.name)]
            store(part, " ".join(whole).encode())


@contextlib.contextmanager
def _alone(path: Path) -> Iterator[None]:
    """SQLite's lock is the same on every system, and ends with its process. Without it, work is only done twice."""
    with contextlib.ExitStack() as held:
        with contextlib.suppress(sqlite3.Error):
            database = held.enter_context(contextlib.closing(sqlite3.connect(path, timeout=_PATIENCE_SECONDS)))
            database.execute("BEGIN EXCLUSIVE")
        yield


if __name__ == "__main__":
    compile_once(sys.argv[1])
