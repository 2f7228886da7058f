"""The active interval's Q versus offset, under its gather."""

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import (
    STRETCH,
    column,
    holder,
    label,
    row,
    scrolling,
    set_remarks,
    set_text,
)
from qdesk.gui.widgets.editors import editor_for
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.result_panel import ResultPanel
from qdesk.plots.checks import offset_plot
from qdesk.plots.figures.checks import offset_figure
from qdesk.plots.figures.figure import Figure, joined
from qdesk.project.declaration import find_declared
from qdesk.project.items import Interval
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.offsets import OffsetResult, estimate_versus_offset
from qdesk.workflows.summary import finding, offset_facts, truth_text

_COUNT = find_declared(IntervalSettings, "gather_count")
_TEXT_WIDTH, _LEAST_HEIGHT = 270, 200


class OffsetPanel(ResultPanel[Interval, OffsetResult]):
    title = "Q versus offset"
    shapes = ("gathers",)
    absence = "Q at zero offset appears here once the gather has an interval.", "new-interval"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Interval, Feed(session, estimate_versus_offset))
        self.headline, self.facts = label(wrap=True), label(role="muted", wrap=True)
        self.remarks = label(role="warning", wrap=True)
        self.plot = PlotView()
        self.plot.lay_legend_across()
        self.plot.setMinimumHeight(_LEAST_HEIGHT)
        self.count = editor_for(_COUNT)
        self.count.edited.connect(self._set_count)
        self.count.refused.connect(lambda message: session.announced.emit(message, True))
        self._averaging = holder(row(label("Gathers averaged"), self.count))
        words = scrolling(
            column(self.headline, self.facts, self._averaging, self.remarks, STRETCH, margin=10)
        )
        words.setFixedWidth(_TEXT_WIDTH)
        self.set_body(row(self.plot, words, spacing=0))

    def request(self, item: Interval) -> EstimateRequest:
        return EstimateRequest.of(self.session.project, item)

    def show_result(self, item: Interval, result: OffsetResult) -> None:
        estimate, plot = result.estimate, offset_plot(result)
        if plot is None:
            self.show_notice(estimate.reason, failure=True)
            return
        self.plot.show_plot(plot)
        self.count.show_value(item.settings.gather_count, {})
        self._averaging.setVisible(result.gathers.count > 1)
        facts = offset_facts(result)
        set_text(self.headline, finding(estimate), "good" if estimate.resolved else "warning")
        set_text(
            self.facts,
            "\n".join(
                [
                    joined("At zero offset", truth_text(result)),
                    joined(*facts[:2]),
                    joined(*facts[2:-1]),
                ]
            ),
        )
        set_remarks(self.remarks, [estimate.reason, *result.warnings])
        self.show_body(joined(result.line.name, self.session.project.title(item)))

    def result_figure(self, name: str, result: OffsetResult) -> Figure | None:
        return offset_figure(name, result)

    def _set_count(self, count: int, _: bool) -> None:
        if item := self.item:
            self.session.edit_setting(item, _COUNT, count)
