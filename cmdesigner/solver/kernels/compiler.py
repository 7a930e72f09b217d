"""The three ways in which a function is handed to numba."""

import pickle
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, compiler, serialize

from cmdesigner.solver.kernels.cache_folder import (
    SHIPPED_PROCESSOR,
    cache_folder,
    fetch,
    fingerprint,
    shipped_folder,
    store,
)

Function = TypeVar("Function", bound=Callable[..., Any])

# An array as a kernel sees it, often of records whose fields read as attributes.
Array = Any

# Without the runtime there is no reference counting, which costs more than the arithmetic here.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# Lets sums be vectorised. Infinities keep their meaning.
_LOOSE_ARITHMETIC = {"reassoc", "nsz", "contract", "arcp"}


class _Cache(caching.NullCache):
    """numba's own cache trusts damaged files, and is tied to the paths and dates of the sources, so it cannot ship."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._kernel = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        system, *_ = target = context.codegen().magic_tuple()
        content = fetch(shipped_folder(), self._entry(signature, (system, SHIPPED_PROCESSOR, "")))
        content = content or fetch(cache_folder(), self._entry(signature, target))
        return content and compiler.CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Such code holds addresses, which mean nothing to another process.
        if not compiled.library.has_dynamic_globals:
            store(self._entry(signature, compiled.codegen.magic_tuple()), serialize.dumps(compiled._reduce()))

    def _entry(self, signature: Any, target: tuple[str, ...]) -> str:
        return f"{self._kernel}-{fingerprint(str(signature), target)}"


def jit(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL, and is cached on disk where that is possible."""
    kernel = numba.njit(**_OPTIONS)(function)
    kernel._cache = _Cache(function)
    return cast(Function, kernel)


def step(function: Function) -> Function:
    """A part of a kernel, which only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A step so small and hot that the call would cost more than it does."""
    options = {"no_cpython_wrapper": True, "forceinline": True, "fastmath": _LOOSE_ARITHMETIC}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))
