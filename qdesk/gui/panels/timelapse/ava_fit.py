"""Amplitude against angle at the point that the mouse was last over."""

from qdesk.gui.session import Session
from qdesk.gui.shared.ava import AvaPanel
from qdesk.gui.widgets.basics import column, label
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.timelapse.ava import fit_figure, fit_plot
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse import ava_text as words
from qdesk.workflows.timelapse.ava_result import Ava


class AvaFitPanel(AvaPanel):
    title = "AVA fit"
    awaiting = "A study's amplitudes against angle appear here."
    leads = False

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.plot, self.statement = PlotView(), label(wrap=True)
        self.plot.lay_legend_across()
        self.statement.setContentsMargins(10, 0, 8, 4)
        body = column(self.plot, self.statement, spacing=0)
        body.setStretch(0, 1)
        self.set_body(body)

    def show_result(self, study: Timelapse, result: Ava) -> None:
        vintage, point = self.vintage(study, result), self.shared.point
        self.plot.show_plot(fit_plot(result, vintage, point))
        self.statement.setText(words.point_text(result, vintage, point))
        self.show_body(result.places.name(point))

    def result_figure(self, study: Timelapse, result: Ava) -> Figure:
        return fit_figure(study.name, result, self.vintage(study, result), self.shared.point)
