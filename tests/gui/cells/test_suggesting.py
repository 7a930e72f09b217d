"""The dialog that suggests cells."""

from cmdesigner.gui.cells.suggesting import CellsDialog


def open_at_the_largest_size(user):
    user.press("Ctrl+G")
    dialog = user.dialog(CellsDialog)
    user.wait_until(dialog.apply.isEnabled)
    user.look_at(dialog)
    user.click(dialog.form.max_size)
    user.press("Ctrl+A")
    return dialog


def test_enter_suggests_again_after_a_limit_changes_and_only_then_applies(user):
    before = user.plant
    dialog = open_at_the_largest_size(user)
    user.type("2\n")
    user.wait_until(dialog.apply.isEnabled)
    assert user.plant is before
    user.click(dialog.apply_only)
    assert max(map(len, user.plant.cells.values())) == 2


def test_apply_uses_the_limits_just_typed_and_they_are_there_next_time(user):
    dialog = open_at_the_largest_size(user)
    user.type("2")
    user.click(dialog.apply_only)
    user.wait_until(user.document.undo_stack.count)
    assert max(map(len, user.plant.cells.values())) == 2
    user.press("Ctrl+G")
    assert user.dialog(CellsDialog).form.max_size.value() == 2
