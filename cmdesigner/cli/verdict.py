"""A layout's cost and broken rules, in words and as JSON."""

from typing import Any

from cmdesigner.model.plant import Plant
from cmdesigner.model.report import Report
from cmdesigner.model.units import format_cost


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
    return lines
