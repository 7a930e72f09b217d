import itertools

import pytest

from cmdesigner import Plant
from cmdesigner.drawing.floor.flows import Arrows
from cmdesigner.drawing.palette import LIGHT
from cmdesigner.drawing.viewport import Viewport
from cmdesigner.model.rules.geometry import machine_boxes
from tests.examples import example

VIEW = Viewport(20, 0, 600)


def arrows_of(plant):
    rects = {name: VIEW.rect(box) for name, box in machine_boxes(plant, plant.layout).items()}
    return Arrows(plant, VIEW, rects, LIGHT), rects


@pytest.mark.parametrize("width", [3, 0.5])
def test_flows_in_one_line_each_have_a_lane_and_still_reach_their_machines(width):
    pairs = ["AB", "BA", "AC", "AD", "BD", "CD"]
    plant = Plant.parse(
        {
            "floor": {"length": 40, "width": 30},
            "machines": [{"name": name, "length": 2, "width": width, "cell": "Row"} for name in "ABCD"],
            "flows": [{"from": a, "to": b, "trips": 10 - rank} for rank, (a, b) in enumerate(pairs)],
            "layout": {"machines": {name: {"x": 5 + 8 * number, "y": 10} for number, name in enumerate("ABCD")}},
        }
    )
    arrows, rects = arrows_of(plant)
    drawn = arrows.of_flows((), 20)[::-1]
    for (a, b), arrow in zip(pairs, drawn, strict=True):
        assert rects[a].adjusted(-3, -3, 3, 3).contains(arrow.points[0])
        assert rects[b].adjusted(-3, -3, 3, 3).contains(arrow.points[-1])
    # Midway between A and B, and between C and D.
    for x, count in ((180, 4), (500, 3)):
        pieces = ((p, q, arrow.width) for arrow in drawn for p, q in itertools.pairwise(arrow.points))
        lanes = sorted((p.y(), wide) for p, q, wide in pieces if min(p.x(), q.x()) < x < max(p.x(), q.x()))
        assert len(lanes) == count
        assert all(b[0] - a[0] > (a[1] + b[1]) / 2 + 1 for a, b in itertools.pairwise(lanes))


def on_floor(arrow):
    return [tuple(round(value) for value in VIEW.on_floor(point)) for point in arrow.points]


def test_a_selected_flow_is_traced_the_long_way_round_a_one_way_loop():
    arrows, _ = arrows_of(example("worked/round-a-one-way-loop"))
    (back,) = arrows.of_routes([("B", "A")])
    assert on_floor(back) == [(22, 3), (22, 5), (35, 5), (35, 25), (5, 25), (5, 5), (18, 5), (18, 3)]


def test_a_flow_that_is_not_selected_has_an_arrow_only_to_its_aisle_and_from_it():
    plant = example("worked/round-a-one-way-loop")
    places = {"A": {"x": 10, "y": 10.5}, "B": {"x": 20, "y": 10.5}}
    wide = [aisle.replace(width=4) for aisle in plant.aisles]
    arrows, _ = arrows_of(plant.replace(flows=plant.flows[:1], aisles=wide[:1], layout={"machines": places}))
    assert sorted(map(on_floor, arrows.of_flows((), 20))) == [[(10, 9), (10, 7)], [(20, 7), (20, 9)]]


def test_a_flow_with_no_way_is_red():
    arrows, _ = arrows_of(example("worked/no-way"))
    assert arrows.of_flows((), 20)[-1].ink.name() == LIGHT.broken
