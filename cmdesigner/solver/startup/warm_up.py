"""Calls every kernel once on a tiny plant, which compiles it or loads it from the cache."""

import numpy as np

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.plant import Plant
from cmdesigner.solver.kernels.jostling import Jostle
from cmdesigner.solver.kernels.pair_annealing import Cooling
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Placer
from cmdesigner.solver.partition.dividing import Divider
from cmdesigner.solver.partition.limits import Limits, Rules
from cmdesigner.solver.relocating.encoding import HallEncoding
from cmdesigner.solver.relocating.rigger import Rigger
from cmdesigner.solver.search.constructions.fitting.floor import fitted
from cmdesigner.solver.search.constructions.jostling import Sketcher
from cmdesigner.solver.search.constructions.rows import suitable_rows
from cmdesigner.solver.search.settings import Jostling

_MACHINES = [{"name": name, "length": 1, "width": 1, "cell": "Cell"} for name in "ABC"]
_ENCODING = Encoding(Plant.parse({"floor": {"length": 3, "width": 1}, "machines": _MACHINES}))
_BODIES = _ENCODING.problem.bodies
_GENERATOR, _HALT = np.random.default_rng(0), np.zeros(1, np.uint8)
_ONE_SWEEP = Jostle(1, (1.0, 1.0), (1.0, 1.0), (1.0, 1.0), (1.0, 1.0), 1, Jostling.stiffening)


def _placing() -> None:
    placer, start = Placer(_ENCODING.problem), _ENCODING.scattered(_GENERATOR)
    placer.place([start])
    placer.anneal(start, _BODIES, Cooling(1, 1.0, 1.0, 0.0), _GENERATOR, _HALT)


def _building() -> None:
    Sketcher(_ENCODING).sketch(_ENCODING.scattered(_GENERATOR), _BODIES, _ONE_SWEEP, _GENERATOR, _HALT)
    fitted(_ENCODING, _ENCODING.scattered(_GENERATOR), 1, _GENERATOR, _HALT)
    suitable_rows(_ENCODING)[0].arrangement(1, _GENERATOR, _HALT)
    Divider(_ENCODING.plant, Rules(_ENCODING.plant, Limits(), "flow"), "flow").search(2, 1, _GENERATOR)


def _moving() -> None:
    today = _ENCODING.layout(_ENCODING.scattered(_GENERATOR))
    Rigger(HallEncoding(_ENCODING.plant.replace(baseline=today, moving={}), ())).adopt(today)


def _fronting() -> None:
    encoding = Encoding(_ENCODING.plant.replace(aisles=[Aisle.between("Main", (0, 2), (3, 2), 1)]))
    Sketcher(encoding).sketch(encoding.scattered(_GENERATOR), _BODIES, _ONE_SWEEP, _GENERATOR, _HALT)


PARTS = {"placing": _placing, "building": _building, "fronting": _fronting, "moving": _moving}
