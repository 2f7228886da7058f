"""Taking the mouse off the dividers and panels while they are rearranged.

Qt remembers the divider under the mouse by its place in the layout, and keeps a copy of the layout
during a drag. If the layout changes meanwhile, as by a shortcut, the next mouse event crashes.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QCursor, QHoverEvent, QMouseEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow

# Each makes Qt look for the divider under the mouse.
_HOVERING = {QEvent.Type.HoverMove, QEvent.Type.HoverLeave, QEvent.Type.ShortcutOverride}


@contextmanager
def hands_off(desk: QMainWindow) -> Iterator[None]:
    """End any drag of a divider or a panel, and see no hovering until the end."""
    grabber, at = desk.mouseGrabber(), QPointF(QCursor.pos())
    held = grabber if isinstance(grabber, QDockWidget) else desk
    buttons = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    held.event(QMouseEvent(QEvent.Type.MouseButtonRelease, held.mapFromGlobal(at), at, *buttons))
    desk.event(QHoverEvent(QEvent.Type.HoverLeave, QPointF(), at, QPointF()))
    desk.installEventFilter(blinkers := _Blinkers())
    try:
        yield
    finally:
        desk.removeEventFilter(blinkers)


class _Blinkers(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return event.type() in _HOVERING
