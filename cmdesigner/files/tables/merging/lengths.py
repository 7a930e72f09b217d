"""The unit of the plant that an import makes, and the lengths that come from no table."""

import statistics

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.merging.assembling import GAPS, LIKELY_MACHINE_METRES, settings_of
from cmdesigner.files.tables.sheets.sheet import text_of
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import LengthUnit
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.formatting import format_number
from cmdesigner.model.text.quantities import convert_length, length_unit, parse_length, quoted, split_size


def adopt_gaps(plant: Plant, draft: Draft) -> None:
    lengths = [machine["length"] for machine in draft.machines.values() if "length" in machine]
    unit = draft.unit or ("mm" if statistics.median_low(lengths or [0]) > LIKELY_MACHINE_METRES[1] else "m")
    gaps = {role: value for role, value in settings_of(in_unit(plant, unit)).items() if role in GAPS}
    if gaps.keys().isdisjoint(draft.settings):
        draft.settings |= gaps
        machines, cells = (format_number(gaps[f"{of} gap x"]) for of in ("machine", "cell"))
        draft.say(
            "assumed", "", f"No gaps are given. Machines stand {machines} apart and cells {cells}, as in a new plant."
        )


def adopt_unit(base: Plant, unit: LengthUnit, draft: Draft, chosen: bool) -> None:
    usual = statistics.median_low(machine.length for machine in base.machines)
    if not chosen and not LIKELY_MACHINE_METRES[0] <= convert_length(usual, unit, "m") <= LIKELY_MACHINE_METRES[1]:
        raise InputError(
            f'The files are in {unit}, and the plant has no unit. Name its unit, under "Plant is in" or with --unit.'
        )
    draft.say("assumed", "", f"The plant had no length unit. Its figures are taken as {unit}.")


def declared_unit(tables: list[Table]) -> LengthUnit | None:
    """The unit that a row of settings gives for all lengths."""
    for table in tables:
        for column in table.columns("length unit"):
            for number, row in table.rows[:1]:
                if not (unit := length_unit(text := text_of(row[column]))):
                    raise InputError(f"{table.sheet.place}, row {number}: {quoted(text)} is not m, cm, mm, ft or in.")
                return unit
    return None


def typed_floor(text: str, unit: LengthUnit | None) -> dict[str, float]:
    try:
        sizes = [parse_length(size, unit) for size in split_size(text)]
        if min(sizes) <= 0:
            raise InputError("both sizes must be more than 0.")
        if unit and convert_length(max(sizes), unit, "m") < 1:
            raise InputError(f"{quoted(text)} would be in {unit}, the plant's unit. Write it like 30x18m.")
    except InputError as error:
        raise InputError(f"The floor: {error}") from None
    return {"floor length": sizes[0], "floor width": sizes[1]}


def with_rates_converted(plant: Plant, draft: Draft, exact: bool) -> Plant:
    """Rates are for each length unit, so they change with it. So do the weights of an exported workbook."""
    if not (draft.declared_unit and draft.unit) or draft.declared_unit == draft.unit:
        return plant
    converted = in_unit(plant.replace(units=plant.units.replace(length=draft.declared_unit)), draft.unit)
    plant = plant.replace(handling=converted.handling) if "rate within cells" in draft.settings else plant
    return plant.replace(closeness=converted.closeness) if exact and "closeness" in draft.lists else plant
