"""Works the real window with mouse and key events, as a person would."""

import time

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import (
    QDragEnterEvent,
    QDropEvent,
    QImage,
    QKeySequence,
    QMouseEvent,
    QWheelEvent,
)
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabBar

from qdesk.gui.panels.attenuation.profile import ProfilePanel
from qdesk.gui.panels.attenuation.spectrum import SpectrumPanel
from qdesk.gui.panels.compensation.compensated import CompensatedPanel
from qdesk.gui.panels.compensation.qmodel import QModelPanel
from qdesk.gui.panels.inspector import InspectorPanel
from qdesk.gui.panels.section import SectionPanel
from qdesk.gui.panels.tree import ProjectPanel
from qdesk.gui.window import MainWindow
from qdesk.gui.workspaces import WORKSPACES
from qdesk.project.view import View

LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
PLAIN = Qt.KeyboardModifier.NoModifier
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
_PATIENCE = 60


def _panel(kind):
    return property(lambda user: user.window.desk.panel(kind))


class User:
    section, spectrum = _panel(SectionPanel), _panel(SpectrumPanel)
    profile, inspector = _panel(ProfilePanel), _panel(InspectorPanel)
    compensated, model = _panel(CompensatedPanel), _panel(QModelPanel)
    tree = _panel(ProjectPanel)

    def __init__(self, size=(1366, 768)):
        self.window = MainWindow()
        self.session = self.window.session
        self.window.resize(*size)
        self.window.show()
        QTest.qWaitForWindowExposed(self.window)

    @property
    def project(self):
        return self.session.project

    def wait(self):
        """Until every result has arrived and been painted."""
        deadline, quiet = time.monotonic() + _PATIENCE, 0
        while quiet < 3:
            assert time.monotonic() < deadline, "the window never came to rest"
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            quiet = quiet + 1 if self.session.jobs.idle else 0
            time.sleep(0.001)

    def leave(self):
        """Close the window without saving."""
        self.session.history.abandon()
        self.session.history.saved = self.project
        for job in self.session.jobs.labelled:
            job.cancel()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def drop(self, *paths, wait=True):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        for kind in (QDragEnterEvent, QDropEvent):
            event = kind(QPointF(400, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
            QApplication.sendEvent(self.window, event)
        if wait:
            self.wait()

    def press(self, keys):
        """A keyboard shortcut, such as "Ctrl+Z"."""
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window)
        QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))
        self.wait()

    def menu(self, name):
        action = self.window.menus.actions[name]
        assert action.isEnabled(), f"{name} is greyed out"
        action.trigger()
        self.wait()

    def push(self, button):
        assert button.isVisible()
        assert button.isEnabled()
        QTest.mouseClick(button, LEFT)
        self.wait()

    def type(self, box, text):
        assert box.isVisible()
        box.selectAll()
        QTest.keyClick(box, Qt.Key.Key_Backspace)
        QTest.keyClicks(box, text)
        QTest.keyClick(box, Qt.Key.Key_Return)
        self.wait()

    def choose(self, chooser, text):
        assert chooser.isVisible()
        steps = chooser.findText(text) - chooser.currentIndex()
        assert chooser.findText(text) >= 0, f"no choice named {text}"
        chooser.showPopup()
        for _ in range(abs(steps)):
            QTest.keyClick(chooser.view(), Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
        QTest.keyClick(chooser.view(), Qt.Key.Key_Return)
        self.wait()

    def select(self, item):
        tree = self.tree.tree
        tree.scrollToItem(self.tree.row_of(item))
        QTest.mouseClick(
            tree.viewport(), LEFT, pos=tree.visualItemRect(self.tree.row_of(item)).center()
        )
        self.wait()

    def open_at(self, project, panel):
        """Open a project in the workspace that has a panel, and bring that up."""
        workspace = next(each.key for each in WORKSPACES if panel in each.panels)
        self.session.replace(project, View(workspace=workspace), None)
        self.wait()
        return self.bring_up(panel)

    def bring_up(self, panel):
        """Open a panel, and click its tab if it has one. A class stands for its one panel."""
        panel = self.window.desk.panel(panel) if isinstance(panel, type) else panel
        panel.show()
        for bar in self.window.desk.findChildren(QTabBar):
            for index in range(bar.count()):
                if bar.isVisible() and bar.tabText(index) == panel.title:
                    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        self.wait()
        return panel

    def click(self, plot, x, y, keys=PLAIN):
        QTest.mouseClick(plot.viewport(), LEFT, keys, plot.position_of(x, y))
        self.wait()

    def hover(self, plot, x, y):
        move(plot.viewport(), plot.position_of(x, y), Qt.MouseButton.NoButton)
        self.wait()

    def drag(self, plot, start, end, keys=PLAIN, *, button=LEFT, release=True):
        first, last = plot.position_of(*start), plot.position_of(*end)
        self.drag_pixels(plot.viewport(), first, last, keys, button=button, release=release)

    def drag_pixels(self, widget, first, last, keys=PLAIN, *, button=LEFT, release=True):
        QTest.mousePress(widget, button, keys, first)
        for step in range(1, 5):
            move(widget, first + (last - first) * step / 4, button, keys)
            self.wait()
        if release:
            QTest.mouseRelease(widget, button, keys, last)
            self.wait()

    def scroll(self, plot, x, y, notches, keys=PLAIN):
        wheel(plot.viewport(), plot.position_of(x, y), notches, keys)
        self.wait()


def move(widget, at, held=LEFT, keys=PLAIN):
    places = QPointF(at), QPointF(widget.mapToGlobal(at))
    event = QMouseEvent(QEvent.Type.MouseMove, *places, Qt.MouseButton.NoButton, held, keys)
    QApplication.sendEvent(widget, event)


def wheel(widget, at, notches, keys=PLAIN):
    places, turn = (QPointF(at), QPointF(widget.mapToGlobal(at))), QPoint(0, 120 * notches)
    phase = Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(*places, QPoint(), turn, Qt.MouseButton.NoButton, keys, phase, False)
    QApplication.sendEvent(widget, event)


def pixels(widget):
    """What a widget shows, as (row, column, RGB); of a plot, the part within its axes."""
    area = widget.area.toRect().adjusted(2, 2, -2, -2) if hasattr(widget, "area") else widget.rect()
    image = widget.grab(area).toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    values = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
    return values[..., :3].astype(int)


def count_colour(image, colour):
    return int((abs(image - list(bytes.fromhex(colour[1:]))).max(axis=-1) < 30).sum())
