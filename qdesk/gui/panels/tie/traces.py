"""The active tie's logs and traces, and its window."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.ties import TiePanel
from qdesk.gui.widgets.basics import LineLabel, button, column, icon_button, row
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.tie import tie_figure
from qdesk.plots.marks import Range
from qdesk.plots.tie.strips import describe, strips_plot, time_axis
from qdesk.project.declaration import MS, find_declared
from qdesk.project.items import Tie, Well
from qdesk.project.logs import Top
from qdesk.project.settings.tie import TieSettings
from qdesk.project.view import Extent
from qdesk.workflows.tie.tying import TieResult

_WINDOW = find_declared(TieSettings, "window")
_EXPLANATIONS = (
    "The well's formation tops.",
    "The sonic's velocity, despiked and calibrated.",
    "Despiked density. Gardner's relation stands in where there is none.",
    "The logs' reflectivity, low-passed and sampled as the seismic is.",
    "The reflectivity under the extracted wavelet.",
    "The tied trace amid its neighbours, along the well's path and moved by the tie's shift.",
    "The synthetic over the tied trace.",
    "The seismic less the synthetic, on the scale of the strip to its left.",
    "The trace's statistical bandwidth. A window ties best where this is wide and steady.",
)


class TieTracesPanel(TiePanel):
    title = "Well tie"
    subject = Tie

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: object = None
        self.plot = PlotView(zoomable=True)
        self.plot.tool = self._gesture
        self.plot.extent_wanted.connect(lambda extent: self._look_at(extent.y))
        self.plot.hovered.connect(self._hover)
        self.header = StripHeader(self.plot, lambda strip, _: _EXPLANATIONS[strip], editable=False)
        self.note = LineLabel("muted")
        self.automatic = button("Automatic window", lambda: self._set_window(None))
        self.automatic.setToolTip("Go back to the window chosen from the logs")
        self.zoom = button("Zoom to window", self._zoom_to_window)
        self.zoom.setToolTip("Show only the times that are matched")
        self.fit = icon_button("fit", "Show all of the logs", lambda: self._look_at(None))
        tools = row(self.automatic, self.zoom, self.fit, self.note, margin=6)
        tools.setStretchFactor(self.note, 1)
        body = column(tools, self.header, self.plot, spacing=0)
        body.setStretchFactor(self.plot, 1)
        self.set_body(body)
        self.follow(self.plot.resized)
        session.cursor_moved.connect(self._follow_cursor)

    def show_result(self, tie: Tie, result: TieResult) -> None:
        self.note.setText(result.logs.path.time_note)
        self.automatic.setEnabled(tie.settings.window is not None)
        self.show_body(tie.name)
        shown, rows = self._times(result), max(round(self.plot.area.height()), 8)
        if (wanted := (result, self._tops(tie), shown, rows)) != self._drawn:
            self._drawn, plot = wanted, strips_plot(*wanted)
            self.header.show_headings(plot.headings)
            self.plot.show_plot(plot, Extent(x=(0, 1), y=shown))
            self.plot.hover_again()

    def figure(self) -> Figure | None:
        tie, result = self.session.active(Tie), self.ties.result
        if tie is None or result is None:
            return None
        return tie_figure(tie.name, result, self._tops(tie), self._times(result))

    def _tops(self, tie: Tie) -> tuple[Top, ...]:
        return self.session.project.get(Well, tie.well).tops

    def _times(self, result: TieResult) -> Range:
        """Those in view, ms. The zoom is the well's, and so is shared with its log tracks."""
        limits = time_axis(result).limits
        if depths := self.session.view.depths.get(result.request.well.id):
            top, base = (result.logs.path.time(depths) * MS).clip(*limits).tolist()
            if base - top > 1:
                return top, base
        return limits

    def _look_at(self, times: Range | None) -> None:
        if result := self.ties.result:
            depths = result.logs.path.depth_at_time(np.divide(times, MS)).tolist() if times else ()
            self.session.look(self.session.view.at_depths(result.request.well.id, depths or None))

    def _zoom_to_window(self) -> None:
        if result := self.ties.result:
            (top, base), margin = result.window, result.length / 2
            self._look_at(((top - margin) * MS, (base + margin) * MS))

    def _set_window(self, window: Range | None, *, held: bool = False) -> None:
        if tie := self.session.active(Tie):
            self.session.edit_setting(tie, _WINDOW, window, dragging=held)

    def _gesture(self, at: Pointer) -> Gesture:
        if (result := self._shown) is None:
            return Gesture()
        (top, base), (first, last) = (
            np.multiply(result.window, MS).tolist(),
            time_axis(result).limits,
        )
        least = min(result.shortest_window * MS, last - first)

        def gesture(hint: str, cursor: Qt.CursorShape, edges: Callable[[float], Range]) -> Gesture:
            def drag(to: Pointer) -> None:
                upper, lower = edges(min(max(to.y, first), last))
                upper = min(max(upper, first), last - least)
                lower = min(max(lower, upper + least), last)
                self._set_window((round(upper) / MS, round(lower) / MS), held=True)

            return dragging(self.session, hint, cursor, drag)

        def slid(time: float) -> Range:
            moved = min(max(time - at.y, first - top), last - base)
            return top + moved, base + moved

        split, hint = Qt.CursorShape.SplitVCursor, "Drag to move the {} of the window"
        if at.near_y(top):
            return gesture(hint.format("top"), split, lambda time: (min(time, base - least), base))
        if at.near_y(base):
            return gesture(hint.format("base"), split, lambda time: (top, time))
        if top < at.y < base and not at.shift:
            hint = "Drag to slide the window · Shift+drag draws another · wheel zooms"
            return gesture(hint, Qt.CursorShape.SizeVerCursor, slid)
        hint = "Drag to draw a window · wheel zooms · middle-drag pans"
        return gesture(hint, Qt.CursorShape.CrossCursor, lambda y: (min(at.y, y), max(at.y, y)))

    def _hover(self, at: Pointer | None, hint: str) -> None:
        cursor = None
        if at and (result := self._shown):
            depth = float(result.logs.path.depth_at_time(at.y / MS))
            in_view = self.session.well and self.session.well.id == result.request.well.id
            text = describe(result, at.x, at.y / MS)
            cursor = Cursor(None, text, self, at.y / MS, depth if in_view else None)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        time = cursor.time if cursor and self.in_view and not self.plot.pressed else None
        self.plot.show_cursor(None, None if time is None else time * MS)
