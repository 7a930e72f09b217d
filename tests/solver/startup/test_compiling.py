"""A search waits only for the parts that it calls, and each part is compiled once."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.plant import Plant
from cmdesigner.solver.kernels import cache_folder as cache
from cmdesigner.solver.startup import compiling, parts, warm_up

PLAIN = Plant.parse(
    {"floor": {"length": 9, "width": 9}, "machines": [{"name": "A", "length": 1, "width": 1, "cell": "C"}]}
)
AISLES = PLAIN.replace(aisles=[Aisle.between("Main", (0, 2), (9, 2), 1)])


@pytest.fixture
def compiled(tmp_path, monkeypatch):
    """The parts that had to be compiled, in an empty cache, with stand-ins for the kernels and the processes."""
    log = []

    def call(part):
        if not cache.fetch(cache.cache_folder(), f"{part}.kernel-0"):
            log.append(part)
            threading.Event().wait(0.05)
            cache.store(f"{part}.kernel-0", b"code")

    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path)
    monkeypatch.setattr(cache, "shipped_folder", lambda: None)
    monkeypatch.setattr(cache, "_used", set())
    monkeypatch.setattr(compiling, "_loaded", set())
    monkeypatch.setattr(compiling, "_compile_elsewhere", lambda names, _: [*map(parts.compile_once, names)])
    monkeypatch.setattr(warm_up, "PARTS", {part: lambda part=part: call(part) for part in warm_up.PARTS})
    cache.cache_folder.cache_clear()
    yield log
    cache.cache_folder.cache_clear()


def test_a_plant_waits_only_for_the_parts_that_it_needs(compiled):
    compiling.prepare(parts=compiling.parts_for(PLAIN))
    assert compiled == ["placing", "building"]
    compiling.prepare(parts=compiling.parts_for(AISLES))
    assert compiled[2:] == ["fronting"]
    compiling.prepare()
    assert compiled[3:] == ["moving"]


def test_the_next_start_knows_what_is_compiled_and_what_is_damaged(compiled):
    for part in compiling.PLAIN_PARTS:
        parts.compile_once(part)
    assert [compiling.needs_compiling(compiling.parts_for(plant)) for plant in (PLAIN, AISLES)] == [False, True]
    (cache.cache_folder() / "building.kernel-0").write_bytes(b"")
    assert compiling.needs_compiling(compiling.PLAIN_PARTS)
    compiling.prepare(parts=compiling.PLAIN_PARTS)
    assert compiled == ["placing", "building", "building"]


def test_starts_at_the_same_time_compile_a_part_once(compiled):
    with ThreadPoolExecutor(3) as starts:
        list(starts.map(parts.compile_once, ["placing"] * 3))
    assert compiled == ["placing"]


def test_a_damaged_lock_stops_nothing(compiled):
    (cache.cache_folder() / "placing.lock").write_bytes(b"no database" * 100)
    parts.compile_once("placing")
    assert parts.is_compiled("placing")
