"""How long a unit of the drawing is. A file often states the default of its template, so the result is checked."""

import statistics
from typing import get_args

import numpy as np

from cmdesigner.files.draft import NAME_THE_UNIT, Draft
from cmdesigner.files.halls.cad import CadDrawing
from cmdesigner.files.halls.finding.layers import COLUMNS, belongs_to
from cmdesigner.files.halls.geometry.areas import box_of, size_of
from cmdesigner.files.halls.hall import Hall
from cmdesigner.files.halls.options import HallOptions
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit, Units
from cmdesigner.model.text.formatting import METRES, format_size

UNIT_QUESTION = "drawing-unit"
_UNIT_NAMES = {"m": "Metres", "cm": "Centimetres", "mm": "Millimetres", "ft": "Feet", "in": "Inches"}
# In metres. Outside the first range a hall is refused, and outside the others there is a question.
_POSSIBLE_HALL = (3, 2000)
_USUAL_HALL = (5, 400)
_USUAL_COLUMN = (0.08, 2.5)
# A hall in millimetres that is read as inches is 25 times too long.
_LONGEST_USUAL_IN_INCHES = 200


def metres_of_a_unit(drawing: CadDrawing, draft: Draft, options: HallOptions) -> float:
    answered = next((unit for unit in METRES if unit == draft.answers.get(UNIT_QUESTION)), None)
    if named := answered or draft.source_unit:
        return METRES[named]
    if stated := drawing.unit or draft.unit:
        return METRES[stated] * drawing.multiple
    # The figures stay as they are drawn, and this only tells a door from a yard.
    walls = [each.points for each in drawing.strokes if any(belongs_to(each, layer) for layer in options.floor_layers)]
    extent = np.ptp(np.concatenate(walls), axis=0).max() if walls else 0
    return next((METRES[unit] for unit in ("m", "mm", "cm") if _within(extent * METRES[unit], (0, 500))), METRES["mm"])


def check_unit(drawing: CadDrawing, draft: Draft, hall: Hall) -> None:
    """Asks, if the hall or its columns have a size that another unit would explain better."""
    if not draft.unit or draft.source_unit or draft.answers.get(UNIT_QUESTION) in METRES:
        return
    box, metres = box_of(hall.floor), hall.transform.scale
    longest = max(box.length, box.width)
    columns = [
        each.size for layer, own in hall.layers.items() if COLUMNS.search(layer) for each in own if each.is_closed
    ] or [size_of(solid.area) for solid in hall.solids if COLUMNS.search(solid.layer)]
    column = statistics.median(columns) if columns else None

    def is_usual(factor: float) -> bool:
        return _within(longest * factor, _USUAL_HALL) and (not column or _within(column * factor, _USUAL_COLUMN))

    is_possible = _within(longest, _POSSIBLE_HALL)
    too_long_for_inches = drawing.unit == "in" and longest > _LONGEST_USUAL_IN_INCHES and not column
    if is_possible and not too_long_for_inches and (is_usual(1) or (column and _within(column, _USUAL_COLUMN))):
        return
    stated = drawing.unit or draft.unit

    def size(factor: float, unit: LengthUnit = "m") -> str:
        return format_size(box.length * factor / METRES[unit], box.width * factor / METRES[unit], Units(length=unit))

    others = [unit for unit in get_args(LengthUnit) if unit != stated]
    likely = [unit for unit in others if is_usual(METRES[unit] / metres)]
    if is_possible and not likely:
        return
    offered = likely or [unit for unit in others if _within(longest * METRES[unit] / metres, _POSSIBLE_HALL)]
    offered += [stated] * (is_possible and drawing.multiple == 1)
    gives = f"gives its unit as {drawing.unit}" if drawing.unit else "gives no unit"
    message = f"{drawing.file}: the drawing {gives}, and the hall would be {size(1, draft.unit)}. {NAME_THE_UNIT}"
    if not offered:
        raise InputError(message)
    draft.ask(message, UNIT_QUESTION, {unit: f"{_UNIT_NAMES[unit]}: {size(METRES[unit] / metres)}" for unit in offered})


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
