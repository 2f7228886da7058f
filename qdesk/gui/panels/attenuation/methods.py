"""The active interval by every method."""

from PySide6.QtCore import Qt

from qdesk.gui.feeds import LongFeed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import STRETCH, column, label, set_remarks, set_text
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.result_panel import ResultPanel
from qdesk.plots.checks import methods_plot
from qdesk.plots.figures.checks import methods_figure
from qdesk.plots.figures.figure import Figure
from qdesk.project.items import Interval
from qdesk.workflows.checks import METHOD, Comparison, compare_methods
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.summary import agreement_text, finding

_TALLEST = 380


class MethodsPanel(ResultPanel[Interval, Comparison]):
    title = "Methods"
    absence = "Every method's Q for an interval appears here.", "new-interval"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Interval, LongFeed(session, compare_methods))
        self.plot = PlotView()
        self.plot.setMaximumHeight(_TALLEST)
        self.plot.lay_legend_across()
        self.plot.tool = self._gesture
        self.plot.hovered.connect(self._hover)
        self.verdict, self._remarks = label(wrap=True), label(role="warning", wrap=True)
        body = column(self.plot, column(self.verdict, self._remarks, margin=10), STRETCH)
        body.setStretch(0, 100)
        self.set_body(body)

    def request(self, item: Interval) -> EstimateRequest:
        return EstimateRequest.of(self.session.project, item)

    def show_result(self, item: Interval, result: Comparison) -> None:
        self.plot.show_plot(methods_plot(result))
        set_text(self.verdict, agreement_text(result))
        failures = (f"{METHOD.text(key)}: {why}" for key, why in result.failures.items())
        set_remarks(self._remarks, failures)
        self.show_body(self.session.project.title(item))

    def result_figure(self, name: str, result: Comparison) -> Figure:
        return methods_figure(name, result)

    def _method_at(self, pointer: Pointer) -> str | None:
        methods = list(self.feed.result.estimates) if self.feed.result else []
        return methods[round(pointer.y)] if 0 <= round(pointer.y) < len(methods) else None

    def _gesture(self, at: Pointer) -> Gesture:
        interval, method = self.item, self._method_at(at)
        if interval is None or method is None:
            return Gesture()
        return Gesture(
            f"Click to measure this interval by: {METHOD.text(method)}",
            Qt.CursorShape.PointingHandCursor,
            lambda: self.session.edit_setting(interval, METHOD, method),
        )

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        method, result = pointer and self._method_at(pointer), self.feed.result
        text = (
            f"{METHOD.text(method)}   {finding(result.estimates[method])}"
            if method and result
            else ""
        )
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(Cursor(None, text, self))
