"""Hands on the floor and on the graph pairs."""

import random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cmdesigner import Plant, check, load
from cmdesigner.model.records.layout import Layout
from tests.gui.user import LEFT, PLAIN


def show_roomy_plant(user):
    user.window.files.show(load("paper-example").replace(floor={"length": 120, "width": 120}))


def test_a_drop_is_tidied_by_the_lp_and_is_one_undo(user):
    before, (x, y) = user.plant, user.place_of("Lathe 1")
    user.drag("Saw", (x + 6, y))
    assert user.place_of("Saw")[0] - user.place_of("Lathe 1")[0] == pytest.approx(4.5 / 2 + 1 + 3 / 2)
    assert not check(user.plant).violations
    assert "rose by" in user.window.message.text()
    user.press("Ctrl+Z")
    assert user.plant == before


def test_cost_and_clashes_follow_a_drag_and_esc_cancels_it(user):
    before = user.plant
    user.drag("Saw", "Lathe 1", release=False)
    assert user.window.cost.cost.text() != "7,531.50 EUR"
    assert "Saw and Lathe 1 overlap" in user.window.cost.rules.item(0).text()
    user.press("Esc")
    QTest.mouseRelease(user.window.floor, LEFT)
    assert user.plant is user.document.shown is before


def test_in_free_mode_a_whole_cell_stays_where_it_is_put(user):
    user.choose("free")
    before, (x, y) = user.plant.layout.machines, user.window.floor.viewport.on_floor(QPointF(user.spot("Turning")))
    user.drag("Turning", (x + 9, y))
    shifts = [user.place_of(name)[0] - before[name].x for name in user.plant.cells["Turning"]]
    assert shifts == pytest.approx([shifts[0]] * 4)
    assert shifts[0] == pytest.approx(9, abs=0.4)
    assert user.plant.layout.machines["Washer"] == before["Washer"]


def test_keys_rotate_nudge_and_pin(user):
    angle = user.plant.layout.machines["Saw"].angle
    user.select("Saw")
    user.press("R")
    assert user.plant.layout.machines["Saw"].angle == angle + 90
    x, y = user.place_of("Saw")
    user.press("Right", "L")
    assert user.place_of("Saw")[0] > x
    assert user.plant.machine_by_name["Saw"].pinned == user.plant.layout.machines["Saw"]
    user.drag("Saw", (x + 5, y))
    assert "Saw is pinned" in user.window.banner.text.text()


def test_pinning_a_cell_pins_its_machines(user):
    user.select("Finishing")
    user.press("L")
    assert [m.name for m in user.plant.machines if m.pinned] == ["Press", "Grinder", "Washer", "CMM"]


def test_two_machines_swap(user):
    side = user.document.graph_pairs.cells["Turning"].side("Saw", "Broach")
    user.select("Saw", "Broach")
    user.press("S")
    assert user.document.graph_pairs.cells["Turning"].side("Broach", "Saw") == side


def test_the_context_menu_moves_a_machine_to_a_cell_and_adds_a_dock(user):
    show_roomy_plant(user)
    user.right_click(user.window.floor, user.spot("M1"))
    user.choose_in_popup("Move to cell")
    user.wait_until(lambda: QApplication.activePopupWidget().title())
    user.choose_in_popup("C3")
    assert "M1" in user.plant.cells["C3"]
    assert not check(user.plant).violations
    user.right_click(user.window.floor, user.spot((110, 110)))
    user.choose_in_popup("Add a dock")
    user.drag((user.plant.docks[0].x, user.plant.docks[0].y), (119.7, 60))
    assert user.plant.docks[0].x == 120


def test_a_chosen_relation_wins_and_its_lock_outlasts_a_run(user):
    show_roomy_plant(user)
    user.select("M1", "M3")
    bar = user.window.relation
    side = "left of" if user.place_of("M1")[0] >= user.place_of("M3")[0] else "right of"
    user.pick(bar.side, side)
    user.click(bar.lock)
    assert list(map(str, user.plant.locks)) == [f"M1 {side} M3"]
    user.window.optimiser.settings.effort = "quick"
    user.press("Ctrl+F5")
    user.finish_run()
    assert (user.place_of("M3")[0] - user.place_of("M1")[0]) * (1 if side == "left of" else -1) >= 10 - 1e-6


def test_an_edge_can_be_flipped_and_moved_to_the_other_graph(user):
    show_roomy_plant(user)
    view = user.window.graphs.view

    def middle(names):
        edge = next(e for e in view.drawing().edges if {e.relation.a, e.relation.b} == names)
        return ((edge.start + edge.end) / 2).toPoint()

    relation = view.drawing().edges[0].relation
    QTest.mouseDClick(view, LEFT, PLAIN, middle({relation.a, relation.b}))
    assert user.document.graph_pairs.floor.side(relation.b, relation.a) == relation.side
    user.right_click(view, middle({relation.a, relation.b}))
    user.choose_in_popup("Move to the other graph")
    assert (
        user.document.graph_pairs.floor.side(relation.b, relation.a) == ({"left-of", "below"} - {relation.side}).pop()
    )


def test_an_overflow_is_shown_as_a_miss_and_is_not_the_plants(user):
    before = user.plant
    user.select("Turning", "Forming")
    user.pick(user.window.relation.side, "above")
    user.wait_until(lambda: user.document.miss)
    assert user.window.banner.heading.isVisible()
    assert user.window.floor.viewport.rect(user.document.report.cells["Turning"]).top() > user.window.banner.height()
    assert user.document.report.violations
    assert user.plant is before
    user.window.floor.setFocus()
    user.press("Esc")
    assert user.document.shown is before


def test_the_wheel_zooms_at_the_pointer_and_f_fits(user):
    floor, at = user.window.floor, QPointF(user.spot("Press"))
    fitted = floor.viewport
    turn = QWheelEvent(at, at, QPoint(), QPoint(0, 480), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase(0), False)
    QApplication.sendEvent(floor, turn)
    assert floor.viewport.scale > 1.5 * fitted.scale
    assert floor.viewport.on_floor(at) == pytest.approx(fitted.on_floor(at))
    user.press("F")
    assert floor.viewport == fitted


def test_measuring(user):
    user.press("M")
    user.drag("Press", (32, 9))
    assert user.window.message.text() == "Measured: x 23 m + y 6 m = 29 m"


def test_a_machine_waits_in_the_tray_until_it_is_placed(user):
    places = {name: at for name, at in user.plant.layout.machines.items() if name != "Saw"}
    user.window.files.show(user.plant.with_layout(Layout(machines=places)))
    tray = user.window.tray.list
    user.wait_until(tray.isVisible)
    at = tray.visualItemRect(tray.item(0)).center()
    user.click(tray.viewport(), at)
    QTest.mouseDClick(tray.viewport(), LEFT, PLAIN, at)
    assert "Saw" in user.document.shown.layout.machines


def test_clicking_a_broken_rule_goes_to_it(user):
    user.choose("free")
    user.drag("Saw", "Lathe 1")
    rules = user.window.cost.rules
    user.click(rules.viewport(), rules.visualItemRect(rules.item(0)).center())
    assert user.document.selection.machines == ("Saw", "Lathe 1")
    assert (user.spot("Saw") - user.window.floor.rect().center()).manhattanLength() < 60


@pytest.mark.parametrize("seed", range(3))
def test_undo_returns_to_the_start_and_redo_to_the_end(user, seed):
    draw, states, stack = random.Random(seed), [user.plant], user.document.undo_stack

    def some():
        return draw.choice(list(user.plant.layout.machines))

    def type_in_table():
        user.click_cell(user.window.tabs.machines.view, draw.randrange(5), draw.randrange(4))
        user.type(f"{draw.randint(10, 30) / 10}\n")

    steps = [
        lambda: user.drag(some(), (draw.uniform(2, 30), draw.uniform(2, 18))),
        lambda: (user.select(some()), user.press(draw.choice(["R", "L", "Up", "F6"]))),
        lambda: (user.select(some(), some()), user.press("S")),
        lambda: (user.select(some()), user.press("Del")) if len(user.plant.machines) > 6 else None,
        lambda: user.choose(draw.choice(["free", "today's floor"])),
        type_in_table,
    ]
    for _ in range(40):
        draw.choice(steps)()
        user.press("Esc")
        if user.plant != states[-1]:
            states.append(user.plant)
    assert stack.count() == len(states) - 1 > 10
    user.window.floor.setFocus()
    for state in states[-2::-1]:
        user.press("Ctrl+Z")
        assert user.plant == state
    for state in states[1:]:
        user.choose("redo")
        assert user.plant == state


def test_a_machine_dropped_in_another_cell_joins_it_and_the_graph_follows(user):
    before = user.plant
    user.drag("Saw", (8.5, 18.5))
    assert "Saw" in user.plant.cells["Forming"]
    assert not check(user.plant).violations
    assert user.window.graphs.choice.currentText() == "Forming"
    user.press("Ctrl+Z")
    assert user.plant == before
    user.choose("free")
    user.drag("Saw", (8.5, 18.5))
    assert user.plant.cells == before.cells


def test_a_drop_that_is_put_back_points_to_free_mode(user):
    user.press("F6")
    x, y = user.place_of("Lathe 1")
    user.drag("Lathe 1", (x + 1, y))
    assert user.place_of("Lathe 1") == pytest.approx((x, y))
    assert "Free mode" in user.window.message.text()


def test_a_click_on_its_name_selects_a_cell_and_z_zooms_to_it(user):
    floor = user.window.floor
    floor.grab()
    user.click(floor, floor.tags["Finishing"].center().toPoint())
    assert user.document.selection.cells == ("Finishing",)
    user.press("Z")
    assert floor.viewport.rect(user.document.report.cells["Finishing"]).height() > 0.7 * floor.height()


def test_the_graph_pair_can_lie_over_the_floor(user):
    user.choose("flows")
    bare = user.window.floor.grab().toImage()
    user.press("G")
    assert user.window.floor.grab().toImage() != bare


def test_the_context_menu_of_two_machines_locks_their_relation(user):
    user.select("Saw", "Broach")
    user.right_click(user.window.floor, user.spot("Saw"))
    user.choose_in_popup("Relation")
    user.wait_until(lambda: QApplication.activePopupWidget().title())
    user.choose_in_popup("Lock Saw left of")
    assert list(map(str, user.plant.locks)) == ["Saw left of Broach"]
    assert user.place_of("Saw")[0] < user.place_of("Broach")[0]


def test_arrow_keys_nudge_a_dock_and_an_obstacle(user):
    user.select((32, 9), (21, 9.5))
    user.press("Left")
    dock, column = user.plant.dock_by_name["Shipping"], user.plant.obstacles[2]
    assert 0 < 32 - dock.x == pytest.approx(21 - column.x)
    assert (dock.y, column.y) == (9, 9.5)
    assert "fell" in user.window.message.text()


def test_a_banner_leaves_the_floor_where_it_is(user):
    viewport = user.window.floor.viewport
    user.click(user.window.floor, user.spot((-1, -1)))
    user.press("R")
    assert user.window.banner.isVisible()
    assert user.window.floor.viewport == viewport


def test_a_column_moves_only_once_it_is_selected(user):
    before, (row, column) = user.plant, next(e for e in enumerate(user.plant.obstacles) if e[1].blocks == "machines")
    user.drag((column.x, column.y), (column.x + 3, column.y))
    assert user.plant is before
    user.select((column.x, column.y))
    user.drag((column.x, column.y), (column.x + 3, column.y))
    assert user.plant.obstacles[row].x == pytest.approx(column.x + 3, abs=0.2)


@pytest.mark.parametrize(
    ("rules", "pinned", "to", "cause"),
    [
        (
            {"locks": [{"a": "A", "side": "left-of", "b": "B"}]},
            True,
            (30, 10),
            'A lock held it. There: The relation "A',
        ),
        ({}, True, (20.2, 10), "The pin of B held it"),
        ({}, True, (40, 10), "The wall held it"),
        ({}, True, (4, 10), "those with B, which is pinned"),
    ],
)
def test_a_drop_that_lands_elsewhere_names_what_held_it(user, rules, pinned, to, cause):
    places = {"A": {"x": 18, "y": 10}, "B": {"x": 20, "y": 10}}
    machines = [{"name": name, "length": 2, "width": 2, "cell": "C"} for name in places]
    machines[1] |= {"pinned": places["B"]} if pinned else {}
    fields = {"floor": {"length": 40, "width": 20}, "flows": [{"from": "A", "to": "B", "trips": 1}]}
    user.window.files.show(Plant.parse(fields | rules | {"machines": machines, "layout": {"machines": places}}))
    user.drag("A", to)
    assert cause in user.window.banner.text.text()


def test_a_relation_that_a_resolve_cannot_fit_is_searched_for(user):
    user.select("Turning", "Forming")
    user.pick(user.window.relation.side, "left of")
    user.wait_until(user.document.undo_stack.count)
    report = check(user.plant)
    assert report.cells["Turning"].right + user.plant.clearances.cell.x <= report.cells["Forming"].left + 1e-6
    assert (report.violations, user.plant.locks) == ((), ())


def test_a_long_message_keeps_the_advice_at_its_end(user):
    user.document.show_miss(user.plant, "Cell Turning overlaps aisle Main by 1 m. " * 30 + "It fits if it is longer.")
    text = user.window.banner.text.text()
    assert (text.endswith("1 m. It fits if it is longer."), len(text) < 700) == (True, True)
