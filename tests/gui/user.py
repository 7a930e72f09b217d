"""Works the window with real mouse and key events."""

import contextlib
import functools

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QInputDialog, QLineEdit, QTabBar

from cmdesigner.model.rules.geometry import cell_boxes

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
PATIENCE_MS = 120_000


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.document = qtbot, window, window.document

    @property
    def plant(self):
        return self.document.plant

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def look_at(self, window):
        window.activateWindow()
        self.wait_until(window.isActiveWindow)
        QApplication.processEvents()

    def press(self, *keys):
        for each in keys:
            if not QApplication.activeModalWidget():
                self.look_at(self.window)
            QTest.keySequence(QApplication.activePopupWidget() or QApplication.focusWidget(), QKeySequence(each))
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            else:
                QTest.keyClicks(QApplication.activePopupWidget() or QApplication.focusWidget(), letter)

    def click(self, widget, at=None, keys=PLAIN):
        QTest.mouseClick(widget, LEFT, keys, at or widget.rect().center())
        QApplication.processEvents()

    def click_button(self, text, within):
        self.click(next(b for b in within.findChildren(QAbstractButton) if b.text().replace("&", "") == text))

    def open_tab(self, title, tabs=None):
        bar = tabs or self.window.tabs
        bar = bar if isinstance(bar, QTabBar) else bar.tabBar()
        self.click(bar, bar.tabRect([bar.tabText(i) for i in range(bar.count())].index(title)).center())

    def click_cell(self, view, row, column, keys=PLAIN):
        view.scrollTo(index := view.model().index(row, column))
        self.click(view.viewport(), view.visualRect(index).center(), keys)

    def pick(self, box, text):
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)

    def choose(self, command):
        """From the menus."""
        action = self.window.commands[command]
        menu = next(each for each in action.associatedObjects() if each.inherits("QMenu"))
        menu.popup(QPoint())
        self.click(menu, menu.actionGeometry(action).center())

    def choose_in_popup(self, start):
        menu = QApplication.activePopupWidget()
        self.click(menu, menu.actionGeometry(next(a for a in menu.actions() if a.text().startswith(start))).center())

    def spot(self, where):
        """On screen: a machine's centre, the margin of a cell, or a point of the floor."""
        if where in self.plant.cells:
            box = cell_boxes(self.plant, self.plant.layout)[where]
            where = box.left + 0.15, box.bottom + 0.15
        elif isinstance(where, str):
            where = self.place_of(where)
        return self.window.floor.viewport.point(*where).toPoint()

    def place_of(self, machine):
        place = self.plant.layout.machines[machine]
        return place.x, place.y

    def select(self, *names):
        for index, name in enumerate(names):
            self.click(self.window.floor, self.spot(name), CTRL if index else PLAIN)

    def drag(self, start, end, release=True):
        floor, start, end = self.window.floor, self.spot(start), self.spot(end)
        QTest.mousePress(floor, LEFT, PLAIN, start)
        for share in (0.5, 1):
            QTest.mouseMove(floor, start + (end - start) * share)
        if release:
            QTest.mouseRelease(floor, LEFT, PLAIN, end)
        QApplication.processEvents()

    def drop_file(self, path):
        data, rest = QMimeData(), (LEFT, PLAIN)
        data.setUrls([QUrl.fromLocalFile(path)])
        QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(5, 5), Qt.DropAction.CopyAction, data, *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(5, 5), Qt.DropAction.CopyAction, data, *rest))

    def right_click(self, widget, at):
        QTest.mouseClick(widget, Qt.MouseButton.RightButton, PLAIN, at)
        QApplication.sendEvent(widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, widget.mapToGlobal(at)))

    def dialog(self, sort):
        self.wait_until(lambda: any(each.isVisible() for each in self.window.findChildren(sort)))
        return next(each for each in self.window.findChildren(sort) if each.isVisible())

    def finish_run(self):
        self.wait_until(lambda: not self.window.optimiser.running)

    @contextlib.contextmanager
    def answering(self, *answers):
        """Answers dialogs that block: a file or a text is typed, and a message box gets that button."""
        waiting, timer = list(answers), QTimer(interval=10)

        def answer():
            if waiting and (dialog := QApplication.activeModalWidget()):
                # The answer may open the next dialog, during which this timer cannot fire again.
                QTimer.singleShot(0, functools.partial(give, dialog, str(waiting.pop(0))))

        def give(dialog, text):
            if isinstance(dialog, QFileDialog | QInputDialog):
                dialog.findChild(QLineEdit).setText(text)
                dialog.accept()
            else:
                self.click_button(text, dialog)

        timer.timeout.connect(answer)
        timer.start()
        yield
        self.wait_until(lambda: not waiting)
        QApplication.processEvents()
        timer.stop()
