"""The light and dark looks, and the icons that follow them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

from cmdesigner.drawing.palette import DARK, LIGHT, Scheme, blend
from cmdesigner.files.bundled import bundled_folder

CHOICES = ("System", "Light", "Dark")


def scheme() -> Scheme:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def apply_theme(choice: str) -> None:
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = DARK if choice == "Dark" or (choice == "System" and system_is_dark) else LIGHT
    window = blend(colours.faint, colours.page, 0.2 if colours is DARK else 0.09)
    palette, role = QPalette(QColor(window), QColor(window)), QPalette.ColorRole
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText), colours.ink),
        ((role.Base, role.ToolTipBase), colours.page),
        ((role.AlternateBase,), blend(colours.faint, colours.page, 0.05)),
        ((role.Highlight,), blend(colours.accent, colours.page, 0.28)),
        ((role.Link, role.Accent), colours.accent),
        ((role.PlaceholderText,), colours.faint),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(blend(colours.faint, window, 0.65)))
    QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.setStyleSheet(_style_sheet(colours, window))


def _style_sheet(colours: Scheme, window: str) -> str:
    """Flat headings and hairlines in place of Fusion's bevels, and Optimise as the one button that stands out."""
    line, tint = blend(colours.faint, window, 0.3), blend(colours.accent, window, 0.16)
    return f"""
        QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
        QTableView {{ gridline-color: {colours.grid}; }}
        QAbstractItemView::indicator:unchecked, QCheckBox::indicator:unchecked {{
            border: 1px solid {blend(colours.faint, colours.page, 0.6)}; background: {colours.page};
        }}
        QHeaderView::section {{
            background: {window}; border: 0; border-right: 1px solid {line}; border-bottom: 1px solid {line};
            padding: 2px 3px;
        }}
        QMainWindow::separator {{ background: {window}; width: 5px; height: 5px; }}
        QMainWindow::separator:horizontal {{ border-top: 1px solid {line}; }}
        QMainWindow::separator:vertical {{ border-right: 1px solid {line}; }}
        QMainWindow::separator:hover {{ background: {tint}; }}
        #primary {{ background: {tint}; border: 1px solid {colours.accent}; border-radius: 4px; padding: 2px 4px; }}
        #primary:hover {{ background: {blend(colours.accent, window, 0.3)}; }}
        #primary:disabled {{ background: {window}; border-color: {line}; }}
    """


def icon(name: str) -> QIcon:
    drawing = (bundled_folder("resources") / "icons" / f"{name}.svg").read_bytes()
    made, colours = QIcon(), scheme()
    for mode, ink in (
        (QIcon.Mode.Normal, colours.ink),
        (QIcon.Mode.Disabled, blend(colours.faint, colours.page, 0.55)),
    ):
        pixmap = QPixmap()
        pixmap.loadFromData(drawing.replace(b"currentColor", ink.encode()))
        made.addPixmap(pixmap, mode)
    return made
