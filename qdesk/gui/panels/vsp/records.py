"""A shot as recorded, where traces are killed or flipped and first breaks are moved."""

from typing import Literal

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Session
from qdesk.gui.shared.vsp import VspPanel
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.wavefield import RecordControls, ShotChooser, WavefieldView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.vsp.records import record_figure, record_marks
from qdesk.project.declaration import MS
from qdesk.project.items import TraceEdits, Vsp
from qdesk.workflows.vsp.shots import PickedShot, level_keys

_COMPONENTS = {"z": "Z", "x": "X", "y": "Y", "all": "Z, X and Y"}
_TOOLS = {"level": "Choose level", "pick": "Pick", "killed": "Kill", "flipped": "Flip"}
_VERBS = {"killed": ("Kill", "Revive"), "flipped": ("Flip", "Unflip")}


class RecordsPanel(VspPanel):
    title = "Records"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.plot, self.controls = WavefieldView(session), RecordControls(session)
        self.plot.tool = self._gesture
        self.tools, self.components = Chooser("Mouse"), Chooser("Component")
        self.tools.setToolTip("What the mouse does")
        self._tool = "level"
        self.tools.show_options(_TOOLS, self._tool)
        self.tools.chosen.connect(self._take_tool)
        self.components.chosen.connect(lambda name: self.shots.look(component=name))
        for chooser in (self.tools, self.components):
            chooser.fit_to_contents()
        strip = ControlStrip([ShotChooser(session), self.tools], [self.components, self.controls])
        self.set_body(column(strip, self.plot, spacing=0))
        self.follow(self.plot.resized)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        self.components.setVisible(picked.shot.component_count > 1)
        self.components.show_options(_COMPONENTS, self.shots.point.component)
        self.show_body(picked.title)
        component = self._component(picked)
        self.plot.show_wavefield(picked.shot, component, record_marks(picked, component))

    def figure(self) -> Figure | None:
        vsp, picked = self.session.vsp, self.shots.result
        if vsp is None or picked is None:
            return None
        extent = self.shots.point.extent
        return record_figure(vsp.name, picked, self._component(picked), vsp.display, extent)

    def zoom_to_fit(self) -> None:
        self.plot.zoom_to_fit()

    def _component(self, picked: PickedShot) -> int | None:
        name = self.shots.point.component
        return None if name == "all" or picked.shot.component_count == 1 else "zxy".index(name)

    def _take_tool(self, tool: str) -> None:
        self._tool = tool
        self.plot.setFocus()

    def _gesture(self, at: Pointer) -> Gesture:
        vsp, picked = self.session.vsp, self.shots.result
        if vsp is None or picked is None:
            return Gesture()
        if self._tool in _VERBS:
            return self._marking(vsp, picked, at, "killed" if self._tool == "killed" else "flipped")
        if self._tool == "pick":
            return self._picking(vsp, picked, at)
        level = picked.level_at(at.y)
        if not at.near_x(picked.breaks.times[level] * MS):
            return self.plot.choosing_level(at)

        def move(to: Pointer) -> None:
            edits = vsp.edits.picking(level_keys(picked.geometry)[level], _time(picked, to.x))
            self._edit("Move first break", vsp, edits, held=True)

        hint, choose = "Drag to move the first break", self.plot.choosing_level(at).click
        return dragging(self.session, hint, Qt.CursorShape.SizeHorCursor, move, choose)

    def _picking(self, vsp: Vsp, picked: PickedShot, at: Pointer) -> Gesture:
        keys, depths = level_keys(picked.geometry), picked.shot.depths
        edits, last = vsp.edits, at

        def draw(to: Pointer, *, held: bool = True) -> None:
            nonlocal edits, last
            levels = _between(picked, last, to)
            upper, lower = sorted([last, to], key=lambda end: end.y)
            drawn = np.interp(depths[levels], [upper.y, lower.y], [upper.x, lower.x])
            times = [_time(picked, to.x if drawn.size == 1 else x) for x in drawn]
            if at.control:
                edits = edits.unpicking(keys[levels])
            else:
                edits = edits.picking(keys[levels], [np.nan if at.shift else x for x in times])
            last = to
            self._edit("Pick first breaks", vsp, edits, held=held)

        hint = "Click or draw to set first breaks · Ctrl makes them automatic · Shift removes them"
        cursor = Qt.CursorShape.CrossCursor
        return dragging(self.session, hint, cursor, draw, lambda: draw(at, held=False))

    def _marking(
        self, vsp: Vsp, picked: PickedShot, at: Pointer, mark: Literal["killed", "flipped"]
    ) -> Gesture:
        component = self._component(picked)
        shown = slice(None) if component is None else slice(component, component + 1)
        done = bool(getattr(picked, mark)[picked.level_at(at.y), shown].any())
        verb = _VERBS[mark][done]

        def sweep(to: Pointer, *, held: bool = True) -> None:
            traces = picked.geometry.traces[_between(picked, at, to), shown]
            edits = vsp.edits.marking(mark, traces[traces >= 0], not done)
            self._edit(f"{verb} traces", vsp, edits, held=held)

        hint = f"Click to {verb.lower()} what is shown of this level · Drag for several"
        cursor = Qt.CursorShape.PointingHandCursor
        return dragging(self.session, hint, cursor, sweep, lambda: sweep(at, held=False))

    def _edit(self, label: str, vsp: Vsp, edits: TraceEdits, *, held: bool) -> None:
        if current := self.session.project.find(Vsp, vsp.id):
            self.session.edit(label, current.but(edits=edits), dragging=held)


def _between(picked: PickedShot, one: Pointer, other: Pointer) -> slice:
    first, last = sorted(picked.level_at(each.y) for each in (one, other))
    return slice(first, last + 1)


def _time(picked: PickedShot, milliseconds: float) -> float:
    return min(max(milliseconds / MS, picked.shot.start), picked.shot.end)
