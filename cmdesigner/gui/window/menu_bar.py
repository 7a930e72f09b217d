"""Makes the menus and the toolbar from the table of commands."""

import functools
from collections.abc import Callable
from typing import get_args

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu

from cmdesigner.files.bundled import sample_paths
from cmdesigner.gui.floor.context_menu import fill_with_cells, fill_with_relations
from cmdesigner.gui.floor.gestures import Tool
from cmdesigner.gui.saving.plant_files import recent_paths
from cmdesigner.gui.user_state.settings import settings
from cmdesigner.gui.widgets import theme
from cmdesigner.gui.widgets.controls import add_item, finish_typing
from cmdesigner.gui.window.commands import TOOLBAR, Command, menus
from cmdesigner.gui.window.workspace import Workspace
from cmdesigner.solver.runs.outcome import Effort

_ICON_ONLY = ("open", "save", "undo", "redo")
_LESSER, _WIDTH_FOR_WORDS = ("fit", "measure", "aisle", "free"), 1180
_TAKING_BACK = ("undo", "redo", "cancel", "stop")


def add_menus(window: Workspace) -> None:
    fillers = {"Open &recent": _recent, "Sa&mples": _samples, "&Colours": _colours}
    fillers["&Move to cell"] = lambda menu, window: fill_with_cells(menu, window.floor)
    fillers["Relation of the &two"] = lambda menu, window: fill_with_relations(menu, window.floor)
    for title, entries in menus(window).items():
        menu = window.menuBar().addMenu(title)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Command):
                window.commands[entry.key] = _action(entry, window)
                menu.addAction(window.commands[entry.key])
            elif entry in fillers:
                menu.addMenu(submenu := QMenu(entry, menu))
                submenu.aboutToShow.connect(functools.partial(_refill, submenu, fillers[entry], window))
            else:
                menu.addAction(window.commands[entry])


def add_toolbar(window: Workspace) -> None:
    toolbar = window.addToolBar("Toolbar")
    toolbar.setObjectName("toolbar")
    toolbar.setMovable(False)
    toolbar.setIconSize(QSize(18, 18))
    toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    for key in TOOLBAR:
        if key is None:
            toolbar.addSeparator()
        elif key == "effort":
            toolbar.addWidget(_effort_box(window))
        else:
            toolbar.addAction(window.commands[key])
            window.commands[key].setIcon(theme.icon(key))
            window.commands[key].setIconVisibleInMenu(False)
            if key in _ICON_ONLY:
                window.commands[key].setPriority(QAction.Priority.LowPriority)
    toolbar.widgetForAction(window.commands["optimise"]).setObjectName("primary")


def fit_toolbar(window: Workspace) -> None:
    """In a narrow window the lesser buttons lose their words, so that none falls off the end."""
    priority = QAction.Priority.LowPriority if window.width() < _WIDTH_FOR_WORDS else QAction.Priority.NormalPriority
    for key in _LESSER:
        window.commands[key].setPriority(priority)


def _action(command: Command, window: Workspace) -> QAction:
    action = QAction(command.text, window)
    if isinstance(command.keys, QKeySequence.StandardKey):
        action.setShortcuts(command.keys)
    elif command.keys:
        action.setShortcuts(
            [QKeySequence(keys) for keys in ((command.keys,) if isinstance(command.keys, str) else command.keys)]
        )
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setIconText(command.text.replace("&", "").rstrip("…"))
    action.setToolTip((command.tip or action.iconText()) + (f" ({keys})" if keys else ""))
    act, floor = command.act, window.floor
    if isinstance(act, Tool):
        action.setCheckable(True)
        action.triggered.connect(lambda on: floor.use_tool(act if on else None))
        floor.tool_changed.connect(lambda: action.setChecked(floor.tool is act))
    elif command.on is None:
        # Neither a toolbar button nor a key takes the focus from a box, so the command would miss what is in it.
        action.triggered.connect(lambda: finish_typing(window) if command.key not in _TAKING_BACK else None)
        action.triggered.connect(lambda: act())
    else:
        action.setCheckable(True)
        action.setChecked(command.on)
        action.toggled.connect(act)
    return action


def _effort_box(window: Workspace) -> QComboBox:
    efforts, box = get_args(Effort), QComboBox()
    box.addItems([effort.capitalize() for effort in efforts])
    box.setToolTip("How long Optimise goes on before it stops by itself")
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.setCurrentIndex(efforts.index(window.optimiser.settings.effort))
    box.currentIndexChanged.connect(lambda index: setattr(window.optimiser.settings, "effort", efforts[index]))
    return box


def _refill(menu: QMenu, fill: Callable[[QMenu, Workspace], None], window: Workspace) -> None:
    menu.clear()
    fill(menu, window)


def _recent(menu: QMenu, window: Workspace) -> None:
    for path in recent_paths():
        add_item(menu, str(path), window.files.open, path)
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)


def _samples(menu: QMenu, window: Workspace) -> None:
    for name, path in sample_paths().items():
        add_item(menu, name.replace("-", " ").capitalize(), window.files.open_sample, path)


def _colours(menu: QMenu, window: Workspace) -> None:
    def choose(choice: str) -> None:
        settings().setValue("colours", choice)
        window.follow_theme()

    for choice in theme.CHOICES:
        action = add_item(menu, choice, choose, choice)
        action.setCheckable(True)
        action.setChecked(choice == settings().value("colours", "System"))
