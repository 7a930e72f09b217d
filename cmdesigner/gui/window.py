"""The main window: the floor in the middle, and the panels around it."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow, QProgressBar, QSizePolicy

from cmdesigner.gui import menu_bar, theme
from cmdesigner.gui.background import end_all_jobs
from cmdesigner.gui.docks import Docks
from cmdesigner.gui.document import Document, Selection
from cmdesigner.gui.exports import Exports
from cmdesigner.gui.files import Files, empty_plant
from cmdesigner.gui.floor.banner import Banner
from cmdesigner.gui.floor.menu import floor_menu
from cmdesigner.gui.floor.tray import Tray
from cmdesigner.gui.floor.view import FloorView
from cmdesigner.gui.optimiser import Optimiser
from cmdesigner.gui.panels.analysis import AnalysisPanel
from cmdesigner.gui.panels.cost import CostPanel
from cmdesigner.gui.panels.graph_pair import GraphPanel
from cmdesigner.gui.panels.plots import CostCurve
from cmdesigner.gui.panels.relation import RelationBar
from cmdesigner.gui.recovery import Recovery
from cmdesigner.gui.tables.tabs import PlantTabs
from cmdesigner.gui.tweaks import Tweaks
from cmdesigner.gui.user_state import settings
from cmdesigner.gui.widgets import column, holding
from cmdesigner.model.rules.geometry import Point


class MainWindow(QMainWindow):
    """Dialogs that need the solver or the readers are imported when they open, which keeps the start quick."""

    def __init__(self) -> None:
        super().__init__()
        self.commands: dict[str, QAction] = {}
        self.follow_theme()
        self.document = document = Document(empty_plant(), self)
        self.files, self.exports = Files(document, self), Exports(document, self)
        self.tweaks, self.optimiser = Tweaks(document, self), Optimiser(document, self)
        self.recovery = Recovery(document, self.files, self)
        self.floor, self.banner = FloorView(document, self.tweaks), Banner(document)
        self.tray, self.curve = Tray(self.floor), CostCurve(self.optimiser)
        self.cost = CostPanel(document, self.curve)
        self.setCentralWidget(holding(middle := column(self.cost, self.banner, (self.floor, 1), self.tray)))
        middle.setSpacing(0)
        self._add_panels()
        self._add_status_bar()
        menu_bar.add_menus(self)
        menu_bar.add_toolbar(self)
        self._connect()
        self.setWindowIcon(theme.icon("cmdesigner"))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.docks.restore()
        self._refresh()
        self.floor.setFocus()

    def follow_theme(self) -> None:
        theme.apply_theme(str(settings().value("colours", "System")))
        menu_bar.set_icons(self)

    def escape(self) -> None:
        """Esc ends one thing at a time, the most pressing first."""
        if self.floor.measuring:
            self.commands["measure"].setChecked(False)
        elif not (self.floor.cancel() or self.banner.dismiss()):
            self.document.select(Selection())

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        from cmdesigner.gui.dialogs.importing import import_files

        import_files(self, self.document, self.files, self.suggest_cells, paths)

    def import_clipboard(self) -> None:
        from cmdesigner.gui.dialogs.importing import import_clipboard

        import_clipboard(self, self.document, self.files, self.suggest_cells)

    def suggest_cells(self) -> None:
        from cmdesigner.gui.dialogs.cells import CellsDialog

        CellsDialog(self.document, self.optimiser, self).open()

    def list_transfers(self) -> None:
        from cmdesigner.gui.dialogs.transfers import list_transfers

        list_transfers(self.document, self)

    def tune(self) -> None:
        from cmdesigner.gui.dialogs.tuning import tune

        tune(self.optimiser.settings, self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths[0].suffix.lower() == ".json":
            self.files.open(paths[0])
        else:
            self.import_files(paths)

    def resizeEvent(self, event: QResizeEvent) -> None:
        menu_bar.fit_toolbar(self)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.isVisible() and not self.files.may_discard():
            event.ignore()
            return
        self.docks.remember()
        self.hide()
        self.recovery.close()
        end_all_jobs()

    def _add_panels(self) -> None:
        document, commands = self.document, self.commands
        self.tabs = PlantTabs(document, lambda: commands["columns"].trigger())
        self.graphs, self.analysis = GraphPanel(document, self.tweaks), AnalysisPanel(document)
        self.relation = RelationBar(document, self.tweaks, self.graphs)
        graphs = holding(column((self.graphs, 1), self.relation, margin=4))
        self.docks = Docks(self, self.tabs, graphs, self.analysis)
        for key, dock, keys, tip in (
            ("tables", self.docks.tables, "F9", "The machines, parts and floor"),
            ("graphs", self.docks.graphs, "F8", "What stands left of what, and below"),
            ("analysis", self.docks.analysis, "F7", "Where the cost comes from, and alternatives side by side"),
        ):
            commands[key] = dock.toggleViewAction()
            commands[key].setShortcut(keys)
            commands[key].setToolTip(f"{tip} ({keys})")

    def _add_status_bar(self) -> None:
        self.message, self.run_status = (QLabel(textFormat=Qt.TextFormat.PlainText, indent=4) for _ in range(2))
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._busy = QProgressBar(minimum=0, maximum=0)
        self._busy.setFixedSize(90, 12)
        self.statusBar().addWidget(self.message, 1)
        self.statusBar().addPermanentWidget(self.run_status)
        self.statusBar().addPermanentWidget(self._busy)

    def _connect(self) -> None:
        document, optimiser, stack = self.document, self.optimiser, self.document.undo_stack
        document.plant_changed.connect(self.message.clear)
        document.announced.connect(lambda text, problem: self.message.setText("" if problem else text))
        document.opened.connect(self.curve.clear)
        self.files.leaving.connect(optimiser.wind_up)
        optimiser.status.connect(self.run_status.setText)
        for changed in (stack.indexChanged, stack.cleanChanged, self.files.changed, optimiser.started, optimiser.ended):
            changed.connect(self._refresh)
        self.cost.rule_chosen.connect(self.floor.go_to_selection)
        self.floor.menu_wanted.connect(self._show_floor_menu)
        QApplication.styleHints().colorSchemeChanged.connect(self.follow_theme)

    def _show_floor_menu(self, at: Point, on_screen: QPoint) -> None:
        floor_menu(self.floor, self.commands, at).popup(on_screen)

    def _refresh(self) -> None:
        stack, running, commands = self.document.undo_stack, self.optimiser.running, self.commands
        file = f" ({self.files.path.name})" if self.files.path else ""
        self.setWindowTitle(f"{self.document.plant.name.replace('[*]', '[*][*]')}{file}[*] – cmdesigner")
        self.setWindowModified(self.files.unsaved)
        for key, possible, what in (
            ("undo", stack.canUndo(), stack.undoText()),
            ("redo", stack.canRedo(), stack.redoText()),
        ):
            commands[key].setEnabled(possible)
            commands[key].setText(f"&{key.capitalize()}{': ' if what else ''}{what[:60]}")
        for key in ("optimise", "afresh", "optimise cells", "resolve", "cancel"):
            commands[key].setEnabled(not running)
        commands["forget today"].setEnabled(self.document.plant.baseline is not None)
        commands["stop"].setEnabled(running)
        self.floor.locked = running
        self.floor.update()
        self.cost.follow_run(running)
        self._busy.setVisible(running)
