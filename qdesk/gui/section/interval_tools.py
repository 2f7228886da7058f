"""Making an interval, and dragging its windows, with the mouse."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.section.horizon_tools import HorizonTools
from qdesk.gui.section.tools import ToolChoice, dragging
from qdesk.gui.section.viewer import Scene
from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import GRIP, Gesture, Pointer
from qdesk.plots.overlays import Windows
from qdesk.project.declaration import MS, Level
from qdesk.project.items import Interval
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.estimation import new_interval

_Cursor = Qt.CursorShape
_SHORTEST_WINDOW = 16  # samples
_LONGEST_WINDOW = 4.0
_NARROWEST_DRAG = 20  # points; a narrower box means the whole line


def dragged_level(level: Level, start: Pointer, to: Pointer) -> Level:
    """A level moved with the mouse. One on a horizon clicks back onto it when it comes close."""
    offset = level.time * MS + to.y - start.y
    on_horizon = level.horizon is not None and abs(offset) <= GRIP * to.y_per_point
    return level.but(time=0.0 if on_horizon else round(offset) / MS)


def draw_interval(session: Session, scene: Scene, at: Pointer) -> Gesture:
    """Drag a box from top to base. An end that lies on a horizon follows it."""
    line, project = scene.frame.line, session.project

    def level(pointer: Pointer) -> Level:
        horizon = HorizonTools(session, scene, pointer).horizon_under()
        time = round(scene.frame.locate(pointer.x, pointer.y)[1], 3)
        return Level(horizon=horizon.id) if horizon else Level(time=time)

    def drag(to: Pointer) -> None:
        upper, lower = sorted((at, to), key=lambda pointer: pointer.y)
        first, last = sorted(line.axis.nearest(pointer.x) + 1 for pointer in (at, to))
        wide = abs(to.x - at.x) > _NARROWEST_DRAG * at.x_per_point
        settings = IntervalSettings(
            top=level(upper), base=level(lower), traces=(first, last) if wide else None
        )
        session.add(new_interval(project, scene.seismic, line, settings), dragging=True)

    def finish() -> None:
        session.finish_drag()
        session.shared(ToolChoice).choose("select")

    hint = "Drag from the top of an interval to its base, across the traces to use"
    return replace(dragging(session, hint, _Cursor.CrossCursor, drag), finish=finish)


@dataclass(frozen=True)
class WindowGrips:
    """The parts of an interval's windows that can be dragged."""

    session: Session
    scene: Scene
    interval: Interval
    windows: Windows
    at: Pointer

    def gesture(self) -> Gesture | None:
        windows, at = self.windows, self.at
        used = np.flatnonzero(np.isfinite(windows.centres["top"]))
        if not used.size:
            return None
        ends = [end for end in (used[0], used[-1]) if at.near_x(windows.x[end])]
        column = ends[0] if ends else self.scene.frame.line.axis.nearest(at.x)
        for name, centres in sorted(
            windows.centres.items(), key=lambda x: abs(x[1][column] - at.y)
        ):
            centre = float(centres[column])
            if at.near_y(centre - windows.half) or at.near_y(centre + windows.half):
                return self._resize(centre)
            if abs(at.y - centre) < windows.half:
                return (
                    self._trim(used[-1] if column == used[0] else used[0])
                    if ends
                    else self._move(name)
                )
        return None

    def _resize(self, centre: float) -> Gesture:
        shortest = _SHORTEST_WINDOW * self.scene.frame.line.survey.file.interval

        def drag(to: Pointer) -> None:
            length = 2 * round(abs(to.y - centre)) / MS
            self._edit("Resize windows", window=min(max(length, shortest), _LONGEST_WINDOW))

        return self._gesture(
            "Drag to change the length of both windows", _Cursor.SplitVCursor, drag
        )

    def _move(self, name: str) -> Gesture:
        level = getattr(self.interval.settings, name)
        return self._gesture(
            f"Drag to move the {name} window · drag an edge to resize it",
            _Cursor.SizeVerCursor,
            lambda to: self._edit("Move window", **{name: dragged_level(level, self.at, to)}),
        )

    def _trim(self, fixed: int) -> Gesture:
        def drag(to: Pointer) -> None:
            first, last = sorted((int(fixed), self.scene.frame.line.axis.nearest(to.x)))
            self._edit("Change traces", traces=(first + 1, last + 1))

        return self._gesture("Drag to change the range of traces", _Cursor.SplitHCursor, drag)

    def _gesture(
        self, hint: str, cursor: Qt.CursorShape, drag: Callable[[Pointer], None]
    ) -> Gesture:
        under = HorizonTools(self.session, self.scene, self.at).horizon_under() or self.interval
        return dragging(self.session, hint, cursor, drag, lambda: self.session.select(under))

    def _edit(self, label: str, **changes: object) -> None:
        changed = self.interval.but(settings=self.interval.settings.but(**changes))
        self.session.select(changed)
        self.session.edit(label, changed, dragging=True)
