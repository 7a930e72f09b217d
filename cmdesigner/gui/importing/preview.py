"""What will come of an import: its heaviest flows and routes, and the report. A click leads to the rows."""

import html

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtWidgets import QHeaderView, QTextBrowser, QTreeWidget, QTreeWidgetItem, QWidget

from cmdesigner.files.draft import Remark
from cmdesigner.files.importing import Imported
from cmdesigner.gui.widgets.controls import as_tooltip
from cmdesigner.gui.widgets.rows import row
from cmdesigner.gui.widgets.theme import scheme
from cmdesigner.model.text.formatting import format_number

# What needs checking comes first.
_ORDER = ("changed", "assumed", "skipped", "read")
_REMARKS_SHOWN = 500


class Preview(QWidget):
    # The place of some rows.
    traced = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.samples = QTreeWidget()
        self.samples.setRootIsDecorated(False)
        self.samples.setHeaderLabels(["Heaviest flows and routes", "Trips", "Read from"])
        self.samples.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.samples.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        header = self.samples.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        header.resizeSection(2, 28 * self.fontMetrics().averageCharWidth())
        self.samples.currentItemChanged.connect(self._trace)
        self.report = QTextBrowser(openLinks=False)
        self.report.anchorClicked.connect(self._follow)
        self._remarks: list[Remark] = []
        self.setLayout(row((self.samples, 1), (self.report, 1)))
        self.show_hint("")

    def show_result(self, imported: Imported) -> None:
        self.samples.clear()
        for text, trips, origin in imported.samples:
            item = QTreeWidgetItem(self.samples, [text, format_number(round(trips, 1)), origin.briefly])
            item.setToolTip(2, as_tooltip(origin.place))
            item.setData(2, Qt.ItemDataRole.UserRole, origin.place)
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            item.setForeground(2, self.palette().link())
            item.setToolTip(0, as_tooltip(text))
        self.samples.setVisible(bool(imported.samples))
        self._remarks = sorted(imported.remarks, key=lambda remark: _ORDER.index(remark.sort))[:_REMARKS_SHOWN]
        style = f"color:{scheme().faint}; text-decoration:none"
        lines = (
            f"<b>{sort.capitalize()}:</b> {html.escape(text)} "
            f'<a href="{number}" style="{style}">{html.escape(place)}</a>'
            for number, (sort, place, text) in enumerate(self._remarks)
        )
        self.report.setHtml("<br>".join(lines))

    def show_hint(self, text: str) -> None:
        """While there is no result."""
        self.samples.hide()
        self.report.setPlainText(text)

    def _trace(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self.traced.emit(item.data(2, Qt.ItemDataRole.UserRole))

    def _follow(self, link: QUrl) -> None:
        self.traced.emit(self._remarks[int(link.toString())].place)
