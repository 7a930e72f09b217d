"""Writes a plant in the format that a file's ending names. Qt is loaded only where something is painted."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from cmdesigner.drawing.palette import cell_colours
from cmdesigner.drawing.paper import Plot, choose_plot
from cmdesigner.files.atomic import write_atomically
from cmdesigner.model.figures.taguchi import Tuning
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError

if TYPE_CHECKING:
    from cmdesigner.drawing.pages.pictures import Picture

Subject = Literal["layout", "report", "graphs"]

PNG_WIDTH = 2000
PICTURES = ("png", "svg", "pdf")
TO_SCALE = ("pdf", "svg", "png")
FORMATS: dict[Subject, tuple[str, ...]] = {
    "layout": (*PICTURES, "dxf", "xlsx", "csv"),
    "report": ("pdf",),
    "graphs": PICTURES,
}


def export(
    plant: Plant, path: Path, subject: Subject = "layout", width: int = PNG_WIDTH, plot: Plot | None = None
) -> None:
    """The file is written whole or not at all. With a `plot`, the drawing is to that scale."""
    ending = ending_of(path, TO_SCALE if plot and subject == "layout" else FORMATS[subject])
    if ending != "xlsx":
        refuse_without_layout(plant)
    if ending in PICTURES:
        _write(path, lambda: _encoded(pages_of(plant, subject, plot, ending == "pdf"), ending, plant.name, width))
    else:
        _write(path, lambda: {"dxf": _dxf, "xlsx": _workbook, "csv": _positions}[ending](plant))


def refuse_without_layout(plant: Plant) -> None:
    if plant.machines and not _has_layout(plant):
        raise GeometryError("There is no layout to export yet. Optimise first.")


def export_main_effects(tuning: Tuning, path: Path) -> None:
    from PySide6.QtCore import QRectF

    from cmdesigner.drawing.diagrams.main_effects import paint_main_effects
    from cmdesigner.drawing.pages.pictures import Picture, ensure_application

    ensure_application()
    ending, area = ending_of(path, PICTURES), QRectF(0, 0, 900, 340)
    picture = Picture(area.width(), area.height(), lambda painter: paint_main_effects(painter, area, tuning))
    _write(path, lambda: _encoded([picture], ending, "Main effects", 1200))


def pages_of(plant: Plant, subject: Subject, plot: Plot | None = None, paged: bool = False) -> list[Picture]:
    from cmdesigner.drawing.diagrams.graph_pairs import all_pairs_size, paint_all_pairs
    from cmdesigner.drawing.pages.pictures import Picture, ensure_application
    from cmdesigner.drawing.pages.report import report_pages, setting_out_pages
    from cmdesigner.drawing.pages.scaled_sheet import scaled_sheet
    from cmdesigner.drawing.pages.sheet import Sheet

    ensure_application()
    if subject == "report":
        return report_pages(plant, plot)
    if subject == "graphs":
        return [Picture(*all_pairs_size(plant), lambda painter: paint_all_pairs(painter, plant))]
    if plot:
        return setting_out_pages(plant, plot) if paged else [scaled_sheet(plant, plot)]
    return [Sheet(plant).picture]


def plot_for(plant: Plant, scale: int | None, paper: str | None) -> Plot:
    from cmdesigner.drawing.viewport import extent

    return choose_plot(plant, extent(plant), scale, paper)


def ending_of(path: Path, allowed: tuple[str, ...]) -> str:
    if (ending := path.suffix.lower().lstrip(".")) not in allowed:
        raise InputError(f"{path}: the name must end in {' or '.join(f'.{each}' for each in allowed)}.")
    return ending


def _has_layout(plant: Plant) -> bool:
    return bool(plant.layout and plant.layout.machines)


def _write(path: Path, make: Callable[[], bytes]) -> None:
    try:
        content = make()
    except MemoryError:
        raise InputError(f"{path}: not written. There is too little memory.") from None
    except InputError as error:
        raise InputError(f"{path}: not written. {error}") from None
    write_atomically(path, content)


def _encoded(pages: list[Picture], ending: str, title: str, width: int) -> bytes:
    from cmdesigner.drawing.pages.pictures import pdf_bytes, png_bytes, svg_bytes

    if ending == "pdf":
        return pdf_bytes(pages, title)
    return svg_bytes(pages[0]) if ending == "svg" else png_bytes(pages[0], width)


def _dxf(plant: Plant) -> bytes:
    from cmdesigner.files.exports.dxf import dxf_bytes

    return dxf_bytes(plant, cell_colours(plant))


def _positions(plant: Plant) -> bytes:
    from cmdesigner.files.exports.positions import positions_bytes

    return positions_bytes(plant)


def _workbook(plant: Plant) -> bytes:
    from cmdesigner.files.exports.workbook import plant_workbook_bytes

    try:
        drawing = _encoded(pages_of(plant, "layout"), "png", plant.name, PNG_WIDTH) if _has_layout(plant) else None
    except ImportError:
        # A server may lack the libraries that Qt needs, and the figures can do without them.
        drawing = None
    return plant_workbook_bytes(plant, drawing)
