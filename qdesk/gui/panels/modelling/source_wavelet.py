"""A synthetic's wavelet, and what is left of its spectrum at the target."""

from qdesk.gui.session import Session
from qdesk.gui.shared.modelling import ModellingPanel
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots import synthetics
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.synthetics import wavelet_figure
from qdesk.project.items import Synthetic
from qdesk.workflows.modelling.plans import Plan


class SourceWaveletPanel(ModellingPanel[Plan]):
    title = "Source wavelet"
    awaiting = "A synthetic's wavelet appears here."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, lambda request, _: request.plan())
        self.shape, self.spectrum = PlotView(), PlotView()
        self.spectrum.lay_legend_across()
        body = column(self.shape, self.spectrum, spacing=0)
        body.setStretch(0, 2)
        body.setStretch(1, 3)
        self.set_body(body)

    def show_result(self, item: Synthetic, result: Plan) -> None:
        self.shape.show_plot(synthetics.wavelet_plot(result))
        self.spectrum.show_plot(synthetics.wavelet_spectrum_plot(result))
        self.show_body(item.name)

    def figure(self) -> Figure | None:
        item, plan = self.item, self.feed.result
        return wavelet_figure(item.name, plan) if item and plan else None
