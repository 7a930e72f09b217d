"""`cmdesigner check`."""

import click

from cmdesigner.cli.options import json_option, plant_argument
from cmdesigner.cli.output import say, say_json
from cmdesigner.cli.verdict import cost_lines, naming, verdict_fields
from cmdesigner.files.plant_file import load
from cmdesigner.model.no_fit.impossible_moves import refuse_moves_without_today
from cmdesigner.model.no_fit.reasons import contradictions
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import check as judge


@click.command()
@plant_argument
@json_option
def check(source: str, as_json: bool) -> None:
    """Cost the stored layout and list the rules that it breaks."""
    plant = load(source)
    with naming(source):
        refuse_moves_without_today(plant)
    verdict = judge(plant)
    if as_json:
        say_json(verdict_fields(plant, verdict))
    else:
        say("\n".join([*(map(str, verdict.violations or ["No rule is broken."])), *cost_lines(plant, verdict)]))
    if broken := len(verdict.violations):
        told = set(map(str, verdict.violations))
        hopeless = " ".join(sentence for sentence in contradictions(plant) if sentence not in told)
        count = f"{broken:,} {'rule is' if broken == 1 else 'rules are'} broken."
        raise GeometryError(f"{source}: {count}{hopeless and f' No layout fits. {hopeless}'}")
