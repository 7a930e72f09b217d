"""The import window, worked with the mouse and the keys."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from cmdesigner.gui.importing.dialog import ImportDialog


def paste(user, table):
    QApplication.clipboard().setText(table.replace("|", "\t"))
    user.press("Ctrl+Shift+V")
    dialog = user.dialog(ImportDialog)
    user.wait_until(dialog.mapping.choice.count)
    return dialog


def say(user, dialog, box, text):
    """Choose, and wait until the table is shown as it is now understood."""
    shown = dialog.mapping.grid.cellWidget(0, 0)
    user.pick(box, text)
    user.wait_until(lambda: dialog.mapping.grid.cellWidget(0, 0) is not shown)


def accept(user, dialog):
    user.wait_until(dialog.import_button.isEnabled)
    user.click(dialog.import_button)


def answer(user, dialog, choice):
    user.wait_until(dialog.asking.isVisible)
    user.pick(dialog.choices, choice)
    user.click(dialog.answer_button)


def tick(user, box):
    user.click(box, QPoint(8, box.height() // 2))


def test_a_table_without_headings_is_mapped_by_hand_and_gets_the_gaps_of_a_new_plant(user):
    dialog = paste(user, "Saw|2.5|1|A\nLathe|3|2|A\nAssembly|4.5|3|B\nTest|1.5|1|B\nPack|1|1.5|B\n")
    assert dialog.mapping.choice.count() == 1
    say(user, dialog, dialog.mapping.kind, "Machines")
    assert dialog.mapping.headless.isChecked()
    for column, role in enumerate(["machine", "length", "width", "cell"]):
        say(user, dialog, dialog.mapping.grid.cellWidget(0, column), role)
    accept(user, dialog)
    assert user.plant.cells == {"A": ("Saw", "Lathe"), "B": ("Assembly", "Test", "Pack")}
    assert user.plant.machine_by_name["Saw"].length == 2.5
    assert (user.plant.clearances.machine.x, user.plant.clearances.cell.y) == (1, 2)


def test_the_first_row_can_be_declared_no_heading(user):
    dialog = paste(user, "Saw|North\nMill|South\n")
    tick(user, dialog.mapping.headless)
    user.wait_until(lambda: dialog.mapping.grid.rowCount() == 3)
    say(user, dialog, dialog.mapping.kind, "Machines")
    for column, role in enumerate(["machine", "cell"]):
        say(user, dialog, dialog.mapping.grid.cellWidget(0, column), role)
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
    assert "No batch size" in dialog.preview.report.toPlainText()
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
    say(user, dialog, dialog.mapping.kind, "Nothing to import")
    accept(user, dialog)
    assert (len(user.plant.machines), user.plant.parts) == (2, ())


def test_a_flow_leads_to_its_rows(user):
    dialog = paste(
        user, "Machine|Length|Width\nSaw|2|1\nMill|3|2\n\nPart|Route|Demand\nP|Saw > Mill|2\nQ|Mill > Saw|9\n"
    )
    samples = dialog.preview.samples
    assert [samples.topLevelItem(0).text(column) for column in range(3)] == [
        "Mill > Saw (Q)",
        "9",
        "Clipboard@A5, row 7",
    ]
    user.click(samples.viewport(), samples.visualItemRect(samples.topLevelItem(0)).center())
    assert [item.text() for item in dialog.mapping.grid.selectedItems()] == ["Q", "Mill > Saw", "9"]


def test_a_new_plant_asks_about_unsaved_work_and_cannot_be_undone_into_it(user):
    table = "Machine|Length|Width\nSaw|2|1\n"
    accept(user, paste(user, table))
    dialog = paste(user, table.replace("Saw", "Mill"))
    with user.answering("Cancel"):
        accept(user, dialog)
    assert (list(user.plant.machine_by_name), dialog.isVisible()) == (["Saw"], True)
    with user.answering("Don't save"):
        accept(user, dialog)
    user.press("Ctrl+Z")
    assert list(user.plant.machine_by_name) == ["Mill"]


def test_the_next_export_is_read_as_the_last_one_was(user):
    table = "Part|Route|Runners|Batch size\nP|Saw > Press|{}|1\n"
    answer(user, dialog := paste(user, table.format(6)), 'Use "Runners"')
    accept(user, dialog)
    dialog = paste(user, table.format(8))
    assert "P 6 → 8" in dialog.preview.report.toPlainText()
    accept(user, dialog)
    assert user.plant.trips == {("Saw", "Press"): 8}
