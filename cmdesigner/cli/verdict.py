"""A layout's cost and broken rules, in words and as JSON."""

import contextlib
from collections.abc import Iterator
from typing import Any

from cmdesigner.cli.output import say_json
from cmdesigner.model.figures.savings import saving_text
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import Report
from cmdesigner.model.text.formatting import format_cost


def verdict_fields(verdict: Report) -> dict[str, Any]:
    return {
        "cost": verdict.cost,
        "closeness": verdict.closeness,
        "violations": [violation.message for violation in verdict.violations],
        "cells": {name: box._asdict() for name, box in verdict.cells.items()},
    }


def cost_lines(plant: Plant, verdict: Report) -> list[str]:
    if verdict.cost is None:
        return ["There is no handling cost until every machine is placed."]
    lines = [f"Handling cost: {format_cost(verdict.cost, plant.units)}"]
    if verdict.closeness:
        lines.append(f"Closeness: {verdict.closeness:,.2f}")
    return [*lines, *filter(None, [saving_text(plant)])]


@contextlib.contextmanager
def naming(source: str, json_facts: dict[str, Any] | None = None) -> Iterator[None]:
    """Puts the file's name before the message of a failure. With `json_facts`, a failed geometry is an object too."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    except GeometryError as error:
        if json_facts is not None:
            say_json({"cost": None, "closeness": None, "violations": [str(error)], "cells": {}} | json_facts)
        raise GeometryError(f"{source}: {error}") from None
