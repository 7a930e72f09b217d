"""The search for moves against its targets, on the known halls and on made-up ones of each kind."""

import itertools
import random
import statistics
import time
from collections.abc import Callable, Iterator

import click
import numpy as np

from benchmarks import PLANTS
from benchmarks.unseen import factory, one_cell
from cmdesigner import Plant, load, solve
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.moves import moved
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.relocation_studies import saving_curve, terms
from cmdesigner.solver.startup import compiling

SEEDS = 0, 1, 2
# The objectives to meet: worked by hand, and the best that earlier annealers, exact solvers and release 1.0.0 found.
WORKED = {"does-not-pay": 30, "the-cheaper-one-moves": 12, "wrong-today": 2, "made-worse": 2}
KNOWN = (
    ("today-60", {"horizon": 3}, 153_565.52),
    ("today-60", {"most": 6}, 151_593.37),
    ("scattered-40", {"most": 5}, 138_037.70),
)


def judged(plant: Plant, layout: Layout | None) -> float:
    assert layout and not violations(plant, layout)
    return objective(plant, layout)


def found(plant: Plant, seconds: float, seed: int) -> float:
    return judged(plant, solve(plant, seconds=seconds, seed=seed, fresh=True).plant.layout)


def gaps(plant: Plant, seconds: float, reference: float) -> str:
    values = [found(plant, seconds, seed) for seed in SEEDS]
    median = statistics.median(values)
    each = ", ".join(f"{value / reference - 1:+.2%}" for value in values)
    return f"{seconds:g} s: {median:,.2f} against {reference:,.2f} ({each})"


def full_grid(most: int, seed: int) -> tuple[Plant, float]:
    """Twenty unit squares on 5 × 4, and the least cost over every way of exchanging so many of them."""
    generator = np.random.default_rng(seed)
    trips = np.triu(generator.integers(0, 10, (20, 20)) * (generator.random((20, 20)) < 0.6), 1)
    places = np.array([(number % 5 + 0.5, number // 5 + 0.5) for number in range(20)])
    distances, least = np.abs(places[:, None] - places).sum(axis=2), np.inf
    for group in itertools.combinations(range(20), most):
        at = np.tile(np.arange(20), (len(orders := list(itertools.permutations(group))), 1))
        at[:, group] = orders
        least = min(least, (distances[at[:, :, None], at[:, None]] * trips).sum(axis=(1, 2)).min())
    today = {"machines": {f"M{number}": {"x": x, "y": y} for number, (x, y) in enumerate(places.tolist())}}
    return one_cell((5, 4), [(1, 1)] * 20, trips).replace(baseline=today, moving={"most": most}), float(least)


def outdated(plant: Plant, seconds: float, seed: int) -> Plant:
    """A floor that was planned well, for a demand that has since changed."""
    draw, today = random.Random(seed), solve(plant, seconds=seconds).plant.layout
    parts = [part.replace(demand=part.demand * draw.lognormvariate(0, 1)) for part in plant.parts]
    machines = [machine.replace(move_cost=100 * draw.randint(4, 25)) for machine in plant.machines]
    return plant.replace(parts=parts, machines=machines, baseline=today, layout=None)


def scattered(seed: int) -> Plant:
    """Forty machines on a grid of places, with no regard to their cells."""
    plant, spots = factory(40, 0.3, seed), [{"x": 5 + 9 * (n % 8), "y": 4 + 6 * (n // 8)} for n in range(40)]
    random.Random(seed).shuffle(spots)
    today = {"machines": dict(zip(plant.machine_by_name, spots, strict=True))}
    return plant.replace(floor={"length": 74, "width": 32}, baseline=today, moving={"most": 5})


def small() -> Iterator[str]:
    for name, least in WORKED.items():
        yield f"{name}, {gaps(load(PLANTS / 'worked' / f'{name}.json'), 1, least)}"
    for most in (2, 3, 4):
        plant, least_cost = full_grid(most, seed=most)
        yield f"Grid of 20, {most} moves, {gaps(plant, 2, least_cost)}"


def known() -> Iterator[str]:
    for name, moving, reference in KNOWN:
        yield f"{name}, {moving}, {gaps(load(PLANTS / f'{name}.json').replace(moving=moving), 10, reference)}"


def unseen() -> Iterator[str]:
    """Nothing else has solved these, so the reference is one run with another seed and three times as long."""
    hall = outdated(factory(60, 0.3, 7), 5, 7)
    plants = {"60 machines, horizon 3": hall.replace(moving={"horizon": 3}), "Scattered 40, 5 moves": scattered(7)}
    plants |= {"60 machines, 6 moves": hall.replace(moving={"most": 6}), "pump-works": load("pump-works")}
    for name, plant in plants.items():
        yield f"{name}, {gaps(plant, 5, found(plant, 15, 99))}"


def curve() -> Iterator[str]:
    return against_separate_runs(load(PLANTS / "today-60.json"), SEEDS)


def unseen_curve() -> Iterator[str]:
    return against_separate_runs(outdated(factory(60, 0.3, 7), 5, 7), SEEDS[:1])


def against_separate_runs(plant: Plant, seeds: tuple[int, ...]) -> Iterator[str]:
    plant = plant.replace(moving={})
    curves = [saving_curve(plant, terms(seconds=30, seed=seed)) for seed in seeds]
    costs = np.array([[judged(plant.replace(moving={"most": most}), at) for most, at in points] for points in curves])
    yield f"The curve for {plant.name}, 30 s, {'never rises' if (np.diff(costs) <= 0).all() else 'RISES'}"
    for point, cost in list(zip(curves[0], np.median(costs, axis=0), strict=True))[1:]:
        alone = found(plant.replace(moving={"most": point.most}), 10 if point.most > 8 else 2, 99)
        yield f"  at most {point.most}: {cost:,.2f}, {cost / alone - 1:+.2%} against a separate run"


def large() -> Iterator[str]:
    yield from ten_moves(load(PLANTS / "factory-300.json"), SEEDS)
    yield from ten_moves(factory(300, 0.3, 7), SEEDS[:1])


def ten_moves(plant: Plant, seeds: tuple[int, ...]) -> Iterator[str]:
    plant = outdated(plant, 10, 0).replace(moving={"most": 10})
    assert plant.baseline
    today = objective(plant, plant.baseline)
    for seed in seeds:
        started = time.perf_counter()
        layout: Layout = solve(plant, seconds=30, seed=seed).plant.layout or plant.baseline
        share, seconds = 1 - judged(plant, layout) / today, time.perf_counter() - started
        yield f"{plant.name}, seed {seed}: {len(moved(plant, layout))} moves save {share:.2%}, in {seconds:.1f} s"


PARTS: dict[str, Callable[[], Iterator[str]]] = {
    each.__name__: each for each in (small, known, unseen, curve, unseen_curve, large)
}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    compiling.prepare()
    for part in parts or PARTS:
        for line in PARTS[part]():
            print(line, flush=True)


if __name__ == "__main__":
    main()
