"""The compiled LP against the plain one on SciPy's HiGHS, and the published graph pairs."""

import random

import networkx as nx
import numpy as np
import pytest

from cmdesigner.model.rules.cost import objective
from cmdesigner.model.rules.graph_pairs import matrices_of_ranks
from cmdesigner.model.rules.violations import violations
from cmdesigner.solver.lp.encoding import Encoding
from cmdesigner.solver.lp.placer import Placer
from cmdesigner.solver.lp.placers import placer_for
from cmdesigner.solver.lp.reference import ReferenceProgram
from cmdesigner.solver.published import pair_matrices
from cmdesigner.solver.search.children import Breeder
from tests.examples import example
from tests.solver.random_plants import random_plant, with_clear_space, with_ladder


def within_reference(plant):
    """Without what a graph pair leaves open: obstacles, named gaps and locks."""
    gaps = plant.clearances.replace(machine_pairs=(), cell_pairs=())
    return plant.replace(obstacles=(), locks=(), clearances=gaps)


def test_the_kernel_equals_the_reference():
    plants = [within_reference(random_plant(seed, 8)) for seed in range(120)] + [example("large-5")] * 10
    unpinned = (plant for plant in plants[:60] if not any(machine.pinned for machine in plant.machines))
    # With this margin, clear space cannot reach into another cell.
    roomy = (
        plant.replace(clearances=plant.clearances.replace(margin=1), floor={"length": 30, "width": 24})
        for plant in unpinned
    )
    plants += [with_clear_space(plant, random.Random(seed)) for seed, plant in enumerate(roomy)]
    fits = []
    for seed, plant in enumerate(plants):
        encoding, generator = Encoding(plant), np.random.default_rng(seed)
        for individual in Placer(encoding.problem).place([encoding.scattered(generator) for _ in range(4)]):
            layout = encoding.layout(individual.arrangement)
            angles = {name: place.angle for name, place in layout.machines.items()}
            optimum = ReferenceProgram(plant, layout.graph_pairs, angles).optimum()
            fits.append(optimum is not None)
            assert (individual.shortfall == 0) == fits[-1], plant.name
            if fits[-1]:
                assert objective(plant, layout) == pytest.approx(optimum, rel=1e-7, abs=1e-6), plant.name
                assert not violations(plant, layout)
    assert min(fits.count(True), fits.count(False)) > 100


def test_the_kernel_equals_the_reference_along_aisles():
    compared = 0
    for seed in range(40):
        plant = with_ladder(within_reference(random_plant(seed, 8)), random.Random(seed))
        encoding = Encoding(plant)
        sketch = Breeder(encoding).newcomer(0.002, np.random.default_rng(seed))
        individual = placer_for(encoding).place([sketch.arrangement])[0]
        if not individual.shortfall:
            layout = encoding.layout(individual.arrangement)
            angles = {name: place.angle for name, place in layout.machines.items()}
            optimum = ReferenceProgram(plant, layout.graph_pairs, angles, layout).optimum()
            assert not violations(plant, layout), plant.name
            assert objective(plant, layout) == pytest.approx(individual.value / encoding.scale, rel=1e-6, abs=1e-6)
            assert objective(plant, layout) == pytest.approx(optimum, rel=1e-6, abs=1e-6), plant.name
            compared += 1
    assert compared > 25


def test_constructed_pairs_are_acyclic_transitive_and_join_every_two_nodes():
    for pair in pair_matrices.construct(40, 7, np.random.default_rng(1)):
        for matrix in pair:
            graph = nx.DiGraph(matrix)
            assert nx.is_directed_acyclic_graph(graph)
            assert set(nx.transitive_closure(graph).edges) == set(graph.edges)
        assert ((pair | pair.transpose(0, 2, 1)).any(axis=0) == ~np.eye(7, dtype=bool)).all()


def test_repair_keeps_a_sound_pair_and_mends_any_other():
    generator = np.random.default_rng(2)
    orders = np.argsort(generator.random((30, 2, 9)), axis=2)
    assert (pair_matrices.repair(matrices_of_ranks(np.argsort(orders)), generator) == orders).all()
    mended = pair_matrices.repair(generator.random((30, 2, 9, 9)) < 0.5, generator)
    assert (np.sort(mended) == np.arange(9)).all()
