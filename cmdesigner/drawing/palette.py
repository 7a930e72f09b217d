"""Colours. Cells take hues that colour-blind readers can tell apart, and red means a broken rule and nothing else."""

import functools
from dataclasses import dataclass

from cmdesigner.model.records.plant import Plant

HUES = ("#3B7DC4", "#E09F1F", "#1A9E7A", "#8F6BC0", "#4DB6D6", "#9AA530", "#C77DB0", "#A67C52", "#5661B3", "#6E8B96")


@functools.lru_cache(maxsize=1000)
def blend(colour: str, onto: str, share: float) -> str:
    """`share` of one colour over another, both as "#rrggbb"."""
    channels = (int(colour[i : i + 2], 16) * share + int(onto[i : i + 2], 16) * (1 - share) for i in (1, 3, 5))
    return "#" + "".join(f"{round(channel):02x}" for channel in channels)


def cell_colours(plant: Plant) -> dict[str, str]:
    return {cell: HUES[number % len(HUES)] for cell, number in plant.colour_numbers.items()}


@dataclass(frozen=True)
class Scheme:
    page: str
    floor: str
    grid: str
    ink: str
    faint: str
    flow: str
    accent: str
    broken: str
    good: str
    paving: str
    # The painted edge of an aisle.
    marking: str
    traffic: str
    move: str

    def cell_fill(self, hue: str) -> str:
        return blend(hue, self.floor, 0.11)

    def machine_fill(self, hue: str) -> str:
        return blend(hue, self.floor, 0.42)

    def cell_ink(self, hue: str) -> str:
        return blend(hue, self.ink, 0.62)


LIGHT = Scheme(
    page="#ffffff",
    floor="#fbfbf9",
    grid="#ebebe7",
    ink="#1d232b",
    faint="#69727e",
    flow="#27364a",
    accent="#0b63ce",
    broken="#d1242f",
    good="#17794a",
    paving="#ecebe6",
    marking="#d6bb55",
    traffic="#3f5873",
    move="#6a1fb0",
)
DARK = Scheme(
    page="#191c21",
    floor="#22262d",
    grid="#2e333c",
    ink="#e8ebef",
    faint="#98a2af",
    flow="#d3dceb",
    accent="#62a8ff",
    broken="#ff6b6b",
    good="#5fd39a",
    paving="#33373e",
    marking="#8c7c3c",
    traffic="#a9bfd8",
    move="#d3a6ff",
)
