"""Blocks of cells on the clipboard, as Excel writes and reads them."""

import csv
import io
from collections.abc import Callable

from PySide6.QtWidgets import QApplication, QTableView

from cmdesigner.files.exports.positions import as_text


def copy_block(view: QTableView, text_at: Callable[[int, int], str], is_number: Callable[[int], bool]) -> None:
    chosen = view.selectionModel().selection()
    rows = sorted({row for block in chosen.toList() for row in range(block.top(), block.bottom() + 1)})
    columns = sorted({column for block in chosen.toList() for column in range(block.left(), block.right() + 1)})
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows([text_at(r, c) if is_number(c) else as_text(text_at(r, c)) for c in columns] for r in rows)
    QApplication.clipboard().setText(text.getvalue())


def pasted_block() -> list[list[str]]:
    text = io.StringIO(QApplication.clipboard().text().rstrip("\r\n"), newline="")
    try:
        rows = list(csv.reader(text, delimiter="\t"))
    except csv.Error:
        return []
    return [[cell[1:] if cell[:1] == "'" and as_text(cell[1:]) == cell else cell for cell in row] for row in rows]
