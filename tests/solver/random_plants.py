"""Small plants with every feature mixed, for tests that hold one solver against another."""

import itertools
import random

from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.layout import SIDES
from cmdesigner.model.records.plant import Plant


def random_plant(seed, most_machines=5):
    """The same plant for the same seed. Some have no valid layout."""
    draw = random.Random(seed)
    count = draw.choice([*range(1, most_machines + 1), *range(3, most_machines + 1)])
    cell_count = draw.randint(1, min(count, 3))
    span = round(7 + 1.6 * count + 1.5 * cell_count)
    length, width = draw.randint(span - 3, span + 5), draw.randint(span - 7, span + 1)

    def some(chance, make, most=2):
        return [make(number) for number in range(1, draw.randint(1, most) + 1)] if draw.random() < chance else []

    def halves(low, high):
        return draw.randint(round(2 * low), round(2 * high)) / 2

    def gap(most):
        return {"x": halves(0, most), "y": halves(0, most)}

    def spot(inset):
        return {"x": halves(inset, length - inset), "y": halves(min(inset, width / 2), max(width - inset, width / 2))}

    def machine(number):
        fields = {"name": f"M{number + 1}", "length": halves(1, 5), "width": halves(1, 4)}
        fields |= {"cell": f"C{number % cell_count + 1}", "rotatable": draw.random() < 0.4}
        for point in ("input", "output"):
            if draw.random() < 0.25:
                x, y = fields["length"] / 2, fields["width"] / 2
                fields[point] = {"x": draw.choice([-x, 0, x]), "y": draw.choice([-y, 0, y])}
        if draw.random() < 0.1:
            fields["pinned"] = spot(3) | {"angle": draw.choice([0, 90, 180, 270])}
        return fields

    def obstacle(number):
        blocks, most = draw.choice([("machines", 1.5), ("machines", 1.5), ("cells", 4)])
        return {"name": f"O{number}", "length": halves(0.5, most), "width": halves(0.5, most), "blocks": blocks} | spot(
            0
        )

    def pairs(names, chance):
        every = list(itertools.combinations(names, 2))
        return draw.sample(every, min(len(every), draw.randint(1, 2))) if draw.random() < chance else []

    def part(number):
        route = draw.choices(stations, k=draw.randint(2, 5))
        amounts = {"demand": draw.randint(1, 60), "batch_size": draw.randint(1, 4), "cost_factor": halves(0.5, 2)}
        return {"name": f"P{number}", "route": route} | amounts

    def flow(_):
        return {"from": draw.choice(stations), "to": draw.choice(stations), "trips": draw.randint(1, 30)}

    machines = [machine(number) for number in range(count)]
    docks = some(0.45, lambda number: {"name": f"D{number}"} | spot(0) | {"x": draw.choice([0, length])})
    names, cells = [m["name"] for m in machines], [f"C{number + 1}" for number in range(cell_count)]
    stations = names + [dock["name"] for dock in docks]
    return Plant.parse(
        {
            "name": f"Random plant {seed}",
            "floor": {"length": length, "width": width},
            "clearances": {
                "machine": gap(1.5),
                "cell": gap(2),
                "margin": halves(0, 1),
                "machine_pairs": [{"between": pair} | gap(draw.choice([1, 7])) for pair in pairs(names, 0.4)],
                "cell_pairs": [{"between": pair} | gap(draw.choice([1, 5])) for pair in pairs(cells, 0.3)],
            },
            "handling": {"intra_cell": halves(0.5, 2), "inter_cell": halves(0.5, 3)},
            "machines": machines,
            "docks": docks,
            "obstacles": some(0.45, obstacle, 3),
            "parts": some(0.9, part, 4),
            "flows": some(0.5, flow, 3),
            "closeness": [{"between": pair, "weight": draw.randint(0, 20)} for pair in pairs(stations, 0.35)],
            "locks": [
                {"a": a, "side": draw.choice(SIDES), "b": b, "kind": kind}
                for kind, among in (("machine", names), ("cell", cells))
                for a, b in pairs(among, 0.2)
            ],
        }
    )


def plant_of(floor, sizes, **fields):
    """Machines A, B, C… of one cell. A size is (length, width), with further keys after it if need be."""
    machines = [
        {"name": chr(ord("A") + number), "length": length, "width": width, "cell": "Cell"} | dict(*more)
        for number, (length, width, *more) in enumerate(sizes)
    ]
    return Plant.parse({"floor": {"length": floor[0], "width": floor[1]}, "machines": machines} | fields)


def flows(**trips):
    """`flows(AB=3)` is three trips from A to B."""
    return [{"from": a, "to": b, "trips": count} for (a, b), count in trips.items()]


# Each with its least cost, worked by hand.
SPECIAL_CASES = {
    # Only a pinwheel fills the floor, with E in the middle, 1 + 1.5 from each of the others.
    "a floor with no slack": (
        plant_of((5, 5), [(3, 2), (2, 3), (3, 2), (2, 3), (1, 1)], flows=flows(EA=2, EB=1)),
        7.5,
    ),
    # A lies along the floor, and B beside it: 1 + 0.5 apart.
    "a machine that fits only when turned": (
        plant_of((10, 3), [(2, 9, {"rotatable": True}), (4, 1)], flows=flows(AB=2)),
        3,
    ),
    # In the corner by the dock, inside the margin: 2 + 1 along x and 1 + 1 along y.
    "a single machine": (
        plant_of((9, 9), [(4, 2)], clearances={"margin": 1}, docks=[{"name": "Z", "x": 0, "y": 0}], flows=flows(ZA=3)),
        15,
    ),
    "no flows": (plant_of((9, 7), [(4, 2), (3, 3), (2, 5, {"cell": "Other"})], clearances={"margin": 0.5}), 0),
    # B stands 2 to the right of A. Rather than keep 20 from A along x, C stands 4 + 0.5 above B.
    "a pair gap that is best kept on the other axis": (
        plant_of(
            (30, 30),
            [(2, 4), (2, 4), (2, 4)],
            clearances={"machine_pairs": [{"between": ["A", "C"], "x": 20, "y": 0.5}]},
            flows=flows(AB=3, BC=1),
        ),
        3 * 2 + 4.5,
    ),
}


def random_aisles(draw, length, width):
    """Up to six, on a grid so coarse that they often cross, touch and lie on each other."""
    xs, ys = (range(0, int(extent) + 1, 4) for extent in (length, width))
    aisles = []
    for number in range(draw.randint(1, 6)):
        (x0, x1), (y0, y1) = draw.sample(xs, 2), draw.sample(ys, 2)
        x1, y1 = draw.choice([(x1, y0), (x0, y1)])
        ends = {"from": {"x": x0, "y": y0}, "to": {"x": x1, "y": y1}}
        aisles.append({"name": f"A{number}", "width": draw.choice([1, 2, 3]), "one_way": draw.random() < 0.3} | ends)
    return aisles


def with_ladder(plant, draw):
    """On a floor of 40 × 36, with two aisles from wall to wall and a third between them."""
    lines = [((0, 9), (40, 9)), ((40, 26), (0, 26)), ((x := draw.randint(8, 32), 9), (x, 26))]
    aisles = [Aisle.between(f"A{number}", *ends, draw.choice([2, 3])) for number, ends in enumerate(lines)]
    machines = [machine.replace(pinned=None) for machine in plant.machines]
    return plant.replace(floor={"length": 40, "width": 36}, aisles=aisles, machines=machines)


def with_clear_space(plant, draw):
    def depths():
        return {side: draw.choice([0, 0, 0.5, 1, 2]) for side in ("left", "front", "right", "back")}

    machines = [m.replace(keep_clear=depths()) if draw.random() < 0.7 else m for m in plant.machines]
    gap = {"x": draw.choice([0, 0.5]), "y": draw.choice([0, 1])}
    return plant.replace(machines=machines, clearances=plant.clearances.replace(obstacle=gap))


def strewn(plant, draw):
    """A layout with each cell's machines about a random spot, whatever rules that breaks."""
    spots = {
        cell: (draw.randint(0, int(plant.floor.length)), draw.randint(0, int(plant.floor.width)))
        for cell in plant.cells
    }
    places = {
        m.name: {
            "x": spots[m.cell][0] + draw.randint(-4, 4) / 2,
            "y": spots[m.cell][1] + draw.randint(-4, 4) / 2,
            "angle": draw.choice(m.angles),
        }
        for m in plant.machines
    }
    return {"machines": places}
