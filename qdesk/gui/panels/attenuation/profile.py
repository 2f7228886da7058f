"""Q along the line, under the section and on the same axis."""

from dataclasses import replace

from qdesk.gui.feeds import ProfileFeed, SurveyFeed
from qdesk.gui.section.viewer import RIGHT_MARGIN
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.estimate import describe_profile, profile_plot
from qdesk.plots.figures.estimate import profile_figure
from qdesk.plots.figures.figure import Figure
from qdesk.plots.frame import within
from qdesk.project.items import Interval
from qdesk.project.view import Extent
from qdesk.workflows.estimation import AlongLine


class ProfilePanel(Panel):
    title = "Q along the line"
    shapes = ("line", "cube")

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._profiles, self._surveys = session.shared(ProfileFeed), session.shared(SurveyFeed)
        self._shown: AlongLine | None = None
        self.plot = PlotView()
        self.plot.set_right_margin(RIGHT_MARGIN)
        self.plot.lay_legend_across()
        self.plot.hovered.connect(self._hover)
        self.set_body(column(self.plot))
        session.cursor_moved.connect(self._follow_cursor)
        self.follow(self._profiles.updated, self._surveys.updated)

    def refresh(self) -> None:
        along, seismic = self._profiles.result, self.session.seismic
        if along is self._shown and self.session.history.drafting:
            return
        self._shown, plot = along, profile_plot(along) if along else None
        if along is None or plot is None or seismic is None:
            self.show_notice("1/Q along the line appears here once an interval has an estimate.")
            return
        if not self._on_line_in_view:
            self.plot.show_plot(plot)
            self.show_body(along.interval.line.name)
            return
        zoom = within((plot.x, plot.y), self.session.view.viewpoint(seismic.id).extent)
        unnamed = replace(plot.x, label="")  # the section above names the axis
        self.plot.show_plot(replace(plot, x=unnamed), Extent(x=zoom.x, y=plot.y.limits))
        self.show_body()

    def figure(self) -> Figure | None:
        interval = self.session.active(Interval)
        if interval is None or self._shown is None:
            return None
        return profile_figure(self.session.project.title(interval), self._shown, self.plot.extent.x)

    @property
    def _on_line_in_view(self) -> bool:
        return self._shown is not None and self._shown.interval.line.cut == self._surveys.cut

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        cursor = None
        if pointer and self._shown:
            x = pointer.x if self._on_line_in_view else None
            cursor = Cursor(x, describe_profile(self._shown, pointer.x), self)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        following = cursor and self._on_line_in_view and not self.session.history.drafting
        self.plot.show_cursor(cursor.x if cursor and following else None)
