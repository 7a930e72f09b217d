"""The genetic algorithm as published. A chromosome is the adjacency matrices of every graph pair."""

from typing import NamedTuple

import numpy as np

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.graph_pairs import matrices_of_ranks
from cmdesigner.solver.kernels.arrays import Arrangement
from cmdesigner.solver.lp.placer import Individual, Placer
from cmdesigner.solver.published import pair_matrices
from cmdesigner.solver.runs.outcome import PaperSettings
from cmdesigner.solver.runs.state import RunState

MAX_NODES = 100


class _Genes(NamedTuple):
    """The chromosomes of many individuals, one to a row."""

    matrices: list[np.ndarray]  # for each graph pair: [individual, left-of or below, node, node]
    turns: np.ndarray


def evolve_as_published(run: RunState, starts: list[Arrangement], seed: int, settings: PaperSettings) -> None:
    """Search until a stopping rule holds. The result is `run.best`."""
    breeder = _Breeder(run, np.random.default_rng(seed))
    population = _fittest(breeder.first_generation(settings.population, starts), settings.population)
    run.offer(population[0])
    stalled = 0
    while stalled < settings.patience and run.generation < settings.generation_limit and not run.over:
        children = breeder.crossover(population, round(settings.population * settings.crossover_rate))
        mutants = breeder.mutation(population, round(settings.population * settings.mutation_rate), settings.gene_share)
        record = population[0].value
        population = _fittest(population + children + mutants, settings.population)
        run.offer(min(population + children + mutants, key=lambda member: member.rank))
        fits = run.best is not None and not run.best.shortfall
        stalled = stalled + 1 if fits and population[0].value >= record * (1 - 1e-9) else 0
        run.generation += 1
        run.report()


def _fittest(candidates: list[Individual], count: int) -> list[Individual]:
    return sorted(candidates, key=lambda member: member.value)[:count]


class _Breeder:
    def __init__(self, run: RunState, generator: np.random.Generator) -> None:
        self._run, self._generator, self._encoding = run, generator, run.encoding
        self._groups, self._placer = self._encoding.groups, Placer(self._encoding.problem)
        if max(group.stop - group.start for group in self._groups) > MAX_NODES:
            raise InputError(f"The published method takes at most {MAX_NODES} cells, and as many machines in a cell.")

    def first_generation(self, count: int, starts: list[Arrangement]) -> list[Individual]:
        matrices = [pair_matrices.construct(count, group.stop - group.start, self._generator) for group in self._groups]
        return self._scored(_Genes(matrices, self._random_turns(count))) + (
            self._placer.place(starts) if starts else []
        )

    def crossover(self, population: list[Individual], count: int) -> list[Individual]:
        """Uniform: a random mask and its complement give two children."""
        if not count:
            return []
        one, other = (self._spin_wheel(population, -(-count // 2)) for _ in range(2))

        def mixed(a: np.ndarray, b: np.ndarray) -> np.ndarray:
            mask = self._generator.random(a.shape) < 0.5
            return np.concatenate([np.where(mask, a, b), np.where(mask, b, a)])[:count]

        return self._scored(_Genes(list(map(mixed, one.matrices, other.matrices)), mixed(one.turns, other.turns)))

    def mutation(self, population: list[Individual], count: int, share: float) -> list[Individual]:
        if not count:
            return []
        parents, random = self._spin_wheel(population, count), self._generator.random
        turns = np.where(random(parents.turns.shape) < share, self._random_turns(count), parents.turns)
        return self._scored(_Genes([genes ^ (random(genes.shape) < share) for genes in parents.matrices], turns))

    def _spin_wheel(self, population: list[Individual], count: int) -> _Genes:
        """Parents, each as likely as its score lies below the worst."""
        values = np.array([member.value for member in population])
        worst = values[np.isfinite(values)].max(initial=0)
        weights = np.maximum(worst - values, 0) + 1e-9 * abs(worst) + 1e-300
        chosen = [
            population[i].arrangement for i in self._generator.choice(len(values), count, p=weights / weights.sum())
        ]
        ranks = np.argsort(np.stack([parent.order for parent in chosen]), axis=2)
        matrices = [matrices_of_ranks(ranks[:, :, group]) for group in self._groups]
        return _Genes(matrices, np.stack([parent.turn for parent in chosen]))

    def _random_turns(self, count: int) -> np.ndarray:
        return np.stack([self._encoding.scattered(self._generator).turn for _ in range(count)])

    def _scored(self, genes: _Genes) -> list[Individual]:
        """Repair each chromosome and solve its LP."""
        repaired = zip(genes.matrices, self._groups, strict=True)
        orders = np.concatenate([pair_matrices.repair(m, self._generator) + g.start for m, g in repaired], axis=2)
        nowhere = np.zeros((2, self._encoding.problem.machines))
        batch = [Arrangement(o, turn, nowhere) for o, turn in zip(orders.astype(np.int32), genes.turns, strict=True)]
        scored: list[Individual] = []
        for first in range(0, len(batch), 20):
            if not scored or not self._run.interrupted:
                scored += self._placer.place(batch[first : first + 20], self._generator)
        self._run.evaluations = self._placer.evaluations
        return scored
