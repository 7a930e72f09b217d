"""The three ways in which a function is handed to numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from cmdesigner.solver.kernels.cache_folder import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# An array as a kernel sees it, often of records whose fields read as attributes.
Array = Any

# Without the runtime there is no reference counting, which costs more than the arithmetic here.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# Lets sums be vectorised. Infinities keep their meaning.
_LOOSE_ARITHMETIC = {"reassoc", "nsz", "contract", "arcp"}


def jit(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL, and is cached on disk where that is possible."""
    folder = cache_folder()
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return cast(Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = theirs


def step(function: Function) -> Function:
    """A part of a kernel, which only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A step so small and hot that the call would cost more than it does."""
    options = {"no_cpython_wrapper": True, "forceinline": True, "fastmath": _LOOSE_ARITHMETIC}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))
