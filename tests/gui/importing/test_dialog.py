"""The import window, worked with the mouse and the keys."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from cmdesigner.gui.importing.dialog import ImportDialog


def paste(user, table):
    QApplication.clipboard().setText(table.replace("|", "\t"))
    user.press("Ctrl+Shift+V")
    return user.dialog(ImportDialog)


def accept(user, dialog):
    user.wait_until(dialog.import_button.isEnabled)
    user.click(dialog.import_button)


def answer(user, dialog, choice):
    user.wait_until(dialog.asking.isVisible)
    user.pick(dialog.choices, choice)
    user.click(dialog.answer_button)


def tick(user, box):
    user.click(box, QPoint(8, box.height() // 2))


def test_a_table_without_headings_is_mapped_by_hand_and_undone_in_one_step(user):
    before = user.plant
    dialog = paste(user, "Saw|2.5|1|A\nLathe|3|2|A\nAssembly|4.5|3|B\nTest|1.5|1|B\nPack|1|1.5|B\n")
    assert dialog.mapping.choice.count() == 1
    user.pick(dialog.mapping.kind, "Machines")
    assert dialog.mapping.headless.isChecked()
    for column, role in enumerate(["machine", "length", "width", "cell"]):
        user.pick(dialog.mapping.grid.cellWidget(0, column), role)
    accept(user, dialog)
    assert user.plant.cells == {"A": ("Saw", "Lathe"), "B": ("Assembly", "Test", "Pack")}
    assert user.plant.machine_by_name["Saw"].length == 2.5
    user.press("Ctrl+Z")
    assert user.plant == before


def test_the_first_row_can_be_declared_no_heading(user):
    dialog = paste(user, "Saw|North\nMill|South\n")
    tick(user, dialog.mapping.headless)
    user.pick(dialog.mapping.kind, "Machines")
    for column, role in enumerate(["machine", "cell"]):
        user.pick(dialog.mapping.grid.cellWidget(0, column), role)
    accept(user, dialog)
    assert user.plant.cells == {"North": ("Saw",), "South": ("Mill",)}


def test_a_long_route_leaves_the_other_columns_in_view(user):
    dialog = paste(user, f"Part|Route|Demand|Batch size\nP|{' > '.join(['Saw', 'Press'] * 20)}|60|10\n")
    grid = dialog.mapping.grid
    assert grid.columnViewportPosition(3) + grid.columnWidth(3) <= grid.viewport().width()


def test_an_answer_can_be_changed(user):
    dialog = paste(user, "Part|Route|Demand|Per wagon\nP|Saw > Press|60|10\n")
    answer(user, dialog, "It is not in this table")
    user.wait_until(dialog.import_button.isEnabled)
    assert "No batch size" in dialog.report.toPlainText()
    user.click(dialog.ask_again)
    answer(user, dialog, 'Use "Per wagon"')
    user.wait_until(lambda: dialog.mapping.grid.cellWidget(0, 3).currentText() == "batch size")
    accept(user, dialog)
    assert user.plant.trips == {("Saw", "Press"): 6}


def test_the_distance_for_a_rating_of_x_is_typed(user):
    dialog = paste(user, "|Saw|Press|Oven\nSaw||A|X\nPress|||E\nOven|||\n")
    user.wait_until(dialog.typed.isVisible)
    user.look_at(dialog)
    user.click(dialog.typed)
    user.type("4\n")
    accept(user, dialog)
    assert [(set(gap.between), gap.x) for gap in user.plant.clearances.machine_pairs] == [({"Saw", "Oven"}, 4)]


def test_a_table_can_be_left_out(user):
    dialog = paste(user, "Machine|Length|Width\nSaw|2|1\nMill|3|2\n\nPart|Route\nP|Saw > Mill\n")
    tables = dialog.mapping.choice
    user.click(tables.viewport(), tables.visualItemRect(tables.item(1)).center())
    user.pick(dialog.mapping.kind, "Nothing to import")
    accept(user, dialog)
    assert (len(user.plant.machines), user.plant.parts) == (2, ())
