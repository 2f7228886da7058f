"""A synthetic's amplitude against angle, with and without Q."""

from qdesk.gui.session import Session
from qdesk.gui.shared.modelling import ModellingPanel
from qdesk.gui.widgets.basics import column, label, set_text
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.plots import synthetics
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.synthetics import angle_figure
from qdesk.project.items import Synthetic
from qdesk.workflows.modelling.angles import AngleCurves, amplitude_by_angle


class AnglePanel(ModellingPanel[AngleCurves]):
    title = "Amplitude and angle"
    awaiting = "A synthetic's amplitude against angle appears here."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, amplitude_by_angle)
        self.plot, self.table = PlotView(), TextTable()
        self.plot.lay_legend_across()
        self.table.setToolTip(
            "<p>Zoeppritz is the target's top alone. The others are picked on flat gathers, so "
            "they include tuning and the rock above. Rescaled matches the elastic amplitude at "
            "the nearest angle, as a gain in time would. Fits go up to 30°.</p>"
        )
        self.note = label(role="muted", wrap=True)
        body = column(self.plot, column(self.table, self.note, margin=8), spacing=0)
        body.setStretch(0, 1)
        self.set_body(body)

    def show_result(self, item: Synthetic, result: AngleCurves) -> None:
        self.plot.show_plot(synthetics.angle_plot(result))
        self.table.show_rows(synthetics.angle_rows(result))
        set_text(self.note, result.note)
        self.show_body(f"at {result.plan.target[0]:,.0f} m")

    def figure(self) -> Figure | None:
        item, found = self.item, self.feed.result
        return angle_figure(item.name, found) if item and found else None
