"""The main window: the workspace with its menus, title and status bar, kept in step with the plant."""

from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLabel, QProgressBar, QSizePolicy

from cmdesigner.gui.floor.context_menu import floor_menu
from cmdesigner.gui.picture.loading import ENDINGS as PICTURE_ENDINGS
from cmdesigner.gui.widgets import theme
from cmdesigner.gui.widgets.background import end_all_jobs
from cmdesigner.gui.window import menu_bar
from cmdesigner.gui.window.workspace import Workspace
from cmdesigner.model.rules.geometry import Point


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        # Today's places come into view by themselves once moves count.
        self._counts_moves = False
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

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths[0].suffix.lower() == ".json":
            self.files.open(paths[0])
        elif paths[0].suffix.lower() in PICTURE_ENDINGS:
            self.lay_picture(paths[0])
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
        document.announced.connect(lambda text, problem: None if problem else self.message.setText(text))
        document.plant_changed.connect(self._refresh)
        document.opened.connect(self.curve.clear)
        self.files.leaving.connect(optimiser.wind_up)
        optimiser.status.connect(self.run_status.setText)
        for changed in (stack.indexChanged, stack.cleanChanged, self.files.changed, optimiser.started, optimiser.ended):
            changed.connect(self._refresh)
        # Otherwise the floor's keys would type into the table that was last used.
        optimiser.started.connect(self.floor.setFocus)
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
        for key in ("optimise", "afresh", "optimise cells", "resolve", "cancel", "today's floor"):
            commands[key].setEnabled(not running)
        commands["forget today"].setEnabled(self.document.plant.baseline is not None)
        for key in ("adjust picture", "remove picture"):
            commands[key].setEnabled(self.document.plant.picture is not None)
        commands["today's floor"].setChecked(self.document.on_today)
        self.floor_corner.setEnabled(not running)
        if (moving := self.document.plant.moving is not None) != self._counts_moves:
            self._counts_moves = moving
            commands["today"].setChecked(moving)
        commands["stop"].setEnabled(running)
        self.floor.follow_run(running)
        self.cost.follow_run(running)
        self._busy.setVisible(running)
