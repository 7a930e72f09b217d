"""What goes into a search and what comes out. Importing this compiles nothing."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from cmdesigner.model.records.base import Record
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_cost, format_count, format_share

Method = Literal["lpega", "paper", "exact"]
Effort = Literal["quick", "normal", "thorough"]

# A layout within this share of its bound is proven optimal.
PROOF_GAP = 1e-6
_Share = Annotated[float, Field(ge=0, le=1)]


class PaperSettings(Record):
    """The parameters of the published genetic algorithm."""

    population: Annotated[int, Field(ge=2, le=10_000)] = 180
    crossover_rate: _Share = 0.8
    mutation_rate: _Share = 0.3
    # The share of its genes that a mutant has flipped.
    gene_share: _Share = 0.1
    generation_limit: Annotated[int, Field(ge=1)] = 500
    # Generations without improvement that end the run.
    patience: Annotated[int, Field(ge=1)] = 10


@dataclass(frozen=True)
class Progress:
    """The state of a running search. `layout` is the best valid one so far, and None until there is one."""

    generation: int
    seconds: float
    evaluations: int
    layout: Layout | None
    # Handling cost plus closeness, which is what the search minimises.
    objective: float | None
    # From `exact`: no layout has a lower objective.
    bound: float | None = None

    def text(self, units: Units) -> str:
        best = "no fit yet" if self.objective is None else f"best {format_cost(self.objective, units)}"
        if self.bound is not None:
            return f"{self.seconds:.1f} s · {best} · {_bound_text(self.bound, self.objective, units)}"
        return f"Generation {self.generation:,} · {self.seconds:.1f} s · {self.evaluations:,} layouts · {best}"


@dataclass(frozen=True)
class Result:
    """A plant with a layout that breaks no rule. `cost` is its handling cost."""

    plant: Plant
    cost: float
    closeness: float
    proven: bool = False
    bound: float | None = None
    seconds: float = 0.0
    generations: int = 0
    # Proven only for the cells that were free to move.
    best_of_its_cells: bool = False

    @property
    def text(self) -> str:
        """How the search ended."""
        if self.proven:
            return f"Proven optimal in {self.seconds:.1f} s."
        if self.best_of_its_cells:
            return f"Best that these cells can do with the rest held still, in {self.seconds:.1f} s."
        if self.bound is not None:
            bound = _bound_text(self.bound, self.cost + self.closeness, self.plant.units)
            return f"Not proven in {self.seconds:.1f} s: {bound}."
        return f"Best of {format_count(self.generations, 'generation')} in {self.seconds:.1f} s."


def _bound_text(bound: float, objective: float | None, units: Units) -> str:
    gap = f", gap {format_share(max(1 - bound / objective, 0))}" if objective else ""
    return f"bound {format_cost(bound, units)}{gap}"
