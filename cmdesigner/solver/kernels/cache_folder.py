"""Where compiled kernels are kept. Importing this does not import numba."""

import functools
import hashlib
import platform
import sys
import tempfile
from importlib import metadata
from pathlib import Path

import platformdirs


@functools.cache
def cache_folder() -> Path | None:
    """A folder for exactly these sources, or None if none can be written.

    numba's own cache misses an edit to a callee in another file, so any edit gets a new folder.
    """
    sources = sorted(Path(__file__).parent.glob("*.py"))
    stamps = [(str(path), path.stat().st_mtime_ns, path.stat().st_size) for path in sources]
    identity = (stamps, sys.version, metadata.version("numba"), platform.node())
    folder = platformdirs.user_cache_path("cmdesigner", appauthor=False) / "kernels"
    folder /= hashlib.sha256(repr(identity).encode()).hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
