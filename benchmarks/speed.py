"""The speed of the LP kernel, of two workers, of large plants and of import, each beside a baseline."""

import csv
import random
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import PLANTS, seconds_of
from cmdesigner import Plant, load, solve
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.solver import solving
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Placer
from cmdesigner.solver.lp.reference import ReferenceProgram
from cmdesigner.solver.published.random_plants import generate
from cmdesigner.solver.runs.outcome import Progress
from cmdesigner.solver.startup import compiling


def kernel(plant: Plant) -> str:
    """Random arrangements, each solved from nothing. Building linprog's matrix is not counted."""
    encoding, generator = Encoding(plant), np.random.default_rng(0)
    placer, batch = Placer(encoding.problem), [encoding.scattered(generator) for _ in range(300)]
    angles = dict.fromkeys(plant.machine_by_name, 0)
    programs = [ReferenceProgram(plant, encoding.layout(each).graph_pairs, angles) for each in batch]  # type: ignore[arg-type]
    ours = seconds_of(lambda: placer.place(batch, generator), 5) / len(batch)
    theirs = seconds_of(lambda: [program.optimum() for program in programs], 3) / len(batch)
    return f"{ours * 1e6:.0f} µs, linprog {theirs * 1e6:,.0f} µs: {theirs / ours:.0f} times as fast"


def workers(plant: Plant) -> str:
    one, two = (seconds_of(partial(solve, plant, generations=8, workers=count)) for count in (1, 2))
    return f"{two:.1f} s, one worker {one:.1f} s: {one / two:.2f} times as fast"


def first_layout(plant: Plant) -> str:
    seen: list[Progress] = []
    seconds = seconds_of(lambda: solving.solve(plant, seconds=30, on_progress=seen.append))
    return (
        f"valid after {next(each.seconds for each in seen if each.layout):.1f} s; a 30 s run ends after {seconds:.0f} s"
    )


def importing(rows: int) -> tuple[float, float]:
    """Seconds to import that many operations, and for the csv module merely to read them."""
    draw = random.Random(0)
    lines = [f"P{n // 8},{n % 8 * 10 + 10},WC{draw.randrange(300)},Operation {n},{n // 8 % 90}" for n in range(rows)]
    draw.shuffle(lines)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "operations.csv")
        path.write_text("\n".join(["Material,Operation,Work center,Text,Demand", *lines]), encoding="utf-8")
        reading = seconds_of(lambda: list(csv.reader(path.read_text(encoding="utf-8").splitlines())))
        return seconds_of(lambda: build(read_files([path]), Options())), reading


def main() -> None:
    compiling.prepare()
    for name in ("example", "large-1", "large-5"):
        plant = load(PLANTS / f"{name}.json")
        print(f"Kernel, {len(plant.machines)} machines: {kernel(plant)}")
    for name in ("large-5", "factory-60"):
        print(f"Two workers, {name}: {workers(load(PLANTS / f'{name}.json'))}")
    for cells in (200, 1):
        print(f"2,000 machines in {cells} cells: {first_layout(generate(2000, cells))}")
    (few, _), (many, reading) = importing(20_000), importing(200_000)
    print(f"200,000 operations: {many:.1f} s, {many / few:.1f} times 20,000, {many / reading:.0f} times csv.reader")


if __name__ == "__main__":
    main()
