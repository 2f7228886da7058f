"""Q along the line, under the section and on the same axis."""

from dataclasses import replace

from qdesk.gui.feeds import EstimateFeed, SurveyFeed
from qdesk.gui.section.viewer import RIGHT_MARGIN
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.estimate import describe_profile, profile_plot
from qdesk.plots.frame import within
from qdesk.project.view import Extent


class ProfilePanel(Panel):
    title = "Q along the line"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._estimates, self._surveys = session.shared(EstimateFeed), session.shared(SurveyFeed)
        self.plot = PlotView()
        self.plot.set_right_margin(RIGHT_MARGIN)
        self.plot.lay_legend_across()
        self.plot.hovered.connect(self._hover)
        self.set_body(column(self.plot))
        session.cursor_moved.connect(self._follow_cursor)
        self.follow(self._estimates.updated)

    def refresh(self) -> None:
        result, seismic = self._estimates.result, self.session.seismic
        plot = profile_plot(result) if result else None
        if result is None or plot is None or seismic is None:
            self.show_notice("1/Q along the line appears here once an interval has an estimate.")
            return
        zoom = self.session.view.viewpoint(seismic.id).extent if self._on_line_in_view else None
        if self._on_line_in_view:  # the section above names the axis
            plot = replace(plot, x=replace(plot.x, label=""))
        self.plot.show_plot(plot, Extent(x=within((plot.x, plot.y), zoom).x, y=plot.y.limits))
        self.show_body("" if self._on_line_in_view else result.line.name)

    @property
    def _on_line_in_view(self) -> bool:
        result = self._estimates.result
        return result is not None and result.line.cut == self._surveys.cut

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        result, cursor = self._estimates.result, None
        if pointer and result:
            x = pointer.x if self._on_line_in_view else None
            cursor = Cursor(x, describe_profile(result, pointer.x), self)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        if not self.session.history.drafting:
            self.plot.show_cursor(cursor.x if cursor and self._on_line_in_view else None)
