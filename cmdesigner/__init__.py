"""cmdesigner places machines and cells on a factory floor for the least material handling.

What this module names is the public API. Everything else in the package may change.
"""

from typing import TYPE_CHECKING

__all__ = ["GeometryError", "InputError", "Plant", "Report", "Result", "check", "load", "resolve", "save", "solve"]

if TYPE_CHECKING:
    from cmdesigner.api import GeometryError, InputError, Plant, Report, Result, check, load, resolve, save, solve
else:
    # Loaded at first use, so that the command line can see to Ctrl+C before any slow import begins.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from cmdesigner import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
