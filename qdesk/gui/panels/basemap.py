"""The survey from above."""

from dataclasses import replace

from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.section.tools import choosing_line
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.basemap import base_map
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.seismic import map_figure
from qdesk.project.items import Cut, Horizon, Well


class BaseMapPanel(Panel):
    title = "Base map"
    shapes = ("cube",)

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self.plot = PlotView(grid=False)
        self.plot.tool = lambda at: choosing_line(self._surveys, at)
        self.plot.hovered.connect(lambda _, hint: session.hinted.emit(hint))
        self.set_body(column(self.plot))
        self.follow(self._surveys.updated)

    def refresh(self) -> None:
        survey = self._surveys.survey
        plot = base_map(survey, *self._shown) if survey else None
        if plot is None:
            self.show_notice("The map needs a cube, or a line with coordinates.")
            return
        # The panel is short, so its title names the lower axis and leaves that room to the map.
        self.plot.show_plot(replace(plot, x=replace(plot.x, label="")))
        self.show_body(f"{plot.x.label} across")

    def figure(self) -> Figure | None:
        seismic, survey = self.session.seismic, self._surveys.survey
        if seismic is None or survey is None:
            return None
        return map_figure(seismic, survey, *self._shown)

    @property
    def _shown(self) -> tuple[Cut | None, Horizon | None, list[Well]]:
        return self._surveys.cut, self.session.active(Horizon), self.session.project.all(Well)
