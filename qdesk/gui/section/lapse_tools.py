"""Dragging the design window and the reservoir of a time-lapse study."""

from PySide6.QtCore import Qt

from qdesk.gui.section.interval_tools import dragged_level
from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.plots.frame import LineFrame
from qdesk.plots.timelapse.compare import levels_on
from qdesk.project.declaration import MS
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse.pairs import Pair

_CURSOR = Qt.CursorShape.SplitVCursor
_SHORTEST_DESIGN = 0.06
_THINNEST = 0.004


def level_grip(
    session: Session, study: Timelapse, frame: LineFrame, pair: Pair, at: Pointer
) -> Gesture | None:
    column = frame.line.axis.nearest(at.x)
    y = {name: float(values[column]) for name, values in levels_on(frame, pair).items()}
    name = min(y, key=lambda each: abs(y[each] - at.y))
    if not at.near_y(y[name]):
        return None

    def move_level(to: Pointer) -> None:
        level = getattr(study.settings, name)
        room = (y["base"] - y["top"]) / MS - _THINNEST
        moved = dragged_level(level, at, to)
        stop = (
            min(moved.time, level.time + room)
            if name == "top"
            else max(moved.time, level.time - room)
        )
        _edit(session, study, "Move reservoir", **{name: moved.but(time=stop)})

    def move_edge(to: Pointer) -> None:
        first, last = (round(frame.locate(at.x, y[x])[1], 3) for x in ("first", "last"))
        time = round(frame.locate(at.x, to.y)[1], 3)
        if name == "first":
            first = min(time, last - _SHORTEST_DESIGN)
        else:
            last = max(time, first + _SHORTEST_DESIGN)
        _edit(session, study, "Change design window", design=(first, last))

    if name in {"top", "base"}:
        return dragging(session, f"Drag to move the reservoir's {name}", _CURSOR, move_level)
    return dragging(session, "Drag to change the design window", _CURSOR, move_edge)


def depth_grip(
    session: Session, study: Timelapse, depths: tuple[float, float], at: Pointer
) -> Gesture | None:
    held, other = sorted(depths, key=lambda depth: abs(depth - at.y))

    def drag(to: Pointer) -> None:
        ends = sorted((float(max(round(to.y), 0)), other))
        _edit(session, study, "Move reservoir", depths=tuple(ends))

    hint = "Drag to move this end of the reservoir"
    return dragging(session, hint, _CURSOR, drag) if at.near_y(held) else None


def _edit(session: Session, study: Timelapse, label: str, **changes: object) -> None:
    session.select(study)
    session.edit(label, study.but(settings=study.settings.but(**changes)), dragging=True)
