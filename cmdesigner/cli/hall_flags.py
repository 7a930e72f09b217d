"""The flags of `cmdesigner import` that concern a drawing. Each is a field of `HallOptions`."""

from collections.abc import Callable
from typing import Any

import click

_FLAGS = (
    click.option("--floor-layer", metavar="NAME", help="The DXF layer that holds the outline of the hall."),
    click.option(
        "--obstacle-layer",
        "obstacle_layers",
        multiple=True,
        metavar="NAME",
        help="A DXF layer of obstacles. May repeat.",
    ),
    click.option("--underlay", "keep_underlay", is_flag=True, help="Keep the drawing, to show beneath the floor."),
)


def hall_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command
