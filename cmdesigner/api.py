"""The public API, which the package hands out."""

from collections.abc import Iterable

from cmdesigner.files.plant_file import load, save
from cmdesigner.model.editing.relations import relation_between
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import Report, check
from cmdesigner.solver.runs.outcome import Effort, Method, Result

__all__ = ["GeometryError", "InputError", "Plant", "Report", "Result", "check", "load", "resolve", "save", "solve"]


def solve(
    plant: Plant,
    *,
    method: Method = "lpega",
    seconds: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    fresh: bool = False,
    effort: Effort = "normal",
) -> Result:
    """The plant with the best layout found. Raises `GeometryError` if none fits."""
    # Loading the solver takes a second, which a program that only reads and checks should not pay.
    from cmdesigner.solver import solving

    return solving.solve_or_advise(
        plant,
        method=method,
        seconds=seconds,
        generations=generations,
        seed=seed,
        workers=workers,
        fresh=fresh,
        effort=effort,
    )


def resolve(plant: Plant, relations: Iterable[tuple[str, str, str]] = ()) -> Result:
    """The LP solved for the stored arrangement, in which each relation, such as ("Saw", "left-of", "Lathe"), holds."""
    from cmdesigner.solver.searching_on import resolve_or_search

    return resolve_or_search(plant, [relation_between(plant, *relation) for relation in relations])
