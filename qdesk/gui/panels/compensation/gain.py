"""The gain that the compensation applies, over time and frequency."""

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import row
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.compensation import gain_figure
from qdesk.plots.figures.figure import Figure
from qdesk.plots.gain import GainMap
from qdesk.project.items import QModel
from qdesk.workflows.compensation import CompensationRequest, Compensator


def _map_gain(request: CompensationRequest) -> GainMap:
    return GainMap.of(Compensator.of(request))


class GainPanel(Panel):
    title = "Gain"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed: Feed[CompensationRequest, GainMap] = Feed(session, _map_gain)
        self.plot, self._bar = PlotView(grid=False), ColourBarView()
        self.set_body(row(self.plot, self._bar, spacing=0))
        self.follow(self.feed.updated)

    def refresh(self) -> None:
        model = self.session.active(QModel)
        if model is None:
            self.feed.ask(None)
            self.show_notice("The gain that a Q model applies appears here.", "new-model")
            return
        request = CompensationRequest.of(self.session.project, model)
        self.feed.ask(request, subject=model.id, midway=True)
        if gain := self.feed.result:
            self.plot.show_plot(gain.plot)
            self._bar.show_bar(gain.plot.colour_bar)
            self.show_body(gain.extreme)
        else:
            self.show_notice(self.feed.problem, failure=True)

    def figure(self) -> Figure | None:
        model, gain = self.session.active(QModel), self.feed.result
        return gain_figure(model.name, gain) if model and gain else None
