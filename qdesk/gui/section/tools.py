"""Which mouse tool is in hand, and what all tools share."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.plots.comparison import wipe_position
from qdesk.project.items import Cut
from qdesk.project.view import Extent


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


def choosing_line(surveys: SurveyFeed, at: Pointer) -> Gesture:
    """On a map of a cube, put the section on the line under the mouse."""
    if (cut := surveys.cut) is None or cut.direction == "gather":
        return Gesture()
    inline = (cut.direction != "crossline") != at.control

    def go(to: Pointer) -> None:
        direction, number = ("inline", to.y) if inline else ("crossline", to.x)
        surveys.go_to(Cut.model_validate({"direction": direction, "number": round(number)}))

    this, other = ("an inline", "a crossline") if inline else ("a crossline", "an inline")
    hint = f"Click or drag to choose {this}" + ("" if at.control else f" · Ctrl for {other}")
    return Gesture(hint, Qt.CursorShape.CrossCursor, lambda: go(at), go)


def wiping(session: Session, extent: Extent, at: Pointer, hint: str) -> Gesture | None:
    """Move the line between two images, if the mouse is on it."""
    before, (left, right) = session.view.wipe, extent.x

    def put(share: float) -> None:
        session.look(session.view.but(wipe=min(max(share, 0), 1)))

    if not at.near_x(wipe_position(extent, before)):
        return None
    return Gesture(
        hint,
        Qt.CursorShape.SplitHCursor,
        drag=lambda to: put((to.x - left) / (right - left)),
        cancel=lambda: put(before),
    )
