"""Mouse and key events that enter where the platform's do.

Qt then decides which widget gets them, so focus, grabs, pop-ups and modal dialogs act as they do
for a person, and nothing can be clicked that is covered or greyed out.
"""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid

from tests.support.user import LEFT, PLAIN

NO_BUTTON = Qt.MouseButton.NoButton


def breathe():
    """One turn of the event loop."""
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def in_front():
    """The pop-up or dialog that takes all input, if there is one."""
    return QApplication.activePopupWidget() or QApplication.activeModalWidget()


class Mouse:
    """Points are those of the widget as it lay at first, whatever becomes of it."""

    def __init__(self, widget, keys=PLAIN):
        self._top = widget.window()
        self._origin = widget.mapTo(self._top, QPoint())
        self._keys, self._held = keys, NO_BUTTON

    def move(self, at):
        if window := self._window:
            at = self._origin + at
            places = QPointF(at), QPointF(window.mapToGlobal(at))
            event = QMouseEvent(QEvent.Type.MouseMove, *places, NO_BUTTON, self._held, self._keys)
            QApplication.sendEvent(window, event)

    def press(self, at, button=LEFT):
        self.move(at)
        self._held = button
        self._use(QTest.mousePress, button, at)

    def release(self, at):
        button, self._held = self._held, NO_BUTTON
        self._use(QTest.mouseRelease, button, at)

    def click(self, at, button=LEFT):
        self.move(at)
        self._use(QTest.mouseClick, button, at)

    def double_click(self, at):
        self._use(QTest.mouseDClick, LEFT, at)

    def turn_wheel(self, at, notches):
        at, turn = QPointF(self._origin + at), QPoint(0, 120 * notches)
        QTest.wheelEvent(self._window, at, turn, QPoint(), self._keys)

    @property
    def _window(self):
        """None once a dialog has closed, or a floating panel has docked, under the mouse."""
        return self._top.windowHandle() if isValid(self._top) else None

    def _use(self, how, button, at):
        if window := self._window:
            how(window, button, self._keys, self._origin + at)


def press(keys):
    """A key or a shortcut, such as "Esc" or "Ctrl+Z", for whatever has the focus."""
    chord = QKeySequence(keys)[0]
    _strike(chord.key(), chord.keyboardModifiers(), " " if chord.key() == Qt.Key.Key_Space else "")


def write(text):
    for letter in text:
        _strike(QTest.asciiToKey(ord(letter)), PLAIN, letter)


def _strike(key, held, text):
    """One event at a time. A key may dock a floating panel, and QTest's clicks and chords would
    send their later events to its dead window."""
    for down in (True, False):
        # The widget is held meanwhile: PySide voids a window's wrapper along with its widget's.
        if (widget := in_front() or QApplication.activeWindow()) and widget.windowHandle():
            QTest.simulateEvent(widget.windowHandle(), down, key.value, held, text, False)
