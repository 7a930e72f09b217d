"""Packing an arrangement that overflows."""

import numpy as np
import pytest

from cmdesigner import check, solve
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Placer
from cmdesigner.solver.search.constructions.packing import packed
from tests.examples import example
from tests.solver.random_plants import plant_of

OFFICE = {"name": "Office", "x": 5, "y": 5, "length": 4, "width": 4, "blocks": "cells"}
PIN = {"pinned": {"x": 12, "y": 2}, "cell": "Pinned"}
PLANTS = {
    "many cells": lambda: solve(example("factory-120"), generations=1, effort="quick").plant,
    "one cell": lambda: (
        solve(plant_of((11, 11), [(2, 2)] * 9, clearances={"machine": {"x": 1, "y": 1}, "margin": 0.5})).plant
    ),
    "an office and a pin": lambda: (
        solve(
            plant_of((14, 12), [(4, 4, PIN), *((3, 3, {"cell": f"C{n}"}) for n in range(7))], obstacles=[OFFICE])
        ).plant
    ),
}


@pytest.mark.parametrize("case", PLANTS)
def test_a_line_that_overflows_is_folded_onto_the_floor(case):
    plant = PLANTS[case]()
    encoding = Encoding(plant)
    placer, line = Placer(encoding.problem), encoding.arrangement(plant.layout)
    group = encoding.groups[-1 if len(plant.cells) > 1 else 0]
    line.order[0, group] = line.order[1, group]
    line = placer.place([line])[0].arrangement

    def faults(arrangement):
        return check(plant.with_layout(encoding.layout(placer.place([arrangement])[0].arrangement))).violations

    assert faults(line)
    assert not faults(packed(encoding, line, np.random.default_rng(0)))


def test_what_has_no_room_is_not_packed():
    encoding, generator = Encoding(plant_of((5, 5), [(3, 3)] * 2)), np.random.default_rng(0)
    assert packed(encoding, encoding.scattered(generator), generator) is None
