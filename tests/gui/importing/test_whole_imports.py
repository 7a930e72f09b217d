from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from cmdesigner import check
from cmdesigner.gui.cells.suggesting import CellsDialog
from cmdesigner.gui.importing.dialog import ImportDialog
from tests.files.test_importing import CASES
from tests.gui.importing.test_hall_page import tick


def test_from_a_routing_table_to_an_exported_drawing(user, tmp_path):
    rows = [f"P{n},{' > '.join(route)},{10 * n}" for n, route in enumerate(["ABC", "BCA", "DEF", "FED", "CD"][::-1], 1)]
    (tmp_path / "routes.csv").write_text("\n".join(["Part,Routing,Qty", *rows]), encoding="utf-8")
    with user.answering(tmp_path / "routes.csv"):
        user.press("Ctrl+I")
    dialog = user.dialog(ImportDialog)
    user.wait_until(dialog.import_button.isEnabled)
    assert "size" in dialog.preview.report.toPlainText()
    with user.answering("Suggest cells"):
        user.click(dialog.import_button)
    cells = user.dialog(CellsDialog)
    user.wait_until(cells.apply.isEnabled)
    assert len(user.plant.cells) == 1
    user.click(cells.apply)
    user.finish_run()
    assert sorted(map(sorted, user.plant.cells.values())) == [list("ABC"), list("DEF")]
    assert not check(user.plant).violations
    with user.answering(tmp_path / "floor"):
        user.press("Ctrl+E")
    user.wait_until(lambda: "Exported" in user.window.message.text())
    assert QImage(tmp_path / "floor.png").width() == 2000


def test_the_preview_asks_what_is_ambiguous_and_can_be_remapped(user):
    QApplication.clipboard().setText("Part\tRoute\tAmount needed\nP\tSaw > Press\t1.500\n")
    user.press("Ctrl+Shift+V")
    dialog = user.dialog(ImportDialog)
    user.wait_until(dialog.asking.isVisible)
    user.pick(dialog.choices, dialog.choices.itemText(1))
    user.click(dialog.answer_button)
    user.wait_until(dialog.import_button.isEnabled)
    user.click(dialog.import_button)
    assert user.plant.parts[-1].demand == 1500


def test_a_dropped_drawing_gives_the_hall_of_the_open_plant(user, path):
    user.drop_file(CASES / "hall-drawing" / "hall.dxf")
    dialog = user.dialog(ImportDialog)
    tick(user, dialog.layers.table, "WALLS", "Walls")
    user.wait_until(dialog.import_button.isEnabled)
    assert "30 × 18 m" in dialog.outcome.text()
    user.click(dialog.import_button)
    assert (len(user.plant.machines), len(user.plant.obstacles), bool(user.plant.underlay)) == (10, 5, True)
