"""How every table looks, and how its columns share its width."""

from collections.abc import Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

_WIDEST, _NARROWEST_TEXT = 320, 64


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
    """The `elastic` columns grow or shrink, the widest the most, so that the table is as wide as its view."""
    widths = [_natural_width(view, section) for section in range(view.model().columnCount())]
    room = view.viewport().width() - sum(width for section, width in enumerate(widths) if section not in elastic)
    narrowest_first = sorted(elastic, key=widths.__getitem__)
    for done, section in enumerate(narrowest_first):
        rest = [widths[each] for each in narrowest_first[done:]]
        fair = widths[section] * room // sum(rest) if sum(rest) <= room else min(widths[section], room // len(rest))
        widths[section] = max(fair, min(widths[section], _NARROWEST_TEXT))
        room -= widths[section]
    for section, width in enumerate(widths):
        view.setColumnWidth(section, width)


def _natural_width(view: QTableView, section: int) -> int:
    """Qt's own fitting keeps room for a sorting arrow in every heading."""
    title = view.fontMetrics().size(0, str(view.model().headerData(section, Qt.Orientation.Horizontal))).width()
    return min(max(view.sizeHintForColumn(section) + 6, title + 12, 44), _WIDEST)
