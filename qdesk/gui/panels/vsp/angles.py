"""The direct wave's angles against depth, for the current shot of a VSP."""

from dataclasses import replace

from PySide6.QtCore import Qt

from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.orientation import OrientationPanel
from qdesk.gui.widgets.basics import LineLabel, column
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.hodogram import angles_figure
from qdesk.plots.marks import Plot
from qdesk.plots.vsp.angles import angles_plot, level_rule
from qdesk.plots.vsp.hodogram import degrees_text
from qdesk.project.items import Vsp
from qdesk.workflows.vsp.orientation import Orientation

_STRIPS = (
    "The direction away from the source in the tool's frame. Levels without one are shaded.",
    "The angle of the ray from the vertical. Overridden angles are orange.",
    "They fall below 1 where noise or another wave shares the window.",
)


class PolarisationPanel(OrientationPanel):
    title = "Polarisation"
    awaiting = "The direction of each level's motion appears here."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: tuple[Orientation, Plot] | None = None
        self.plot, self.summary = PlotView(), LineLabel("muted")
        self.plot.tool = self._gesture
        self.plot.hovered.connect(self._hover)
        self._header = StripHeader(self.plot, lambda strip, _: _STRIPS[strip], editable=False)
        body = column(column(self.summary, margin=8), self._header, spacing=0)
        body.addWidget(self.plot, 1)
        self.set_body(body)
        session.cursor_moved.connect(self._follow_cursor)

    def show_level(self, vsp: Vsp, orientation: Orientation, level: int) -> None:
        if self._drawn is None or self._drawn[0] is not orientation:
            self._drawn = orientation, angles_plot(orientation)
            self.summary.setText(orientation.summary)
        plot, rule = self._drawn[1], level_rule(float(orientation.shot.depths[level]))
        self._header.show_headings(plot.headings)
        self.plot.show_plot(replace(plot, marks=(*plot.marks, rule)))

    def figure(self) -> Figure | None:
        if (vsp := self.session.vsp) is None or self._drawn is None:
            return None
        return angles_figure(joined(vsp.name, self._drawn[0].picked.title), self._drawn[0])

    def _gesture(self, at: Pointer) -> Gesture:
        hint, shape = "Click or drag to choose a level", Qt.CursorShape.PointingHandCursor
        return Gesture(
            hint, shape, lambda: self.shots.look(depth=at.y), lambda to: self.shots.look(depth=to.y)
        )

    def _hover(self, at: Pointer | None, hint: str) -> None:
        self.session.hinted.emit(hint)
        cursor = None
        if at and self._drawn:
            orientation = self._drawn[0]
            level = orientation.picked.level_at(at.y)
            depth = float(orientation.shot.depths[level])
            text = joined(
                f"{depth:,.6g} m",
                f"Azimuth {degrees_text(orientation.azimuth[level])}",
                f"Incidence {degrees_text(orientation.incidence[level])}",
            )
            cursor = Cursor(None, text, self, depth=depth)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        if self.in_view:
            linked = cursor.depth if cursor and cursor.source is not self else None
            self.plot.show_cursor(None, linked)
