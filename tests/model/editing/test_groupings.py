"""However a plant is regrouped, a kept layout costs what it did."""

import random

import pytest

from cmdesigner import load
from cmdesigner.files.importing import Options, build, read_clipboard
from cmdesigner.model.editing.alternatives import using, with_alternative
from cmdesigner.model.editing.entries import assign_cells, rename_cells, with_stations
from cmdesigner.model.editing.regrouping import regrouped
from cmdesigner.model.figures.savings import cost_of
from cmdesigner.model.records.names import unused_name
from cmdesigner.model.rules.verdict import check

# Of the solved machine shop, whose rate between cells is above that within one.
COST = 7531.5


def changed(plant, chance):
    names, cells = list(plant.machine_by_name), list(plant.cells)
    # Often a name that only today's floor still uses.
    free = unused_name(chance.choice(["Turning", "Forming", "Finishing"]), cells)
    chance.shuffle(names)
    match chance.randrange(5):
        case 0:
            return assign_cells(plant, {names[0]: chance.choice([*cells, free])})
        case 1:
            return rename_cells(plant, {chance.choice(cells): free})
        case 2:
            return with_stations(plant, plant.machines, {names[0]: unused_name("Machine", names)})
        case 3:
            return assign_cells(plant, dict.fromkeys(plant.cells[chance.choice(cells)], cells[0]))
    return regrouped(plant, [names[:3], names[3:]])


@pytest.mark.parametrize("seed", range(10))
def test_kept_layouts_keep_their_cost_and_stay_valid(seed):
    plant, chance = load("machine-shop"), random.Random(seed)
    plant = with_alternative(plant.replace(baseline=plant.layout), "Kept", plant.layout)
    for _ in range(8):
        plant = changed(plant, chance)
        assert cost_of(plant, plant.baseline) == pytest.approx(COST)
        used = using(plant, plant.alternatives[0].layout)
        assert (check(used).cost, check(used).violations) == (pytest.approx(COST), ())
        assert cost_of(used, used.baseline) == pytest.approx(COST)


def test_so_does_todays_floor_when_new_cells_are_imported():
    plant = load("machine-shop")
    table = read_clipboard("Machine\tCell\nSaw\tForming\nLathe 1\tForming\n")
    imported = build(table, Options(into=plant.replace(baseline=plant.layout))).plant
    assert imported.machine_by_name["Saw"].cell == "Forming"
    assert cost_of(imported, imported.baseline) == pytest.approx(COST)
