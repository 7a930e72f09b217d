"""The flags of `cmdesigner import` that concern a drawing. Each is a field of `HallOptions`."""

import math
from collections.abc import Callable
from typing import Any, cast, get_args

import click

from cmdesigner.files.halls.options import Mark, Role


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        x = y = math.nan
    if not math.isfinite(x + y):
        raise click.BadParameter(f'"{text}" is no point. Write its x and y in the drawing, like 12500,7000.5.')
    return x, y


def _mark(text: str) -> Mark:
    point, _, role = text.partition("=")
    if (role := role.strip().lower()) not in get_args(Role):
        raise click.BadParameter(f'"{text}" must end in =floor, =obstacle or =outside.')
    return Mark(*_point(point), cast(Role, role))


def _layers(kind: str, of_what: str) -> Callable[..., Any]:
    text = f"A DXF layer of {of_what}. May repeat."
    return click.option(f"--{kind}-layer", f"{kind}_layers", multiple=True, metavar="NAME", help=text)


_FLAGS = (
    _layers("floor", "the hall's walls"),
    _layers("obstacle", "obstacles"),
    _layers("machine", "machines as they stand today"),
    _layers("aisle", "aisles, as centre lines or painted strips"),
    click.option("--aisle-width", metavar="LENGTH", help="The width of aisles that are drawn as bare centre lines."),
    click.option("--plan", type=click.IntRange(min=1), metavar="N", help="Which of a drawing's plans is the hall."),
    click.option(
        "--region",
        "marks",
        multiple=True,
        metavar="X,Y=ROLE",
        callback=lambda _, __, texts: tuple(map(_mark, texts)),
        help="Make the region at a point of the drawing floor, obstacle or outside. May repeat.",
    ),
    click.option(
        "--ignore",
        "ignored",
        multiple=True,
        metavar="X,Y",
        callback=lambda _, __, texts: tuple(map(_point, texts)),
        help="Leave out the shape at a point of the drawing. May repeat.",
    ),
    click.option("--underlay", "keep_underlay", is_flag=True, help="Keep the drawing, to show beneath the floor."),
)


def hall_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command
