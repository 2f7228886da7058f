"""The spread of the active interval's 1/Q over the cube or along the line."""

from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import LineLabel, button, column, row
from qdesk.gui.widgets.lateral_panel import LateralPanel
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.lateral import histogram_figure
from qdesk.plots.lateral import histogram_plot
from qdesk.project.items import Interval
from qdesk.workflows.mapping import LateralQ
from qdesk.workflows.summary import spread_facts


class HistogramPanel(LateralPanel):
    title = "Histogram"
    absence = "The spread of an interval's 1/Q appears here.", None

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._shown: LateralQ | None = None
        self.facts = LineLabel(), LineLabel("muted")
        self.plot = PlotView()
        self.plot.lay_legend_across()
        self.use = button("Use in Q model", actions["use-map"].trigger, "primary")
        self.use.setToolTip(actions["use-map"].toolTip())
        self.export = button("Export grid…", actions["export-map"].trigger)
        top = row(column(*self.facts, spacing=0), self.export, self.use)
        top.setStretch(0, 1)
        top.setContentsMargins(12, 6, 8, 0)
        body = column(top, self.plot, spacing=0)
        body.setStretch(1, 1)
        self.set_body(body)

    def show_result(self, item: Interval, result: LateralQ) -> None:
        if result is not self._shown:
            self._shown, facts = result, spread_facts(result)
            self.plot.show_plot(histogram_plot(result))
            self.use.setEnabled(result.spread.mean > 0 and result.spread.resolved_share > 0)
            self.facts[0].setText(joined(*facts[:2]))
            self.facts[1].setText(joined(*facts[2:]))
        self.show_body(self.session.project.title(item))

    def result_figure(self, name: str, result: LateralQ) -> Figure:
        return histogram_figure(name, result)
