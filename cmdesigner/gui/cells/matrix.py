"""The machine–part matrix in block-diagonal order."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from cmdesigner.drawing.palette import cell_colours
from cmdesigner.drawing.strokes import CENTRE, RIGHT, colour, pen, rectangle, write, write_upright
from cmdesigner.gui.widgets.controls import as_tooltip
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.figures.grouping import Grouping

_MOST_PARTS = 1500
_LEAST_NAMED, _NAMES = 9, 100


class MatrixView(QWidget):
    """Machines run down and parts across. A coloured mark lies inside its block, and a dark one leaves it."""

    def __init__(self) -> None:
        super().__init__()
        self._grouping: Grouping | None = None
        self.setMinimumSize(360, 240)

    def fill(self, grouping: Grouping) -> None:
        self._grouping, cells = grouping, {cell: rank for rank, cell in enumerate(grouping.plant.cells)}
        self._machines = [name for names in grouping.plant.cells.values() for name in names]
        parts = sorted(grouping.family_of, key=lambda part: cells[grouping.family_of[part]])
        self._parts = parts[:: 1 + len(parts) // _MOST_PARTS]
        self.update()

    def _grid(self) -> tuple[float, float, float, float]:
        """Its left and top, and the width and height of one place."""
        width = min((self.width() - _NAMES - 8) / max(len(self._parts), 1), 40)
        top = 80 if width >= _LEAST_NAMED else 8
        return _NAMES, top, width, min((self.height() - top - 8) / len(self._machines), 30)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = scheme()
        with QPainter(self) as painter:
            rectangle(painter, QRectF(self.rect()), colours.page)
            if self._grouping and self._parts:
                self._paint(painter, self._grouping)
            elif self._grouping:
                write(
                    painter, QRectF(self.rect()), "The plant has flows but no parts to show.", 13, colours.faint, CENTRE
                )

    def _paint(self, painter: QPainter, grouping: Grouping) -> None:
        (left, top, width, height), colours, hues = self._grid(), scheme(), cell_colours(grouping.plant)
        rows, families = (
            {name: row for row, name in enumerate(self._machines)},
            [grouping.family_of[p] for p in self._parts],
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for cell in dict.fromkeys(families):
            names = grouping.plant.cells[cell]
            block = QRectF(
                left + families.index(cell) * width,
                top + rows[names[0]] * height,
                families.count(cell) * width,
                len(names) * height,
            )
            rectangle(painter, block, colour(hues[cell], 0.18), pen(hues[cell]))
            if height < _LEAST_NAMED <= block.height():
                write(painter, QRectF(2, block.top(), left - 8, block.height()), cell, 11, colours.faint, RIGHT)
        mark = QSizeF(max(0.7 * min(width, 3 * height), 1.5), max(0.7 * min(height, 3 * width), 1.5))
        for section, part in enumerate(self._parts):
            for machine in grouping.operations[part]:
                inside = grouping.cell_of[machine] == families[section]
                x, y = left + (section + 0.5) * width, top + (rows[machine] + 0.5) * height
                rectangle(
                    painter,
                    QRectF(QPointF(x - mark.width() / 2, y - mark.height() / 2), mark),
                    hues[families[section]] if inside else colours.ink,
                )
            if top > 8:
                write_upright(
                    painter, QRectF(left + section * width, 2, width, top - 6), part, int(min(width, 11)), colours.faint
                )
        for name, row in rows.items() if height >= _LEAST_NAMED else ():
            write(
                painter,
                QRectF(2, top + row * height, left - 8, height),
                name,
                int(min(height, 11)),
                colours.faint,
                RIGHT,
            )

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._grouping:
            left, top, width, height = self._grid()
            section, row = int((event.x() - left) // width), int((event.y() - top) // height)
            if 0 <= section < len(self._parts) and 0 <= row < len(self._machines):
                machine = self._machines[row]
                QToolTip.showText(
                    event.globalPos(),
                    as_tooltip(f"{self._parts[section]}\n{machine}, in {self._grouping.cell_of[machine]}"),
                    self,
                )
            return True
        return super().event(event)
