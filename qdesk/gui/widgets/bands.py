"""Dragging a band of frequencies on a plot."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.plots.marks import Range


def band_gesture(
    session: Session,
    at: Pointer,
    band: Range | None,
    narrowest: float,
    highest: float,
    edit: Callable[[Range], None],
) -> Gesture:
    """Move an edge, slide the band, or draw a new one."""

    def set_band(low: float, high: float) -> None:
        low = min(max(low, 0), max(highest - narrowest, 0))
        edit((round(low, 1), min(round(max(high, low + narrowest), 1), highest)))

    def slide(to: Pointer) -> None:
        moved = min(max(to.x - at.x, -low), highest - high)
        set_band(low + moved, high + moved)

    low, high = band or (-highest, -highest)
    shape, hint = Qt.CursorShape.SplitHCursor, "Drag to change the band"
    if at.near_x(low):
        return dragging(
            session, hint, shape, lambda to: set_band(min(to.x, high - narrowest), high)
        )
    if at.near_x(high):
        return dragging(session, hint, shape, lambda to: set_band(low, to.x))
    if low < at.x < high:
        hint = "Drag to slide the band, or drag one of its edges"
        return dragging(session, hint, Qt.CursorShape.SizeHorCursor, slide)
    return dragging(
        session,
        "Drag across the frequencies to fit",
        Qt.CursorShape.CrossCursor,
        lambda to: set_band(min(at.x, to.x), max(at.x, to.x)),
    )
