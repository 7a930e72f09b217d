"""What goes into a search and what comes out. Importing this compiles nothing."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from cmdesigner.model.layout import Layout
from cmdesigner.model.plant import Plant
from cmdesigner.model.record import Record

Method = Literal["lpega", "paper", "exact"]
Effort = Literal["quick", "normal", "thorough"]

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
