"""The Taguchi design by which the published method is tuned, and what its runs show."""

import math
import statistics
from dataclasses import dataclass

FACTORS: dict[str, tuple[float, ...]] = {
    "population": (140, 160, 180),
    "crossover_rate": (0.7, 0.8, 0.9),
    "mutation_rate": (0.1, 0.2, 0.3),
}
# Any two columns hold each pair of levels exactly once.
L9 = [(a, b, (a + b) % 3) for a in range(3) for b in range(3)]
TRIALS = [{name: levels[level] for (name, levels), level in zip(FACTORS.items(), row, strict=True)} for row in L9]


def signal_to_noise(costs: list[float]) -> float:
    """In decibels, for "smaller is better"."""
    return -10 * math.log10(statistics.fmean(cost**2 for cost in costs)) + 0.0


@dataclass(frozen=True)
class Tuning:
    # For each trial, the cost of each run as a multiple of the best found for that run's plant.
    costs: list[list[float]]

    @property
    def ratios(self) -> list[float]:
        return [signal_to_noise(costs) for costs in self.costs]

    @property
    def main_effects(self) -> dict[str, dict[float, float]]:
        """For each factor and level, the mean ratio of the trials that have it."""
        rated = list(zip(TRIALS, self.ratios, strict=True))
        return {
            name: {level: statistics.fmean(ratio for trial, ratio in rated if trial[name] == level) for level in levels}
            for name, levels in FACTORS.items()
        }

    @property
    def best(self) -> dict[str, float]:
        return {name: max(effects, key=effects.__getitem__) for name, effects in self.main_effects.items()}

    @property
    def table(self) -> list[list[str]]:
        rows = [
            [str(number), *(f"{level:g}" for level in trial.values()), f"{statistics.fmean(costs):.4f}", f"{ratio:.4f}"]
            for number, (trial, costs, ratio) in enumerate(zip(TRIALS, self.costs, self.ratios, strict=True), 1)
        ]
        return [["Trial", *map(title_of, FACTORS), "Mean cost ÷ best", "S/N (dB)"], *rows]

    @property
    def verdict(self) -> str:
        return "Best levels: " + ", ".join(f"{title_of(name).lower()} {level:g}" for name, level in self.best.items())


def title_of(factor: str) -> str:
    return factor.replace("_", " ").capitalize()
