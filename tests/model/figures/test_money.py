import random

import pytest

from cmdesigner.model.figures.fleet import assumptions, fleet_table, rates, with_vehicle, workload
from cmdesigner.model.figures.move_order import steps
from cmdesigner.model.figures.result_tables import Column, moves_table
from cmdesigner.model.figures.savings import moves_text, payback_figures, saving_text
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.records.vehicle import Vehicle


def row(today, proposed, **keys):
    """Machines of 2 × 2 in a row, each at its x."""
    machines = [{"name": name, "length": 2, "width": 2, "cell": name} for name in proposed]
    baseline, layout = ({"machines": {name: {"x": x, "y": 1} for name, x in xs.items()}} for xs in (today, proposed))
    fields = {"floor": {"length": 200, "width": 2}, "machines": machines, "baseline": baseline, "layout": layout}
    return Plant.parse(fields | keys)


def nearer(**keys):
    """3,600 trips a year go 40 m instead of 100 m."""
    usual = {"units": {"length": "m", "currency": "EUR", "period": "year"}, "moving": {"cost": 1080}}
    usual |= {"flows": [{"from": "A", "to": "B", "trips": 3600}], "handling": {"inter_cell": 0.01}}
    return row({"A": 1, "B": 101}, {"A": 1, "B": 41}, **usual | keys)


def test_savings_state_their_period_and_the_cost_of_moves_does_not():
    plant = nearer()
    assert saving_text(plant) == "60% below today's (saves 2,160.00 EUR/year)"
    assert payback_figures(plant) == [
        ("Saving", "2,160.00 EUR/year"),
        ("Cost of 1 move", "1,080.00 EUR"),
        ("Payback", "6 months"),
    ]
    assert [Column("Cost", measure).title(plant.units) for measure in ("cost", "money")] == [
        "Cost (EUR/year)",
        "Cost (EUR)",
    ]


def test_a_payback_says_when_it_rests_on_rates_that_were_never_given():
    assert moves_text(nearer(handling={})).endswith(" at a rate of 1")
    assert moves_text(nearer()).endswith("pays back in 6 months")


def test_payback_is_told_in_the_plants_period_or_as_never():
    assert moves_text(nearer(units={"period": "week"}, moving={"cost": 5400})).endswith("pays back in 2.5 weeks")
    assert moves_text(nearer(flows=[])) == "1 of 2 machines would have to move, for 1,080.00 EUR: never pays back"


def test_a_new_machine_is_no_move_and_costs_nothing_to_move():
    plant = row({"A": 1}, {"A": 1, "B": 5}, moving={"cost": 100})
    assert moves_text(plant) == "No machine would have to move; 1 is new"
    assert payback_figures(plant) == []


def test_rates_hours_and_vehicles_follow_from_the_vehicle():
    # 3.6 km/h is a metre a second, and half of the driving is empty: a loaded metre takes 2 s, at 1 cent a second.
    truck = Vehicle(speed=3.6, cost_per_hour=36, loading_seconds=30, empty_share=0.5, hours=200)
    plant = with_vehicle(nearer(), truck)
    assert (plant.handling.intra_cell, plant.handling.inter_cell) == (0.02, 0.02)
    assert workload(plant, plant.baseline) == pytest.approx((200, 30, 1.15))
    assert [list(each[1:]) for each in fleet_table(plant).rows] == [[200, 80], [30, 30], [1.15, 0.55], [2, 1]]
    assert rates(nearer(units={"length": "mm"}), truck).inter_cell == 0.00002
    assert "not worked out" not in dict(assumptions(plant))["Vehicle"]
    assert "not worked out" in dict(assumptions(nearer(vehicle=truck)))["Vehicle"]


def test_a_vehicle_that_stays_out_of_cells_leaves_their_rate_and_their_trips_alone():
    plant = with_vehicle(nearer(), Vehicle(within_cells=False))
    assert plant.handling.intra_cell == 1
    together = plant.replace(machines=[machine.replace(cell="One") for machine in plant.machines])
    assert workload(together, together.layout) == (0, 0, 0)


def test_a_swap_parks_the_cheaper_machine_and_a_new_one_comes_last():
    plant = row({"A": 1, "B": 5, "C": 9}, {"N": 9, "A": 5, "B": 1, "C": 13}, moving={"cost": 100})
    plant = plant.replace(machines=[m.replace(move_cost=50) if m.name == "B" else m for m in plant.machines])
    assert [each[:3] for each in moves_table(plant).rows] == [
        (1, "C", "Move"),
        (2, "B", "Park"),
        (3, "A", "Move"),
        (2, "B", "Set down from parking"),
        (4, "N", "Install"),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_nothing_is_set_down_where_a_machine_still_stands(seed):
    draw, names = random.Random(seed), "ABCDEFGHIJ"
    today = dict(zip(names[:8], draw.sample(range(1, 24, 2), 8), strict=True))
    proposed = dict(zip(names, draw.sample(range(1 + seed % 2, 24, 2), 10), strict=True))
    standing = dict(today)
    for step in steps(row(today, proposed)):
        name = step.move.machine
        assert (name in standing) == (step.action in ("move", "park"))
        standing.pop(name, None)
        if step.action != "park":
            assert all(abs(x - proposed[name]) >= 2 for x in standing.values())
            standing[name] = proposed[name]
    assert standing == proposed
