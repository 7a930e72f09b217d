"""How every table looks, and how its columns share its width."""

from collections.abc import Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

_WIDEST, _NARROWEST_TEXT = 640, 64


def style_table(view: QTableView) -> None:
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 8)
    view.horizontalHeader().setResizeContentsPrecision(30)
    view.horizontalHeader().setHighlightSections(False)
    view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    view.horizontalHeader().setSortIndicatorClearable(True)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.setSortingEnabled(True)
    view.setAlternatingRowColors(True)
    view.setWordWrap(False)


def fit_columns(view: QTableView, elastic: Collection[int]) -> None:
    """The table becomes as wide as its view. All columns grow, but only `elastic` ones shrink, the widest first."""
    widths = [_natural_width(view, section) for section in range(view.model().columnCount())]
    room, natural = view.viewport().width(), sum(widths)
    if natural <= room:
        widths = [width * room // natural for width in widths]
    else:
        room -= sum(width for section, width in enumerate(widths) if section not in elastic)
        for done, section in enumerate(sorted(elastic, key=widths.__getitem__)):
            widths[section] = min(widths[section], max(room // (len(elastic) - done), _NARROWEST_TEXT))
            room -= widths[section]
    for section, width in enumerate(widths):
        view.setColumnWidth(section, width)


def _natural_width(view: QTableView, section: int) -> int:
    """Qt's own fitting keeps room for a sorting arrow in every heading."""
    title = view.fontMetrics().size(0, str(view.model().headerData(section, Qt.Orientation.Horizontal))).width()
    return min(max(view.sizeHintForColumn(section) + 6, title + 12, 44), _WIDEST)
