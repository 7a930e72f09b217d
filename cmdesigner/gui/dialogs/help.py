"""The guide, the list of shortcuts, and the version."""

import html
from importlib import metadata

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QMessageBox, QTextBrowser, QWidget

from cmdesigner.files.bundled import bundled_folder
from cmdesigner.gui.widgets.form_dialog import closing_dialog, resize_within_screen
from cmdesigner.gui.widgets.rows import column

_GESTURES = {
    "Esc": "Stop a run, or cancel a drag, a measurement or the selection",
    "Arrow keys": "Nudge the selection, ten times as far with Shift. With nothing selected, pan",
    "Ctrl+click": "Add to the selection",
    "Double-click": "Select a machine's whole cell. So does a click on the cell's name",
    "Alt while dragging": "Do not snap",
    "Wheel": "Zoom at the pointer",
    "Middle button": "Pan. So does Alt and a drag on empty floor",
    "Ctrl+C, Ctrl+V": "In a table: copy to Excel, and paste from it",
    "Ctrl+D": "In a table: fill down",
    "Ctrl+-": "In a table: delete the rows",
}


def _show(parent: QWidget, title: str, width: int) -> QTextBrowser:
    dialog, page = QDialog(parent), QTextBrowser()
    closing_dialog(dialog, title)
    page.document().setDocumentMargin(16)
    dialog.setLayout(column(page))
    resize_within_screen(dialog, width, 640)
    dialog.show()
    return page


def show_guide(parent: QWidget) -> None:
    folder, page = bundled_folder("resources") / "guide", _show(parent, "Guide", 900)
    page.setSearchPaths([str(folder)])
    page.setMarkdown((folder / "README.md").read_text(encoding="utf-8"))


def show_shortcuts(window: QMainWindow) -> None:
    native, groups = QKeySequence.SequenceFormat.NativeText, {"Mouse and keys": _GESTURES}
    for menu in window.menuBar().findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        keys = {action.shortcut().toString(native): action.iconText() for action in menu.actions()}
        groups[menu.title().replace("&", "")] = {key: text for key, text in keys.items() if key not in ("", *_GESTURES)}
    rows = []
    for title, keys in groups.items():
        rows += [f"<tr><td colspan=2><h3>{title}</h3></td></tr>"] * bool(keys)
        rows += [
            f"<tr><td><b>{html.escape(key)}</b></td><td>{html.escape(text)}</td></tr>" for key, text in keys.items()
        ]
    _show(window, "Shortcuts", 640).setHtml(f"<table cellpadding=3>{''.join(rows)}</table>")


def show_about(parent: QWidget) -> None:
    text = f"cmdesigner {metadata.version('cmdesigner')}\n\nPlaces machines and cells for the least material handling."
    QMessageBox.about(parent, "About cmdesigner", text)
