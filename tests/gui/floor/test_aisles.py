"""Aisles under the hand, on a floor of 40 × 20 with a machine to a cell. Costs are worked by hand."""

import pytest

from cmdesigner import Plant, check
from cmdesigner.gui.cells.suggesting import CellsDialog
from cmdesigner.gui.dialogs.aisle_width import AisleWidthDialog
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.model.editing.aisles import ends_of
from cmdesigner.model.editing.entries import assign_cells
from cmdesigner.model.records.aisle import Aisle

MAIN = Aisle.between("Main", (0, 10), (40, 10), 3)
BRANCH = Aisle.between("Branch", (20, 10), (20, 18), 3)


def show(user, laid=(), **more):
    """Ten trips go from A to B, which stand 20 apart, and 4 below the middle of the floor."""
    fields = {
        "units": {"length": "m"},
        "floor": {"length": 40, "width": 20},
        "machines": [{"name": name, "length": 4, "width": 2, "cell": f"Cell {name}"} for name in "AB"],
        "flows": [{"from": "A", "to": "B", "trips": 10}],
        "layout": {"machines": {"A": {"x": 10, "y": 6}, "B": {"x": 30, "y": 6}}, "aisles": laid},
    }
    user.window.files.show(Plant.parse(fields | more))


def headline(user):
    return user.window.cost.cost.text()


def test_a_wobbly_drag_draws_a_straight_aisle_from_wall_to_wall_and_the_next_joins_it(user):
    show(user)
    user.press("A")
    user.drag((-0.4, 10), (39.9, 10.8), release=False)
    assert headline(user) == "280.00"
    user.drag((-0.4, 10), (39.9, 10.8))
    user.drag((20, 18), (20.5, 10.9))
    assert [ends_of(aisle) for aisle in user.plant.aisles] == [((0, 10), (40, 10)), ((20, 18), (20, 10))]
    user.press("Esc", "Ctrl+Z", "Ctrl+Z")
    assert not user.plant.aisles
    assert not user.window.commands["aisle"].isChecked()


def test_a_dragged_aisle_takes_its_branches_along(user):
    show(user, aisles=[MAIN, BRANCH])
    user.drag((5, 10), (5.3, 9))
    assert [ends_of(aisle) for aisle in user.plant.aisles] == [((0, 9), (40, 9)), ((20, 9), (20, 18))]
    assert headline(user) == "260.00"


def test_handles_lengthen_and_widen_and_keys_do_the_rest(user):
    show(user, aisles=[MAIN, BRANCH])
    user.select((20, 16))
    user.drag((20, 18), (20, 15))
    user.drag((21.5, 12.5), (22, 12.5))
    assert (ends_of(user.plant.aisles[1]), user.plant.aisles[1].width) == (((20, 10), (20, 15)), 4)
    user.press("W")
    user.look_at(user.dialog(AisleWidthDialog))
    user.type("250 cm\n")
    assert user.plant.aisles[1].width == 2.5
    user.press("Del")
    assert user.plant.aisles == (MAIN,)


def test_against_a_one_way_aisle_there_is_no_cost_and_the_rule_leads_to_the_flow(user):
    show(user, aisles=[MAIN])
    user.right_click(user.window.floor, user.spot((5, 10)))
    user.choose_in_popup("&One-way")
    assert headline(user) == "280.00"
    user.press("Shift+O", "F7")
    assert (headline(user), user.window.cost.saving.text()) == ("–", "No cost while a flow has no way")
    for index in range(user.window.analysis.tabs.count()):
        user.open_tab(user.window.analysis.tabs.tabText(index), user.window.analysis.tabs)
    rules = user.window.cost.rules
    user.click(rules.viewport(), rules.visualItemRect(rules.item(0)).center())
    assert user.document.selection.flows == (("A", "B"),)


def test_the_table_adds_an_aisle_moves_it_sideways_and_refuses_a_slanted_one(user):
    show(user)
    panel = user.window.tabs.hall
    user.open_tab("Hall")
    user.open_tab("Aisles", panel.switch)
    user.click_cell(panel.view, 0, 0)
    user.type("Main\t0\t9\t40\t8\n")
    assert "Main" in panel.refusal.text()
    assert "slanted" in panel.refusal.text()
    user.press("Ctrl+A")
    user.type("9\n")
    user.click_cell(panel.view, 0, 2)
    user.type("10\n")
    assert user.plant.aisles == (MAIN,)


def test_laid_aisles_outlast_the_hand_and_one_click_keeps_them(user):
    show(user, [MAIN], new_aisles={"width": 3, "most": 2})
    user.choose("free")
    user.drag("A", (12, 6))
    user.press("L")
    assert (user.plant.layout.aisles, headline(user)) == ((MAIN,), "260.00")
    user.click(user.window.floor_corner.keep)
    assert (user.plant.aisles, user.plant.layout.aisles, user.plant.new_aisles) == ((MAIN,), (), None)
    assert not check(user.plant).violations
    assert not user.window.floor_corner.keep.isVisible()


def test_a_selected_flow_shows_its_way_and_the_busiest_stretch_is_pointed_at(user):
    show(user, aisles=[MAIN])
    plain = user.window.floor.grab().toImage()
    user.open_tab("Flows")
    user.click_cell(user.window.tabs.flows.view, 0, 0)
    assert user.document.selection.flows == (("A", "B"),)
    assert user.window.floor.grab().toImage() != plain
    user.choose("busiest")
    assert user.window.analysis.aisles.table.rows == [("Main", 10, 10, 0, 10, 10, 30, 10)]
    user.click_cell(user.window.analysis.aisles, 0, 0)
    assert user.document.selection.areas == (pytest.approx((8.5, 8.5, 31.5, 11.5)),)


def test_a_new_plant_offers_aisles(user):
    user.press("Ctrl+N")
    user.click(user.window.floor_corner.order)
    assert not user.window.floor_corner.order.isVisible()
    user.type("2\t2.5\n")
    assert user.plant.new_aisles.fields() == {"width": 2.5, "most": 2}


def test_a_resolve_takes_cells_off_an_aisle_that_was_dragged_over_them(user):
    show(user, aisles=[MAIN])
    user.drag((5, 10), (5, 7))
    assert "Re-solve" in user.window.cost.detail.text()
    user.press("F6")
    assert user.window.cost.verdict.text() == "No rule is broken"
    # Side by side, each 2.5 from the centre line.
    assert float(headline(user)) <= 10 * (2.5 + 4 + 2.5)


def test_a_dropped_cell_comes_up_to_the_aisle_and_a_relation_and_a_pin_hold(user):
    show(user, aisles=[MAIN])
    user.select("A")
    user.press("L")
    user.drag("B", (12, 16))
    # Across the aisle from A, which is 4 from its centre line.
    assert (user.place_of("B"), headline(user)) == ((10, 12.5), "65.00")
    user.document.select(Selection(cells=("Cell A", "Cell B")))
    user.pick(user.window.relation.side, "left of")
    assert (user.place_of("A"), user.place_of("B")[0], headline(user)) == ((10, 6), 14, "105.00")


def test_a_new_cell_that_has_no_room_where_it_stands_is_kept_and_optimised(user):
    machines = [{"name": name, "length": 4, "width": 4, "cell": "Cell A"} for name in "AB"]
    stacked = {"machines": {"A": {"x": 10, "y": 6.5}, "B": {"x": 10, "y": 2.5}}}
    show(user, aisles=[MAIN], machines=machines, layout=stacked, clearances={"cell": {"x": 2, "y": 2}})
    user.document.show_miss(assign_cells(user.plant, {"B": "Cell B"}), "Cell B fronts no aisle.")
    user.click(user.window.banner.search)
    user.finish_run()
    # Face to face, each 3.5 from the centre line.
    assert (list(user.plant.cells), headline(user)) == (["Cell A", "Cell B"], "70.00")


def test_a_dock_is_costed_while_it_is_dragged(user):
    docks, flows = [{"name": "Door", "x": 0, "y": 10}], [{"from": "Door", "to": "A", "trips": 10}]
    show(user, aisles=[MAIN], docks=docks, flows=flows)
    user.select((0, 10))
    user.drag((0, 10), (40, 10), release=False)
    assert headline(user) == "340.00"
    user.press("Esc")
    assert headline(user) == "140.00"


def test_cells_are_formed_and_ranked_by_their_cost_along_the_aisles(user):
    machines = [
        {"name": name, "length": 4, "width": 2, "cell": cell} for name, cell in zip("ABCD", "1212", strict=True)
    ]
    flows = [{"from": a, "to": b, "trips": trips} for a, b, trips in (("A", "B", 10), ("C", "D", 10), ("B", "C", 1))]
    show(user, aisles=[MAIN], machines=machines, flows=flows, layout=None)
    user.press("Ctrl+G")
    dialog = user.dialog(CellsDialog)
    user.wait_until(dialog.rank.isEnabled)
    dialog.form.max_size.setValue(2)
    user.click(dialog.rank)
    user.wait_until(dialog.ranking.isVisible)
    # Each pair stands back to back, and B faces C across the aisle. Any trip between cells is at least 5 long.
    costs = [row[2] for row in dialog.ranking.table.rows]
    assert costs[0] == pytest.approx(10 * 2 + 10 * 2 + 5)
    assert min(costs[1:]) >= 21 * 5
    user.click(dialog.apply_only)
    assert (headline(user), user.window.cost.verdict.text()) == ("45.00", "No rule is broken")
