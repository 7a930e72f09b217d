"""A report for a manager: today beside the proposal, what it saves and costs, and what must move."""

import datetime
import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cmdesigner.drawing.floor.painter import FloorPainter, Look
from cmdesigner.drawing.pages.legend import paint_scale_bar
from cmdesigner.drawing.pages.move_cards import move_cards
from cmdesigner.drawing.pages.pictures import Picture
from cmdesigner.drawing.pages.scaled_sheet import scaled_sheet
from cmdesigner.drawing.pages.sheet import Sheet
from cmdesigner.drawing.pages.text_pages import (
    HEIGHT,
    INNER,
    MARGIN,
    TINT,
    WIDTH,
    Section,
    list_section,
    table_section,
    text_pages,
    with_foot,
)
from cmdesigner.drawing.palette import LIGHT, blend
from cmdesigner.drawing.paper import Plot
from cmdesigner.drawing.strokes import rectangle, text_width, write, write_title
from cmdesigner.drawing.viewport import Viewport, extent
from cmdesigner.model.figures.analysis import Analysis
from cmdesigner.model.figures.fleet import assumptions, fleet_table
from cmdesigner.model.figures.move_order import worth_tracing
from cmdesigner.model.figures.result_tables import (
    analysis_of_today,
    busiest_stretches,
    by_pair,
    moves_table,
)
from cmdesigner.model.figures.savings import lacks_rates, moves, moves_text, payback, payback_figures, saving_text
from cmdesigner.model.figures.setting_out import COORDINATES, setting_out_table
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry import Box
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import check
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.text.formatting import format_cost, format_count, format_length, format_share, format_size

_GAP, _HEAVIEST, _RULES_LISTED = 16, 25, 25
_REDUCED = 0.65
_TODAY = blend(LIGHT.faint, LIGHT.page, 0.45)


class _Tile(NamedTuple):
    label: str
    figure: str
    note: str
    ink: str = LIGHT.ink


def report_pages(plant: Plant, plot: Plot | None) -> list[Picture]:
    """With a `plot`, the drawing is to that scale and comes with what a rigger needs."""
    report, units = check(plant), plant.units
    if not plant.layout or report.cost is None:
        cause = next((rule.message for rule in report.violations if rule.rule in ("not-placed", "no-way")), "")
        raise GeometryError(f"A report needs a layout with a cost. {cause or 'Optimise first.'}")
    analysis, today, fleet = Analysis(plant, plant.layout), analysis_of_today(plant), fleet_table(plant)
    flows = by_pair(analysis, today)
    sections = [
        *_move_sections(plant, plot is not None),
        list_section("What the figures assume", [*assumptions(plant), ("Coordinates", " ".join(COORDINATES))]),
        *([table_section("Hours and vehicles", fleet, units)] if fleet else []),
        list_section("Rules that this layout breaks", _listed(report.violations)),
        list_section("Rules that are broken today, and stay so", _listed(report.warnings)),
        table_section("The busiest stretches of aisle", busiest_stretches(analysis), units, "Trips"),
        table_section("The flows that cost the most", flows._replace(rows=flows.rows[:_HEAVIEST]), units, "Cost"),
    ]
    overview = Picture(WIDTH, HEIGHT, functools.partial(_overview, analysis, today))
    drawing = scaled_sheet(plant, plot, details_follow=True) if plot else Sheet(plant, move_numbers=True).picture
    cards = move_cards(plant, plot) if plot else []
    return _numbered(plant, [overview, drawing, *text_pages(sections), *cards], drawing)


def setting_out_pages(plant: Plant, plot: Plot) -> list[Picture]:
    """The drawing to scale, the moves and their dimensions as lists, and each new place enlarged."""
    drawing = scaled_sheet(plant, plot, details_follow=True)
    return _numbered(plant, [drawing, *text_pages(_move_sections(plant, True)), *move_cards(plant, plot)], drawing)


def _move_sections(plant: Plant, dimensioned: bool) -> Iterator[Section]:
    yield table_section("The moves, in order", moves_table(plant), plant.units, note=f"{moves_text(plant)}.")
    if dimensioned:
        note = "From the face of a wall or column to the machine's edge, with left and upper as on the drawing."
        yield table_section("Marking the floor", setting_out_table(plant), plant.units, note=note)


def _listed(rules: Sequence[Violation]) -> list[tuple[str, str]]:
    more = [("", f"And {len(rules) - _RULES_LISTED:,} more.")] if len(rules) > _RULES_LISTED else []
    return [*(("", rule.message) for rule in rules[:_RULES_LISTED]), *more]


def _numbered(plant: Plant, pages: list[Picture], drawing: Picture) -> list[Picture]:
    """The drawing has its own heading."""
    date = datetime.date.today().isoformat()
    return [
        page if page is drawing else with_foot(page, plant.name, f"{date} · {number} / {len(pages)}")
        for number, page in enumerate(pages, 1)
    ]


def _overview(analysis: Analysis, today: Analysis | None, painter: QPainter) -> None:
    plant = analysis.plant
    warning, date = check(plant).warning, datetime.date.today().isoformat()
    write_title(painter, QRectF(MARGIN, 28, INNER, 36), f"{plant.name}: layout proposal", LIGHT.ink)
    floor = format_size(plant.floor.length, plant.floor.width, plant.units)
    facts = f"{format_count(len(plant.machines), 'machine')} in {format_count(len(plant.cells), 'cell')}"
    line = " · ".join(filter(None, (warning, date, facts, f"floor {floor}", "" if today else saving_text(plant))))
    write(painter, QRectF(MARGIN, 64, INNER, 22), line, 14, LIGHT.broken if warning else LIGHT.faint)
    tiles = list(_tiles(analysis, today))
    width = (INNER + _GAP) / len(tiles)
    size = int(min(26, *((width - 3 * _GAP) / text_width(tile.figure, 1, True) for tile in tiles)))
    for index, tile in enumerate(tiles):
        _paint_tile(painter, tile, QRectF(MARGIN + index * width, 98, width - _GAP, 92), size)
    _paint_floors(painter, plant, QRectF(MARGIN, 198, INNER, 440))
    _paint_costs(painter, analysis, today, QRectF(MARGIN, 642, INNER, 154))


def _tiles(analysis: Analysis, today: Analysis | None) -> Iterator[_Tile]:
    plant, units = analysis.plant, analysis.plant.units

    def travel(each: Analysis) -> str:
        return format_length(round(each.travel), units)

    found = payback(plant)
    share = found.saving.share if found and found.saving else None
    of_today = f"{format_share(abs(share))} of today's cost" if share else ""
    of_today = of_today if units.period else ", ".join(filter(None, ("each period", of_today)))
    of_payback = "with the rates left at 1" if lacks_rates(plant) else "without interest"
    notes = {"Saving": of_today, "Extra cost": of_today, "Payback": of_payback}
    for label, figure in payback_figures(plant):
        note = notes.get(label, f"among {format_count(len(plant.machines), 'machine')}")
        yield _Tile(label, figure, note, LIGHT.good if label == "Saving" else LIGHT.ink)
    if found and not found.cost:
        new = len(moves(plant)) - found.moves
        remark = f"; {new:,} to install" if new else "; no cost entered" if found.moves else ""
        yield _Tile("Machines to move", f"{found.moves:,}", f"of {len(plant.machines) - new:,}{remark}")
    before = f"today {format_cost(today.cost, units)}" if today else "trips × rate × distance"
    yield _Tile("Handling cost", format_cost(analysis.cost, units), before)
    # A payback is the better use of the room.
    if not (found and found.cost):
        yield _Tile(
            "Distance travelled", travel(analysis), f"today {travel(today)}" if today else "all trips, end to end"
        )


def _paint_tile(painter: QPainter, tile: _Tile, area: QRectF, size: int) -> None:
    rectangle(painter, area, TINT, radius=6)
    left, top, width = area.left() + _GAP, area.top(), area.width() - 2 * _GAP
    write(painter, QRectF(left, top + 9, width, 20), tile.label, 13, LIGHT.faint)
    write(painter, QRectF(left, top + 30, width, 32), tile.figure, size, tile.ink, bold=True)
    write(painter, QRectF(left, top + 63, width, 20), tile.note, 12, LIGHT.faint)


def _paint_floors(painter: QPainter, plant: Plant, area: QRectF) -> None:
    """At one scale, and one above the other if the hall is long."""
    shown = [*([("Today", plant.showing(plant.baseline))] if plant.baseline else []), ("Proposal", plant)]
    both, traced = Box.enclosing(extent(each) for _, each in shown), worth_tracing(plant)
    look = Look(flows=not traced, today=traced, smallest_name=5)
    stacked = both.length > 3.5 * both.width
    width, height = area.width() / (1 if stacked else len(shown)), (area.height() - 24) / (len(shown) if stacked else 1)
    for index, (title, each) in enumerate(shown):
        frame = QRectF(
            area.left() + index * width * (not stacked), area.top() + index * height * stacked, width, height
        )
        view = Viewport.fitting(both, frame.adjusted(22, 42, -22, -20))
        drawn = view.rect(both)
        write(painter, QRectF(drawn.left(), drawn.top() - 44, 200, 24), title, 16, LIGHT.ink, bold=True)
        # Drawn large and then reduced, so that lines and marks are as fine as the floor is small.
        painter.save()
        painter.scale(_REDUCED, _REDUCED)
        large, whole = (
            Viewport(*(value / _REDUCED for value in view)),
            QRectF(0, 0, WIDTH / _REDUCED, HEIGHT / _REDUCED),
        )
        FloorPainter(
            painter, each, check(each), large, whole, look if each is plant else replace(look, today=False)
        ).paint()
        painter.restore()
    paint_scale_bar(painter, plant, view, QPointF(drawn.left(), drawn.bottom() + 22), 70)


def _paint_costs(painter: QPainter, analysis: Analysis, today: Analysis | None, area: QRectF) -> None:
    write(painter, QRectF(area.left(), area.top(), area.width(), 24), "Where the cost arises", 16, LIGHT.ink, bold=True)
    names = ["Within cells", "Between cells", *(["To and from docks"] if analysis.plant.docks else [])]
    layouts = [*([("today", today, _TODAY)] if today else []), ("proposal", analysis, LIGHT.accent)]
    costs = [(each.within_cells, each.between_cells, each.at_docks) for _, each, _ in layouts]
    scale, left = (area.width() - 400) / (max(map(max, costs)) or 1), area.left() + 160
    for row, name in enumerate(names):
        top = area.top() + 30 + 42 * row
        write(painter, QRectF(area.left(), top, 150, 17 * len(layouts)), name, 14, LIGHT.ink)
        for index, (which, _, fill) in enumerate(layouts):
            bar = QRectF(left, top + 17 * index, max(scale * costs[index][row], 1), 15)
            rectangle(painter, bar, fill)
            text = format_cost(costs[index][row], analysis.plant.units) + f" {which}" * bool(today)
            write(painter, QRectF(bar.right() + 8, bar.top(), 232, 15), text, 12, LIGHT.faint)
