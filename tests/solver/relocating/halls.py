"""Halls that stand, for the tests of moves."""

import itertools
import random

from cmdesigner.model.records.plant import Plant
from tests.solver.random_plants import flows, random_aisles, random_plant, strewn, with_clear_space


def in_a_row(today, trips, length=40, **keys):
    """Machines of 2 × 2 on a floor 2 wide, each a cell. One whose x is None is new."""
    machines = [{"name": name, "length": 2, "width": 2, "cell": name} for name in today]
    baseline = {"machines": {name: {"x": x, "y": 1} for name, x in today.items() if x is not None}}
    fields = {"floor": {"length": length, "width": 2}, "machines": machines, "flows": flows(**trips)}
    return Plant.parse(fields | {"baseline": baseline, "moving": {}} | keys)


def changed(plant, name, **keys):
    return plant.replace(machines=[m.replace(**keys) if m.name == name else m for m in plant.machines])


def random_hall(seed):
    """Every feature mixed, on a floor that breaks rules as often as not, and may lack a machine."""
    draw, plant = random.Random(seed), random_plant(seed, 7)
    plant = plant.replace(floor={"length": plant.floor.length + 8, "width": plant.floor.width + 8})
    if draw.random() < 0.5:
        plant = with_clear_space(plant, draw)
    if draw.random() < 0.5:
        plant = plant.replace(aisles=random_aisles(draw, plant.floor.length, plant.floor.width))
    today = strewn(plant, draw)
    if draw.random() < 0.3:
        del today["machines"][draw.choice(plant.machines).name]
    moving = {"cost": draw.choice([0, 20]), "horizon": draw.choice([None, 1]), "most": draw.choice([None, 1, 3])}
    return plant.replace(baseline=today, moving=moving)


def full_grid(columns, rows, seed, most):
    """Unit squares that fill their floor, with the least cost that so many moves reach, found by trying them all."""
    draw, count = random.Random(seed), columns * rows
    places = [(number % columns + 0.5, number // columns + 0.5) for number in range(count)]
    trips = {pair: draw.randint(1, 9) for pair in itertools.combinations(range(count), 2) if draw.random() < 0.6}

    def cost(moves):
        at = [places[moves.get(number, number)] for number in range(count)]
        return sum(n * (abs(at[a][0] - at[b][0]) + abs(at[a][1] - at[b][1])) for (a, b), n in trips.items())

    groups = itertools.combinations(range(count), most)
    least = min(cost(dict(zip(group, to, strict=True))) for group in groups for to in itertools.permutations(group))
    fields = {
        "floor": {"length": columns, "width": rows},
        "machines": [{"name": f"M{number}", "length": 1, "width": 1, "cell": "Cell"} for number in range(count)],
        "flows": [{"from": f"M{a}", "to": f"M{b}", "trips": n} for (a, b), n in trips.items()],
        "baseline": {"machines": {f"M{number}": {"x": x, "y": y} for number, (x, y) in enumerate(places)}},
    }
    return Plant.parse(fields | {"moving": {"most": most}}), least
