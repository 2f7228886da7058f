"""Which mouse tool is in hand, and what all tools share."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import Gesture, Pointer


class ToolChoice:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.current = "select"

    def choose(self, tool: str) -> None:
        self.current = tool
        self._session.changed.emit()


def dragging(
    session: Session,
    hint: str,
    cursor: Qt.CursorShape,
    drag: Callable[[Pointer], None],
    click: Callable[[], None] | None = None,
) -> Gesture:
    """A gesture whose edits make one undo step, and which Esc takes back."""
    return Gesture(hint, cursor, click, drag, session.finish_drag, session.cancel_drag)
