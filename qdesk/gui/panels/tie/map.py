"""Predictability around the well, where a click chooses the trace to tie."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from qdesk.gui.feeds import Feed
from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.ties import TiePanel
from qdesk.gui.widgets.basics import STRETCH, LineLabel, column, holder, row, tooltip
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.tie import scan_figure
from qdesk.plots.tie.scan import KEYS, map_facts, map_plot
from qdesk.project.declaration import find_declared
from qdesk.project.items import Tie
from qdesk.project.settings.tie import TieSettings
from qdesk.workflows.tie.tying import TieResult
from qdesk.workflows.tie.verdict import trace_name
from qdesk.workflows.tie.views import MapRequest, TieMap

_TRACE = find_declared(TieSettings, "trace")


class TieMapPanel(TiePanel):
    title = "Predictability"
    awaiting = "How well each nearby trace ties appears here."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.maps: Feed[MapRequest, TieMap] = Feed(session, MapRequest.run)
        self.plot, self._bar = PlotView(grid=False), ColourBarView()
        self.facts = LineLabel(), LineLabel("muted")
        self.facts[0].setToolTip(
            tooltip("At any lag. The tie centres its wavelet, and may score less than this.")
        )
        self.facts[1].setToolTip(tooltip("For the best of all these traces."))
        self.well_key, tied_key = (
            QLabel(f"<span style='color: {x.colour}'>{'○' if x.hollow else '●'}</span> {x.label}")
            for x in KEYS
        )
        side = holder(column(*self.facts, self.well_key, tied_key, STRETCH, margin=8, spacing=2))
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0.00 by chance") + 20)
        self.plot.tool = self._gesture
        self.plot.hovered.connect(self._hover)
        self.set_body(column(row(self.plot, self._bar, side, spacing=0)))
        self._drawn: TieMap | None = None
        self.maps.updated.connect(self._show_map)

    def show_result(self, tie: Tie, result: TieResult) -> None:
        if result.survey.file.trace_count == 1:
            self.maps.ask(None)
            self.show_notice("The file has one trace, so there is nothing around the well to map.")
            return
        held = self.session.history.drafting
        self.maps.ask(MapRequest(result, not held), subject=(tie.id, result.survey))
        self._show_map()

    def figure(self) -> Figure | None:
        tie, found = self.session.active(Tie), self.maps.result
        return scan_figure(tie.name, found) if tie and found else None

    def _show_map(self) -> None:
        if self.ties.result is None:
            return
        if (found := self.maps.result) is None:
            self.show_notice(self.maps.problem or "Scanning…", failure=bool(self.maps.problem))
            return
        if found is not self._drawn:
            self._drawn, plot = found, map_plot(found)
            self.plot.show_plot(plot)
            self._bar.show_bar(plot.colour_bar)
            self.well_key.setVisible(found.result.course.home is not None)
            for line, text in zip(self.facts, map_facts(found), strict=True):
                line.setText(text)
        self.show_body()

    def _gesture(self, at: Pointer) -> Gesture:
        if (found := self.maps.result) is None:
            return Gesture()

        def choose(to: Pointer, *, held: bool = True) -> None:
            tie, trace = self.session.active(Tie), found.around.trace_at(to.x, to.y)
            if tie and trace >= 0 and found.predictability_of(trace) >= 0:
                self.session.edit_setting(
                    tie, _TRACE, None if at.control else trace + 1, dragging=held
                )

        hint = (
            "Click or drag to choose the trace to tie · Ctrl+click goes back to the automatic one"
        )
        cursor = Qt.CursorShape.CrossCursor
        return dragging(self.session, hint, cursor, choose, lambda: choose(at, held=False))

    def _hover(self, at: Pointer | None, hint: str) -> None:
        found, cursor = self.maps.result, None
        if at and found and (trace := found.around.trace_at(at.x, at.y)) >= 0:
            best = found.predictability_of(trace)
            score = f"P {best:.2f} at its best lag" if best >= 0 else "dead"
            cursor = Cursor(None, f"Trace {trace_name(found.result, trace)}   {score}", self)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)
