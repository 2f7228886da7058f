"""How the active interval's Q moves with the window and the band."""

from PySide6.QtCore import Qt

from qdesk.gui.feeds import LongFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column, label, set_text
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.result_panel import ResultPanel
from qdesk.plots.checks import band_plot, window_plot
from qdesk.plots.figures.checks import sensitivity_figure
from qdesk.plots.figures.figure import Figure
from qdesk.project.declaration import MS, find_declared
from qdesk.project.items import Interval
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.checks import Sensitivity, vary_settings
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.summary import sensitivity_text


class SensitivityPanel(ResultPanel[Interval, Sensitivity]):
    title = "Sensitivity"
    absence = "How an interval's Q moves with its window and band appears here.", "new-interval"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Interval, LongFeed(session, vary_settings))
        self.verdict = label(wrap=True)
        self.windows, self.bands = PlotView(), PlotView()
        self.windows.tool, self.bands.tool = self._adopt_window, self._adopt_edge
        self.bands.lay_legend_across()
        body = column(column(self.verdict, margin=10), spacing=0)
        for plot in (self.windows, self.bands):
            plot.hovered.connect(lambda _, hint: session.hinted.emit(hint))
            body.addWidget(plot, 1)
        self.set_body(body)

    def request(self, item: Interval) -> EstimateRequest:
        return EstimateRequest.of(self.session.project, item)

    def show_result(self, item: Interval, result: Sensitivity) -> None:
        set_text(self.verdict, f"{sensitivity_text(result)}.")
        self.windows.show_plot(window_plot(result))
        self.bands.show_plot(band_plot(result))
        self.show_body(self.session.project.title(item))

    def result_figure(self, name: str, result: Sensitivity) -> Figure:
        return sensitivity_figure(name, result)

    def _adopt_window(self, at: Pointer) -> Gesture:
        return self._adopting("window", max(round(at.x), 1) / MS)

    def _adopt_edge(self, at: Pointer) -> Gesture:
        band = self.feed.result and self.feed.result.estimate.band
        if not band:
            return Gesture()
        edge = max(round(at.x), 0)
        return self._adopting("band", (edge, band[1]) if edge < sum(band) / 2 else (band[0], edge))

    def _adopting(self, name: str, value: object) -> Gesture:
        field, interval = find_declared(IntervalSettings, name), self.item
        if interval is None:
            return Gesture()
        return Gesture(
            f"Click to use a {name} of {field.text(value)}",
            Qt.CursorShape.PointingHandCursor,
            lambda: self.session.edit_setting(interval, field, value),
        )
