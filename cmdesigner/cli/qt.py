"""Explains what to do where Qt cannot be loaded."""

import contextlib
from collections.abc import Iterator

from cmdesigner.model.records.input_error import InputError

DEBIAN_PACKAGES = (
    "libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 libxcb-xinerama0 fonts-dejavu-core"
)


def lacking_libraries(cause: object) -> InputError:
    return InputError(
        f"Qt lacks a system library ({cause}). On Debian or Ubuntu, run:\n  sudo apt-get install {DEBIAN_PACKAGES}"
    )


@contextlib.contextmanager
def needing_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        if ".so" not in str(error):
            raise
        raise lacking_libraries(error) from None
