"""Sheets of paper, and the scale at which a floor goes on one. Free of Qt, so that the command line starts fast."""

import re
from typing import NamedTuple

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.text.formatting import METRES, format_size

# Of the painter, on a page of true size.
UNITS_PER_MM = 4
# Landscape, in millimetres.
PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "Letter": (279.4, 215.9),
    "Tabloid": (431.8, 279.4),
}
USUAL_SCALES = (10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000)
# Millimetres: outside the frame, between frame and floor for the names of docks, and the band of the title block.
BORDER, AROUND_FLOOR, BAND = 6, 6.5, 32
_A_SERIES = ("A4", "A3", "A2", "A1", "A0")
_SCALE = re.compile(r"(?:1\s*[:/]\s*)?([1-9]\d{0,2}(?:[ ,.]\d{3})+|[1-9]\d{0,5})", re.ASCII)


class Plot(NamedTuple):
    """A drawing at 1 : `scale` on a sheet of `paper`."""

    scale: int
    paper: str

    def __str__(self) -> str:
        return f"1:{self.scale} on {self.paper}"

    def millimetres_per_unit(self, plant: Plant) -> float:
        if not plant.units.length:
            raise InputError("A drawing to scale needs the plant's length unit, and this plant states none.")
        return 1000 * METRES[plant.units.length] / self.scale

    def size_for(self, plant: Plant, drawn: Box) -> tuple[float, float] | None:
        """The sheet in millimetres, upright if only so it holds `drawn`. None if it does neither way."""
        per_unit, rim = self.millimetres_per_unit(plant), 2 * (BORDER + AROUND_FLOOR)
        for width, height in (PAPERS[self.paper], PAPERS[self.paper][::-1]):
            if drawn.length * per_unit <= width - rim and drawn.width * per_unit <= height - rim - BAND:
                return width, height
        return None


def parse_scale(text: str) -> int:
    """200, from "1:200" or "200"."""
    if not (found := _SCALE.fullmatch(text.strip())):
        raise InputError(f'"{text}" is not a scale. Write it like 1:200.')
    return int(re.sub(r"\D", "", found[1]))


def choose_plot(plant: Plant, drawn: Box, scale: int | None, paper: str | None) -> Plot:
    """What is not given becomes the smallest A size that holds `drawn`, or the largest usual scale."""

    def first_that_fits(scales: tuple[int, ...], papers: tuple[str, ...]) -> Plot | None:
        plots = (Plot(each, name) for each in scales for name in papers)
        return next((plot for plot in plots if plot.size_for(plant, drawn)), None)

    scales, papers = (scale,) if scale else USUAL_SCALES, (paper,) if paper else _A_SERIES
    if plot := first_that_fits(scales, papers):
        return plot
    others = first_that_fits(scales, _A_SERIES), first_that_fits(USUAL_SCALES, papers[-1:])
    advice = " or ".join(str(other) for other in others if other)
    raise InputError(
        f"The floor, {format_size(drawn.length, drawn.width, plant.units)}, does not fit at "
        f"{Plot(scales[-1], papers[-1])}.{f' It fits at {advice}.' if advice else ''}"
    )
