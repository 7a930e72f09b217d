"""Writes further plants of each benchmark kind into a folder, for `benchmarks.compare --plants`."""

import itertools
import math
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
import numpy as np

from benchmarks.crowded import crowded
from cmdesigner import Plant, save
from cmdesigner.model.editing.hand_moves import with_column_grid
from cmdesigner.model.records.aisle import Aisle
from cmdesigner.solver.published.random_plants import generate

# The QAPLIB instances whose places form a full grid, with its number of columns.
GRIDS = {"nug25": 5, "tho40": 8, "sko56": 8, "sko81": 9}


def factory(count: int, fill: float, seed: int) -> Plant:
    """Cells of about eight machines between two docks. Machines and their gaps cover `fill` of the floor."""
    draw, names = random.Random(seed), [f"M{number}" for number in range(count)]
    cells = round(count / 8)
    cell_of = {
        name: number % cells if number < 4 * cells else draw.randrange(cells) for number, name in enumerate(names)
    }
    sizes = {name: (draw.randint(4, 14) / 2, draw.randint(3, 8) / 2) for name in names}
    width = round(math.sqrt(sum((x + 1) * (y + 1) for x, y in sizes.values()) / fill / 1.5))

    def part(number: int) -> dict[str, Any]:
        home = [name for name in names if cell_of[name] == number % cells]
        stops = [draw.choice(home if draw.random() < 0.92 else names) for _ in range(draw.randint(3, 8))]
        demand, batch = 100 * min(round(5 * draw.paretovariate(1.1)), 400), draw.choice((20, 25, 50, 100))
        return {"name": f"P{number}", "route": ["In", *stops, "Out"], "demand": demand, "batch_size": batch}

    return Plant.parse(
        {
            "floor": {"length": 1.5 * width, "width": width},
            "clearances": {"machine": {"x": 1, "y": 1}, "cell": {"x": 3, "y": 3}, "margin": 0.5},
            "handling": {"intra_cell": 0.05, "inter_cell": 0.1},
            "docks": [{"name": "In", "x": 0, "y": width // 4}, {"name": "Out", "x": 1.5 * width, "y": width // 2}],
            "machines": [
                {"name": name, "length": x, "width": y, "cell": f"C{cell_of[name]}", "rotatable": True}
                for name, (x, y) in sizes.items()
            ],
            "parts": list(map(part, range(3 * count))),
        }
    )


def one_cell(floor: tuple[int, int], sizes: list[tuple[int, int]], trips: np.ndarray, rotatable: bool = False) -> Plant:
    pairs = itertools.combinations(range(len(sizes)), 2)
    return Plant.parse(
        {
            "floor": {"length": floor[0], "width": floor[1]},
            "machines": [
                {"name": f"M{number}", "length": x, "width": y, "cell": "C", "rotatable": rotatable}
                for number, (x, y) in enumerate(sizes)
            ],
            "flows": [{"from": f"M{a}", "to": f"M{b}", "trips": int(trips[a, b])} for a, b in pairs if trips[a, b]],
        }
    )


def random_trips(count: int, generator: np.random.Generator) -> np.ndarray:
    return generator.integers(1, 100, (count, count)) * (generator.random((count, count)) < 0.6)


def row(count: int, seed: int) -> Plant:
    generator = np.random.default_rng(seed)
    lengths = generator.integers(1, 40, count).tolist()
    return one_cell((sum(lengths), 1), [(length, 1) for length in lengths], random_trips(count, generator))


def blocks(count: int, seed: int) -> Plant:
    generator = np.random.default_rng(seed)
    sizes = [(int(generator.integers(13, 22)), int(generator.integers(9, 17))) for _ in range(count)]
    return one_cell((300, 300), sizes, random_trips(count, generator), rotatable=True)


def grid(path: Path, columns: int) -> Plant:
    count, *numbers = map(int, path.read_text(encoding="ascii").split())
    places = np.array([divmod(place, columns) for place in range(count)])
    distances = np.abs(places[:, None] - places).sum(axis=2)
    (trips,) = (matrix for matrix in np.reshape(numbers, (2, count, count)) if (matrix != distances).any())
    return one_cell((columns, count // columns), [(1, 1)] * count, trips)


def with_aisles(count: int, kind: str, seed: int) -> Plant:
    """A factory whose cells stand close, along a spine, a ladder, a one-way loop, or aisles that are yet to be laid."""
    plant = factory(count, 0.36, seed)
    plant = plant.replace(clearances=plant.clearances.replace(cell={"x": 1, "y": 1}))
    length, width = plant.floor.length, plant.floor.width
    low, high, middle = width // 4, 3 * width // 4, length // 2
    corners = [(1.5, low), (length - 1.5, low), (length - 1.5, high), (1.5, high), (1.5, low)]
    networks: dict[str, list[tuple[tuple[float, float], tuple[float, float]]]] = {
        "spine": [((0, width // 2), (length, width // 2))],
        "ladder": [((0, low), (length, low)), ((0, high), (length, high)), ((middle, low), (middle, high))],
        "loop": [*itertools.pairwise(corners), ((middle, low), (middle, high))],
        "open": [],
    }
    lines = networks[kind]
    aisles = [Aisle.between(f"A{row}", *ends, 3, kind == "loop" and row < 4) for row, ends in enumerate(lines)]
    return plant.replace(aisles=aisles, new_aisles=None if aisles else {"width": 3, "most": 3 + count // 60})


def with_columns(plant: Plant, pitch: int) -> Plant:
    return with_column_grid(plant, (pitch, pitch), (pitch, pitch), (0.5, 0.5))


def with_clear_space(plant: Plant) -> Plant:
    depths = itertools.cycle([{"front": 1.5}, {"front": 1.5, "back": 1}, {"front": 2, "left": 1.5}])
    return plant.replace(machines=[machine.replace(keep_clear=next(depths)) for machine in plant.machines])


def double_row(count: int, seed: int) -> Plant:
    plant = row(count, seed)
    aisle = Aisle.between("Main", (0, 1.5), (plant.floor.length, 1.5), 1)
    machines = [machine.replace(cell=machine.name) for machine in plant.machines]
    return plant.replace(floor=plant.floor.replace(width=3), machines=machines, aisles=[aisle])


def made_up() -> Iterator[tuple[str, Plant]]:
    yield from ((f"large-{count}", generate(count, seed=count)) for count in (14, 16, 18))
    yield from ((f"factory-{count}", factory(count, 0.36, count)) for count in (30, 60, 120, 300))
    yield "tight-40", factory(40, 0.51, 40)
    yield from ((f"row-{count}", row(count, count)) for count in (22, 70))
    yield "blocks-62", blocks(62, 62)
    kinds = ("spine", 30), ("ladder", 60), ("loop", 120), ("open", 30), ("open", 60), ("open", 300)
    yield from ((f"{kind}-{count}", with_aisles(count, kind, count + 1)) for kind, count in kinds)
    yield "open-columns-60", with_columns(with_aisles(60, "open", 62), 9)
    yield "clear-60", with_clear_space(factory(60, 0.36, 63))
    yield "aisle-40", double_row(40, 40)
    yield "columns-1000", with_columns(factory(1000, 0.36, 1000), 10)
    for seed in range(3):
        yield f"hall80-80-{seed}", crowded(factory(80, 1, seed), 0.8, seed, is_awkward=True)
        yield f"onecell95-40-{seed}", crowded(factory(40, 1, seed), 0.95, seed, is_awkward=False)


@click.command(help=__doc__)
@click.argument("folder", type=Path)
@click.option("--qaplib", type=Path, help="A folder of QAPLIB's .dat files, from which grids are made too.")
def main(folder: Path, qaplib: Path | None) -> None:
    plants = dict(made_up())
    if qaplib:
        plants |= {f"grid-{name}": grid(qaplib / f"{name}.dat", columns) for name, columns in GRIDS.items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, plant in plants.items():
        save(plant, folder / f"unseen-{name}.json")


if __name__ == "__main__":
    main()
