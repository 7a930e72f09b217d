"""Compiled kernels are kept, and whatever happens to their files costs no more than compiling again."""

import shutil

import numpy as np
import pytest

from cmdesigner.solver.kernels import cache_folder as cache
from cmdesigner.solver.kernels import compiler


def treble(number):
    return 3 * number


def start():
    """Whether a new start had to compile."""
    kernel = compiler.jit(treble)
    assert kernel(14) == 42
    cache.mark_complete()
    return bool(kernel.stats.cache_misses)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    monkeypatch.setattr(cache, "shipped_location", lambda: tmp_path / "shipped")
    monkeypatch.setattr(cache, "_used", set())
    forget_folders()
    yield cache.cache_folder()
    forget_folders()


def forget_folders():
    cache.cache_folder.cache_clear()
    cache.shipped_folder.cache_clear()


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


DAMAGE = {
    "emptied": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-9]),
    "zeroed": lambda path: path.write_bytes(bytes(path.stat().st_size)),
    "one bit": flip_a_bit,
    "deleted": lambda path: path.unlink(),
    "now a folder": lambda path: (path.unlink(), path.mkdir()),
    "folder deleted": lambda path: shutil.rmtree(path.parent),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_kernel_is_noticed_and_compiled_again(damage, folder):
    assert (cache.is_complete(), start(), cache.is_complete()) == (False, True, True)
    DAMAGE[damage](next(folder.glob("*treble*")))
    assert (cache.is_complete(), start(), cache.is_complete(), start()) == (False, True, True, False)


@pytest.mark.parametrize("damage", ["emptied", "one bit"])
def test_a_damaged_list_of_kernels_is_written_again(damage, folder):
    start()
    DAMAGE[damage](folder / "contents")
    assert (cache.is_complete(), start(), cache.is_complete()) == (False, False, True)


def test_kernels_run_where_no_cache_can_be_written(folder, tmp_path):
    shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").touch()
    forget_folders()
    assert (cache.cache_folder(), start(), start()) == (None, True, True)


@pytest.mark.parametrize("capable", [True, False])
def test_shipped_kernels_serve_only_a_processor_that_can_run_them(capable, folder, tmp_path, monkeypatch):
    with monkeypatch.context() as building:
        codegen = compiler.jit(treble).targetctx.codegen()
        target = codegen.magic_tuple()[0], cache.SHIPPED_PROCESSOR, ""
        building.setattr(type(codegen), "magic_tuple", lambda _: target)
        start()
    folder.rename(tmp_path / "shipped")
    forget_folders()
    features = {"AVX2": capable, "FMA3": True, "F16C": True}
    monkeypatch.setattr(np._core._multiarray_umath, "__cpu_features__", features)
    assert (cache.is_complete(), start()) == (capable, not capable)
