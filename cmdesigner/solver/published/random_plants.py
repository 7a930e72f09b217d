"""Seeded test plants, drawn from the ranges of the published experiments."""

import math
import random

from cmdesigner.model.records.contents import MAX_MACHINES, MAX_PARTS
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant

_GAP, _MARGIN, _RATE = 1, 3, 100
# The share of a route's stops that lie in the part's own cell.
_AT_HOME = 0.75


def generate(machines: int, cells: int | None = None, parts: int | None = None, seed: int = 0) -> Plant:
    cells = cells or max(1, round(math.sqrt(machines) * (1 if machines < 25 else 1.5)))
    parts = 2 * machines if parts is None else parts
    if not 1 <= cells <= machines <= MAX_MACHINES or parts > MAX_PARTS:
        raise InputError(
            f"A plant has up to {MAX_MACHINES:,} machines and {MAX_PARTS:,} parts, and a machine in each cell."
        )
    draw, names = random.Random(seed), [f"M{number + 1}" for number in range(machines)]
    table = [
        {"name": name, "length": draw.randint(8, 13), "width": draw.randint(6, 11), "cell": f"C{index % cells + 1}"}
        for index, name in enumerate(names)
    ]

    def route(home: list[str]) -> list[str]:
        stops = (draw.choice(home if draw.random() < _AT_HOME else names) for _ in range(draw.randint(3, 6)))
        return list(dict.fromkeys(stops))

    # Room for each cell as a square of the largest machines, and a third as much again.
    side = math.ceil(1.15 * math.ceil(math.sqrt(cells)) * (14 * math.ceil(math.sqrt(machines / cells)) + 2 * _MARGIN))
    gap = {"x": _GAP, "y": _GAP}
    return Plant.parse(
        {
            "name": f"Generated, {machines} machines, seed {seed}",
            "floor": {"length": side, "width": side},
            "clearances": {"machine": gap, "cell": gap, "margin": _MARGIN},
            "handling": {"intra_cell": _RATE, "inter_cell": _RATE},
            "machines": table,
            "parts": [
                {
                    "name": f"P{index + 1}",
                    "route": route(names[index % cells :: cells]),
                    "demand": draw.randint(250, 300),
                    "batch_size": draw.randint(10, 15),
                }
                for index in range(parts)
            ],
        }
    )
