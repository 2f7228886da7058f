"""The particle motion at the current level of a VSP."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QWidget

from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.orientation import OrientationPanel
from qdesk.gui.widgets.basics import (
    LineLabel,
    button,
    column,
    label,
    row,
    set_style_property,
    tooltip,
)
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.editors import editor_for
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.wavefield import ShotChooser
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.hodogram import hodogram_figure
from qdesk.plots.vsp.hodogram import Hodogram, angle_towards, degrees_text, direction, ratio_text
from qdesk.project.declaration import MS, declared
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_hodogram import LONGEST_WINDOW, Angle, HodogramSettings, Override
from qdesk.workflows.vsp.orientation import Orientation

_READINGS = {
    "Azimuth": "The direction away from the source in the tool's frame, from X toward Y.",
    "Incidence": "The angle of the ray from the vertical.",
    "Rectilinearity": "1 for motion along a line, 0.5 for a circle and 0 for a ball.",
    "Planarity": "1 for motion in one plane, and 0 for a ball.",
}
_FEWEST_STEPS = 2  # sample intervals in a window
_TAIL = 0.15  # of the motion's size, on either side of the axis


class HodogramPanel(OrientationPanel):
    title = "Hodogram"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: Hodogram | None = None
        self.recorded, self.rotated = PlotView(grid=False), PlotView(grid=False)
        self.plan, self.section, self.bar = PlotView(), PlotView(), ColourBarView()
        for view in (self.recorded, self.rotated):
            view.tool = self._window_gesture
            view.hovered.connect(self._hover_time)
        self.plan.tool = partial(self._axis_gesture, "azimuth")
        self.section.tool = partial(self._axis_gesture, "incidence")
        for view in (self.plan, self.section):
            view.hovered.connect(lambda _, hint: session.hinted.emit(hint))

        plots = QGridLayout()
        plots.setSpacing(0)
        views = {
            "As recorded": self.recorded,
            "After both rotations": self.rotated,
            "In plan": self.plan,
            "In the vertical plane": self.section,
        }
        for index, (name, view) in enumerate(views.items()):
            caption = label(name)
            caption.setIndent(12)
            plots.addWidget(caption, index // 2 * 2, index % 2)
            plots.addWidget(view, index // 2 * 2 + 1, index % 2)
            plots.setColumnStretch(index % 2, 1)
        plots.addWidget(self.bar, 3, 2)
        plots.setRowStretch(1, 4)
        plots.setRowStretch(3, 7)
        body = column(self._controls(), self._readout(), spacing=0)
        body.addLayout(plots, 1)
        self.set_body(body)
        self.visibilityChanged.connect(self._take_keys)

    def _readout(self) -> QBoxLayout:
        self.readings = {name: LineLabel("headline") for name in ("Depth", *_READINGS)}
        self.captions = {name: LineLabel("muted") for name in self.readings}
        header = row(spacing=8)
        for name, value in self.readings.items():
            self.captions[name].setText(name)
            value.setToolTip(tooltip(_READINGS.get(name, "Up and Down step through the levels.")))
            header.addLayout(column(self.captions[name], value, spacing=0), 1)
        header.setContentsMargins(12, 6, 8, 6)
        return header

    def _controls(self) -> ControlStrip:
        self.editors = {field.name: editor_for(field) for field in declared(HodogramSettings)}
        window: list[QWidget] = []
        for name, editor in self.editors.items():
            editor.edited.connect(partial(self._type_setting, name))
            editor.refused.connect(lambda text: self.session.announced.emit(text, True))
            editor.setFixedWidth(self.fontMetrics().horizontalAdvance("Auto · 000.0 ms") + 16)
            window += [label(f" {editor.field.setting.label}"), editor]
        self.reset_level = button("Reset level", self._reset_level)
        self.reset_level.setToolTip(tooltip("Go back to the fitted angles at this level."))
        self.reset_all = button("Reset all", self._reset_all)
        self.reset_all.setToolTip(
            tooltip("Go back to the automatic window, and to the fitted angles in every shot.")
        )
        resets = [self.reset_level, self.reset_all]
        return ControlStrip([ShotChooser(self.session), *window], resets)

    def show_level(self, vsp: Vsp, orientation: Orientation, level: int) -> None:
        for name, editor in self.editors.items():
            editor.show_value(getattr(vsp.hodogram, name), {}, orientation.automatic[name])
        self.reset_all.setEnabled(vsp.hodogram != HodogramSettings())
        if self._drawn and (self._drawn.orientation, self._drawn.level) == (orientation, level):
            return
        hodogram = self._drawn = Hodogram(orientation, level)
        self._show_readings(hodogram)
        # An axis that rescaled under the window's edge would run away from the mouse.
        held = self.recorded.pressed or self.rotated.pressed
        limits = self.recorded.extent.x if held else None
        self.recorded.show_plot(hodogram.traces(rotated=False, limits=limits))
        self.rotated.show_plot(hodogram.traces(rotated=True, limits=limits))
        self.plan.show_plot(hodogram.plan())
        self.section.show_plot(hodogram.section())
        self.bar.show_bar(hodogram.colour_bar)

    def figure(self) -> Figure | None:
        vsp, hodogram = self.session.vsp, self._drawn
        if vsp is None or hodogram is None:
            return None
        return hodogram_figure(joined(vsp.name, hodogram.orientation.picked.title), hodogram)

    def _take_keys(self, in_front: bool) -> None:
        """So that the arrow keys work as soon as the tab is clicked."""
        if in_front:
            self.setFocus()

    def _show_readings(self, hodogram: Hodogram) -> None:
        orientation, level = hodogram.orientation, hodogram.level
        texts = (
            f"{orientation.shot.depths[level]:,.6g} m",
            degrees_text(hodogram.angle("azimuth"), "–"),
            degrees_text(hodogram.angle("incidence"), "–"),
            ratio_text(orientation.fitted.rectilinearity[level], "–"),
            ratio_text(orientation.fitted.planarity[level], "–"),
        )
        for reading, text in zip(self.readings.values(), texts, strict=True):
            reading.setText(text)
        self.captions["Depth"].setText(f"Level {level + 1} of {orientation.shot.level_count}")
        chosen = {angle: orientation.overridden(angle)[level] for angle in orientation.chosen}
        for angle, overridden in chosen.items():
            name = angle.capitalize()
            doubt = orientation.doubt(level) if angle == "azimuth" else ""
            self.captions[name].setText(doubt or (f"{name}, overridden" if overridden else name))
            role = "warning" if doubt or overridden else "muted"
            set_style_property(self.captions[name], "role", role)
        self.reset_level.setEnabled(any(chosen.values()))

    def _change(
        self, what: str, change: Callable[[HodogramSettings], HodogramSettings], held: bool = False
    ) -> None:
        if vsp := self.session.vsp:
            self.session.edit(what, vsp.but(hodogram=change(vsp.hodogram)), dragging=held)

    def _type_setting(self, name: str, value: float | None, _: bool) -> None:
        self._change("Change the hodogram's window", lambda x: x.but(**{name: value}))

    def _reset_level(self) -> None:
        if drawn := self._drawn:
            picked = drawn.orientation.picked
            place = picked.number, float(picked.shot.depths[drawn.level])
            self._change("Reset the level's angles", lambda x: x.refitted(*place))
            self.setFocus()

    def _reset_all(self) -> None:
        self._change("Reset the hodograms", lambda _: HodogramSettings())
        self.setFocus()

    def _window_gesture(self, at: Pointer) -> Gesture:
        if self._drawn is None:
            return Gesture()
        (low, high), longest = self._drawn.window, LONGEST_WINDOW * MS
        first, last = np.clip(self.recorded.extent.x, -longest, longest).tolist()
        shortest = max(_FEWEST_STEPS * self._drawn.orientation.shot.interval * MS, 0.1)

        def place(opens: float, closes: float) -> None:
            opens = min(max(opens, first), last - shortest)
            length = min(max(min(closes, last) - opens, shortest), longest)
            window = {"lead": round(-opens, 1) / MS, "length": round(length, 1) / MS}
            self._change("Change the hodogram's window", lambda x: x.but(**window), True)

        def slide(to: Pointer) -> None:
            moved = min(max(to.x - at.x, first - low), last - high)
            place(low + moved, high + moved)

        drag, shapes = partial(dragging, self.session), Qt.CursorShape
        edge = partial(drag, "Drag to change the window at every level", shapes.SplitHCursor)
        if at.near_x(high):
            return edge(lambda to: place(low, to.x))
        if at.near_x(low):
            return edge(lambda to: place(min(to.x, high - shortest), high))
        if low < at.x < high:
            return drag("Drag to slide the window, or drag an edge", shapes.SizeHorCursor, slide)
        hint = "Drag across the times to fit"
        return drag(hint, shapes.CrossCursor, lambda to: place(*sorted((at.x, to.x))))

    def _axis_gesture(self, angle: Angle, at: Pointer) -> Gesture:
        if self._drawn is None:
            return Gesture()
        picked, level = self._drawn.orientation.picked, self._drawn.level
        x, y = direction(angle, self._drawn.angle(angle))
        # Taken by its tail, the axis turns; it does not swing round to point at the mouse.
        sign = -1 if at.x * x + at.y * y < 0 and abs(at.x * y - at.y * x) < _TAIL else 1
        depth = float(picked.shot.depths[level])

        def turn(to: Pointer) -> None:
            value = angle_towards(angle, sign * to.x, sign * to.y)
            new = Override(shot=picked.number, depth=depth, angle=angle, value=value)
            self._change(f"Override the {angle}", lambda x: x.overriding(new), True)

        hint = f"Drag the axis to override this level's {angle} · Up and Down step through levels"
        return dragging(self.session, hint, Qt.CursorShape.OpenHandCursor, turn)

    def _hover_time(self, at: Pointer | None, hint: str) -> None:
        self.session.hinted.emit(hint)
        text = f"{at.x:.1f} ms after the first break" if at else ""
        self.session.cursor_moved.emit(at and Cursor(None, text, self))
