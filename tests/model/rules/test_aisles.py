import itertools
import json
import math
import random

import networkx as nx
import pytest

from cmdesigner import InputError, check, load, save
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.figures.savings import saving
from cmdesigner.model.figures.traffic import busiest, traffic
from cmdesigner.model.rules.geometry import distance, port
from cmdesigner.model.rules.paving import frontages
from cmdesigner.model.rules.trips import trips_of
from tests.examples import PLANTS, example
from tests.solver.random_plants import flows, plant_of, random_aisles, random_plant, strewn, with_clear_space

WORKED = json.loads((PLANTS / "worked" / "expected.json").read_bytes())


def aisle(name, start, end, width=3, **more):
    return {
        "name": name,
        "from": {"x": start[0], "y": start[1]},
        "to": {"x": end[0], "y": end[1]},
        "width": width,
    } | more


def hall(places, **fields):
    """Machines of 2 × 2, each a cell of its own name, by an aisle along y = 10."""
    sizes = [(2, 2, {"cell": name}) for name in "ABCDEF"[: len(places)]]
    layout = {"machines": {name: {"x": x, "y": y} for name, (x, y) in zip("ABCDEF", places, strict=False)}}
    fields = {"aisles": [aisle("Main", (0, 10), (40, 10))], "units": {"length": "m"}, "layout": layout} | fields
    return plant_of((40, 30), sizes, **fields)


@pytest.mark.parametrize("name", [name for name, expected in WORKED.items() if "valid" in expected])
def test_floors_worked_by_hand(name):
    report = check(example(f"worked/{name}"))
    assert (report.cost, not report.violations) == (pytest.approx(WORKED[name]["cost"]), WORKED[name]["valid"])


def plain_lengths(plant):
    """By networkx, on a graph with a node every quarter of a unit along each centre line."""
    graph, lines = nx.DiGraph(), []
    for each in plant.aisles:
        count, (x, y) = round(4 * each.length), (each.start.x, each.start.y)
        dx, dy = (each.end.x - x) / count, (each.end.y - y) / count
        lines.append([(x + step * dx, y + step * dy) for step in range(count + 1)])
        nx.add_path(graph, lines[-1], weight=0.25)
        nx.add_path(graph, [] if each.one_way else lines[-1][::-1], weight=0.25)
    fronted, points = frontages(plant, plant.layout), {}
    for name, kind in itertools.product([*plant.machine_by_name, *plant.dock_by_name], ("input", "output")):
        machine, dock = plant.machine_by_name.get(name), plant.dock_by_name.get(name)
        points[name, kind] = at = (
            port(getattr(machine, kind), plant.layout.machines[name]) if machine else (dock.x, dock.y)
        )
        goals = [(lines[n], strip.nearest(at)) for n, strip in fronted.get(machine and machine.cell, {}).items()]
        for line, goal in goals or [(itertools.chain(*lines), at)]:
            join = min(line, key=lambda node, goal=goal: distance(node, goal))
            graph.add_edge(*((name, kind), join)[:: 1 if kind == "output" else -1], weight=distance(at, join))
    for a, b in plant.trips:
        ends = (a, "output"), (b, "input")
        if plant.share_cell(a, b):
            yield distance(points[ends[0]], points[ends[1]])
        else:
            yield nx.dijkstra_path_length(graph, *ends) if nx.has_path(graph, *ends) else math.inf


@pytest.mark.parametrize("seed", range(60))
def test_trips_are_as_long_as_a_plain_shortest_path_search_finds(seed):
    draw, plant = random.Random(seed), random_plant(seed, 8).replace(floor={"length": 24, "width": 20})
    plant = plant.replace(aisles=random_aisles(draw, 24, 20), layout=strewn(plant, draw))
    expected = list(plain_lengths(plant))
    cost = sum(weight * length for weight, length in zip(plant.weights.values(), expected, strict=True))
    assert check(plant).cost == (pytest.approx(cost) if math.isfinite(cost) else None)
    trips = trips_of(plant, plant.layout)
    for step, length in zip(plant.trips, expected, strict=True):
        if math.isfinite(length):
            assert sum(itertools.starmap(distance, itertools.pairwise(trips.way(step)))) == pytest.approx(length)


@pytest.mark.parametrize(
    ("places", "fields", "message"),
    [
        ([(5, 16.7)], {}, "Cell A fronts no aisle: it is 4.2 m from Main, and may be 3 m."),
        ([(5, 15), (5, 12.5)], {}, "Cell A fronts no aisle: cell B stands between it and Main."),
        ([(30, 13)], {"aisles": [aisle("Main", (0, 10), (28, 10))]}, "no side of it faces Main for 3 m"),
        ([(5, 12)], {}, "Cell A overlaps aisle Main by 0.5 m."),
        ([(5, 12)], {"aisles": [aisle("Aisle 1", (0, 10), (40, 10))]}, "Cell A overlaps Aisle 1 by 0.5 m."),
        ([(5, 13)], {"docks": [{"name": "Z", "x": 5, "y": 30}]}, "Cell A overlaps the driveway of Z"),
        ([(5, 13)], {"aisles": [], "new_aisles": {"width": 3, "most": 1}}, "none is laid yet"),
    ],
)
def test_a_broken_rule_says_what_is_wrong(places, fields, message):
    assert message in check(hall(places, **fields)).violations[0].message


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (aisle("Main", (0, 10), (40, 11)), 'aisle "Main" is slanted'),
        (aisle("Main", (4, 10), (4, 10)), 'aisle "Main" has no length'),
        (aisle("Main", (0, 10), (40, 10), 0), 'aisle "Main", width must be greater than 0'),
    ],
)
def test_a_misshapen_aisle_is_named(wrong, message):
    with pytest.raises(InputError, match=message):
        hall([], aisles=[wrong])


def test_traffic_is_counted_in_each_direction():
    plant = hall([(5, 13), (15, 13), (30, 7)], flows=flows(AC=10, BC=5, CA=2))
    stretches = traffic(plant, plant.layout)
    assert [each[1:] for each in stretches] == [((5, 10), (15, 10), 10, 2), ((15, 10), (30, 10), 15, 2)]
    assert [each.trips for each in busiest(stretches, 1)] == [17]


def test_a_sliver_where_two_ways_overlap_is_no_busy_stretch():
    plant = hall([(5, 13), (15.05, 13), (15, 7), (30, 7)], flows=flows(AB=10, CD=6))
    found = busiest(traffic(plant, plant.layout), 5)
    assert [(each.trips, each.start[0], each.end[0]) for each in found] == [(10, 5, 15.05), (6, 15.05, 30)]


def test_a_sliver_does_not_lend_its_traffic_to_the_stretch_beside_it():
    plant = hall([(5, 13), (15.05, 13), (15, 7), (30, 7)], flows=flows(AB=14, CD=2))
    assert busiest(traffic(plant, plant.layout), 1)[0].trips == 14


def test_todays_floor_is_costed_in_its_own_cells():
    plant = hall([(5, 13), (15, 13)], flows=flows(AB=1))
    plant = plant.replace(baseline=plant.layout.replace(cells={"a": "Both", "B": "Both"}))
    assert (saving(plant).today, saving(plant).cost) == (10, 3 + 10 + 3)


@pytest.mark.parametrize("seed", range(8))
def test_aisles_and_clear_space_survive_a_save_and_a_change_of_unit(seed, tmp_path):
    draw = random.Random(seed)
    plant = with_clear_space(random_plant(seed), draw).replace(
        units={"length": "m"}, new_aisles={"width": 1, "most": 6}
    )
    plant = plant.replace(
        aisles=random_aisles(draw, 12, 8), layout=strewn(plant, draw) | {"aisles": random_aisles(draw, 12, 8)}
    )
    save(plant, tmp_path / "plant.json")
    assert load(tmp_path / "plant.json") == plant
    here, there = check(plant), check(in_unit(plant, "cm"))
    assert there.cost == pytest.approx(here.cost)
    assert [each.rule for each in there.violations] == [each.rule for each in here.violations]
