import pytest

from cmdesigner import check
from cmdesigner.gui.cells.transfers import TransfersDialog
from tests.solver.cells.test_cells import with_stray_machine


def test_the_best_transfer_saves_what_it_says(user):
    user.window.files.show(with_stray_machine())
    user.choose("transfers")
    dialog = user.dialog(TransfersDialog)
    assert dialog.view.table.rows[0] == ("C", "Other", "Cell", pytest.approx(50))
    user.click(dialog.make)
    assert check(user.plant).cost == pytest.approx(60)
