"""Writes a plant in the format that a file's ending names. Qt is loaded only for pictures."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Literal

from cmdesigner.drawing.palette import cell_colours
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
FORMATS: dict[Subject, tuple[str, ...]] = {
    "layout": (*PICTURES, "dxf", "xlsx", "csv"),
    "report": ("pdf",),
    "graphs": PICTURES,
}


def export(plant: Plant, path: Path, subject: Subject = "layout", width: int = PNG_WIDTH) -> None:
    """The file is written whole or not at all."""
    ending = ending_of(path, FORMATS[subject])
    if ending != "xlsx":
        refuse_without_layout(plant)
    if ending == "dxf":
        from cmdesigner.files.exports.dxf import dxf_bytes

        content = dxf_bytes(plant, cell_colours(plant))
    elif ending == "xlsx":
        from cmdesigner.files.exports.workbook import plant_workbook_bytes

        content = plant_workbook_bytes(plant)
    elif ending == "csv":
        from cmdesigner.files.exports.positions import positions_bytes

        content = positions_bytes(plant)
    else:
        content = _encoded(pages_of(plant, subject), ending, plant.name, width)
    write_atomically(path, content)


def refuse_without_layout(plant: Plant) -> None:
    if plant.machines and not (plant.layout and plant.layout.machines):
        raise GeometryError("There is no layout to export yet. Optimise first.")


def export_main_effects(tuning: Tuning, path: Path) -> None:
    from PySide6.QtCore import QRectF

    from cmdesigner.drawing.diagrams.main_effects import paint_main_effects
    from cmdesigner.drawing.pages.pictures import Picture, ensure_application

    ensure_application()
    picture = Picture(900, 340, lambda painter: paint_main_effects(painter, QRectF(0, 0, 900, 340), tuning))
    write_atomically(path, _encoded([picture], ending_of(path, PICTURES), "Main effects", 1200))


def pages_of(plant: Plant, subject: Subject) -> list[Picture]:
    from cmdesigner.drawing.diagrams import graph_pairs as graphs
    from cmdesigner.drawing.pages import report
    from cmdesigner.drawing.pages.pictures import Picture, ensure_application
    from cmdesigner.drawing.pages.sheet import Sheet

    ensure_application()
    if subject == "report":
        return report.report_pages(plant)
    if subject == "graphs":
        return [Picture(*graphs.all_pairs_size(plant), lambda painter: graphs.paint_all_pairs(painter, plant))]
    sheet = Sheet(plant)
    return [Picture(sheet.width, sheet.height, sheet.paint)]


def ending_of(path: Path, allowed: tuple[str, ...]) -> str:
    if (ending := path.suffix.lower().lstrip(".")) not in allowed:
        raise InputError(f"{path}: the name must end in {' or '.join(f'.{each}' for each in allowed)}.")
    return ending


def _encoded(pages: list[Picture], ending: str, title: str, width: int) -> bytes:
    from cmdesigner.drawing.pages.pictures import pdf_bytes, png_bytes, svg_bytes

    if ending == "pdf":
        return pdf_bytes(pages, title)
    return svg_bytes(pages[0]) if ending == "svg" else png_bytes(pages[0], width)
