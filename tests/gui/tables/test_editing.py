"""Typing a plant in."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from cmdesigner import check
from cmdesigner.gui.dialogs.clear_space import ClearSpaceDialog
from cmdesigner.model.editing.unit_change import in_unit


def fill_box(user, key, text):
    user.click(user.window.tabs.form.boxes[key])
    user.press("Ctrl+A")
    user.type(text + "\n")


def test_a_plant_is_built_from_nothing_and_optimised(user):
    tabs = user.window.tabs
    user.press("Ctrl+N")
    user.click_cell(tabs.machines.view, 0, 0)
    user.type("Saw\t3\t2\tCutting\nMill\t400 cm\t2\n")
    user.open_tab("Parts")
    user.click_cell(tabs.parts.view, 0, 0)
    user.type("Shaft\tsaw > mill\t100\t10\n")
    user.press("F5")
    user.finish_run()
    # One above the other: half of each width and the gap of 1, for ten trips.
    assert user.window.cost.cost.text() == "30.00"
    assert user.plant.cells == {"Cutting": ("Saw", "Mill")}
    user.open_tab("Result")
    assert [row[0] for row in tabs.result.table.rows] == ["Saw", "Mill"]


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [(1, "-3", "greater than 0"), (2, "wide", '"wide" is not a'), (0, "press", "used twice")],
)
def test_a_bad_entry_is_refused_in_place(user, column, text, reason):
    panel, before = user.window.tabs.machines, user.plant
    user.click_cell(panel.view, 0, column)
    user.type(text + "\n")
    assert reason in panel.refusal.text()
    assert QApplication.focusWidget().text() == text
    user.press("Esc")
    assert user.plant is before
    assert not panel.refusal.isVisible()


def test_what_is_typed_ahead_of_a_busy_window_starts_the_next_row(user):
    user.click_cell(user.window.tabs.machines.view, 10, 0)
    user.type("Drill\t2\t1\tTurning")
    enter = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Return, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(QApplication.activePopupWidget(), enter)
    # No event has been handled since.
    assert user.window.tabs.machines.view.currentIndex().row() == 11
    user.type("Oven\t2\t1\n")
    assert [(m.name, m.cell) for m in user.plant.machines[10:]] == [("Drill", "Turning"), ("Oven", "Turning")]


def test_a_rename_reaches_every_route(user):
    user.click_cell(user.window.tabs.machines.view, 0, 0)
    user.type("Band saw\n")
    assert user.plant.parts[-1].route[1] == "Band saw"


def test_routes_complete_machine_names(user):
    user.open_tab("Parts")
    user.click_cell(user.window.tabs.parts.view, 0, 1)
    user.type("Saw > gri")
    user.press("Return")
    assert user.plant.parts[0].route == ("Saw", "Grinder")


def test_blocks_go_to_and_come_from_excel(user):
    view = user.window.tabs.machines.view
    QApplication.clipboard().setText("Drill\t1.5\t1\tTurning\r\n=1+1\t2\t2\tNew\r\n")
    user.click_cell(view, 10, 0)
    user.press("Ctrl+V")
    assert [(m.name, m.length) for m in user.plant.machines[10:]] == [("Drill", 1.5), ("=1+1", 2)]
    assert user.document.undo_stack.count() == 1
    user.click_cell(view, 10, 0)
    user.click_cell(view, 11, 1, Qt.KeyboardModifier.ShiftModifier)
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "Drill\t1.5\n'=1+1\t2\n"


def test_filter_sort_and_fill_down_edit_the_rows_on_view(user):
    panel = user.window.tabs.machines
    user.click(panel.filter)
    user.type("lathe")
    header = panel.view.horizontalHeader()
    at = header.rect().center()
    at.setX(header.sectionViewportPosition(1) + 20)
    user.click(header.viewport(), at)
    user.click_cell(panel.view, 1, 1)
    user.press("Ctrl+D")
    assert [machine.length for machine in user.plant.machines[:3]] == [3, 4, 4]


def test_the_form_takes_feet_and_inches_and_another_unit_keeps_the_cost(user):
    user.open_tab("Floor")
    user.pick(user.window.tabs.form.unit, "ft")
    assert check(user.plant).cost == pytest.approx(7531.5)
    fill_box(user, "floor.length", "120' 6\"")
    assert user.plant.floor.length == 120.5
    fill_box(user, "clearances.margin", "-1")
    assert "at least 0" in user.window.tabs.form.refusal.text()


def test_closeness_letters(user):
    user.open_tab("Rules")
    user.click_cell(user.window.tabs.rules.view, 0, 0)
    user.type("Saw\tWelder\ta\nSaw\tWasher\t")
    with user.answering("7"):
        user.type("x\n")
    assert [(wish.rating, wish.weight) for wish in user.plant.closeness] == [("A", 16)]
    assert user.plant.gap("machine", "Saw", "Washer").fields() == {"x": 7, "y": 7}
    assert "Rules, Gaps" in user.window.message.text()
    assert user.window.tabs.rules.view.currentIndex() == user.window.tabs.rules.view.table.index(1, 0)


def test_letters_keep_their_order_of_weight_after_a_change_of_unit(user):
    rated = user.plant.replace(closeness=[{"between": ["Saw", "CMM"], "rating": "A", "weight": 16}])
    user.window.files.show(in_unit(rated, "mm"))
    assert user.window.tabs.form.boxes["handling.intra_cell"].text() == "0.00005"
    user.open_tab("Rules")
    # On the empty space below the rows.
    user.click(user.window.tabs.rules.view.viewport())
    user.type("Saw\tWelder\te\n")
    assert [wish.weight for wish in user.plant.closeness] == pytest.approx([0.016, 0.008])


def test_no_key_of_a_table_is_also_a_command(user):
    """Qt would then do neither. Standard keys differ from one platform to the next."""
    of_tables = {keys.toString() for action in user.window.tabs.machines.view.actions() for keys in action.shortcuts()}
    of_commands = {keys.toString() for action in user.window.commands.values() for keys in action.shortcuts()}
    assert not of_tables & of_commands


@pytest.mark.parametrize(
    ("keys", "route", "demand"),
    [
        ("sa>lathe 2>gri\t70\n", ("Saw", "Lathe 2", "Grinder"), 70),
        ("Saw > Press\n", ("Saw", "Press"), 1),
        ("pr > wa\n", ("Press", "Washer"), 1),
    ],
)
def test_one_key_takes_an_offered_name_and_moves_on(user, keys, route, demand):
    user.open_tab("Parts")
    user.click_cell(user.window.tabs.parts.view, len(user.plant.parts), 0)
    user.type(f"New\t{keys}")
    assert (user.plant.parts[-1].route, user.plant.parts[-1].demand) == (route, demand)


def test_a_new_cell_may_be_named_like_the_start_of_another(user):
    user.click_cell(user.window.tabs.machines.view, 0, 3)
    user.type("Turn\nForming\n")
    assert [machine.cell for machine in user.plant.machines[:3]] == ["Turn", "Forming", "Turning"]


def test_a_new_plant_takes_typing_at_once_and_a_retyped_size_is_no_longer_assumed(user):
    user.press("Ctrl+N")
    user.type("Saw\t2\nMill\t\t\t")
    assert [(machine.name, machine.size_assumed) for machine in user.plant.machines] == [("Saw", False), ("Mill", True)]


def test_a_command_counts_what_is_still_being_typed(user):
    user.open_tab("Floor")
    user.click(user.window.tabs.form.boxes["floor.length"])
    user.press("Ctrl+A")
    user.type("50")
    user.press("F6")
    assert user.plant.floor.length == 50
    user.open_tab("Machines")
    user.click_cell(view := user.window.tabs.machines.view, 0, 1)
    user.type("2.75")
    user.press("F6")
    assert user.plant.machines[0].length == 2.75
    assert view.hasFocus()


def test_pins_and_ports_have_tables_of_their_own(user):
    panel = user.window.tabs.machines
    user.open_tab("Pins", panel.switch)
    user.click_cell(panel.view, 0, 1)
    user.type("20\t3\t90\n")
    user.open_tab("In, out", panel.switch)
    user.click_cell(panel.view, 0, 3)
    user.type("1.5\n")
    saw = user.plant.machines[0]
    assert (saw.pinned.fields(), saw.output.x, saw.length) == ({"x": 20, "y": 3, "angle": 90}, 1.5, 3)


def test_the_selection_outlasts_a_filter(user):
    panel = user.window.tabs.machines
    user.select("Lathe 2")
    user.click(panel.filter)
    user.type("lathe")
    assert {index.row() for index in panel.view.selectedIndexes()} == {1}


def test_a_letter_weighs_the_same_for_a_metre_in_any_unit(user):
    user.window.files.show(in_unit(user.plant, "mm"))
    user.open_tab("Rules")
    user.click_cell(user.window.tabs.rules.view, 0, 0)
    user.type("Saw\tWelder\ta\n")
    assert in_unit(user.plant, "m").closeness[0].weight == pytest.approx(16)


def test_a_misspelt_route_waits_to_be_mended_in_the_middle(user):
    panel, route = user.window.tabs.parts, user.plant.parts[1].route
    user.open_tab("Parts")
    user.click_cell(panel.view, 1, 1)
    user.type("Saw >Grindr>Washer")
    user.press("Esc")  # Closes the list of names.
    user.click_cell(panel.view, 0, 0)
    assert user.plant.parts[1].route == route
    assert "not entered yet" in panel.refusal.text()
    user.press("Del")
    assert panel.view.table.index(0, 1).data() == "Saw > Grindr > Washer"
    user.click_cell(panel.view, 0, 1)
    user.press("F2", "End", *["Left"] * len(" > Washer"), "Backspace", "Return")
    assert user.plant.parts[0].route == ("Saw", "Grinder", "Washer")
    assert not panel.refusal.isVisible()


def test_a_refused_paste_lists_every_fault_by_line_and_name(user):
    panel, before = user.window.tabs.machines, user.plant
    QApplication.clipboard().setText("Drill\t1\t1\nHone\tlong\twide\nLap\t-1\t1\n")
    user.click_cell(panel.view, 10, 0)
    user.press("Ctrl+V")
    starts = ["Nothing was pasted.", "Line 2 (Hone), Length", "Line 2 (Hone), Width", "Line 3 (Lap), "]
    assert [line[: len(start)] for line, start in zip(panel.refusal.text().splitlines(), starts, strict=True)] == starts
    assert user.plant is before


@pytest.mark.parametrize("in_the_table", [True, False])
def test_deleting_a_machine_says_what_went_with_it(user, in_the_table):
    user.window.files.show(user.plant.replace(closeness=[{"between": ["Saw", "CMM"], "weight": 1}]))
    visiting = [part.name for part in user.plant.parts if "Saw" in part.route]
    user.click_cell(user.window.tabs.machines.view, 0, 0) if in_the_table else user.select("Saw")
    user.press("Del")
    assert f"With Saw went the stops in {len(visiting)} routes ({visiting[0]}" in user.window.banner.text.text()
    assert "1 closeness rating" in user.window.banner.text.text()


def test_a_long_route_runs_on_over_several_lines(user):
    view = user.window.tabs.parts.view
    user.open_tab("Parts")
    row = max(range(len(user.plant.parts)), key=lambda row: len(user.plant.parts[row].route))
    lines = view.rowHeight(row) // view.fontMetrics().lineSpacing()
    assert lines * view.columnWidth(1) >= view.fontMetrics().horizontalAdvance(view.table.text(row, 1))


def test_clear_space_is_typed_for_one_machine_or_set_for_many(user):
    panel = user.window.tabs.machines
    user.open_tab("Clear space", panel.switch)
    user.click_cell(panel.view, 0, 2)
    user.type("0.4\n")
    user.select("Turning")
    user.press("C")
    user.look_at(user.dialog(ClearSpaceDialog))
    user.type("1.2\n")
    depths = [(machine.keep_clear.front, machine.keep_clear.back) for machine in user.plant.machines]
    assert depths == [(1.2, 0.4), *((1.2 * (m.cell == "Turning"), 0) for m in user.plant.machines[1:])]
