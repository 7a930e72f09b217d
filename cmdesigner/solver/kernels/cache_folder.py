"""Where compiled kernels are kept, each in a file that proves itself whole. Importing this does not import numba."""

import contextlib
import functools
import hashlib
import platform
import shutil
import sys
from importlib import metadata
from pathlib import Path

import platformdirs

from cmdesigner.files.access import why_unwritable
from cmdesigner.files.atomic import write_atomically
from cmdesigner.model.records.input_error import InputError

# The Windows download comes with kernels for this class of processor: its name in LLVM, and its features in numpy.
SHIPPED_PROCESSOR = "x86-64-v3"
_SHIPPED_FEATURES = ("AVX2", "FMA3", "F16C")
# The entry that names the kernels of a finished warm-up.
_CONTENTS = "contents"
_SEAL_BYTES = hashlib.sha256().digest_size

_used: set[str] = set()


def fingerprint(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


@functools.cache
def _edition() -> str:
    """A kernel holds its callees from other files, so an edit to any of them makes a new edition."""
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))]
    return fingerprint(sources, sys.version, metadata.version("numba"))


@functools.cache
def cache_folder() -> Path | None:
    """This user's folder, or None if it cannot be written. Machines that share a home may differ in processor."""
    folder = platformdirs.user_cache_path("cmdesigner", appauthor=False) / "kernels"
    folder /= fingerprint(_edition(), platform.node())
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return None if why_unwritable(folder / "probe") else folder


def shipped_location() -> Path:
    return Path(__file__).with_name("shipped") / _edition()


@functools.cache
def shipped_folder() -> Path | None:
    """The kernels that came with the program, if there are any and this processor can run them."""
    if not shipped_location().is_dir():
        return None
    from numpy._core._multiarray_umath import __cpu_features__  # type: ignore[import-not-found]

    return shipped_location() if all(map(__cpu_features__.get, _SHIPPED_FEATURES)) else None


def fetch(folder: Path | None, name: str) -> bytes | None:
    """An entry, or None if it is missing or damaged. Damaged machine code would crash, or compute nonsense."""
    content = _unsealed(folder, name)
    if content is not None:
        _used.add(name)
    return content


def store(name: str, content: bytes) -> None:
    """A full disk costs only the time to compile again."""
    if _write_sealed(name, content):
        _used.add(name)


def mark_complete() -> None:
    """Record that the entries used so far are all that a start needs."""
    if not is_complete():
        _write_sealed(_CONTENTS, " ".join(sorted(_used)).encode())


def is_complete() -> bool:
    """Whether a start would find every kernel compiled."""
    folders = shipped_folder(), cache_folder()

    def is_whole(name: str) -> bool:
        return any(_unsealed(folder, name) is not None for folder in folders)

    lists = (_unsealed(folder, _CONTENTS) for folder in folders)
    return any(names and all(map(is_whole, names.decode().split())) for names in lists)


def _seal(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _unsealed(folder: Path | None, name: str) -> bytes | None:
    try:
        sealed = (folder / name).read_bytes() if folder else b""
    except OSError:
        return None
    seal, content = sealed[:_SEAL_BYTES], sealed[_SEAL_BYTES:]
    return content if seal == _seal(name, content) else None


def _write_sealed(name: str, content: bytes) -> bool:
    folder = cache_folder()
    if folder is None:
        return False
    try:
        # A folder in its place could not be replaced.
        shutil.rmtree(folder / name, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, _seal(name, content) + content)
    except (InputError, OSError):
        return False
    return True
