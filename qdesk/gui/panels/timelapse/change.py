"""Time shift and NRMS over a cube, along a line or down a well."""

from dataclasses import replace

import numpy as np

from qdesk.gui.feeds import LongFeed, SurveyFeed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.section.tools import choosing_line
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.timelapse import StudyPanel, pair_request
from qdesk.gui.widgets.basics import column, holder, row
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.basemap import cut_marks
from qdesk.plots.figures.figure import Figure
from qdesk.plots.marks import Plot
from qdesk.plots.timelapse import changes as plots
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse.changes import Changes, ChangesRequest
from qdesk.workflows.timelapse.studies import pair_name


class ChangePanel(StudyPanel[Changes]):
    title = "Shift and NRMS"
    awaiting = "Maps of time shift and repeatability appear here."

    def __init__(self, session: Session, actions: Actions) -> None:
        feed = LongFeed(session, ChangesRequest.run, "Measuring time shifts")
        super().__init__(session, actions, feed)
        self._surveys = session.shared(SurveyFeed)
        self._drawn: tuple[Changes, str, Plot] | None = None
        self.measure = Chooser("What the map shows")
        self.measure.fit_to_contents()
        self.measure.chosen.connect(lambda x: session.look(session.view.but(lapse_measure=x)))
        self.map, self._bar = PlotView(grid=False), ColourBarView()
        self.map.tool = lambda at: choosing_line(self._surveys, at)
        self.shift, self.nrms = PlotView(), PlotView()
        self.nrms.lay_legend_across()
        for plot in (self.map, self.shift, self.nrms):
            plot.hovered.connect(self._hover)
        mapped = column(ControlStrip([self.measure], []), spacing=0)
        mapped.addLayout(row(self.map, self._bar, spacing=0), 1)
        self._mapped = holder(mapped)
        self.set_body(column(self._mapped, self.shift, self.nrms, spacing=0))
        session.cursor_moved.connect(self._follow_cursor)
        self.follow(self._surveys.updated)

    def request(self, study: Timelapse) -> ChangesRequest:
        cut = self.session.view.viewpoint(study.baseline.survey).cut
        gather = cut if cut and cut.direction == "gather" else None
        pair = pair_request(self.session, study)
        return ChangesRequest(pair, study.settings.max_shift, gather)

    def show_result(self, study: Timelapse, result: Changes) -> None:
        on_map, measure = not result.places.size, self.session.view.lapse_measure
        self._mapped.setVisible(on_map)
        for view in (self.shift, self.nrms):
            view.setVisible(not on_map)
        if on_map:
            if self._drawn is None or self._drawn[:2] != (result, measure):
                self._drawn = result, measure, plots.change_map(result, measure)
            plot, line = self._drawn[2], cut_marks(self._surveys.cut, "accent")
            self.map.show_plot(replace(plot, marks=(*plot.marks, *line)))
            self._bar.show_bar(plot.colour_bar)
            self.measure.show_options(plots.MEASURES, measure)
        else:
            for view, plot in zip(
                (self.shift, self.nrms), plots.change_profiles(result), strict=True
            ):
                view.show_plot(plot)
        self.show_body(plots.thinning(result))

    def result_figure(self, study: Timelapse, result: Changes) -> Figure:
        name = pair_name(self.session.project, study)
        return plots.change_figure(name, result, self.session.view.lapse_measure)

    def _hover(self, at: Pointer | None, hint: str) -> None:
        result, cursor = self.feed.result, None
        if at and result and result.places.size:
            text = plots.describe(result, (int(abs(result.places - at.x).argmin()),))
            cursor = Cursor(at.x if result.line else None, text, self)
        elif at and result:
            limits = self.map.extent.y, self.map.extent.x
            cell = tuple(
                int(np.interp(value, span, (0, size - 1e-6)))
                for value, span, size in zip((at.y, at.x), limits, result.traces.shape, strict=True)
            )
            text = f"IL {at.y:.0f}   XL {at.x:.0f}   {plots.describe(result, cell)}"
            cursor = Cursor(None, text, self)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        for view in (self.shift, self.nrms):
            if view.isVisible():
                view.show_cursor(cursor.x if cursor else None)
