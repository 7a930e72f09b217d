"""Making a crowded floor fit."""

import threading

import numpy as np
import pytest

from cmdesigner import check, solve
from cmdesigner.solver import solving
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placers import placer_for
from cmdesigner.solver.search.constructions.fitting.floor import fitted
from tests.examples import example
from tests.solver.random_plants import plant_of

MOVES, NO_HALT = 100_000, np.zeros(1, np.uint8)
OFFICE = {"name": "Office", "x": 5, "y": 5, "length": 4, "width": 4, "blocks": "cells"}
PIN = {"pinned": {"x": 12, "y": 2}, "cell": "Pinned"}
PLANTS = {
    "many cells": lambda: solve(example("factory-120"), generations=1, effort="quick").plant,
    "aisles": lambda: solve(example("ladder-60"), generations=1, effort="quick").plant,
    "clear space": lambda: solve(example("clear-60"), generations=1, effort="quick").plant,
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
    placer, line = placer_for(encoding), encoding.arrangement(plant.layout)
    group = encoding.groups[-1 if len(plant.cells) > 1 else 0]
    line.order[0, group] = line.order[1, group]
    line = placer.place([line])[0].arrangement

    def faults(arrangement):
        return check(plant.with_layout(encoding.layout(placer.place([arrangement])[0].arrangement))).violations

    assert faults(line)
    assert not faults(fitted(encoding, line, MOVES, np.random.default_rng(0), NO_HALT))


def test_what_has_no_room_is_not_fitted():
    encoding, generator = Encoding(plant_of((5, 5), [(3, 3)] * 2)), np.random.default_rng(0)
    assert fitted(encoding, encoding.scattered(generator), 1000, generator, NO_HALT) is None


@pytest.mark.parametrize("name", ["all80-80", "onecell95-40"])
def test_a_crowded_hall_that_has_a_fit_gets_one(name):
    assert not check(solve(example(name), generations=2, effort="quick").plant).violations


def test_no_result_is_worse_than_a_valid_floor_of_today():
    plant, stop = example("all80-80-today"), threading.Event()
    solve(plant_of((5, 5), [(1, 1)]), generations=1)
    stop.set()
    assert solving.solve(plant, fresh=True, stop=stop).cost <= check(plant.with_layout(plant.baseline)).cost + 1e-6
