"""A layout's cost and broken rules, in words and as JSON."""

import contextlib
from collections.abc import Iterator
from typing import Any

from cmdesigner.cli.output import say_json, say_table
from cmdesigner.model.figures.result_tables import Table, format_entry
from cmdesigner.model.figures.savings import moves_text, payback, saving_text
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Units
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.moves import moved, moving_cost
from cmdesigner.model.rules.verdict import Report
from cmdesigner.model.text.formatting import format_cost


def verdict_fields(plant: Plant, verdict: Report) -> dict[str, Any]:
    fields = {
        "cost": verdict.cost,
        "closeness": verdict.closeness,
        "violations": [violation.message for violation in verdict.violations],
        "cells": {name: box._asdict() for name, box in verdict.cells.items()},
    }
    return fields | _move_fields(plant, verdict) if plant.moving else fields


def _move_fields(plant: Plant, verdict: Report) -> dict[str, Any]:
    layout, found = layout_of(plant), payback(plant)
    return {
        "moved": moved(plant, layout),
        "moving_cost": moving_cost(plant, layout),
        "warnings": [warning.message for warning in verdict.warnings],
        "saving": found.saving.amount if found and found.saving else None,
        "payback": found and found.periods,
    }


def cost_lines(plant: Plant, verdict: Report) -> list[str]:
    if verdict.cost is None:
        return ["There is no handling cost until every machine is placed."]
    lines = [f"Handling cost: {format_cost(verdict.cost, plant.units)}"]
    if verdict.closeness:
        lines.append(f"Closeness: {verdict.closeness:,.2f}")
    lines += [saving_text(plant), moves_text(plant) if plant.moving else ""]
    return [*filter(None, lines), *(f"Warning, as today: {warning}" for warning in verdict.warnings)]


def say_figures(table: Table, units: Units) -> None:
    """Units stand in the heading, so that rows stay short. A column that is empty throughout is left out."""
    columns = []
    for column, *entries in zip(table.columns, *table.rows, strict=True):
        texts = [column.title(units), *(format_entry(entry, column.measure, Units()) for entry in entries)]
        if any(texts[1:]):
            columns.append([text.ljust(max(map(len, texts))) for text in texts] if column.measure == "text" else texts)
    say_table(zip(*columns, strict=True))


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
