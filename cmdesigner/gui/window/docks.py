"""The panels around the floor: where they stand at first, and as the user left them."""

from typing import Any

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from cmdesigner.gui.user_state.settings import settings

_Area = Qt.DockWidgetArea
_ROOMY = QSize(1600, 950)
# A lower window has no room for the graph pairs beneath the tables.
_HEIGHT_FOR_GRAPHS = 640
# A narrower window has no room for the floor between two columns.
_WIDTH_FOR_BOTH, _MOVES_WIDTH = 1700, 400


class Docks:
    """One column at the left, so that a floor, which is mostly wider than deep, fills the rest."""

    def __init__(
        self, window: QMainWindow, tables: QWidget, graphs: QWidget, analysis: QWidget, moves: QWidget
    ) -> None:
        self._window = window
        self.tables = self._dock("&Tables", tables, _Area.LeftDockWidgetArea)
        self.graphs = self._dock("&Graph pairs", graphs, _Area.LeftDockWidgetArea)
        self.analysis = self._dock("Analysis", analysis, _Area.BottomDockWidgetArea)
        self.moves = self._dock("Mo&ves", moves, _Area.RightDockWidgetArea)
        self.moves.hide()
        self._stepped_aside: list[QDockWidget] = []
        self.moves.toggleViewAction().toggled.connect(self._make_room_for_moves)
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)

    def restore(self) -> None:
        window, screen = self._window, self._window.screen().availableSize()
        window.resize(screen.boundedTo(_ROOMY))
        # The frame would push a window as large as the screen over its edge.
        if screen.width() <= _ROOMY.width() or screen.height() <= _ROOMY.height() + 40:
            window.setWindowState(Qt.WindowState.WindowMaximized)
        self.analysis.hide()
        self.graphs.setVisible(window.height() >= _HEIGHT_FOR_GRAPHS)
        window.resizeDocks([self.tables], [min(max(window.width() * 3 // 10, 370), 450)], Qt.Orientation.Horizontal)
        window.resizeDocks([self.tables, self.graphs], [530, 470], Qt.Orientation.Vertical)
        window.resizeDocks([self.analysis], [window.height() // 3], Qt.Orientation.Vertical)
        saved: dict[str, Any] = {key: settings().value(key) for key in ("geometry", "docks")}
        if all(isinstance(value, QByteArray) for value in saved.values()):
            window.restoreGeometry(saved["geometry"])
            window.restoreState(saved["docks"])

    def remember(self) -> None:
        # It opens with the plants that it is for.
        self.moves.hide()
        settings().setValue("geometry", self._window.saveGeometry())
        settings().setValue("docks", self._window.saveState())

    def _make_room_for_moves(self, shown: bool) -> None:
        window = self._window
        for dock in self._stepped_aside:
            dock.show()
        crowded = shown and window.width() < _WIDTH_FOR_BOTH
        self._stepped_aside = [dock for dock in (self.tables, self.graphs) if crowded and not dock.isHidden()]
        for dock in self._stepped_aside:
            dock.hide()
        window.resizeDocks([self.moves], [_MOVES_WIDTH], Qt.Orientation.Horizontal)

    def _dock(self, title: str, panel: QWidget, area: _Area) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(panel)
        dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        # Each panel names itself, so a title bar would only take a row from it.
        dock.setTitleBarWidget(QWidget())
        self._window.addDockWidget(area, dock)
        return dock
